"""Turn a table's cells into numbers in the units of each product's demand. Nothing is guessed."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..maths.notation import REQUIRED
from ..maths.validation import ParameterError, outside
from . import units
from .cells import listed, text_of, with_progress
from .conversion import Meaning, agree, meaning
from .headers import NUMERIC
from .numerals import DASH, is_plain, marks_proved, settle
from .table import Borrowed, Entry, Table
from .working_calendar import SETTINGS

Faults = dict[int, list[tuple[str, str]]]  # by product: (place, reason)
MANY = 20_000  # products, from which reading them takes long enough for a progress bar


class Units(NamedTuple):
    """What a product's results are counted in; "" where the file does not say."""

    time: str = ""
    currency: str = ""
    measure: str = ""


@dataclass
class Column:
    """One input as typed. Product i states it in `stated[codes[i]]`: its header's unit, and its cell's."""

    entry: Entry
    values: np.ndarray
    odd: list[int]  # the cells that are not plain numbers
    codes: np.ndarray
    stated: dict[tuple[str, str], int]
    given: np.ndarray

    @cached_property
    def matters(self) -> np.ndarray:
        """Nothing and no limit are the same in any unit."""
        return self.given & (self.values != 0) & np.isfinite(self.values)


@dataclass
class Quantities:
    values: dict[str, np.ndarray] = field(default_factory=dict)
    units: list[Units] = field(default_factory=list)
    faults: Faults = field(default_factory=lambda: defaultdict(list))
    remarks: list[str] = field(default_factory=list)


def source(entry: Entry, i: int) -> tuple[Entry, Any, str]:
    """The entry that gives product i its value, the cell, and the cell's place."""
    cell = entry.cells[i]
    if isinstance(cell, Borrowed):
        return cell.setting, cell.setting.cells[0], cell.setting.place(0)
    return entry, cell, entry.place(i)


def _columns(entries: Mapping[str, Entry], table: Table, faults: Faults) -> dict[str, Column]:
    columns, marks, count = {}, set(), len(table.places)
    names = with_progress(entries, "Reading", "columns") if count > MANY else entries
    for name in names:  # plain cells first: they are nearly all, and quick
        entry = entries[name]
        plain = list(map(is_plain, entry.cells))
        odd = [] if all(plain) else [i for i, ok in enumerate(plain) if not ok]
        cells = [c if ok else "nan" for c, ok in zip(entry.cells, plain, strict=True)] if odd else entry.cells
        stated = {(entry.stated_unit, ""): 0}
        columns[name] = Column(
            entry, np.array(cells, float), odd, np.zeros(count, int), stated, np.array(plain)
        )
        marks |= {"."} if any(type(c) is str and "." in c for c in cells) else set()
        marks |= marks_proved({source(entry, i)[1] for i in odd})

    for name, column in columns.items():
        q = NUMERIC[name]
        for i in column.odd:
            entry, cell, place = source(column.entry, i)
            dash = isinstance(cell, str) and DASH.fullmatch(cell)
            try:
                if cell == "" and name in REQUIRED:
                    raise ParameterError(f"{name} is empty, but it must be {q.domain.allowed}")
                if cell == "" or dash:
                    column.values[i], column.given[i] = q.default or 0, name in REQUIRED
                    continue
                # Where the file mixes both marks, a product's own numbers may still agree.
                nearby = marks if len(marks) < 2 else marks_proved(e.cells[i] for e in entries.values())
                column.values[i], unit = settle(q, cell, nearby, table.strict)
                column.codes[i] = column.stated.setdefault((entry.stated_unit, unit), len(column.stated))
                column.given[i] = True
            except ParameterError as error:
                faults[i].append((place, str(error)))
    return columns


def _groups(signs: list[np.ndarray], count: int) -> list[np.ndarray]:
    """The products that agree in every one of `signs`."""
    label = np.zeros(count, int)
    for sign in signs:
        if (sign != sign[0]).any():
            label = np.unique(label * count + np.unique(sign, return_inverse=True)[1], return_inverse=True)[1]
    order = np.argsort(label, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(label[order])) + 1)


def _time_unit(cell: Any) -> str:
    words = units.parse(text_of(cell))
    if cell != "" and [word.kind for word in words] != ["time"]:
        raise ParameterError(
            f"time_unit is {text_of(cell)!r}, but it must be one of {', '.join(units.TIMES)}"
        )
    return words[0].value if words else ""


def _understood(
    columns: Mapping[str, Column], group: np.ndarray
) -> tuple[dict[str, Meaning], dict[str, str]]:
    """The meaning of each unit that matters to these products, and how a message should name its input."""
    meanings, who, i = {}, {}, int(group[0])
    for name, column in columns.items():
        if name not in SETTINGS and (name == "D" or column.matters[i]):
            header, cell = list(column.stated)[column.codes[i]]
            entry, _, place = source(column.entry, i)
            who[name] = f"{name} ({place if cell and len(group) == 1 else entry.header_place})"
            try:
                meanings[name] = meaning(NUMERIC[name], header, cell)
            except ParameterError as error:
                raise ParameterError(f"{who[name]} {error}") from None
            if (needed := meanings[name].times) and not (needed in columns and columns[needed].matters[i]):
                example = {"C": "unit cost,40", "carbon_price": "carbon_price,80"}[needed]
                raise ParameterError(
                    f"{who[name]} is given in {meanings[name].text!r}, so it needs {needed} above 0: "
                    f"add a column, or a line such as `{example}`"
                )
    return meanings, who


