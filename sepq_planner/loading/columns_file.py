"""A columns file: a reading and its settings as YAML that a person can edit. A mapping can say the same."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from sepq.common.files import replacing
from sepq.maths.notation import CHOICES
from sepq.maths.validation import ParameterError, unknown

from ..reading.guess.headers import recognise
from ..reading.guess.source import WORKBOOKS
from ..reading.guess.statements import KEEP, Statement, as_flag, statement
from ..reading.inputs import NUMERIC
from ..reading.notes import Flag, Level, Note, as_flags, remark, warning
from ..reading.reading import Column
from ..reading.request import Request, input_named, same_gap
from ..reading.sources.cells import listed
from ..reading.sources.delimited import read_text
from ..reading.sources.documents import MAX_YAML_BYTES, Pairs, yaml_document
from ..reading.types import Columns, Raw
from ..sales.words import numbers_documents
from .lapses import LAPSED

PREFACE = """\
# How sepq reads these columns. Correct a line if need be, and give this file to --columns.
# A line is a header, then `ignore` or an input with its unit, as in `Units/hr: P per hour`.
# A line that sepq guessed is no answer of yours until you change it, or remove its comment.
"""
_CHOICES = ("free", *CHOICES)  # they say what to work out, and not what the plant is


_GUESSED = "  # sepq guessed: "
_FLAGS = ("--set", "--keep", "--answer", "--sheet", "--among", "--encoding")


class _Contents(NamedTuple):
    statements: list[Statement]
    settings: dict[str, Raw]  # by input
    replies: dict[str, str]
    sheet: str | None
    among: Raw  # the sheets that the workbook had when that was chosen
    encoding: str | None


def _below(flag: str, said: Raw) -> list[tuple[Any, Any]]:
    """The indented lines below a flag."""
    if isinstance(said, Mapping):
        return list(said.items())
    if isinstance(said, Pairs):
        return [(header, value) for header, value, _ in said]
    if said:
        raise ParameterError(f"`{flag}:` needs an indented line below it for each value, such as `K: 50`")
    return []


def _settings_in(said: Raw) -> dict[str, Raw]:
    """The lines below `--set:`."""
    settings: dict[str, Raw] = {}
    for header, value in _below("--set", said):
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
        if header not in _FLAGS:
            told.append(statement(header, None if saved and said == "" else said, saved))
        elif header in flags:
            raise ParameterError(f"{header} is given twice")
        elif header in ("--sheet", "--encoding") and not isinstance(said, str):
            raise ParameterError(f"{header} needs one name")
        else:
            flags[header] = said
    keep, answers = (dict(_below(flag, flags.get(flag))) for flag in ("--keep", "--answer"))
    others = Request("").with_arguments(keep, answers)
    return _Contents(
        statements=told + [said._replace(saved=saved) for said in others.told],
        settings=_settings_in(flags.get("--set")),
        replies=dict(others.replies),
        among=flags.get("--among"),
        sheet=str(flags.get("--sheet", "")) or None,
        encoding=str(flags.get("--encoding", "")) or None,
    )


def _is_a_guess(header: str, said: Raw, line: str, in_doubt: str, is_of_1_4: bool) -> bool:
    """Whether a line is still as sepq guessed it. Release 1.4 said so only by the questions `in_doubt`."""
    if line.rstrip().endswith(f"{_GUESSED}{said}"):
        return True
    if said == "ignore" and is_of_1_4 and numbers_documents(header):  # which that release never asked about
        return True
    if not re.search(rf'--(column|ignore) "?{re.escape(header)}("|=| |$)', in_doubt, re.MULTILINE):
        return False
    name = str(said).partition(" ")[0]  # only its user can have said what an unknown header gives
    return not (name in NUMERIC and recognise(header).name is None) or f'"{header}={said}"' in in_doubt


def _contents(columns: Columns) -> _Contents:
    """The answers in a mapping, or in the file at a path."""
    if isinstance(columns, Mapping):
        return _contents_of(columns.items(), saved=False)
    if not isinstance(columns, (str, PathLike)):
        raise ParameterError("columns must be a path, or a mapping such as {'Units/hr': 'P per hour'}")
    try:
        document = yaml_document(Path(columns), None)[0]
        if not isinstance(document, Pairs) or not all(isinstance(pair[0], str) for pair in document):
            raise ParameterError("expected a line for each header, such as `Units/hr: P per hour`")
        text = read_text(Path(columns), None, MAX_YAML_BYTES)[0]
        lines, in_doubt = text.splitlines(), text.partition("\n# In doubt:")[2]
        is_of_1_4 = PREFACE.splitlines()[0] in text and PREFACE.splitlines()[-1] not in text  # or earlier
        answers = [
            (header, said)
            for header, said, place in document
            if not _is_a_guess(
                str(header), said, lines[int(re.findall(r"\d+", place)[0]) - 1], in_doubt, is_of_1_4
            )
        ]
        return _contents_of(answers, saved=True)
    except ParameterError as error:
        raise ParameterError(f"{columns}: {error}") from None
    except OSError as error:
        raise ParameterError(f"{columns}: cannot be read ({error.strerror})") from None


def _sheets_of(request: Request) -> list[str] | None:
    """Those of its workbook; None for any other source, which the next export may be."""
    if not (str(request.label).lower().endswith(WORKBOOKS) and Path(request.label).is_file()):
        return None
    from ..reading.sources.workbooks import Workbook  # openpyxl is slow to load

    with suppress(ParameterError):  # reading it will say why
        return list(Workbook(Path(request.label)).sheets)
    return None


def _saved_sheet(request: Request, contents: _Contents) -> tuple[str | None, list[Note]]:
    """The sheet to read. One that was saved lapses once the workbook has a new one."""
    sheets = _sheets_of(request) if contents.sheet and not request.sheet else None
    if sheets is None:
        return request.sheet, []
    if isinstance(contents.among, list) and (new := [repr(s) for s in sheets if s not in contents.among]):
        return None, [warning(f"{listed(new)} is new, so your choice of sheet {contents.sheet!r} {LAPSED}")]
    return contents.sheet, []


def _not_replaced(kept: Sequence[Statement], typed: Sequence[Statement]) -> list[Statement]:
    """The kept statements, but for the rows kept by a column of which something is said now."""
    headers = {said.header for said in typed if said.name in (None, KEEP)}
    return [said for said in kept if not (said.name == KEEP and said.header in headers)]


def completed(request: Request) -> Request:
    """The request with all that its columns file holds. What the request says already beats the file."""
    columns = request.columns
    if columns is None:
        return request
    contents = _contents(columns)
    said = {same_gap(recognise(header).name) for header in request.settings}
    said |= {same_gap(told.name) for told in request.told if not told.is_kept}
    settings = {name: value for name, value in contents.settings.items() if same_gap(name) not in said}
    sheet, lapsed = _saved_sheet(request, contents)
    return replace(
        request,
        told=[*_not_replaced(contents.statements, request.told), *request.told],
        replies={**contents.replies, **request.replies},
        lapsed=lapsed,
        settings={**settings, **request.settings},
        sheet=sheet,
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


def _line(header: str, said: Raw) -> str:
    return yaml.safe_dump({header: said}, allow_unicode=True, width=2**16, sort_keys=False)


def _flag_lines(columns: Sequence[Column], request: Request, earlier: _Contents) -> list[str]:
    """The lines for all but the statements: today's answers, over the `earlier` ones."""
    kept: dict[str, list[str]] = defaultdict(list)
    for said in [*_not_replaced(earlier.statements, request.told), *request.told]:
        if said.name == KEEP and said.unit not in kept[said.header]:
            kept[said.header].append(said.unit)
    settings = _settings_to_save(columns, request)
    gaps = {same_gap(input_named(header)) for header in settings}
    flags = {
        "--sheet": request.sheet or earlier.sheet,
        "--among": _sheets_of(request) if request.sheet else earlier.among,
        "--encoding": request.encoding or earlier.encoding,
        "--set": {name: value for name, value in earlier.settings.items() if same_gap(name) not in gaps}
        | settings,
        "--keep": dict(kept),
        "--answer": {**earlier.replies, **request.replies},
    }
    lines = [_line(flag, value) for flag, value in flags.items() if value]
    if left_out := unsaved(columns, request):
        lines.append(_comment(f"Not saved, as it is a choice or replaces a column: {as_flags(left_out)}"))
    return lines


