"""Plants from files and to files."""

import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import yaml

from ..maths.params import Params
from ..maths.validation import ParameterError, checked, unknown
from . import units
from .cells import Shown
from .delimited import read_delimited
from .documents import frame_grid, read_json, read_objects, read_yaml
from .headers import NUMERIC, recognise
from .layout import find_table
from .numerals import settle
from .products import Products, parse_free, products_of
from .resources import PARAMS
from .table import Entry, Table, inputs

SUFFIXES = (".yaml", ".yml", ".json", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm")


class InputNote(UserWarning):
    """Something in a file was left out, assumed or converted."""


def _file_table(path: Path, sheet: str | None, encoding: str | None) -> Table:
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        path.stat()  # a file that is not there is the likelier mistake
        advice = "save it as .xlsx; " * (suffix in (".xls", ".xlsb", ".ods", ".numbers"))
        raise ParameterError(f"{advice}the name must end in one of {', '.join(SUFFIXES)}")
    if suffix in (".xlsx", ".xlsm"):
        from .sheets import workbook_table  # openpyxl is slow to load

        return workbook_table(path, sheet)
    if sheet:
        raise ParameterError("only a workbook has sheets")
    if suffix in (".yaml", ".yml"):
        return read_yaml(path, encoding)
    return read_json(path, encoding) if suffix == ".json" else find_table(read_delimited(path, encoding))


def _object_table(source: Any) -> Table:
    if hasattr(source, "itertuples"):
        return find_table(frame_grid(source))
    source = source.to_dict() if hasattr(source, "to_dict") else source  # a Series, or Params
    if not isinstance(source, (Mapping, list, tuple)):
        raise TypeError(f"the source must be a path, a mapping or a DataFrame, not {type(source).__name__}")
    return read_objects(source)


def parse_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Values given by name outside a file, on the command line or to a notebook, as cells."""
    parsed: dict[str, Any] = {}
    for header, cell in settings.items():
        name, note, _ = recognise(header)
        if name is None or name == "name" or note:
            raise ParameterError(unknown(header, NUMERIC))
        if name in parsed:
            raise ParameterError(f"{name} is given twice")
        if name == "free":
            parsed[name] = " ".join(parse_free(cell if isinstance(cell, str) else " ".join(cell)))
        elif name in NUMERIC:
            value, unit = settle(NUMERIC[name], cell, set(), True) if isinstance(cell, str) else (cell, "")
            value = value if unit else checked(name, value, NUMERIC[name].domain)
            if not isinstance(value, (int, float)):
                raise ParameterError(f"{name} is an array, but it must be one number")
            parsed[name] = Shown(value, unit, str(cell))
        else:
            parsed[name] = str(cell)
    return parsed


def read(
    source: Any,
    overrides: Mapping[str, Any] = {},
    sheet: str | None = None,
    encoding: str | None = None,
    whole: bool = True,
) -> Products:
    """Every product of a source, good and bad, with `overrides` in place of what it says.

    `whole`: the lot rules must leave a whole number of runs or packs, which a schedule does not need.
    """
    overrides, is_path = parse_settings(overrides), isinstance(source, (str, PathLike))
    label = Path(source) if is_path else f"the {type(source).__name__}"
    try:
        table = _file_table(Path(source), sheet, encoding) if is_path else _object_table(source)
        entries = inputs(table, list(overrides))
        for name, cell in overrides.items():
            # Results stay in the time unit of the file's demand. Other settings name their own.
            stated = entries[name].stated_unit if name == "D" and name in entries else ""
            unit = " ".join(f"per {time}" for time in units.of_kind(units.parse(stated), "time"))
            entries[name] = Entry(name, "--set", [cell] * len(table.places), lambda _: "--set", unit, "flag")
        return products_of(label, table, entries, whole)
    except ParameterError as error:
        raise ParameterError(f"{label}: {error}") from None
    except OSError as error:
        raise ParameterError(f"{label}: cannot be read ({error.strerror})") from None


def read_one(path: str | PathLike[str] | None, overrides: Mapping[str, Any] = {}) -> Products:
    """A file that must hold exactly one valid plant; the paper's example if there is none."""
    products = read(path or PARAMS / "paper.yaml", overrides)
    if len(products.names) > 1:
        raise ParameterError(
            f"{path}: it lists {len(products.names):,} products, but one plant is needed here"
        )
    products.require_valid()
    return products


def warn(lines: list[str]) -> None:
    for line in lines:
        warnings.warn(line, InputNote, stacklevel=3)


def load(path: Any, sheet: str | None = None, encoding: str | None = None) -> Params:
    """The plant in a file, a mapping or a DataFrame. Several products give arrays, in their order.

    What is left out, assumed or converted is named in a warning.
    """
    products = read(path, sheet=sheet, encoding=encoding)
    products.require_valid()
    warn(products.notes())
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
