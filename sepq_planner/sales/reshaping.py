"""Bring a history to one row for each sale, with a name and a quantity, where it is laid out otherwise."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from ..reading.guess.headers import recognise
from ..reading.guess.products_in_rows import WIDEST_SETTING
from ..reading.guess.statements import DATE, Statement, header_of
from ..reading.guess.words import KNOWN_WORDS, has_a_word_of
from ..reading.inputs import NUMERIC
from ..reading.keeping import tests_of
from ..reading.reading import FROM_ABOVE
from ..reading.replies import Replies, reply_to
from ..reading.sources.cells import PREAMBLE, Row
from ..reading.types import Raw
from .cells import Cells, Coded, coded, end_to_end
from .joining import loosely
from .layout import Layout, layout_of
from .sales import is_total
from .spelling import is_a_period
from .words import ADDS_UP, DATES, KINDS, NO_SALES, counts_returns, has_word, rules_out_a_quantity


def _with_names_from_above(cells: Cells, layout: Layout) -> Cells:
    is_sale = cells.numbers > layout.header[0]
    if layout.dates:
        is_sale &= cells.columns[layout.dates[0]].each(is_a_period)
    columns, j = list(cells.columns), layout.maybe_names[0]
    columns[j] = columns[j].filled_down(is_sale)
    return cells._replace(columns=columns)


def _with_blanks_from_above(cells: Cells, layout: Layout, j: int) -> Cells:
    """For an export that gives an order's own cells, such as that of column j, only in its first row.

    Those are the columns that all its other rows leave blank, unless they are about a product.
    """
    columns, own = list(cells.columns), cells.columns[j].is_blank
    first_row = np.maximum.accumulate(np.where(own, 0, np.arange(len(own))))
    sold = [~columns[k].is_blank for k in layout.periods or layout.quantities or range(len(columns))]
    continues = own & np.any(sold, axis=0) & (cells.numbers[first_row] > layout.header[0])
    for k in {j, *layout.dates, *layout.open_columns} - set(layout.headed_as_names):
        header, codes = layout.entries[k].header, columns[k].codes
        is_a_products = recognise(header).name in NUMERIC or counts_returns(header)
        if k == j or (columns[k].is_blank[continues].all() and not is_a_products):
            columns[k] = columns[k]._replace(codes=np.where(continues, codes[first_row], codes))
    return cells._replace(columns=columns)


def _rebuilt(cells: Cells, header: Row, rows: np.ndarray, columns: Sequence[Coded]) -> Cells:
    """Other columns under another header. `rows` says from which of the file's each of theirs comes."""
    above = [row for row in cells.head.rows if row[0] < header[0]]
    headed = [end_to_end([coded([text]), column]) for text, column in zip(header[1], columns, strict=True)]
    new = Cells(cells.head, np.append(header[0], cells.numbers[rows]), headed)
    first_rows = map(new.row, range(min(PREAMBLE, len(new.numbers))))
    return new._replace(head=cells.head._replace(rows=[*above, *first_rows]))


def headings_among(cells: Cells, layout: Layout) -> np.ndarray:
    """The rows with no date, no quantity and hardly a cell that stand right above a sale."""
    if not layout.is_a_list_of_sales:
        return np.zeros(0, int)
    filled = sum(~column.is_blank for column in cells.columns) * (cells.numbers > layout.header[0])
    rows = np.flatnonzero(filled)
    is_dated = cells.columns[layout.dates[0]].each(is_a_period)[rows]
    is_bare = cells.columns[layout.quantities[0]].is_blank[rows] & (filled[rows] <= WIDEST_SETTING)
    return rows[:-1][(is_bare & ~is_dated)[:-1] & is_dated[1:]]


