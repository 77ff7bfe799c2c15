"""The cost per unit time as a function of x, and its minimum. Every case and model has this shape."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .cycle import Cycle, costs
from .polynomial import X

Model = Callable[[Any, int, Any], Cycle]


class Curve(NamedTuple):
    """A cycle costs `fixed + linear·x + quadratic·x²`, lasts `period·x` and has the lot `Q_sc·x`."""

    fixed: Any
    linear: Any
    quadratic: Any
    period: Any
    Q_sc: Any

    def TCU(self, x: Any) -> Any:
        """Cost per unit time (Eqs. 23, 53)."""
        return (self.fixed / x + self.linear + self.quadratic * x) / self.period

    def abc(self) -> tuple[Any, Any, Any]:
        """The coefficients of TCU = a/Q + b·Q + c."""
        a, b = self.fixed * self.Q_sc, self.quadratic / self.Q_sc
        return a / self.period, b / self.period, self.linear / self.period

    def best_x(self, integer: bool) -> Any:
        """The continuous optimum (Eqs. 27, 56), or the better of its whole neighbours (Figure 3).

        >>> Curve(fixed=7, linear=0, quadratic=1, period=1, Q_sc=1).best_x(integer=True).item()
        3.0
        """
        x_squared = self.fixed / self.quadratic
        x = np.sqrt(x_squared)
        if not integer:
            return x
        x_l = np.maximum(np.floor(x), 1)
        return x_l + (x_l * (x_l + 1) < x_squared)  # the same test as TCU(x_l + 1) < TCU(x_l)


def cost_curve(p: Any, case: int, model: Model, vehicles: int = 1) -> Curve:
    cycle = model(p, case, X)
    total = sum(costs(p, X, cycle, vehicles).values(), start=0 * X)
    return Curve(total[0], total[1], total[2], cycle.T[1], cycle.Q[1])
