"""Which columns of a history hold the product, the date and the quantity, to judge by its first rows."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import pairwise

from ..reading import units
from ..reading.guess.headers import recognise, split_note
from ..reading.guess.history import of_one_measure
from ..reading.guess.source import Opened
from ..reading.guess.statements import DATE, KEEP, Statement, entries_meant, header_of
from ..reading.inputs import NUMERIC
from ..reading.sources.cells import PREAMBLE, Grid, Row, at, cell_at, letters
from ..reading.sources.numerals import is_number, is_value
from ..reading.table import Entry
from ..reading.types import Raw
from . import words
from .spelling import as_date, as_heading, as_numbered, is_a_period, is_a_quantity, is_plainly_a_date
from .words import has_word

ROLES = ("name", DATE, "D")  # all that a history gives
_HEADER_WITHIN = 30  # filled rows, which leaves room for a title and some settings
_FIGURES_WITHIN = 3  # rows below a header, which leaves room for its units and a heading
_FEWEST_PERIODS = 3  # side by side; two dates may well be those of an order and its delivery
_COUNTING_UP = 0.75  # of the steps between numbered periods, as a new year starts again at 1
_SAMPLE = 40  # cells by which a column is judged
_NAMING = ("name", "description")
_FINEST_FIRST = ("day", "week", "", "month", "quarter", "year")


class _Likelihood(IntEnum):
    """How well a header says that its column holds what was sold."""

    NONE = 0
    LOOSE = 1  # "Sales", which may be money
    ORDERED = 2  # "Order qty", which may be today's lot
    PLAIN = 3  # "Qty sold"


def _as_a_quantity(header: str) -> _Likelihood:
    input_named = recognise(header).name
    if words.rules_out_a_quantity(header) or input_named not in (None, "D", "current_lot"):
        return _Likelihood.NONE
    if has_word(header, words.QUANTITIES):
        return _Likelihood.ORDERED if input_named == "current_lot" else _Likelihood.PLAIN
    if input_named == "D" or has_word(header, words.MAYBE_QUANTITIES):
        return _Likelihood.LOOSE
    return _Likelihood.NONE


def telling_cells(texts: Sequence[str]) -> list[str]:
    """The cells that show a text file to be split at the right delimiter."""
    known = words.DATES | words.NAMES | words.QUANTITIES
    return [text for text in texts if text.strip().lower() in known or is_plainly_a_date(text.strip())]


def _kind_of_period(cell: Raw) -> tuple[str | int, ...]:
    """What the headers of one run of periods have in common; nothing if the cell heads no period."""
    if numbered := as_heading(cell):
        return "numbered", numbered.unit
    if spelled := as_date(cell):
        is_a_quarter = "q" in str(cell).lower()
        return "dated", len(spelled.text.split()), spelled.form == "yw", is_a_quarter
    return ()


def _count_up(cells: Sequence[Raw]) -> bool:
    """Whether bare numbers are those of periods, and no figures."""
    numbers = [int(re.sub(r"\D", "", str(cell).removesuffix(".0"))) for cell in cells]
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    return steps.count(1) >= max(_FEWEST_PERIODS - 1, _COUNTING_UP * len(steps))


def _periods_across(cells: Sequence[Raw], below: Sequence[Raw]) -> list[int]:
    """The columns that a row heads with periods. Totals by quarter or year among them are left out."""
    by_kind = defaultdict(list)
    for j, cell in enumerate(cells):
        if kind := _kind_of_period(cell):
            by_kind[kind].append(j)
    columns = of_one_measure({j: cells[j] for j in max(by_kind.values(), key=len, default=[])})
    if len(columns) < _FEWEST_PERIODS or any(is_plainly_a_date(cell_at(below, j)) for j in columns):
        return []
    headers = [cells[j] for j in columns]
    if all(map(is_number, headers)) and not _count_up(headers):
        return []
    return columns


def _header_row(rows: Sequence[Row]) -> tuple[Row, list[int]]:
    """The first of the fullest rows that hold words or periods over figures, and the columns of periods."""
    best: tuple[Row, list[int]] = (0, []), []
    most = 1
    for i, (number, cells) in enumerate(rows[:_HEADER_WITHIN]):
        count = len(cells) - cells.count("")
        below = [row for _, row in rows[i + 1 : i + 1 + _FIGURES_WITHIN]]
        if count <= most or not any(
            is_number(cell) or is_plainly_a_date(cell) for row in below for cell in row
        ):
            continue
        periods = _periods_across(cells, below[0])
        if periods or not any(
            is_value(cell) or (is_plainly_a_date(cell) and not has_word(cell, words.QUANTITIES))
            for cell in cells
        ):
            best, most = ((number, cells), periods), count
    return best


def mostly(entry: Entry, test: Callable[[Raw], object]) -> bool:
    cells = [cell for cell in entry.cells[:_SAMPLE] if cell != ""]
    return sum(map(bool, map(test, cells))) > len(cells) / 2


@dataclass(frozen=True)
class Layout:
    """The likely columns for each role, the best first. A statement leaves no other.

    For the product's name there are three lists, each within the next: `surely_names` ("SKU"),
    `headed_as_names` (also "Customer name") and `maybe_names` (also any other column of text).
    """

    header: Row  # numbered 0 if there is none
    entries: list[Entry]  # every column, with its first cells
    periods: list[int]  # the columns of periods side by side; none if each row has a date
    told: Mapping[str, Mapping[int, Statement]]  # by the input stated, or "ignore"; and then by column

    def stated(self, name: str) -> Statement | None:
        return next(iter(self.told.get(name, {}).values()), None)

    @cached_property
    def open_columns(self) -> list[int]:
        """Those of which their user has said nothing."""
        taken = {j for columns in self.told.values() for j in columns} | set(self.periods)
        return [j for j in range(len(self.entries)) if j not in taken]

    def unit_headed(self, j: int) -> str | None:
        """The unit that a column's header counts: "week" for "Week no", "" for "Period", None for "Date"."""
        return words.unit_numbered(self.entries[j].header)

    def _holds_dates(self, j: int) -> bool:
        """Whether its cells are dates. A number such as 20260103 needs a header that says so."""
        entry, unit = self.entries[j], self.unit_headed(j)
        if mostly(entry, is_plainly_a_date):
            return has_word(entry.header, words.DATES) or not has_word(entry.header, words.NAMES)
        is_headed_so = unit is not None or has_word(entry.header, frozenset({"date"}))
        return is_headed_so and not self._numbers_periods(j) and mostly(entry, as_date)

    def _numbers_periods(self, j: int) -> bool:
        """Whether it counts periods, as "Week" does over 1, 2, 3, and "Year" over 2025, 2026."""
        unit = self.unit_headed(j)
        return unit is not None and mostly(self.entries[j], is_a_period if unit == "year" else as_numbered)

    @cached_property
    def dates(self) -> list[int]:
        """The columns of whole dates, or else those that number a period."""
        if self.periods:
            return []
        if DATE in self.told:
            return list(self.told[DATE])
        if dated := [j for j in self.open_columns if self._holds_dates(j)]:
            # A month beside a date only repeats it.
            return [j for j in dated if self.unit_headed(j) in (None, "day")] or dated[:1]
        numbered = [j for j in self.open_columns if self._numbers_periods(j)]
        return sorted(numbered, key=lambda j: _FINEST_FIRST.index(self.unit_headed(j) or ""))[:1]

    def parts_of_date(self) -> dict[str, int]:
        """By unit: the columns that make one date together, as Year and Month do. Most files have none."""
        if not self.dates:
            return {}
        j = self.dates[0]
        unit = self.unit_headed(j)
        if unit in (None, "year") or not mostly(self.entries[j], as_numbered):
            return {}
        headed = {self.unit_headed(k): k for k in self.open_columns}
        larger = ["year", "month"] if unit == "day" else ["year"]
        if not headed.keys() >= set(larger):
            return {}
        return {name: headed[name] for name in larger} | {unit or "month": j}

    @cached_property
    def figures(self) -> list[int]:
        """Every column of numbers that could be the quantity."""
        free = [j for j in self.open_columns if j not in self.dates and self.unit_headed(j) is None]
        return [
            j for j in free if mostly(self.entries[j], is_a_quantity) and not self._is_headed_as_a_name(j)
        ]

    @cached_property
    def quantities(self) -> list[int]:
        """The columns whose words say best that they hold what was sold."""
        if self.periods:
            return []
        if "D" in self.told:
            return list(self.told["D"])
        likelihood = {j: _as_a_quantity(header_of(self.entries[j]).replace("_", " ")) for j in self.figures}
        best = max(likelihood.values(), default=_Likelihood.NONE)
        return [j for j in self.figures if likelihood[j] is best and best is not _Likelihood.NONE]

    @property
    def is_a_list_of_sales(self) -> bool:
        """Whether it has headers, and a date and a quantity among them."""
        return bool(self.header[0] and self.dates and self.quantities)

    def _is_headed_as_a_name(self, j: int) -> bool:
        header = self.entries[j].header
        input_named = recognise(header).name
        if input_named in NUMERIC or has_word(header, words.QUANTITIES | words.MAYBE_QUANTITIES):
            return False
        return input_named in _NAMING or (
            has_word(header, words.NAMES) and not has_word(header, words.NO_PRODUCTS)
        )

    @cached_property
    def headed_as_names(self) -> list[int]:
        """The columns whose headers may name a product. "Item" comes before "Customer name"."""
        if "name" in self.told:
            return list(self.told["name"])
        found = [j for j in self.open_columns if j not in self.dates and self._is_headed_as_a_name(j)]
        return sorted(found, key=lambda j: not has_word(self.entries[j].header, words.PRODUCTS))

    @property
    def surely_names(self) -> list[int]:
        """Those that a table of products could be named by. "Product code" is surer than "Name" or "ID"."""
        found = [j for j in self.headed_as_names if recognise(self.entries[j].header).name in _NAMING]
        by_words = (
            [j for j in found if has_word(self.entries[j].header, own)]
            for own in (words.PRODUCTS, words.NAMES)
        )
        return next(filter(None, by_words), found)

    @cached_property
    def texts(self) -> list[int]:
        """The columns that have no role by their header, and hold no figures."""
        taken = {*self.dates, *self.quantities, *self.headed_as_names, *self.figures}
        others = [j for j in self.open_columns if j not in taken and self.unit_headed(j) is None]
        return [j for j in others if any(self.entries[j].cells)]

    @property
    def maybe_names(self) -> list[int]:
        """The columns that are headed as a product's name or code, and then the others that may hold one."""
        return self.headed_as_names if "name" in self.told else self.headed_as_names + self.texts

    def unit_of_quantity(self, j: int) -> str:
        """As stated, or else as the header has it."""
        if told := self.stated("D"):
            return told.unit
        header = self.entries[j].header
        if (guess := recognise(header)).name == "D":
            return guess.unit
        return ", ".join(note for note in split_note(header)[1] if units.is_unit(note))


