"""The cheapest plan when more than the lot may be chosen: n and t_p within an emission cap, or any ranges."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Context

import numpy as np

from ..maths import balanced, lot_rules
from ..maths.arrays import Value, has_inf
from ..maths.curve import Model
from ..maths.notation import LOT_RULES, NON_NEGATIVE, POSITIVE
from ..maths.params import Params, extensions_used, require_one_plant
from ..maths.validation import ParameterError, checked, one_of, require
from .branch_and_bound import Plans, Search, feasible_run_times
from .search import (
    Ranges,
    are_ranges,
    best_within,
    bounds_in_words,
    checked_ranges,
    warn_if_unread,
    warn_unproved,
)
from .solution import Solution, finite, plain
from .solve import choose, evaluate, require_some_stock, solve

BOUND_NOTES = {
    "lower": "The maintenance interval is the shortest allowed: a shorter one may be cheaper.",
    "upper": "The maintenance interval is the longest allowed: a longer one may be cheaper.",
    "feasibility": "At this maintenance interval the machine only just keeps up with demand.",
}
SWITCHES = ("C_ei", "wear", *LOT_RULES)  # the search takes another course where one of these is not used
_Free = str | Iterable[str]  # "n", "t_p" or both
_Bounds = tuple[Value, Value]  # the shortest and the longest run time


@dataclass(frozen=True, eq=False, repr=False)
class Optimum(Solution):
    """A Solution whose `params` hold the chosen values.

    `on_bound` is None or a key of BOUND_NOTES; after a search within `ranges`, None or such a key by name.
    """

    on_bound: Value = None
    ranges: Ranges | None = None  # if there are any, the plan is not proved to be the best

    def __repr__(self) -> str:
        bound = f", on_bound={self.on_bound!r}" if self.on_bound else ""
        chosen = f"n={self.params.n}, t_p={self.params.t_p:.4g}"
        if self.ranges:
            chosen = ", ".join(f"{name}={getattr(self.params, name):.5g}" for name in self.ranges)
            bound += ", not proved the best"
        x = f"{self.x:.2f}" if isinstance(self.x, float) else self.x
        return f"Optimum(case={self.case}, x={x}, {chosen}, Q={self.Q:.2f}, TCU={self.TCU:.2f}{bound})"


def free_names(free: object) -> tuple[str, ...]:
    """`free` as a tuple of "n" and "t_p"."""
    names = list(free) if isinstance(free, Iterable) and not isinstance(free, str) else [free]
    if any(name not in ("x", "n", "t_p") for name in names):
        raise ParameterError(f"free = {free!r}, but it may name only n and t_p (x is always free)")
    return tuple(name for name in ("n", "t_p") if name in names)


def _bounds(p: Params, free: tuple[str, ...], t_p_bounds: _Bounds | None) -> _Bounds:
    """The run times to search among: those given, once checked, or today's alone if t_p is not free."""
    if "t_p" not in free:
        return p.t_p, p.t_p
    if has_inf(p.P * p.t_p):
        raise ParameterError("t_p is free, but the plant has no maintenance: give P, and today's t_p")
    if t_p_bounds is None:
        raise ParameterError(
            "t_p is free, so it needs t_p_bounds: the shortest and the longest run allowed "
            "(t_p_min and t_p_max in a file, --t-p-bounds on the command line)"
        )
    bounds = checked("t_p_bounds", t_p_bounds, POSITIVE)
    if np.shape(bounds) != (2, *p.shape) or np.any(bounds[0] > bounds[1]):
        raise ParameterError(f"t_p_bounds = {t_p_bounds!r}, but it must be a pair (shortest, longest)")
    return bounds[0], bounds[1]


def _search(p: Params, case: int, free: tuple[str, ...], bounds: _Bounds) -> Search:
    """A search among these run times. It is an error if the lot rules leave no plan at any of them."""
    search = Search(p, case, feasible_run_times(p, *bounds) if "t_p" in free else bounds)

    def clash(at: Value) -> str:
        why = lot_rules.clash(one_of(vars(p) | {"t_p": search.low.reshape(p.shape)}, at))
        return f"{why}; no other t_p in its bounds helps" if search.free else why

    if _has_a_largest_lot(p):
        require(search.minimise(search.cost, shipments=(1, 1)).value.reshape(p.shape) < np.inf, clash)
    return search


def _has_a_largest_lot(p: Params) -> bool:
    return bool(extensions_used(p, lot_rules.UPPER))


def _lowest_emission(search: Search, p: Params, free: tuple[str, ...]) -> np.ndarray:
    """The tightest cap that each plant can keep."""
    n = 1 if "n" in free else p.n  # one shipment holds the least stock and needs the fewest vehicles
    if np.any(p.C_ei) or _has_a_largest_lot(p):
        return search.minimise(search.emission, (n, n)).value.reshape(p.shape)
    # Emission falls as lots grow, towards the bound on all of them.
    limit = search.bound(search.everything((n, n)), search.plants, search.emission, None)[0]
    return limit.reshape(p.shape) * np.where(p.C_et > 0, 1 + 1e-6, 1)


