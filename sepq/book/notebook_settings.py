"""A notebook's overrides, however they were typed: in its settings cell, or to plain papermill."""

import ast
import linecache
import warnings
from collections.abc import Collection, Mapping
from contextlib import suppress
from difflib import get_close_matches
from typing import Any

import yaml
from IPython.core.getipython import get_ipython

from .. import planner
from ..maths.notation import CHOICES, FILE_ONLY, ORDERING, PARAMETERS
from ..maths.validation import ParameterError, unknown

_IN_EVERY_SETTINGS_CELL = {"params_file", "overrides", "out_dir"}
_INPUTS = (*PARAMETERS, *CHOICES, *FILE_ONLY, *ORDERING, "free", "time_unit")
_PAPERMILLS_HEADING = "# Parameters"  # of the cell that it adds below the settings cell


def sets_the_plant(variable: str, own: Collection[str] = ()) -> bool:
    """Whether a variable has the very name of an input. The planner knows those of a working calendar."""
    return variable in (*_INPUTS, *own) or ("_per_" in variable and planner.is_an_input(variable))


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


def _typed_and_injected() -> tuple[dict[str, object], dict[str, object]]:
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


def _later_wins(own: Collection[str], *layers: Mapping[str, object]) -> dict[str, Any]:
    """All the values, less each whose input a later layer gives too, however it is spelt there."""
    merged: dict[str, object] = {}
    for layer in layers:
        if merged and layer:
            inputs = {_input_named(name, own) for name in layer}
            merged = {name: value for name, value in merged.items() if _input_named(name, own) not in inputs}
        merged |= layer
    return merged


def _input_named(name: str, own: Collection[str]) -> str:
    return name if sets_the_plant(name, own) else planner.recognise(name).name or name


def _is_a_stray_number(name: str, value: object) -> bool:
    """A number in the settings cell was likely meant for the plant. A folder or a product may be one too."""
    return type(value) in (int, float) and name not in ("out_dir", "product")


def read_overrides(overrides: object, own: Collection[str] = ()) -> dict[str, Any]:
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
    in_cell, injected = _typed_and_injected()
    for name, value in (in_cell | injected).items():
        if sets_the_plant(name, own):
            if isinstance(value, tuple) and all(type(part) in (int, float) for part in value):
                raise ParameterError(
                    f"a comma makes {name} several numbers, but it must be one: write it as 100000 or 0.5"
                )
        elif name not in (*in_cell, "product", "columns_file"):
            known = unknown(name, [*PARAMETERS, *own, *in_cell])
            raise ParameterError(f"{known} (declare one of your own to the Book, as in own={{'{name}': 1}})")
        elif _is_a_stray_number(name, value):
            if len(name) > 4 and (near := get_close_matches(name, [*_INPUTS, *own], n=1, cutoff=0.9)):
                raise ParameterError(unknown(name, near))
            if name not in injected:
                warnings.warn(
                    f"{name} is no parameter of the plant, so it does not change the plant", stacklevel=3
                )
    lines, flags = (
        {k: v for k, v in given.items() if sets_the_plant(k, own)} for given in (in_cell, injected)
    )
    layers = (lines, typed, flags) if "overrides" in injected else (typed, lines, flags)
    return _later_wins(own, *layers)
