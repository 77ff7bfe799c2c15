"""A plan and its figures."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..maths import balanced, fleet
from ..maths.arrays import Value, Values, in_blocks
from ..maths.cycle import EXTENSION_COSTS, taxed
from ..maths.model import Model
from ..maths.params import Params, extensions_used
from ..maths.validation import require

PLAN_FIGURES = ("Q", "TCU", "x", "Q_sc", "Q_T", "T_P", "T_D", "T", "t_T", "vehicles", "emissions")
TOO_LARGE = "the parameters are too large or too small to compute with: state them in other units"


def finite(*results: Value) -> None:
    """Raise unless every result is finite."""
    for result in results:
        require(np.isfinite(result), lambda _: TOO_LARGE)


def plain(array: np.ndarray) -> Value:
    """A Python number for one plant, and the array itself for many."""
    return array if array.ndim else array.item()


class Priced:
    """What a model gives for lots of x sub-cycles, unchecked. `objective` is TCU, or the profit negated."""

    def __init__(self, p: Values, case: int, model: Model, x: Value) -> None:
        self.p, self.case, self.model, self.x = p, case, model, x
        self.cycle = cycle = model(p, case, x)
        is_limited = np.any(p.vehicle_capacity < np.inf)
        self.vehicles = fleet.vehicles(fleet.loads(p, case, x, model) / p.n) if is_limited else 1
        self.untaxed = model.costs_of(p, x, cycle, self.vehicles)
        self.charged = taxed(p, self.untaxed)
        self.TCU = sum(self.charged.values()) / cycle.T
        self.revenue = model.revenue_of(p, x, cycle)
        self.objective = self.TCU if self.revenue is None else self.TCU - self.revenue / cycle.T

    def costs(self) -> dict[str, Value]:
        return {name: cost / self.cycle.T for name, cost in self.charged.items()}

    def measures(self) -> dict[str, Value]:
        return self.model.measures_of(self.p, self.x, self.cycle)

    def figures(self) -> dict[str, Value]:
        """Those that every plan has; the profit; and the peak, which is NaN where the model hides it."""
        p, c = self.p, self.cycle
        emitted = sum(cost for name, cost in self.untaxed.items() if name.endswith("_emission"))
        found = {"x": self.x, "Q": c.Q, "TCU": self.TCU, "emissions": emitted / c.T / p.carbon_price}
        found |= {"Q_sc": c.Q / self.x, "Q_T": c.shipped / p.n, "vehicles": self.vehicles}
        found |= {"T_P": c.T_P, "T_D": c.T_D, "T": c.T, "t_T": c.T_D / p.n}
        if self.revenue is not None:
            found["profit"] = -self.objective
        return found | {"peak_stock": balanced.peak_stock(p, self.case, self.x, c)}

    def everything(self) -> dict[str, Value]:
        return self.figures() | self.costs() | self.measures()


def _figure(name: str, meaning: str) -> Value:
    """A read-only attribute of a Solution, computed when first read."""
    return property(lambda self: self._details["figures"].get(name), doc=meaning)


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """A plan of a `model`: `x` sub-cycles, the lot `Q`, and the total cost per unit time `TCU`.

    Figures are numbers for one plant and arrays for many. The others are computed when first read.
    """

    params: Params
    case: int
    model: Model
    x: Value
    Q: Value
    TCU: Value
    proved: bool | None = None  # whether it is proved the best; None for a plan that was given

    Q_sc = _figure("Q_sc", "The lot of one sub-cycle (Eqs. 3, 30).")
    Q_T = _figure("Q_T", "Items in a shipment (Eqs. 10, 36).")
    T_P = _figure("T_P", "The production period (Eqs. 5, 32).")
    T_D = _figure("T_D", "The shipping period (Eqs. 7, 34).")
    T = _figure("T", "The cycle (Eq. 1), rework included.")
    t_T = _figure("t_T", "The time between shipments (Eqs. 9, 35).")
    vehicles = _figure("vehicles", "Vehicles in a shipment.")
    emissions = _figure("emissions", "Tonnes per unit time.")
    profit = _figure("profit", "Revenue less cost, per unit time; None if the model has no revenue.")

    @property
    def peak_stock(self) -> Value:
        """The most items at the plant, defectives included; None if the model does not tell."""
        peak: Value = self.measures.get("peak_stock", self._details["figures"]["peak_stock"])
        return None if np.isnan(peak).any() else peak

    @property
    def costs(self) -> dict[str, Value]:
        """Each component's cost per unit time. They sum to TCU."""
        used, costs = extensions_used(self.params), self._details["costs"]
        off = [name for name, switch in EXTENSION_COSTS.items() if switch not in used]
        return {name: cost for name, cost in costs.items() if name not in off or np.any(cost)}

    @property
    def measures(self) -> dict[str, Value]:
        """The model's own figures."""
        return dict(self._details["measures"])

    @cached_property
    def _details(self) -> dict[str, dict[str, Value]]:
        """The figures, the costs and the measures, each by name."""
        groups = ("figures", "costs", "measures")
        keys: list[tuple[str, str]] = []

        def details(p: Values) -> list[Value]:
            priced = Priced(p, self.case, self.model, p.x)
            found = {(group, k): v for group in groups for k, v in getattr(priced, group)().items()}
            keys[:] = found
            return list(found.values())

        results = in_blocks(details, vars(self.params) | {"x": self.x})
        found: dict[str, dict[str, Value]] = {group: {} for group in groups}
        for (group, name), result in zip(keys, results, strict=True):
            if group != "measures" and name != "peak_stock":
                finite(result)
            found[group][name] = plain(result)
        return found

    def _shown(self, chosen: Mapping[str, Value] = {}, remark: str = "") -> str:
        spec = "" if np.ndim(self.Q) else ".2f"
        words = [f"case={self.case}", f"x={self.x if isinstance(self.x, int) else format(self.x, spec)}"]
        words += [f"{name}={value:.{5 if abs(value) < 1e5 else 8}g}" for name, value in chosen.items()]
        words += [f"Q={self.Q:{spec}}", f"TCU={self.TCU:{spec}}"]
        if self.model.parts("revenue"):
            words.append(f"profit={self.profit:{spec}}")
        words += filter(None, [remark, "not proved the best" if self.proved is False else ""])
        return f"{type(self).__name__}({', '.join(words)})"

    def __repr__(self) -> str:
        return self._shown()


@dataclass(frozen=True, eq=False, repr=False)
class Optimum(Solution):
    """A Solution whose `params` hold the values of the `chosen` parameters.

    `on_bound` is None, or gives by name the edge on which a choice lies: "lower", "upper" or "feasibility".
    If `free` only listed names, it is that word alone, for t_p.
    """

    chosen: tuple[str, ...] = ()
    on_bound: Value = None

    def __repr__(self) -> str:
        chosen = {name: getattr(self.params, name) for name in self.chosen}
        return self._shown(chosen, f"on_bound={self.on_bound!r}" if self.on_bound else "")
