"""The best lot by formula, for any model whose cost per unit time is a/x + b·x + c."""

import numpy as np

from ..maths import fleet, lot_rules
from ..maths.arrays import Plant, Value, Values, everywhere, is_zero
from ..maths.curve import cost_curve
from ..maths.cycle import QUANTITIES_AND_PERIODS, below_zero, taxed
from ..maths.model import Model
from ..maths.params import extensions_used
from ..maths.polynomial import X, terms_of

LARGEST_WHOLE = 2**53  # past this, floats skip whole numbers


def _has_only(value: Value, *powers: int) -> bool:
    return all(power in powers or is_zero(factor) for (power, _), factor in terms_of(value).items())


@np.errstate(all="ignore")
def applies(p: Values, case: int, model: Model) -> bool:
    """Whether the cycle is proportional to x, and its cost and revenue are quadratics in x."""
    if model.is_proved:
        return True
    if model.parts("costs") and extensions_used(p, ["vehicle_capacity"]):  # a vehicle may have no one fare
        return False
    try:
        cycle = model(p, case, X)
        amounts = [*taxed(p, model.costs_of(p, X, cycle)).values(), model.revenue_of(p, X, cycle)]
    except (TypeError, ValueError, AttributeError):  # a polynomial takes no root, no comparison and no `if`
        return False
    is_proportional = all(_has_only(getattr(cycle, name), 1) for name in QUANTITIES_AND_PERIODS)
    return is_proportional and all(_has_only(amount, 0, 1, 2) for amount in amounts)


def best_lot(p: Plant, case: int, model: Model, integer: bool) -> tuple[Value, Value, Value]:
    """The best x, its lot, and its TCU less any revenue. That is not finite where there is no best lot."""
    limited = bool(extensions_used(p, ["vehicle_capacity"]))
    curve = cost_curve(p, case, model, vehicles=0 if limited else 1)
    bounded = bool(extensions_used(p, lot_rules.LOWER + lot_rules.UPPER))
    least, most = lot_rules.span(p, integer, case, model) if bounded else (0, np.inf)
    if limited:
        rate = fleet.loads(p, case, 1, model) / p.n
        x, objective = fleet.best_x(curve, fleet.fare(p), rate, integer, least, most)
    else:
        x = np.clip(curve.best_x(integer), least, most) if bounded else curve.best_x(integer)
        objective = curve.TCU(x)
    if bounded or (integer and not everywhere(x < LARGEST_WHOLE)):
        objective = np.where((least <= most) & (x < LARGEST_WHOLE), objective, np.nan)
    if not model.is_proved:
        for is_below in below_zero(model(p, case, x)).values():
            objective = np.where(is_below, np.nan, objective)
    return x, x * curve.Q_sc, objective
