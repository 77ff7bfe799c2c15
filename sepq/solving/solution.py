"""A plan and its figures."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..maths import balanced, fleet
from ..maths.arrays import Plant, Value, in_blocks
from ..maths.curve import Model
from ..maths.cycle import EXTENSION_COSTS
from ..maths.model import costs_of
from ..maths.params import Params, extensions_used
from ..maths.validation import require

PLAN_FIGURES = ("Q", "TCU", "x", "Q_sc", "Q_T", "T_P", "T_D", "T", "t_T", "vehicles", "emissions")


def finite(*results: Value) -> None:
    """Raise unless every result is finite."""
    for result in results:
        require(
            np.isfinite(result),
            lambda _: "the parameters are too large or too small to compute with: state them in other units",
        )


def plain(array: np.ndarray) -> Value:
    """A Python number for one plant, and the array itself for many."""
    return array if array.ndim else array.item()


def vehicles_per_shipment(p: Plant, case: int, x: Value) -> Value:
    return fleet.vehicles(fleet.loads(p, case, x) / p.n) if np.any(p.vehicle_capacity < np.inf) else 1


def _figure(name: str, meaning: str) -> Value:
    """A read-only attribute of a Solution, computed when first read."""
    return property(lambda self: self._details[name], doc=meaning)


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """A plan: `x` sub-cycles, the lot `Q`, and the cost per unit time `TCU`.

    Figures are numbers for one plant and arrays for many. The others are computed when first read.
    """

    params: Params
    case: int
    _model: Model
    x: Value
    Q: Value
    TCU: Value

    Q_sc = _figure("Q_sc", "The lot of one sub-cycle (Eqs. 3, 30).")
    Q_T = _figure("Q_T", "Items in a shipment (Eqs. 10, 36).")
    T_P = _figure("T_P", "The production period (Eqs. 5, 32).")
    T_D = _figure("T_D", "The shipping period (Eqs. 7, 34).")
    T = _figure("T", "The cycle (Eq. 1), rework included.")
    t_T = _figure("t_T", "The time between shipments (Eqs. 9, 35).")
    vehicles = _figure("vehicles", "Vehicles in a shipment.")
    peak_stock = _figure("peak_stock", "The most items at the plant, defectives included.")
    emissions = _figure("emissions", "Emission costs over carbon_price: tonnes per unit time.")

    @property
    def costs(self) -> dict[str, Value]:
        """Each component's cost per unit time. They sum to TCU."""
        used = extensions_used(self.params)
        off = [name for name, switch in EXTENSION_COSTS.items() if switch not in used]
        unused = [name for name in off if not np.any(self._details.get(name))]  # a user's model may charge it
        return {k: v for k, v in self._details.items() if k not in (*PLAN_FIGURES, "peak_stock", *unused)}

    @cached_property
    def _details(self) -> dict[str, Value]:
        """Every figure of the plan but x, Q and TCU, and each cost per unit time, by name."""
        names: list[str] = []

        def details(p: Plant) -> list[Value]:
            c = self._model(p, self.case, p.x)
            vehicles = vehicles_per_shipment(p, self.case, p.x)
            found = {name: cost / c.T for name, cost in costs_of(self._model, p, p.x, c, vehicles).items()}
            found["emissions"] = (
                sum(v for name, v in found.items() if name.endswith("_emission")) / p.carbon_price
            )
            found |= {"Q_sc": c.Q / p.x, "Q_T": c.shipped / p.n, "vehicles": vehicles}
            found |= {"T_P": c.T_P, "T_D": c.T_D, "T": c.T, "t_T": c.T_D / p.n}
            found["peak_stock"] = balanced.peak_stock(p, self.case, p.x)
            names[:] = found
            return list(found.values())

        results = in_blocks(details, vars(self.params) | {"x": self.x})
        finite(*results)
        return dict(zip(names, map(plain, results), strict=True))

    def __repr__(self) -> str:
        spec = "" if np.ndim(self.Q) else ".2f"
        x = self.x if isinstance(self.x, int) else format(self.x, spec)
        return f"Solution(case={self.case}, x={x}, Q={self.Q:{spec}}, TCU={self.TCU:{spec}})"
