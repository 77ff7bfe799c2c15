"""Turn a table's cells into numbers, settling decimal marks and checking units. Nothing is guessed."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..maths.notation import Parameter
from ..maths.validation import ParameterError, outside
from . import units
from .headers import NUMERIC
from .layout import Entry, Table
from .numbers import PLAIN, Reading, Unreadable, parse

Faults = dict[int, list[tuple[str, str]]]  # by product: (place, reason)
Named = dict[tuple[str, str], str]  # (kind, unit) → who names it


def _named(q: Parameter, text: str, who: str) -> Named:
    found = {("time units", unit): who for unit in sorted(units.times(text)) if "time" in q.unit}
    return found | {("currencies", unit): who for unit in sorted(units.currencies(text)) if "$" in q.unit}


def _clash(named: Named) -> str | None:
    for kind in ("time units", "currencies"):
        found = [f"{unit} for {who}" for (of, unit), who in named.items() if of == kind]
        if len(found) > 1:
            return f"different {kind}: {' and '.join(found)}; state everything in one of them"
    return None


def _header_units(entries: Mapping[str, Entry]) -> Named:
    named: Named = {}
    for name, entry in entries.items():
        q, who = NUMERIC[name], f"{name} ({entry.header_place})"
        if units.SCALE.search(entry.unit) or (units.is_percent(entry.unit) and "share" not in q.unit):
            raise ParameterError(f"{who} is stated in {entry.unit!r}, but it must be in plain {q.unit}")
        named |= {unit: who for unit in _named(q, entry.unit, who) if unit not in named}
    if clash := _clash(named):
        raise ParameterError(clash)
    return named


def settle(q: Parameter, cell: Any, marks: set[str], point_by_default: bool) -> float:
    """The value of a cell, given the decimal marks that the numbers around it prove."""
    reading = parse(cell)
    if isinstance(reading, Unreadable):
        raise ParameterError(f"{q.name} {reading.reason}; it must be {q.domain.allowed}")
    if reading.unit and (
        (units.is_percent(reading.unit) and "share" not in q.unit)
        or (units.times(reading.unit) and "time" not in q.unit)
    ):
        raise ParameterError(f"{q.name} is given in {reading.unit!r}, but it must be in {q.unit}")
    options = list(reading.values.values())
    if len(set(options)) == 1:
        return options[0]
    if len(marks) == 1:
        return reading.values[next(iter(marks))]
    if point_by_default and not marks and "." in cell:
        return reading.values["."]
    raise ParameterError(
        f"{q.name} = {cell!r} could mean {max(options):g} or {min(options):g}, and no other number settles "
        "which: leave out the thousands separator, or add a 0 after the decimals"
    )


def _marks(cells: Any) -> set[str]:
    readings = (parse(cell) for cell in cells if isinstance(cell, str))
    return {mark for reading in readings if isinstance(reading, Reading) for mark in reading.marks}


def numbers_of(table: Table) -> tuple[dict[str, np.ndarray], Faults]:
    """Each parameter's value for every product, and what is wrong with which."""
    entries = {name: entry for name, entry in table.entries.items() if name in NUMERIC}
    header_units = _header_units(entries)
    values, odd, marks = {}, {}, set()
    for name, entry in entries.items():  # plain cells first: they are nearly all, and quick
        plain = [type(c) in (int, float) or (type(c) is str and PLAIN.fullmatch(c)) for c in entry.cells]
        values[name] = np.array([c if ok else "nan" for c, ok in zip(entry.cells, plain, strict=True)], float)
        odd[name] = [i for i, ok in enumerate(plain) if not ok]
        if any(ok and type(c) is str and "." in c for c, ok in zip(entry.cells, plain, strict=True)):
            marks.add(".")
        marks |= _marks({entry.cells[i] for i in odd[name]})

    faults: Faults = defaultdict(list)
    cell_units: dict[int, Named] = defaultdict(dict)
    for name, entry in entries.items():
        q, column = NUMERIC[name], values[name]
        given, bare = np.ones(len(column), bool), np.ones(len(column), bool)
        for i in odd[name]:
            cell = entry.cells[i]
            try:
                if cell == "" and q.default is None:
                    raise ParameterError(f"{name} is empty, but it must be {q.domain.allowed}")
                if cell == "":
                    column[i], given[i] = q.default, False
                    continue
                # Where the file mixes both marks, a product's own numbers may still agree.
                nearby = marks if len(marks) < 2 else _marks(e.cells[i] for e in entries.values())
                column[i] = settle(q, cell, nearby, table.point_by_default)
            except ParameterError as error:
                faults[i].append((entry.place(i), str(error)))
                given[i] = False
            else:
                if unit := getattr(parse(cell), "unit", ""):
                    cell_units[i] |= _named(q, unit, f"{name} ({entry.place(i)})")
                    bare[i] = not units.is_percent(unit)
        if units.is_percent(entry.unit):
            for i in _scale_percentages(column, given & bare):
                options = f"write {column[i]:g}% or {100 * column[i]:g}%"
                faults[i].append(
                    (entry.place(i), f"{name} = {column[i]:g} is headed as a percentage: {options}")
                )
        for i in np.flatnonzero(given & ~q.domain.contains(column)).tolist():
            faults[i].append((entry.place(i), outside(name, column[i], q.domain)))
    for i, named in cell_units.items():
        if clash := _clash(header_units | named):
            faults[i].append((table.places[i], clash))
    return values, faults


def _scale_percentages(column: np.ndarray, bare: np.ndarray) -> list[int]:
    """Divide by 100, unless all are below 1 and so might be shares already. Returns those in doubt."""
    if (column[bare] >= 1).any():
        column[bare] /= 100
        return []
    return np.flatnonzero(bare & (column > 0)).tolist()
