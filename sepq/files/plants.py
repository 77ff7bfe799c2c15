"""Plants from files and to files."""

import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from ..maths.notation import CHOICES, DEFAULTS, REQUIRED
from ..maths.params import Params
from ..maths.validation import ParameterError, checked, missing, reason, unknown, valid
from .documents import read_json, read_yaml
from .grids import read_delimited
from .headers import NUMERIC, key, recognise
from .layout import Table, find_table, parameters_named
from .numbers import Unreadable
from .resources import PARAMS
from .values import Faults, numbers_of, settle

SUFFIXES = (".yaml", ".yml", ".json", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm")
FREE = {"n": "n", "tp": "t_p", "x": "x"}


@dataclass
class Products:
    """The products of a file. Those in `faults` cannot be planned."""

    path: Path
    names: list[str]
    places: list[str]
    values: dict[str, np.ndarray]
    limits: dict[str, np.ndarray]  # the CHOICES, NaN where not set
    free: list[tuple[str, ...]]
    ignored: list[str]
    faults: Faults
    encoding: str

    def plant(self, i: int) -> Params:
        return Params(**{name: column[i] for name, column in self.values.items()})

    def choices(self, i: int) -> dict[str, Any]:
        """Product i's arguments for `optimize`."""
        cap, low, high = (None if np.isnan(v := self.limits[name][i]) else float(v) for name in CHOICES)
        return {
            "free": self.free[i],
            "t_p_bounds": (low, high) if low and high else None,
            "emission_cap": cap,
        }

    @cached_property
    def searched(self) -> np.ndarray:
        """Which products ask for more than the best x."""
        return np.array([bool(free) for free in self.free]) | ~np.isnan(self.limits["emission_cap"])

    def refuse(self, i: int, why: str) -> None:
        self.faults[i].append((self.places[i], why))

    def complaints(self) -> list[str]:
        """Every fault, in file order."""
        faults = (fault for i in sorted(self.faults) for fault in self.faults[i])
        return [f"{self.path}{place and ', '}{place}: {why}" for place, why in faults]

    def notes(self) -> list[str]:
        return [f"{self.path}: ignored {', '.join(self.ignored)}"] if self.ignored else []

    def require_valid(self) -> None:
        if complaints := self.complaints():
            more = [f"and {len(complaints) - 20:,} more"] if len(complaints) > 20 else []
            raise ParameterError("\n".join(complaints[:20] + more))


def _workbook_table(path: Path, sheet: str | None) -> Table:
    from .workbooks import read_workbook  # openpyxl is slow to load

    grids = read_workbook(path)
    most = max(map(parameters_named, grids))
    # A sheet that names nearly as many parameters as the fullest may be the one that was meant.
    found = [g for g in grids if (g.sheet == sheet if sheet else parameters_named(g) > most / 2)]
    if len(found) > 1 or (sheet and not found):
        names = ", ".join(repr(grid.sheet) for grid in found or grids)
        raise ParameterError(f"choose one of the sheets {names}, with --sheet or sheet=")
    grid = (found or grids)[0]
    table = find_table(grid)
    table.ignored += [
        f"sheet {other.sheet!r}" for other in grids if other.rows and other is not grid and not sheet
    ]
    return table


def _table(path: Path, sheet: str | None) -> Table:
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        path.stat()  # a file that is not there is the likelier mistake
        raise ParameterError(f"the name must end in one of {', '.join(SUFFIXES)}")
    if suffix in (".xlsx", ".xlsm"):
        return _workbook_table(path, sheet)
    if sheet:
        raise ParameterError("only a workbook has sheets")
    if suffix in (".yaml", ".yml"):
        return read_yaml(path)
    return read_json(path) if suffix == ".json" else find_table(read_delimited(path))


def parse_free(text: Any) -> tuple[str, ...]:
    """Read a list such as "n, t_p"."""
    words = [key(word) for word in re.split(r"[\s,;+&]+", str(text)) if word and word.lower() != "and"]
    if any(word not in FREE for word in words):
        raise ParameterError(f"free = {text!r}, but it may name only n and t_p")
    return tuple(name for name in ("n", "t_p") if key(name) in words)


def parse_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Values given by name outside a file, on the command line or to a notebook."""
    parsed: dict[str, Any] = {}
    for header, cell in settings.items():
        name, note = recognise(header)
        if name == "free":
            parsed[name] = parse_free(cell if isinstance(cell, str) else " ".join(cell))
        elif name not in NUMERIC or note:
            raise ParameterError(unknown(header, NUMERIC))
        elif name in parsed:
            raise ParameterError(f"{name} is given twice")
        else:
            value = settle(NUMERIC[name], cell, set(), True) if isinstance(cell, str) else cell
            parsed[name] = checked(name, value, NUMERIC[name].domain)
    return parsed


def _text(cell: Any) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def read(path: str | PathLike[str], overrides: Mapping[str, Any] = {}, sheet: str | None = None) -> Products:
    """Every product of a file, good and bad, with `overrides` in place of what the file says."""
    path, overrides = Path(path), parse_settings(overrides)
    try:
        table = _table(path, sheet)
        table.entries = {name: entry for name, entry in table.entries.items() if name not in overrides}
        if absent := [name for name in REQUIRED if name not in table.entries and name not in overrides]:
            raise ParameterError(missing(absent) + "".join(f"; ignored {what}" for what in table.ignored))
        numbers, faults = numbers_of(table)
    except ParameterError as error:
        raise ParameterError(f"{path}: {error}") from None
    except OSError as error:
        raise ParameterError(f"{path}: cannot be read ({error.strerror})") from None

    count = len(table.places)
    numbers |= {name: np.full(count, value, float) for name, value in overrides.items() if name != "free"}
    limits = {name: numbers.pop(name, np.full(count, np.nan)) for name in CHOICES}
    titles = table.entries["name"].cells if "name" in table.entries else [""] * count
    names = [_text(title) or place or path.stem for title, place in zip(titles, table.places, strict=True)]
    free = [overrides.get("free", ())] * count
    places = list(table.places)
    products = Products(path, names, places, numbers, limits, free, table.ignored, faults, table.encoding)

    for name in ("name", "free"):
        for i, cell in enumerate(table.entries[name].cells if name in table.entries else ()):
            try:
                if isinstance(cell, Unreadable):
                    raise ParameterError(f"{name} {cell.reason}")
                if name == "free" and cell != "":
                    free[i] = parse_free(cell)
            except ParameterError as error:
                faults[i].append((table.entries[name].place(i), str(error)))
    for i, why in table.faults.items():  # its cells are out of place, so their own faults would mislead
        faults[i] = [(table.places[i], why)]
    everything = DEFAULTS | numbers
    for i in np.flatnonzero(~valid(everything)).tolist():
        if i not in faults:
            products.refuse(i, reason(everything, i))
    return products


def read_one(path: str | PathLike[str] | None, overrides: Mapping[str, Any] = {}) -> Products:
    """A file that must hold exactly one valid plant; the paper's example if there is none."""
    products = read(path or PARAMS / "paper.yaml", overrides)
    if len(products.names) > 1:
        raise ParameterError(
            f"{path}: it lists {len(products.names):,} products, but one plant is needed here"
        )
    products.require_valid()
    return products


def load(path: str | PathLike[str], sheet: str | None = None) -> Params:
    """The plant in a YAML, JSON, CSV, TSV or XLSX file. Several products give arrays, in file order.

    Ignored columns are named in a warning.
    """
    products = read(path, sheet=sheet)
    products.require_valid()
    for note in products.notes():
        warnings.warn(note, stacklevel=2)
    return products.plant(0) if len(products.names) == 1 else Params(**products.values)


def example() -> Params:
    """The paper's numerical example (§4.1)."""
    return load(PARAMS / "paper.yaml")


def to_yaml(p: Params, choices: Mapping[str, Any] = {}) -> str:
    """One plant and its arguments for `optimize`, as a file that reads back exactly."""
    settings = p.to_dict() | dict(zip(("t_p_min", "t_p_max"), choices.get("t_p_bounds") or (), strict=False))
    if choices.get("emission_cap") is not None:
        settings["emission_cap"] = choices["emission_cap"]
    lines = [
        f"{yaml.safe_dump({name: value}).strip():<28}  # {NUMERIC[name].meaning}, {NUMERIC[name].unit}"
        for name, value in settings.items()
    ]
    free = [f"free: [{', '.join(choices['free'])}]"] if choices.get("free") else []
    return "\n".join([*lines, *free, ""])
