"""Each product's mean demand, and its spread, from its sales in each period."""

from math import sqrt
from typing import NamedTuple

import numpy as np
import pandas as pd

from .. import units
from ..notes import Answer, Note, Refusal, question, remark
from . import periods
from .cells import Coded
from .history import History
from .periods import IN_A_YEAR, Periods
from .sales import Sales, in_words
from .screening import NO_PRODUCT

_LIKELY_UNITS = ("month", "week", "day", "quarter", "year")
_UNIT_BY_COUNT = {12: "month", 24: "month", 36: "month", 52: "week", 53: "week", 104: "week", 365: "day"}


class Demand(NamedTuple):
    """By product. A product with no sales has a mean of 0."""

    mean: np.ndarray
    spread: np.ndarray  # NaN where one period is all there is
    unit: str  # of both, such as "kg per year"
    has_sales: np.ndarray
    mostly_zero: np.ndarray
    basis: str  # the periods, in words
    notes: list[Note]


def _periods(history: History, sales: Sales, sound: np.ndarray) -> tuple[np.ndarray, Periods]:
    """The period of each sound sale, and the periods from the history's first to its last."""
    layout = history.layout
    # Side by side, a period counts even if nothing is filled in.
    counted = sales.has_period if layout.periods else sound
    dates: Coded = sales.dates.of(counted)
    if sales.days is not None:
        days = np.empty(len(dates.values), "datetime64[D]")
        days[dates.codes] = sales.days[counted]
        found = periods.dated(days)
    elif layout.periods:
        found = Periods(np.arange(len(dates.values)), periods.unit_named(dates.values))
    else:
        found = periods.numbered(dates.values, layout.unit_headed(layout.dates[0]) or "")
    return found.of_cell[dates.codes[sound[counted]]], found


def _per(history: History, unit: str, words: str) -> Answer:
    """The answer that each quantity is per this unit of time; with "", that it is a plain amount."""
    measure = units.spelled(tuple(w for w in units.parse(history.quantity.unit) if w.kind != "time"))
    stated = f"{measure} per {unit}" if unit else measure
    return Answer(words, (history.quantity._replace(unit=stated).told(),))


def _unit_of_a_period(history: History, found: Periods, is_dated: bool) -> tuple[str, list[Note]]:
    """For periods that do not say how long they are: the likely unit and a question, or else a refusal."""
    likely = "" if is_dated else _UNIT_BY_COUNT.get(found.total, "")
    choices = sorted(_LIKELY_UNITS, key=lambda unit: unit != likely)
    answers = [_per(history, unit, f"a {unit}") for unit in choices]
    if is_dated:
        text = "all sales have one date. How long a time do they cover?"
    else:
        text = f"how long is each of the {found.total:,} periods in {history.called(history.date)}?"
    if not likely:
        raise Refusal(history.says(text), ["D"], answers=answers)
    return likely, [question(history.says(f"{text} It is taken as a {likely}."), answers, ["D"])]


def _is_a_rate(history: History, stated: str, period: str) -> list[Note]:
    """The question for a header such as "Daily demand" over rows that are a week apart."""
    if history.quantity.stated:
        return []
    text = f"{history.called(history.quantity)} is per {stated}, but the sales are by the {period}. "
    answers = [
        _per(history, stated, f"each figure is a rate per {stated}"),
        _per(history, "", "each figure is a quantity sold"),
    ]
    return [question(history.says(f"{text}Each figure is taken as a rate."), answers, ["D"])]


def _blanks(history: History, counts: np.ndarray, total: int) -> list[Note]:
    if history.quantity.skips_blanks or not np.any((counts > 0) & (counts < total)):
        return []
    text = history.says(f"blank cells in {history.called(history.quantity)} are left out of the mean.")
    answers = [
        Answer("a blank is not known", (history.quantity._replace(skips_blanks=True).told(),)),
        Answer("a blank means no demand", (history.quantity._replace(or_none=True).told(),)),
    ]
    return [question(text, answers, ["D"])]


def _basis(found: Periods, unit: str, days: np.ndarray | None) -> str:
    one = f"{unit}s" if found.total != 1 else unit
    text = f"{found.total:,} {one if found.length == 1 else f'periods of {found.length} {unit}s'}"
    if days is None or found.total == 1:
        return text
    return f"{text}, dated {in_words(days.min())} to {in_words(days.max())}"


def demand_of(history: History, sales: Sales, sound: np.ndarray, product: np.ndarray, count: int) -> Demand:
    """`product` gives each sale's product, of `count`. A period without a sale of it has a demand of 0."""
    period, found = _periods(history, sales, sound)
    ours = product[sound] != NO_PRODUCT
    cell = product[sound][ours] * found.total + period[ours]
    totals = pd.Series(sales.amounts[sound][ours]).groupby(cell, sort=False).sum()
    whose, amounts = totals.index.to_numpy() // found.total, totals.to_numpy()
    with_a_row = np.bincount(whose, minlength=count)

    words = units.parse(history.quantity.unit)
    stated = next(iter(units.of_kind(words, "time")), "")
    unit = found.unit or stated
    notes: list[Note] = []
    if not unit:
        unit, notes = _unit_of_a_period(history, found, is_dated=sales.days is not None)
    is_rate = bool(stated) and (stated, 1) != (unit, found.length)
    counts = np.full(count, found.total)
    if is_rate:
        counts, notes = with_a_row, _is_a_rate(history, stated, unit)
    elif history.layout.periods and not history.quantity.or_none:
        columns = len(history.layout.periods)
        notes += _blanks(history, with_a_row, columns)
        counts = counts - (columns - with_a_row)

    with np.errstate(all="ignore"):
        mean = np.nan_to_num(np.bincount(whose, amounts, count) / counts)
        squares = np.bincount(whose, (amounts - mean[whose]) ** 2, count) + (counts - with_a_row) * mean**2
        spread = np.where((counts > 1) & (not is_rate), np.sqrt(squares / (counts - 1)), np.nan)
    time, in_one = stated or unit, 1.0
    if sales.days is not None and not is_rate and unit in IN_A_YEAR:
        time, in_one = "year", IN_A_YEAR[unit] / found.length
    if found.total == 1 or (unit == "day" and found.total < 28):
        notes.append(remark(history.says("the sales cover little time, so their mean may be far off")))
    measure = units.spelled(tuple(word for word in words if word.kind != "time"))
    return Demand(
        mean=mean * in_one,
        spread=spread * sqrt(in_one),  # variances add, and not standard deviations
        unit=f"{measure or sales.measure} per {time}".strip(),
        has_sales=with_a_row > 0,
        mostly_zero=np.bincount(whose, amounts > 0, count) < counts / 2,
        basis=_basis(found, unit, None if sales.days is None else sales.days[sound]),
        notes=notes,
    )
