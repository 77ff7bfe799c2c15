"""The columns from which tables of plans are put together, in the planner's words and units."""

from collections.abc import Callable, Sequence
from statistics import median

from sepq.common.words import Units
from sepq.maths.notation import CASES

from ..plans.plan import Plan
from ..reading.apply.products import Products
from ..wording.amounts import at_least, duration, money_per_time, rule_name, scale, whole
from ..wording.names import name_columns
from ..wording.tables import Cell, Cells, Columns, Kind
from .orders import days_scale, stock_warning


def _shared(texts: Sequence[str]) -> str:
    """The one text that all have, if they do."""
    return texts[0] if len(set(texts)) == 1 else ""


def _if_they_differ(cells: list[Cell]) -> list[Cell]:
    return cells if len(set(cells)) > 1 else []


class PlanColumns:
    """Each public method gives a few columns, with a row for each plan.

    A column with nothing to say is empty. A unit that all the plans share stands in the title.
    """

    def __init__(self, rows: Sequence[Plan], products: Products) -> None:
        self.rows, self.products = rows, products
        self.units = [products.units[row.product] for row in rows]
        self.calendars = [products.calendars[row.product] for row in rows]
        self.shared = Units(
            time=_shared([units.time for units in self.units]),
            currency=_shared([units.currency for units in self.units]),
            measure=_shared([units.measure for units in self.units]),
        )
        self.packs = products.given("lot_multiple")
        self.cost_unit = money_per_time(self.shared)

    def _counted(self, title: str) -> str:
        return f"{title} ({self.shared.measure})" if self.shared.measure else title

    def _quantities(
        self, title: str, values: Sequence[float | None], rounded: Callable[[float, Units], float]
    ) -> Columns:
        pairs = zip(values, self.units, strict=True)
        return {self._counted(title): [rounded(value, units) if value else value for value, units in pairs]}

    def _costs(self, title: str, values: Sequence[float | None]) -> Columns:
        return {f"{title} ({self.cost_unit})": Cells(values, Kind.MONEY)}

    def _times(self, title: str, values: Sequence[float | None], running: bool = False) -> Columns:
        """As numbers in one unit if the products share a calendar, and otherwise each with its own unit."""
        clocks = list(zip(self.units, self.calendars, strict=True))
        if len({(units.time, *calendar.settings.items()) for units, calendar in clocks}) > 1:
            pairs = zip(values, clocks, strict=True)
            return {title: [duration(value, *clock, running) if value else value for value, clock in pairs]}
        typical = median([value for value in values if value] or [1])
        fit = scale(typical, self.shared, self.calendars[0], running)
        return {f"{title} ({fit.unit}s)": [float(f"{v * fit.factor:.3g}") if v else None for v in values]}

    def product(self) -> Columns:
        return name_columns(self.products, [row.product for row in self.rows])

    def case(self) -> Columns:
        if all(row.case == 2 for row in self.rows):
            return {}
        return {"Case": [CASES[row.case] for row in self.rows]}

    def _lot(self, quantity: float, row: Plan, units: Units) -> float:
        """In whole items, unless a pack is not."""
        return quantity if self.packs[row.product] % 1 else whole(quantity, units)

    def lot_and_cycle(self) -> Columns:
        lots: list[Cell] = [
            self._lot(row.Q, row, units) for row, units in zip(self.rows, self.units, strict=True)
        ]
        return {self._counted("Lot"): lots, **self._times("Every", [row.T for row in self.rows])}

    def reorder_point(self) -> Columns:
        return self._quantities("Reorder at", [row.reorder_point for row in self.rows], at_least)

    def order(self) -> Columns:
        """What to order today, or else how long to wait."""
        now: list[Cell] = []
        for row, units in zip(self.rows, self.units, strict=True):
            now.append(self._lot(row.order_now, row, units) if row.order_now else None)
        waits = [row.release_in or None for row in self.rows]
        return {self._counted("Order now"): now, **self._waits("Order in", waits)}

    def _waits(self, title: str, values: Sequence[float | None]) -> Columns:
        """Times from today: as numbers if all are counted in one unit, and otherwise each with its own."""
        if not any(values):
            return {}
        fits = [days_scale(*clock) for clock in zip(self.units, self.calendars, strict=True)]
        pairs = list(zip(values, fits, strict=True))
        if unit := _shared([fit.unit for fit in fits]):
            return {f"{title} ({unit}s)": [fit.number(value) if value else None for value, fit in pairs]}
        return {title: [fit(value) if value else None for value, fit in pairs]}

    def stock_warnings(self) -> Columns:
        return {"Warning": [stock_warning(row, self.products) for row in self.rows]}

    def stock_today(self) -> Columns:
        on_order = self.products.given("on_order")
        return {
            self._counted("On hand"): [row.on_hand for row in self.rows],
            self._counted("On order"): [float(on_order[row.product]) for row in self.rows],
        }

    def against_today(self) -> Columns:
        return {
            self._counted("Today's lot"): [row.current_lot for row in self.rows],
            **self._costs("Saving", [row.saving for row in self.rows]),
        }

    def costs(self) -> Columns:
        heading = ("Cost that depends", "on the lot", f"({self.cost_unit})")
        return {
            **self._costs("Cost", [row.TCU for row in self.rows]),
            "Caveat": ["understated" if (row.model, row.case) == ("paper", 2) else "" for row in self.rows],
            " ".join(heading): Cells([row.changeable for row in self.rows], Kind.MONEY, heading),
        }

    def units_of_cost(self) -> Columns:
        return {
            "Costs are per": _if_they_differ([row.time_unit for row in self.rows]),
            "Currency": _if_they_differ([units.currency for units in self.units]),
        }

    def unit_of_count(self) -> Columns:
        return {"Counted in": _if_they_differ([units.measure or "item" for units in self.units])}

    def stocks(self) -> Columns:
        return {
            **self._quantities("Peak stock", [row.peak_stock for row in self.rows], whole),
            **self._quantities("Safety stock", [row.safety_stock for row in self.rows], at_least),
            **self._costs("Cost of safety stock", [row.safety_stock_cost for row in self.rows]),
        }

    def rules(self) -> Columns:
        costs = [round(row.rule_cost, 8) if row.limited_by else None for row in self.rows]
        in_packs = ["" if self.packs[row.product] in (0, 1) else "lot_multiple" for row in self.rows]
        return {
            "Lot held by": [
                rule_name(row.limited_by or rule) if row.Q else "no demand"
                for row, rule in zip(self.rows, in_packs, strict=True)
            ],
            **self._costs("Cost of that rule", costs),
        }

    def choices(self) -> Columns:
        """What a search chose beside the lot."""
        free = self.products.free
        intervals = [row.t_p if "t_p" in free[row.product] else None for row in self.rows]
        return {
            "Best number of shipments": [row.n if "n" in free[row.product] else None for row in self.rows],
            **self._times("Best maintenance interval", intervals, running=True),
            "Interval held by": [f"{row.on_bound} limit" if row.on_bound else "" for row in self.rows],
        }
