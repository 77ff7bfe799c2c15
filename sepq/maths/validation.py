"""What makes parameters valid, and the message for each way that they can fail."""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from difflib import get_close_matches
from functools import reduce
from numbers import Real
from reprlib import repr as brief
from typing import Any, NamedTuple

import numpy as np

from . import defects
from .arrays import BLOCK, Plant, Value, Values, empty, everywhere, has_inf, in_blocks, is_zero
from .cycle import with_tax_included
from .notation import CHANCE, DEFAULTS, FRACTION, PARAMETERS, SHARE, WHOLE, Domain, declared

MARGIN = 1 + 1e-12  # a surplus below rounding error could come out as a negative period

_Position = int | np.integer | tuple[int, ...]  # of one plant among many


class ParameterError(ValueError):
    """A parameter, or a file of them, cannot be used. The message says which, and what is allowed."""


def unknown(name: object, known: Iterable[str] = PARAMETERS) -> str:
    """The message for a name that is no parameter, with the nearest one."""
    lower = {q.lower(): q for q in known}
    near = get_close_matches(str(name).lower(), lower, n=1)
    hint = f"did you mean {lower[near[0]]}?" if near else f"the names are {', '.join(lower.values())}"
    return f"unknown parameter {brief(name)}; {hint}"


def missing(names: Iterable[str]) -> str:
    """The message for required parameters that were not given."""
    needed = (
        f"{q.name} ({q.meaning.lower()}, {q.domain.allowed})" for q in map(PARAMETERS.__getitem__, names)
    )
    return f"missing {', '.join(needed)}"


def outside(name: str, value: float, domain: Domain) -> str:
    """The message for a value outside its domain."""
    percent = domain in (CHANCE, FRACTION, SHARE) and 1 < value < 100
    hint = f" (for {value:g} %, write {value / 100:g})" if percent else ""
    return f"{name} = {value:.15g}, but it must be {domain.allowed}{hint}"


def require(ok: Value, message: Callable[[tuple[int, ...]], str]) -> None:
    """Raise `message(position)` for the first position that is not `ok`."""
    if everywhere(ok):
        return
    first = tuple(int(i) for i in np.unravel_index(np.argmin(ok), np.shape(ok)))
    count = f"{np.size(ok) - np.count_nonzero(ok):,} of {np.size(ok):,}"
    where = f" (first at position {list(first)}; {count} values are bad)" if first else ""
    raise ParameterError(message(first) + where)


def _is_number(value: object) -> bool:
    return isinstance(value, (Real, Decimal)) and not isinstance(value, bool)


def _numbers(name: str, value: Any, domain: Domain) -> np.ndarray:
    """Whatever the caller passed, as an array of numbers, or an error that names what is no number."""
    if np.ma.is_masked(value):
        value = np.ma.filled(value.astype(object), np.nan)
    try:
        # As objects, since NumPy would turn [1, True] into numbers and [1, "a"] into text.
        array = np.asarray(value, dtype=object if isinstance(value, (list, tuple)) else None)
        if array.dtype.kind in "iuf":
            return array
        ok = np.vectorize(_is_number, otypes=[bool])(array) & (array.dtype.kind == "O")
        require(ok, lambda at: f"{name} = {brief(array.item(at))}, but it must be {domain.allowed}")
        return array.astype(float)
    except OverflowError:
        raise ParameterError(f"{name} is too large: it must be {domain.allowed}") from None


def checked(name: str, value: Any, domain: Domain) -> Value:
    """`value` as a number, or as a read-only copy that later changes to the caller's array cannot reach."""
    if type(value) in (int, float) and abs(value) < 2**53 and domain.contains(value):
        return int(value) if domain in WHOLE else value + 0.0  # + 0.0 also drops the sign of -0.0
    array = _numbers(name, value, domain)
    copy = empty(array.size).reshape(array.shape)
    source, target, ok = array.reshape(-1), copy.reshape(-1), True
    for start in range(0, array.size, BLOCK):
        block = target[start : start + BLOCK]
        block[:] = source[start : start + BLOCK]
        # Other domains are intervals, so the extremes decide; a NaN reaches both.
        probes = [block] if domain in WHOLE else [block.min(), block.max()]
        ok = ok and all(domain.contains(probe).all() for probe in probes)
    if not ok:
        require(domain.contains(copy), lambda at: outside(name, copy[at], domain))
    if not copy.ndim:
        return int(copy) if domain in WHOLE and copy < np.inf else float(copy)
    copy.flags.writeable = False
    return copy


def common_shape(values: Mapping[str, Value]) -> tuple[int, ...]:
    """The shape that the arrays among `values` broadcast to."""
    shapes = {name: v.shape for name, v in values.items() if isinstance(v, np.ndarray)}
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise ParameterError(f"the arrays must broadcast together, but their shapes are {listed}") from None


def _surplus(good: Value, demand: Value) -> Value:
    return good > demand * MARGIN


def _shown(p: Plant, *names: str) -> str:
    return ", ".join(f"{name} = {getattr(p, name):.10g}" for name in names)


def _shortage(p: Plant) -> str:
    """The message for a plant whose good output falls short of demand."""
    good, demand = defects.sub_cycle_balance(Values(**vars(p) | {"lot_multiple": 0}))
    raised = [name for name in ("wear", "theta_sd") if getattr(p, name)]
    worst = f", whose worst lot has a defect share of {defects.highest_share(p):.4g}" if raised else ""
    if p.t_p == np.inf:
        return (
            f"output cannot meet demand with {_shown(p, 'P', 'D', 'theta', *raised)}{worst}: "
            "the good output (1-theta)*P must exceed D, in the same time unit"
        )
    return (
        f"output cannot meet demand with {_shown(p, 'P', 'D', 'theta', 't_p', 't_m', *raised)}{worst}: "
        f"a sub-cycle's good output (1-theta)*P*t_p = {good:.6g} "
        f"must exceed its demand D*(t_p+t_m) = {demand:.6g}"
    )