def _column_lines(columns: Sequence[Column], earlier: Sequence[Statement]) -> list[str]:
    """A line for each column, and for each earlier statement that no answer of today replaces."""
    headers = Counter(column.header for column in columns)
    by_header = {
        column.header if column.header and headers[column.header] == 1 else column.address: column
        for column in columns
        if column.kind not in ("flag", "titles")
    }
    stated = [column for column in by_header.values() if column.stated]
    taken = {name for column in stated for name in (column.header, column.address)}
    given = {column.name for column in stated if column.kind != "line"} - {None}
    answers = {
        said.header: as_flag(said)[1].rpartition("=")[2] if said.name else "ignore"
        for said in earlier
        if said.name != KEEP and said.header not in taken and said.name not in given
    }
    lines = []
    for header, column in by_header.items():
        if column.stated or (column.name == "name" and header not in answers):  # which no question rests on
            lines.append(_line(header, column.statement()))
        elif header not in answers:
            lines.append(f"{_line(header, column.statement()).rstrip()}{_GUESSED}{column.statement()}\n")
    return lines + [_line(header, said) for header, said in answers.items()]


def contents_to_replace(path: Path | None) -> _Contents:
    """What a columns file holds that is about to be replaced. It refuses one that it cannot read."""
    try:
        return _contents(path if path and path.is_file() and path.stat().st_size else {})
    except ParameterError as error:
        raise ParameterError(
            f"{error}. Saving would lose what it holds: correct it, or choose another name"
        ) from None


def columns_text(
    columns: Sequence[Column], notes: Iterable[Note], request: Request, replaced: Path | None = None
) -> str:
    """A columns file: the answers of `request` and of the file that it replaces, and the open questions."""
    earlier = contents_to_replace(replaced)
    lines = [PREFACE, *_column_lines(columns, earlier.statements), *_flag_lines(columns, request, earlier)]
    for note in notes:
        if note.level is Level.DOUBT:
            lines += map(_comment, f"Not answered: {note.sentence()}".splitlines())
    return "".join(lines)


def save_columns(path: Path, columns: Sequence[Column], notes: Iterable[Note], request: Request) -> None:
    text = columns_text(columns, notes, request, replaced=path)
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace")
