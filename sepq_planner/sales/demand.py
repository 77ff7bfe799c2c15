"""Each product's mean demand, and its spread, from its sales in each period."""

import re
from collections.abc import Sequence
from functools import partial
from math import sqrt
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..reading.apply.steadiness import Steadiness, steady_part
from ..reading.apply.totals import Totals
from ..reading.notes import Answer, Note, Refusal, question, remark, warning
from ..reading.replies import held_by, reply_to
from ..reading.sources.cells import text_of
from . import periods
from .days import in_words
from .doubts import ask_for_years, without_running_totals, without_stock_levels
from .history import History
from .periods import IN_A_YEAR, Periods
from .sales import Sales
from .screening import NO_PRODUCT, Screened

_LIKELY_UNITS = ("month", "week", "day", "quarter", "year")
_NEARLY_WHOLE = 0.8  # of a usual period's sales
_FEWEST_DAYS = 28  # for a mean that has seen each weekday a few times


class Demand(NamedTuple):
    """By product. A product with no sales has a mean of 0."""

    mean: np.ndarray
    spread: np.ndarray  # NaN where one period is all there is
    unit: str  # of both, such as "kg per year"
    has_sales: np.ndarray
    steadiness: Steadiness
    notes: list[Note]


def _periods(history: History, sales: Sales, screened: Screened) -> tuple[np.ndarray, Periods, np.ndarray]:
    """The period of each `dated` sale; all the periods; and each different date as a day or a cell."""
    dates = sales.dates.of(screened.dated)
    marks = np.array(dates.values, object)
    if sales.days is not None:
        marks = np.empty(len(dates.values), "datetime64[D]")
        marks[dates.codes] = sales.days[screened.dated]
        unit = reply_to(history.replies, "dates")
        found = periods.dated(marks, history.unit_headed or history.per)
        if unit in IN_A_YEAR and found.unit == "day":
            found = periods.by_the_calendar(marks, unit)
    elif history.layout.periods:
        found = Periods(np.arange(len(dates.values)), periods.unit_named(dates.values))
    else:
        found = periods.numbered(dates.values, history.unit_headed)
    if screened.gap and reply_to(history.replies, "gap", screened.gap) == "missing":
        found = periods.without_gaps(found)
    return found.of_cell[dates.codes], found, marks


def _called(found: Periods, marks: np.ndarray, period: int) -> str:
    """A period that has a row, as in "5 Jan 2026", "Jan 2026" or "Wk 3"."""
    mark = marks[np.argmin(abs(found.of_cell - period))]
    if not isinstance(mark, np.datetime64):
        return text_of(mark)
    are_whole_months = (marks == marks.astype("datetime64[M]")).all()
    return in_words(mark, with_day=not are_whole_months or len(marks) == 1)


def _totals(
    history: History, sales: Sales, screened: Screened, product: np.ndarray, count: int
) -> tuple[Totals, Periods]:
    """What each of `count` products sold in each period, and those periods."""
    period, found, marks = _periods(history, sales, screened)
    ours = (screened.sound | screened.unknown) & (product != NO_PRODUCT)
    which, pairs = pd.factorize(product[ours] * found.total + period[ours[screened.dated]], sort=True)
    amount = np.bincount(which, np.where(screened.unknown, np.nan, sales.amounts)[ours], len(pairs))
    first, called = np.zeros(count, int), partial(_called, found, marks)
    totals = Totals(
        pairs // found.total, pairs % found.total, amount, first, first + found.total - 1, found.unit, called
    )
    if found.unit == "day" or not screened.undated.any():
        return totals, found
    undated = np.bincount(product[screened.undated], minlength=count)  # each may be that of an empty period
    owner, empty = np.divmod(
        np.setdiff1d(np.flatnonzero(np.repeat(undated, found.total)), pairs), found.total
    )
    is_taken = np.arange(len(empty)) - np.searchsorted(owner, owner) < undated[owner]
    return totals.with_unknown(owner[is_taken], empty[is_taken]), found


def _without_a_short_end(history: History, totals: Totals, found: Periods) -> tuple[Totals, list[Note]]:
    """The totals less the last period, if both its date and its sales show that it is not over."""
    last = found.total - 1
    sold = np.nansum(totals.amount[totals.period == last])
    usual = (np.nansum(totals.amount) - sold) / max(last, 1)
    if not found.ends_early or sold >= _NEARLY_WHOLE * usual:
        return totals, []
    text = f"the last period ends early, on {totals.called(last)}, with {sold:,.0f} sold against a usual "
    text += f"{usual:,.0f}. It is left out as unfinished"
    return totals.within(totals.first, totals.last - 1), [warning(history.says(text))]


def _stating(history: History, unit: str, words: str) -> Answer:
    """The answer that each quantity is per this unit of time; with "", that it is a plain amount."""
    stated = f"{history.measure} per {unit}" if unit else history.measure
    return Answer(words, (history.quantity._replace(unit=stated).told(),))


def _how_long(history: History, found: Periods, is_dated: bool) -> Refusal:
    """The question for periods that do not say how long they are."""
    text = f"how long is each of the {found.total:,} periods in {history.called(history.date)}?"
    if is_dated:
        text = "all sales have one date. How long a time do they cover?"
    return Refusal(
        history.says(text), ["D"], answers=[_stating(history, unit, f"a {unit}") for unit in _LIKELY_UNITS]
    )


