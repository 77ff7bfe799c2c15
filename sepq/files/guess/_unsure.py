"""What the guess is unsure of: unused numbers, words that are not understood, and hidden sheets."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from ...maths.notation import ORDERING
from ...maths.validation import ParameterError, unknown
from .. import units
from ..inputs import LATE, NEEDED, NUMERIC
from ..notes import Flag, Note, Refusal, doubt, warning
from ..reading import Column
from ..sources.cells import listed, text_of
from ..sources.numerals import is_number
from ..table import Entry, Table
from ..units.calendar import SETTINGS, Calendar
from ..units.meaning import meaning
from .columns import is_full
from .headers import CLASSIC, KNOWN, near_miss, split_note
from .history import period


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?i)(?<![a-z])({pattern})(?![a-z])")


LIMIT = _words(r"m(in|ax)(imum)?|limit|cap(acity)?|expir\w*|fixed (lot|batch)|life")
LOSS = _words("yield|oee|efficiency|availability|(up|down) ?time")
SHORTAGE = _words(r"back[ -]?(order|log)\w*|shortage|stock[ -]?out|lost sales?")
LABEL = _words(r"(no|nr|number|id|code|index|ean|barcode)\W*$|^(#|page|year|date|rev\w*|version)\W*$")
SUM = _words("total|sum|average|avg|mean|ytd|year")
SUGGESTIVE = {
    "theta": _words(r"scrap|defect\w*|reject\w*|waste"),
    "lot_multiple": _words(r"multiple|per (reel|roll|pack|box|case|carton|pallet|drum|bag)"),
}
OTHER_SHARES = {"service_level": _words("service"), "holding_rate": _words("carry(ing)?|interest|capital")}
PLANNED_WITH = {word: name for word, name in KNOWN.items() if name not in LATE}


def _suggestion(column: Column, entry: Entry, given: set[str | None]) -> Column:
    """The input that a slip, a word or a unit gives away; or none."""
    header, cells = column.header, " ".join(map(text_of, entry.cells[:3]))
    words = tuple(w for w in units.parse(f"{header}, {entry.unit}") if w.kind in ("time", "share"))
    fast = any(w.under and w.value in ("second", "minute", "hour", "shift", "day") for w in words)
    costly = re.search(r"(?i)cost|price|wage|[$€£]|\bhours", header)
    share = ("%" in header + cells) and not (costly or LOSS.search(header))
    name = near_miss(header) or next((name for name, hint in SUGGESTIVE.items() if hint.search(header)), None)
    of_what = next((name for name, hint in OTHER_SHARES.items() if hint.search(header)), "theta")
    name = name or ("P" if fast and not costly else of_what if share else None)
    if name is None or name in given:
        return column._replace(name=None)
    fitting = tuple(w for w in words if w.kind in NUMERIC[name].unit)
    return column._replace(name=name, unit=units.spelled(fitting))


def calendar_for(columns: Sequence[Column], table: Table) -> list[Flag]:
    """The settings that these columns' time units need, where the file has no calendar."""
    timed = [c for c in columns if c.name in NUMERIC and c.name not in (*ORDERING, "max_cycle")]
    times = {time for c in timed for time in units.of_kind(units.parse(c.unit), "time")}
    pairs = zip(columns, table.entries, strict=True)
    with suppress(ParameterError, ValueError):
        settings = {str(c.name): float(text_of(e.cells[0])) for c, e in pairs if c.name in SETTINGS}
        if all(value > 0 for value in settings.values()):
            return [("--set", setting) for setting in Calendar(settings).lacks(times)]
    return []


def _has_figures(entry: Entry) -> bool:
    cells = [cell for cell in entry.cells[:200] if cell != ""]
    return bool(cells) and sum(map(is_number, cells)) >= len(cells) / 2


def refuse_slips(table: Table, columns: Sequence[Column]) -> dict[int, str]:
    """A key that is not known, or a header that nearly spells an input, was probably meant to count."""
    given = {c.name for c in columns}
    faults: dict[int, str] = {}
    among = CLASSIC if is_full(table, columns) else PLANNED_WITH
    for column, entry in zip(columns, table.entries, strict=True):
        if column.name or column.stated or column.recognised:
            continue
        if table.strict:
            text = unknown(column.header, NUMERIC)
            if table.places == [""]:
                raise Refusal(f"{column.place}: {text} To leave it out, add", (), [column.ignored()])
            faults |= {i: text for i, cell in enumerate(entry.cells) if cell != ""}
        elif (meant := near_miss(column.header, among)) and meant not in given and _has_figures(entry):
            told = column._replace(name=meant, unit=", ".join(split_note(column.header)[1]))
            text = (
                f"{column.place}: unknown {column.header!r}; did you mean {meant}? If so, correct it, or add"
            )
            raise Refusal(text, [meant], [told.told()])
    return faults


