"""From the days or the numbers that say when something was sold, to periods of equal length."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..reading.types import Raw
from .spelling import as_heading, as_numbered

IN_A_YEAR = {"day": 365, "week": 52, "month": 12, "quarter": 4, "year": 1}
_FIRST_MONDAY = 4  # of 1970, from which NumPy counts
_MOSTLY = 0.6  # of the dates; chance puts 3 in 7 within a day of a weekly beat
_MOST_SHARED = 1 / 3  # of the dates may share their period with the one before
_LONGEST_BREAK = 21  # days, such as a works holiday, that any history may lack
_WIDE, _FAR = 2.5, 10  # times the usual gap: one that is asked about, and one that is a slip
_HALF_A_YEAR = 182  # days: a slip of one year leaves a gap that is shorter than a year


class Periods(NamedTuple):
    """The period of each different cell, from 0, and what one period is."""

    of_cell: np.ndarray
    unit: str  # "" if it is not known
    length: float = 1  # in that unit
    ends_early: bool = False  # the last date comes before its beat, as 10 July does after ends of months

    @property
    def total(self) -> int:
        return int(self.of_cell.max()) + 1

    @property
    def is_sparse(self) -> bool:
        """Whether it is usual for a period to have no row. Days count by the week, as shops shut."""
        filled = np.unique(self.of_cell // 7 if self.unit == "day" else self.of_cell)
        follow_on = np.diff(filled) == 1
        return follow_on.sum() < follow_on.size / 2 or len(filled) <= filled[-1] / 2


class _Beat(NamedTuple):
    """A period that the dates may mark, one each."""

    unit: str
    length: float
    wobble: float  # days between dates that keep it strictly, as the last working days of months do
    slack: float  # days by which a date may be off it, as a holiday moves one

    @property
    def days(self) -> float:
        return self.length * (7 if self.unit == "week" else 365 / IN_A_YEAR[self.unit])

    def positions(self, days: np.ndarray) -> np.ndarray:
        """In periods. A week or a month of the calendar begins at a whole number."""
        if self.unit == "week":
            return (days.astype(int) - _FIRST_MONDAY) / self.days
        month = days.astype("datetime64[M]")
        first, following = (m.astype("datetime64[D]") for m in (month, month + np.timedelta64(1, "M")))
        months = month.astype(int) + (days - first) / (following - first)
        return months * IN_A_YEAR[self.unit] / 12 / self.length


_BEATS = (  # of two that fit equally well, the first is taken
    _Beat("year", 1, wobble=3.5, slack=15),
    _Beat("quarter", 1, wobble=3.5, slack=7),
    _Beat("month", 1, wobble=3.5, slack=4),
    _Beat("week", 4, wobble=0, slack=2),
    _Beat("week", 2, wobble=0, slack=2),
    _Beat("month", 0.5, wobble=2, slack=2),
    _Beat("week", 1, wobble=0, slack=1),
)
_ROUNDING = 1e-6  # days


class _Fit(NamedTuple):
    """How some different days, in order, keep a beat."""

    beat: _Beat
    period: np.ndarray
    late: np.ndarray  # days after the beat of that period

    @property
    def is_usual(self) -> bool:
        """Whether most dates are on the beat, and one period after the one before."""
        steps, is_on = np.diff(self.period), abs(self.late) <= self.beat.slack + _ROUNDING
        return is_on.mean() >= _MOSTLY and (steps == 1).mean() >= 0.5 and (steps == 0).mean() <= _MOST_SHARED

    @property
    def is_strict(self) -> bool:
        """Whether every date is on the beat, in a period of its own."""
        return bool(np.ptp(self.late) <= self.beat.wobble + _ROUNDING and np.diff(self.period).all())


def _fit(beat: _Beat, days: np.ndarray) -> _Fit:
    """Each day goes to the nearest beat; or by the calendar, if it is far off and another day is on it."""
    x = beat.positions(days)
    phase = np.angle(np.exp(2j * np.pi * x).sum()) / (2 * np.pi)  # a mean around the circle
    phase += np.median((x - phase + 0.5) % 1 - 0.5)  # which the odd date out must not shift
    phase = round(phase, 9) % 1
    nearest = np.round(x - phase)
    is_on = abs(x - phase - nearest) * beat.days <= beat.slack + _ROUNDING
    period = np.where(~is_on & np.isin(nearest, nearest[is_on]), np.floor(x), nearest)
    return _Fit(beat, period.astype(int), late=(x - phase - period) * beat.days)


def by_the_calendar(days: np.ndarray, unit: str) -> Periods:
    """Each day in its week, month, quarter or year."""
    period = np.floor(_Beat(unit, 1, wobble=0, slack=0).positions(days)).astype(int)
    return Periods(period - period.min(), unit)


def without_gaps(found: Periods) -> Periods:
    """With each gap that dwarfs the rest closed up."""
    filled, which = np.unique(found.of_cell, return_inverse=True)
    steps = np.diff(filled)
    usual = np.quantile(steps, 0.75, method="lower")
    steps[steps > max(_WIDE * usual, 7 if found.unit == "day" else 1)] = usual
    return found._replace(of_cell=np.append(0, steps.cumsum())[which])


def dated(days: np.ndarray, headed: str = "") -> Periods:
    """By the beat that the days keep best; or by a header's word, if each has a month or a week to itself.

    >>> mondays_and_a_tuesday = np.array(["2026-03-02", "2026-03-10", "2026-03-16"], "datetime64[D]")
    >>> dated(mondays_and_a_tuesday)[:2]
    (array([0, 1, 2]), 'week')
    """
    different, which = np.unique(days, return_inverse=True)
    if len(different) == 1:
        return Periods(which, "")
    fits = [_fit(beat, different) for beat in _BEATS]
    kept = [fit for fit in fits if fit.is_strict or (fit.is_usual and len(different) > 2)]
    if kept:
        beat, period, late = min(
            kept, key=lambda fit: (not fit.is_usual, 0 if fit.is_strict else 1 + abs(fit.late).mean())
        )
        return Periods((period - period.min())[which], beat.unit, beat.length, late[-1] < -beat.slack)
    if headed in IN_A_YEAR.keys() - {"day"} and np.diff(by_the_calendar(different, headed).of_cell).all():
        return by_the_calendar(days, headed)
    return Periods((days - different[0]).astype(int), "day")


def start_of(numbers: np.ndarray, in_a_year: int) -> int:
    """With which of some numbers within a year a list begins, though it run backwards or over New Year.

    It is the one that leaves most periods filled, then the one that keeps the list in order.

    >>> start_of(np.array([2, 1, 12, 11]), 12), start_of(np.array([1, 2, 3, 7]), 12)
    (11, 1)
    """
    usual_gap = np.median(np.diff(np.unique(numbers))) if np.ptp(numbers) else 1

    def drawbacks(start: int) -> tuple[bool, bool, int]:
        since = (numbers - start) % in_a_year
        steps = np.diff(since)
        is_mostly_empty = since.max() >= 2 * usual_gap * len(numbers)
        return is_mostly_empty, (steps > 0).any() and (steps < 0).any(), since.max()

    return min(np.unique(numbers).tolist(), key=drawbacks)


def numbered(cells: Sequence[Raw], unit: str) -> Periods:
    """Periods with no year."""
    found = [period for period in map(as_numbered, cells) if period]
    unit = found[0].unit or unit
    numbers = np.array([period.number for period in found])
    if unit not in IN_A_YEAR or numbers.max() > IN_A_YEAR[unit] + (unit in ("week", "day")):
        return Periods(numbers - numbers.min(), unit)
    in_a_year = max(IN_A_YEAR[unit], numbers.max()) + (numbers.min() == 0)
    return Periods((numbers - start_of(numbers, in_a_year)) % in_a_year, unit)


def unit_named(cells: Sequence[Raw]) -> str:
    """The unit of periods such as "Week 3" or "March"; "" for bare numbers."""
    return next((period.unit for period in map(as_heading, cells) if period), "")


class Apart(NamedTuple):
    """The times that a gap cuts off from most of the others."""

    times: np.ndarray
    are_few: bool  # so that they may be strays, and not the rest of a history that has a hole
    slips: np.ndarray  # those of them that are few, and so far off that the year must be wrong


def apart(times: np.ndarray) -> Apart:
    """Of different times in days, in order: those beyond a gap that dwarfs the rest."""
    gaps, count = np.diff(times), len(times)
    beyond, slips, few = np.zeros(count, bool), np.zeros(count, bool), max(3, count / 100)
    usual = np.quantile(gaps, 0.75, method="lower") if count > 3 else np.inf
    for k in np.flatnonzero(gaps > max(_WIDE * usual, 7)).tolist():
        side = slice(0, k + 1) if k + 1 < count / 2 else slice(k + 1, count)
        size = side.stop - side.start
        # A gap that is short beside what it cuts off, or beside the whole, changes the mean little.
        matters = gaps[k] > usual * max(size / 3, count / 50)
        beyond[side] |= matters and (size <= few or gaps[k] > _LONGEST_BREAK)
        slips[side] |= size <= min(few, count / 4) and gaps[k] > max(_HALF_A_YEAR, _FAR * usual)
    return Apart(times[beyond | slips], are_few=beyond.sum() <= few, slips=times[slips])
