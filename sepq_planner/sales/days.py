"""The day that each cell of a history means. Where a spelling has two meanings, the calendar decides."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta

import numpy as np

from ..reading.types import Raw
from . import periods
from .spelling import ANY_ORDER, EITHER_ORDER, MONTH_NAMES, SERIAL, WITH_POINTS, Spelled, as_date

_ORDERS = {  # as a statement gives them
    "day first": {EITHER_ORDER: "dmy", WITH_POINTS: "dmy", ANY_ORDER: "dmy"},
    "month first": {EITHER_ORDER: "mdy", WITH_POINTS: "mdy", ANY_ORDER: "mdy"},
    "year first": {EITHER_ORDER: "ymd", WITH_POINTS: "dmy", ANY_ORDER: "ymd"},
}
# What else a month may be: "Jan 05" a day with no year, and 202601 a week.
_FINER = {"MON y": "md", "y MON": "dm", "y m": "yw", "m y": "wy"}
_QUARTERS = {"y m": "yq", "m y": "qy"}  # what 2026-1 is under the header Quarter
_SPREADSHEETS_START = date(1899, 12, 30)
_NO_YEAR = 4  # a leap year that no history has, for days that are written without one
_FIRST_OF_THE_1900S = 69  # as a year of two digits
_LONGEST_WITH_HOLES = 120  # months; more of them, with some missing, are likelier days taken for years


def _day(spelled: Spelled, form: str, long_years: Sequence[int]) -> date:
    """The first day of what a cell names. `form` has a letter for each word. It raises if there is none."""
    if form == SERIAL:
        return _SPREADSHEETS_START + timedelta(int(spelled.text))
    letters = form.replace("MON", "m").replace(" ", "")
    numbers = [MONTH_NAMES.index(w) + 1 if w.isalpha() else int(w) for w in spelled.text.split()]
    parts = dict(zip(letters, numbers, strict=True))
    year = parts.get("y", _NO_YEAR)
    if "y" in parts and year < 100:
        year += 1900 if year >= _FIRST_OF_THE_1900S else 2000
    if "w" not in parts:
        return date(year, parts.get("m", 3 * parts.get("q", 1) - 2), parts.get("d", 1))
    if not 1 <= parts["w"] <= 53:
        raise ValueError("no such week")
    weeks_inserted = sum(earlier < year for earlier in long_years)
    return date.fromisocalendar(year, 1, 1) + timedelta(weeks=parts["w"] - 1 + weeks_inserted)


def _long_years(spelled: Sequence[Spelled | None], forms: dict[str, str]) -> list[int]:
    """The years to which a spreadsheet has given a week 53 that the ISO calendar lacks."""
    weeks = [one.text.split() for one in spelled if one and "w" in forms.get(one.form, one.form)]
    years = {max(map(int, words)) for words in weeks if "53" in words}
    return [year for year in years if year and date(year, 12, 28).isocalendar().week == 52]


def _over_new_year(days: list[date]) -> list[date]:
    """Days with no year, in the years that make one run of them."""
    first = date(_NO_YEAR, 1, 1)
    start = first + timedelta(periods.start_of(np.array([(day - first).days for day in days]), 366))
    leap_day = date(_NO_YEAR, 2, 29)
    year = _NO_YEAR - (leap_day < start) if leap_day in days else _NO_YEAR + 1
    return [day.replace(year=year + (day < start)) for day in days]


def _parse(spelled: Sequence[Spelled | None], forms: dict[str, str]) -> np.ndarray:
    """The day of each, or NaT. `forms` settles the spellings that have several meanings."""
    found, long_years = {}, _long_years(spelled, forms)
    has_a_day = [bool(one and (one.form == SERIAL or len(one.text.split()) == 3)) for one in spelled]
    are_days = sum(has_a_day) > len(spelled) / 2  # a month among days is likely to head their total
    for k, one in enumerate(spelled):
        if one and (has_a_day[k] or not are_days):
            with suppress(ValueError, OverflowError):
                found[k] = _day(one, forms.get(one.form, one.form), long_years)
    if yearless := {k: day for k, day in found.items() if day.year == _NO_YEAR}:
        found |= zip(yearless, _over_new_year(list(yearless.values())), strict=True)
    return np.array([found.get(k) for k in range(len(spelled))], "datetime64[D]")


def _known(days: np.ndarray) -> np.ndarray:
    return days[~np.isnat(days)]


def _are_finer(as_months: np.ndarray, as_finer: np.ndarray) -> bool:
    """Whether cells such as "Jan 05" make a full calendar as days or weeks, and none as months."""
    months, finer = _known(as_months), _known(as_finer)
    if not finer.size or (as_days := periods.dated(finer)).is_sparse:
        return False
    if len(finer) > len(months) + 1 or not months.size:  # one cell more may be a slip
        return True
    found = periods.dated(months)
    holes_tell = found.total > len(months) and (
        found.total > _LONGEST_WITH_HOLES or as_days.total == len(finer)
    )
    return found.is_sparse or found.unit == "year" or holes_tell


def _days(spelled: Sequence[Spelled | None], order: str, headed: str) -> np.ndarray:
    """By one order of day and month. The header's own word, such as Week, decides what a month may be."""
    usual = _parse(spelled, _ORDERS[order])
    if headed == "month" or not any(one and one.form in _FINER for one in spelled):
        return usual
    if headed == "quarter":
        return max(_parse(spelled, _ORDERS[order] | _QUARTERS), usual, key=lambda days: _known(days).size)
    finer = _parse(spelled, _ORDERS[order] | _FINER)
    return finer if headed in ("week", "day") or _are_finer(usual, finer) else usual


