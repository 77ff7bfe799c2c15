"""Turn an XLSX file into rows of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import openpyxl

from ..maths.validation import ParameterError
from .grids import MAX_BYTES, MAX_ROWS, PREAMBLE, Grid, Row, check_size, filled
from .numbers import Percent, Unreadable

NO_STORED_VALUE = Unreadable("is a formula with no stored value: open the file in a spreadsheet and save it")


def _shown(cell: Any) -> Any:
    """A cell's value, with what its number format adds to the meaning."""
    value = cell.value
    if value is None or isinstance(value, str):
        return (value or "").strip()
    if cell.data_type == "n" and (form := cell.number_format or "") != "General":
        if "%" in re.sub(r'"[^"]*"|\\.', "", form):
            return Percent(value)
        if re.fullmatch("00+", form) and isinstance(value, int):
            return str(value).zfill(len(form))
    return value


def _sheet_rows(sheet: Any, stored: Any) -> Iterator[Row]:
    """`stored()` opens the sheets with values in place of formulas, which costs a second pass."""
    values: Iterator[Any] | None = None
    for number, cells in enumerate(sheet.iter_rows(), 1):
        if values is None and any(cell.data_type == "f" for cell in cells):
            values = islice(stored()[sheet.title].iter_rows(), number - 1, None)
        row = []
        for cell, result in zip(cells, cells if values is None else next(values), strict=True):
            lost = cell.data_type == "f" and result.value is None and result.data_type != "str"
            row.append(NO_STORED_VALUE if lost else _shown(result))
        while row and row[-1] == "":
            row.pop()
        yield number, row


def _check_unpacked_size(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        check_size(sum(part.file_size for part in archive.infolist()), MAX_BYTES, "bytes unpacked")
        for part in archive.infolist():
            with archive.open(part) as file:
                blocks = iter(partial(file.read, 2**24), b"")
                rows = sum(block.count(b"</c></row>") for block in blocks)
            check_size(rows - PREAMBLE, MAX_ROWS, "rows")


def read_workbook(path: Path) -> list[Grid]:
    """Every sheet of an XLSX file."""

    def sheets(data_only: bool) -> dict[str, Any]:
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs state them wrongly
        return {sheet.title: sheet for sheet in book.worksheets}

    check_size(path.stat().st_size, MAX_BYTES, "bytes")
    data = path.read_bytes()
    try:
        _check_unpacked_size(path)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that hold no values
            return [
                Grid(filled(_sheet_rows(sheet, partial(sheets, True))), sheet=name)
                for name, sheet in sheets(False).items()
            ]
    except ParameterError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in the zip and XML readers
        raise ParameterError(f"the file is not a readable XLSX workbook ({error}): save it again") from error
