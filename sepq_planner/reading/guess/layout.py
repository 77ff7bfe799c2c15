"""Find the table on a sheet: products in rows, or in columns beside a list of the inputs.

The headers are where the user has stated most of them, or else where most words name inputs. Where the
words are of no help, as in another language, the shape alone decides.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Literal, NamedTuple

from sepq.maths.validation import ParameterError

from ..sources.cells import Row, letters
from ..table import Table
from .cells import BLANK, Cell, Line, Sheet, inputs_named
from .loose_cells import with_settings
from .products_in_columns import table_beside
from .products_in_rows import columns_headed, table_below

LETTER_WEIGHT = 0.4  # of a header of one letter: products may be called C and D too
FIGURES_WITHIN = 19  # rows below a header, which leaves room for units, headings and blanks
SURE_WITHOUT_FIGURES = 3  # headers in a row, which make it the header even of an empty table

_MOST_REPEATS = 100  # among headers. More are the cells of a long list, which each say "Sales".


class Headers(NamedTuple):
    """Where the headers are: across the sheet's `index`th filled row, or down that column."""

    along: Literal["row", "column"]
    index: int  # type: ignore[assignment]  # nothing calls the tuple's method of this name


def _columns(sheet: Sheet) -> list[Sequence[Cell]]:
    return list(zip_longest(*(line.cells for line in sheet.top), fillvalue=BLANK))


def _where_stated(sheet: Sheet) -> Headers | None:
    """The row or the column that holds the most of the headers that the user has explained."""
    in_rows = [sum(cell.stated is not None for cell in line.cells) for line in sheet.top]
    in_columns = [sum(cell.stated is not None for cell in column) for column in _columns(sheet)]
    across, down = max(in_rows, default=0), max(in_columns, default=0)
    if across >= 2 and across > down:
        return Headers("row", in_rows.index(across))
    if down >= 3 and down > across:  # two could be products that are named like headers
        return Headers("column", in_columns.index(down))
    return None


def _likeness_to_headers(cells: Sequence[Cell]) -> float:
    """The number of different inputs that some cells name, times the share of them that name one."""
    known = [cell for cell in cells if cell.heads_an_input]
    texts = {cell.text for cell in known if cell.heads_figures}
    weight = sum(LETTER_WEIGHT if len(text) == 1 else 1 for text in texts)
    filled = sum(not cell.is_blank for cell in cells)
    return weight * len(known) / max(filled, 1)


def _block_below(lines: Sequence[Line], i: int) -> list[Line]:
    """The lines below line i, down to the first empty row."""
    block: list[Line] = []
    for line in lines[i + 1 :]:
        if line.number != lines[i].number + len(block) + 1:
            break
        block.append(line)
    return block


def _inputs_headed(lines: Sequence[Line], i: int, list_column: int) -> int:
    """How many inputs line i heads; 0 if `list_column` below it reads more like headers than it does."""
    line, headed = lines[i], columns_headed(lines, i)
    below = lines[i + 1 : i + 1 + FIGURES_WITHIN]
    has_figures = any(other.at(j).is_value for other in below for j in headed)
    if not has_figures and len(headed) < SURE_WITHOUT_FIGURES:
        return 0
    listed = [other.at(list_column) for other in _block_below(lines, i)]
    if _likeness_to_headers(line.cells) <= _likeness_to_headers(listed):
        return 0
    return len(inputs_named(line.cells[j] for j in headed))


def _where_named(sheet: Sheet) -> Headers:
    """The first of the rows that head the most inputs, or else the column that lists the most."""
    listed = [len(inputs_named(column)) for column in _columns(sheet)]
    if not any(listed):
        raise ParameterError(
            "no parameters found: expected headers such as demand, set-up cost and holding cost, "
            "across a row or down a column"
        )
    column = listed.index(max(listed))
    headed = [_inputs_headed(sheet.top, i, column) for i in range(len(sheet.top))]
    row = headed.index(max(headed))
    # In a list of inputs, the line `free,n` looks like a header of n.
    is_free_line = headed[row] == 1 and listed[column] > 1 and sheet.top[row].at(column).input == "free"
    if headed[row] and not is_free_line:
        return Headers("row", row)
    return Headers("column", column)


def find_headers(sheet: Sheet) -> Headers:
    return _where_stated(sheet) or _where_named(sheet)


def _table_at(sheet: Sheet, headers: Headers) -> Table:
    if headers.along == "row":
        table, loose = table_below(sheet, headers.index)
    else:
        table, loose = table_beside(sheet, headers.index)
    table = with_settings(table, loose, sheet)
    return replace(table, remarks=[*table.remarks, *sheet.grid.remarks])


def by_words(sheet: Sheet) -> Table:
    """The table whose headers are stated, or name inputs."""
    table = _table_at(sheet, find_headers(sheet))
    headers = [entry.header for entry in table.found if entry.header != ""]
    if len(headers) - len(set(headers)) > _MOST_REPEATS:
        return by_shape(sheet)
    return table


def _labels_over_figures(lines: Sequence[Line], i: int) -> list[int]:
    below = lines[i + 1 : i + 3]  # a row of units may come between
    labels = [j for j, cell in enumerate(lines[i].cells) if cell.is_label]
    return [j for j in labels if any(line.at(j).is_value for line in below)]


def _without_headers(sheet: Sheet, figures: Sequence[int]) -> Table:
    """The table of a sheet that starts with its products. Its columns go by their letters."""
    width = max(len(line.cells) for line in sheet.top)
    headers: Row = (0, [f"column {letters(j)}" for j in range(width)])
    grid = sheet.grid._replace(rows=[headers, *sheet.grid.rows])
    spots = frozenset((0, j) for j in figures)
    return _table_at(replace(sheet, grid=grid, headers_by_place=spots), Headers("row", 0))


def by_shape(sheet: Sheet) -> Table:
    """The table whose headers are text over figures, or else that has none, or else text beside figures."""
    lines = sheet.top
    row = max(range(len(lines)), key=lambda i: len(_labels_over_figures(lines, i)))
    labels = _labels_over_figures(lines, row)
    if len(labels) >= 2:
        spots = frozenset((lines[row].number, j) for j in labels)
        return _table_at(replace(sheet, headers_by_place=spots), Headers("row", row))

    fullest = max(lines, key=lambda line: sum(cell.is_value for cell in line.cells))
    figures = [j for j, cell in enumerate(fullest.cells) if cell.is_value]
    if len(figures) >= 3:  # enough for a plan
        return _without_headers(sheet, figures)

    labels = [j for j, cell in enumerate(fullest.cells) if cell.is_label]
    if not (figures and labels):
        raise ParameterError("no parameters found")
    column = labels[0]
    spots = frozenset(
        (line.number, column)
        for line in lines
        if line.at(column).is_label and any(cell.is_value for cell in line.cells[column:])
    )
    return _table_at(replace(sheet, headers_by_place=spots), Headers("column", column))
