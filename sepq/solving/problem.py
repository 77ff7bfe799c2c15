"""A problem as its caller states it: checked at the entrance, and explained if it has no plan."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import FrozenInstanceError, dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import NamedTuple

import numpy as np

from ..maths import lot_rules
from ..maths.arrays import Value, Values, has_inf
from ..maths.curve import cost_curve
from ..maths.cycle import USED_BY_COSTS, Cycle, below_zero
from ..maths.model import BALANCED, PAPER, AnyModel, Model, as_model
from ..maths.notation import (
    CASES,
    DEFAULTS,
    NON_NEGATIVE,
    PARAMETERS,
    POSITIVE,
    WHOLE,
    Domain,
    declared,
)
from ..maths.params import Params, extensions_used
from ..maths.validation import ParameterError, checked, one_of, reason, unknown, valid
from . import closed_form
from .solution import PLAN_FIGURES, TOO_LARGE, Priced

Free = str | Iterable[str] | Mapping[str, Value]
Limits = Mapping[str, Value]
MANY_SHIPMENTS = 100_000  # stands for no upper bound on n
NOTHING_HELD = (
    "with no production rate and one shipment, a lot leaves as it arrives and is never held, so no lot is "
    "too large: give the production rate or the customer holding cost, or leave out the shipments"
)
_CHOOSE_A_MODEL = (
    'give a model. model="balanced" pays for every item made, and is the one to plan with. model="paper" is '
    "the published one, which does not charge Case II for all that it makes."
)
_BOUND = Domain("a number (or math.inf, for no bound)", lambda v: ~np.isnan(v))
_TRIAL_X = np.float64(2)


class Decision(NamedTuple):
    """The range of a decision variable."""

    low: float
    high: float
    whole: bool = False


@dataclass(frozen=True)
class Problem:
    """All but the plant. The lot is always chosen, and so is each of `decisions`."""

    model: Model
    case: int
    integer: bool
    decisions: Mapping[str, Decision]
    limits: Mapping[str, tuple[float, float]]  # on figures of the plan: (low, high)

    def given(self, p: Params) -> dict[str, Value]:
        """A plant's values as they were before this model derived any, so that it never does so twice."""
        return vars(p) | p.underived.get(tuple(self.model.parts("derive")), {})

    def derived(self, values: Mapping[str, Value]) -> Values:
        """The plant that the model's other functions get. It is not checked."""
        p = Values.of(values)
        return p.replace(**derived) if (derived := self.model.derived(p)) else p

    def plant(self, p: Params, **choices: Value) -> Params:
        """The plant of a plan, checked: with these choices, and with the derived values."""
        if not (choices or self.model.parts("derive")):
            return p
        given = self.given(p) | choices
        with np.errstate(all="ignore"), on_arrays(self.model):
            derived = self.model.derived(Values.of(given))
        originals = {name: given[name] for name in derived if name in given}
        return p.with_values(
            choices | derived, {tuple(self.model.parts("derive")): originals} if derived else None
        )


class Found(NamedTuple):
    """For each plant: x and the other choices, the bounds that they lie on, and any reason for no plan."""

    choices: dict[str, np.ndarray]
    on_bound: list[dict[str, str]]
    reasons: list[str]
    proved: bool


class NoArrays(ParameterError):
    """A model that took numbers has failed on arrays."""


@contextmanager
def on_arrays(model: Model) -> Iterator[None]:
    try:
        yield
    except ParameterError:
        raise
    except (TypeError, ValueError) as error:
        raise NoArrays(
            f"the model {model.name} takes numbers, but fails on arrays ({error}). In place of math.exp, "
            "min, max, if and the like, use exp, log, sqrt, minimum, maximum and where from sepq.maths"
        ) from error


def require_the_same_alone(model: Model, together: Value, alone: Callable[[tuple[int, ...]], Value]) -> None:
    """Raise if what a model gave for an array differs, at a few positions, from what it gives there alone."""
    if model.is_proved or not np.ndim(together) or not (finite := np.isfinite(together)).any():
        return
    results = np.where(finite, together, np.nan)
    for position in {finite.argmax(), np.nanargmin(results), np.nanargmax(results)}:
        at = tuple(map(int, np.unravel_index(position, results.shape)))
        if not np.isclose(results[at], alone(at), rtol=1e-7, atol=1e-9 * np.nanmin(abs(results))):
            raise ParameterError(
                f"the model {model.name} mixes the plans of an array, as np.sum, np.max and np.mean do: "
                "write a + b, or use maximum and minimum from sepq.maths"
            )


