"""A file that is its own history: a product for each name, with the other inputs of its latest row."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..reading.answers import telling
from ..reading.guess.cells import Sheet, classifier
from ..reading.guess.headers import key, recognise
from ..reading.guess.loose_cells import with_settings
from ..reading.guess.products_in_rows import WIDEST_SETTING
from ..reading.guess.statements import header_of
from ..reading.inputs import NUMERIC
from ..reading.keeping import keeping
from ..reading.notes import Answer, Note, Refusal, question, remark
from ..reading.reading import FROM_ABOVE, Column
from ..reading.replies import offered, reply_to
from ..reading.sources.cells import PREAMBLE, Row, listed, text_of
from ..reading.sources.numerals import Numeral, is_number, parse
from ..reading.table import Entry, Table
from ..reading.types import Raw
from .history import History
from .joining import Join, loosely
from .layout import entries_below
from .sales import is_total
from .screening import NO_PRODUCT, SHOWN
from .spelling import is_a_period
from .words import MAYBE_MONEY, NO_PRODUCTS, PLACES, SUMS, has_word

_NEVER_0_AT_TIMES = ("lead_time", "K", "h", "holding_rate", "C")  # each has one value, whatever was sold


def _is_listed_only(history: History, without_a_sale: np.ndarray) -> np.ndarray:
    """Which of these rows are fuller than a setting or a footer, as a product's is in a joined export."""
    rows = history.body[without_a_sale]
    is_listed = without_a_sale.copy()
    is_listed[without_a_sale] = (
        sum(~column.of(rows).is_blank for column in history.cells.columns) > WIDEST_SETTING
    )
    return is_listed


def products_named(history: History) -> Join:
    """A product for each name that has a date, a quantity or a full row. The others are totals or footers."""
    layout, names = history.layout, history.cells_in(history.name)
    if history.name is None:
        return Join(column=None, product_of={}, same_as=np.arange(1))
    has_figure = np.zeros(len(history.body), bool)
    for j in layout.periods or layout.quantities[:1]:
        has_figure |= history.cells_in(j).each(is_number)
    is_sale = has_figure
    if layout.dates:
        dates = history.cells_in(layout.dates[0])
        is_sale = (
            has_figure | dates.each(is_a_period) | _is_listed_only(history, ~has_figure & dates.is_blank)
        )
        is_sale &= ~dates.each(is_total)
    sells = np.bincount(names.codes, is_sale, len(names.values)) > 0
    has_figures = np.bincount(names.codes, has_figure, len(names.values)) > 0
    positions: dict[str, int] = {}
    first_spelt: dict[str, Raw] = {}
    product_of = {}
    for name, is_sold, is_counted in zip(names.values, sells, has_figures, strict=True):
        is_a_setting = not is_counted and recognise(name).name in NUMERIC
        if is_sold and name != "" and not is_total(name) and not is_a_setting:
            first = first_spelt.setdefault(key(name), name)
            is_one = reply_to(history.replies, "spelling", text_of(first)) == "same"
            product_of[name] = positions.setdefault(loosely(first if is_one else name), len(positions))
    if not positions:
        above = telling(
            "a sale is of the product named above it",
            history.column(history.name, "name")._replace(unit=FROM_ABOVE),
        )
        raise Refusal("there is no product with a sale", answers=[above] if names.is_blank.any() else [])
    return Join(column=history.name, product_of=product_of, same_as=np.arange(len(positions)))


def product_of_each_row(history: History, join: Join) -> np.ndarray:
    """Its position among the products, or NO_PRODUCT."""
    if join.column is None:
        return np.zeros(len(history.body), int)
    return history.cells_in(join.column).each(lambda name: join.product_of.get(name, NO_PRODUCT), int)


