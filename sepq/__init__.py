"""The sustainable EPQ model of Fallahi, Azimi-Dastgerdi and Mokhtari (2023): reproduced, mended, extended."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .maths._model import Model
from .maths.params import Params, describe
from .maths.solution import Solution
from .maths.solver import evaluate, solve
from .maths.validation import ParameterError

if TYPE_CHECKING:
    from ._planner import InputNote, load, plan, schedule, timetable
    from ._storage.plain import example
    from .analysis.optimize import optimize
    from .analysis.sensitivity import sensitivity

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
    "InputNote": "._planner",
    "example": "._storage.plain",
    "load": "._planner",
    "optimize": ".analysis.optimize",
    "plan": "._planner",
    "schedule": "._planner",
    "sensitivity": ".analysis.sensitivity",
    "timetable": "._planner",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'sepq' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name], __name__), name)


def __dir__() -> list[str]:
    return list(__all__)
