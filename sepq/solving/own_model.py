"""A model that a user wrote: whether the closed form holds for it, and a numerical search if not."""

import warnings
from collections.abc import Callable
from types import SimpleNamespace

import numpy as np

from ..maths import balanced, paper
from ..maths import model as _model
from ..maths.arrays import Plant, Value, has_inf
from ..maths.curve import Model, cost_curve
from ..maths.cycle import Cycle
from ..maths.model import costs_of, name_of
from ..maths.notation import DEFAULTS, LOT_RULES, MAY_BE_INFINITE
from ..maths.params import Params, extensions_used
from ..maths.polynomial import X, terms_of
from ..maths.validation import ParameterError, require
from .solution import PLAN_FIGURES

AGREEMENT = 1e-9  # two routes to one figure differ by rounding alone
MOST_RUNS = 2.0**40

# The search starts from lots 9 % apart, and for a whole x from every one up to 64 as well.
ANY_X = np.geomspace(1 / MOST_RUNS, MOST_RUNS, 641)
WHOLE_X = np.unique(np.concatenate([np.arange(1, 65), ANY_X[ANY_X > 64].round()]))
ZOOMS = 20  # each narrows the range to a quarter: enough for neighbouring whole numbers at MOST_RUNS


def is_own(model: Model) -> bool:
    return model is not paper.cycle and model is not balanced.cycle


def cycle_of(p: Plant, case: int, model: Model, x: Value) -> Cycle:
    """The model's cycle, or an error if it returns something else."""
    cycle = model(p, case, x)
    if not isinstance(cycle, Cycle):
        raise ParameterError(
            f"the model {name_of(model)} returned {type(cycle).__name__}, but it must return a Cycle, "
            "such as balanced.cycle(p, case, x)._replace(...)"
        )
    return cycle


def require_the_lot(cycle: Cycle, Q: Value, model: Model) -> None:
    """Raise unless the cycle makes Q. Its x was found by taking the lot as proportional to x."""
    if not np.allclose(cycle.Q, Q, rtol=AGREEMENT, atol=0, equal_nan=True):
        raise ParameterError(
            f"the lot Q of the model {name_of(model)} is not proportional to x: give the plan as x, not as Q"
        )


def cost_at(p: Plant, case: int, model: Model, x: Value) -> Value:
    """TCU from the model's own cycle at x. It is inf where the model gives no cycle."""
    cycle = cycle_of(p, case, model, x)
    TCU = sum(costs_of(model, p, x, cycle).values()) / cycle.T
    return np.where(np.isfinite(TCU) & (cycle.T > 0) & (cycle.Q > 0), TCU, np.inf)


def _has_only(value: Value, powers: set[int]) -> bool:
    """Whether a polynomial is made of these powers of x alone."""
    return all(power in powers or not np.any(factor) for (power, _), factor in terms_of(value).items())


def unmet_condition(p: Plant, case: int, model: Model) -> str:
    """Why the closed form cannot be trusted with this model and these plants, or "" if it can."""
    cycle_of(p, case, model, np.float64(1))  # a fault in the function itself is raised as it is
    try:
        cycle = model(p, case, X)
        total = sum(costs_of(model, p, X, cycle).values(), start=0 * X)
    except (TypeError, ValueError, AttributeError):
        return "it is not a polynomial in x"
    if not _has_only(cycle.Q, {1}):
        return "its lot Q is not proportional to x"
    if not _has_only(cycle.T, {1}):
        return "its cycle time T is not proportional to x"
    if not _has_only(total, {0, 1, 2}):
        return "the cost of its cycle is not a quadratic in x"
    curve = cost_curve(p, case, model)
    if not np.all((curve.fixed >= 0) & (curve.quadratic > 0) & (curve.period > 0)):
        return "its cost per unit time is not a/x + b*x + c with a >= 0 and b > 0"
    # A test such as `x == 1` passes over a polynomial in silence, so numbers have the last word.
    best = curve.best_x(integer=True)
    for x in (np.float64(1), np.float64(2), best, best + 1):
        if not np.allclose(curve.TCU(x), cost_at(p, case, model, x), rtol=AGREEMENT, atol=0):
            return "it branches on x"
    return ""


def _cheapest_of(cost: Callable[[Value], Value], candidates: list[Value]) -> tuple[Value, Value, Value]:
    """Of rising candidates for x, the one before the cheapest, the cheapest, and the one after it."""
    lowest: Value = np.inf
    before = best = after = previous = candidates[0]
    for x in candidates:
        TCU = cost(x)
        better = lowest > TCU
        before = np.where(better, previous, before)
        lowest, best = np.where(better, TCU, lowest), np.where(better, x, best)
        after = np.where(better | (after == best), x, after)  # candidates may repeat
        previous = x
    return before[()], best[()], after[()]


def search(p: Plant, case: int, model: Model, integer: bool) -> tuple[Value, Value, Value]:
    """The cheapest x of a wide grid, refined between its neighbours, with its lot and its TCU.

    x is NaN where the cost still falls at an end of the grid. A narrow dip between two lots can be missed.
    """

    def cost(x: Value) -> Value:
        return cost_at(p, case, model, x)

    low, x, high = _cheapest_of(cost, list(WHOLE_X if integer else ANY_X))
    # Not `x == end`: a cost that levels off ties with its limit, to rounding, long before the end.
    endless = cost(WHOLE_X[-1]) <= cost(x) + 1e-14 * abs(cost(x))
    if not integer:
        endless |= cost(ANY_X[0]) <= cost(x) + 1e-14 * abs(cost(x))
    for _ in range(ZOOMS):
        finer = np.concatenate([np.linspace(low, x, 4, endpoint=False), np.linspace(x, high, 5)])
        low, x, high = _cheapest_of(cost, list(finer.round() if integer else finer))
    return np.where(endless, np.nan, x), model(p, case, x).Q, cost(x)


