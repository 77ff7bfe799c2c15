"""Say a fault of many products once, with their rows and with a way on."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ..answers import another_column, in_place_of, leave_out
from ..inputs import NEEDED
from ..notes import Answer, Level, Note, ended
from ..sources.cells import listed
from .faults import Faults
from .merging import Inputs

FEW = 3  # faults of a kind, each of which is still said by itself
MOST_RUNS = 10  # of rows that are listed
_VALUES = re.compile(r"'[^']*'|\"[^\"]*\"|(?<== )[^,:]*|[-+]?\d[\d.,e+-]*")  # what differs from row to row


def _runs(products: Sequence[int], places: Sequence[str]) -> list[str]:
    """Such as "row 3 to row 80" for products that follow each other."""
    members = set(products)
    firsts = [i for i in products if i - 1 not in members]
    lasts = [i for i in products if i + 1 not in members]
    return [
        places[a] if a == b else f"{places[a]} to {places[b]}" for a, b in zip(firsts, lasts, strict=True)
    ]


def _ways_around(fault: Note, inputs: Inputs) -> Iterator[Answer]:
    """How to plan without the columns that a fault blames."""
    for name in fault.inputs:
        columns = [f.column for f in inputs.figures.get(name, ()) if f.column.kind != "flag" and not f.parts]
        if not columns:
            continue
        if name not in NEEDED:
            yield leave_out(columns)
        else:
            yield another_column(name)
        if name != "D":
            yield in_place_of(columns[0])


def _said_once(alike: dict[int, Note], places: Sequence[str], inputs: Inputs) -> Note:
    """One note for a fault of many products: that of the first, with the rows of the others."""
    first, *others = alike
    fault = alike[first]
    likewise = f"likewise {listed(_runs(others, places), MOST_RUNS)}: {len(alike):,} products in all"
    fault = fault._replace(place=f"{fault.place} ({likewise})")
    if not fault.answers and (answers := list(_ways_around(fault, inputs))):
        return fault._replace(text=f"{ended(fault.text)} Correct the file, or:").answered_by(answers)
    return fault


def grouped(faults: Faults, places: Sequence[str], inputs: Inputs) -> list[Note]:
    """The faults in file order, each with a place. Many of a kind are one, as are those of a question."""
    kinds: dict[tuple[object, ...], dict[int, Note]] = defaultdict(dict)
    for i in sorted(faults):
        seen: Counter[object] = Counter()  # one product may have two of a kind, as in two periods
        for fault in dict.fromkeys(note for note in faults[i] if note.level is Level.FAULT):
            kind = fault.inputs, _VALUES.sub("", fault.text), tuple(a.flags for a in fault.answers)
            seen[kind] += 1
            kinds[kind, seen[kind]][i] = fault._replace(place=fault.place or places[i], product=i)
    notes = []
    for alike in kinds.values():
        is_a_question = bool(next(iter(alike.values())).answers)
        is_one_cell = len({fault.place for fault in alike.values()}) == 1  # a setting
        if is_one_cell:
            notes.append(next(iter(alike.values())))
        elif len(alike) > FEW or is_a_question or len(alike) == len(places):
            notes.append(_said_once(alike, places, inputs))
        else:
            notes += alike.values()
    return sorted(notes, key=lambda note: note.product)
