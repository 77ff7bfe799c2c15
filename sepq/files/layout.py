"""Find the parameters in a grid: one product per row, or one plant down a column."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import Any, NamedTuple

from ..maths.validation import ParameterError
from . import units
from .grids import MAX_ROWS, PREAMBLE, Grid, Row, check_size
from .headers import NAME_HEADERS, NUMERIC, key, near_miss, recognise, split_note
from .numbers import Reading, parse

SPLIT_NUMBER = "a comma has split a value in two; put it in quotes, or save with semicolons"
TOTALS = ("total", "totals", "grandtotal", "sum")


class Entry(NamedTuple):
    """All that a file says under one header: a cell per product, and where product i's cell is."""

    header: Any
    header_place: str
    cells: Sequence[Any]
    place: Callable[[int], str]
    unit: str = ""


@dataclass
class Table:
    """A file's entries by parameter, whatever its format."""

    places: Sequence[str]  # of each product; [""] for a file that is one plant
    entries: dict[str, Entry] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    faults: dict[int, str] = field(default_factory=dict)
    point_by_default: bool = False  # the format itself reads 1.500 as one and a half
    encoding: str = ""

    def collect(self, entries: Sequence[Entry], kind: str) -> "Table":
        """File each entry under its parameter, and note the rest as ignored."""
        names = [e for e in entries if recognise(e.header)[0] == "name"]
        title = min(names, key=lambda e: (*NAME_HEADERS, key(e.header)).index(key(e.header)), default=None)
        strays = []
        for entry in entries:
            name, note = recognise(entry.header)
            if name is None or (name == "name" and entry is not title):
                strays.append(entry)
            elif first := self.entries.get(name):
                raise ParameterError(
                    f"{name} is given twice: as {first.header!r} at {first.header_place} "
                    f"and as {entry.header!r} at {entry.header_place}"
                )
            else:
                self.entries[name] = entry._replace(unit=", ".join(filter(None, (note, entry.unit))))
        for entry in strays:
            if (meant := near_miss(entry.header)) and meant not in self.entries:
                raise ParameterError(f"{entry.header_place}: unknown {entry.header!r}; did you mean {meant}?")
            self.ignored.append(
                f"{kind} {entry.header!r}" if entry.header else f"the {kind} at {entry.header_place}"
            )
        return self


def letters(column: int) -> str:
    """A column as a spreadsheet names it.

    >>> letters(0), letters(27)
    ('A', 'AB')
    """
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def at(row: int, column: int) -> str:
    return f"row {row}, column {letters(column)}"


def fixed(place: str) -> Callable[[int], str]:
    return lambda _: place


def _cell(cells: Sequence[Any], column: int) -> Any:
    return cells[column] if column < len(cells) else ""


def _count(cells: Sequence[Any]) -> int:
    return len({recognise(cell)[0] for cell in cells} & NUMERIC.keys())


def _numeric(cell: Any) -> bool:
    return isinstance(parse(cell), Reading)


def _is_comment(cells: Sequence[Any]) -> bool:
    return str(cells[0]).startswith("#") and sum(map(_numeric, cells)) < 8  # a product may be called #12


def _best(grid: Grid) -> tuple[tuple[int, int], tuple[int, int]]:
    """For the row and the column that name the most parameters: how many, and minus its index."""
    top = [cells for _, cells in grid.rows[:PREAMBLE]]
    across, down = ([(_count(c), -i) for i, c in enumerate(lines)] for lines in (top, zip_longest(*top)))
    return max(across, default=(0, 0)), max(down, default=(0, 0))


def parameters_named(grid: Grid) -> int:
    return max(_best(grid))[0]


def find_table(grid: Grid) -> Table:
    (across, row), (down, column) = _best(grid)
    if not across:
        raise ParameterError(
            "no parameters found: expected headers such as P, D and theta, across a row or down a column"
        )
    table = _products(grid, -row) if across > down else _one_plant(grid, -column)
    return replace(table, encoding=grid.encoding)


