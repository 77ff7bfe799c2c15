"""A history as a list of sales, each with its product, its period and its quantity."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sepq.maths.validation import ParameterError

from ..reading import units
from ..reading.guess.headers import key
from ..reading.guess.totals import LIKELY, SURE
from ..reading.inputs import NUMERIC
from ..reading.notes import Answer, Refusal
from ..reading.sources.cells import PREAMBLE, text_of
from ..reading.sources.numerals import DASH, are_plain, is_number, marks_proved, settle
from ..reading.types import Raw
from . import periods
from .cells import Coded, end_to_end, side_by_side
from .days import in_words, readings
from .history import History
from .spelling import as_date, as_numbered, plain_text, with_its_sign
from .words import PLACES, PRODUCTS, has_word


class Sales(NamedTuple):
    """Each array has an element for every cell of a quantity, sound or not."""

    rows: np.ndarray  # the position of its row in the history's body
    names: Coded
    dates: Coded
    quantities: Coded
    amounts: np.ndarray  # NaN where the cell holds none
    days: np.ndarray | None  # NaT where the cell holds none; None if the periods are only numbered
    times: np.ndarray  # in days from any start, for numbered periods too; NaN where the cell holds no period
    too_long: np.ndarray  # its row has more cells than the header, so they may be out of place
    measure: str  # the unit in the cells, such as kg

    @property
    def has_period(self) -> np.ndarray:
        return ~np.isnan(self.times)

    @property
    def is_readable(self) -> np.ndarray:
        return self.has_period & ~np.isnan(self.amounts) & ~self.too_long


def is_total(name: Raw) -> bool:
    text = text_of(name)
    first, *others = text.lower().split() or [""]
    is_all = first == "all" and all(
        has_word(word, PRODUCTS | PLACES) for word in others
    )  # as in "All stores"
    return is_all or key(text) in SURE or any(LIKELY.fullmatch(word.strip(":")) for word in text.split())


def _amount(cell: Raw, marks: set[str]) -> tuple[float, str]:
    """A quantity and its measure; NaN if it is none, as a sum of money is not."""
    if isinstance(cell, str) and DASH.fullmatch(cell):
        return 0, ""
    try:
        amount, unit = settle(NUMERIC["D"], with_its_sign(cell), marks, point_by_default=False)
    except ParameterError:
        return np.nan, ""
    words = units.parse(unit)
    if any(word.kind != "measure" for word in words):
        return np.nan, ""
    return amount, "" if units.spelled(words) in ("item", "unit") else units.spelled(words)


def amounts_in(
    quantities: Coded, neighbours: Sequence[Raw], stated_marks: set[str]
) -> tuple[np.ndarray, str]:
    """The number in each row, and the measure that most of them state. One in another measure is NaN."""
    cells = quantities.values
    plain = np.array(are_plain(cells), bool)
    amounts = np.array([cell if ok else "nan" for cell, ok in zip(cells, plain, strict=True)], float)
    measures = np.full(len(cells), "", object)
    if others := [k for k in np.flatnonzero(~plain).tolist() if cells[k] != ""]:
        proved = marks_proved(cells) or marks_proved(neighbours)
        marks = proved if len(proved) == 1 else stated_marks
        for k in others:
            amounts[k], measures[k] = _amount(cells[k], marks)
    stated = measures[measures != ""].tolist()
    measure = max(dict.fromkeys(stated), key=stated.count, default="")
    amounts[np.isinf(amounts) | ((measures != "") & (measures != measure))] = np.nan
    return amounts[quantities.codes], measure


def _joined_date(history: History, parts: dict[str, int]) -> Coded:
    """One column of dates from those of their parts: 2026 and "Mar" give "2026 month 3"."""
    codes, rows = side_by_side([history.cells_in(j) for j in parts.values()])
    unit = [] if "day" in parts else [list(parts)[-1]]
    texts = []
    for year, *cells in rows:
        numbers = [str(period.number) if period else "?" for period in map(as_numbered, cells)]
        texts.append(" ".join([plain_text(year), *unit, *numbers]) if year != "" else "")
    return Coded(codes, texts)


def _cells(history: History) -> tuple[np.ndarray, Coded, Coded]:
    """The row, the date and the quantity of each sale.

    Periods side by side are laid end to end: every row's January, and then every row's February.
    """
    layout, rows = history.layout, np.arange(len(history.body))
    if not layout.periods:
        parts = layout.parts_of_date()
        dates = _joined_date(history, parts) if parts else history.cells_in(layout.dates[0])
        return rows, dates, history.cells_in(layout.quantities[0])
    headers = [layout.entries[j].header for j in layout.periods]
    dates = Coded(np.repeat(np.arange(len(headers)), len(rows)), headers)
    return np.tile(rows, len(headers)), dates, end_to_end([history.cells_in(j) for j in layout.periods])


def _days(history: History, dates: Coded) -> np.ndarray:
    """The day of each different cell. It asks if nothing tells the day from the month."""
    found = readings(dates.values, history.date.unit, history.unit_headed)
    first, *others = found.values()
    if not others:
        return first
    differs = np.flatnonzero(first.astype(int) != others[0].astype(int)).tolist()
    k = next((k for k in differs if not any(np.isnat(days[k]) for days in found.values())), differs[0])
    answers = []
    for order, days in found.items():
        meant = "no date" if np.isnat(days[k]) else in_words(days[k])
        answers.append(Answer(f"{order}, {meant}", (history.date._replace(unit=order).told(),)))
    text = f"what date is {text_of(dates.values[k])} in {history.called(history.date)}? No other settles it."
    raise Refusal(history.says(text), ["D"], answers=answers)


def _too_long(history: History) -> np.ndarray:
    """Which rows of a text file have more cells than there are headers."""
    found = np.zeros(len(history.body), bool)
    if history.cells.head.delimiter:
        for j in range(len(history.layout.entries), len(history.cells.columns)):
            found |= ~history.cells_in(j).is_blank
    return found


def _are_dates(history: History, dates: Coded) -> bool:
    """Whether the periods have dates, and not just numbers."""
    sample = dates.values[:PREAMBLE]
    dated = sum(as_date(cell) is not None for cell in sample)
    if history.layout.periods:
        return dated == len(sample)
    return dated > 0 and dated >= sum(as_numbered(cell) is not None for cell in sample)


def _times(history: History, dates: Coded, days: np.ndarray | None) -> np.ndarray:
    """When each different cell is, as in `Sales.times`."""
    if days is not None:
        return np.where(np.isnat(days), np.nan, days.astype(int))
    if history.layout.periods:
        return np.arange(len(dates.values), dtype=float)
    times = np.full(len(dates.values), np.nan)
    if known := [k for k, cell in enumerate(dates.values) if as_numbered(cell)]:
        found = periods.numbered([dates.values[k] for k in known], history.unit_headed)
        times[known] = found.of_cell * 365 / periods.IN_A_YEAR.get(found.unit, 12)
    return times


def times_of_rows(history: History) -> np.ndarray:
    """For each row, a number that is larger the later its date. It asks nothing."""
    if history.layout.periods or not (history.layout.dates and history.layout.quantities):
        return np.zeros(len(history.body), int)
    _, dates, _ = _cells(history)
    first_reading, *_ = readings(dates.values, history.date.unit, history.unit_headed).values()
    days = first_reading if _are_dates(history, dates) else None
    return np.nan_to_num(_times(history, dates, days), nan=-np.inf)[dates.codes]


def sales_of(history: History, stated_marks: set[str]) -> Sales:
    """Every row or cell that may be a sale, read as far as it can be."""
    layout = history.layout
    rows, dates, quantities = _cells(history)
    neighbours = [cell for j in layout.figures for cell in layout.entries[j].cells if is_number(cell)]
    amounts, measure = amounts_in(quantities, neighbours, stated_marks)
    days = _days(history, dates) if _are_dates(history, dates) else None
    names = history.cells_in(history.name)
    return Sales(
        rows=rows,
        names=Coded(names.codes[rows], names.values),
        dates=dates,
        quantities=quantities,
        amounts=amounts,
        days=None if days is None else days[dates.codes],
        times=_times(history, dates, days)[dates.codes],
        too_long=_too_long(history)[rows],
        measure=measure,
    )