def require_the_few(table: Table, columns: Sequence[Column]) -> None:
    given = {c.name for c in columns}
    if absent := [
        name for name in NEEDED if name not in given and not (name == "h" and "holding_rate" in given)
    ]:
        unused = [f"{c.kind} {c.header!r}" for c in columns if not c.name] + table.ignored
        text = f"missing {' and '.join(f'{name} ({NEEDED[name]})' for name in absent)}"
        text += f"; not understood: {listed(unused, 50)}" * bool(unused)
        remedy = [("--column", f"HEADER={name}{' per year' * (name != 'K')}") for name in absent]
        raise Refusal(
            f"{text}. Put your own header for each HEADER, and your own time unit, in", absent, remedy
        )


def _unused(table: Table, columns: Sequence[Column], spare: list[int]) -> Iterator[Note]:
    entries, given = table.entries, {c.name for c in columns if units.is_unit(c.unit)}
    has_history = any(c.history for c in columns)

    def counts(j: int) -> bool:
        header, cells = columns[j].header, list(map(text_of, entries[j].cells[:3]))
        serial = j == 0 and cells in (["0", "1", "2"][: len(cells)], ["1", "2", "3"][: len(cells)])
        summed = has_history and (SUM.search(header) or period(header))
        return _has_figures(entries[j]) and not (serial or summed or LABEL.search(header))

    if not (numbers := list(filter(counts, spare))):
        return
    meant = list(columns)
    for j in numbers:
        meant[j] = _suggestion(columns[j], entries[j], given)
        given.add(meant[j].name)
    headers = [repr(columns[j].header) if columns[j].header else entries[j].position for j in numbers]
    text = f"the numbers of {listed(headers)} are not used"
    if any(SHORTAGE.search(header) for header in headers):
        text += ", and shortages are not planned for"
    guesses = [
        f"{meant[j].header!r} is the {NUMERIC[name].meaning.lower()}"
        for j in numbers
        if (name := meant[j].name)
    ]
    remedy = [meant[j].told() for j in numbers] + (calendar_for(meant, table) if guesses else [])
    text += f". If {' and '.join(guesses)}, add" if guesses else ". If the plan does not need them, add"
    yield doubt(text, (), remedy)


def left_out(columns: Sequence[Column]) -> list[str]:
    unused = [c for c in columns if not (c.name or c.stated)]
    return [f"{c.kind} {c.header!r}" if c.header else f"the {c.kind} at {c.place}" for c in unused]


def doubts_of(table: Table, columns: Sequence[Column]) -> Iterator[Note]:
    """The doubts and warnings of a reading."""
    pairs = list(zip(columns, table.entries, strict=True))
    spare = [j for j, (c, e) in enumerate(pairs) if not (c.name or c.stated or c.recognised)]
    if limits := [repr(columns[j].header) for j in spare if LIMIT.search(columns[j].header)]:
        advice = "if that limits the lot, head it Min batch, Max batch, Pack size or Shelf life"
        yield warning(f"the plan does not keep {listed(limits)}; {advice}")
    if losses := [repr(columns[j].header) for j in spare if LOSS.search(columns[j].header)]:
        advice = "give the scrap rate, and the production rate that is really reached"
        yield warning(f"the plan does not allow for {listed(losses)}; {advice}")
    unused = list(_unused(table, columns, spare * (not table.strict)))
    for column, entry in pairs:
        if column.name and entry.hidden_on and not column.stated:
            text = (
                f"{column.header} = {text_of(entry.cells[0])} comes from the hidden sheet {entry.hidden_on!r}"
            )
            yield doubt(f"{text}. To plan without it, add", [column.name], [column.ignored()])
        with suppress(ParameterError):  # applying the reading says why
            if column.name in NUMERIC and (words := meaning(NUMERIC[column.name], column.unit).doubts):
                better = [
                    flag for note in unused for flag in note.remedy if flag[1].endswith(f"={column.name}")
                ]
                text = (
                    f"{column.header!r} is read without {listed(list(map(repr, words)))}, "
                    f"which is no unit that sepq knows. "
                )
                text += "If another column gives it in items, add" if better else "If that is right, add"
                yield doubt(text, [column.name], better or [column.told()])
    yield from unused
