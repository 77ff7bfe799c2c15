"""A request's table of products and its history, if it has one: in another file, or in the same."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from ...maths.validation import ParameterError
from .. import units
from .._request import Request
from .._types import Raw, Settings
from ..apply.assembly import apply
from ..apply.products import Products
from ..guess._samples import samples
from ..guess.headers import recognise
from ..guess.source import TEXT_FILES, WORKBOOKS, Opened, open_source, reading_of, survey, survey_again
from ..guess.statements import DATE, IN_HISTORY, Statement, entries_meant, header_of
from ..inputs import NEEDED, NUMERIC
from ..notes import Answer, Note, Refusal, question
from ..reading import Column
from ..sources.cells import PREAMBLE, cell_at, listed
from ..sources.delimited import read_head
from ..table import Entry, Table
from .layout import Layout, grid_of, layout_of, telling_cells
from .spelling import as_date, as_numbered

if TYPE_CHECKING:
    from .cells import Cells
    from .history import History
    from .joining import Join

# Of a history's rows, a quarter at least repeat a name. Fewer may be a product that is listed twice.
_MOST_NAMES = 0.75
_LARGE = 3_000_000  # bytes, from which loading pandas pays
_CellsIn = Callable[[int], list[Raw]]  # gives all of one column, below its header
_FEWEST_OWN_PERIODS = 6  # in a file of products; fewer numbered columns may be anything


@dataclass(frozen=True)
class Survey:
    """What the columns are taken for, whether or not that is enough for a plan."""

    table: Table
    columns: list[Column]
    history: "History | None" = None
    join: "Join | None" = None

    def as_read(self) -> tuple[list[Column], list[tuple[str, ...]]]:
        """The columns of the products and then of the history, and the first cells of each."""
        columns = list(self.columns)
        first_cells = list(map(samples, self.table.entries))
        for column, cells in self.history.as_read() if self.history else ():
            columns.append(column)
            first_cells.append(cells)
        return columns, first_cells

    def products(self, request: Request) -> Products:
        if not (self.history and self.join):
            table = self.table.only(request.kept_of(self.table)) if request.only else self.table
            return apply(request.label, table, reading_of(table, self.columns), request.whole)
        from .sales import sales_of
        from .summary import summed_up

        table = replace(self.table, remarks=[*self.table.remarks, *self.history.choices()])
        summary = summed_up(self.history, sales_of(self.history), self.join, table, self.columns)
        if request.only:
            summary = summary.only(request.kept_of(summary.table))
        products = apply(
            request.label, summary.table, reading_of(summary.table, summary.columns), request.whole
        )
        reading = products.reading._replace(columns=tuple(self.as_read()[0]))
        return summary.added_to(replace(products, reading=reading))


def _for_the_products(told: Sequence[Statement]) -> list[Statement]:
    """The statements that may be about the table of products, though they need not be."""
    return [s._replace(optional=True) for s in told if s.name != DATE and not s.header.startswith(IN_HISTORY)]


def _for_the_history(told: Sequence[Statement], others: Sequence[Entry]) -> list[Statement]:
    """Those that say so, those about a date, and those whose header the products do not have."""
    return [
        s._replace(header=s.header.removeprefix(IN_HISTORY).strip())
        for s in told
        if s.header.startswith(IN_HISTORY) or s.name == DATE or not entries_meant(s.header, others)
    ]


def _require_headers(told: Sequence[Statement], layout: Layout, others: Sequence[Entry]) -> None:
    """Refuse a statement that is about no column of the history, or about an input that it cannot give."""
    for said in told:
        may_be_gone = said.saved and (said.name is None or ".." in said.header)  # as last year's months are
        if not entries_meant(said.header, layout.entries) and not may_be_gone:
            headers = dict.fromkeys(repr(header_of(e)) for e in (*others, *layout.entries) if e.header != "")
            raise ParameterError(f"no header is {said.header!r}; the headers are {listed(list(headers), 50)}")
        if said.name not in (None, "name", "D", DATE):
            raise ParameterError(
                f"{said.header!r} is in the history, which gives only name, {DATE} and D: put "
                f"{said.name} in the file of products"
            )


def _own_name_column(layout: Layout, cells_in: _CellsIn) -> int | None:
    """Which column names the products of a file that is its own history: the one that tells most apart."""
    if "name" in layout.told:
        return layout.names[0]
    headed = layout.plainly_names
    if not headed:
        unused = [j for j in layout.names if recognise(layout.entries[j].header).name is None]
        return unused[0] if len(unused) == 1 or (unused and layout.periods) else None
    return headed[0] if len(headed) == 1 else max(headed, key=lambda j: len(set(cells_in(j))))


def _own_history(
    request: Request, settings: Settings, cells: "Cells", name: int | None, known: Table
) -> Survey:
    from . import own
    from .history import History
    from .sales import times_of_rows

    layout = layout_of(cells.head.rows, _for_the_history(request.told, ()))
    history = History(cells=cells, layout=layout, name=name, label="")
    join = own.products_named(history)
    product, times = own.product_of_each_row(history, join), times_of_rows(history)
    latest = own.latest_rows(product, times)
    opened = Opened(None, own.table_of(history, latest, product, known))
    table, columns = survey(opened, _for_the_products(request.told), settings)
    _require_headers(_for_the_history(request.told, table.entries), layout, table.entries)
    notes = own.notes_on_latest(history, product, times, latest, columns)
    return Survey(replace(table, remarks=table.remarks + notes), columns, history, join)


def _fits_its_dates(layout: Layout, dates: Sequence[Raw]) -> bool:
    """Whether the quantity may be what was sold on its date. An "Annual demand" is a product's own."""
    from .periods import units_between

    times = units.of_kind(units.parse(layout.unit_of_quantity(layout.quantities[0])), "time")
    between = units_between(dates, layout.unit_headed(layout.dates[0]) or "")
    return "year" not in (*times, *between) and (not times or times[0] in between)


