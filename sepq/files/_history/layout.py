"""Which columns of a history hold the product, the date and the quantity, to judge by its first rows."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from .. import units
from .._types import Raw
from ..guess.headers import recognise, split_note
from ..guess.source import Opened
from ..guess.statements import DATE, Statement, entries_meant, header_of
from ..inputs import NUMERIC
from ..sources.cells import PREAMBLE, Grid, Row, at, cell_at, letters
from ..sources.numerals import is_number, is_value
from ..table import Entry
from .spelling import PERIOD_WORDS, as_date, as_numbered, is_plainly_a_date

HEADER_WITHIN = 30  # filled rows, which leaves room for a title and some settings
FEWEST_PERIODS = 3  # side by side; two dates may well be those of an order and its delivery
_DATE_WORDS = {"date", "datetime", "timestamp", "time", "dt", "ds", *PERIOD_WORDS} - {"w", "m", "q", "p", "t"}
_PRODUCT_WORDS = {"sku", "item", "product", "part", "material", "article", "code", "description", "name"}
_NAMING = ("name", "description")
_QUANTITY_WORDS = {"qty", "quantity", "unit", "piece", "pc", "sold", "demand", "usage", "consumption", "used"}
_LOOSE_QUANTITY_WORDS = {"sale", "volume", "shipped", "issued", "ordered"}  # "Sales" may be money
_NO_SALE = re.compile(
    r"(?i)price|cost|value|revenue|profit|stock|hand|inventory|forecast|return|received|[$€£%]"
    r"|\b(id|no|nr|number|code|usd|eur|gbp)\b"
)


def _header_words(header: Raw) -> set[str]:
    """Its words outside brackets, in the singular."""
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", split_note(header)[0])
    return {word.lower() if len(word) < 3 else word.lower().removesuffix("s") for word in words}


def telling_cells(texts: Sequence[str]) -> list[str]:
    """The cells that show a text file to be split at the right delimiter."""
    known = _DATE_WORDS | _PRODUCT_WORDS | _QUANTITY_WORDS
    return [text for text in texts if text.strip().lower() in known or is_plainly_a_date(text.strip())]


def _kind_of_period(cell: Raw) -> str | None:
    """What the headers of one run of periods have in common."""
    if numbered := as_numbered(cell):
        return f"numbered {numbered.unit}"
    if spelled := as_date(cell):
        return f"dated {len(spelled.text.split())} {'q' in str(cell).lower()}"
    return None


def _periods_across(cells: Sequence[Raw], below: Sequence[Raw]) -> list[int]:
    """The columns that a row heads with periods. Totals by quarter or year among them are left out."""
    kinds = {j: kind for j, cell in enumerate(cells) if cell != "" and (kind := _kind_of_period(cell))}
    if len(kinds) < FEWEST_PERIODS:
        return []
    usual, _ = Counter(kinds.values()).most_common(1)[0]
    columns = [j for j, kind in kinds.items() if kind == usual]
    if len(columns) < FEWEST_PERIODS or any(is_plainly_a_date(cell_at(below, j)) for j in columns):
        return []
    if all(is_number(cells[j]) for j in columns):  # bare numbers are figures, unless they count up
        numbers = [int(re.sub(r"\D", "", str(cells[j]).removesuffix(".0"))) for j in columns]
        steps = [b - a for a, b in zip(numbers, numbers[1:], strict=False)]
        if steps.count(1) < max(FEWEST_PERIODS - 1, 0.75 * len(steps)):  # a new year starts again
            return []
    return columns


def _header_row(rows: Sequence[Row]) -> tuple[Row, list[int]]:
    """The first of the fullest rows that hold words or periods over figures, and the columns of periods."""
    best: tuple[Row, list[int]] = (0, []), []
    most = 1
    for i, (number, cells) in enumerate(rows[:HEADER_WITHIN]):
        count = len(cells) - cells.count("")
        below = [row for _, row in rows[i + 1 : i + 4]]
        if count <= most or not any(is_number(cell) for row in below for cell in row):
            continue
        periods = _periods_across(cells, below[0])
        if periods or not any(is_value(cell) or is_plainly_a_date(cell) for cell in cells):
            best, most = ((number, cells), periods), count
    return best


def _mostly(entry: Entry, test: Callable[[Raw], object]) -> bool:
    cells = [cell for cell in entry.cells[:40] if cell != ""]
    return sum(map(bool, map(test, cells))) > len(cells) / 2


@dataclass(frozen=True)
class Layout:
    """The likely columns for each role, the best first. A statement leaves no other."""

    header: Row  # numbered 0 if there is none
    entries: list[Entry]  # every column, with its first cells
    periods: list[int]  # the columns of periods side by side; none if each row has a date
    told: Mapping[str, Mapping[int, Statement]]  # by the input stated, or "ignore"; and then by column

    def stated(self, name: str) -> Statement | None:
        return next(iter(self.told.get(name, {}).values()), None)

    @cached_property
    def _open_columns(self) -> list[int]:
        taken = {j for columns in self.told.values() for j in columns} | set(self.periods)
        return [j for j in range(len(self.entries)) if j not in taken]

    def unit_headed(self, j: int) -> str | None:
        """The unit of a column that is headed "Week" or "Month no"; "" for "Period"."""
        words = _header_words(self.entries[j].header) - {"no", "nr", "num", "number", "fiscal", "calendar"}
        return PERIOD_WORDS.get(words.pop()) if len(words) == 1 and words <= _DATE_WORDS else None

    @cached_property
    def dates(self) -> list[int]:
        """The columns of whole dates, or else those that number a period."""
        if self.periods:
            return []
        if DATE in self.told:
            return list(self.told[DATE])
        dated, numbered = [], []
        for j in self._open_columns:
            entry, words = self.entries[j], _header_words(self.entries[j].header)
            if not words & _DATE_WORDS:
                if not words & _PRODUCT_WORDS and _mostly(entry, is_plainly_a_date):
                    dated.append(j)
            elif _mostly(entry, is_plainly_a_date):
                dated.append(j)
            elif self.unit_headed(j) is not None and _mostly(entry, as_numbered):
                numbered.append(j)
            elif (self.unit_headed(j) is not None or "date" in words) and _mostly(entry, as_date):
                (numbered if self.unit_headed(j) == "year" else dated).append(j)
        finest_first = ["day", "week", "", "month", "quarter", "year"]
        if dated:  # a month beside a date repeats it
            return [j for j in dated if self.unit_headed(j) in (None, "day")] or dated[:1]
        return sorted(numbered, key=lambda j: finest_first.index(self.unit_headed(j) or ""))[:1]

    def parts_of_date(self) -> dict[str, int]:
        """By unit: the columns that make one date together, as Year and Month do. Most files have none."""
        j = self.dates[0]
        unit = self.unit_headed(j)
        if unit in (None, "year") or not _mostly(self.entries[j], as_numbered):
            return {}
        headed = {self.unit_headed(k): k for k in self._open_columns}
        larger = ["year", "month"] if unit == "day" else ["year"]
        if not headed.keys() >= set(larger):
            return {}
        return {name: headed[name] for name in larger} | {unit or "month": j}

    @cached_property
    def figures(self) -> list[int]:
        """Every column of numbers that could be the quantity."""
        free = [j for j in self._open_columns if j not in self.dates and self.unit_headed(j) is None]
        return [j for j in free if _mostly(self.entries[j], is_number) and not self._names_products(j)]

    @cached_property
    def quantities(self) -> list[int]:
        """The columns whose words say best that they hold what was sold."""
        if self.periods:
            return []
        if "D" in self.told:
            return list(self.told["D"])
        ranks = {}
        for j in self.figures:
            header = header_of(self.entries[j]).replace("_", " ")
            words, input_named = _header_words(header), recognise(header).name
            if _NO_SALE.search(header) or input_named not in (None, "D", "current_lot"):
                continue
            if words & _QUANTITY_WORDS:
                ranks[j] = 2 if input_named == "current_lot" else 1
            elif input_named == "D" or words & _LOOSE_QUANTITY_WORDS:
                ranks[j] = 3
        return [j for j, rank in ranks.items() if rank == min(ranks.values())]

    @property
    def is_a_list_of_sales(self) -> bool:
        """Whether it has headers, and a date and a quantity among them."""
        return bool(self.header[0] and self.dates and self.quantities)

    def _names_products(self, j: int) -> bool:
        header = self.entries[j].header
        input_named, words = recognise(header).name, _header_words(header)
        if input_named in NUMERIC or words & (_QUANTITY_WORDS | _LOOSE_QUANTITY_WORDS):
            return False
        return input_named in _NAMING or bool(words & _PRODUCT_WORDS and not words & {"price", "cost"})

    @cached_property
    def headed_as_names(self) -> list[int]:
        if "name" in self.told:
            return list(self.told["name"])
        found = [j for j in self._open_columns if j not in self.dates and self._names_products(j)]
        return sorted(
            found, key=lambda j: not _header_words(self.entries[j].header) & (_PRODUCT_WORDS - {"name"})
        )

    @property
    def plainly_names(self) -> list[int]:
        """Those that a table of products could be named by. "Product code" is surer than "ID"."""
        found = [j for j in self.headed_as_names if recognise(self.entries[j].header).name in _NAMING]
        return [j for j in found if _header_words(self.entries[j].header) & _PRODUCT_WORDS] or found

    @cached_property
    def names(self) -> list[int]:
        """The columns that are headed as a product's name or code, and then the others that may hold one."""
        if "name" in self.told:
            return self.headed_as_names
        taken = {*self.dates, *self.quantities, *self.headed_as_names}
        others = [j for j in self._open_columns if j not in taken and self.unit_headed(j) is None]
        texts = [j for j in others if j not in self.figures and any(self.entries[j].cells)]
        return self.headed_as_names + texts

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


def layout_of(rows: Sequence[Row], statements: Sequence[Statement]) -> Layout:
    """The layout of the table that starts with these rows. Statements about other tables are passed over."""
    header, periods = _header_row(rows)
    entries = entries_below(header, [row for row in rows[:PREAMBLE] if row[0] > header[0]])
    told: dict[str, dict[int, Statement]] = {}
    for statement in statements:
        columns = entries_meant(statement.header, entries)
        for name, earlier in told.items():  # the later statement counts, but periods have dates too
            if len(columns) == 1 or name == (statement.name or "ignore"):
                told[name] = {j: said for j, said in earlier.items() if j not in columns}
        if columns and statement.name in ("name", "D", DATE):
            told[statement.name] = dict.fromkeys(columns, statement)
        elif columns:
            told.setdefault(statement.name or "ignore", {}).update(dict.fromkeys(columns, statement))
    told = {name: columns for name, columns in told.items() if columns}
    run = list(told.get("D", ()))
    if run and (run[0], run[-1]) != (*periods[:1], *periods[-1:]):  # else totals among them stay out
        periods = run if len(run) > 1 else []
    periods = [j for j in periods if j not in told.get("ignore", ())]
    return Layout(header=header, entries=entries, periods=periods, told=told)
