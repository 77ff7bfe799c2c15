"""The cost per unit time as a function of x, and its minimum. Every case and model has this shape."""

from typing import NamedTuple

import numpy as np

from .arrays import Plant, Value, everywhere
from .cycle import taxed
from .model import AnyModel, as_model
from .polynomial import X


class Curve(NamedTuple):
    """A cycle costs `fixed + linear·x + quadratic·x²`, lasts `period·x` and has the lot `Q_sc·x`."""

    fixed: Value
    linear: Value
    quadratic: Value
    period: Value
    Q_sc: Value

    def TCU(self, x: Value) -> Value:
        """Cost per unit time (Eqs. 23, 53)."""
        return (self.fixed / x + self.linear + self.quadratic * x) / self.period

    def abc(self) -> tuple[Value, Value, Value]:
        """The coefficients of TCU = a/Q + b·Q + c."""
        a, b = self.fixed * self.Q_sc, self.quadratic / self.Q_sc
        return a / self.period, b / self.period, self.linear / self.period

    def best_x(self, integer: bool) -> Value:
        """The continuous optimum (Eqs. 27, 56), or the better of its whole neighbours (Figure 3).

        >>> Curve(fixed=7, linear=0, quadratic=1, period=1, Q_sc=1).best_x(integer=True).item()
        3.0
        """
        x_squared = np.divide(self.fixed, self.quadratic)
        if not everywhere((self.fixed > 0) & (self.quadratic > 0)):  # then x is 0, infinite or neither
            rises = (self.fixed <= 0) & (self.quadratic >= 0)
            x_squared = np.where(rises, 0, np.maximum(self.fixed, 0) / np.maximum(self.quadratic, 0))
        x = np.sqrt(x_squared)
        if not integer:
            return x
        x_l = np.maximum(np.floor(x), 1)
        return x_l + (x_l * (x_l + 1) < x_squared)  # the same test as TCU(x_l + 1) < TCU(x_l)


def cost_curve(p: Plant, case: int, model: AnyModel, vehicles: int = 1) -> Curve:
    """A model's cost less any revenue, found by passing the polynomial X through its formulas."""
    model = as_model(model)
    cycle = model(p, case, X)
    total = sum(taxed(p, model.costs_of(p, X, cycle, vehicles)).values(), start=0 * X)
    if (revenue := model.revenue_of(p, X, cycle)) is not None:
        total -= revenue
    return Curve(fixed=total[0], linear=total[1], quadratic=total[2], period=cycle.T[1], Q_sc=cycle.Q[1])
