"""A file's own word for its items, as in a demand of "18000 bulbs" beside a cost "per bulb"."""

import re
from collections.abc import Sequence
from dataclasses import replace

from .. import units
from ..inputs import NUMERIC
from ..notes import remark
from ..reading import Column
from ..table import Entry, Table
from ._samples import LOOKED_AT


def _texts(entries: Sequence[Entry]) -> str:
    cells = [cell for entry in entries for cell in (entry.header, *entry.cells[:LOOKED_AT])]
    return "\n".join(cell for cell in cells if isinstance(cell, str)).lower()


def _counted_noun(table: Table, columns: Sequence[Column]) -> str:
    """A word that is no unit, that the demand counts and that a cost is given per; or ""."""
    pairs = list(zip(columns, table.entries, strict=True))
    demands = _texts([entry for column, entry in pairs if column.name == "D"])
    for noun in re.findall(r"\d ?([^\W\d_]{3,}?)e?s\b", demands):
        costs = _texts([entry for column, entry in pairs if column.name in ("h", "C")])
        if not units.is_unit(f"{noun}s") and re.search(rf"(per |/ ?){noun}e?\b", costs):
            return str(noun)
    return ""


def with_nouns_as_units(table: Table, columns: Sequence[Column]) -> Table:
    """The table with "units" for the word by which it counts its items."""
    noun = _counted_noun(table, columns)
    if not noun:
        return table
    pattern = re.compile(rf"(?i)(?<![a-z]){noun}e?s?\b")

    def plain(column: Column, entry: Entry) -> Entry:
        if column.name not in NUMERIC:
            return entry
        return entry._replace(cells=[pattern.sub("unit", c) if type(c) is str else c for c in entry.cells])

    entries = list(map(plain, columns, table.entries))
    count = len(table.found)
    note = remark(f"the items are counted one by one, as {noun!r} is in the demand and the costs")
    return replace(table, found=entries[:count], settings=entries[count:], remarks=[*table.remarks, note])
