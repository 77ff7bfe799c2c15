"""A file's entries, whatever its format, and the input that each one gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..maths.notation import REQUIRED
from ..maths.validation import ParameterError
from .cells import listed, text_of
from .headers import CLASSIC, KNOWN, LIMIT, LOSS, NAME_HEADERS, TEXTS, key, near_miss, recognise, split_note
from .numerals import is_number


class Entry(NamedTuple):
    """All that a file says under one header: a cell per product, and where product i's cell is."""

    header: Any
    header_place: str
    cells: Sequence[Any]
    place: Callable[[int], str]
    unit: str = ""  # from a row or a column of units
    kind: str = "column"

    @property
    def stated_unit(self) -> str:
        return ", ".join(filter(None, (recognise(self.header).unit, self.unit)))


class Borrowed(NamedTuple):
    """A setting's cell, standing in for a product's empty one."""

    setting: Entry


def single(header: Any, header_place: str, cell: Any, place: str, unit: str = "") -> Entry:
    return Entry(header, header_place, [cell], lambda _: place, unit, "line")


@dataclass
class Table:
    places: list[str]  # of each product; [""] for a file that is one plant
    found: list[Entry] = field(default_factory=list)
    settings: list[Entry] = field(default_factory=list)  # one cell each, which holds for every product
    ignored: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    faults: dict[int, str] = field(default_factory=dict)
    strict: bool = False  # a document: it reads 1.500 as one and a half, and has no room for other columns

    @property
    def full(self) -> bool:
        """Whether release 1.0 could plan it. If so, a column that it ignored must not get it refused."""
        known = {header.name for e in self.found if (header := recognise(e.header)).classic}
        return not self.strict and known >= set(REQUIRED)

    def without(self, dropped: set[int]) -> "Table":
        kept = [i for i in range(len(self.places)) if i not in dropped]

        def shorter(e: Entry) -> Entry:
            return e._replace(cells=[e.cells[i] for i in kept], place=lambda i: e.place(kept[i]))

        faults = {new: self.faults[old] for new, old in enumerate(kept) if old in self.faults}
        places = [self.places[i] for i in kept]
        return replace(self, places=places, found=list(map(shorter, self.found)), faults=faults)


def title(entries: Sequence[Entry]) -> Entry | None:
    """The entry that names the products: by its header, or else a first column of text."""

    def rank(entry: Entry) -> int:
        return NAME_HEADERS.index(k) if (k := key(split_note(entry.header)[0])) in NAME_HEADERS else 99

    if names := [e for e in entries if recognise(e.header).name == "name"]:
        return min(names, key=rank)
    first = entries[0] if entries and entries[0].kind == "column" else None
    if first and not recognise(first.header).name and not near_miss(first.header):
        return first if any(c != "" and not is_number(c) for c in first.cells[:3]) else None
    return None


def _by_name(entries: Sequence[Entry], table: Table) -> tuple[dict[str, Entry], list[Entry]]:
    chosen, strays, doubtful = {"name": name} if (name := title(entries)) else {}, [], set()
    for entry in sorted(entries, key=lambda e: not recognise(e.header).classic):
        header = recognise(entry.header)
        if header.name in (None, "name"):
            strays += [entry] * (entry is not name)
        elif (first := chosen.setdefault(header.name, entry)) is not entry:
            twice = (
                f"{header.name} is given twice: as {first.header!r} at {first.header_place} "
                f"and as {entry.header!r} at {entry.header_place}"
            )
            if recognise(first.header).classic and not header.classic and not table.strict:
                table.remarks.append(f"{twice}; the first is used")
            elif header.name == "machine" or (table.full and not header.classic):
                table.remarks.append(f"warning: {twice}; neither is used")
                doubtful.add(header.name)
            else:
                raise ParameterError(twice)
    return {name: entry for name, entry in chosen.items() if name not in doubtful}, strays


def inputs(table: Table, overridden: Sequence[str] = ()) -> dict[str, Entry]:
    """Each input's entry, with a cell for every product. What is left over joins `table.ignored`."""
    chosen, strays = _by_name(table.found, table)
    settings, more_strays = _by_name(table.settings, table)
    shared = []
    for name, setting in settings.items():
        own, said = chosen.get(name), f"{name} = {text_of(setting.cells[0])} ({setting.header_place})"
        if own is None:
            chosen[name] = setting._replace(cells=list(setting.cells) * len(table.places))
            shared += [f"{name} = {text_of(setting.cells[0])}"] * (name not in overridden)
        elif "" in own.cells and name not in TEXTS:
            chosen[name] = own._replace(cells=[Borrowed(setting) if c == "" else c for c in own.cells])
            table.remarks.append(f"{said} fills the empty cells of {own.header!r}")
        else:
            table.ignored.append(f"{said}, since {own.header!r} at {own.header_place} gives it")
    if shared and table.places != [""]:
        table.remarks.append(f"for every product: {listed(shared, 50)}")

    limits = []
    for entry in strays + more_strays:
        meant = near_miss(entry.header)
        if meant and meant not in (*chosen, *overridden) and any(map(is_number, entry.cells[:200])):
            doubt = f"{entry.header_place}: unknown {entry.header!r}; did you mean {meant}?"
            if not near_miss(entry.header, CLASSIC if table.full else KNOWN):
                table.remarks.append(f"warning: {doubt}")
            else:
                raise ParameterError(doubt)
        elif LIMIT.search(str(entry.header)):
            limits.append(repr(entry.header))
        elif LOSS.search(str(entry.header)):
            table.remarks.append(
                f"warning: the plan does not allow for {entry.header!r}; "
                "give the share of bad items as theta, and the rate really reached as P"
            )
        what = f"{entry.kind} {text_of(entry.header)!r}"
        table.ignored.append(what if entry.header != "" else f"the {entry.kind} at {entry.header_place}")
    if limits:
        table.remarks.append(
            f"warning: the plan does not keep {listed(limits)}; if that limits the lot, "
            "head it min_lot, max_lot, lot_multiple or max_cycle"
        )
    return chosen
