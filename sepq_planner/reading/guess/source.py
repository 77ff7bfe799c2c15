"""From a file, a mapping or a DataFrame to its table and its reading."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from sepq.common.files import SUFFIXES
from sepq.maths.validation import ParameterError

from .. import units
from ..inputs import NUMERIC
from ..notes import warning
from ..reading import Column, Reading
from ..sources.cells import Grid, Shown, listed
from ..sources.delimited import read_delimited
from ..sources.documents import json_table, yaml_table
from ..sources.objects import frame_grid, has_an_index, indexed_frame, objects_table
from ..table import Entry, Table
from ..types import Raw, Settings, Source
from ..units import time_in
from .cells import Classify, Sheet, classifier, inputs_named
from .columns import absent_inputs, guess_columns
from .doubts import questions_on_used
from .headers import key, recognise, split_note
from .layout import by_shape, by_words
from .missing import columns_for, refuse_slips, require_needed
from .nouns import with_nouns_as_units
from .rivals import settled
from .statements import KEEP, Statement, match
from .totals import without_totals
from .unused import questions_on_unused

_OTHER_WORKBOOKS = (".xls", ".xlsb", ".ods", ".numbers")
WORKBOOKS = (".xlsx", ".xlsm")
TEXT_FILES = (".csv", ".tsv", ".txt")
_NEEDED_BY_OTHERS = ("C", "carbon_price", "P", "t_p", "n")  # as a holding rate needs the unit cost
Guess = tuple[Table, list[Column]]


class Opened(NamedTuple):
    """A source that is read already."""

    grid: Grid | None  # in which to find the table; None for a document
    known: Table  # the document, or what a workbook's other sheets add
    classify: Classify | None = None  # which remembers the cells that it has seen


def _takes_a_list(header: str) -> bool:
    """Whether a list under this key is one value, and not a value for each product."""
    return recognise(header).name == "free"


def _open_file(
    path: Path, sheet: str | None, encoding: str | None, classify: Classify
) -> tuple[Grid | None, Table]:
    """A grid in which to find the table, and what else is known. A document is a table already."""
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        path.stat()  # a file that is not there is the likelier mistake
        advice = "save it as .xlsx; " if suffix in _OTHER_WORKBOOKS else ""
        raise ParameterError(f"{advice}the name must end in one of {', '.join(SUFFIXES)}")
    if suffix in WORKBOOKS:
        from .sheets import open_workbook  # openpyxl is slow to load

        return open_workbook(path, sheet, classify)
    if sheet:
        raise ParameterError("only a workbook has sheets")
    if suffix == ".json":
        return None, json_table(path, encoding, _takes_a_list)
    if suffix in (".yaml", ".yml"):
        return None, yaml_table(path, encoding, _takes_a_list)

    def known_headers(texts: list[str]) -> set[str]:
        cells = [classify(text) for text in texts]
        return inputs_named(cells) | {cell.text for cell in cells if cell.stated}

    return read_delimited(path, encoding, known_headers), Table([])


def _open(
    source: Source, sheet: str | None, encoding: str | None, classify: Classify
) -> tuple[Grid | None, Table]:
    if isinstance(source, (str, PathLike)):
        return _open_file(Path(source), sheet, encoding, classify)
    if isinstance(source, Mapping) and has_an_index(source):
        source = indexed_frame(source, _takes_a_list)
    if hasattr(source, "itertuples"):
        return frame_grid(source, _takes_a_list), Table([])
    objects = source.to_dict() if hasattr(source, "to_dict") else source  # a Series, or Params
    if not isinstance(objects, (Mapping, list, tuple)):
        raise TypeError(f"the source must be a path, a mapping or a DataFrame, not {type(source).__name__}")
    return None, objects_table(objects, _takes_a_list)


def _guess(table: Table, others: Table, told: Sequence[Statement], classify: Classify) -> Guess:
    """The table with what the other sheets add to it, and the meaning of its entries."""
    table = replace(
        table,
        settings=table.settings + others.settings,
        ignored=table.ignored + others.ignored,
        remarks=table.remarks + others.remarks,
    )
    return table, guess_columns(table, match(told, table.entries), classify)


def _gives_all_needed(guess: Guess, overrides: Settings) -> bool:
    _, columns = guess
    return all(name in overrides for name in absent_inputs(columns))


def _guess_by_words_or_shape(
    sheet: Sheet, others: Table, told: Sequence[Statement], overrides: Settings
) -> Guess:
    """A sheet's table: by its words if they give all that is needed, and else perhaps by its shape.

    The shape wins if it gives all that is needed, if the words are few, or if they find no table.
    """
    has_words = len(sheet.inputs_named()) > 1
    from_words: Guess | ParameterError
    try:
        from_words = _guess(by_words(sheet), others, told, sheet.classify)
        if _gives_all_needed(from_words, overrides):
            return from_words
    except ParameterError as error:
        if not sheet.grid.rows or (has_words and not told):
            raise
        from_words = error

    table = None
    try:
        table = by_shape(sheet)
        from_shape = _guess(table, others, told, sheet.classify)
        words_are_no_help = not has_words or isinstance(from_words, ParameterError)
        if words_are_no_help or _gives_all_needed(from_shape, overrides):
            return from_shape
    except ParameterError:
        if table and not has_words:  # the table is found, so the fault is in a statement
            raise
    if isinstance(from_words, ParameterError):
        raise from_words
    return from_words


def _without_nameless(table: Table, columns: Sequence[Column]) -> Table:
    """The table less the rows with no name and no demand, such as a product's further operations."""
    pairs = zip(columns, table.entries, strict=True)
    telling = [(column, entry) for column, entry in pairs if column.name in ("name", "description", "D")]
    is_named = any(column.name == "name" and any(entry.cells) for column, entry in telling)
    if not is_named or any(column.kind != "column" for column, _ in telling):
        return table
    rows = zip(*(entry.cells for _, entry in telling), strict=True)
    dropped = [i for i, cells in enumerate(rows) if cells.count("") == len(cells) and i not in table.faults]
    if not dropped:
        return table
    note = warning(f"left out {listed([table.places[i] for i in dropped], 5)}, with no name and no demand")
    return replace(table.without(set(dropped)), remarks=[*table.remarks, note])


