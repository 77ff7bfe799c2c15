"""Each column's numbers as they were typed, and the units in their cells."""

from collections import defaultdict
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass, field
from functools import cached_property
from math import inf

import numpy as np

from sepq.maths.notation import MAY_BE_INFINITE, REQUIRED
from sepq.maths.validation import ParameterError

from ..answers import called, decimal_marks, leave_out, own_figure
from ..inputs import NEEDED, NO_LIMIT_AT_0, NUMERIC
from ..notes import Answer, Flag, Level, Note, ended
from ..reading import Column
from ..sources.cells import text_of, with_progress
from ..sources.numerals import DASH, MARKS, are_plain, marks_proved, settle
from ..table import Entry
from .faults import Faults

MANY = 20_000  # products, from which reading them takes long enough for a progress bar


@dataclass(eq=False)
class Figures:
    """One column's numbers, with an element for each product."""

    name: str
    column: Column
    entry: Entry
    typed: np.ndarray  # before any unit is converted
    given: np.ndarray  # whether each cell holds a number
    codes: np.ndarray  # which of `cell_units` each cell states
    cell_units: dict[str, int] = field(default_factory=lambda: {"": 0})
    parts: Sequence[Column] = ()  # the periods, if these figures sum up a history

    @cached_property
    def matters(self) -> np.ndarray:
        """Where its unit counts: nothing and no limit are the same in any unit."""
        return self.given & (self.typed != 0) & np.isfinite(self.typed)

    @property
    def header(self) -> str:
        return self.column.header or self.entry.position

    def told(self, more: str) -> tuple[Flag, ...]:
        """The flags that state its column, or each period of its history, with `more` added to the unit."""
        return tuple(column.told(more) for column in self.parts or [self.column])

    def unit_in_cell(self, i: int) -> str:
        return list(self.cell_units)[self.codes[i]]

    def as_typed(self, i: int) -> str:
        value = f"{self.typed[i]:.6g}" if self.parts else text_of(self.entry.cells[i])
        return f"{self.header} = {value}"

    def fault(self, i: int, text: str, *answers: Answer) -> Note:
        return Note(Level.FAULT, text, place=self.entry.place(i), inputs=(self.name,)).answered_by(answers)


def _plain_numbers(column: Column, entry: Entry) -> tuple[Figures, set[str]]:
    """The figures of a column's plain cells, read in bulk, and the decimal marks that its cells prove."""
    plain = are_plain(entry.cells)
    if all(plain):
        cells, codes = entry.cells, np.zeros(len(plain), np.int8)  # a plain number states no unit
    else:
        cells = [cell if is_plain else "nan" for cell, is_plain in zip(entry.cells, plain, strict=True)]
        codes = np.zeros(len(plain), int)
    figures = Figures(
        name=str(column.name),
        column=column,
        entry=entry,
        typed=np.array(cells, float),
        given=np.array(plain),
        codes=codes,
    )
    marks = marks_proved({entry.cells[i] for i in np.flatnonzero(~figures.given).tolist()})
    if any(type(cell) is str and "." in cell for cell in cells):
        marks.add(".")
    return figures, marks


def _unreadable(f: Figures, i: int, why: str) -> Note:
    """The fault of a cell that holds no number. A flag can replace it, if it is the only one of its input."""
    if answers := decimal_marks(f.entry.cells[i]):
        return f.fault(i, f"{why}, or else:", *answers)
    if f.column.kind != "flag" and not f.column.history:
        if len(f.typed) == 1:
            answers.append(Answer(f"give the {called(f.name)}", (own_figure(f.name),)))
        if f.name not in (*NEEDED, "holding_rate"):
            answers.append(leave_out([f.column]))
    return f.fault(i, f"{ended(why)} Correct that, or:" if answers else why, *answers)


def marks_stated(pairs: Iterable[tuple[Column, Entry]]) -> set[str]:
    """The decimal mark that the user has set, if any."""
    names = {text_of(entry.cells[0]) for column, entry in pairs if column.name == "decimal_mark"}
    return {mark for name, mark in MARKS.items() if name in names}


def figures_of(
    pairs: Sequence[tuple[Column, Entry]], in_a_document: bool, stated_marks: Set[str] = frozenset()
) -> tuple[list[Figures], Faults]:
    """The numbers of some columns, which settle each other's decimal mark, and the cells that hold none."""
    columns: Iterable[tuple[Column, Entry]] = pairs
    if len(pairs[0][1].cells) > MANY:
        columns = with_progress(pairs, "Reading", "columns")
    found = []
    marks: set[str] = set()
    for column, entry in columns:
        figures, own_marks = _plain_numbers(column, entry)
        found.append(figures)
        marks |= own_marks

    faults: Faults = defaultdict(list)
    for f in found:
        declared = NUMERIC[f.name]._replace(name=f.header)
        dash_is_zero = f.name in REQUIRED and f.name not in MAY_BE_INFINITE  # for the others it is a blank
        for i in np.flatnonzero(~f.given).tolist():
            cell = f.entry.cells[i]
            if cell == "":
                continue
            if isinstance(cell, str) and DASH.fullmatch(cell):
                f.typed[i], f.given[i] = 0, dash_is_zero
                continue
            # Where the file mixes both marks, a product's own numbers may still agree.
            nearby = marks if len(marks) < 2 else marks_proved(entry.cells[i] for _, entry in pairs)
            if len(nearby) != 1 and stated_marks:
                nearby = set(stated_marks)
            try:
                f.typed[i], unit = settle(declared, cell, nearby, point_by_default=in_a_document)
            except ParameterError as error:
                faults[i].append(_unreadable(f, i, str(error)))
            else:
                f.codes[i] = f.cell_units.setdefault(unit, len(f.cell_units))
                f.given[i] = True
        if f.name in NO_LIMIT_AT_0:
            f.typed[f.typed == 0] = inf
    return found, faults
