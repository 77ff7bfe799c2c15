"""A file's entries, whatever its format and layout."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from .notes import Note
from .replies import Replies
from .types import Raw

# With a cell for each product: a column, a row, a document's key, or the titles over products in columns.
# With one cell for them all: a line of the file, or a flag. "history" is a column of a history of sales.
Kind = Literal["column", "row", "key", "titles", "line", "flag", "history"]


class Entry(NamedTuple):
    """All that a file says under one header: a cell per product, and where product i's cell is."""

    header: Raw
    header_place: str
    cells: Sequence[Raw]
    place: Callable[[int], str]
    unit: str = ""  # from a row or a column of units
    kind: Kind = "column"
    position: str = ""  # such as "column C" or "row 5"
    hidden_on: str = ""  # the name of its sheet, if that is hidden


def single(header: Raw, header_place: str, cell: Raw, place: str, unit: str = "", row: int = 0) -> Entry:
    """A line of the file that holds for every product."""
    return Entry(
        header, header_place, [cell], place=lambda _: place, unit=unit, kind="line", position=f"row {row}"
    )


@dataclass
class Table:
    """The entries of a source, before anything is said of what they mean."""

    places: list[str]  # of each product; [""] for a file that is one plant
    found: list[Entry] = field(default_factory=list)  # with a cell for each product
    settings: list[Entry] = field(default_factory=list)  # one cell each, which holds for every product
    ignored: list[str] = field(default_factory=list)  # what else the source holds, in words
    remarks: list[Note] = field(default_factory=list)
    faults: dict[int, str] = field(default_factory=dict)  # by product: why its row is wrong as a whole
    strict: bool = False  # a document: it reads 1.500 as one and a half, and has no room for other columns
    breaks: set[int] = field(default_factory=set)  # the products that follow a heading or a gap
    where: str = ""
    replies: Replies = field(default_factory=dict)  # its user's, to the checks of its data

    @property
    def entries(self) -> list[Entry]:
        return self.found + self.settings

    def without(self, dropped: set[int]) -> "Table":
        """The table without some of its products."""
        return self.only([i for i in range(len(self.places)) if i not in dropped])

    def only(self, kept: Sequence[int]) -> "Table":
        """The table with some of its products."""

        def shorter(entry: Entry) -> Entry:
            return entry._replace(cells=[entry.cells[i] for i in kept], place=lambda i: entry.place(kept[i]))

        faults = {new: self.faults[old] for new, old in enumerate(kept) if old in self.faults}
        places = [self.places[i] for i in kept]
        return replace(self, places=places, found=list(map(shorter, self.found)), faults=faults)
