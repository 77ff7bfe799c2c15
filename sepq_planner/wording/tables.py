"""Tables for people. A table is a dict from each column's title to its cells, which know their kind."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from enum import Enum, auto

from sepq.common.words import money, printable

from .amounts import aligned, amount
from .words import date_text

Cell = str | float | datetime | None
Columns = dict[str, list[Cell]]


class Kind(Enum):
    """How the cells of a column are shown."""

    AMOUNT = auto()  # to the digits that matter
    MONEY = auto()
    EXACT = auto()  # as they are used
    PROSE = auto()  # sentences, which wrap


class Cells(list[Cell]):
    """A column that is more than plain text or amounts. `heading` breaks a long title into lines."""

    def __init__(self, cells: Iterable[Cell], kind: Kind, heading: Sequence[str] = ()) -> None:
        super().__init__(cells)
        self.kind, self.heading = kind, heading


def kind_of(cells: Sequence[Cell]) -> Kind:
    return cells.kind if isinstance(cells, Cells) else Kind.AMOUNT


def without_empty(columns: Columns) -> Columns:
    """Without the columns that would say nothing: those that are blank or 0 in every row."""
    return {title: cells for title, cells in columns.items() if any(cells)}


def stacked(tables: Sequence[Columns]) -> Columns:
    """The tables one below another. Where one lacks a column, its cells are blank."""
    kinds = {title: kind_of(cells) for table in tables for title, cells in table.items()}
    whole: Columns = {title: Cells([], kind) for title, kind in kinds.items()}
    for table in tables:
        blanks = [None] * max(map(len, table.values()))
        for title, cells in whole.items():
            cells.extend(table.get(title, blanks))
    return whole


def shown(cell: Cell, kind: Kind) -> str:
    """A cell as text."""
    if cell is None:
        return ""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, datetime):
        return date_text(cell)
    if kind is Kind.MONEY:
        return money(cell)
    if kind is Kind.EXACT:
        return f"{cell:,.10g}"
    return amount(cell)


def _heading(title: str, cells: Sequence[Cell]) -> list[str]:
    """A title's lines. Its unit gets one of its own, to keep the column narrow."""
    if isinstance(cells, Cells) and cells.heading:
        return list(cells.heading)
    return title.replace(" (", "\n(").split("\n")


def as_text(columns: Columns) -> str:
    """A table for the terminal, with text set to the left and numbers to the right."""
    headings = [_heading(title, cells) for title, cells in columns.items()]
    depth = max(map(len, headings), default=0)
    texts = []
    for heading, cells in zip(headings, columns.values(), strict=True):
        kind, padding = kind_of(cells), [""] * (depth - len(heading))
        texts.append([*heading, *padding, *(shown(cell, kind) for cell in cells)])
    left = [j for j, cells in enumerate(columns.values()) if any(isinstance(cell, str) for cell in cells)]
    return printable("\n".join(aligned(list(zip(*texts, strict=True)), left)))