def _how_to_give(name: str) -> str:
    """The remedy for reading an attribute that the plant lacks."""
    if name in Cycle._fields:
        return f"that is cycle.{name}"
    return (
        "here p has only its values and `replace`"
        if hasattr(Params, name)
        else f"give it by p.add({name}=...)"
    )


class Trial(NamedTuple):
    """What a model does with one plant."""

    read: set[str]  # the parameters that can reach a plan
    derived: set[str]
    figures: set[str]


@np.errstate(all="ignore")
def tried(values: Mapping[str, Value], case: int, model: Model) -> Trial:
    """Run a model on one plant's numbers, so that a fault in its functions is raised as it is."""
    read, replaced = set(lot_rules.LOWER + lot_rules.UPPER), set[str]()

    class Watched(Values):
        def __getattribute__(self, name: str) -> Value:
            read.add(name)
            return super().__getattribute__(name)

        def replace(self, **changes: Value) -> Values:
            replaced.update(changes)
            return super().replace(**changes)

    p: Values = Watched.of(
        {name: np.ravel(value)[0] if np.size(value) else 1 for name, value in values.items()}
    )
    try:
        derived = model.derived(p)
        p = p.replace(**derived)
        replaced.clear()
        model(p, case, _TRIAL_X)
        if lost := [name for name in USED_BY_COSTS if name in replaced]:
            raise ParameterError(
                f"the cycle of the model {model.name} replaces {lost[0]}, but its costs would not see that: "
                f"change it with derive=lambda p: p.replace({lost[0]}=...)"
            )
        priced = Priced(p, case, model, _TRIAL_X)
        names = [*priced.charged, *(name for name in priced.measures() if name != "peak_stock")]
    except FrozenInstanceError as error:
        raise ParameterError(str(error)) from None
    except AttributeError as error:
        if not isinstance(error.obj, Values):
            raise
        remedy = _how_to_give(str(error.name))
        raise ParameterError(f"the model {model.name} reads p.{error.name}: {remedy}") from None
    for name in names:
        if name in (*PLAN_FIGURES, "peak_stock", "profit") or names.count(name) > 1:
            raise ParameterError(f"the model {model.name} has a second figure called {name!r}: rename it")
    cycle = priced.cycle._replace(customer_area=priced.cycle.Q * priced.cycle.T)
    prices_the_customers_stock = sum(model.costs_of(p, _TRIAL_X, cycle, priced.vehicles).values())
    if not (p.h_b or priced.cycle.customer_area) and prices_the_customers_stock > sum(
        priced.untaxed.values()
    ):
        raise ParameterError(
            f"the model {model.name} prices customer_area, which balanced.cycle leaves at 0 while h_b = 0: "
            "set h_b, which is charged on it as customer_holding"
        )
    return Trial(read | {"carbon_tax"}, set(derived), set(priced.everything()))


@np.errstate(all="ignore")
def _require_honoured(problem: Problem, values: Mapping[str, Value]) -> None:
    """Raise if the plant has an extension that moves the balanced model's cost, and not this one's."""

    def is_unmoved(model: Model, p: Values, name: str) -> Value:
        costs = (
            Priced(q, problem.case, model, _TRIAL_X).TCU for q in (p, p.replace(**{name: DEFAULTS[name]}))
        )
        return np.equal(*costs)

    with on_arrays(problem.model):
        p = problem.derived(values)
        used = extensions_used(p, ("h_b", "theta_sd", "rework_share", "wear", "lot_multiple"))
        lost = [n for n in used if np.any(is_unmoved(problem.model, p, n) & ~is_unmoved(BALANCED, p, n))]
    if lost:
        defaults = ", ".join(f"{name} = {DEFAULTS[name]:g}" for name in lost)
        raise ParameterError(
            f"the model {problem.model.name} cannot take {', '.join(lost)}: use the balanced model, or one "
            f"whose cycle is built on balanced.cycle; or set {defaults}"
        )