def grid_of(opened: Opened) -> Grid:
    """The rows of a source. A document's keys are its headers."""
    if opened.grid:
        return opened.grid
    entries = opened.known.found
    rows = [[entry.header for entry in entries], *map(list, zip(*(e.cells for e in entries), strict=True))]
    return Grid(list(enumerate(rows, 1)))


def entries_below(header: Row, rows: Sequence[Row]) -> list[Entry]:
    """An entry for each column, with the cells of these rows."""
    number, headers = header

    def entry(j: int) -> Entry:
        return Entry(
            header=cell_at(headers, j),
            header_place=at(number, j) if number else f"column {letters(j)}",
            cells=[cell_at(cells, j) for _, cells in rows],
            place=lambda i: at(rows[i][0], j),
            position=f"column {letters(j)}",
        )

    return [entry(j) for j in range(len(headers) or max((len(cells) for _, cells in rows), default=0))]


def _by_role(statements: Sequence[Statement], entries: Sequence[Entry]) -> dict[str, dict[int, Statement]]:
    """The statements by their input and their column. Of two about a column or a role, the later counts."""
    told: dict[str, dict[int, Statement]] = {}
    for statement in (said for said in statements if said.name != KEEP):
        columns, role = entries_meant(statement.header, entries), statement.name or "ignore"
        if len(columns) == 1:  # a run of periods gives both the dates and the quantities
            for earlier in told.values():
                earlier.pop(columns[0], None)
        if columns and role in ROLES:
            told[role] = dict.fromkeys(columns, statement)
        elif columns:
            told.setdefault(role, {}).update(dict.fromkeys(columns, statement))
    return {role: columns for role, columns in told.items() if columns}


def layout_of(rows: Sequence[Row], statements: Sequence[Statement]) -> Layout:
    """The layout of the table that starts with these rows. Statements about other tables are passed over."""
    header, periods = _header_row(rows)
    entries = entries_below(header, [row for row in rows[:PREAMBLE] if row[0] > header[0]])
    told = _by_role(statements, entries)
    stated = list(told.get("D", ()))
    is_as_found = stated[:1] == periods[:1] and stated[-1:] == periods[-1:]  # so totals among them stay out
    if stated and not is_as_found:
        periods = stated if len(stated) > 1 else []
    periods = [j for j in periods if j not in told.get("ignore", ())]
    return Layout(header=header, entries=entries, periods=periods, told=told)