def _too_wide(p: Plant) -> str:
    """The message for a defect share whose worst lot would be all defects."""
    if not defects.mean_share(p):
        return f"{_shown(p, 'theta_sd')}, but a defect share whose mean is 0 cannot vary: give theta too"
    return (
        f"with {_shown(p, 'theta', 'theta_sd')} the defect share runs from {defects.lowest_share(p):.4g} "
        f"to {defects.highest_share(p):.4g}, but the whole range must lie in [0, 1)"
    )


class Rule(NamedTuple):
    """A condition on several `inputs`. Of a plant that breaks it, `message` speaks in symbols."""

    holds: Callable[[Plant], Value]
    message: Callable[[Plant], str]
    inputs: tuple[str, ...]
    in_words: str
    needed: str = ""  # the input without which the others mean nothing, if that is the rule


def _needs(needed: str, called: str, *names: str) -> Rule:
    """These parameters mean nothing while `needed` is infinite, as it is in a file that leaves it out."""

    def used(p: Plant) -> dict[str, Value]:
        return {name: getattr(p, name) != DEFAULTS.get(name, 0) for name in names}

    def holds(p: Plant) -> Value:
        value = getattr(p, needed)
        return not has_inf(value) or (value < np.inf) | ~reduce(np.logical_or, used(p).values())

    return Rule(
        holds,
        lambda p: (
            f"{_shown(p, *(name for name, on in used(p).items() if on))} needs {needed} "
            f"({PARAMETERS[needed].meaning.lower()}), which is left out ({needed} = inf): give it"
        ),
        names,
        f"the {called} is left out, and the plan needs it",
        needed,
    )


MAINTENANCE = ("t_m", "K_s", "K_m", "C_em", "wear")
RULES = (
    _needs("t_p", "maintenance interval", *MAINTENANCE),
    _needs("P", "production rate", *MAINTENANCE),
    _needs("n", "number of shipments", "K_T", "C_et", "vehicle_capacity"),
    Rule(
        lambda p: (p.h > 0) | (with_tax_included(p).C_ei > 0),
        lambda p: (
            f"h = 0 and {'carbon_tax' if p.C_ei else 'C_ei'} = 0, but one must be above 0: "
            "with no holding cost, no lot is too large"
        ),
        ("h", "C_ei"),
        "the holding cost must be above 0, or no lot is too large",
    ),
    Rule(
        lambda p: is_zero(p.theta_sd) or defects.highest_share(p) < 1,
        _too_wide,
        ("theta", "theta_sd"),
        "the share of bad items varies too much for its average: the worst lot would pass 100 %",
    ),
    Rule(
        lambda p: is_zero(p.wear) or defects.final_share(p) <= 1,
        lambda p: (
            f"with {_shown(p, 'theta', 'wear', 't_p')} a run would end at a defect share of "
            f"{defects.final_share(p):.4g}, but no share is above 1: shorten t_p, or check the unit of wear"
        ),
        ("theta", "wear", "t_p"),
        "wear takes the share of bad items past 100 % before the machine is maintained",
    ),
    Rule(
        lambda p: _surplus(*defects.sub_cycle_balance(p)),
        _shortage,
        ("P", "D", "theta", "t_p", "t_m", "wear", "theta_sd"),
        "output cannot meet demand",
    ),
    Rule(
        lambda p: is_zero(p.rework_share) or _surplus(*defects.rework_balance(p)),
        lambda p: (
            f"rework is too slow with {_shown(p, 'P_r', 'rework_share')}: demand uses up the lot "
            "before rework ends, and the shipping period T_D must be above 0"
        ),
        ("P_r", "rework_share"),
        "rework is too slow: demand uses up the lot before it ends",
    ),
)


def keeps_the_rules(p: Plant) -> Value:
    verdicts = [rule.holds(p) for rule in RULES]
    # A plain True comes from a rule that does not apply, and need not be spread over an array.
    return reduce(np.logical_and, [ok for ok in verdicts if ok is not True])


def consistent(values: Mapping[str, Value]) -> Value:
    """Where the values keep every rule."""
    return in_blocks(lambda p: [keeps_the_rules(p)], values)[0]


def valid(values: Mapping[str, Value]) -> Value:
    """Where numeric values make a valid plant, for sweeps and files that go on past a bad point."""
    ok = consistent(values)
    for name, value in values.items():
        ok = ok & declared(name).domain.contains(value)
    return ok


def one_of(values: Mapping[str, Value], position: _Position) -> Values:
    """The numbers at `position`, whether or not they make a valid plant."""
    shape = common_shape(values)
    picked = {k: np.broadcast_to(v, shape)[position] if np.ndim(v) else v for k, v in values.items()}
    return Values(**{name: np.float64(value) for name, value in picked.items()})


def reason(values: Mapping[str, Value], position: _Position) -> str:
    """Why the plant at `position` is not valid."""
    p = one_of(values, position)
    for name, value in vars(p).items():
        if not declared(name).domain.contains(value):
            return outside(name, value, declared(name).domain)
    rule = broken_rule(p)
    assert rule, "the plant is valid"
    return rule.message(p)


def broken_rule(p: Plant) -> Rule | None:
    """The first rule that one plant breaks."""
    with np.errstate(all="ignore"):
        return next((rule for rule in RULES if not rule.holds(p)), None)