def require_variable(p: Params, problem: Problem, names: Iterable[str]) -> None:
    """Raise unless changing each of these parameters means something in the model."""
    ends = {name: decision.high for name, decision in problem.decisions.items()}
    trial, model = tried(problem.given(p) | ends, problem.case, problem.model), problem.model.name
    for name in names:
        if name == "carbon_price":
            raise ParameterError(
                "carbon_price only says what price the emission costs contain, so changing it would give the "
                "same plan other tonnes: vary carbon_tax, the price that is charged"
            )
        if name in trial.derived:
            raise ParameterError(f"the model {model} derives {name}: vary a parameter that it follows from")
        if name in trial.figures and name not in vars(p):
            raise ParameterError(f"{name} is a figure of the plan, and follows from x: bound it by `limits`")
        if name not in (known := vars(p) | PARAMETERS):
            raise ParameterError(f"{unknown(name, known)} (one of your own needs p.add({name}=...) first)")
        if name not in trial.read:
            raise ParameterError(f"the model {model} does not read {name}: give one that does as model=")


def model_for(p: Params, model: AnyModel | None, default: Model | None = None) -> Model:
    """The model that was given; or with none, the default, which for the paper's plant is the paper's."""
    if not isinstance(p, Params):
        raise TypeError(f"p must be a sepq.Params, not {type(p).__name__}")
    if model is not None:
        return as_model(model)
    if own := [name for name in vars(p) if name not in PARAMETERS]:
        raise ParameterError(
            f"the plant has {', '.join(own)}, which only your own model reads: give it as model="
        )
    if not (default or p.is_the_papers):
        raise ParameterError(f"for a plant of your own, {_CHOOSE_A_MODEL}")
    return default or PAPER


def free_names(free: object) -> tuple[str, ...]:
    """The short form of `free`, as a tuple of "n" and "t_p"."""
    names = list(free) if isinstance(free, Iterable) and not isinstance(free, str) else [free]
    if any(name not in ("x", "n", "t_p") for name in names):
        raise ParameterError(
            f"free = {free!r}, but a list may name only n and t_p (x is always free). "
            "Give any other parameter its range, as in free={'G': (0, 5000)}"
        )
    return tuple(name for name in ("n", "t_p") if name in names)


def run_times(p: Params, t_p_bounds: Value) -> np.ndarray:
    """The shortest and the longest t_p, checked."""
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
    return bounds


def _decision(name: str, given: Value) -> Decision:
    domain = declared(name).domain
    if isinstance(given, range):
        if given.step != 1 or not given:
            raise ParameterError(f"{name} has {given!r}, but it must be a range of step 1 that is not empty")
        low, high = checked(name, (given[0], given[-1]), domain).tolist()
        return Decision(low, high, whole=True)
    if domain in WHOLE:
        raise ParameterError(
            f"{name} is an integer, so give it a range, as in free={{'{name}': range(1, 21)}}"
        )
    pair = checked(name, given, domain)
    if np.shape(pair) != (2,) or not pair[0] < pair[1] < np.inf:
        raise ParameterError(
            f"the range of {name} is {given!r}, but it must be finite: (low, high), or a `range` of integers"
        )
    return Decision(*pair.tolist())


def _decisions(p: Params, free: Free | None, t_p_bounds: Value) -> dict[str, Decision]:
    if isinstance(free, Mapping):
        if "x" in free:
            raise ParameterError("x is always free. To bound it, give limits={'x': (low, high)}")
        decisions = {name: _decision(name, given) for name, given in free.items()}
    else:
        names = free_names(() if free is None else free)
        decisions = {"n": Decision(1, MANY_SHIPMENTS, whole=True)} if "n" in names else {}
        if "t_p" in names:
            return decisions | {"t_p": Decision(*run_times(p, t_p_bounds).tolist())}
    if t_p_bounds is not None:
        raise ParameterError(
            "t_p_bounds is the range of a free t_p: it needs free=['t_p'], and no other range"
        )
    return decisions


def _limits(limits: Limits | None, emission_cap: Value) -> dict[str, tuple[float, float]]:
    if not isinstance(limits := {} if limits is None else limits, Mapping):
        raise ParameterError(f"limits = {limits!r}, but it must be a dict, such as {{'emissions': 3600}}")
    found = {}
    for name, given in limits.items():
        ends = given if np.ndim(given) else (-np.inf, given)
        pair = checked(f"the limit on {name}", ends, _BOUND)
        if np.shape(pair) != (2,) or pair[0] > pair[1] or np.isinf(pair).all():
            raise ParameterError(f"the limit on {name} is {given!r}, but it must be a number, or (low, high)")
        found[name] = float(pair[0]), float(pair[1])
    if emission_cap is not None:
        if "emissions" in found or np.ndim(emission_cap):
            raise ParameterError("emission_cap must be one number, and the only limit on emissions")
        found["emissions"] = -np.inf, checked("emission_cap", emission_cap, NON_NEGATIVE)
    return found


