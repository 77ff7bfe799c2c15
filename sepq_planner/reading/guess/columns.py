"""The input and the unit of each entry: as stated, or else as its header suggests."""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import inf

from sepq.maths.notation import REQUIRED

from .. import units
from ..inputs import NEEDED, NUMERIC
from ..notes import UNSAFE
from ..reading import Column, Rank
from ..sources.numerals import is_number
from ..table import Entry, Table
from ..units.calendar import SETTINGS
from .cells import Classify, classifier
from .headers import NAME_HEADERS, Header, candidates, is_known_by_words, key, near_miss, split_note
from .history import history_in
from .samples import LOOKED_AT, figures
from .statements import Statement, header_of
from .words import TABLE, has_a_word_of, word_set

DESCRIBES = word_set(TABLE["names"]["description"])
NOT_A_CODE = word_set(TABLE["names"]["not_a_code"])
_FEW_NAMES = 0.75  # of those that another column has


def _address(entry: Entry, headers: Counter[str]) -> str:
    """What a flag can call an entry: its header if that is its own and safe in a shell, or else its place."""
    header = header_of(entry)
    if header and headers[header] == 1 and not UNSAFE.search(header):
        return header
    return entry.position


def _borne_out(guess: Header, entry: Entry) -> Header:
    """What a header's words suggest, unless its cells strike that out."""
    if guess.name not in NUMERIC or not is_known_by_words(entry.header):
        return guess
    filled = [str(cell) for cell in entry.cells[:LOOKED_AT] if cell != ""]
    if filled and not any(letter.isdigit() for cell in filled for letter in cell) and not figures(entry):
        return Header()  # such as "Stock" over yes and no
    if guess.name not in SETTINGS:
        return guess
    for match in candidates(str(entry.header)):  # 240 working days are those of a year, and 5 of a week
        least, most = match.rule.between or (0, inf)
        if match.is_sure and all(least <= figure <= most for figure in figures(entry)):
            return Header(match.rule.name, match.unit, Rank.LOOSE)
    return Header()


def _column(entry: Entry, address: str, guess: Header, told: Statement | None) -> Column:
    """What one entry means. A statement replaces all that its header says."""
    column = Column(
        header=header_of(entry),
        address=address,
        place=entry.header_place,
        kind=entry.kind,
        recognised=guess.name is not None,
    )
    if told is None and guess.name == "carbon_tax" and entry.kind not in ("key", "flag"):
        return column._replace(recognised=False)  # a spreadsheet's may as well be the price in its costs
    if told is None:
        unit = ", ".join(filter(None, (guess.unit, entry.unit)))
        return column._replace(name=guess.name, unit=unit, rank=guess.rank)
    return column._replace(
        name=told.name,
        unit=told.unit or entry.unit,
        rank=guess.rank if guess.name == told.name else Rank.SYMBOL,
        stated=True,
        history=told.history,
        or_none=told.or_none,
        skips_blanks=told.skips_blanks,
    )


def _claim_to_the_name(column: Column) -> tuple[bool, bool, int]:
    """A sort key, least first: a column before a setting, stated before guessed, then by NAME_HEADERS."""
    word = key(split_note(column.header)[0])
    order = NAME_HEADERS.index(word) if word in NAME_HEADERS else len(NAME_HEADERS)
    return column.for_all, not column.stated, order


def _starts_with_a_name(columns: Sequence[Column], entries: Sequence[Entry], has_another: bool) -> bool:
    """Whether the first column gives no other input, and holds text or is headed as in "Product Card Id"."""
    first = columns[0]
    if first.kind != "column" or first.name not in (None, "name") or first.stated or near_miss(first.header):
        return False
    is_headed_so = not has_another and any(match.rule.name == "name" for match in candidates(first.header))
    return is_headed_so or any(cell != "" and not is_number(cell) for cell in entries[0].cells[:3])


def title(columns: Sequence[Column], entries: Sequence[Entry]) -> int | None:
    """Which column names the products: one with a plain header, or a first column of text, or any other.

    One that mostly repeats itself, as a plant's code does, yields to one that tells the rows apart.
    """
    named = [j for j, column in enumerate(columns) if column.name == "name"]
    plainly = [j for j in named if columns[j].stated or columns[j].rank < Rank.LOOSE]
    chosen = min(plainly or named, key=lambda j: _claim_to_the_name(columns[j]), default=None)
    if not plainly and _starts_with_a_name(columns, entries, has_another=bool(named)):
        chosen = 0
    if chosen is None or columns[chosen].stated or columns[chosen].for_all:
        return chosen

    def different(j: int) -> int:
        return len(set(map(str, entries[j].cells[:LOOKED_AT])) - {""})

    better = [j for j in named if different(j) and different(chosen) <= _FEW_NAMES * different(j)]
    return min(better, key=lambda j: _claim_to_the_name(columns[j]), default=chosen)


