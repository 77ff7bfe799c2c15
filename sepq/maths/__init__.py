"""Parameters, formulas, models and the simulation. NumPy only, and no I/O."""

from . import balanced, paper, reorder
from .curve import cost_curve
from .cycle import Cycle, production_area, shipping_area
from .functions import exp, log, maximum, minimum, sqrt, where
from .notation import CASES, DEFAULTS, PARAMETERS, REQUIRED
from .params import without_extensions
from .simulation import long_run_costs, simulate

__all__ = [
    "CASES",
    "DEFAULTS",
    "PARAMETERS",
    "REQUIRED",
    "Cycle",
    "balanced",
    "cost_curve",
    "exp",
    "log",
    "long_run_costs",
    "maximum",
    "minimum",
    "paper",
    "production_area",
    "reorder",
    "shipping_area",
    "simulate",
    "sqrt",
    "where",
    "without_extensions",
]
