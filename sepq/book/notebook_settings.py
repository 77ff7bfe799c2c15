"""A notebook's overrides, however they were typed: in its settings cell, or to plain papermill."""

import ast
import linecache
import warnings
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import yaml
from IPython.core.getipython import get_ipython

from .. import planner
from ..maths.notation import PARAMETERS
from ..maths.validation import ParameterError

_IN_EVERY_SETTINGS_CELL = {"params_file", "overrides", "out_dir"}
_PAPERMILLS_HEADING = "# Parameters"  # of the cell that it adds below the settings cell


def _sets_the_plant(variable: str) -> bool:
    """Whether a variable is named as an input is. A misspelt one counts, so that it is refused."""
    if variable in (*_IN_EVERY_SETTINGS_CELL, "product", "columns_file"):
        return False
    return variable in PARAMETERS or planner.names_an_input(variable)


def _names_set_by(statement: ast.Assign | ast.AnnAssign) -> list[str]:
    """One for `K = 1`, two for `K, h = 1, 2`, and none for `overrides["K"] = 1`."""
    targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
    parts = [part for target in targets for part in getattr(target, "elts", [target])]
    return [part.id for part in parts if isinstance(part, ast.Name)]


def _assigned(cell: str, namespace: Mapping[str, object]) -> dict[str, object]:
    """The variables that a cell sets. A literal is read from its text: a later cell may reuse the name."""
    try:
        statements = ast.parse(cell).body
    except SyntaxError:
        return {}
    values: dict[str, object] = {}
    for statement in statements:
        if not isinstance(statement, ast.Assign | ast.AnnAssign) or statement.value is None:
            continue
        names = _names_set_by(statement)
        values |= {name: namespace.get(name) for name in names}
        if len(names) == 1:
            with suppress(ValueError, TypeError):
                values[names[0]] = ast.literal_eval(statement.value)
    return values


def _cells_run(namespace: Mapping[str, Any]) -> list[str]:
    """The text of each cell so far. nbval's kernel keeps no history, but keeps the text for tracebacks."""
    if any(history := namespace.get("In", ())):
        return history
    without_a_date = [name for name, entry in list(linecache.cache.items()) if entry[1:2] == (None,)]
    return ["".join(linecache.getlines(name)) for name in without_a_date]


def _is_headed(cell: str) -> bool:
    return cell.partition("\n")[0].strip() == _PAPERMILLS_HEADING


def _looks_generated(cell: str) -> bool:
    """papermill's cell has its heading, and no comment. A reader may head the settings cell so too."""
    return _is_headed(cell) and " # " not in cell


def _own_and_injected() -> tuple[dict[str, object], dict[str, object]]:
    """The variables that the settings cell set when it last ran, and those that papermill added to it."""
    shell = get_ipython()
    namespace = shell.user_ns if shell else {}
    settings_cell = ""
    own: dict[str, object] = {}
    injected: dict[str, object] = {}
    for cell in _cells_run(namespace) if shell else ():
        values = _assigned(cell, namespace)
        is_papermills = settings_cell and _looks_generated(cell) and not _looks_generated(settings_cell)
        if values.keys() >= _IN_EVERY_SETTINGS_CELL and not is_papermills:
            settings_cell, own, injected = cell, values, {}
        elif settings_cell and _is_headed(cell):
            injected = values
    return own, injected


def _later_wins(*layers: Mapping[str, object]) -> dict[str, Any]:
    """All the values, less each whose input a later layer gives too, however it is spelt there."""
    merged: dict[str, object] = {}
    for layer in layers:
        if merged and layer:
            inputs = set(map(_input_named, layer))
            merged = {name: value for name, value in merged.items() if _input_named(name) not in inputs}
        merged |= layer
    return merged


def _input_named(name: str) -> str:
    return name if name in PARAMETERS else planner.recognise(name).name or name


def _is_a_stray_number(name: str, value: object) -> bool:
    """A number in the settings cell was likely meant for the plant. A folder or a product may be one too."""
    return type(value) in (int, float) and name not in ("out_dir", "product")


def read_overrides(overrides: object) -> dict[str, Any]:
    """`-p overrides '{"theta": 0.3}'` arrives as text; `-p theta 0.3` and `theta = 0.3` as variables.

    A variable beats `overrides`, and all that papermill injects beats all in the settings cell.
    """
    typed = overrides or {}
    if isinstance(typed, str):
        with suppress(yaml.YAMLError):
            typed = yaml.load(typed, yaml.BaseLoader)  # which leaves numbers to our own reader
    if not isinstance(typed, Mapping):
        example = '{"theta": 0.1}'
        raise ParameterError(f"overrides = {overrides!r}, but it must be names and values, such as {example}")
    own, injected = _own_and_injected()
    for name, value in (own | injected).items():
        if not _sets_the_plant(name):
            if name not in own or _is_a_stray_number(name, value):
                warnings.warn(
                    f"{name} is no parameter of the plant, so it does not change the plant", stacklevel=3
                )
        elif isinstance(value, tuple) and all(type(part) in (int, float) for part in value):
            raise ParameterError(
                f"a comma makes {name} several numbers, but it must be one number: write it as 100000 or 0.5"
            )
    lines, flags = ({k: v for k, v in given.items() if _sets_the_plant(k)} for given in (own, injected))
    return _later_wins(lines, typed, flags) if "overrides" in injected else _later_wins(typed, lines, flags)
