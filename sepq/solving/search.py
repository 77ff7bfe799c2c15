"""Choose continuous parameters with the lot, by SciPy's search. It proves nothing."""

import warnings
from collections.abc import Iterable, Mapping

import numpy as np

from ..maths.curve import Model
from ..maths.notation import PARAMETERS, declared
from ..maths.params import Params, _require_known
from ..maths.validation import ParameterError, checked
from .grid import usable, why_unusable
from .solution import Solution
from .solve import MODELS, solve

Ranges = Mapping[str, tuple[float, float]]
_MOST_FREE = 3
_STARTS = 128  # for each parameter. They are priced as one array, so they cost little more than one.
_ROUNDING = 1e-13  # of the cost


def are_ranges(free: object) -> bool:
    return isinstance(free, Mapping) and any(np.ndim(value) for value in free.values())


def checked_ranges(p: Params, free: object) -> Ranges:
    """`free` as a (low, high) for each of up to three parameters of the plant."""
    if not isinstance(free, Mapping) or len(free) > _MOST_FREE:
        raise ParameterError(
            f"free = {free!r}, but it must give up to three parameters a range each, as in {{'G': (0, 5000)}}"
        )
    _require_known(free, vars(p))
    if "n" in free:
        raise ParameterError(
            "n is whole, so it has no range: solve p.replace(n=[1, 2, 3]) and take the cheapest"
        )
    ranges = {name: checked(name, pair, declared(name).domain) for name, pair in free.items()}
    for name, pair in ranges.items():
        if np.shape(pair) != (2,) or not pair[0] < pair[1] < np.inf:
            raise ParameterError(f"the range of {name} is {free[name]!r}, but it must be finite: (low, high)")
    return {name: (float(low), float(high)) for name, (low, high) in ranges.items()}


def _starts(p: Params, ranges: Ranges) -> np.ndarray:
    """A row for each: the low ends, the high ends, the plant's own values, and seeded points between."""
    low, high = np.transpose(list(ranges.values()))
    starts = np.random.default_rng(0).uniform(low, high, (_STARTS * len(ranges), len(ranges)))
    starts[:3] = low, high, np.clip([getattr(p, name) for name in ranges], low, high)
    return starts


def why_no_plan(p: Params, cases: Iterable[int], model: str | Model, integer: bool, ranges: Ranges) -> str:
    """Why none of the search's starts is a usable plant; "" if one is."""
    sweep = usable(p, cases, model, integer, dict(zip(ranges, _starts(p, ranges).T, strict=True)))
    if sweep.feasible.any():
        return ""
    why = why_unusable(sweep, 0, model)
    return f"no plan was found in the ranges of {', '.join(ranges)}. At their low ends, {why}"


def warn_if_unread(names: Iterable[str], model: str | Model) -> None:
    """A forgotten `model=` would else show that a parameter of one's own has no effect."""
    own = [name for name in names if name not in PARAMETERS]
    if own and model in (*MODELS, *MODELS.values()):
        warnings.warn(
            f"the package's models do not read {', '.join(own)}: give yours as model=", stacklevel=3
        )


def best_within(
    p: Params, case: int, model: str | Model, integer: bool, ranges: Ranges
) -> tuple[Solution, dict[str, str]]:
    """The cheapest plan found, and the bound on which each choice lies, if it does."""
    from scipy.optimize import differential_evolution  # slow to load

    low, high = np.transpose(list(ranges.values()))

    def cost(points: np.ndarray) -> np.ndarray:
        """The best lot's cost for each column of `points`; inf where there is no such plant, or no lot."""
        sweep = usable(p, [case], model, integer, dict(zip(ranges, points, strict=True)))
        with warnings.catch_warnings(action="ignore"):  # the last call, below, gives each once
            return np.nan_to_num(sweep.spread(solve(sweep.plants, case, model, integer).TCU), nan=np.inf)

    if why := why_no_plan(p, [case], model, integer, ranges):
        raise ParameterError(why)
    settings = {"vectorized": True, "updating": "deferred", "polish": False, "tol": _ROUNDING / 100, "rng": 0}
    best = differential_evolution(
        cost, list(ranges.values()), init=_starts(p, ranges), maxiter=200, **settings
    ).x

    on_bound = {}
    for i, name in enumerate(ranges):  # the search only nears a bound
        step = 1e-6 * (high[i] - low[i])
        points = np.tile(best[:, None], 5)
        points[i] = np.clip([best[i], low[i], high[i], best[i] - step, best[i] + step], low[i], high[i])
        found, at_low, at_high, *beside = cost(points)
        if min(at_low, at_high) <= found + _ROUNDING * abs(found):
            on_bound[name], best[i] = ("lower", low[i]) if at_low <= at_high else ("upper", high[i])
        elif max(beside) == np.inf:
            on_bound[name] = "feasibility"
    return solve(p.replace(**dict(zip(ranges, best, strict=True))), case, model, integer), on_bound


def bounds_in_words(on_bound: Mapping[str, str]) -> list[str]:
    return [
        f"{name} is at the edge of the valid plants"
        if side == "feasibility"
        else f"{name} is on its {side} bound"
        for name, side in on_bound.items()
    ]


def warn_unproved(names: Iterable[str], bounds: Iterable[str]) -> None:
    """Warn at the line that called our caller."""
    searched = (
        f"the search for {', '.join(names)} gives the cheapest plan found, which is not proved to be the best"
    )
    warnings.warn("; ".join([searched, *bounds]), stacklevel=3)
