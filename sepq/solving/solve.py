"""One solver for every case and model."""

import warnings

import numpy as np

from ..maths import balanced, fleet, lot_rules, paper
from ..maths import model as _model
from ..maths.arrays import Plant, Value, has_inf, in_blocks, inf_as_zero
from ..maths.curve import Model, cost_curve
from ..maths.notation import CASES, DEFAULTS, LOT_RULES, MAY_BE_INFINITE, POSITIVE
from ..maths.params import Params, extensions_used, without
from ..maths.validation import ParameterError, checked, common_shape, one_of, require
from . import own_model
from .solution import Solution, finite, plain, vehicles_per_shipment

MODELS: dict[str, Model] = {"paper": paper.cycle, "balanced": balanced.cycle}
LARGEST_WHOLE = 2**53  # past this, floats skip whole numbers
NOTHING_HELD = (
    "with no production rate and one shipment, a lot leaves as it arrives and is never held, so no lot is "
    "too large: give the production rate or the customer holding cost, or leave out the shipments"
)
_NOTHING_PER_CYCLE = (
    "K = K_T = C_et = 0 and no other cost is paid per cycle, so the continuous optimum is "
    "an empty lot: make one of them above 0, or ask for a whole x"
)


def _formulas(case: int, model: str | Model) -> Model:
    """The model as a function, once the case and the model are known to be ones."""
    if isinstance(case, bool) or not isinstance(case, (int, np.integer)) or case not in CASES:
        raise ParameterError(f"case = {case!r}, but it must be 1 or 2")
    formulas = MODELS.get(model) if isinstance(model, str) else model
    if not callable(formulas):
        raise ParameterError(f"model = {model!r}, but it must be {' or '.join(map(repr, MODELS))}")
    return formulas


def choose(p: Params, case: int, model: str | Model) -> tuple[Params, Model]:
    """The plant as the model takes it, and the model's formulas, once it is certain that they fit."""
    if not isinstance(p, Params):
        raise TypeError(f"p must be a sepq.Params, not {type(p).__name__}")
    formulas = _formulas(case, model)
    if formulas is balanced.cycle:
        return p, formulas
    if isinstance(formulas, _model.Model):
        own_model.require_sound(p, case, formulas)
        own_model.require_honoured(p, case, formulas)
        return p, formulas
    wrap = " (or a sepq.Model built on it)" if own_model.is_own(formulas) else ""
    if endless := [f"{name} = inf" for name in MAY_BE_INFINITE if has_inf(getattr(p, name))]:
        raise ParameterError(
            f"only the balanced model can take {', '.join(endless)} (or left out); use it{wrap}"
        )
    if used := extensions_used(p):
        values = ", ".join(f"{name} = {np.array2string(np.array(getattr(p, name)))}" for name in used)
        defaults = ", ".join(f"{name} = {DEFAULTS[name]:g}" for name in used)
        raise ParameterError(f"only the balanced model can take {values}; use it{wrap}, or set {defaults}")
    if rules := extensions_used(p, LOT_RULES):
        warnings.warn(f"only the balanced model keeps {', '.join(rules)}: this plan does not", stacklevel=3)
    if own_model.is_own(formulas):
        own_model.require_sound(p, case, formulas)
    return without(p, rules) if rules else p, formulas


def require_a_lot(p: Params, integer: bool) -> None:
    """Raise if the lot rules leave no lot."""
    fits = in_blocks(lambda q: [lot_rules.leave_a_lot(q, integer)], vars(p))[0]
    require(fits, lambda at: lot_rules.clash(one_of(vars(p), at)))


def require_some_stock(p: Params, n: Value) -> None:
    """Raise if, with `n` shipments, nothing is ever held and nothing limits the lot."""
    if has_inf(p.P):
        unheld = (np.inf == p.P) & (n == 1) & (p.h_b == 0) & (p.rework_share / p.P_r == 0)
        unlimited = (p.max_lot == np.inf) & (p.max_cycle == np.inf)
        require(np.logical_not(unheld & unlimited), lambda _: NOTHING_HELD)


def _require_a_cost_per_cycle(p: Params, case: int, formulas: Model) -> None:
    """Raise if nothing keeps the continuous optimum from shrinking to an empty lot."""
    ok = in_blocks(lambda q: [cost_curve(q, case, formulas).fixed + q.min_lot + q.setup_time != 0], vars(p))[
        0
    ]
    require(ok, lambda _: _NOTHING_PER_CYCLE)


def _unmet_condition(p: Params, case: int, formulas: Model) -> str:
    """The condition of the closed form that a user's model breaks, or "". Ours are proved in notebook 02."""
    if not own_model.is_own(formulas):
        return ""
    with np.errstate(all="ignore"):
        return own_model.unmet_condition(own_model.numbers_of(p), case, formulas)


