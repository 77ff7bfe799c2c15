"""The cheapest plan of the balanced model when n and t_p may be chosen too, within an emission cap."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Context
from typing import Any

import numpy as np

from ..maths import lot_rules
from ..maths.notation import NON_NEGATIVE, POSITIVE
from ..maths.params import Params, extensions_used, require_one_plant
from ..maths.solution import Solution, finite
from ..maths.solver import choose, evaluate
from ..maths.validation import ParameterError, checked
from .branch_and_bound import Plan, Search, feasible_run_times

BOUND_NOTES = {
    "lower": "t_p sits on its lower bound: a shorter run may be better.",
    "upper": "t_p sits on its upper bound: a longer run may be better.",
    "feasibility": "t_p sits on the edge of feasibility: the plan has no slack.",
}


@dataclass(frozen=True, eq=False, repr=False)
class Optimum(Solution):
    """A Solution whose `params` hold the chosen n and t_p. `on_bound` is None or a key of BOUND_NOTES."""

    on_bound: str | None = None

    def __repr__(self) -> str:
        bound = f", on_bound={self.on_bound!r}" if self.on_bound else ""
        plan = f"x={self.x}, n={self.params.n}, t_p={self.params.t_p:.4g}"
        return f"Optimum(case={self.case}, {plan}, Q={self.Q:.2f}, TCU={self.TCU:.2f}{bound})"


def free_names(free: Any) -> tuple[str, ...]:
    """`free` as a tuple of "n" and "t_p"."""
    names = list(free) if isinstance(free, Iterable) and not isinstance(free, str) else [free]
    if any(name not in ("x", "n", "t_p") for name in names):
        raise ParameterError(f"free = {free!r}, but it may name only n and t_p (x is always free)")
    return tuple(name for name in ("n", "t_p") if name in names)


def _bounds(p: Params, free: tuple[str, ...], t_p_bounds: Any) -> tuple[float, float]:
    if "t_p" not in free:
        return p.t_p, p.t_p
    if p.P * p.t_p == np.inf:
        raise ParameterError("t_p is free, but the plant has no maintenance: give P, and today's t_p")
    if t_p_bounds is None:
        raise ParameterError(
            "t_p is free, so it needs t_p_bounds: the shortest and the longest run allowed "
            "(t_p_min and t_p_max in a file, --t-p-bounds on the command line)"
        )
    bounds = checked("t_p_bounds", t_p_bounds, POSITIVE)
    if np.shape(bounds) != (2,) or bounds[0] > bounds[1]:
        raise ParameterError(f"t_p_bounds = {t_p_bounds!r}, but it must be a pair (shortest, longest)")
    return float(bounds[0]), float(bounds[1])


def _search(p: Params, case: int, free: tuple[str, ...], t_p_bounds: Any) -> Search:
    choose(p, case, "balanced")
    require_one_plant(p, "optimize")
    search = Search(p, case, feasible_run_times(p, *_bounds(p, free, t_p_bounds)))
    if _has_a_largest_lot(p) and search.minimise(search.cost, (1, 1)).value == np.inf:
        ends = p.replace(t_p=search.run_times[0])
        raise ParameterError(lot_rules.clash(ends) + "; no other t_p in its bounds helps" * search.free)
    return search


def _has_a_largest_lot(p: Params) -> bool:
    return bool(extensions_used(p, lot_rules.UPPER))


def _lowest_emission(search: Search, p: Params, free: tuple[str, ...]) -> float:
    n = 1 if "n" in free else p.n  # one shipment holds the least stock and needs the fewest vehicles
    if p.C_ei == 0 and not _has_a_largest_lot(p):  # emission falls as lots grow, towards the bound on all
        limit = float(search.bound(search.everything((n, n)), search.emission, None)[0][0])
        return limit * (1 + 1e-6) if p.C_et else limit
    return search.minimise(search.emission, (n, n)).value


def lowest_emission(p: Params, case: int = 1, free: Any = (), t_p_bounds: Any = None) -> float:
    """The tightest cap that `optimize` can keep with the same choices, in tonnes per unit time."""
    free = free_names(free)
    with np.errstate(all="ignore"):
        return _lowest_emission(_search(p, case, free, t_p_bounds), p, free)


def _cheapest(search: Search, p: Params, free: tuple[str, ...], cap: float | None) -> Plan:
    if "n" not in free:
        return search.minimise(search.cost, (p.n, p.n), cap)
    if p.h_b <= p.h + p.C_ei:  # stock is no dearer at the customer, so a second shipment can only add cost
        return search.minimise(search.cost, (1, 1), cap)
    if p.K_T + p.C_et > 0:
        return search.minimise(search.cost, (1, np.inf), cap)
    # Free trips: cost falls with n, so a whole n is best only where the cap makes one beat the limit.
    steady = search.minimise(search.cost, (np.inf, np.inf), cap)
    best = steady if cap is None else search.minimise(search.cost, (1, np.inf), cap, steady)
    if best.n == np.inf:
        raise ParameterError(
            f"K_T = C_et = 0 and h_b = {p.h_b:g} exceeds h + C_ei, so every further shipment saves money "
            "and no n is best: give a trip a cost above 0, or fix n (at inf for a steady draw)"
        )
    return best


def optimize(
    p: Params, case: int = 1, free: Any = (), t_p_bounds: Any = None, emission_cap: float | None = None
) -> Optimum:
    """The cheapest whole x, with n and t_p where `free` names them. Exact: see `branch_and_bound`.

    >>> import sepq
    >>> optimize(sepq.example().replace(h_b=25), case=1, free=("n",))
    Optimum(case=1, x=1, n=6, t_p=0.5, Q=6000.00, TCU=595035.20)
    """
    free = free_names(free)
    with np.errstate(all="ignore"):
        search = _search(p, case, free, t_p_bounds)
        if emission_cap is not None:
            emission_cap = checked("emission_cap", emission_cap, NON_NEGATIVE)
            if np.ndim(emission_cap):
                raise ParameterError("emission_cap is an array, but it must be one number")
            lowest = _lowest_emission(search, p, free)
            if emission_cap < lowest * (1 - 1e-13):
                reachable = Context(prec=9, rounding=ROUND_CEILING).create_decimal(lowest).normalize()
                raise ParameterError(
                    f"emission_cap = {emission_cap:.10g}, but the lowest emission that can be reached "
                    f"is {reachable:f}"
                )
        plan = _cheapest(search, p, free, emission_cap)
    finite(plan.value)

    low, high = _bounds(p, free, t_p_bounds)
    ends = dict.fromkeys(search.run_times, "feasibility") | {high: "upper", low: "lower"}
    solution = evaluate(p.replace(n=plan.n, t_p=plan.t_p), case, x=plan.x, model="balanced")
    return Optimum(
        **vars(replace(solution, x=plan.x)), on_bound=ends.get(plan.t_p) if "t_p" in free else None
    )