def _are_days(days: np.ndarray) -> bool:
    return not _known(days).size or periods.dated(_known(days)).unit in ("day", "")


def readings(cells: Sequence[Raw], order: str, headed: str = "") -> dict[str, np.ndarray]:
    """The day of each cell, by each order of day and month that makes the most of them dates.

    >>> len(readings(["03/04/2026", "13/04/2026"], "")), list(readings(["03/04/2026"], ""))
    (1, ['day first', 'month first'])
    """
    spelled = [as_date(cell) for cell in cells]
    if order or not any(one and one.form in _ORDERS["day first"] for one in spelled):
        return {order: _days(spelled, order or "day first", headed)}
    found = {order: _days(spelled, order, headed) for order in _ORDERS}
    unread = {order: np.isnat(days).sum() for order, days in found.items()}
    found = {order: days for order, days in found.items() if unread[order] == min(unread.values())}
    shortest = min(found, key=lambda order: np.ptp(_known(found[order]).astype(int).tolist() or [0]))
    if shortest != "year first":  # days taken for years scatter over decades
        found.pop("year first", None)
    if any(one and one.form == WITH_POINTS for one in spelled) and "day first" in found:
        are_days = {order: _are_days(days) for order, days in found.items()}
        if are_days.get("month first", True) or not are_days["day first"]:
            return {"": found["day first"]}
    first = next(iter(found))
    if all(np.array_equal(days, found[first], equal_nan=True) for days in found.values()):
        return {"": found[first]}
    return found


def units_between(cells: Sequence[Raw], headed: str) -> set[str]:
    """What one period of these cells is, by each way to read them. `headed` is what their header says."""
    different = list(dict.fromkeys(cells))
    known = map(_known, readings(different, "", headed).values())
    return {periods.dated(days).unit for days in known if days.size} or {
        periods.unit_named(different) or headed
    }


def in_words(day: np.datetime64, with_day: bool = True) -> str:
    """Such as "3 Jan 2026", in any locale."""
    own = day.astype(object)
    is_yearless = own.year <= _NO_YEAR + 2
    words = own.day if with_day else "", MONTH_NAMES[own.month - 1].title(), "" if is_yearless else own.year
    return " ".join(map(str, words)).strip()