def _flag(name: str, cell: Raw, columns: Sequence[Column]) -> tuple[Entry, Column]:
    """A value of `--set`, as a setting of the table."""
    unit = ""
    if name == "D":  # results stay in the time unit of the file's demand
        time = next((time_in(column.unit) for column in columns if column.name == "D"), "")
        unit = f"per {time}" if time else ""
    typed = f"{cell.value!r} {units.spelled(units.parse(cell.unit))}" if isinstance(cell, Shown) else cell
    entry = Entry(header=name, header_place="--set", cells=[cell], place=lambda _: "--set", kind="flag")
    address = f"{name}={typed}".strip()
    return entry, Column(
        header=name, address=address, place="--set", kind="flag", name=name, unit=unit, stated=True
    )


def _is_column_letter(header: str) -> bool:
    return re.fullmatch("[A-Z]{1,2}", header) is not None


def _classifier(told: Sequence[Statement]) -> Classify:
    """A classifier that knows the headers that the user has stated, other than by a column letter."""
    return classifier(
        {s.header: s.name for s in told if s.name not in (None, KEEP) and not _is_column_letter(s.header)}
    )


def open_source(source: Source, told: Sequence[Statement], sheet: str | None, encoding: str | None) -> Opened:
    classify = _classifier(told)
    return Opened(*_open(source, sheet, encoding, classify), classify)


def survey(
    source: Source | Opened,
    told: Sequence[Statement] = (),
    overrides: Mapping[str, Raw] = {},
    sheet: str | None = None,
    encoding: str | None = None,
) -> Guess:
    """The table and what its columns are taken for, whether or not that is enough for a plan."""
    opened = source if isinstance(source, Opened) else open_source(source, told, sheet, encoding)
    grid, known, classify = opened.grid, opened.known, opened.classify or _classifier(told)
    if grid is None:
        table, columns = _guess(known, Table([]), told, classify)
    else:
        table, columns = _guess_by_words_or_shape(Sheet(grid, classify), known, told, overrides)
        table = without_totals(table, columns)
        if "D" not in overrides:
            table = _without_nameless(table, columns)
        if grid.sheet:
            table = replace(table, where=f"{table.where} of sheet {grid.sheet!r}")
    return _with_flags(table, columns, overrides)


def survey_again(table: Table, told: Sequence[Statement], overrides: Mapping[str, Raw]) -> Guess:
    """The same for a table that `survey` has found, with other statements. It spares reading a large file."""
    table = replace(table, settings=[entry for entry in table.settings if entry.kind != "flag"])
    return _with_flags(table, guess_columns(table, match(told, table.entries)), overrides)


def _with_flags(table: Table, columns: list[Column], overrides: Mapping[str, Raw]) -> Guess:
    """The guess with the values of `--set`, and with what the file then settles by itself."""
    table = with_nouns_as_units(table, columns)
    flags = [_flag(name, cell, columns) for name, cell in overrides.items()]
    table = replace(table, settings=table.settings + [entry for entry, _ in flags])
    return settled(table, columns + [column for _, column in flags])


def _is_headed_by_its_symbol(column: Column) -> bool:
    """As "lead_time (days)" is. "Lead time" is plain words."""
    text = split_note(column.header)[0].split(" per ")[0].strip()
    return " " not in text and key(text) == key(column.name)


def _is_in_symbols(columns: Sequence[Column]) -> bool:
    """Whether most figures are headed by their symbol, such as "D" or "D per year"."""
    figures = [column for column in columns if column.name in NUMERIC and column.kind != "flag"]
    return sum(map(_is_headed_by_its_symbol, figures)) > len(figures) / 2


def _left_out(columns: Sequence[Column]) -> list[str]:
    """The unused columns in words, but for those that the user has said to ignore."""
    unused = [column for column in columns if not (column.name or column.stated)]
    return [f"{c.kind} {c.header!r}" if c.header else f"the {c.kind} at {c.place}" for c in unused]


def reading_of(table: Table, columns: Sequence[Column]) -> Reading:
    """The reading, with its doubts; or a refusal, if no plan can come of it."""
    faults = refuse_slips(table, columns)
    require_needed(table, columns)
    return Reading(
        where=table.where,
        columns=tuple(columns),
        notes=(
            *table.remarks,
            *questions_on_used(table, columns),
            *questions_on_unused(table, columns),
        ),
        in_symbols=_is_in_symbols(columns),
        ignored=tuple(_left_out(columns)),
        faults=faults,
        offers={name: list(columns_for(name, table, columns)) for name in _NEEDED_BY_OTHERS},
    )