def stated(
    p: Params,
    case: int,
    model: Model,
    integer: bool = True,
    free: Free | None = None,
    t_p_bounds: Value = None,
    emission_cap: Value = None,
    limits: Limits | None = None,
) -> Problem:
    """The problem of these arguments, once it is certain that the model can take the plant."""
    if isinstance(case, bool) or not isinstance(case, (int, np.integer)) or case not in CASES:
        raise ParameterError(f"case = {case!r}, but it must be 1 or 2")
    if not isinstance(integer, (bool, np.bool_)):
        raise ParameterError(f"integer = {integer!r}, but it must be True or False")
    problem = Problem(model, case, integer, _decisions(p, free, t_p_bounds), _limits(limits, emission_cap))
    values = problem.given(p) | {name: decision.high for name, decision in problem.decisions.items()}
    if problem.decisions:
        require_variable(p, problem, problem.decisions)
    if problem.limits or not model.is_proved or model.measures not in (None, PAPER.measures):
        figures = tried(values, case, model).figures
        for name in problem.limits.keys() - figures:
            raise ParameterError(unknown(name, sorted(figures)).replace("parameter", "figure", 1))
    if model is not BALANCED:
        _require_honoured(problem, values)
    return problem


@np.errstate(all="ignore")
def why_no_plan(problem: Problem, values: Mapping[str, Value], x: Value = None) -> str:
    """Why one plant, with its derived values, has no plan at this x; or with none, no best plan."""
    p, case, model = one_of(values, ()), problem.case, problem.model
    if not valid(vars(p)):
        return reason(vars(p), ())
    priced = Priced(p, case, model, _TRIAL_X if x is None else np.float64(x))
    if broken := [name for name, v in priced.cycle._asdict().items() if v is not None and not np.isfinite(v)]:
        endless = {
            name: v for name, v in {"P": 10 * p.D, "t_p": 1 / p.D}.items() if has_inf(getattr(p, name))
        }
        if endless and np.isfinite(getattr(model(p.replace(**endless), case, priced.x), broken[0])):
            return (
                f"the model {model.name} gives no cycle for {' = inf, '.join(endless)} = inf (or left out): "
                "give finite values, or use the balanced model"
            )
        return (
            TOO_LARGE if model.is_proved else f"the cycle of the model {model.name} has no finite {broken[0]}"
        )
    if below := [name for name, is_below in below_zero(priced.cycle).items() if is_below]:
        meaning = ", so its output cannot meet demand" if below == ["T_D"] else ""
        return f"the cycle of the model {model.name} has {below[0]} below 0{meaning}"
    for name, amount in [*priced.charged.items(), ("revenue", priced.revenue or 0)]:
        if not np.isfinite(amount):
            return TOO_LARGE if model.is_proved else f"in the model {model.name}, {name!r} comes to {amount}"
    if x is not None:
        return TOO_LARGE
    if closed_form.applies(p, case, model):
        curve = cost_curve(p, case, model)
        if not lot_rules.leave_a_lot(p, problem.integer, case, model):
            return lot_rules.clash(p, case=case, cycle=model)
        if curve.quadratic == 0 and has_inf(p.P) and p.n == 1:
            return NOTHING_HELD
        if curve.fixed == 0 and not problem.integer:
            return (
                "K = K_T = C_et = 0 and no other cost is paid per cycle, so the continuous optimum is "
                "an empty lot: make one of them above 0, or ask for a whole x"
            )
        if curve.fixed > 0 and curve.quadratic > 0:
            return TOO_LARGE
    trend = "its profit keeps rising" if model.parts("revenue") else "its cost keeps falling"
    return f"the model {model.name} has no best lot: {trend} as x grows, or as x shrinks to 0"


def reachable(figure: float, is_above: bool = True) -> str:
    """The nearest figure to a limit, rounded away from it, so that it can be given as the limit."""
    rounded = Context(prec=6, rounding=ROUND_CEILING if is_above else ROUND_FLOOR).create_decimal(
        float(figure)
    )
    return f"{rounded.normalize():,f}"
