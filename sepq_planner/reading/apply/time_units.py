"""Bring one product's inputs to the time unit of its demand, and say what a bare figure is taken for."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import sqrt

import numpy as np

from sepq.maths.notation import ORDERING

from .. import units
from ..answers import calendars, one_of_each, telling
from ..guess.samples import LOOKED_AT
from ..inputs import NUMERIC
from ..notes import Answer, Note, Refusal, question, remark
from ..units.calendar import CLOCK, HOURS, Calendar
from .agreement import Factors, Meanings
from .figures import Figures

# These go on while the plant is shut, unless their unit says "working".
ON_THE_CLOCK = ("max_cycle", "lead_time", "lead_time_sd", "review_period")
# Hours. A figure with no unit that would come to more is not offered in the unit of the demand.
_LONGEST = {"setup_time": HOURS["month"], "max_cycle": 10 * HOURS["year"]} | dict.fromkeys(
    ORDERING, 2 * HOURS["year"]
)
_SMALL_RATE = 0.05  # as a yearly holding rate, less is unlikely


def is_duration(f: Figures) -> bool:
    return NUMERIC[f.name].unit == "time"


def _in_words(f: Figures, unit: str) -> str:
    return f"in {unit}s" if is_duration(f) else f"per {unit}"


def _in_each_unit(f: Figures, times: Sequence[str]) -> list[Answer]:
    """The answers that give a bare figure one of these time units."""
    answers = []
    for time in dict.fromkeys(times):
        more = time if is_duration(f) else f"per {time}"
        answers.append(Answer(_in_words(f, time), f.told(more)))
    return answers


def _headers(figures: Sequence[Figures]) -> str:
    return ", ".join(repr(f.header) for f in figures)


class TimeUnits:
    """The time units of one group of products, and the `factors` that convert them.

    `base` is the time unit of demand, and `unit` that of each input: as stated, or else as assumed.
    """

    def __init__(
        self, meanings: Meanings, who: Mapping[Figures, str], calendar: Calendar, default: str
    ) -> None:
        self.meanings, self.who, self.calendar = meanings, who, calendar
        self.notes: list[Note] = []
        self.unit = {f: m.time or default for f, m in meanings.items() if "time" in NUMERIC[f.name].unit}
        self.demand = next(f for f in self.unit if f.name == "D")
        self.base = self.unit[self.demand] or self._unit_of_the_others()
        if self.base:
            self._assume_for([f for f, unit in self.unit.items() if not unit and f is not self.demand])
            self.unit[self.demand] = self.base

    def _runs_on_the_clock(self, f: Figures) -> bool:
        return f.name in ON_THE_CLOCK and not self.meanings[f].working

    def _calendar_needed(self) -> list[str]:
        """The settings that the inputs need, to be converted."""
        working = {
            unit for f, unit in self.unit.items() if not self._runs_on_the_clock(f) and f.name != "demand_sd"
        }
        used = set(self.unit.values())
        if "shift" in used and not all(self.calendar.on_the_clock(unit, "shift") for unit in used):
            working = used  # the clock knows no shifts
        return self.calendar.lacks(working) or self.calendar.lacks(used)

    def _unit_of_the_others(self) -> str:
        """Ask for the unit of a demand that names none, if another input names one."""
        stated = {f: unit for f, unit in self.unit.items() if unit}
        if not stated:
            return ""
        each = " and ".join(f"{unit} for {self.who[f]}" for f, unit in stated.items())
        of_rates = [unit for f, unit in stated.items() if not is_duration(f) or CLOCK[unit] >= CLOCK["day"]]
        answers = _in_each_unit(self.demand, ["year", "month", "week", *of_rates])
        text = f"state the time unit of {self.demand.header} too, beside {each}. Which is it?"
        raise Refusal(text, [f.name for f in stated], answers=answers)

    def _likely_units(self, f: Figures, units_are_mixed: bool) -> list[str]:
        """The units that a bare figure may well have, the likeliest first."""
        declared, sense = NUMERIC[f.name].unit, self.meanings[f]
        if is_duration(f):
            usual = ["day", "week"] if f.name in ON_THE_CLOCK else ["hour", "minute"]
            hours = np.median(f.typed[f.matters][:LOOKED_AT]) * HOURS.get(self.base, 0)
            return usual if hours > _LONGEST.get(f.name, np.inf) else [*usual, self.base]
        if f.name == "holding_rate" or sense.times == "C":
            shares = f.typed[f.matters] * float(sense.factor)
            return ["year", self.base] if (shares < _SMALL_RATE).any() else ["year"]
        if declared == "$/item/time":
            return ["year", self.base]
        if declared == "items/time" and units_are_mixed and f.name not in ORDERING:
            return [self.base, "hour", "day"]
        return [self.base]

    def _assume_for(self, bare: list[Figures]) -> None:
        """Ask for the time unit of each of these figures, unless only one is likely."""
        machine_units = {unit for f, unit in self.unit.items() if f.name not in (*ON_THE_CLOCK, *ORDERING)}
        for f in bare:
            likely = self._likely_units(f, units_are_mixed=bool(machine_units - {"", self.base}))
            if len(set(likely)) > 1:
                self._ask_for_unit(f, likely)
            else:
                self.unit[f], taken = likely[0], f"{f.header!r} is taken per {likely[0]}"
                self.notes.append(remark(f"with no time unit, {taken}", brief=taken))

    def _ask_for_unit(self, f: Figures, likely: Sequence[str]) -> None:
        """Meanwhile it has the unit of the demand, which needs no calendar."""
        self.unit[f] = self.base
        text = f"{f.header!r} has no time unit. Which is it?"
        self.notes.append(question(text, _in_each_unit(f, likely), [f.name]))

    def _length(self, f: Figures) -> Fraction | None:
        """How many of demand's time unit one of this input's lasts, if the calendar can tell."""
        unit, calendar = self.unit[f], self.calendar
        if self._runs_on_the_clock(f) and (self.meanings[f].time or unit != self.base):
            return calendar.on_the_clock(unit, self.base)
        if f.name == "demand_sd" and not (calendar.settings and calendar.ratio(unit, self.base)):
            return Calendar({}).on_the_clock(unit, self.base) if unit != self.base else Fraction(1)
        return calendar.ratio(self.base, unit)

    def _days_on_the_clock(self) -> list[Answer]:
        """For a demand such as "Sold in 90 days": the answer that these are not just working days."""
        sense, column = self.meanings[self.demand], self.demand.column
        days = units.of_kind(sense.words, "period")
        if not days or sense.time != "day" or sense.working or column.kind == "flag" or self.demand.parts:
            return []
        yearly = column._replace(unit=f"{sense.measure} per {float(days[0]) / 365:.6g} year")
        return [telling(f"the {days[0]} days include weekends", yearly)]

    def _which_days(self) -> list[Note]:
        """The question whether "Sold in 90 days" counts working days, in a plant that is shut on some."""
        days_a_week, days_a_year = (self.calendar.ratio("day", span) for span in ("week", "year"))
        is_shut_at_times = (days_a_week or 7) < 7 or (days_a_year or 365) < 364
        if not (is_shut_at_times and (answers := self._days_on_the_clock())):
            return []
        answers.append(telling("they are working days", self.demand.column, "working"))
        return [question(f"are the days of {self.demand.header!r} working days?", answers, ["D"])]

    def _no_calendar(self, stuck: Sequence[Figures]) -> Refusal:
        each = " and ".join(f"{self.unit[f]} for {self.who[f]}" for f in (self.demand, *stuck))
        answers = [*self._days_on_the_clock(), *calendars(self._calendar_needed())]
        for name in dict.fromkeys(f.name for f in stuck):  # one that is given twice may need no calendar
            answers += [
                answer._replace(words=f"use only {answer.words}")
                for answer in one_of_each([f.column for f in self.unit if f.name == name and not f.parts])
            ]
        text = f"there are different time units, {each}. What is your working calendar?"
        return Refusal(text, [f.name for f in stuck], answers=answers)

    def _conventions_used(self, lengths: Factors) -> list[Note]:
        """Notes on the clock and on the weeks of a year, where the conversion rests on them."""
        notes = []
        clocked = [
            f
            for f, length in lengths.items()
            if self._runs_on_the_clock(f) and length != self.calendar.ratio(self.base, self.unit[f])
        ]
        if clocked:
            brief = f"{_headers(clocked)} {'runs' if len(clocked) == 1 else 'run'} on the clock"
            notes.append(remark(f"{brief}, at 7 days a week and 365 a year", brief=brief))
        hours = [CLOCK[unit] for f, unit in self.unit.items() if f not in clocked and f.name != "demand_sd"]
        if min(hours) <= CLOCK["week"] < max(hours) and not self.calendar.states_a_year:
            notes.append(remark("a year is taken as 52 weeks"))
        return notes

    def factors(self) -> tuple[Factors, list[Note]]:
        """What turns each input into demand's time unit, and the notes on that."""
        if not self.base:
            return {}, []
        known = {f: self._length(f) for f in self.unit}
        lengths = {f: length for f, length in known.items() if length is not None}
        if stuck := [f for f in known if f not in lengths]:
            raise self._no_calendar(stuck)
        factors = {}
        for f, length in lengths.items():
            if is_duration(f):
                factors[f] = length
            elif f.name == "demand_sd":  # variances add, and not standard deviations
                factors[f] = 1 / Fraction(sqrt(length))
            else:
                factors[f] = 1 / length
        return factors, self._conventions_used(lengths) + self._which_days()