def lowest_emission(p: Params, case: int = 1, free: _Free = (), t_p_bounds: _Bounds | None = None) -> float:
    """The tightest cap that `optimize` can keep with the same choices, in tonnes per unit time."""
    free = _checked_choices(p, case, free)
    with np.errstate(all="ignore"):
        return float(_lowest_emission(_search(p, case, free, _bounds(p, free, t_p_bounds)), p, free))


def _checked_choices(p: Params, case: int, free: _Free) -> tuple[str, ...]:
    """The free names, once it is clear that `optimize` can take this plant and case."""
    names = free_names(free)
    choose(p, case, "balanced")
    require_one_plant(p, "optimize")
    return names


def _require_reachable(cap: Value, lowest: np.ndarray) -> None:
    def message(at: Value) -> str:
        reachable = Context(prec=9, rounding=ROUND_CEILING).create_decimal(float(lowest[at])).normalize()
        return (
            f"emission_cap = {np.asarray(cap)[at]:.10g}, but the lowest emission that can be reached "
            f"is {reachable:f}"
        )

    require(cap >= lowest * (1 - 1e-13), message)


def _cheapest(search: Search, p: Params, free: tuple[str, ...], cap: Value) -> Plans:
    """Each plant's cheapest plan within the cap, searching only the numbers of shipments that can be best."""
    if "n" not in free:
        return search.minimise(search.cost, (p.n, p.n), cap)
    # Where stock is no dearer at the customer, a second shipment can only add cost.
    most = np.where(p.h_b <= p.h + p.C_ei, 1, np.inf)
    # With free trips cost falls with n, so a whole n is best only where the cap makes one beat the limit.
    least = np.where(p.K_T + p.C_et > 0, 1, most)
    best = search.minimise(search.cost, (least, most), cap)
    if cap is not None and np.any(least > 1):
        best = search.minimise(search.cost, (1, most), cap, best)
    require(
        ((best.n < np.inf) | (least == 1)).reshape(p.shape),
        lambda at: (
            f"K_T = C_et = 0 and h_b = {one_of(vars(p), at).h_b:g} exceeds h + C_ei, so every further "
            "shipment saves money and no n is best: give a trip a cost above 0, or fix n (at inf for a "
            "steady draw)"
        ),
    )
    return best


def optimize_alike(
    p: Params, case: int, free: tuple[str, ...], t_p_bounds: _Bounds | None, cap: Value
) -> Optimum:
    """`optimize` for a plant, or for a row of plants that agree on which of SWITCHES they use."""
    require_some_stock(p, 1 if "n" in free else p.n)
    with np.errstate(all="ignore"):
        low, high = _bounds(p, free, t_p_bounds)
        search = _search(p, case, free, (low, high))
        if cap is not None:
            _require_reachable(cap, _lowest_emission(search, p, free))
        value, x, n, t_p = (each.reshape(p.shape) for each in _cheapest(search, p, free, cap))
    finite(value)
    ends = [t_p == low, t_p == high, (t_p == search.low.T) | (t_p == search.high.T)]
    bound = np.select(ends, list(BOUND_NOTES), "").reshape(p.shape) if "t_p" in free else np.array("")
    solution = evaluate(p.replace(n=n, t_p=t_p), case, x=x, model="balanced")
    on_bound = plain(bound) if np.any(bound != "") else None
    return Optimum(**vars(replace(solution, x=plain(x.astype(np.int64)))), on_bound=on_bound)


def optimize(
    p: Params,
    case: int = 1,
    free: _Free | Ranges = (),
    t_p_bounds: _Bounds | None = None,
    emission_cap: float | None = None,
    model: str | Model = "balanced",
    integer: bool = True,
) -> Optimum:
    """The cheapest whole x, with n and t_p where `free` names them. Exact: see `branch_and_bound`.

    For any model, `free={"G": (low, high)}` chooses up to three continuous parameters, with no proof.

    >>> import sepq
    >>> optimize(sepq.example().replace(h_b=25), case=1, free=("n",))
    Optimum(case=1, x=1, n=6, t_p=0.5, Q=6000.00, TCU=595035.20)
    """
    if are_ranges(free) or model not in ("balanced", balanced.cycle) or not integer:
        if t_p_bounds is not None or emission_cap is not None or (free and not are_ranges(free)):
            raise ParameterError(
                "a free n, t_p_bounds and emission_cap belong to the balanced model's own search, with a "
                "whole x and no ranges. Here each free parameter takes a range, as in free={'t_p': (0.1, 2)}"
            )
        choose(p, case, model)
        require_one_plant(p, "optimize")
        if not free:
            return Optimum(**vars(solve(p, case, model, integer)))
        ranges = checked_ranges(p, free)
        warn_if_unread(ranges, model)
        solution, on_bound = best_within(p, case, model, integer, ranges)
        warn_unproved(ranges, bounds_in_words(on_bound))
        return Optimum(**vars(solution), on_bound=on_bound or None, ranges=ranges)
    free = _checked_choices(p, case, free)
    if emission_cap is not None:
        emission_cap = checked("emission_cap", emission_cap, NON_NEGATIVE)
        if np.ndim(emission_cap):
            raise ParameterError("emission_cap is an array, but it must be one number")
    return optimize_alike(p, case, free, t_p_bounds, emission_cap)
