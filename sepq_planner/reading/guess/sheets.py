"""Which sheet of a workbook holds the products, and which hold settings for them."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from sepq.maths.validation import ParameterError

from ..notes import Answer, Refusal, question, remark
from ..reading import Rank
from ..sources.cells import Grid
from ..sources.workbooks import Workbook
from ..table import Entry, Table
from .cells import Classify, Sheet, inputs_named
from .layout import by_words

SETTINGS_TITLE = re.compile(r"(?i)default|setting|common|general|calendar")


class Contents(NamedTuple):
    """What the top of one sheet holds."""

    title: str
    inputs: set[str]
    plain_inputs: set[str]  # those whose headers leave no doubt
    is_list: bool  # one value for each input
    values: int
    hidden: bool

    @property
    def is_titled_settings(self) -> bool:
        return self.is_list and SETTINGS_TITLE.search(self.title) is not None


def _contents(sheet: Sheet, hidden: bool) -> Contents:
    """What a sheet seems to hold, to judge by its first rows."""
    try:
        table = by_words(sheet)
    except ParameterError:
        headers, is_list = [cell for line in sheet.top for cell in line.cells], False
    else:
        headers = [sheet.classify(entry.header) for entry in table.entries]
        has_names = any(cell.input == "name" for cell in headers)
        is_list = table.places == [""] or (len(table.places) == 1 and not has_names)
    values = sum(cell.is_value for line in sheet.top for cell in line.cells)
    return Contents(
        title=sheet.grid.sheet,
        inputs=inputs_named(headers),
        plain_inputs=inputs_named(cell for cell in headers if cell.stated or cell.header.rank < Rank.LOOSE),
        is_list=is_list,
        values=values,
        hidden=hidden,
    )


def _claim_to_the_products(sheet: Contents) -> tuple[bool, bool, int, int]:
    """A sort key, greatest first: having a demand, being visible, the number of inputs, that of values."""
    has_demand = "D" in sheet.inputs and not sheet.is_titled_settings
    return has_demand, not sheet.hidden, len(sheet.inputs), sheet.values


def _holds_settings(sheet: Contents, main: Contents) -> bool:
    """A list whose title says so, or that mostly gives what the products lack."""
    if not (sheet.is_list and sheet.inputs):
        return False
    if sheet.is_titled_settings and not main.is_list:
        return True
    return "D" not in sheet.inputs and len(sheet.inputs & main.inputs) <= len(sheet.inputs) / 2


def _is_rival(sheet: Contents, main: Contents) -> bool:
    """Whether a sheet may be meant in place of the likeliest: it names over half as many inputs."""
    if sheet.hidden or _holds_settings(sheet, main):
        return False
    return len(sheet.plain_inputs) > len(main.inputs) / 2 or sheet.inputs == main.inputs


def _each_of(sheets: Sequence[Contents]) -> list[Answer]:
    return [Answer(f"sheet {sheet.title!r}", (("--sheet", sheet.title),)) for sheet in sheets]


def _sheet_of_products(sheets: Sequence[Contents], asked_for: str | None) -> Contents:
    if asked_for:
        for sheet in sheets:
            if sheet.title == asked_for:
                return sheet
        candidates = list(sheets)
    else:
        main = max(sheets, key=_claim_to_the_products)
        candidates = [sheet for sheet in sheets if sheet is main or _is_rival(sheet, main)]
        if len(candidates) == 1:
            return main
    titles = ", ".join(repr(sheet.title) for sheet in candidates)
    raise Refusal(f"choose one of the sheets {titles}. Which has the products?", answers=_each_of(candidates))


def _as_setting(entry: Entry, sheet: Contents) -> Entry:
    place = f"sheet {sheet.title!r}, {entry.place(0)}"
    return entry._replace(
        header_place=f"sheet {sheet.title!r}, {entry.header_place}",
        place=lambda _: place,
        kind="line",
        hidden_on=sheet.title if sheet.hidden else "",
    )


def open_workbook(path: Path, asked_for: str | None, classify: Classify) -> tuple[Grid, Table]:
    """The sheet of the products, and a table of the settings and notes that the other sheets add to it."""
    book = Workbook(path)
    sheets = [_contents(Sheet(head, classify), head.sheet in book.hidden) for head in book.heads if head.rows]
    if not sheets:
        return Grid([]), Table([])
    main = _sheet_of_products(sheets, asked_for)
    settings, ignored, notes = [], [], []
    if main.hidden and not asked_for:
        text = f"the likeliest sheet, {main.title!r}, is hidden. Which sheet has the products?"
        notes.append(question(text, _each_of([main, *(sheet for sheet in sheets if sheet is not main)])))
    for sheet in sheets:
        if sheet is main:
            continue
        if _holds_settings(sheet, main):
            table = by_words(Sheet(book.whole(sheet.title), classify))
            settings += [_as_setting(entry, sheet) for entry in table.entries]
            ignored += [f"{what} of sheet {sheet.title!r}" for what in table.ignored]
            notes += [*table.remarks, remark(f"sheet {sheet.title!r} is read as settings")]
        elif not asked_for:
            ignored.append(f"hidden sheet {sheet.title!r}" if sheet.hidden else f"sheet {sheet.title!r}")
    return book.whole(main.title), Table([], settings=settings, ignored=ignored, remarks=notes)