def _solve_numerically(p: Params, case: int, formulas: Model, integer: bool, unmet: str) -> Solution:
    """The cheapest plan that a search finds, with a warning that names the `unmet` condition."""
    name = _model.name_of(formulas)
    x, Q, TCU = in_blocks(lambda q: own_model.search(q, case, formulas, integer), vars(p))
    require(np.isfinite(TCU), lambda _: f"the model {name} gives no x a finite cost with Q and T above 0")
    require(
        np.isfinite(x),
        lambda _: f"the model {name} has no best lot: its cost keeps falling as x grows, or shrinks to 0",
    )
    own_model.require_possible(p, case, formulas, x)
    warnings.warn(
        f"the model {name} was solved numerically, since {unmet}: "
        "this is the cheapest plan found, and is not proved to be the optimum",
        stacklevel=3,
    )
    return Solution(p, case, formulas, plain(x.astype(np.int64) if integer else x), plain(Q), plain(TCU))


def solve(p: Params, case: int = 1, model: str | Model = "paper", integer: bool = True) -> Solution:
    """The cheapest plan, with a whole number of sub-cycles unless `integer` is false.

    A `model` of your own for which the closed form does not hold is solved numerically, with a warning.

    >>> import sepq
    >>> solve(sepq.example(), case=1)  # Table 3
    Solution(case=1, x=3, Q=18000.00, TCU=471897.21)
    """
    p, formulas = choose(p, case, model)
    if not isinstance(integer, (bool, np.bool_)):
        raise ParameterError(f"integer = {integer!r}, but it must be True or False")
    own_model.require_possible(p, case, formulas)
    if unmet := _unmet_condition(p, case, formulas):
        return _solve_numerically(p, case, formulas, integer, unmet)
    limited = "vehicle_capacity" in extensions_used(p)
    if bounded := extensions_used(p, lot_rules.LOWER + lot_rules.UPPER):
        require_a_lot(p, integer)

    if not isinstance(formulas, _model.Model):  # whose own costs may limit the lot
        require_some_stock(p, p.n)

    def best(q: Plant) -> tuple[Value, ...]:
        """The best x, its lot and its TCU, for one block of plants."""
        curve = cost_curve(q, case, formulas, vehicles=0 if limited else 1)
        least, most = lot_rules.span(q, integer) if bounded else (0, np.inf)
        if limited:
            rate = fleet.loads(q, case, 1) / q.n
            x, TCU = fleet.best_x(curve, inf_as_zero(q.n) * (q.K_T + q.C_et), rate, integer, least, most)
        else:
            x = curve.best_x(integer)
            if bounded:
                x = np.clip(x, least, most)
            TCU = curve.TCU(x)
        if integer and np.any(x >= LARGEST_WHOLE):
            TCU = np.where(x < LARGEST_WHOLE, TCU, np.nan)
        return x.astype(np.int64) if integer else x, x * curve.Q_sc, TCU

    if not integer:
        _require_a_cost_per_cycle(p, case, formulas)
    x, Q, TCU = in_blocks(best, vars(p))
    finite(Q, TCU)
    own_model.require_possible(p, case, formulas, x)
    return Solution(p, case, formulas, plain(x), plain(Q), plain(TCU))


def evaluate(
    p: Params, case: int = 1, *, Q: Value = None, x: Value = None, model: str | Model = "paper"
) -> Solution:
    """A given plan, stated by its lot `Q` or its number of sub-cycles `x`. Neither need be whole.

    It is priced whether or not it keeps the lot rules.

    >>> import sepq
    >>> evaluate(sepq.example(), case=2, Q=9000)
    Solution(case=2, x=3.00, Q=9000.00, TCU=260039.07)
    """
    p, formulas = choose(p, case, model)
    if (Q is None) == (x is None):
        raise ParameterError("give the plan as exactly one of Q and x")
    name, value = ("x", x) if Q is None else ("Q", Q)
    values = vars(p) | {name: checked(name, value, POSITIVE)}
    common_shape(values)

    def plan(q: Plant) -> tuple[Value, ...]:
        """x, the lot and TCU, for one block of plants."""
        x = q.x if Q is None else q.Q / own_model.cycle_of(q, case, formulas, 1).Q
        cycle = own_model.cycle_of(q, case, formulas, x)
        if Q is not None and own_model.is_own(formulas):
            own_model.require_the_lot(cycle, q.Q, formulas)
        total = sum(_model.costs_of(formulas, q, x, cycle, vehicles_per_shipment(q, case, x)).values())
        return x, cycle.Q if Q is None else q.Q, total / cycle.T

    results = in_blocks(plan, values)
    finite(*results)
    own_model.require_possible(p, case, formulas, results[0])
    return Solution(p, case, formulas, *map(plain, results))
