"""`solve`, `evaluate` and `optimize`, and the choice of a method for each problem."""

import warnings
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..maths.arrays import Value, Values, in_blocks
from ..maths.cycle import below_zero
from ..maths.model import BALANCED, AnyModel
from ..maths.notation import POSITIVE
from ..maths.params import Params, require_one_plant
from ..maths.validation import ParameterError, checked, common_shape, one_of, require
from . import branch_and_bound, closed_form
from .problem import (
    Found,
    Free,
    Limits,
    Problem,
    model_for,
    on_arrays,
    require_the_same_alone,
    stated,
    why_no_plan,
)
from .search import search
from .solution import Optimum, Priced, Solution, plain

SEARCHED_AT_ONCE = 256  # plants, each with hundreds of trial plans


def _solution(problem: Problem, p: Params, x: Value, proved: bool | None = None, Q: Value = None) -> Solution:
    """The plan with this x, or with the lot Q, for a plant that has its derived values."""
    case, model = problem.case, problem.model
    values = vars(p) | ({"x": x} if Q is None else {"Q": Q})

    def plan(q: Values) -> tuple[Value, ...]:
        """x, the lot, TCU and the objective, which is NaN where there is no plan."""
        priced = Priced(q, case, model, q.x if Q is None else q.Q / model(q, case, np.float64(1)).Q)
        objective = priced.objective
        if not model.is_proved:
            if Q is not None and not np.allclose(priced.cycle.Q, q.Q, rtol=1e-9, atol=0, equal_nan=True):
                raise ParameterError(
                    f"the lot Q of the model {model.name} is not proportional to x: give the plan as x"
                )
            for is_below in below_zero(priced.cycle).values():
                objective = np.where(is_below, np.nan, objective)
        return priced.x, priced.cycle.Q if Q is None else q.Q, priced.TCU, objective

    with on_arrays(model):
        runs, lot, TCU, objective = in_blocks(plan, values)
    require_the_same_alone(model, objective, lambda at: plan(one_of(values, at))[-1])
    require(
        np.isfinite(objective),
        lambda at: why_no_plan(problem, vars(one_of(vars(p) | {"x": runs}, at)), runs[at]),
    )
    runs = runs.astype(np.int64) if problem.integer else runs
    return Solution(p, case, model, plain(runs), plain(lot), plain(TCU), proved)


def _keeps_the_limits(problem: Problem, values: Mapping[str, Value], found: Found) -> bool:
    """Whether the plans that were found without the limits keep them all the same."""
    choices = dict(found.choices)
    x = choices.pop("x")
    with np.errstate(all="ignore"), on_arrays(problem.model):
        figures = Priced(problem.derived({**values, **choices}), problem.case, problem.model, x).everything()
    return all(
        np.all((low <= figures[k]) & (figures[k] <= high)) for k, (low, high) in problem.limits.items()
    )


def best_plans(problem: Problem, values: Mapping[str, Value]) -> Found:
    """The best plan of each of a row of plants, by a method that proves it wherever one applies."""
    if branch_and_bound.applies(problem, values):
        return branch_and_bound.best_plans(problem, values)
    if problem.limits and all(decision.whole for decision in problem.decisions.values()):
        found = best_plans(replace(problem, limits={}), values)
        if found.proved and not any(found.reasons) and _keeps_the_limits(problem, values, found):
            return found
    return search(problem, values)


