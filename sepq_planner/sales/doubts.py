"""Checks that each row of a history is one sale, and the sales as their user's replies leave them."""

from collections.abc import Iterable, Iterator, Sequence
from math import ceil

import numpy as np
import pandas as pd

from ..reading.answers import leaving_out, telling
from ..reading.apply.totals import Totals
from ..reading.guess.statements import header_of
from ..reading.keeping import keeping
from ..reading.notes import Note, question
from ..reading.reading import Column
from ..reading.replies import offered, reply_to
from ..reading.sources.numerals import is_number
from ..reading.table import Table
from .cells import coded
from .history import History
from .joining import Join
from .kinds import MOST_RETURNS
from .periods import IN_A_YEAR
from .sales import Sales, amounts_in, is_total
from .screening import rows_named
from .words import CREDITS, NET, RUNNING, has_word, names_a_document

_SAMPLE = 50_000  # rows, of whole products, in which to look for copies
_FEWEST_COPIES = 3
_MANY_COPIES = 0.25  # of the rows: an answer for fewer does not hold for so many
_DAYS_IN_A_MONTH = 28  # at least
_FALLS_FOR_A_RISE = 10  # at least; a week whose sales fall from day to day has six
_FEWEST_RISES = 5  # in a row; chance gives as many once in 720 times


def _rows(
    history: History, sales: Sales, product: np.ndarray, which: np.ndarray, columns: Iterable[int]
) -> pd.DataFrame:
    """A number for the product, date and quantity of these sales, and for their cell in some columns."""
    rows = history.body[sales.rows[which]]
    own = product[which], sales.dates.codes[which], sales.quantities.codes[which]
    return pd.DataFrame(np.column_stack([*own, *(history.cells.columns[j].codes[rows] for j in columns)]))


def _are_no_chance(rows: pd.DataFrame, amounts: np.ndarray, are_of_documents: bool) -> bool:
    """Whether more rows repeat an earlier one than equal orders would explain."""
    repeats = rows.duplicated().to_numpy()
    if repeats.sum() < _FEWEST_COPIES:
        return False
    stands_twice = rows.groupby(list(rows), sort=False).size() % 2 == 0
    if stands_twice.mean() > 0.6:  # chance gives half at most
        return True
    # Where two exports overlap, copies follow each other, or are the only rows that share a date.
    longest_run = np.diff(np.flatnonzero(~np.concatenate([[False], repeats, [False]]))).max() - 1
    is_a_run = longest_run >= _FEWEST_COPIES and len(rows) * repeats.mean() ** longest_run < 1e-4
    is_telling = are_of_documents or repeats.sum() == rows.duplicated([0, 1]).sum()
    are_single_items = (amounts[repeats] == 1).mean() >= 0.5  # which prove nothing
    return bool((is_a_run or (is_telling and repeats.mean() > 1 / 25)) and not are_single_items)


def copies_among(
    history: History, sales: Sales, product: np.ndarray, ours: np.ndarray
) -> tuple[np.ndarray, list[Note]]:
    """The sales to drop as copies, and the question on them.

    A copy is the same in every column; or it is the same line of an order, listed once for each parcel.
    """
    stride = ours.sum() // _SAMPLE + 1
    looked_at = np.flatnonzero(ours & (product % stride == product[ours.argmax()] % stride))[: 2 * _SAMPLE]
    layout, columns = history.layout, history.cells.columns
    documents = [j for j, entry in enumerate(layout.entries) if names_a_document(entry.header)]
    is_numbered = any(len(columns[j].values) > len(history.body) / 20 for j in documents)
    copies = np.zeros_like(ours)
    for compared in [documents] * is_numbered + [list(range(len(columns)))]:
        rows = _rows(history, sales, product, looked_at, compared)
        if _are_no_chance(rows, sales.amounts[looked_at], are_of_documents=compared is documents):
            copies[ours] = _rows(history, sales, product, ours, compared).duplicated()
            check = "copies" if copies[ours].mean() > _MANY_COPIES else "few_copies"
            asked = history.doubt(f"{rows_named(history, sales, copies)} repeat earlier rows", check)
            return copies & (reply_to(history.replies, check) == "drop"), [
                asked.about(np.unique(product[copies]))
            ]
    return copies, []


def ask_about_blanks(history: History, join: Join) -> Iterator[Note]:
    """For the sales that `--keep` drops by a blank cell, as an order's second row may have."""
    layout, columns = history.layout, history.cells.columns
    is_sale = np.any([columns[j].each(is_number) for j in layout.periods or layout.quantities[:1]], axis=0)
    is_sale &= history.cells.numbers > layout.header[0]
    if history.name is not None:
        is_sale &= columns[history.name].each(lambda name: name != "" and not is_total(name))
    for j, keeps in history.kept_by.items():
        is_sale &= columns[j].each(keeps) | columns[j].is_blank
    for j, keeps in history.kept_by.items():
        if not keeps("") and (rows := np.flatnonzero(is_sale & columns[j].is_blank)).size:
            column = history.column(j, None)
            text = f"{history.called(column)} is blank in {len(rows):,} of the sales, "
            text += f"first in row {history.cells.numbers[rows[0]]}. What are they?"
            answers = [
                *offered("blanks", [header_of(layout.entries[j])]),
                keeping("they are all sales", column.address, [""]),
            ]
            name = "" if history.name is None else columns[history.name].at(rows[0])
            yield question(history.says(text), answers, ["D"])._replace(product=join.product_of.get(name, 0))


