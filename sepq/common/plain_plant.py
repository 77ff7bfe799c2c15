"""A plain plant: a YAML of the parameters' exact names with plain numbers. The planner reads any other."""

import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from ..maths import lot_rules
from ..maths.notation import LOT_RULES, PARAMETERS, REQUIRED
from ..maths.params import Params, as_the_papers, extensions_used
from ..maths.validation import ParameterError
from ..solving.solve import solve
from .files import PARAMS

EXAMPLE = PARAMS / "paper.yaml"
PLAIN_NUMBER = re.compile(r"-?\d{1,20}(\.\d{1,30})?(e[+-]?\d\d?)?", re.ASCII | re.IGNORECASE)
_MOST_BYTES = 20_000


class PlantRead(NamedTuple):
    """A plant as either reader hands it to a notebook."""

    plant: Params
    choices: dict[str, Any]  # the arguments for `optimize`
    about: dict[str, Any]  # its name and units, and what else its file says
    remarks: Sequence[str] = ()


def _entries(path: Path) -> list[tuple[object, object]]:
    """A YAML file's keys and values as text, since YAML itself takes 010 for 8 and 1e3 for a word."""
    try:
        if path.suffix.lower() not in (".yaml", ".yml") or path.stat().st_size > _MOST_BYTES:
            return []
        document = yaml.compose(path.read_text("utf-8-sig"), yaml.BaseLoader)
    except (OSError, ValueError, RecursionError, yaml.YAMLError):  # the planner will say what is wrong
        return []
    is_a_mapping = isinstance(document, yaml.MappingNode)
    return [(key.value, value.value) for key, value in document.value] if is_a_mapping else []


def _stands_for_none(name: str, value: float) -> bool:
    """The planner takes a limit of 0 for no limit, as planning systems do, and leaves out a bad C_ek."""
    return (
        value == 0 if name in ("max_lot", "max_cycle", "vehicle_capacity") else name == "C_ek" and value < 0
    )


def _is_plain(name: object, value: object) -> bool:
    if not (isinstance(name, str) and name in PARAMETERS and isinstance(value, str | int | float)):
        return False
    return PLAIN_NUMBER.fullmatch(str(value)) is not None and not _stands_for_none(name, float(value))


def own_values(path: Path, names: Collection[str]) -> dict[str, object]:
    """What a YAML file gives for these parameters of a user's own."""
    pairs = [(str(name), value) for name, value in _entries(path) if name in names]
    if len(dict(pairs)) < len(pairs):
        raise ParameterError(f"{path}: a parameter of your own is given twice")
    return dict(pairs)


def plain_plant(
    path: Path, overrides: Mapping[str, object] = {}, ignored: Collection[str] = ()
) -> Params | None:
    """The file's plant with these overrides; None if either is not plain. A bad value is an error."""
    entries = [entry for entry in _entries(path) if entry[0] not in ignored]
    if not all(_is_plain(name, value) for name, value in [*entries, *overrides.items()]):
        return None
    in_file = {str(name): value for name, value in entries}
    if len(in_file) < len(entries) or not in_file.keys() >= set(REQUIRED):
        return None
    p = Params(**{name: float(str(value)) for name, value in {**in_file, **overrides}.items()})
    if extensions_used(p, LOT_RULES) and not lot_rules.leave_a_lot(p):
        solve(p, 1, "balanced")  # which refuses it, and names the rules
    return p


def plain_text(values: Mapping[str, float]) -> str:
    """As lines of YAML that read back exactly."""
    return yaml.safe_dump(values, sort_keys=False) if values else ""


def example() -> Params:
    """The paper's numerical example (§4.1)."""
    if p := plain_plant(EXAMPLE):
        return as_the_papers(p)
    raise ParameterError(f"{EXAMPLE} must hold the paper's 17 parameters as plain numbers: restore it")
