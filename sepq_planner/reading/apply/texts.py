"""The inputs that are text: each product's name, machine, time unit and free parameters."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from sepq.maths.validation import ParameterError

from ..answers import one_of_each
from ..notes import Level, Note, Refusal, question
from ..reading import Column
from ..sources.cells import Unreadable, text_of
from ..table import Entry
from ..types import Raw
from .faults import Faults

FREE = {"n": "n", "tp": "t_p", "x": "x"}
Pairs = list[tuple[Column, Entry]]


class Texts(NamedTuple):
    names: list[str]
    machines: list[str]
    time_units: list[str]
    free: list[tuple[str, ...]]
    faults: Faults
    notes: list[Note]
    descriptions: list[str]


def parse_free(text: Raw) -> tuple[str, ...]:
    """Read a list such as "n, t_p"."""
    parts = re.split(r"[\s,;+&]+", str(text).lower())
    words = [re.sub(r"[\W_]", "", part) for part in parts if part not in ("", "and")]
    if any(word not in FREE for word in words):
        raise ParameterError(f"free = {text!r}, but it may name only n and t_p")
    return tuple(FREE[word] for word in ("n", "tp") if word in words)


class _Reader:
    """Reads one input after another, and gathers what there is to say of them."""

    def __init__(self, pairs: Pairs, count: int) -> None:
        self.pairs, self.count = pairs, count
        self.faults: Faults = defaultdict(list)
        self.notes: list[Note] = []

    def _cells(self, column: Column, entry: Entry) -> list[str]:
        """A column's texts, with "" for each cell at fault, whose fault is recorded."""
        texts = [cell if type(cell) is str else text_of(cell) for cell in entry.cells]
        name = str(column.name)
        for i, cell in enumerate(entry.cells):
            if type(cell) is Unreadable:
                texts[i] = ""
                if name != "description":  # which is only shown
                    self.faults[i].append(Note(Level.FAULT, f"{name} {cell.reason}", entry.place(i), (name,)))
        return texts

    def texts(self, name: str) -> list[str]:
        """Each product's text. Several columns may fill each other's blanks, but must not disagree."""
        own = [(column, entry) for column, entry in self.pairs if column.name == name]
        if not own:
            return [""] * self.count
        texts = self._cells(*own[0])
        for column, entry in own[1:]:
            both = list(zip(texts, self._cells(column, entry), strict=True))
            if any(old and new and old != new for old, new in both):
                first = own[0][0].header
                twice = f"{name} is given twice: as {first!r} and as {column.header!r} at {column.place}"
                answers = one_of_each([column for column, _ in own])
                if name not in ("machine", "description"):
                    raise Refusal(f"{twice}. Which holds?", [name], answers=answers)
                level = Level.DOUBT if name == "machine" else Level.NOTE
                self.notes.append(
                    question(f"{twice}, and neither is used. Which holds?", answers, [name], level)
                )
                return [""] * self.count
            texts = [old or new for old, new in both]
        return texts

    def free(self, texts: Sequence[str]) -> list[tuple[str, ...]]:
        free: list[tuple[str, ...]] = [()] * self.count
        for i, text in enumerate(texts):
            if not text:
                continue
            try:
                free[i] = parse_free(text)
            except ParameterError as error:
                entry = next(entry for column, entry in self.pairs if column.name == "free")
                self.faults[i].append(Note(Level.FAULT, str(error), place=entry.place(i), inputs=("free",)))
        return free


def texts_of(pairs: Pairs, count: int) -> Texts:
    """The inputs that are no numbers, for each of `count` products."""
    reader = _Reader(pairs, count)
    names, machines, free, time_units = map(reader.texts, ("name", "machine", "free", "time_unit"))
    descriptions = reader.texts("description")
    if any(descriptions):
        descriptions = ["" if text == name else text for name, text in zip(names, descriptions, strict=True)]
    return Texts(
        names=names,
        machines=machines,
        time_units=time_units,
        free=reader.free(free),
        faults=reader.faults,
        notes=reader.notes,
        descriptions=descriptions,
    )