def _description(columns: Sequence[Column], chosen: int) -> int | None:
    """Which column is shown beside the name: a description beside a code, or a code beside a description."""
    if any(column.name == "description" for column in columns):
        return None
    for j, column in enumerate(columns):
        if j == chosen or column.name != "name" or column.for_all or has_a_word_of(column.header, NOT_A_CODE):
            continue
        if has_a_word_of(column.header, DESCRIBES) or key(columns[chosen].header) not in (
            "code",
            "sku",
            "id",
        ):
            return j
    return None


def _first_of_texts(columns: Sequence[Column], entries: Sequence[Entry]) -> int | None:
    """Which column tells the rows apart, where numbers stand before it and nothing names them."""
    for j, (column, entry) in enumerate(zip(columns, entries, strict=True)):
        cells = entry.cells[:LOOKED_AT]
        is_open = column.kind == "column" and not (column.name or column.stated)
        if (
            is_open
            and len(set(cells)) == len(cells) > 1
            and all(str(cell)[:1].isalpha() and not is_number(cell) for cell in cells)
        ):
            return j
    return None


def _with_one_name(columns: Sequence[Column], entries: Sequence[Entry]) -> list[Column]:
    """The columns, with one as the name and perhaps one as the description. Other names go unused."""
    chosen = title(columns, entries)
    found = [column._replace(name=None) if column.name == "name" else column for column in columns]
    if chosen is not None:
        found[chosen] = found[chosen]._replace(name="name")
        if (second := _description(columns, chosen)) is not None:
            found[second] = found[second]._replace(name="description")
    elif (texts := _first_of_texts(columns, entries)) is not None:
        found[texts] = found[texts]._replace(name="description")
    return found


def _with_history(columns: Sequence[Column], entries: Sequence[Entry]) -> list[Column]:
    """The columns, with any twelve months or four quarters as a history of demand, unless one is stated."""
    found = list(columns)
    if any(column.stated and column.history for column in columns):
        return found
    unused_headers = [
        "" if column.name or column.stated or column.for_all else entry.header
        for column, entry in zip(columns, entries, strict=True)
    ]
    time, positions = history_in(unused_headers)
    for j in positions:
        in_brackets = split_note(entries[j].header)[1]
        stated = [text for text in (*in_brackets, entries[j].unit) if text and units.is_unit(text)]
        unit = ", ".join([*stated, f"per {time}"])
        found[j] = columns[j]._replace(name="D", unit=unit, history=True, rank=Rank.LOOSE)
    return found


def _without_overruled(columns: Sequence[Column]) -> list[Column]:
    """The columns, less the guesses at an input that is stated. A setting or a history may fill blanks."""
    stated = {column.name for column in columns if column.stated and not column.for_all}
    found = []
    for column in columns:
        if column.name in stated and not (column.stated or column.for_all or column.history):
            column = column._replace(name=None)
        found.append(column)
    return found


def absent_inputs(columns: Sequence[Column]) -> list[str]:
    """The needed inputs that no column gives. A holding rate does for a holding cost."""
    given = {column.name for column in columns}
    if "holding_rate" in given:
        given.add("h")
    return [name for name in NEEDED if name not in given]


def is_full(table: Table, columns: Sequence[Column]) -> bool:
    """Whether it names all 17 of the paper's parameters plainly, and so needs no other column."""
    plain = {column.name for column in columns if column.rank is Rank.SYMBOL and not column.for_all}
    return not table.strict and plain >= set(REQUIRED)


def guess_columns(
    table: Table, told: Mapping[int, Statement], classify: Classify | None = None
) -> list[Column]:
    """A column for each of the table's entries. `told` has the user's statements, by entry."""
    classify = classify or classifier({})
    entries = table.entries
    headers = Counter(map(header_of, entries))
    columns = [
        _column(
            entry, _address(entry, headers), _borne_out(classify(entry.header).header, entry), told.get(j)
        )
        for j, entry in enumerate(entries)
    ]
    if not table.strict:  # in a document, products may spell the key of their name differently
        columns = _with_one_name(columns, entries)
    return _without_overruled(_with_history(columns, entries))