def less_credits(history: History, sales: Sales) -> tuple[Sales, list[Note]]:
    """With the credit notes below 0, where their user has said that they are to be taken off."""
    notes = []
    for j in history.kept_by:
        header = header_of(history.layout.entries[j])
        if reply_to(history.replies, "credits", header):
            is_credit = history.cells_in(j).each(lambda cell: has_word(cell, CREDITS))[sales.rows]
            sales = sales._replace(amounts=np.where(is_credit, -abs(sales.amounts), sales.amounts))
            notes.append(
                history.doubt(f"{header!r} marks {is_credit.sum():,} credits", "credits", what=header)
            )
    return sales, notes


def ask_about_packs(
    sales: Sales, product: np.ndarray, table: Table, columns: Sequence[Column]
) -> Iterator[Note]:
    """For a history's own pack size, if less is sold at a time: it may count the tablets in one item."""
    for column, entry in zip(columns, table.found, strict=False):
        if column.name == "lot_multiple" and not column.stated:
            sizes, _ = amounts_in(coded([*entry.cells, ""]), (), set())  # the last is for NO_PRODUCT
            packs = sales.amounts / np.where(sizes > 0, sizes, np.nan)[product]
            if (split := product[abs(packs - packs.round()) > 1e-6]).size:
                answers = [
                    leaving_out("no; it says what one item holds", [column]),
                    telling("yes; items are bought by the pack, and sold singly", column),
                ]
                text = f"the sales are no multiples of {column.header!r}. Must a lot be one?"
                yield question(text, answers, ["lot_multiple"]).about(np.unique(split))


def with_signs_settled(
    history: History, sales: Sales, product: np.ndarray, ours: np.ndarray
) -> tuple[Sales, list[Note]]:
    """For a list of stock movements, whose issues are below 0 and whose receipts are above."""
    below = ours & (sales.amounts < 0)
    if below.sum() < max(min(_FEWEST_COPIES, ours.sum()), MOST_RETURNS * ours.sum()):
        return sales, []
    if reply_to(history.replies, "negatives") != "returns":  # meanwhile too, for the lots of other answers
        sales = sales._replace(amounts=np.maximum(-sales.amounts, 0))
    return sales, [history.doubt(f"{below.sum():,} of {ours.sum():,} quantities are below 0", "negatives")]


def less_returns(
    history: History, sales: Sales, product: np.ndarray, ours: np.ndarray
) -> tuple[Sales, list[Note]]:
    """For a column of items that came back, beside the column of those that were sold."""
    for j in () if history.layout.periods or has_word(history.quantity.header, NET) else history.returns:
        returned = np.nan_to_num(abs(amounts_in(history.cells_in(j), (), set())[0]))[sales.rows]
        if (concerned := product[ours & (returned > 0)]).size:
            if reply_to(history.replies, "returned") == "subtract":
                sales = sales._replace(
                    amounts=np.where(sales.amounts < 0, sales.amounts, sales.amounts - returned)
                )
            text = f"{history.called(history.column(j, None))} seems to count items that were returned"
            return sales, [history.doubt(text, "returned").about(np.unique(concerned))]
    return sales, []


def without_running_totals(history: History, totals: Totals) -> tuple[Totals, list[Note]]:
    """For figures that only ever rise, but for a new start each year, or each month if they are daily."""
    is_one_product = np.diff(totals.product) == 0
    before, after = totals.amount[:-1][is_one_product], totals.amount[1:][is_one_product]
    rises, falls, restarts = (after > before).sum(), (after < before).sum(), (after < before / 2).sum()
    count = totals.last[0] + 1
    runs = ceil(count / (_DAYS_IN_A_MONTH if totals.unit == "day" else IN_A_YEAR.get(totals.unit, 12)))
    may_restart = min(runs * (np.sum(~is_one_product) + 1), rises / _FEWEST_RISES)
    only_rise = (
        rises >= max(_FEWEST_RISES, len(before) / 2) and count > 3 and falls == restarts <= may_restart
    )
    called = history.called(history.quantity)
    if not (only_rise or (rises > falls and has_word(called, RUNNING))):
        return totals, []
    if reply_to(history.replies, "rising") == "totals":
        own = np.full(len(totals.amount), np.nan)  # a product's first total may be that of many periods
        own[1:][is_one_product] = np.where(after < before / 2, after, after - before)
        totals = totals._replace(amount=own)
    return totals, [history.doubt(f"the figures of {called} keep rising", "rising")]


def without_stock_levels(history: History, totals: Totals) -> tuple[Totals, list[Note]]:
    """For figures that nearly always fall, as a stock does between its deliveries."""
    falls = np.where(np.diff(totals.product, prepend=-1) == 0, -np.diff(totals.amount, prepend=0), np.nan)
    if (falls > 0).sum() < _FALLS_FOR_A_RISE * max((falls < 0).sum(), 1):
        return totals, []
    if reply_to(history.replies, "falling") == "stocks":
        totals = totals._replace(amount=np.where(falls >= 0, falls, np.nan))
    return totals, [
        history.doubt(f"the figures of {history.called(history.quantity)} keep falling", "falling")
    ]


def ask_for_years(history: History, sales: Sales, totals: Totals, ours: np.ndarray) -> list[Note]:
    """For a whole year of months or weeks, with no year, in which nothing tells two Januaries apart."""
    layout = history.layout
    is_whole_year = sales.days is None and totals.last[0] + 1 >= IN_A_YEAR.get(totals.unit, np.inf)
    is_bare = not (layout.periods or set(layout.texts) - {history.name} or len(layout.figures) > 1)
    if not (is_whole_year and is_bare and ours.sum() > len(totals.amount)):
        return []
    text = (
        f"{history.called(history.date)} has no year, and a product has several rows for one {totals.unit}. "
    )
    return [history.doubt(f"{text}If they are of different years, add a column Year", "years")]
