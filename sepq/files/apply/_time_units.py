"""Bring one product's inputs to the time unit of its demand, and say what a bare figure is taken for."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import sqrt
from typing import NamedTuple

from ...maths.notation import ORDERING
from ..inputs import NUMERIC
from ..notes import Flag, Note, Refusal, doubt, remark
from ..reading import BareRate
from ..units.calendar import CLOCK, HOURS, Calendar
from ._agreement import Factors, Meanings
from ._figures import Figures

# These go on while the plant is shut, unless their unit says "working".
ON_THE_CLOCK = ("max_cycle", "lead_time", "lead_time_sd", "review_period")
# A figure with no unit that comes to more hours than this is surely in another unit than demand's.
LONGEST_BARE = {"setup_time": (HOURS["month"], "a month"), "max_cycle": (10 * HOURS["year"], "ten years")}
HOURS_OF_A_SHIFT = 8  # only to judge what is too long


class TooLong(NamedTuple):
    """The most that a figure with no time unit can be, and what to say of a larger one."""

    longest: float
    why: str
    remedy: list[Flag]


def is_duration(f: Figures) -> bool:
    return NUMERIC[f.name].unit == "time"


def _in_words(f: Figures, unit: str) -> str:
    return f"in {unit}s" if is_duration(f) else f"per {unit}"


def _headers(figures: Sequence[Figures]) -> str:
    return ", ".join(repr(f.header) for f in figures)


class TimeUnits:
    """`base` is the time unit of demand, and `unit` that of each input: as stated, or else as assumed."""

    def __init__(
        self, meanings: Meanings, who: Mapping[Figures, str], calendar: Calendar, default: str
    ) -> None:
        self.meanings, self.who, self.calendar = meanings, who, calendar
        self.notes: list[Note] = []
        self.too_long: dict[Figures, TooLong] = {}
        self.unit = {f: m.time or default for f, m in meanings.items() if "time" in NUMERIC[f.name].unit}
        self.demand = next(f for f in self.unit if f.name == "D")
        self.base = self.unit[self.demand] or self._unit_of_the_others()
        if self.base:
            self._assume_for([f for f, unit in self.unit.items() if not unit and f is not self.demand])
            self.unit[self.demand] = self.base

    def _runs_on_the_clock(self, f: Figures) -> bool:
        return f.name in ON_THE_CLOCK and not self.meanings[f].working

    def _calendar_needed(self, changes: Mapping[Figures, str], without: Sequence[Figures] = ()) -> list[Flag]:
        """The settings that the inputs would need, with these units in place of theirs."""
        each = {f: unit for f, unit in {**self.unit, **changes}.items() if unit and f not in without}
        working = {
            unit for f, unit in each.items() if not self._runs_on_the_clock(f) and f.name != "demand_sd"
        }
        used = set(each.values())
        if "shift" in used and not all(self.calendar.on_the_clock(unit, "shift") for unit in used):
            working = used  # the clock knows no shifts
        return [("--set", setting) for setting in self.calendar.lacks(working)]

    def _told(self, figures: Sequence[Figures], unit: str) -> list[Flag]:
        flags = [f.column.told(unit if is_duration(f) else f"per {unit}") for f in figures]
        return flags + self._calendar_needed(dict.fromkeys(figures, unit))

    def _unit_of_the_others(self) -> str:
        """For a demand that names none: the unit of the other rates, or else of the durations."""
        stated = {f: unit for f, unit in self.unit.items() if unit}
        of_the_plant = {f: unit for f, unit in stated.items() if f.name not in ORDERING}
        of_rates = {f: unit for f, unit in of_the_plant.items() if not is_duration(f)}
        named = of_rates or of_the_plant or stated
        if not named:
            return ""
        first, remedy = next(iter(named)), self._told([self.demand], "year")
        if len(set(named.values())) > 1 or not of_the_plant:
            each = " and ".join(f"{unit} for {self.who[f]}" for f, unit in named.items())
            text = f"state the time unit of {self.demand.header} too, beside {each}. If it is a year's, add"
            raise Refusal(text, [f.name for f in named], remedy)
        text = f"{self.demand.header!r} has no time unit, so it is taken per {named[first]}"
        self.notes.append(doubt(f"{text}, like {first.header!r}. If it is per year, add", ["D"], remedy))
        return named[first]

    def _likely_other_unit(self, f: Figures, units_are_mixed: bool) -> str:
        """The unit that a bare figure may well have in place of demand's; "" if there is little doubt."""
        declared = NUMERIC[f.name].unit
        if is_duration(f):
            usual, finer = ("day", "week") if f.name in ON_THE_CLOCK else ("hour", "minute")
            return finer if usual == self.base else usual
        if declared == "$/item/time" and self.base != "year":
            return "year"
        if declared == "items/time" and units_are_mixed and f.name not in ORDERING:
            return self.base
        return ""

    def _assume_for(self, bare: list[Figures]) -> None:
        """Give the figures with no time unit that of the demand, and say so."""
        machine_units = {unit for f, unit in self.unit.items() if f.name not in (*ON_THE_CLOCK, *ORDERING)}
        units_are_mixed = bool(machine_units - {"", self.base})
        self.unit |= dict.fromkeys(bare, self.base)
        by_other_unit = defaultdict(list)
        for f in bare:
            if f.column.bare_rate and (f.name == "holding_rate" or self.meanings[f].times == "C"):
                self._follow_the_reading(f, f.column.bare_rate)
            else:
                by_other_unit[self._likely_other_unit(f, units_are_mixed)].append(f)
        sure = by_other_unit.pop("", [])
        for other, figures in by_other_unit.items():
            self._doubt(figures, other)
        if sure:
            text = f"with no time unit, {_headers(sure)} is taken per {self.base}, like the demand"
            self.notes.append(remark(text))

    def _doubt(self, figures: Sequence[Figures], other_unit: str) -> None:
        taken, other = _in_words(figures[0], self.base), _in_words(figures[0], other_unit)
        text = (
            f"with no time unit, {_headers(figures)} is taken {taken}, like the demand. If it is {other}, add"
        )
        self.notes.append(doubt(text, [f.name for f in figures], self._told(figures, other_unit)))
        for f in figures:
            if f.name in LONGEST_BARE:
                hours, span = LONGEST_BARE[f.name]
                self.too_long[f] = TooLong(
                    longest=float(hours / HOURS.get(self.base, HOURS_OF_A_SHIFT)),
                    why=f"has no time unit, and {taken} it is over {span}. If it is {other}, add",
                    remedy=self._told([f], other_unit),
                )

    def _follow_the_reading(self, f: Figures, rate: BareRate) -> None:
        self.unit[f], other = ("year", self.base) if rate.yearly else (self.base, "year")
        text = f"with no time unit, {f.header!r} is taken per {self.unit[f]}"
        if rate.unsure and self.base != "year":
            self.notes.append(doubt(f"{text}. If it is per {other}, add", [f.name], self._told([f], other)))
        else:
            self.notes.append(remark(text))

    def _length(self, f: Figures) -> Fraction | None:
        """How many of demand's time unit one of this input's lasts, if the calendar can tell."""
        unit, calendar = self.unit[f], self.calendar
        if self._runs_on_the_clock(f) and self.meanings[f].time:
            return calendar.on_the_clock(unit, self.base)
        if f.name == "demand_sd" and not (calendar.settings and calendar.ratio(unit, self.base)):
            return Calendar({}).on_the_clock(unit, self.base) if unit != self.base else Fraction(1)
        return calendar.ratio(self.base, unit)

    def _no_calendar(self, stuck: Sequence[Figures]) -> Refusal:
        each = " and ".join(f"{self.unit[f]} for {self.who[f]}" for f in (self.demand, *stuck))
        first_of = {f.name: f for f in reversed(self.unit)}
        repeats = [f for f in stuck if first_of[f.name] is not f]
        needed = self._calendar_needed({}, without=repeats)
        lines = " and ".join(f"`{setting.replace('=', ',')}`" for _, setting in needed)
        text = f"different time units, {each}. "
        text += f"Give your own working calendar, in a line such as {lines}, or as in" if needed else "Add"
        return Refusal(text, [f.name for f in stuck], [f.column.ignored() for f in repeats] + needed)

    def _conventions_used(self, lengths: Factors) -> list[Note]:
        """Notes on the clock and on the weeks of a year, where the conversion rests on them."""
        notes = []
        clocked = [
            f
            for f, length in lengths.items()
            if self._runs_on_the_clock(f) and length != self.calendar.ratio(self.base, self.unit[f])
        ]
        if clocked:
            notes.append(remark(f"{_headers(clocked)} runs on the clock, at 7 days a week and 365 a year"))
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
        return factors, self._conventions_used(lengths)
