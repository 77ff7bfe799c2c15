"""Open the file, the sheet or the DataFrame that holds a history."""

from os import PathLike
from pathlib import Path

import pandas as pd

from ...maths.validation import ParameterError
from .._request import Request
from .._types import Source
from ..guess.source import TEXT_FILES, WORKBOOKS, open_source
from ..notes import Answer, Refusal
from ..sources.cells import Grid, listed
from .cells import Cells, cells_of, cells_of_frame, cells_of_text
from .layout import grid_of, layout_of, telling_cells


def _looks_like_a_history(head: Grid) -> bool:
    layout = layout_of(head.rows, ())
    return bool(layout.periods or (layout.dates and layout.figures))


def _sheet_of_history(path: Path, asked_for: str | None) -> Grid:
    from ..sources.workbooks import Workbook  # openpyxl is slow to load

    book = Workbook(path)
    heads = [head for head in book.heads if head.rows]
    titles = [head.sheet for head in heads]
    if asked_for in titles:
        return book.whole(asked_for)
    shown = [head for head in heads if head.sheet not in book.hidden] or heads
    likely = [head.sheet for head in shown if _looks_like_a_history(head)] or [head.sheet for head in shown]
    if len(likely) == 1 and not asked_for:
        return book.whole(likely[0])
    text = "which sheet holds the sales?"
    if asked_for:
        text = (
            f"no sheet is called {asked_for!r}; there are {listed(list(map(repr, titles)))}. Which is meant?"
        )
    raise Refusal(text, answers=[Answer(f"sheet {name!r}", (("--history-sheet", name),)) for name in likely])


def _read(source: Source, sheet: str | None, encoding: str | None) -> Cells:
    suffix = Path(source).suffix.lower() if isinstance(source, (str, PathLike)) else ""
    if isinstance(source, (str, PathLike)) and suffix in WORKBOOKS:
        return cells_of(_sheet_of_history(Path(source), sheet))
    if sheet:
        raise ParameterError("only a workbook has sheets")
    if isinstance(source, (str, PathLike)) and suffix in TEXT_FILES:
        return cells_of_text(Path(source), encoding, telling_cells)
    if isinstance(source, pd.Series):
        source = source.to_frame(source.name or "quantity")
    if isinstance(source, pd.DataFrame):
        return cells_of_frame(source)
    return cells_of(grid_of(open_source(source, (), None, encoding)))


def history_cells(request: Request) -> Cells:
    """The cells of a request's history. They are read once, however many of its answers are tried."""
    source = request.source if request.history is None else request.history
    key = str(source) if isinstance(source, (str, PathLike)) else id(source)
    known_as = key, request.history_sheet, request.encoding
    if known_as not in request.opened:
        try:
            request.opened[known_as] = source, _read(source, request.history_sheet, request.encoding)
        except OSError as error:
            raise ParameterError(f"cannot be read ({error.strerror})") from None
    return request.opened[known_as][1]  # the source is kept beside them, so that no other takes its id