def latest_rows(product: np.ndarray, times: np.ndarray, reply: str = "") -> np.ndarray:
    """For each product, the last of its rows with the latest time; or the first, by that reply."""
    ours = np.flatnonzero(product != NO_PRODUCT)[:: 1 if reply == "first" else -1]
    return pd.Series(times[ours], ours).groupby(product[ours]).idxmax().to_numpy()


def _rows_of_no_sale(history: History, product: np.ndarray) -> list[Row]:
    """The last totals, settings and footers. A repeated header is none, and nor is a sale without a name."""
    layout, is_loose = history.layout, product == NO_PRODUCT
    if layout.dates and is_loose.any():
        is_nameless = history.cells_in(history.name).is_blank
        is_loose &= ~(is_nameless & history.cells_in(layout.dates[0]).each(is_a_period))
    _, headers = layout.header
    rows = map(history.cells.row, history.body[is_loose][-PREAMBLE:].tolist())
    return [(number, cells) for number, cells in rows if cells[: len(headers)] != headers]


def _size(cell: Raw) -> float:
    """The logarithm of its figure; NaN for 0 or a text."""
    numeral = parse(cell)
    return (
        np.log(min(map(abs, numeral.values.values())) or np.nan) if isinstance(numeral, Numeral) else np.nan
    )


def _follows_the_quantity(history: History, j: int, product: np.ndarray) -> bool:
    """Whether a price mostly changes as its product's quantity does, and so is that of a whole line."""
    sizes = pd.DataFrame(
        {k: history.cells_in(k).each(_size, float) for k in (j, *history.layout.quantities[:1])}
    )
    steps = sizes.groupby(product).diff()[product != NO_PRODUCT].dropna().to_numpy()
    price, quantity = steps[steps[:, -1] != 0][:, [0, -1]].T
    return bool(np.sum(abs(price - quantity) < abs(price)) > len(price) / 2)


def _repeating_the_sales(history: History, product: np.ndarray) -> list[int]:
    """The columns that hold the same sales again: the total of its periods, or a sale's money."""
    layout, found = history.layout, []
    for j in layout.figures:
        header = layout.entries[j].header
        if layout.periods:
            repeats = has_word(header, SUMS) and recognise(header).name is None
        elif layout.quantities and has_word(header, NO_PRODUCTS) and recognise(header).name in ("C", None):
            repeats = _follows_the_quantity(history, j, product)
        else:
            repeats = has_word(header, MAYBE_MONEY) and recognise(header).name == "D"
        if repeats and j not in history.in_use:
            found.append(j)
    return found


def _without_varying(history: History, j: int, entry: Entry, product: np.ndarray) -> Entry:
    """A second name, such as a description, is blank for each product among whose rows it changes."""
    if j == history.name or j not in history.layout.headed_as_names:
        return entry
    varying = set(history.cells_in(j).differs_within(product).tolist())
    return entry._replace(cells=["" if i in varying else cell for i, cell in enumerate(entry.cells)])


def table_of(history: History, latest: np.ndarray, product: np.ndarray, known: Table) -> Table:
    """The latest rows without the history's own columns, and the settings around the table."""
    cells, layout = history.cells, history.layout
    rows = [cells.row(i) for i in history.body[latest].tolist()]
    repeating = _repeating_the_sales(history, product)
    taken = {*history.in_use, *repeating, *layout.periods, *layout.parts_of_date().values()}
    entries = [
        _without_varying(history, j, entry, product)
        for j, entry in enumerate(entries_below(layout.header, rows))
        if j not in taken and (entry.header != "" or any(entry.cells))
    ]
    table = replace(
        known,
        places=[f"row {number}" for number, _ in rows],
        found=entries,
        ignored=known.ignored + [f"column {header_of(layout.entries[j])!r}" for j in repeating],
        remarks=[*known.remarks, *cells.head.remarks],
        where=f"each product's latest row under row {layout.header[0]}",
    )
    above = [row for row in cells.head.rows if row[0] < layout.header[0]]
    others = _rows_of_no_sale(history, product)
    totals = [row for row in others if is_total(next((cell for cell in row[1] if cell != ""), ""))]
    table = replace(table, ignored=table.ignored + [f"the total in row {number}" for number, _ in totals])
    sheet = Sheet(cells.head, classifier({}))
    return with_settings(table, sheet.filled([*above, *(row for row in others if row not in totals)]), sheet)


