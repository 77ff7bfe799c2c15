"""The sustainable EPQ model of Fallahi, Azimi-Dastgerdi and Mokhtari (2023): reproduced, mended, extended."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .maths.model import Model
from .maths.params import Params, describe
from .maths.validation import ParameterError
from .solving.solution import Solution
from .solving.solve import evaluate, solve

if TYPE_CHECKING:
    from .common.plain_plant import example
    from .planner import InputNote, load, plan, schedule, timetable
    from .solving.optimize import optimize
    from .solving.sensitivity import sensitivity

__version__ = "1.4.0"
__all__ = [
    "InputNote",
    "Model",
    "ParameterError",
    "Params",
    "Solution",
    "describe",
    "evaluate",
    "example",
    "load",
    "optimize",
    "plan",
    "schedule",
    "sensitivity",
    "solve",
    "timetable",
]

# Loaded on first use, so that `import sepq` costs little more than NumPy.
_LAZY = {
    "InputNote": ".planner",
    "example": ".common.plain_plant",
    "load": ".planner",
    "optimize": ".solving.optimize",
    "plan": ".planner",
    "schedule": ".planner",
    "sensitivity": ".solving.sensitivity",
    "timetable": ".planner",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'sepq' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name], __name__), name)


def __dir__() -> list[str]:
    return list(__all__)
