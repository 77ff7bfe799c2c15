"""Checks that each row of a history is one sale, and the sales as their user's replies leave them."""

from math import ceil

import numpy as np
import pandas as pd

from ..reading.apply.totals import Totals
from ..reading.notes import Note
from ..reading.replies import reply_to
from .history import History
from .kinds import MOST_RETURNS
from .periods import IN_A_YEAR
from .sales import Sales
from .screening import rows_named
from .words import RUNNING, has_word

_SAMPLE = 50_000  # rows, of whole products, in which to look for copies
_FEWEST_COPIES = 3
_MANY_COPIES = 0.25  # of the rows: an answer for fewer does not hold for so many
_DAYS_IN_A_MONTH = 28  # at least
_FEWEST_RISES = 5  # in a row; chance gives as many once in 720 times


def _rows(history: History, sales: Sales, product: np.ndarray, which: np.ndarray) -> pd.DataFrame:
    """A number for each cell of these sales. The first two columns are the product and the date."""
    rows = history.body[sales.rows[which]]
    cells = [column.codes[rows] for column in history.cells.columns]
    return pd.DataFrame(np.column_stack([product[which], sales.dates.codes[which], *cells]))


def copies_among(
    history: History, sales: Sales, product: np.ndarray, ours: np.ndarray
) -> tuple[np.ndarray, list[Note]]:
    """The sales to drop as copies, and the question if more rows repeat than equal orders would explain."""
    stride = ours.sum() // _SAMPLE + 1
    looked_at = np.flatnonzero(ours & (product % stride == product[ours.argmax()] % stride))[: 2 * _SAMPLE]
    rows, copies = _rows(history, sales, product, looked_at), np.zeros_like(ours)
    repeats = rows.duplicated().to_numpy()
    if repeats.sum() < _FEWEST_COPIES:
        return copies, []
    mostly_stand_twice = (
        rows.groupby(list(rows), sort=False).size() % 2 == 0
    ).mean() > 0.6  # chance gives half
    # Where two exports overlap, only copies share a date. So do sales of one item each, which prove nothing.
    only_copies_share_a_date = repeats.sum() == rows.duplicated([0, 1]).sum() > len(rows) / 25
    is_unlike_chance = only_copies_share_a_date or _run_of_copies(repeats)
    if not (
        mostly_stand_twice or (is_unlike_chance and (sales.amounts[looked_at[repeats]] == 1).mean() < 0.5)
    ):
        return copies, []
    copies[ours] = _rows(history, sales, product, ours).duplicated()
    check = "copies" if repeats.mean() > _MANY_COPIES else "few_copies"
    asked = history.doubt(f"{rows_named(history, sales, copies)} repeat earlier rows", check)
    return copies & (reply_to(history.replies, check) == "drop"), [asked.about(np.unique(product[copies]))]


def _run_of_copies(repeats: np.ndarray) -> bool:
    """Whether far more copies follow each other than their share of the rows would give by chance."""
    longest = np.diff(np.flatnonzero(~np.concatenate([[False], repeats, [False]]))).max() - 1
    return bool(longest >= _FEWEST_COPIES and len(repeats) * repeats.mean() ** longest < 1e-4)


def with_signs_settled(
    history: History, sales: Sales, product: np.ndarray, ours: np.ndarray
) -> tuple[Sales, list[Note]]:
    """For a list of stock movements, whose issues are below 0 and whose receipts are above."""
    below = ours & (sales.amounts < 0)
    if below.sum() < max(min(_FEWEST_COPIES, ours.sum()), MOST_RETURNS * ours.sum()):
        return sales, []
    if reply_to(history.replies, "negatives") == "sales":
        sales = sales._replace(amounts=np.maximum(-sales.amounts, 0))
    return sales, [history.doubt(f"{below.sum():,} of {ours.sum():,} quantities are below 0", "negatives")]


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
