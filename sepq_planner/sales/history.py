"""A history's cells, with the role of each column and what its user can say about it."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..reading import units
from ..reading.guess.samples import samples
from ..reading.guess.statements import DATE, IN_HISTORY, Statement, header_of
from ..reading.keeping import require_rows, tests_of
from ..reading.notes import UNSAFE, Answer, Note, question
from ..reading.reading import Column
from ..reading.replies import Replies, offered
from ..reading.sources.cells import letters
from ..reading.types import Raw
from .cells import Cells, Coded
from .layout import Layout
from .periods import unit_named
from .words import counts_returns


@dataclass(frozen=True)
class History:
    cells: Cells
    layout: Layout
    name: int | None  # the column that names the product; None if all rows are of one
    label: str  # what messages call it; "" if it is the file of products itself
    other_headers: Collection[str] = ()  # of the file of products, in lower case
    told: Sequence[Statement] = ()
    replies: Replies = field(default_factory=dict)

    @cached_property
    def kept_by(self) -> dict[int, Callable[[Raw], bool]]:
        """By column: whether a cell keeps its row."""
        return tests_of(self.told, self.layout.entries)

    @cached_property
    def body(self) -> np.ndarray:
        """The positions of the rows below the header that are kept."""
        is_kept = self.cells.numbers > self.layout.header[0]
        for j, test in self.kept_by.items():
            is_kept &= self.cells.columns[j].each(test)
            require_rows(is_kept.sum(), self.told)
        return np.flatnonzero(is_kept)

    def cells_in(self, j: int | None) -> Coded:
        """Column j below the header. One that is not there is blank."""
        if j is None or j >= len(self.cells.columns):
            return Coded(np.zeros(len(self.body), int), [""])
        return self.cells.columns[j].of(self.body)

    def _address(self, *columns: int) -> str:
        """What a flag calls one column, or the run from one to another."""
        counts = Counter(map(header_of, self.layout.entries))
        headers = [header_of(self.layout.entries[j]) for j in columns]
        by_header = all(header and counts[header] == 1 and not UNSAFE.search(header) for header in headers)
        address = "..".join(headers if by_header else map(letters, columns))
        could_mislead = not by_header or headers[0].casefold() in self.other_headers
        return IN_HISTORY + address if self.label and could_mislead else address

    def column(self, j: int, name: str | None) -> Column:
        """Column j, as it is read if it gives this input."""
        entry, told = self.layout.entries[j], self.layout.told.get(name or "ignore", {}).get(j)
        unit = told.unit if told else ""
        if name == "D":
            unit = self.layout.unit_of_quantity(j)
        address = self._address(j)
        return Column(
            header=address if address.startswith(IN_HISTORY) else header_of(entry),
            address=address,
            place=", ".join(filter(None, (self.label, entry.header_place))),
            kind="history",
            name=name,
            unit=unit,
            stated=told is not None,
            or_none=told is not None and told.or_none,
            skips_blanks=told is not None and told.skips_blanks,
        )

    def _run_of_periods(self, name: str) -> Column:
        first, last = self.layout.periods[0], self.layout.periods[-1]
        address = self._address(first, last)
        run = self.column(first, name)._replace(header=address, address=address, history=name == "D")
        period = unit_named([self.layout.entries[j].header for j in self.layout.periods])
        if name == "D" and period and not (self.label or run.unit):
            return run._replace(unit=f"per {period}")  # once stated, the headers no longer tell
        return run

    @cached_property
    def quantity(self) -> Column:
        if self.layout.periods:
            return self._run_of_periods("D")
        return self.column(self.layout.quantities[0], "D")

    @property
    def measure(self) -> str:
        """What the quantity is counted in, by its header or its statement."""
        return units.spelled(tuple(word for word in units.parse(self.quantity.unit) if word.kind != "time"))

    @property
    def per(self) -> str:
        """The unit of time that the quantity's header or statement gives; "" for a plain amount."""
        return units.time_in(self.quantity.unit)

    @cached_property
    def date(self) -> Column:
        return self._run_of_periods(DATE) if self.layout.periods else self.column(self.layout.dates[0], DATE)

    @property
    def unit_headed(self) -> str:
        """The period that the header of the dates names, such as "week"; or ""."""
        return "" if self.layout.periods else self.layout.unit_headed(self.layout.dates[0]) or ""

    def called(self, column: Column) -> str:
        """What a message calls a column, or the periods side by side."""
        if self.layout.periods and column.name in ("D", DATE):
            first, *_, last = (header_of(self.layout.entries[j]) for j in self.layout.periods)
            return f"columns {first!r} to {last!r}"
        return repr((column.header or column.address).removeprefix(IN_HISTORY))

    @cached_property
    def returns(self) -> list[int]:
        """The columns of returned items. One that is to be subtracted counts even if it is ignored."""
        layout, subtracts = self.layout, self.replies.get("returned") == "subtract"
        ignored = list(layout.told.get("ignore", ())) if subtracts else []
        return [j for j in (*layout.figures, *ignored) if counts_returns(layout.entries[j].header)]

    @cached_property
    def in_use(self) -> dict[int, Column]:
        """The columns of the date and the quantity, and those that might have been."""
        layout = self.layout
        if layout.periods:
            return {layout.periods[0]: self.quantity}
        columns = {j: self.column(j, None) for j in (*layout.dates, *layout.quantities, *self.returns)}
        if layout.dates:
            columns[layout.dates[0]] = self.date
        if layout.quantities:
            columns[layout.quantities[0]] = self.quantity
        return columns

    def as_read(self) -> list[tuple[Column, tuple[str, ...]]]:
        """Its columns, each with its first cells. In a file of products, only those of the history."""
        layout, columns = self.layout, dict(self.in_use)
        if self.label:
            parts = layout.parts_of_date().values()
            for j, entry in enumerate(layout.entries):
                if j not in (*columns, *layout.periods, *parts) and (entry.header != "" or any(entry.cells)):
                    columns[j] = self.column(j, "name" if j == self.name else None)
        found = [(columns[j], samples(layout.entries[j])) for j in sorted(columns)]
        if layout.periods and self.date.stated:
            found.append((self.date, ()))
        return found

    def says(self, text: str) -> str:
        """A message about the history, which names it if it is not the file of products."""
        return f"in {self.label}, {text}" if self.label else text

    def doubt(self, text: str, check: str, *others: Answer, what: str = "") -> Note:
        """The question of a check that the history fails. `what` is the thing to which a reply is tied."""
        return question(self.says(text), [*others, *offered(check, [what])], ["D"])