def _ask_if_rates(history: History, period: str) -> list[Note]:
    """The question for a header such as "Daily demand" over rows that are a week apart."""
    if history.quantity.stated:
        return []
    text = f"{history.called(history.quantity)} is per {history.per}, but the sales are by the {period}."
    answers = [
        _stating(history, history.per, f"each figure is a rate per {history.per}"),
        _stating(history, "", "each figure is a quantity sold"),
    ]
    return [question(history.says(text), answers, ["D"])]


def _ask_about_blanks(history: History, partly: np.ndarray) -> list[Note]:
    """The question for periods side by side, if some products are only `partly` filled in."""
    if history.quantity.skips_blanks or not partly.any():
        return []
    text = history.says(f"what does a blank in {history.called(history.quantity)} mean?")
    answers = [
        Answer("a blank is not known", (history.quantity._replace(skips_blanks=True).told(),)),
        Answer("a blank means no demand", (history.quantity._replace(or_none=True).told(),)),
    ]
    return [question(text, answers, ["D"]).about(np.flatnonzero(partly))]


def _span(totals: Totals, unit: str, length: float) -> str:
    """Such as "13 weeks, 5 Jan to 30 Mar 2026"."""
    start, end = totals.first.min(), totals.last.max()
    first, last = totals.called(start), totals.called(end)
    if start == end:
        return f"1 {unit}, {first}"
    counted = f"periods of {length} {unit}s" if length != 1 else f"{unit}s"
    return f"{end - start + 1:,} {counted}, " + re.sub(r"( \d{4})( to .*\1)$", r"\2", f"{first} to {last}")


def _ask_about_the_calendar(history: History, found: Periods, span: str, may_be_sparse: bool) -> list[Note]:
    """The question for a calendar that is mostly empty, or that its header belies, as misread dates give."""
    headed, rows = history.unit_headed, len(np.unique(found.of_cell))
    if found.is_sparse and not may_be_sparse:
        text = f"only {rows:,} of {span}, have a row"
    elif headed in IN_A_YEAR and IN_A_YEAR.get(found.unit, 0) > IN_A_YEAR[headed]:
        text = f"{history.called(history.date)} is read as {span}"
    else:
        return []
    asked = history.doubt(f"{text}. If the dates are misread, write them as 2026-01-31", "dates")
    return [asked if found.unit == "day" else asked.answered_by(asked.answers[:1])]


def _are_rates(history: History, found: Periods) -> bool:
    """Whether the quantity is per another time than one period, as a daily demand in a row for each week."""
    is_per_period = history.per == (found.unit or history.per) and found.length == 1
    return bool(history.per) and not is_per_period


def demand_of(
    history: History,
    sales: Sales,
    screened: Screened,
    product: np.ndarray,
    names: Sequence[str],
    judged: np.ndarray,
) -> Demand:
    """Each product's demand. `product` gives that of each sale, and some are `judged` for steadiness."""
    totals, found = _totals(history, sales, screened, product, len(names))
    totals, notes = _without_a_short_end(history, totals, found)
    period_unit, are_rates = found.unit or history.per, _are_rates(history, found)
    if not period_unit:
        raise _how_long(history, found, is_dated=sales.days is not None)
    has_sales = totals.summed(~np.isnan(totals.amount)) > 0
    span = _span(totals, period_unit, found.length)
    notes += _ask_about_the_calendar(history, found, span, may_be_sparse=are_rates or bool(screened.gap))
    notes += ask_for_years(history, sales, totals, screened.sound & (product != NO_PRODUCT))
    for check in (without_running_totals, without_stock_levels):
        totals, asked = check(history, totals)
        notes += asked
    if are_rates:
        notes += _ask_if_rates(history, period_unit)
    elif history.layout.periods and not history.quantity.or_none:
        has_blanks = np.isin(range(len(names)), product[screened.unknown & sales.quantities.is_blank])
        notes += _ask_about_blanks(history, has_sales & has_blanks)

    judged = judged & has_sales & ~held_by(notes, history.replies, len(names)) & (not are_rates)
    totals, steadiness, on_steadiness = steady_part(totals, judged, names, history.replies)
    notes.insert(0, remark(f"the sales cover {_span(totals, period_unit, found.length)}"))
    if found.total == 1 or (period_unit == "day" and found.total < _FEWEST_DAYS):
        notes.append(remark(history.says("the sales cover little time, so their mean may be far off")))

    mean, spread = totals.mean_and_spread()
    demand_is_per, periods_in_it = history.per or period_unit, 1.0
    if are_rates:  # a period without a row has no rate, and the spread of an average is not that of a day
        mean = totals.summed(totals.amount) / np.maximum(totals.summed(~np.isnan(totals.amount)), 1)
        spread[:] = np.nan
    elif sales.days is not None and period_unit in IN_A_YEAR:
        demand_is_per, periods_in_it = "year", IN_A_YEAR[period_unit] / found.length
    return Demand(
        mean=mean * periods_in_it,
        spread=spread * sqrt(periods_in_it),  # variances add, and not standard deviations
        unit=f"{history.measure or sales.measure} per {demand_is_per}".strip(),
        has_sales=has_sales,
        steadiness=steadiness,
        notes=notes + on_steadiness,
    )
