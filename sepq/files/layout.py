"""Find the table in a grid: products in rows, or in columns beside a list of the inputs."""

from collections.abc import Sequence
from itertools import takewhile, zip_longest
from typing import Any

from ..maths.validation import ParameterError
from .cells import PREAMBLE, Grid, cell_at
from .headers import NUMERIC, named, recognise
from .loose_cells import account_for
from .numerals import is_value
from .products_in_columns import in_columns
from .products_in_rows import header_columns, in_rows
from .table import Table
from .totals import without_totals


def _likeness(cells: Sequence[Any]) -> float:
    """How much a line reads as headers. Products may be called C and D too, so a letter counts for less."""
    known = [cell for cell in cells if recognise(cell).name]
    weight = sum(0.4 if len(cell) == 1 else 1 for cell in set(known) if recognise(cell).name in NUMERIC)
    return weight * len(known) / max(len(cells) - cells.count(""), 1)


def orientation(grid: Grid) -> tuple[str, int]:
    """("row", index of the header) or ("column", the column that lists the inputs)."""
    top = grid.rows[:PREAMBLE]
    columns = list(zip_longest(*(cells for _, cells in top), fillvalue=""))
    down = max(range(len(columns)), key=lambda j: len(named(columns[j])), default=0)
    if not columns or not named(columns[down]):
        raise ParameterError(
            "no parameters found: expected headers such as demand, set-up cost and holding cost, "
            "across a row or down a column"
        )

    def score(i: int) -> tuple[float, int]:
        cells, heads = top[i][1], header_columns(top, i)
        over_figures = [j for j in heads if any(is_value(cell_at(c, j)) for _, c in top[i + 1 : i + 20])]
        if not over_figures and len(heads) < 3:
            return 0, 0
        block = takewhile(lambda k: top[k][0] - top[i][0] == k - i, range(i + 1, len(top)))
        wins = _likeness(cells) > _likeness([columns[down][k] for k in block])
        return len(named([cells[j] for j in heads])) * wins, -i

    best = max(range(len(top)), key=score)
    listed = len(named(columns[down]))
    over_one = score(best)[0] == 1 and listed > 1 and recognise(cell_at(top[best][1], down)).name == "free"
    return ("row", best) if score(best)[0] and not over_one else ("column", down)


def find_table(grid: Grid) -> Table:
    kind, index = orientation(grid)
    table, loose, breaks = in_rows(grid, index) if kind == "row" else in_columns(grid, index)
    account_for(loose, table, grid.delimiter)
    table.remarks += grid.remarks
    return without_totals(table, breaks)