def _products(grid: Grid, header_index: int) -> Table:
    header_row, headers = grid.rows[header_index]
    used = [j for j, header in enumerate(headers) if recognise(header)[0]]
    numeric = [j for j in used if recognise(headers[j])[0] in NUMERIC]
    rows = [
        (number, cells)
        for number, cells in grid.rows[header_index + 1 :]
        if cells != headers and not _is_comment(cells) and any(_cell(cells, j) != "" for j in used)
    ]
    unit_row: Sequence[Any] = []
    first = [str(_cell(rows[0][1], j)) for j in numeric] if rows else []
    if not re.search(r"\d", "".join(first)) and any(cell and units.is_unit(cell) for cell in first):
        unit_row = rows.pop(0)[1]
    totals = (
        [rows.pop()[0]]
        if len(rows) > 1 and key(next(cell for cell in rows[-1][1] if cell != "")) in TOTALS
        else []
    )
    if not rows:
        raise ParameterError(f"there is no product below the header in row {header_row}")
    check_size(len(rows), MAX_ROWS, "rows")

    numbers = [number for number, _ in rows]
    table = Table([f"row {number}" for number in numbers], ignored=[f"the total in row {n}" for n in totals])
    if grid.delimiter:
        width = max(len(headers), Counter(len(cells) for _, cells in rows).most_common(1)[0][0])
        for i, (_, cells) in enumerate(rows):
            if len(cells) > len(headers) and (any(cells[len(headers) :]) or len(cells) > width):
                hint = f"; perhaps {SPLIT_NUMBER}" if grid.delimiter == "," else ""
                table.faults[i] = f"it has {len(cells)} cells and the header has {len(headers)}{hint}"

    def entry(j: int, cells: Sequence[Any]) -> Entry:
        unit = str(_cell(unit_row, j))
        return Entry(_cell(headers, j), at(header_row, j), cells, lambda i: at(numbers[i], j), unit)

    columns = list(zip_longest(*(cells for _, cells in rows), fillvalue=""))
    columns += [("",) * len(rows)] * (len(headers) - len(columns))
    columns = columns[: len(headers)] if grid.delimiter else columns
    entries = [entry(j, c) for j, c in enumerate(columns) if _cell(headers, j) != "" or c.count("") < len(c)]
    return table.collect(entries, "column")


def _value_column(header: Sequence[Any], listed: Sequence[Row], names: int) -> int:
    headed = [j for j, cell in enumerate(header) if key(split_note(cell)[0]) in ("value", "values")]
    numbers: dict[int, int] = defaultdict(int)
    for _, cells in listed:
        for j in range(names + 1, len(cells)):
            numbers[j] += _numeric(cells[j])
    found = headed or [j for j, count in numbers.items() if count > len(listed) / 2] or [names + 1]
    if len(found) > 1:
        raise ParameterError(
            f"columns {' and '.join(map(letters, found))} could each hold the values: head just one of them "
            "'value', or list the products one per row"
        )
    return found[0]


def _one_plant(grid: Grid, names: int) -> Table:
    rows = [(number, cells) for number, cells in grid.rows if not _is_comment(cells)]
    listed = [(number, cells) for number, cells in rows if recognise(_cell(cells, names))[0] in NUMERIC]
    above = [row for row in rows if listed and row[0] < listed[0][0]]
    header_row, header = next(
        (row for row in above if {"value", "values"} & {key(split_note(cell)[0]) for cell in row[1]}),
        next((row for row in above[::-1] if recognise(_cell(row[1], names))[0] != "name"), (0, [])),
    )
    values = _value_column(header, listed, names)
    unit_columns = [j for j, cell in enumerate(header) if key(cell) in ("unit", "units", "uom")]
    may_spill = grid.delimiter == "," and not all(_numeric(_cell(c, values + 1)) for _, c in listed)

    entries = []
    for number, cells in rows:
        name, value = _cell(cells, names), _cell(cells, values)
        if number <= header_row or (value == "" and recognise(name)[0] is None):
            continue  # a title or a heading
        if may_spill and value[-1:].isdigit() and _numeric(_cell(cells, values + 1)):
            raise ParameterError(f"{at(number, values)}: {SPLIT_NUMBER}")
        others = [(j, str(cell)) for j, cell in enumerate(cells) if j > names and j != values and cell != ""]
        stated = [cell for j, cell in others if j in unit_columns or (j > values and units.is_unit(cell))]
        unit = ", ".join([*stated, *split_note(_cell(header, values))[1]])
        entries.append(Entry(name, at(number, names), [value], fixed(at(number, values)), unit))
    table = Table([""]).collect(entries, "row")
    read = (names, values, *unit_columns)
    table.ignored += [f"column {cell!r}" for j, cell in enumerate(header) if cell != "" and j not in read]
    return table
