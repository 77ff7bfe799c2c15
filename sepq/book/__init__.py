"""What the notebooks import, the explorer, and the running and checking of the book."""

from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from ..common.files import PARAMS
from ..solving.branch_and_bound import lowest_emission
from ..solving.grid import Sweep, run_time_bounds, trial_values
from . import layouts, plot, published
from .chapter import Book, say, show
from .tables import Table

if TYPE_CHECKING:
    from ..planner import ColumnPicker
    from . import symbolic
    from .explorer import Explorer

__all__ = [
    "PARAMS",
    "Book",
    "ColumnPicker",
    "Explorer",
    "Sweep",
    "Table",
    "layouts",
    "lowest_emission",
    "plot",
    "published",
    "run_time_bounds",
    "say",
    "show",
    "symbolic",
    "trial_values",
]

# Loaded on first use, since ipywidgets and SymPy are slow to load.
_LAZY = {
    "ColumnPicker": "planner:ColumnPicker",
    "Explorer": "book.explorer:Explorer",
    "symbolic": "book.symbolic:",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'sepq.book' has no attribute {name!r}")
    return resolve_name(f"sepq.{_LAZY[name]}")
