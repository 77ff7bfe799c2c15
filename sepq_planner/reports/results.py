"""Write result rows as CSV, XLSX or JSON, keeping text as text."""

import csv
import json
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from itertools import chain, groupby, repeat
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import numpy as np

from sepq.common.files import replacing, require_writable
from sepq.common.words import inert
from sepq.maths.validation import ParameterError

if TYPE_CHECKING:
    from xlsxwriter import Workbook
    from xlsxwriter.format import Format
    from xlsxwriter.worksheet import Worksheet

_Value = str | float | datetime | None
Rows = Iterable[Sequence[_Value]]
SHEET_ROWS = 1_048_576  # the most that a spreadsheet holds
NAMES = ("machine", "name")  # the columns of users' own text, which come first
_DATES = ("start_time", "end_time")
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|^(?=<r>)")


def _write_csv(path: Path, columns: Sequence[str], rows: Rows) -> None:
    # The byte-order mark is what makes Excel read UTF-8.
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        csv.writer(file).writerow(columns)
        names = sum(name in NAMES for name in columns)
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        for row in rows:
            writer.writerow([*(inert(str(name)) for name in row[:names]), *row[names:]])


def _write_json(path: Path, columns: Sequence[str], rows: Rows) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write("[")
        for i, row in enumerate(rows):
            values = [None if value in (inf, -inf) else value for value in row]  # JSON has no infinity
            file.write((",\n" if i else "\n") + json.dumps(dict(zip(columns, values, strict=True))))
        file.write("\n]\n")


@contextmanager
def workbook(path: Path) -> Iterator["Workbook"]:
    """An XlsxWriter workbook whose rows are written in order. Its scratch files go, whatever happens."""
    from xlsxwriter import Workbook  # slow to load
    from xlsxwriter.exceptions import FileCreateError

    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        book = Workbook(path, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        try:
            yield book
        finally:
            try:
                book.close()
            except FileCreateError as error:
                raise error.args[0] from None


def write_row(
    sheet: "Worksheet", number: int, row: Sequence[_Value], formats: Sequence["Format | None"]
) -> None:
    """Write one row of a sheet. Text stays text, though it may look like a formula, a number or a link."""
    for j, value in enumerate(row):
        if type(value) is str or value in (inf, -inf):
            if value:
                sheet.write_string(number, j, _UNSTORABLE.sub(" ", str(value)), formats[j])
        elif isinstance(value, datetime):
            sheet.write_datetime(number, j, value, formats[j])
        elif value is not None:
            sheet.write_number(number, j, value, formats[j])


def _write_xlsx(path: Path, columns: Sequence[str], rows: Rows) -> None:
    with workbook(path) as book:
        sheet = book.add_worksheet("plans")
        sheet.freeze_panes(1, 1)
        text = book.add_format({"num_format": "@"})
        formats = [text if name in NAMES else None for name in columns]
        for j, name in enumerate(columns):
            if name in _DATES:
                formats[j] = book.add_format({"num_format": "yyyy-mm-dd hh:mm"})
                sheet.set_column(j, j, 17)  # a date that does not fit shows as ####
        for number, row in enumerate(chain([columns], rows)):
            write_row(sheet, number, row, formats)


WRITERS = {".csv": _write_csv, ".json": _write_json, ".xlsx": _write_xlsx}


def check_target(path: Path, source: Path, rows: int = 0, suffixes: Collection[str] = WRITERS) -> None:
    """Refuse a bad output path before any work is done."""
    if path.exists() and source.exists() and path.samefile(source):
        raise ParameterError(f"{path}: this is the input file; choose another name for the results")
    if path.suffix.lower() not in suffixes or path.is_dir():
        raise ParameterError(f"{path}: the results need a file whose name ends in {', '.join(suffixes)}")
    require_writable(path)
    if path.suffix.lower() == ".xlsx" and rows >= SHEET_ROWS:
        raise ParameterError(f"{path}: {rows:,} rows do not fit on a sheet; write CSV, or one model or case")


def write(path: Path, columns: Sequence[str], rows: Rows) -> None:
    with replacing(path) as draft:
        WRITERS[path.suffix.lower()](draft, columns, rows)


def _csv_cell(value: _Value) -> str:
    """As `csv.QUOTE_NONNUMERIC` writes it."""
    if value is None:
        return '""'
    if type(value) is str:
        return '"' + value.replace('"', '""') + '"'
    return repr(value)


def _constants_joined(texts: Sequence[list[str] | str], count: int) -> Iterator[Iterable[str]]:
    """Columns of `count` cells. Neighbours that are the same in every row become one."""
    for is_constant, neighbours in groupby(texts, key=lambda text: isinstance(text, str)):
        if is_constant:
            yield repeat(",".join(map(str, neighbours)), count)
        else:
            yield from neighbours


def _is_constant(column: np.ndarray) -> bool:
    is_one_value_broadcast = column.strides[0] == 0
    return is_one_value_broadcast or bool((column == column[0]).all())


def _csv_lines(block: Sequence[np.ndarray], columns: Sequence[str]) -> Iterator[str]:
    """The rows of a block as lines of CSV.

    Formatting floats is most of the work, so a column that is constant or repeats another is done once.
    """
    done: dict[bytes, list[str]] = {}
    texts: list[list[str] | str] = []  # of each row, or one for all
    for name, column in zip(columns, block, strict=True):
        if name in NAMES:
            texts.append([_csv_cell(inert(text)) for text in column.tolist()])
        elif _is_constant(column):
            texts.append(_csv_cell(column.item(0)))
        elif column.dtype.kind == "f":
            if (key := column.tobytes()) not in done:
                done[key] = list(map(repr, column.tolist()))
            texts.append(done[key])
        else:
            texts.append(list(map(_csv_cell, column.tolist())))
    return map(",".join, zip(*_constants_joined(texts, len(block[0])), strict=True))


def _rows_of(block: Sequence[np.ndarray]) -> Rows:
    return zip(*(column.tolist() for column in block), strict=True)


def write_blocks(path: Path, columns: Sequence[str], blocks: Iterable[Sequence[np.ndarray]]) -> None:
    """The same as `write`, for rows that come in blocks with an array for each column."""
    if path.suffix.lower() != ".csv":
        write(path, columns, chain.from_iterable(map(_rows_of, blocks)))
        return
    with replacing(path) as draft:
        _write_csv(draft, columns, ())
        with draft.open("a", encoding="utf-8", errors="replace", newline="") as file:
            file.writelines("\r\n".join(_csv_lines(block, columns)) + "\r\n" for block in blocks)
