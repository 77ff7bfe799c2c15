"""A reading as YAML that a person can edit, and the statements in such a file or in a mapping."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path

import yaml

from ..maths.validation import ParameterError
from .atomic import replacing
from .guess.history import period
from .guess.statements import Statement, statement
from .notes import Level, Note
from .reading import Column
from .sources._documents import Pairs, yaml_document

PREFACE = """\
# How sepq reads these columns. Correct a line if need be, and give this file to --columns.
# A line is a header, then `ignore` or an input with its unit, as in `Units/hr: P per hour`.
"""


def statements(columns: Mapping[str, str | None] | str | PathLike[str]) -> list[Statement]:
    """From the path of a columns file, or a mapping of headers to what each gives."""
    if isinstance(columns, Mapping):
        return [statement(header, said) for header, said in columns.items()]
    if not isinstance(columns, (str, PathLike)):
        raise ParameterError("columns must be a path, or a mapping such as {'Units/hr': 'P per hour'}")
    try:
        document = yaml_document(Path(columns), None)[0]
        if not isinstance(document, Pairs) or not all(isinstance(pair[0], str) for pair in document):
            raise ParameterError("expected a line for each header, such as `Units/hr: P per hour`")
        return [statement(header, None if said == "" else said, saved=True) for header, said, _ in document]
    except ParameterError as error:
        raise ParameterError(f"{columns}: {error}") from None
    except OSError as error:
        raise ParameterError(f"{columns}: cannot be read ({error.strerror})") from None


def _is_dated(column: Column) -> bool:
    """Whether it is a period such as "Mar 26". The next export's dates are guessed again."""
    has_a_year = any(letter.isdigit() for letter in column.header[2:])
    return column.history and not column.stated and has_a_year and period(column.header) is not None


def columns_text(columns: Sequence[Column], notes: Iterable[Note] = ()) -> str:
    """A columns file, with the doubts among `notes` as comments."""
    lines, headers = [], Counter(column.header for column in columns)
    for column in columns:
        if column.kind in ("flag", "titles"):
            continue
        header = column.header if column.header and headers[column.header] == 1 else column.address
        line = yaml.safe_dump({header: column.full_statement()}, allow_unicode=True, width=2**16)
        lines.append(f"# {line}" if _is_dated(column) else line)
    doubts = [" ".join(note.sentence().split()) for note in notes if note.level is Level.DOUBT]
    comments = ["# In doubt: " + "".join(filter(str.isprintable, text)) + "\n" for text in doubts]
    return "".join([PREFACE, *lines, *comments])


def save_columns(path: Path, columns: Sequence[Column], notes: Iterable[Note] = ()) -> None:
    with replacing(path) as draft:
        draft.write_text(columns_text(columns, notes), encoding="utf-8", errors="replace")
