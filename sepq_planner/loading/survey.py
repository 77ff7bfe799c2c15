"""A request's table of products and its history, if it has one: in another file, or in the same."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from sepq.maths.validation import ParameterError

from ..reading.apply.assembly import apply
from ..reading.apply.products import Products
from ..reading.guess.samples import samples
from ..reading.guess.source import (
    TEXT_FILES,
    WORKBOOKS,
    Opened,
    open_source,
    reading_of,
    survey,
    survey_again,
)
from ..reading.guess.statements import DATE, IN_HISTORY, KEEP, header_of
from ..reading.keeping import with_rows_kept
from ..reading.notes import UNSAFE, Answer, Note, Refusal, question
from ..reading.reading import Column, Reading
from ..reading.replies import reply_to
from ..reading.request import Request
from ..reading.sources.cells import MAX_BYTES, PREAMBLE, cell_at
from ..reading.sources.delimited import head_of, read_text
from ..reading.table import Table
from ..reading.types import Raw, Settings
from ..sales.layout import Layout, grid_of, layout_of, telling_cells
from ..sales.recognising import Verdict, could_be_sales, has_other_inputs, name_column, verdict_on
from ..sales.statements import about_the_history, about_the_products, require_headers

if TYPE_CHECKING:
    from ..sales.cells import Cells
    from ..sales.history import History
    from ..sales.joining import Join

_LARGE = 3_000_000  # bytes, from which loading pandas pays


@dataclass(frozen=True)
class Survey:
    """What the columns are taken for, whether or not that is enough for a plan."""

    table: Table
    columns: list[Column]
    history: "History | None" = None
    join: "Join | None" = None
    histories_in_sight: Callable[[], list[Answer]] = list  # looked for only if the demand is missing

    def as_read(self) -> tuple[list[Column], list[tuple[str, ...]]]:
        """The columns of the products and then of the history, and the first cells of each."""
        columns = list(self.columns)
        first_cells = list(map(samples, self.table.entries))
        for column, cells in self.history.as_read() if self.history else ():
            columns.append(column)
            first_cells.append(cells)
        return columns, first_cells

    def _reading(self) -> Reading:
        """That of a table without a history. If it lacks a demand, any history in sight is offered first."""
        try:
            return reading_of(self.table, self.columns)
        except Refusal as refusal:
            note = refusal.note
            if "D" not in note.inputs:
                raise
            histories, others = self.histories_in_sight(), note.answers
            if any(answer.flags[0][0] == "--column" for answer in histories):  # then no row is a product
                others = tuple(
                    answer for answer in others if answer.placeholder or "=D " not in answer.flags[0][1]
                )
            raise Refusal(note.text, note.inputs, answers=[*histories, *others]) from None

    def products(self, request: Request) -> Products:
        """The products, with the demand of their history if they have one."""
        table = replace(self.table, replies=request.replies)
        if not (self.history and self.join):
            table = table.only(request.kept_of(table)) if request.only else table
            return apply(request.label, table, replace(self, table=table)._reading(), request.whole)
        from ..sales.choices import questions_on_columns
        from ..sales.summary import summed_up

        table = replace(table, remarks=[*table.remarks, *questions_on_columns(self.history)])
        summary = summed_up(self.history, self.join, table, self.columns)
        if request.only:
            summary = summary.only(request.kept_of(summary.table))
        reading = reading_of(summary.table, summary.columns)
        products = apply(request.label, summary.table, reading, request.whole)
        columns, _ = self.as_read()  # the history's own, in place of its sums
        return summary.added_to(replace(products, reading=products.reading._replace(columns=tuple(columns))))


def _own_history(request: Request, settings: Settings, cells: "Cells", known: Table) -> Survey:
    """A file that is its own history. `known` is what its other sheets add."""
    from ..sales import own
    from ..sales.history import History
    from ..sales.reshaping import as_sales
    from ..sales.sales import times_of_rows

    told = about_the_history(request.told)
    cells, layout = as_sales(cells, told, request.replies)
    name = name_column(layout, partial(cells.below, layout.header))
    history = History(cells=cells, layout=layout, name=name, label="", told=told, replies=request.replies)
    join = own.products_named(history)
    product, times = own.product_of_each_row(history, join), times_of_rows(history)
    latest = own.latest_rows(product, times, reply_to(request.replies, "latest"))
    opened = Opened(None, own.table_of(history, latest, product, known))
    table, columns = survey(opened, about_the_products(request.told), settings)
    require_headers(about_the_history(request.told, table.entries), layout, table.entries)
    if name is None and any(
        column.name == "D" and column.stated and not column.for_all for column in columns
    ):
        raise ParameterError(
            "several columns are stated as D. If each is a product, say only --answer layout=columns"
        )
    table = own.with_earlier_figures(history, product, times, table, columns)
    notes = own.notes_on_latest(history, product, times, latest, columns)
    return Survey(replace(table, remarks=table.remarks + notes), columns, history, join)


def _starts_like_many_sales(request: Request) -> Layout | None:
    """The layout of a large text file whose first rows are sales; None for any other source."""
    path = request.label
    is_text = isinstance(path, Path) and path.suffix.lower() in TEXT_FILES and not request.sheet
    if not (is_text and Path(path).is_file() and Path(path).stat().st_size >= _LARGE):
        return None
    try:
        head = head_of(read_text(Path(path), request.encoding, MAX_BYTES)[0], telling_cells)
    except ParameterError:  # reading it in the usual way will say why
        return None
    layout = layout_of(head.rows, about_the_history(request.told))
    if not (layout.is_a_list_of_sales and layout.maybe_names):
        return None
    first_names = layout.entries[layout.maybe_names[0]].cells
    lists_products = has_other_inputs(layout) and len(set(first_names)) == len(first_names)
    return None if lists_products else layout


def _many_sales(request: Request, settings: Settings) -> Survey | None:
    """A large file that is its own history is read by pandas, in a tenth of the time."""
    layout = _starts_like_many_sales(request)
    if layout is None:
        return None
    from ..sales.opening import history_cells

    cells = history_cells(request)
    if verdict_on(layout, partial(cells.below, layout.header)) is not Verdict.HISTORY:
        return None
    return _own_history(request, settings, cells, Table([]))


def _as_a_history(layout: Layout) -> Answer:
    dates = layout.entries[layout.dates[0]]
    header = header_of(dates)
    address = dates.position if UNSAFE.search(header) or not header else header
    return Answer("the rows are past sales", (("--column", f"{address}={DATE}"),))


def _doubts_on_dates(layout: Layout, columns: Sequence[Column]) -> list[Note]:
    """The question whether a list of products, in which some names repeat, is a history."""
    header = header_of(layout.entries[layout.dates[0]])
    text = f"the rows have different dates in {header!r}, and no name tells them all apart. What are they?"
    return [
        question(text, [Answer("each row is a product", (column.ignored(),)), _as_a_history(layout)], ["D"])
        for column in columns
        if column.header == header
    ]


def _histories_in_sight(request: Request, layout: Layout, sheet: str) -> list[Answer]:
    """The answers that would take a demand from the rows of this table, or from another sheet."""
    answers = [_as_a_history(layout)] if could_be_sales(layout) else []
    if sheet:
        from ..sales.sheets import offers_of_other_sheets  # openpyxl is slow to load

        answers += offers_of_other_sheets(Path(request.label), sheet)
    return answers


def _one_file(request: Request, settings: Settings, is_history: bool = False) -> Survey:
    """A file of products, or one that is its own history."""
    opened = open_source(request.source, request.told, request.sheet, request.encoding)
    grid = grid_of(opened)
    layout = layout_of(grid.rows[:PREAMBLE], about_the_history(request.told))

    def cells_in(j: int) -> list[Raw]:
        return [cell_at(cells, j) for number, cells in grid.rows if number > layout.header[0]]

    verdict = Verdict.HISTORY if is_history else verdict_on(layout, cells_in)
    if verdict is Verdict.HISTORY:
        from ..sales.cells import cells_of

        return _own_history(request, settings, cells_of(grid), opened.known if opened.grid else Table([]))
    told = [s for s in request.told if not (s.saved and s.header.startswith(IN_HISTORY))]
    table, columns = survey(opened, told, settings)
    table = with_rows_kept(table, columns, told)
    if verdict is Verdict.IN_DOUBT:
        table = replace(table, remarks=table.remarks + _doubts_on_dates(layout, columns))
    return Survey(
        table, columns, histories_in_sight=partial(_histories_in_sight, request, layout, grid.sheet)
    )


def _is_same_file(request: Request) -> bool:
    source, history = request.source, request.history
    if isinstance(source, (str, PathLike)) and isinstance(history, (str, PathLike)):
        return Path(source).resolve() == Path(history).resolve()
    return history is None or history is source


def _label(request: Request, sheet: str = "") -> str:
    """What messages call the history."""
    if _is_same_file(request):
        return f"sheet {sheet!r}" if sheet else "the history"
    return str(request.history) if isinstance(request.history, (str, PathLike)) else "the history"


def _cells_of_history(request: Request) -> "Cells":
    """A fault in opening the history names it, as it would else seem to be in the file of products."""
    from ..sales.opening import history_cells

    try:
        return history_cells(request)
    except Refusal as refusal:
        raise Refusal(f"in {_label(request)}, {refusal.note.text}", answers=refusal.note.answers) from None
    except ParameterError as error:
        raise ParameterError(f"{_label(request)}: {error}") from None


def _two_tables(request: Request, settings: Settings) -> Survey:
    """Products with a history in another file or sheet; unless it turns out to be their own."""
    from ..sales.history import History
    from ..sales.joining import by_place, join
    from ..sales.reshaping import as_sales

    cells, sheet = _cells_of_history(request), request.sheet
    if _is_same_file(request):
        if not sheet and Path(request.label).suffix.lower() in WORKBOOKS:
            from ..sales.sheets import sheet_of_products  # openpyxl is slow to load

            sheet = sheet_of_products(Path(request.label), cells.head.sheet)
        if (sheet or "") == cells.head.sheet:
            return _one_file(replace(request, sheet=sheet), settings, is_history=True)
    table, columns = survey(
        request.source, about_the_products(request.told), settings, sheet, request.encoding
    )
    told = about_the_history(request.told, table.entries)
    table = with_rows_kept(table, columns, about_the_products(request.told))
    names = [
        e.cells for c, e in zip(columns, table.entries, strict=True) if c.name in ("name", "description")
    ]
    cells, layout = as_sales(cells, told, request.replies, names)
    require_headers(told, layout, table.entries)
    cells, table, found = by_place(cells, layout, table, columns, join(cells, layout, table, columns))
    history = History(
        cells=cells,
        layout=layout,
        name=found.column,
        label=_label(request, cells.head.sheet),
        other_headers={header_of(entry).casefold() for entry in table.entries},
        told=told,
        replies=request.replies,
    )
    return Survey(table, columns, history, found)


def survey_of(request: Request, settings: Settings) -> Survey:
    """The request's tables. `settings` are its own, parsed."""
    if request.found and not any(said.name in (DATE, KEEP) for said in request.told):
        return Survey(*survey_again(request.found, request.told, settings))
    if request.history is None and not request.history_sheet:
        return _many_sales(request, settings) or _one_file(request, settings)
    return _two_tables(request, settings)