def _with_headings_as_names(cells: Cells, layout: Layout, headings: np.ndarray) -> Cells:
    """With the heading above each sale as its product, in place of any other name."""
    number, headers = layout.header
    rows = np.flatnonzero(cells.numbers > number)
    titles = ["", *(next(cell for cell in cells.row(i)[1] if cell != "") for i in headings)]
    names = coded(titles).of(np.searchsorted(headings, rows, side="right"))
    is_sale = cells.columns[layout.dates[0]].of(rows).each(is_a_period)
    is_a_sum = np.any([column.of(rows).each(is_total) for column in cells.columns], axis=0)
    is_sale |= ~is_a_sum & ~cells.columns[layout.quantities[0]].of(rows).is_blank
    kept = [j for j in range(len(headers)) if j not in layout.headed_as_names]
    columns = [names.of(is_sale), *(cells.columns[j].of(rows[is_sale]) for j in kept)]
    title = headers[layout.headed_as_names[0]] if layout.stated("name") else "Product"
    return _rebuilt(cells, (number, [title, *(headers[j] for j in kept)]), rows[is_sale], columns)


def _with_rows_counted(cells: Cells, layout: Layout) -> Cells:
    """With a quantity of 1 in each row that is not empty."""
    number, headers = layout.header
    is_filled = np.any([~column.is_blank for column in cells.columns], axis=0)
    rows = np.flatnonzero((cells.numbers > number) & is_filled)
    columns = [column.of(rows) for column in cells.columns[: len(headers)]]
    return _rebuilt(cells, (number, [*headers, "Quantity"]), rows, [*columns, Coded(0 * rows, [1])])


def _with_a_row_for_each_product(cells: Cells, layout: Layout) -> Cells:
    """Each column of numbers is a product. The other columns are repeated beside each."""
    number, headers = layout.header
    body, sold = np.flatnonzero(cells.numbers > number), layout.figures
    rows, others = np.repeat(body, len(sold)), [j for j in range(len(headers)) if j not in sold]
    names = Coded(np.tile(np.arange(len(sold)), len(body)), [headers[j] for j in sold])
    amounts = end_to_end([cells.columns[j].of(body) for j in sold])
    amounts = amounts._replace(codes=amounts.codes.reshape(len(sold), -1).T.ravel())
    columns = [*(cells.columns[j].of(rows) for j in others), names, amounts]
    return _rebuilt(cells, (number, [*(headers[j] for j in others), "Product", "Quantity"]), rows, columns)


def may_have_products_as_columns(layout: Layout) -> bool:
    return bool(layout.dates and not layout.headed_as_names and len(layout.figures) > 1)


def _plainly_has_products_as_columns(layout: Layout, products: Sequence[Sequence[Raw]]) -> bool:
    """Whether most headers name listed products; or else mean nothing, though the date's is English."""
    headers = [header_of(layout.entries[j]) for j in layout.figures]
    if products:
        return len(set(map(loosely, chain(*products))) & set(map(loosely, headers))) > len(headers) / 2
    words = KNOWN_WORDS | ADDS_UP | KINDS | NO_SALES
    has_a_meaning = any(has_a_word_of(header, words) or rules_out_a_quantity(header) for header in headers)
    is_english = DATE in layout.told and has_word(layout.entries[layout.dates[0]].header, DATES)
    return is_english and len(headers) > 2 and not (has_a_meaning or layout.texts or layout.quantities)


def as_sales(
    cells: Cells, told: Sequence[Statement], replies: Replies, products: Sequence[Sequence[Raw]] = ()
) -> tuple[Cells, Layout]:
    """A history's cells and their layout. `products` are the columns of names in its list of products."""
    layout, reply = layout_of(cells.head.rows, told), reply_to(replies, "layout")
    needed = [j for j, keeps in tests_of(told, layout.entries).items() if not keeps("")]
    for j in (*layout.dates[:1], *needed):
        if reply_to(replies, "blanks", header_of(layout.entries[j])) == "above":
            cells = _with_blanks_from_above(cells, layout, j)
    if (said := layout.stated("name")) and said.unit == FROM_ABOVE:
        cells = _with_names_from_above(cells, layout)
    if reply_to(replies, "headings") == "products" and (headings := headings_among(cells, layout)).size:
        cells = _with_headings_as_names(cells, layout, headings)
    elif reply == "count" and layout.header[0] and not (layout.periods or layout.quantities):
        cells = _with_rows_counted(cells, layout)
    elif may_have_products_as_columns(layout) and (
        reply == "columns" or _plainly_has_products_as_columns(layout, products)
    ):
        cells = _with_a_row_for_each_product(cells, layout)
    else:
        return cells, layout
    return cells, layout_of(cells.head.rows, told)
