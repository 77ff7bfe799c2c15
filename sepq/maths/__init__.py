"""Parameters, formulas, models and the simulation. NumPy only, and no I/O."""

from . import balanced, paper, reorder
from .curve import cost_curve
from .cycle import Cycle, production_area, shipping_area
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
    "long_run_costs",
    "paper",
    "production_area",
    "reorder",
    "shipping_area",
    "simulate",
    "without_extensions",
]