_NEVER_BELOW_0 = ["Q", "scrapped", "reworked", "T_P", "T", "T_D", "shipped"]
_X = np.float64(2)  # the plan on which a model is tried


def numbers_of(p: Params, **changes: Value) -> Plant:
    """The plant as the formulas get it: in NumPy's numbers, for which 1/0 is no error."""
    return SimpleNamespace(**{name: np.asarray(v, float)[()] for name, v in (vars(p) | changes).items()})


def _refuse(model: Model, names: list[str], why: str) -> ParameterError:
    defaults = ", ".join(f"{name} = {DEFAULTS[name]:g}" for name in names)
    return ParameterError(
        f"the model {name_of(model)} cannot honour {', '.join(names)}: {why}, or set {defaults}"
    )


def _flaws_at(p: Params, case: int, model: Model, x: Value) -> np.ndarray:
    """For each plant, the first quantity or period of its cycle that is below 0, or ""."""
    cycle = cycle_of(numbers_of(p), case, model, x)
    below = [
        getattr(cycle, name) < -1e-9 * abs(cycle.T if name[0] == "T" else cycle.Q) for name in _NEVER_BELOW_0
    ]
    return np.broadcast_to(np.select(below, _NEVER_BELOW_0, ""), np.broadcast_shapes(p.shape, np.shape(x)))


@np.errstate(all="ignore")
def flaws(p: Params, case: int, model: str | Model) -> np.ndarray:
    """The same for the plants that a `Model` cannot run, in small lots or in large."""
    if not isinstance(model, _model.Model):
        return np.full(p.shape, "")
    in_small, in_large = (_flaws_at(p, case, model, np.float64(x)) for x in (1, 1e6))
    return np.where(in_large == "", "", in_small)


def flaw_in_words(model: str | Model, field: str) -> str:
    meaning = ", so its output cannot meet demand" if field == "T_D" else ": check the plant's values"
    return f"the cycle of the model {name_of(model)} has {field} below 0{meaning}"


@np.errstate(all="ignore")
def require_possible(p: Params, case: int, model: Model, x: Value = None) -> None:
    """Raise if a `Model` cannot run a plant: at this x, or with none, at any."""
    if isinstance(model, _model.Model):
        found = flaws(p, case, model) if x is None else _flaws_at(p, case, model, np.float64(1) * x)
        require(found == "", lambda at: flaw_in_words(model, found[at]))


def _how_to_give(name: str) -> str:
    """The remedy for reading an attribute that the plant lacks."""
    if name in Cycle._fields:
        return f"that is cycle.{name}"
    if hasattr(Params, name):
        return "here p holds values alone. For another share of scrap, call balanced.lot(p, case, x, share)"
    return f"give it by p.add({name}=...)"


def _ignores(p: Params, case: int, model: Model, extension: str) -> bool:
    """Whether an extension moves the balanced model's cost, and not this one's."""
    plants = numbers_of(p), numbers_of(p, **{extension: DEFAULTS[extension]})
    ours, yours = (np.equal(*(cost_at(q, case, m, _X) for q in plants)) for m in (balanced.cycle, model))
    return bool(np.any(yours & ~ours))


@np.errstate(all="ignore")
def require_honoured(p: Params, case: int, model: Model) -> None:
    """Raise if the plant has an extension, a rule or an endless value that a `Model` would get wrong."""
    if names := extensions_used(p, ("vehicle_capacity", *LOT_RULES)):
        raise _refuse(model, names, "use model='balanced'")
    endless = [f"{name} = inf" for name in MAY_BE_INFINITE if has_inf(getattr(p, name))]
    if endless and not np.all(np.isfinite(cost_at(numbers_of(p), case, model, _X))):
        raise ParameterError(
            f"the model {name_of(model)} gives no cost for {', '.join(endless)} (or left out): "
            "give finite values, or build its cycle on balanced.cycle"
        )
    if names := [name for name in extensions_used(p) if _ignores(p, case, model, name)]:
        raise _refuse(model, names, "its cycle must read that, as balanced.cycle does")


@np.errstate(all="ignore")
def require_sound(p: Params, case: int, model: Model) -> None:
    """Raise if a model reads a parameter that the plant lacks, or would lose a cost in silence."""
    q, name = numbers_of(p), name_of(model)
    try:
        cycle = cycle_of(q, case, model, _X)
        costs = costs_of(model, q, _X, cycle)
    except AttributeError as error:
        if error.obj is not q:
            raise
        raise ParameterError(
            f"the model {name} reads p.{error.name}: {_how_to_give(str(error.name))}"
        ) from None
    if taken := [cost for cost in costs if cost in (*PLAN_FIGURES, "peak_stock")]:
        raise ParameterError(
            f"the model {name} has a cost called {taken[0]!r}, as a figure of a plan is: rename it"
        )
    if np.any(p.h_b):
        return
    with_more = costs_of(model, q, _X, cycle._replace(customer_area=cycle.customer_area + cycle.Q * cycle.T))
    is_priced = any(np.any(with_more[cost] > costs[cost]) for cost in costs)
    if is_priced and not np.any(cycle.customer_area):
        raise ParameterError(
            f"the model {name} prices customer_area, which balanced.cycle leaves at 0 while h_b = 0: "
            "set h_b, which is charged on it as customer_holding"
        )
    if np.any(cycle.customer_area) and not is_priced:
        warnings.warn(
            f"the model {name} returns a customer_area, which costs nothing while h_b = 0: "
            "set h_b, and give your cycle as sepq.Model(cycle)",
            stacklevel=4,
        )
