"""A columns file: a reading and its settings as YAML that a person can edit. A mapping can say the same."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import yaml

from sepq.common.files import replacing
from sepq.maths.notation import CHOICES
from sepq.maths.validation import ParameterError, unknown

from ..reading.guess.headers import recognise
from ..reading.guess.history import period
from ..reading.guess.source import WORKBOOKS
from ..reading.guess.statements import Statement, statement
from ..reading.inputs import NUMERIC
from ..reading.notes import Flag, Level, Note, as_flags, remark
from ..reading.reading import Column
from ..reading.request import Request, same_gap
from ..reading.sources.documents import Pairs, yaml_document
from ..reading.types import Columns, Raw

PREFACE = """\
# How sepq reads these columns. Correct a line if need be, and give this file to --columns.
# A line is a header, then `ignore` or an input with its unit, as in `Units/hr: P per hour`.
"""
_CHOICES = ("free", *CHOICES)  # they say what to work out, and not what the plant is


class _Contents(NamedTuple):
    statements: list[Statement]
    settings: dict[str, Raw]  # by input
    sheet: str | None
    encoding: str | None


def _settings_in(said: Raw) -> dict[str, Raw]:
    """The lines below `--set:`."""
    if isinstance(said, Mapping):
        pairs = list(said.items())
    elif isinstance(said, Pairs):
        pairs = [(header, value) for header, value, _ in said]
    else:
        raise ParameterError("`--set:` needs an indented line below it for each setting, such as `K: 50`")
    settings: dict[str, Raw] = {}
    for header, value in pairs:
        name, unit, _ = recognise(header)
        if name is None or name == "name" or unit:
            raise ParameterError(unknown(str(header), NUMERIC))
        if name in settings:
            raise ParameterError(f"{name} is given twice")
        if isinstance(value, Pairs) or (isinstance(value, list) and name != "free"):
            raise ParameterError(f"{name} is a list or mapping, but it must be one value")
        settings[name] = _as_typed(value) if isinstance(value, list) else value
    return settings


def _contents_of(lines: Iterable[tuple[Raw, Raw]], saved: bool) -> _Contents:
    """What some lines say. Each is a flag with its value, or else a header with what it gives."""
    told = []
    flags: dict[Raw, Raw] = {}
    for header, said in lines:
        if header not in ("--set", "--sheet", "--encoding"):
            told.append(statement(header, None if saved and said == "" else said, saved))
        elif header in flags:
            raise ParameterError(f"{header} is given twice")
        elif header != "--set" and not isinstance(said, str):
            raise ParameterError(f"{header} needs one name")
        else:
            flags[header] = said
    return _Contents(
        statements=told,
        settings=_settings_in(flags.get("--set") or {}),
        sheet=str(flags.get("--sheet", "")) or None,
        encoding=str(flags.get("--encoding", "")) or None,
    )


def _contents(columns: Columns) -> _Contents:
    if isinstance(columns, Mapping):
        return _contents_of(columns.items(), saved=False)
    if not isinstance(columns, (str, PathLike)):
        raise ParameterError("columns must be a path, or a mapping such as {'Units/hr': 'P per hour'}")
    try:
        document = yaml_document(Path(columns), None)[0]
        if not isinstance(document, Pairs) or not all(isinstance(pair[0], str) for pair in document):
            raise ParameterError("expected a line for each header, such as `Units/hr: P per hour`")
        return _contents_of(((header, said) for header, said, _ in document), saved=True)
    except ParameterError as error:
        raise ParameterError(f"{columns}: {error}") from None
    except OSError as error:
        raise ParameterError(f"{columns}: cannot be read ({error.strerror})") from None


def statements(columns: Columns) -> list[Statement]:
    """From the path of a columns file, or a mapping of headers to what each gives."""
    return _contents(columns).statements


def completed(request: Request) -> Request:
    """The request with all that its columns file holds. What the request says already beats the file."""
    columns = request.columns
    if columns is None:
        return request
    contents = _contents(columns)
    said = {same_gap(recognise(header).name) for header in request.settings}
    said |= {same_gap(told.name) for told in request.told if not told.is_kept}
    settings = {name: value for name, value in contents.settings.items() if same_gap(name) not in said}
    is_workbook = str(request.label).lower().endswith(WORKBOOKS)  # the next export may be a text file
    return replace(
        request,
        told=[*contents.statements, *request.told],
        settings={**settings, **request.settings},
        sheet=request.sheet or (contents.sheet if is_workbook else None),
        encoding=request.encoding or contents.encoding,
        saved={} if isinstance(columns, Mapping) else settings,
        columns=None,
        stopgaps=request.stopgaps.union(() if isinstance(columns, Mapping) else settings),
    )


def notes_on_saved(request: Request) -> list[Note]:
    """A note that names the settings taken from a columns file, where nobody sees them."""
    taken = [
        f"{name} = {value}" for name, value in request.saved.items() if request.settings.get(name) == value
    ]
    return [remark(f"taken from the columns file: {', '.join(taken)}")] if taken else []


def _as_typed(value: Raw) -> str:
    return " ".join(value) if isinstance(value, (list, tuple)) else str(value)


def _settings_to_save(columns: Sequence[Column], request: Request) -> dict[str, str]:
    """The settings that complete the file, as typed.

    A choice, or one that replaces a column, is only a trial, unless it was saved before.
    """
    in_file = {same_gap(column.name) for column in columns if column.kind != "flag"}
    settings = {}
    for header, value in request.settings.items():
        name = recognise(header).name
        if header in request.saved or not (name in _CHOICES or same_gap(name) in in_file):
            settings[header] = _as_typed(value)
    return settings


def unsaved(columns: Sequence[Column], request: Request) -> list[Flag]:
    """The settings that a columns file of this reading leaves out."""
    saved = _settings_to_save(columns, request)
    return [
        ("--set", f"{header}={_as_typed(value)}")
        for header, value in request.settings.items()
        if header not in saved
    ]


def _comment(text: str) -> str:
    return "# " + "".join(filter(str.isprintable, " ".join(text.split()))) + "\n"


def _flag_lines(columns: Sequence[Column], request: Request) -> list[str]:
    flags = {
        "--sheet": request.sheet,
        "--encoding": request.encoding,
        "--set": _settings_to_save(columns, request),
    }
    lines = [
        yaml.safe_dump({flag: value}, allow_unicode=True, width=2**16, sort_keys=False)
        for flag, value in flags.items()
        if value
    ]
    if left_out := unsaved(columns, request):
        lines.append(_comment(f"Not saved, as it is a choice or replaces a column: {as_flags(left_out)}"))
    return lines


def _is_dated(column: Column) -> bool:
    """Whether it is a period such as "Mar 26", or a run of them. The next export's are guessed again."""
    has_a_year = any(letter.isdigit() for letter in column.header[2:])
    is_a_period = ".." in column.header or period(column.header) is not None
    return column.history and not column.stated and has_a_year and is_a_period


