"""Turn a text file into rows of cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sized
from contextlib import contextmanager
from itertools import chain, islice
from operator import length_hint
from pathlib import Path

from bs4 import UnicodeDammit

from sepq.maths.validation import ParameterError

from ..notes import Note, remark
from . import cells
from .cells import PREAMBLE, Grid, Row, check_rows, check_size, filled
from .numerals import is_number

Known = Callable[[list[str]], Sized]  # the inputs that some cells name; the right delimiter shows the most
LONGEST_LINE = 1_000_000
STATED_DELIMITER = re.compile(r'"?sep=([^\r\n"])"?[ ,;\t]*[\r\n]', re.IGNORECASE)
_DELIMITERS = ",;\t|"
_START_OF_A_LINE = 5_000  # characters: enough to tell its delimiter
_ENOUGH_DELIMITERS = 16  # in a line inside quotes, to take it for a row of even a wider table


def read_text(path: Path, encoding: str | None, limit: int) -> tuple[str, list[Note]]:
    """The text, and a remark if its encoding is a guess."""
    check_size(path.stat().st_size, limit, "bytes")
    with path.open("rb") as file:
        data = file.read(path.stat().st_size + 1 if path.is_file() else limit + 1)
    check_size(len(data), limit, "bytes")
    remarks = []
    try:
        if encoding:
            text = data.decode(encoding)
        else:
            decoded = UnicodeDammit(data, user_encodings=["utf-8", "windows-1252"])
            text, used = decoded.unicode_markup or "", str(decoded.original_encoding)
            if data and not used.startswith("utf"):
                guess = f"read as {used.title()}; if a name looks wrong, save the file as UTF-8"
                remarks.append(
                    remark(f"{guess}, or give its encoding")._replace(remedy=(("--encoding", "<name>"),))
                )
    except LookupError:
        raise ParameterError(f"unknown encoding {encoding!r}: try utf-8, cp1250 or shift_jis") from None
    except UnicodeError:
        raise ParameterError(f"the file is not text in {encoding}: save it as UTF-8") from None
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        tried = encoding or "UTF-8 or UTF-16"
        raise ParameterError(f"the file is not text in {tried}: save it as UTF-8, or give its encoding")
    return text, remarks


def _lines(text: str) -> Iterator[re.Match[str]]:
    for line in re.finditer(r"[^\r\n]+", text):
        check_size(line.end() - line.start(), LONGEST_LINE, "characters in a row")
        yield line


def _split(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:  # reading the file will say why
        return []


def _delimiter(text: str, known: Known) -> str:
    """That of Excel's line `sep=;`; or the one that shows the most headers, or numbers, or split lines.

    A count of cells alone would go by the commas in descriptions and decimals.
    """
    if stated := STATED_DELIMITER.match(text):
        return stated[1]
    lines = [line[0][:_START_OF_A_LINE] for line in islice(_lines(text), PREAMBLE)]

    def evidence(delimiter: str) -> tuple[int, int, int]:
        rows = [_split(line, delimiter) for line in lines]
        rows = [row for row in rows if len(row) > 1]
        texts = [cell for row in rows for cell in row]
        return len(known(texts)), sum(map(is_number, texts)), len(rows)

    return max(_DELIMITERS, key=evidence)


def _filled_lines(text: str, delimiter: str) -> int:
    """How many there are. A file that is too large is refused here, unparsed."""
    widths: list[int] = []
    count = 0
    for found in _lines(text):
        line = found[0]
        if len(line) > cells.MAX_COLUMNS and line.count(delimiter) >= cells.MAX_COLUMNS:
            check_size(len(_split(line, delimiter)), cells.MAX_COLUMNS, "columns")
        count += bool(line.strip(' ,;\t|"'))
        if len(widths) < count <= PREAMBLE:
            widths.append(sum(map(bool, _split(line, delimiter))))
        elif count > cells.MAX_ROWS + PREAMBLE:
            break
    check_rows(count, widths)
    return count


def _is_shaped_like(line: str, first_cells: list[str], delimiter: str) -> bool:
    """Whether a line starts with numbers and texts in the same places as these cells, two numbers or more."""
    shape = [is_number(cell.strip()) for cell in first_cells]
    own = [is_number(cell.strip()) for cell in line.split(delimiter)]
    return sum(shape) >= 2 and own[: len(shape)] == shape


def _swallows_rows(row: list[str], delimiter: str, width: int) -> bool:
    """Whether a cell of several lines holds what look like rows of the table, as after a quote left open."""
    enough = min(width - 1, _ENOUGH_DELIMITERS)
    figure = re.compile(rf"{re.escape(delimiter)}\d")
    for j, cell in enumerate(row):
        for line in cell.splitlines()[1:]:
            is_as_wide = line.count(delimiter) >= enough and figure.search(line)
            if is_as_wide or _is_shaped_like(line, row[:j], delimiter):
                return True
    return False


def _records(text: str, delimiter: str) -> Iterator[Row]:
    """Each row with its number, as a spreadsheet would show it."""
    # An empty line after the last is a row of its own, unless a quote is still open.
    end = iter([""])
    lines = chain(io.StringIO(text, newline=""), end)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = line = 0
    width = 2
    try:
        for number, row in enumerate(reader, 1):
            if reader.line_num > line + 1:  # the row takes several lines
                is_past_the_end = length_hint(end) == 0
                never_closed = is_past_the_end and len(row[-1].strip().splitlines()) > 1
                if never_closed or _swallows_rows(row, delimiter, width):
                    raise ParameterError(
                        f"row {number} opens a quote that runs on over the rows below: close it, or remove it"
                    )
            line = reader.line_num
            if len(row) > width:
                width = len(row)
            yield number, list(map(str.strip, row))
    except csv.Error as error:
        raise ParameterError(f"row {number + 1} cannot be read; is a quote left open? ({error})") from None


@contextmanager
def _long_cells_allowed() -> Iterator[None]:
    """Raise the csv module's limit on a cell for a while. It holds for the whole process."""
    before = csv.field_size_limit(LONGEST_LINE)
    try:
        yield
    finally:
        csv.field_size_limit(before)


def head_of(text: str, known: Known) -> Grid:
    """The first filled rows of a text, which is not read further."""
    end = max((line.end() for line in islice(_lines(text), PREAMBLE)), default=0)
    delimiter = _delimiter(text, known)
    return Grid(filled(_records(text[:end], delimiter)), delimiter)


@_long_cells_allowed()
def read_delimited(path: Path, encoding: str | None = None, known: Known = lambda _: ()) -> Grid:
    """The filled rows of a text file."""
    text, remarks = read_text(path, encoding, cells.MAX_BYTES)
    delimiter = _delimiter(text, known)
    rows = filled(_records(text, delimiter), _filled_lines(text, delimiter))
    return Grid(rows[1:] if STATED_DELIMITER.match(text) else rows, delimiter, remarks=remarks)
