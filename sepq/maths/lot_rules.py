"""The rules that bound a lot."""

from collections.abc import Mapping

import numpy as np

from . import balanced
from .arrays import Plant, Value
from .defects import highest_share, with_share
from .model import Formulas

SLACK = 1e-12  # a lot this little past a bound is rounding error
LOWER, UPPER = ("min_lot", "setup_time"), ("max_lot", "max_cycle")


def bounded(p: Plant, case: int = 1, x: Value = 1, cycle: Formulas = balanced.cycle) -> dict[str, Value]:
    """The figure that each rule bounds, for x steps. A changeover must fit in the worst lot's T_D."""
    mean, worst = cycle(p, case, x), cycle(with_share(p, highest_share), case, x)
    return {"min_lot": mean.Q, "setup_time": worst.T_D, "max_lot": mean.Q, "max_cycle": mean.T}


def bounds(p: Plant, case: int = 1, cycle: Formulas = balanced.cycle) -> dict[str, Value]:
    """Each rule as a bound on x."""
    return {name: getattr(p, name) / size for name, size in bounded(p, case, 1, cycle).items()}


def span(p: Plant, integer: bool, case: int = 1, cycle: Formulas = balanced.cycle) -> tuple[Value, Value]:
    """The least and the greatest x allowed."""
    x = bounds(p, case, cycle)
    least, most = np.maximum(*(x[name] for name in LOWER)), np.minimum(*(x[name] for name in UPPER))
    if integer:
        return np.maximum(np.ceil(least * (1 - SLACK)), 1), np.floor(most * (1 + SLACK))
    return least, np.where(most * (1 + SLACK) >= least, np.maximum(least, most), most)


def leave_a_lot(p: Plant, integer: bool = True, case: int = 1, cycle: Formulas = balanced.cycle) -> Value:
    """Whether any lot keeps all the rules."""
    return np.less_equal(*span(p, integer, case, cycle))


def broken(p: Plant, x: Value) -> Value:
    """The name of the rule that x breaks by the most, or ""."""
    limit = bounds(p)
    excess = [1 + SLACK, *(limit[name] / x for name in LOWER), *(x / limit[name] for name in UPPER)]
    return np.array(["", *LOWER, *UPPER])[np.argmax(np.broadcast_arrays(*excess), axis=0)]


def tightest(x: Mapping[str, Value]) -> tuple[str, str]:
    """Of one plant's `bounds`, the one that asks for the most and the one that allows the least."""
    return max(LOWER, key=x.__getitem__), min(UPPER, key=x.__getitem__)


def clash(p: Plant, typed: Mapping[str, str] = {}, case: int = 1, cycle: Formulas = balanced.cycle) -> str:
    """Why the rules of one plant leave no lot. `typed` has rules as their user wrote them."""
    x, items = bounds(p, case, cycle), cycle(p, case, 1).Q
    lower, upper = tightest(x)
    least, most = (typed.get(name, f"{name} = {getattr(p, name):.10g}") for name in (lower, upper))
    low, high = (f"{x[name] * items:,.10g}" for name in (lower, upper))
    if x[lower] > x[upper]:
        return f"the rules leave no lot: {least} asks for at least {low} items, and {most} allows {high}"
    if p.lot_multiple or p.P * p.t_p == np.inf:
        size = typed.get("lot_multiple", f"lot_multiple = {items:.10g}")
    elif typed:
        size = f"a whole run of {items:,.10g} (give a pack size for finer steps)"
    else:
        size = f"a whole run, P*t_p = {items:.10g} (set lot_multiple for finer steps),"
    room = f"from {least} to {most}" if x[lower] else f"within {most}"
    return f"the rules leave no lot: no multiple of {size} lies {room}, which is {low} to {high} items"
