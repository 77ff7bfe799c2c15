"""Write result rows as CSV, XLSX or JSON, keeping text as text."""

import csv
import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ..maths.validation import ParameterError
from .atomic import replacing, require_writable

Rows = Iterable[Sequence[Any]]
SHEET_ROWS = 1_048_576  # the most that a spreadsheet holds


def inert(text: str) -> str:
    """Text that a spreadsheet would run as a formula, behind the apostrophe that stops it.

    >>> inert("=1+1"), inert("007")
    ("'=1+1", '007')
    """
    return "'" + text if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text


def _csv(path: Path, columns: Sequence[str], rows: Rows) -> None:
    # The byte-order mark is what makes Excel read UTF-8.
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        csv.writer(file).writerow(columns)
        csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows((inert(row[0]), *row[1:]) for row in rows)


def _json(path: Path, columns: Sequence[str], rows: Rows) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write("[")
        for i, row in enumerate(rows):
            file.write((",\n" if i else "\n") + json.dumps(dict(zip(columns, row, strict=True))))
        file.write("\n]\n")


def _xlsx(path: Path, columns: Sequence[str], rows: Rows) -> None:
    from openpyxl import Workbook  # slow to load
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("plans")
    sheet.freeze_panes = "B2"
    sheet.append(columns)
    try:
        for name, *figures in rows:
            cell = WriteOnlyCell(
                sheet, re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", " ", name)
            )
            cell.data_type, cell.number_format = "s", "@"
            sheet.append([cell, *figures])
    except BaseException:
        sheet.close()
        raise
    book.save(path)


WRITERS = {".csv": _csv, ".json": _json, ".xlsx": _xlsx}


def check_target(path: Path, source: Path, rows: int = 0) -> None:
    """Refuse a bad output path before any work is done."""
    if path.exists() and source.exists() and path.samefile(source):
        raise ParameterError(f"{path}: this is the input file; choose another name for the results")
    if path.suffix.lower() not in WRITERS or path.is_dir():
        raise ParameterError(f"{path}: the results need a file whose name ends in {', '.join(WRITERS)}")
    require_writable(path)
    if path.suffix.lower() == ".xlsx" and rows >= SHEET_ROWS:
        raise ParameterError(f"{path}: {rows:,} rows do not fit on a sheet; write CSV, or one model or case")


def write(path: Path, columns: Sequence[str], rows: Rows) -> None:
    """Each row starts with the product's name."""
    with replacing(path) as draft:
        WRITERS[path.suffix.lower()](draft, columns, rows)
