"""What a table is taken to mean, as plain data."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from enum import IntEnum
from typing import NamedTuple

from sepq.maths.validation import ParameterError

from . import units
from .inputs import NUMERIC
from .notes import Answer, Flag, Note
from .table import Kind
from .units.meaning import meaning

Offers = Mapping[str, Sequence[Answer]]  # by input: the answers that an unused column gives it
FROM_ABOVE = "or above"  # said after "name": in a history, a blank name is that of the row above


class Rank(IntEnum):
    """How plainly a header names its input. Of two that disagree, the plainer is used."""

    SYMBOL = 1  # or the meaning declared for it
    USUAL = 2
    LOOSE = 3


class Column(NamedTuple):
    """The meaning of one column, row, key or setting."""

    header: str
    address: str  # what a flag can call it, in any shell
    place: str
    kind: Kind
    name: str | None = None  # its input; None if it is ignored
    unit: str = ""
    stated: bool = False  # the user said what it is; else it is a guess
    history: bool = False  # one period of a history of demand
    or_none: bool = False  # a blank cell means that the product has none of this
    rank: Rank = Rank.SYMBOL
    recognised: bool = False  # its header names an input, though another column may be used for that
    skips_blanks: bool = False  # in a history, a blank cell is a period of which nothing is known

    @property
    def for_all(self) -> bool:
        """Whether it is one value that holds for every product."""
        return self.kind in ("line", "flag")

    def statement(self, more: str = "") -> str:
        """What a user would state for it, with `more` added to its unit."""
        if self.name is None:
            return "ignore"
        words = units.parse(self.unit)
        with suppress(ParameterError):  # a unit that does not fit is shown as it is
            words = meaning(NUMERIC[self.name], self.unit).words if self.name in NUMERIC else ()
        parts = [self.name, units.spelled(words + units.parse(more))]
        if self.name == "date" or self.unit == FROM_ABOVE:  # in place of a unit: how to read the cells
            parts = [self.name, self.unit]
        if self.history:
            parts.append("history")
        if self.or_none:
            parts.append("or none")
        elif self.skips_blanks:
            parts.append("or unknown")
        return " ".join(filter(None, parts))

    def told(self, more: str = "") -> Flag:
        """The flag that states it."""
        if self.name is None:
            return "--ignore", self.address
        if self.kind == "flag":  # its address holds its value
            return "--set", f"{self.address} {more}".strip()
        return "--column", f"{self.address}={self.statement(more)}"

    def ignored(self) -> Flag:
        """The flag that leaves it out."""
        return self._replace(name=None).told()


class Reading(NamedTuple):
    """What a whole table is taken to mean, and the notes and questions on that."""

    where: str  # such as "the table under row 3"
    columns: tuple[Column, ...]  # one for each of the table's entries
    notes: tuple[Note, ...] = ()
    in_symbols: bool = False  # the user wrote D and K, and so can be answered in symbols
    ignored: tuple[str, ...] = ()  # the columns that are not used
    faults: Mapping[int, str] = {}  # by product: a key that is not known
    offers: Offers = {}  # for the inputs that others may turn out to need
