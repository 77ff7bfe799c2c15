"""What a user states about the columns, and which entry each statement is about."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from sepq.maths.validation import ParameterError, unknown

from .. import units
from ..inputs import NUMERIC, TEXTS
from ..notes import Flag, refuse_placeholder
from ..reading import FROM_ABOVE
from ..sources.cells import listed, text_of
from ..table import Entry
from ..types import Raw
from ..units.meaning import meaning
from .headers import key, recognise

NAMES = {name.lower(): name for name in (*NUMERIC, *TEXTS)}
DATE = "date"  # what a history's column of dates, or of period numbers, is stated as
KEEP = "keep"  # in place of an input: only the rows count whose cell is the statement's `unit`
IN_HISTORY = "history:"  # before a header that the file of products has too
_A_DATE = re.compile(r"(?i)(?:date|period)(?:,? ((?:day|month|year) first))?")


class Statement(NamedTuple):
    """What the user says that one header gives, as in `--column "Units/hr=P per hour"`."""

    header: str  # or a position, or a run such as "Jan..Dec"
    name: str | None = None  # None: ignore it
    unit: str = ""
    history: bool = False
    or_none: bool = False
    saved: bool = False  # it comes from a columns file
    optional: bool = False  # it may be about another table, or about an earlier export
    skips_blanks: bool = False

    @property
    def is_kept(self) -> bool:
        """Whether it was not typed now, and so lapses if its header is gone."""
        return self.saved or self.optional

    @property
    def times(self) -> list[str]:
        return units.of_kind(units.parse(self.unit), "time")


def _input_and_unit(text: str) -> tuple[str, str]:
    """Read an input, by its name or by a usual header, and then a unit that fits it."""
    if found := _A_DATE.fullmatch(text):
        return DATE, (found[1] or "").lower()
    if text.lower() == f"name {FROM_ABOVE}":
        return "name", FROM_ABOVE
    name, unit, _ = recognise(text)
    if text.lower() == "description":  # as a header, it may name the product
        return "description", ""
    first, _, rest = text.partition(" ")
    if first.lower() in NAMES and name in (None, NAMES[first.lower()]):
        name, unit = NAMES[first.lower()], rest.strip()
    if name is None:
        raise ParameterError(unknown(first, [*NAMES.values(), "ignore"]))
    strange = units.of_kind(units.parse(unit), "unknown") if name in NUMERIC else unit.split()
    if strange:
        raise ParameterError(f"{listed(strange)} is no unit that sepq knows for {name}")
    if name in NUMERIC:
        meaning(NUMERIC[name], unit)  # it refuses a unit that cannot be right
    return name, unit


def statement(header: Raw, said: Raw, saved: bool = False) -> Statement:
    """Read what is said of one header.

    >>> statement("Units/hr", "P per hour")[1:3], statement("Buyer", None).name
    (('P', 'per hour'), None)
    """
    header = text_of(header).strip()
    if not header or not isinstance(said, str | None):
        raise ParameterError(f"{header!r}: a statement needs a header and a text, such as 'P per hour'")
    if said is None or said.strip().lower() == "ignore":
        return Statement(header, saved=saved)
    refuse_placeholder(f"{header}={said}")
    text, or_none = re.subn(r",? or none$", "", said.strip())
    text, skips_blanks = re.subn(r",? or unknown$", "", text)
    text, history = re.subn(r",? history$", "", text)
    try:
        name, unit = _input_and_unit(text)
    except ParameterError as error:
        raise ParameterError(f"the statement {header + '=' + said!r} cannot be used: {error}") from None
    return Statement(
        header,
        name,
        unit,
        history=bool(history),
        or_none=bool(or_none),
        saved=saved,
        skips_blanks=bool(skips_blanks),
    )


def as_flag(told: Statement) -> Flag:
    """The flag of `sepq solve` that makes this statement."""
    if told.name is None:
        return "--ignore", told.header
    if told.name == KEEP:
        return "--keep", f"{told.header}={told.unit}"
    words = [told.name, told.unit]
    if told.history:
        words.append("history")
    if told.or_none:
        words.append("or none")
    elif told.skips_blanks:
        words.append("or unknown")
    return "--column", f"{told.header}={' '.join(filter(None, words))}"


def header_of(entry: Entry) -> str:
    return " ".join(text_of(entry.header).split())


def _entries_called(text: str, entries: Sequence[Entry]) -> list[int]:
    """The entries that a text means: by exact header, by position, in any case, or by its letters alone."""
    text = " ".join(text.split())
    tests: list[Callable[[Entry], bool]] = [
        lambda entry: header_of(entry) == text,
        lambda entry: entry.position in (text.lower(), text, f"column {text}"),
        lambda entry: header_of(entry).casefold() == text.casefold(),
        lambda entry: key(text) != "" and key(entry.header) == key(text),
    ]
    for test in tests:
        if found := [j for j, entry in enumerate(entries) if test(entry)]:
            return found
    return []


def _run_of_entries(text: str, entries: Sequence[Entry]) -> list[int]:
    """The entries from one to another, as in "Jan..Dec"."""
    ends = [_entries_called(end, entries) for end in text.split("..")]
    if [len(found) for found in ends] != [1, 1]:
        return []
    (first,), (last,) = ends
    return list(range(first, last + 1)) if first < last else []


def entries_meant(text: str, entries: Sequence[Entry]) -> list[int]:
    """The positions of the entries that a statement with this header is about."""
    return _entries_called(text, entries) or _run_of_entries(text, entries)


def _by_entry(told: Statement, entries: Sequence[Entry]) -> dict[int, Statement]:
    """The statement, for each entry that it is about."""
    found = _entries_called(told.header, entries)
    if len(found) > 1:
        positions = listed([entries[j].position for j in found])
        raise ParameterError(f"{told.header!r} heads {positions}: name the one that you mean in that way")
    if not found and (found := _run_of_entries(told.header, entries)):
        told = told._replace(history=told.name is not None)
    if told.history and told.name != "D":
        raise ParameterError(f"{told.header!r} is a history, so it can give only the demand, D")
    if not (found or told.is_kept):
        headers = listed([repr(header_of(entry)) for entry in entries if entry.header != ""], 50)
        raise ParameterError(f"no header is {told.header!r}; the headers are {headers}")
    return dict.fromkeys(found, told)


def _agree(old: Statement, new: Statement) -> bool:
    """Whether two statements give one input, and no different time units."""
    return old.name == new.name and not (old.times and new.times and old.times != new.times)


def match(statements: Sequence[Statement], entries: Sequence[Entry]) -> dict[int, Statement]:
    """The statement for each entry. A flag beats a columns file; a later flag corrects or completes one."""
    matched: dict[int, Statement] = {}
    for told in statements:
        for j, new in _by_entry(told, entries).items():
            old = matched.get(j)
            if new.name == KEEP:  # it says nothing of what the column gives
                continue
            if old is None or (old.saved and not new.saved):
                matched[j] = new
            elif _agree(old, new):
                fuller = max(new, old, key=lambda said: (bool(said.times), len(said.unit)))
                matched[j] = fuller._replace(
                    or_none=old.or_none or new.or_none, skips_blanks=old.skips_blanks or new.skips_blanks
                )
            elif not new.saved:  # an answer is added to the command that raised its question
                matched[j] = new
            elif old.saved:
                raise ParameterError(f"two statements about {header_of(entries[j])!r} disagree: keep one")
    return matched
