"""Which sheet of a workbook holds the products, and which hold settings for them."""

import re
from pathlib import Path
from typing import NamedTuple

from ..maths.validation import ParameterError
from .cells import Grid
from .headers import NUMERIC, named, recognise
from .layout import find_table
from .table import Entry, Table
from .workbooks import Workbook

SETTINGS_TITLE = re.compile(r"(?i)default|setting|common|general|calendar")


class Survey(NamedTuple):
    sheet: str
    names: set[str]
    is_list: bool  # one value for each input

    @property
    def rank(self) -> tuple[bool, int]:
        """The sheet of the products is the one with their demand."""
        return "D" in self.names and not (self.is_list and SETTINGS_TITLE.search(self.sheet)), len(self.names)


def _survey(head: Grid) -> Survey:
    try:
        table = find_table(head)
    except ParameterError:
        return Survey(head.sheet, named([cell for _, cells in head.rows for cell in cells]), False)
    given = {recognise(entry.header).name for entry in table.found + table.settings}
    one_line = len(table.places) == 1 and "name" not in given
    return Survey(head.sheet, {name for name in NUMERIC if name in given}, table.places == [""] or one_line)


def _on_sheet(entry: Entry, sheet: str) -> Entry:
    place = f"sheet {sheet!r}, {entry.place(0)}"
    return entry._replace(header_place=f"sheet {sheet!r}, {entry.header_place}", place=lambda _: place)


def workbook_table(path: Path, sheet: str | None) -> Table:
    book = Workbook(path)
    surveys = [_survey(head) for head in book.heads if head.rows]
    chosen = [s for s in surveys if s.sheet == sheet] if sheet else sorted(surveys, key=lambda s: s.rank)[-1:]
    if not surveys:
        return find_table(Grid([]))
    main = (chosen or surveys)[0]
    others = [s for s in surveys if s is not main]

    def is_settings(s: Survey) -> bool:
        titled = SETTINGS_TITLE.search(s.sheet) and not main.is_list
        complements = "D" not in s.names and len(s.names & main.names) <= len(s.names) / 2
        return s.is_list and bool(s.names) and bool(titled or complements)

    # A sheet that names nearly as many inputs as the fullest may be the one that was meant.
    rivals = [s for s in others if not is_settings(s) and len(s.names) > len(main.names) / 2]
    if not chosen or (rivals and not sheet):
        names = ", ".join(repr(s.sheet) for s in surveys if not chosen or s is main or s in rivals)
        raise ParameterError(f"choose one of the sheets {names}, with --sheet or sheet=")
    table = find_table(book.whole(main.sheet))
    for other in others:
        if is_settings(other):
            more = find_table(book.whole(other.sheet))
            entries = [_on_sheet(e, other.sheet) for e in more.found + more.settings]
            table.settings += [e._replace(kind="line") for e in entries]
            table.ignored += [f"{what} of sheet {other.sheet!r}" for what in more.ignored]
            table.remarks += [*more.remarks, f"sheet {other.sheet!r} is read as settings"]
        elif not sheet:
            table.ignored.append(f"sheet {other.sheet!r}")
    return table
