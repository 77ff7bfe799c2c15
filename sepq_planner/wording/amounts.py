"""Numbers with their units, as a person would say them."""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple
from unicodedata import east_asian_width

from sepq.common.words import UNKNOWN, Units, two_digits
from sepq.maths.notation import CHOICES, PARAMETERS

from ..reading.units.calendar import CLOCK, HOURS, Calendar
from .words import counted

NO_CALENDAR = Calendar({})
MEASURED = ("kg", "tonne", "g", "lb", "litre", "metre", "gallon")  # these need not be whole
_PLURALS = {"": "", "kg": "kg", "g": "g", "lb": "lb", "dozen": "dozen", "box": "boxes"}  # the rest add an s

# In hours on the clock: the longest times that are told in working days or hours, and the shortest in months.
_LONGEST_WORKING_CYCLE = 72
_LONGEST_WORKING_RUN = 2000
_SHORTEST_IN_MONTHS = 2400


def amount(value: float) -> str:
    """A quantity or a time, to the digits that matter.

    >>> amount(18000.0), amount(43474.375), amount(0.077288), amount(2.8125)
    ('18,000', '43,474', '0.07729', '2.812')
    """
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def per_time(units: Units) -> str:
    """The words after a rate, such as "a year"."""
    if not units.time:
        return "per unit time"
    return "an hour" if units.time == "hour" else f"a {units.time}"


def money_per_time(units: Units) -> str:
    """The unit of a cost, for a column or an axis."""
    return f"{units.currency} {per_time(units)}".strip()


class Scale(NamedTuple):
    """A unit in which to say times, and how many of it make one of demand's."""

    unit: str
    factor: float = 1

    def __call__(self, value: float) -> str:
        return counted(short(value * self.factor), self.unit)


def short(value: float) -> str:
    """A time, to the digits that one can act on."""
    if value >= 20:
        return f"{value:,.0f}"
    if value >= 1:
        return f"{value:.3g}"
    return two_digits(value)


def _working_scales(time: str, calendar: Calendar) -> list[Scale]:
    """The units of working time that the calendar can give for demand's unit `time`, the longest first."""
    scales = []
    for unit in ("day", "shift", "hour", "minute"):
        if unit == "shift" and time != "shift":
            continue
        if CLOCK[unit] > CLOCK[time] and unit != "hour":
            continue
        if ratio := calendar.ratio(unit, time):
            name = f"working {unit}" if calendar.settings and unit != "minute" else unit
            scales.append(Scale(unit=name, factor=float(ratio)))
    return scales


def _first_that_fits(value: float, scales: Sequence[Scale]) -> Scale:
    """The longest unit of which the time is two or more. Of demand's own unit, one is enough."""
    for fit in scales:
        least = 1 if fit.factor == 1 else 2
        if value * fit.factor >= least:
            return fit
    return scales[-1]


def scale(value: float, units: Units, calendar: Calendar = NO_CALENDAR, running: bool = False) -> Scale:
    """The unit that fits a time. A machine's `running` time is working time, and so is a short cycle.

    >>> year, shifts = Units("year"), Calendar({"hours_per_year": 4000})
    >>> scale(1 / 6, year)(1 / 6), scale(0.004, year, shifts, running=True)(0.004)
    ('61 days', '16 working hours')
    """
    time = units.time
    if not time:
        return Scale("time unit")
    working = _working_scales(time, calendar)
    if CLOCK[time] < CLOCK["week"]:  # a day of demand may be a working one, so the clock cannot be used
        return _first_that_fits(value, working)

    hours_per_unit = float(HOURS[time])
    hours = value * hours_per_unit
    if working and hours < (_LONGEST_WORKING_RUN if running else _LONGEST_WORKING_CYCLE):
        return _first_that_fits(value, working)
    a_few_weeks = time == "week" and 2 <= value <= 26
    if a_few_weeks or (running and hours < _SHORTEST_IN_MONTHS):  # running days would claim a calendar
        return Scale("week", float(calendar.ratio("week", time) or 1))
    if hours >= _SHORTEST_IN_MONTHS:
        return Scale("month", float(calendar.ratio("month", time) or 1))
    unit = next((unit for unit in ("day", "hour") if hours >= 2 * HOURS[unit]), "minute")
    return Scale(unit, hours_per_unit / float(HOURS[unit]))


def duration(value: float, units: Units, calendar: Calendar = NO_CALENDAR, running: bool = False) -> str:
    """A time in the unit that fits it, such as "61 days"."""
    return scale(value, units, calendar, running)(value)


def _is_a_small_measure(value: float, units: Units) -> bool:
    return value < 100 and units.measure in MEASURED


def whole(value: float, units: Units = UNKNOWN) -> float:
    """A quantity in whole items, or to three digits if it is a small weight or measure."""
    if _is_a_small_measure(value, units) or value < 0.5:
        return float(f"{value:.3g}")
    return round(value)


def at_least(value: float, units: Units = UNKNOWN) -> float:
    """A stock that must not fall short, rounded up."""
    if _is_a_small_measure(value, units):
        return whole(value, units)
    return ceil(round(value, 6))


def items(value: float, units: Units, exact: bool = False) -> str:
    """A quantity with its measure, such as "1,200 boxes"."""
    measure = _PLURALS.get(units.measure, f"{units.measure}s")
    return f"{value if exact else whole(value, units):,.12g} {measure}".strip()


def rule_name(name: str) -> str:
    """A rule in words, such as "smallest lot"."""
    return (PARAMETERS | CHOICES)[name].meaning.lower() if name else ""


def _width(text: str) -> int:
    """How many places text takes on a terminal, where a wide East Asian character takes two."""
    if text.isascii():
        return len(text)
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in text)


def aligned(grid: Sequence[Sequence[str]], left: Sequence[int] = (0,)) -> list[str]:
    """Columns of text, set to the right but for those in `left`."""
    widths = [max(map(_width, column)) for column in zip(*grid, strict=True)]

    def padded(j: int, text: str) -> str:
        room = " " * (widths[j] - _width(text))
        return text + room if j in left else room + text

    return ["  ".join(padded(j, text) for j, text in enumerate(line)).rstrip() for line in grid]