def _is_nothing(cell: Raw) -> bool:
    numeral = parse(cell)
    return cell == "" or (isinstance(numeral, Numeral) and not any(numeral.values.values()))


def with_earlier_figures(
    history: History, product: np.ndarray, times: np.ndarray, table: Table, columns: Sequence[Column]
) -> Table:
    """The table with an earlier lead time or cost, where the latest row has 0 or a blank.

    Many exports fill these in only on the rows of receipts.
    """
    found, notes = list(table.found), []
    headers = [header_of(entry) for entry in history.layout.entries]
    for k, column in enumerate(columns[: len(found)]):
        if column.name not in _NEVER_0_AT_TIMES or column.or_none or column.header not in headers:
            continue
        cells = history.cells_in(headers.index(column.header))
        lacks = np.array([*map(_is_nothing, found[k].cells), False])  # the last is for NO_PRODUCT
        rows = latest_rows(np.where(lacks[product] & ~cells.each(_is_nothing), product, NO_PRODUCT), times)
        if not rows.size:
            continue
        earlier = dict(zip(product[rows].tolist(), map(cells.at, rows), strict=True))
        found[k] = found[k]._replace(cells=[earlier.get(i, own) for i, own in enumerate(found[k].cells)])
        names = (
            listed(list(map(text_of, history.cells_in(history.name).of(rows).values)), SHOWN) or "the file"
        )
        text = f"{column.header!r} is 0 or blank in the latest row of {names}, "
        text += f"and {text_of(cells.at(rows[0]))} before"
        answers = [
            *offered("earlier", [column.header]),
            telling("the latest row holds", column._replace(or_none=True)),
        ]
        notes.append(question(text, answers, [str(column.name)]).about(product[rows]))
    return replace(table, found=found, remarks=table.remarks + notes)


def notes_on_latest(
    history: History, product: np.ndarray, times: np.ndarray, latest: np.ndarray, columns: Sequence[Column]
) -> list[Note]:
    """That the other inputs are the latest, and a question where the rows of that date disagree."""
    used = {column.header: column.name for column in columns if column.name in NUMERIC and not column.for_all}
    if not used or np.count_nonzero(product != NO_PRODUCT) == len(latest):  # each has one row
        return []
    notes = [remark("each product's other inputs are those of its latest row")]
    rivals = np.flatnonzero((product != NO_PRODUCT) & (times == times[latest][product]))
    has_a_rate = any(
        column.name == "holding_rate" or "%" in column.unit + column.address for column in columns
    )
    for j, header in enumerate(map(header_of, history.layout.entries)):
        if header not in used or (used[header] == "C" and not has_a_rate):  # a price then sets no lot
            continue
        codes = history.cells_in(j).codes
        if (differs := rivals[codes[rivals] != codes[latest][product[rivals]]]).size:
            names = listed(list(map(text_of, history.cells_in(history.name).of(differs).values)), SHOWN)
            text = f"rows with the latest date differ in {header!r} for {names}"
            notes.append(history.doubt(text, "latest", *_each_place(history)).about(product[differs]))
    return notes


def _each_place(history: History) -> list[Answer]:
    """An answer for each of the first few stores or warehouses, which keeps its rows."""
    layout = history.layout
    return [
        keeping(f"plan only for {text_of(place)}", history.column(j, None).address, [text_of(place)])
        for j in (*layout.texts, *layout.figures)
        if has_word(layout.entries[j].header, PLACES)
        for place in history.cells_in(j).values[:SHOWN]
    ]