def solve(p: Params, case: int = 1, model: AnyModel | None = None, integer: bool = True) -> Solution:
    """The best lot, with a whole number of sub-cycles unless `integer` is false.

    Only the paper's example, and what `replace` makes of it, has a default `model`: the paper's.

    >>> import sepq
    >>> solve(sepq.example(), case=1)  # Table 3
    Solution(case=1, x=3, Q=18000.00, TCU=471897.21)
    """
    problem = stated(p, case, model := model_for(p, model), integer)
    plant = problem.plant(p)
    if model.is_proved or closed_form.applies(Values.of(vars(plant)), case, model):
        x, Q, objective = in_blocks(lambda q: closed_form.best_lot(q, case, model, integer), vars(plant))
        require(np.isfinite(objective), lambda at: why_no_plan(problem, vars(one_of(vars(plant), at))))
        if model.is_proved:
            return Solution(
                plant,
                case,
                model,
                plain(x.astype(np.int64) if integer else x),
                plain(Q),
                plain(objective),
                True,
            )
        return _solution(problem, plant, x, proved=True)
    given, count = problem.given(p), int(np.prod(p.shape))
    arrays = {name: np.broadcast_to(v, p.shape).ravel() for name, v in given.items() if np.ndim(v)}
    parts = [
        search(problem, given | {name: v[start : start + SEARCHED_AT_ONCE] for name, v in arrays.items()})
        for start in range(0, count, SEARCHED_AT_ONCE)
    ]
    reasons = np.reshape([reason for part in parts for reason in part.reasons], p.shape)
    require(reasons == "", lambda at: str(reasons[at]))
    x = np.reshape([x for part in parts for x in part.choices["x"]], p.shape)
    return _solution(problem, plant, x, proved=False)


def evaluate(
    p: Params, case: int = 1, *, Q: Value = None, x: Value = None, model: AnyModel | None = None
) -> Solution:
    """A given plan, stated by its lot `Q` or its number of sub-cycles `x`. Neither need be whole.

    It is priced whether or not it keeps the lot rules.

    >>> import sepq
    >>> evaluate(sepq.example(), case=2, Q=9000)
    Solution(case=2, x=3.00, Q=9000.00, TCU=260039.07)
    """
    problem = stated(p, case, model_for(p, model), integer=False)
    if (Q is None) == (x is None):
        raise ParameterError("give the plan as exactly one of Q and x")
    x, Q = (None if v is None else checked(name, v, POSITIVE) for name, v in (("x", x), ("Q", Q)))
    common_shape(vars(p) | {"x": x, "Q": Q})
    return _solution(problem, problem.plant(p), x, Q=Q)


def bounds_in_words(on_bound: Mapping[str, str]) -> str:
    return "; ".join(
        f"{name} is at the edge of the valid plants"
        if side == "feasibility"
        else f"{name} is on its {side} bound"
        for name, side in on_bound.items()
    )


def optimize(
    p: Params,
    case: int = 1,
    free: Free = (),
    t_p_bounds: tuple[float, float] | None = None,
    emission_cap: float | None = None,
    model: AnyModel | None = None,
    integer: bool = True,
    limits: Limits | None = None,
) -> Optimum:
    """The best lot together with the `free` parameters, within `limits`. The default model is the balanced.

    `free` gives each a pair (low, high), or a `range` of integers. `limits` gives a figure of the plan its
    upper bound, or a pair. `free=["n", "t_p"]`, `t_p_bounds` and `emission_cap` are short forms of these.

    >>> import sepq
    >>> optimize(sepq.example().replace(h_b=25), case=1, free=["n"])
    Optimum(case=1, x=1, n=6, Q=6000.00, TCU=595035.20)
    """
    model = model_for(p, model, BALANCED)
    require_one_plant(p, "optimize")
    problem = stated(p, case, model, integer, free, t_p_bounds, emission_cap, limits)
    found = best_plans(problem, problem.given(p))
    (reason,), (on_bound,) = found.reasons, found.on_bound
    if reason:
        raise ParameterError(reason)
    chosen = {name: float(found.choices[name][0]) for name in problem.decisions}
    plan = _solution(problem, problem.plant(p, **chosen), found.choices["x"][0], found.proved)
    if on_bound:
        warnings.warn(f"{bounds_in_words(on_bound)}, so a plan beyond it may be better", stacklevel=2)
    edge = on_bound if isinstance(free, Mapping) else on_bound.get("t_p")
    return Optimum(**vars(plan), chosen=tuple(chosen), on_bound=edge or None)
