"""What a file settles by itself, where two columns name one input. A stated column never yields."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from .. import units
from ..inputs import NUMERIC
from ..notes import Note, remark
from ..reading import Column
from ..sources.numerals import Numeral, parse
from ..table import Entry, Table, single
from ..units import time_in
from ..units.calendar import CLOCK, STEPS
from .matching import fits
from .samples import LOOKED_AT
from .words import has_a_word_of, word_set

BOUGHT_AT = word_set("cost cogs purchase purchasing buy buying landed acquisition supplier vendor")
PER_ITEM = word_set("unit item piece pc each")
# The counts that two demands can show, each with its likely range.
COUNTS = {("day", "year"): (100, 366), ("day", "month"): (15, 31), ("day", "week"): (1, 7)}
SAME_RATIO = 0.009  # just inside the 1 % by which two columns may differ


def may_be_a_selling_price(column: Column) -> bool:
    return has_a_word_of(column.header, frozenset(["price"])) and not has_a_word_of(column.header, BOUGHT_AT)


def _is_a_yearly_total(column: Column) -> bool:
    return time_in(column.unit) == "year" and not units.of_kind(units.parse(column.unit), "share")


def _why_it_yields(column: Column, rival: Column) -> str:
    """What a column is taken for, beside a rival for its input; "" if the two must agree."""
    name = str(column.name)
    if name == "C" and may_be_a_selling_price(column) and has_a_word_of(rival.header, BOUGHT_AT):
        return "the selling price"
    is_per_item, rival_is_per_item = (has_a_word_of(one.header, PER_ITEM) for one in (column, rival))
    if name == "h" and _is_a_yearly_total(column) and rival_is_per_item and not is_per_item:
        return "a total"
    if name in ("K", "C") and time_in(column.unit) and fits(name, rival.unit):
        return "a total"
    return ""


def _without_outdone(columns: Sequence[Column]) -> tuple[list[Column], list[Note]]:
    """The columns, with a selling price beside a cost, or a total beside a cost per item, left unused."""
    found, notes = list(columns), []
    for j, column in enumerate(columns):
        if column.name not in NUMERIC or column.stated:
            continue
        rivals = [c for c in found if c.name == column.name and c is not column and c.kind != "flag"]
        for rival in rivals:
            if why := _why_it_yields(column, rival):
                found[j] = column._replace(name=None, recognised=True)
                taken = f"{column.header!r} is taken as {why}"
                notes.append(remark(f"{taken}, and {rival.header!r} is used", brief=taken))
                break
    return found, notes


def _whole_ratio(larger: Entry, smaller: Entry) -> float | None:
    """The whole number of times that one column is the other, in every product that has both."""
    ratios = []
    for pair in zip(larger.cells[:LOOKED_AT], smaller.cells, strict=False):
        numerals = [numeral for numeral in map(parse, pair) if isinstance(numeral, Numeral)]
        values = [numeral.values.get(".", numeral.values.get(",", 0)) for numeral in numerals]
        if len(values) == 2 and min(values) > 0:
            ratios.append(values[0] / values[1])
    if not ratios or not 1 <= median(ratios) < 1000:
        return None
    count = round(median(ratios))
    return count if all(abs(ratio / count - 1) < SAME_RATIO for ratio in ratios) else None


def _calendar_of_demands(table: Table, columns: Sequence[Column]) -> tuple[Entry, Column, Note] | None:
    """The working days that a daily beside a longer demand shows, unless a calendar is given."""
    if any(STEPS[column.name][1] not in ("shift", "day") for column in columns if column.name in STEPS):
        return None
    pairs = zip(columns, table.entries, strict=True)
    demands = {time_in(c.unit): (c, entry) for c, entry in pairs if c.name == "D" and not c.history}
    for (small, large), (least, most) in sorted(COUNTS.items(), key=lambda item: -CLOCK[item[0][1]]):
        if small not in demands or large not in demands:
            continue
        (fine, fine_entry), (coarse, coarse_entry) = demands[small], demands[large]
        count = _whole_ratio(coarse_entry, fine_entry)
        if count and least <= count <= most:
            name, place = f"{small}s_per_{large}", f"{coarse.place} and {fine.place}"
            column = Column(header=name, address=name, place=place, kind="flag", name=name)
            text = f"by {coarse.header!r} and {fine.header!r}, a {large} has {count} working {small}s"
            return single(name, place, count, place)._replace(kind="flag"), column, remark(text)
    return None


def settled(table: Table, columns: Sequence[Column]) -> tuple[Table, list[Column]]:
    """The table and its columns, with what the file settles, and a note of each such thing."""
    columns, notes = _without_outdone(columns)
    table = replace(table, remarks=table.remarks + notes)
    if calendar := _calendar_of_demands(table, columns):
        entry, column, note = calendar
        table = replace(table, settings=[*table.settings, entry], remarks=[*table.remarks, note])
        columns.append(column)
    return table, columns