def columns_text(
    columns: Sequence[Column], notes: Iterable[Note] = (), request: Request | None = None
) -> str:
    """A columns file, with the settings of `request`, and the doubts among `notes` as comments."""
    lines, headers = [], Counter(column.header for column in columns)
    has_sales = any(column.kind == "history" and column.name == "D" for column in columns)
    for column in columns:
        if column.kind in ("flag", "titles"):
            continue
        header = column.header if column.header and headers[column.header] == 1 else column.address
        line = yaml.safe_dump({header: column.full_statement()}, allow_unicode=True, width=2**16)
        # A demand that is only guessed yields to the sales. As a statement, it would beat them.
        yields = has_sales and column.name == "D" and column.kind != "history" and not column.stated
        lines.append(f"# {line}" if _is_dated(column) or yields else line)
    if request:
        lines += _flag_lines(columns, request)
    for note in notes:
        if note.level is Level.DOUBT:
            lines += map(_comment, f"In doubt: {note.sentence()}".splitlines())
    return "".join([PREFACE, *lines])


def save_columns(
    path: Path, columns: Sequence[Column], notes: Iterable[Note] = (), request: Request | None = None
) -> None:
    with replacing(path) as draft:
        draft.write_text(columns_text(columns, notes, request), encoding="utf-8", errors="replace")