def _has_other_inputs(layout: Layout) -> bool:
    others = [entry for j, entry in enumerate(layout.entries) if j not in layout.quantities]
    return any(recognise(entry.header).name in NUMERIC for entry in others)


def _is_own_history(layout: Layout, cells_in: _CellsIn, name: int | None) -> bool | None:
    """Whether names repeat beside their dates; None if that is in doubt."""
    dates = cells_in(layout.dates[0])
    if name is None:
        is_bare = not (layout.names or _has_other_inputs(layout))
        return is_bare and len(dates) > 1 and _fits_its_dates(layout, dates)
    names = cells_in(name)
    first: dict[Raw, Raw] = {}
    if all(own == "" or first.setdefault(own, date) == date for own, date in zip(names, dates, strict=True)):
        return False
    if len(set(names)) <= _MOST_NAMES * len(names) and _fits_its_dates(layout, dates):
        return True
    return None


def _has_periods_of_its_own(layout: Layout) -> bool:
    """Whether a file of products has periods side by side that are neither months nor quarters."""
    if len(layout.periods) < _FEWEST_OWN_PERIODS:
        return False
    others = [entry for j, entry in enumerate(layout.entries) if j not in layout.periods]
    if any(recognise(entry.header).name == "D" for entry in others):
        return False
    if any(len({recognise(cell).name for cell in entry.cells} & NEEDED.keys()) > 1 for entry in others):
        return False  # the numbers head products in columns
    headers = [layout.entries[j].header for j in layout.periods]
    if numbered := as_numbered(headers[0]):
        return numbered.unit == "" or (numbered.unit in ("week", "day") and "D" not in layout.told)
    spelled = as_date(headers[0])
    if not spelled or len(spelled.text.split()) < 3:
        return False
    from .periods import units_between

    return units_between(headers, "") <= {"week", "day"}


def _may_be_a_history(column: Column) -> Note:
    answers = [
        Answer("each row is a product", (column.ignored(),)),
        Answer("the rows of one name are its history", (column._replace(name=DATE, unit="").told(),)),
    ]
    text = f"names repeat with different dates in {column.header!r}. Each row is taken as a product."
    return question(text, answers, ["D"])


def _long_list_of_sales(request: Request, settings: Settings) -> Survey | None:
    """A large text file that starts like a list of sales is read by pandas, in a tenth of the time."""
    path = request.label
    if not (isinstance(path, Path) and path.suffix.lower() in TEXT_FILES and not request.sheet):
        return None
    if not path.is_file() or path.stat().st_size < _LARGE:
        return None
    try:
        head = read_head(path, request.encoding, telling_cells)
    except (ParameterError, UnicodeError):  # reading it in the usual way will say why
        return None
    layout = layout_of(head.rows, _for_the_history(request.told, ()))
    if not (layout.is_a_list_of_sales and layout.names):
        return None
    first_names = layout.entries[layout.names[0]].cells
    if _has_other_inputs(layout) and len(set(first_names)) == len(first_names):
        return None
    from .opening import history_cells

    cells = history_cells(request)
    body = cells.numbers > layout.header[0]

    def cells_in(j: int) -> list[Raw]:
        return cells.columns[j].each(lambda cell: cell, object)[body].tolist()

    name = _own_name_column(layout, cells_in)
    if DATE in layout.told or _is_own_history(layout, cells_in, name):
        return _own_history(request, settings, cells, name, Table([]))
    return None


