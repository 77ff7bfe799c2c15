"""Find the rows that sum others, whatever their language calls them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from sepq.maths.notation import ORDERING

from ..inputs import NUMERIC
from ..notes import Note, remark
from ..reading import Column
from ..sources.cells import listed, text_of
from ..sources.numerals import Numeral, are_plain, marks_proved, parse
from ..table import Entry, Table
from ..types import Raw
from .headers import key

SURE = ("total", "totals", "subtotal", "grandtotal", "sum", "average", "mean")  # whatever the figures are
LIKELY = re.compile(
    r"(?i)tota[al]|summ[ae]|somme|suma|gesamt|toplam|razem|celkem|итог|всего|[合小总總][计計]|جمع"
)
ROUNDING = 2e-3  # a sum may be shown to three digits
LEVELS = 12  # how many headings and subtotals back a sum may start
_MOST_FIGURES = 0.75  # over this share of a row's figures must be sums; a total may average a few


def _rough_values(cells: Sequence[Raw], decimal_mark: str) -> np.ndarray:
    """A column's numbers without their units, and 0 for anything else."""

    def value(cell: Raw) -> float:
        numeral = parse(cell)
        if not isinstance(numeral, Numeral):
            return 0
        return numeral.values.get(decimal_mark, max(numeral.values.values()))

    values = [cell if plain else value(cell) for cell, plain in zip(cells, are_plain(cells), strict=True)]
    return np.nan_to_num(np.array(values, float), posinf=0)


def _pattern_of(name: str) -> str:
    """What "A" and "C" have in common, or "Item 9" and "Item 10"."""
    return "letter" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "9", name)


def _is_close(value: float, total: float) -> bool:
    return abs(value - total) <= ROUNDING * abs(value)


def _surely_names_a_total(name: str) -> bool:
    return name[:1].isalpha() and not name[-1].isdigit() and key(name) in SURE


class _Search:
    """Finds totals by the first column of figures, and confirms them by the others or by their name."""

    def __init__(self, figures: Sequence[Entry], names: Entry | None, breaks: set[int]) -> None:
        self.figures, self.breaks, self.has_names = figures, breaks, names is not None
        self.count = len(figures[0].cells)
        self.names = [text_of(cell) for cell in names.cells] if names else [""] * self.count
        marks = marks_proved(cell for entry in figures for cell in entry.cells[:50])
        self.decimal_mark = "," if marks == {","} else "."
        self.parsed: dict[int, np.ndarray] = {}
        self.is_product = np.ones(self.count, bool)
        self.names_of_totals: set[str] = set()
        self.named_like_products: list[int] = []

    def values(self, j: int) -> np.ndarray:
        """Column j's numbers. Most tables never need more than the first column's."""
        if j not in self.parsed:
            self.parsed[j] = _rough_values(self.figures[j].cells, self.decimal_mark)
        return self.parsed[j]

    def products_in(self, start: int, end: int) -> np.ndarray:
        return start + np.flatnonzero(self.is_product[start:end])

    def mostly_sums(self, i: int, members: np.ndarray) -> bool:
        """Whether most of row i's figures are the sums of these rows'."""
        filled = [values for values in map(self.values, range(len(self.figures))) if values[i]]
        sums = sum(_is_close(values[i], values[members].sum()) for values in filled)
        return sums > _MOST_FIGURES * len(filled)

    def is_total_of(self, i: int, members: np.ndarray) -> bool:
        """Whether row i, whose first figure is the sum of these rows', is their total."""
        name = self.names[i]
        if LIKELY.search(name):
            return len(members) >= 1
        if name in self.names_of_totals or (self.has_names and not name):
            return len(members) >= 1 and self.mostly_sums(i, members)
        if len(members) < 2 or len(self.figures) < 2 or not self.mostly_sums(i, members):
            return False
        if name and _pattern_of(name) == _pattern_of(self.names[members[0]]):
            self.named_like_products.append(i)
            return False
        return True

    def find_totals_below_their_rows(self) -> None:
        """Mark each row that sums those above it, back to a gap, a heading, a total or the top.

        It is one walk down the table, with the running sum at each row where a group could start.
        """
        starts, running = [(0, 0.0)], 0.0
        for i, value in enumerate(self.values(0).tolist()):
            if i in self.breaks:
                starts.append((i, running))
            if len(starts) > LEVELS + 1:
                del starts[1:-LEVELS]  # the first stays, for a grand total
            is_total = _surely_names_a_total(self.names[i])
            if value and not is_total:
                for start, before in starts:
                    if _is_close(value, running - before) and self.is_total_of(i, self.products_in(start, i)):
                        is_total = True
                        break
            if is_total:
                self.is_product[i] = False
                self.names_of_totals.add(self.names[i])
                starts.append((i + 1, running))
            else:
                running += value

    def find_totals_above_their_rows(self) -> None:
        """Mark the first row of each group, and of the table, if it sums the rows below it."""
        first = self.values(0)
        groups = list(pairwise(sorted({0, *self.breaks, self.count})))
        for i, end in [*groups, (0, self.count)]:
            below = self.products_in(i + 1, end)
            if self.is_product[i] and first[i] and _is_close(first[i], first[below].sum()):
                self.is_product[i] = not self.is_total_of(i, below)


def without_totals(table: Table, columns: Sequence[Column]) -> Table:
    """The table without its totals, which are named as ignored."""
    pairs = list(zip(columns, table.found, strict=False))  # the other columns are settings
    pairs.sort(key=lambda pair: pair[0].name != "D")
    figures = [entry for column, entry in pairs if column.name in NUMERIC.keys() - ORDERING.keys()]
    names = next((entry for column, entry in pairs if column.name == "name"), None)
    if len(table.places) < 2 or not figures:
        return table
    search = _Search(figures, names, table.breaks)
    search.find_totals_below_their_rows()
    search.find_totals_above_their_rows()

    notes: list[Note] = [
        remark(f"{table.places[i]} is the sum of other rows, but is named like a product")
        for i in search.named_like_products
    ]
    table = replace(table, remarks=table.remarks + notes)
    totals = np.flatnonzero(~search.is_product).tolist()
    if not totals or len(totals) == len(table.places):
        return table
    ignored = f"the total in {listed([table.places[i] for i in totals])}"
    return replace(table, ignored=[*table.ignored, ignored]).without(set(totals))