def _convert(columns: Mapping[str, Column], group: np.ndarray, time_unit: Any, out: Quantities) -> Units:
    i = int(group[0])
    meanings, who = _understood(columns, group)
    calendar = {name: float(c.values[i]) for name, c in columns.items() if name in SETTINGS and c.given[i]}
    if not all(0 < value < np.inf for value in calendar.values()):
        return Units()  # the setting's own fault says why
    agreed = agree(meanings, who, calendar, _time_unit(time_unit))
    out.remarks += agreed.remarks
    converted = []
    for name in sorted(meanings, key=lambda name: bool(meanings[name].times)):
        m, factor, column = meanings[name], agreed.factors[name], columns[name]
        if m.doubts:
            out.remarks.append(f"warning: in {name}'s unit {m.text!r}, {listed(m.doubts)} is not understood")
        typed = column.values[group]
        with np.errstate(all="ignore"):
            values = (1 / typed if m.inverse else typed) * factor.numerator / factor.denominator
        wrong = np.zeros(len(group), bool)
        # Percentages that are all below 1 might be shares already.
        if m.percent and not (column.values[column.given & (column.codes == column.codes[i])] >= 1).any():
            wrong, why = ~wrong, "{name} = {0:g} is headed as a percentage: write {0:g}% or {1:g}%"
        elif m.times == "C" or name == "holding_rate":
            wrong = typed * float(m.factor) > 1
            why = "{name} is {1:g} % of the unit cost: for {0:g} %, write {0:g}%"
        for k, value in zip(group[wrong].tolist(), typed[wrong].tolist(), strict=True):
            out.faults[k].append((source(column.entry, k)[2], why.format(value, 100 * value, name=name)))
        out.values[name][group] = values * out.values[m.times][group] if m.times else values
        if m.times or m.inverse or (factor != 1 and not (m.percent and factor == m.factor)):
            converted.append(f"{name} from {m.text!r}" + f", times {m.times}" * bool(m.times))
    if converted:
        to = f", with time in {agreed.time_unit}s" if agreed.time_unit else ""
        out.remarks.append(f"converted {'; '.join(converted)}{to}")
    return Units(agreed.time_unit, agreed.currency, agreed.measure)


def quantities(entries: Mapping[str, Entry], table: Table) -> Quantities:
    """Each input's value for every product, and what is wrong with which."""
    out, count = Quantities(), len(table.places)
    columns = _columns({name: e for name, e in entries.items() if name in NUMERIC}, table, out.faults)
    out.values = {name: column.values.copy() for name, column in columns.items()}
    time_units = [text_of(c) for c in entries["time_unit"].cells] if "time_unit" in entries else [""] * count
    signs = [
        np.nan_to_num(c.values) if name in SETTINGS else np.where(c.matters, c.codes, -1)
        for name, c in columns.items()
        if name in (*SETTINGS, "C", "carbon_price") or "time" in NUMERIC[name].unit or any(map(any, c.stated))
    ]
    groups = _groups([*signs, np.array(time_units)], count)
    found = np.empty(count, object)
    failed: dict[str, list[int]] = {}
    for group in groups:
        try:
            agreed = _convert(columns, group, time_units[group[0]], out)
        except ParameterError as error:
            agreed, failed[str(error)] = Units(), [*failed.get(str(error), ()), *group.tolist()]
        for i in group.tolist():
            found[i] = agreed
    for why, members in failed.items():
        if len(members) == count:
            raise ParameterError(why)
        for i in members:
            out.faults[i].append((table.places[i], why))
    unconverted = set(out.faults)
    for name, column in columns.items():
        q, values = NUMERIC[name], out.values[name]
        allowed = q.domain.contains(values) | ((values == 0) & (name == "D"))
        for i in np.flatnonzero(column.given & ~allowed).tolist():
            if i not in unconverted or not column.entry.stated_unit:
                out.faults[i].append((source(column.entry, i)[2], outside(name, values[i], q.domain)))
    out.units, out.remarks = found.tolist(), list(dict.fromkeys(out.remarks))
    return out


def typed_number(name: str, text: str) -> float:
    """A value typed on its own, where no file says what a time unit would be."""
    q = NUMERIC[name]
    value, unit = settle(q, text, set(), True)
    try:
        m = meaning(q, "", unit)
    except ParameterError as error:
        raise ParameterError(f"{name} {error}") from None
    if m.times or m.time or m.inverse:
        raise ParameterError(f"{name} is given in {m.text!r}, but here it must be a plain number of {q.unit}")
    return value * m.factor.numerator / m.factor.denominator