def _one_file(request: Request, settings: Settings, is_history: bool = False) -> Survey:
    """A file of products, or one that is its own history."""
    opened = open_source(request.source, request.told, request.sheet, request.encoding)
    grid = grid_of(opened)
    layout = layout_of(grid.rows[:PREAMBLE], _for_the_history(request.told, ()))

    def cells_in(j: int) -> list[Raw]:
        return [cell_at(cells, j) for number, cells in grid.rows if number > layout.header[0]]

    verdict: bool | None = is_history or DATE in layout.told or _has_periods_of_its_own(layout)
    if verdict or layout.is_a_list_of_sales:
        name = _own_name_column(layout, cells_in)
        if verdict := verdict or _is_own_history(layout, cells_in, name):
            from .cells import cells_of

            known = opened.known if opened.grid else Table([])
            return _own_history(request, settings, cells_of(grid), name, known)
    told = [s for s in request.told if not (s.saved and s.header.startswith(IN_HISTORY))]
    table, columns = survey(opened, told, settings)
    if verdict is None:
        header = header_of(layout.entries[layout.dates[0]])
        doubts = [_may_be_a_history(column) for column in columns if column.header == header]
        table = replace(table, remarks=table.remarks + doubts)
    return Survey(table, columns)


def _is_same_file(request: Request) -> bool:
    source, history = request.source, request.history
    if isinstance(source, (str, PathLike)) and isinstance(history, (str, PathLike)):
        return Path(source).resolve() == Path(history).resolve()
    return history is None or history is source


def _sheet_of_products(path: Path, of_history: str) -> str:
    """The other sheet of a workbook that holds the history too, or else that sheet itself."""
    from ..guess._sheets import SETTINGS_TITLE
    from ..sources.workbooks import Workbook

    book = Workbook(path)
    heads = [head for head in book.heads if head.rows and head.sheet not in (of_history, *book.hidden)]
    titles = [
        head.sheet
        for head in heads
        if not SETTINGS_TITLE.search(head.sheet)
        and any(recognise(cell).name for _, cells in head.rows[:PREAMBLE] for cell in cells)
    ]
    if len(titles) > 1:
        answers = [Answer(f"sheet {title!r}", (("--sheet", title),)) for title in titles]
        raise Refusal("which sheet holds the products?", answers=answers)
    return titles[0] if titles else of_history


def _label(request: Request, sheet: str) -> str:
    if _is_same_file(request):
        return f"sheet {sheet!r}" if sheet else "the history"
    return str(request.history) if isinstance(request.history, (str, PathLike)) else "the history"


def _two_tables(request: Request, settings: Settings) -> Survey:
    from .history import History
    from .joining import join
    from .opening import history_cells

    try:
        cells = history_cells(request)
    except Refusal as refusal:
        text = f"in {_label(request, '')}, {refusal.note.text}"
        raise Refusal(text, answers=refusal.note.answers) from None
    except ParameterError as error:
        raise ParameterError(f"{_label(request, '')}: {error}") from None
    sheet = request.sheet
    if _is_same_file(request):
        if not sheet and Path(str(request.source)).suffix.lower() in WORKBOOKS:
            sheet = _sheet_of_products(Path(str(request.source)), cells.head.sheet)
        if (sheet or "") == cells.head.sheet:
            return _one_file(replace(request, sheet=sheet), settings, is_history=True)
    table, columns = survey(
        request.source, _for_the_products(request.told), settings, sheet, request.encoding
    )
    told = _for_the_history(request.told, table.entries)
    layout = layout_of(cells.head.rows, told)
    _require_headers(told, layout, table.entries)
    found = join(cells, layout, table, columns)
    history = History(
        cells=cells,
        layout=layout,
        name=found.column,
        label=_label(request, cells.head.sheet),
        other_headers={header_of(entry).casefold() for entry in table.entries},
    )
    return Survey(table, columns, history, found)


def survey_of(request: Request, settings: Settings) -> Survey:
    """The request's tables. `settings` are its own, parsed."""
    if request.found and not any(said.name == DATE for said in request.told):
        return Survey(*survey_again(request.found, request.told, settings))
    if request.history is None and not request.history_sheet:
        return _long_list_of_sales(request, settings) or _one_file(request, settings)
    return _two_tables(request, settings)
