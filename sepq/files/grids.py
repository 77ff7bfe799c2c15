"""Turn a text file into rows of cells, within the size limits."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from ..maths.validation import ParameterError
from .headers import NUMERIC, recognise

MAX_ROWS = 1_000_000
MAX_COLUMNS = 1_000
MAX_BYTES = 500_000_000
PREAMBLE = 200  # filled rows among which the header must be

Row = tuple[int, list[Any]]  # its number as a spreadsheet shows it, and its cells


class Grid(NamedTuple):
    rows: list[Row]  # the filled ones
    delimiter: str = ""  # none in a spreadsheet, where cells cannot shift
    sheet: str = ""
    encoding: str = ""


def check_size(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise ParameterError(f"the file is too large: it has more than the limit of {limit:,} {what}")


def read_text(path: Path, limit: int | None = None) -> tuple[str, str]:
    """The text and its encoding: UTF-8, -16 or -32, or else Windows-1252."""
    limit = limit or MAX_BYTES
    check_size(path.stat().st_size, limit, "bytes")
    with path.open("rb") as file:
        data = file.read(limit + 1)
    check_size(len(data), limit, "bytes")
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif (start := data[:200]).count(0) > len(start) / 4:
        encodings = ["utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"]
    else:
        encodings = ["utf-8"] if data.startswith(codecs.BOM_UTF8) else ["utf-8", "cp1252"]
    for encoding in encodings:
        try:
            text = data.decode(encoding).lstrip("\ufeff").rstrip("\x1a\x00")
        except UnicodeDecodeError:
            continue
        if "\x00" not in text:
            return text, encoding
    raise ParameterError("the file is not text in UTF-8, UTF-16 or Windows-1252: save it as UTF-8")


def filled(rows: Iterator[Row]) -> list[Row]:
    kept = []
    for number, cells in rows:
        check_size(len(cells), MAX_COLUMNS, "columns")
        if cells.count("") < len(cells):
            kept.append((number, cells))
            check_size(len(kept) - PREAMBLE, MAX_ROWS, "rows")
    return kept


def _records(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    number = line = 0
    try:
        for number, cells in enumerate(reader, 1):
            # A quote left open would swallow the rows below it without a trace.
            if reader.line_num > line + 1 and any(
                c.count(delimiter) > 15 for c in cells if "\n" in c or "\r" in c
            ):
                raise ParameterError(f"row {number} opens a quote that runs on over the rows below")
            line = reader.line_num
            yield number, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise ParameterError(f"row {number + 1} cannot be read; is a quote left open? ({error})") from None


def read_delimited(path: Path) -> Grid:
    text, encoding = read_text(path)
    if max(text.count("\n"), text.count("\r")) - PREAMBLE > MAX_ROWS:  # count before the slow parsing
        lines = re.finditer(r"[^\s,;][^\r\n]*", text)
        check_size(sum(1 for _ in islice(lines, MAX_ROWS + PREAMBLE + 1)) - PREAMBLE, MAX_ROWS, "rows")

    def headers_found(delimiter: str) -> int:
        lines = re.findall(r"[^\r\n]+", text[:60_000])[:PREAMBLE]
        rows = (next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in lines)
        return len({recognise(cell)[0] for row in rows if len(row) > 1 for cell in row} & NUMERIC.keys())

    stated = re.match(r'"?sep=([^\r\n"])"?[ ,;\t]*[\r\n]', text, re.IGNORECASE)
    delimiter = stated[1] if stated else max(",;\t|", key=headers_found)
    rows = filled(_records(text, delimiter))
    return Grid(rows[1:] if stated else rows, delimiter, encoding=encoding)
