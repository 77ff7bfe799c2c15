"""Plan every product of a file, under each model and case, going on past those that fail."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from sepq.maths import lot_rules
from sepq.maths.arrays import Plant, Value, in_blocks
from sepq.maths.curve import cost_curve
from sepq.maths.model import BALANCED, PAPER, AnyModel, Model, as_model
from sepq.maths.notation import COST_EXTENSIONS, DEFAULTS, LOT_RULES, MAY_BE_INFINITE
from sepq.maths.params import Params, extensions_used, without
from sepq.maths.validation import ParameterError
from sepq.solving.branch_and_bound import SWITCHES, best_of_alike
from sepq.solving.grid import subset
from sepq.solving.solution import PLAN_FIGURES, Solution
from sepq.solving.solve import evaluate, solve

from ..reading.apply.products import Products
from ..reading.notes import Level, Note
from .ordering import when_to_order
from .plan import Chunk, Plan

COSTS = (*Plan._fields[Plan._fields.index("setup") : Plan._fields.index("on_bound")], "setup_emission")
BOUNDS = lot_rules.LOWER + lot_rules.UPPER
WORTH_SAYING = 0.1  # of the changeable cost: what whole runs must add to earn a warning
CHUNK = 4096  # rows of results
SEARCHED_CHUNK = 128  # searches are slow, and a bar should move
BLANK: Any = None  # an empty cell in the results, in a column of any type
Columns = dict[str, np.ndarray]  # by field of Plan, with a value for each product
_Fields = dict[str, np.ndarray | float | str | None]  # the same, where one value may stand for all products


class _Solved(NamedTuple):
    """The best plans of a group of products, and what holds them back."""

    solution: Solution
    advice: _Fields


_Solver = Callable[[np.ndarray, Model, int], _Solved]


def changeable(s: Solution) -> np.ndarray:
    """TCU less the part that is the same for any lot."""

    def same_for_any_lot(plants: Plant) -> list[Value]:
        _, _, constant = cost_curve(plants, s.case, s.model).abc()
        return [constant]

    (constant,) = in_blocks(same_for_any_lot, vars(s.params))
    return s.TCU - constant


def _rule_broken(p: Params, unbound: Solution) -> np.ndarray:
    """The bound of p that each plan would break, which was made without those bounds; "" for none."""
    values = vars(unbound.params) | {name: getattr(p, name) for name in BOUNDS} | {"x": unbound.x}
    (rule,) = in_blocks(lambda plans: [lot_rules.broken(plans, plans.x)], values)
    return rule


def _advice(s: Solution, unbound: Solution) -> Columns:
    """The rule that holds each lot and its cost, and a finer lot where whole runs are dear.

    `unbound` is the best plan without the bounds on the lot.
    """
    p = s.params
    rule = _rule_broken(p, unbound)
    rule_cost = np.where(rule != "", s.TCU - unbound.TCU, 0)
    try:
        finer = solve(p.replace(lot_multiple=np.minimum(1, s.Q_sc)), s.case, "balanced")
    except ParameterError:  # only a free t_p or a fraction of an item can get here; the plan itself stands
        return {"limited_by": rule, "rule_cost": rule_cost}
    gain = s.TCU - finer.TCU
    one_pack_is_too_much = (rule == "") & (p.lot_multiple > 0) & (s.x == 1) & (finer.Q < s.Q) & (gain > 0)
    whole_runs_are_dear = (p.lot_multiple == 0) & (gain > WORTH_SAYING * changeable(finer))
    return {
        "limited_by": np.where(one_pack_is_too_much, "lot_multiple", rule),
        "rule_cost": np.where(one_pack_is_too_much, gain, rule_cost),
        "finer_Q": np.where(whole_runs_are_dear, finer.Q, BLANK),
        "finer_TCU": np.where(whole_runs_are_dear, finer.TCU, BLANK),
    }


def _blank_where_unknown(columns: Columns) -> Columns:
    return {name: np.where(np.isfinite(values), values, BLANK) for name, values in columns.items()}


def _whole_or_infinite(shipments: np.ndarray) -> np.ndarray:
    """Numbers of shipments as they are written: 4 and not 4.0, beside inf for a steady draw."""
    finite = shipments < np.inf
    if not finite.any():
        return shipments
    whole = np.where(finite, shipments, 0).astype(int).astype(object)
    return np.where(finite, whole, np.inf)


def _in_file_order(parts: list[Columns], failed: list[int]) -> Columns:
    """The parts joined and sorted by product, less every row of a product that failed in any of them."""
    parts = [part for part in parts if part["product"].size] or parts[:1]
    if len(parts) == 1 and not failed:
        return parts[0]
    positions = np.concatenate([part["product"] for part in parts])
    order = np.argsort(positions, kind="stable")
    order = order[~np.isin(positions[order], failed)]

    def joined(arrays: list[np.ndarray]) -> np.ndarray:
        alike = len({array.dtype.kind for array in arrays}) == 1
        return np.concatenate(arrays, dtype=None if alike else object)[order]

    return {name: joined([part[name] for part in parts]) for name in Plan._fields}


def _one_or_many(which: np.ndarray) -> np.ndarray:
    """A lone product is picked as one plant and not as an array, so that its error names no position."""
    return which if len(which) > 1 else which[0]


class Planning:
    """The plans of a file's products. Throughout, `which` is an array of the products' positions."""

    def __init__(self, products: Products, models: Sequence[AnyModel], cases: Sequence[int]) -> None:
        self.products, self.models, self.cases = products, list(map(as_model, models)), cases

    def most_rows(self) -> int:
        """How many rows of results there are if no product fails."""
        everyone = np.arange(len(self.products.names))
        return sum(len(self._suited(everyone, *pair)) for pair in product(self.models, self.cases))

    def chunks(self) -> Iterator[Chunk]:
        """The plans in file order, a few thousand at a time, so that a million need not stay in memory."""
        count = len(self.products.names)
        if self.products.searched.any():
            size = SEARCHED_CHUNK
        else:
            size = ceil(CHUNK * count / max(self.most_rows(), count))
        for start in range(0, count, size):
            yield self._chunk(range(start, min(start + size, count)))

    def plans_of(self, i: int) -> list[Plan]:
        """Those of product i alone."""
        return list(self._chunk(range(i, i + 1)).plans())

    def _chunk(self, positions: range) -> Chunk:
        """These products under each model and case. One with no demand gets a single row."""
        products = self.products
        sound = np.array([i for i in positions if i not in products.faults], int)
        idle, in_demand = sound[products.idle[sound]], sound[~products.idle[sound]]
        parts = [self._without_demand(idle)]
        faults: dict[int, Note] = {}
        for model, case in product(self.models, self.cases):
            which = self._suited(in_demand[~np.isin(in_demand, list(faults))], model, case)
            for group, solver in self._groups(which):
                planned, failed = self._planned(group, model, case, solver)
                parts += planned
                faults |= failed
        return Chunk(products=positions, columns=_in_file_order(parts, list(faults)), faults=faults)

    def _without_demand(self, which: np.ndarray) -> Columns:
        on_hand = self.products.given("on_hand")[which]
        stock = {"on_hand": on_hand, "order_now": np.where(np.isnan(on_hand), np.nan, 0.0)}
        model = self.models[0].name
        fields: _Fields = {"model": model, "case": self.cases[-1], **_blank_where_unknown(stock)}
        return self._completed(which, fields)

    def _suited(self, which: np.ndarray, model: Model, case: int) -> np.ndarray:
        """The products that this model and case fit. One that alone was asked for is tried on them all."""
        values = self.products.values
        unfit = np.zeros(len(which), bool)
        if case == 1 and 2 in self.cases:
            unfit |= (values["n"][which] == np.inf) | self._gives_no_n(which)
        if model is PAPER and BALANCED in self.models:
            for name in values.keys() & (COST_EXTENSIONS + LOT_RULES):
                unfit |= values[name][which] != DEFAULTS.get(name, self.products.given("carbon_price")[which])
            for name in MAY_BE_INFINITE:
                unfit |= values[name][which] == np.inf
            unfit |= self.products.searched[which]
        return which[~unfit]

    def _gives_no_n(self, which: np.ndarray) -> np.ndarray | bool:
        origin = self.products.inputs.origin
        return origin["n"][which] < 0 if "n" in origin else True

    def _groups(self, which: np.ndarray) -> Iterator[tuple[np.ndarray, _Solver]]:
        """The products in groups that can be solved as one array, each with its solver."""
        products = self.products
        searched = products.searched[which]
        if not searched.all():
            yield which[~searched], self._by_formula
        if not searched.any():
            return
        switches = [products.values[name] for name in SWITCHES if name in products.values]
        alike = defaultdict(list)
        for i in which[searched].tolist():
            switches_used = tuple(0 < column[i] < np.inf for column in switches)
            limits_absent = tuple(np.isnan(column[i]) for column in products.limits.values())
            alike[products.free[i], switches_used, limits_absent].append(i)
        for group in alike.values():
            yield np.array(group), self._by_search

    def _by_formula(self, which: np.ndarray, model: Model, case: int) -> _Solved:
        """Products for which only the lot is chosen."""
        p: Params = subset(self.products.values, _one_or_many(which))
        s = solve(p, case, model)
        if model is not BALANCED:  # the advice is about that model's rules and lots
            return _Solved(s, advice={})
        unbound = solve(without(p, BOUNDS), case, model) if extensions_used(p, BOUNDS) else s
        return _Solved(s, advice={**_advice(s, unbound)})

    def _by_search(self, which: np.ndarray, model: Model, case: int) -> _Solved:
        """Products with a free n, a free t_p or an emission cap."""
        if model is not BALANCED:
            raise ParameterError("only the balanced model can take a free n, a free t_p or an emission_cap")
        p = subset(self.products.values, _one_or_many(which))
        choices = self.products.choices(_one_or_many(which))
        free, t_p_bounds, cap = choices["free"], choices["t_p_bounds"], choices["emission_cap"]

        def best(plants: Params, cap: Value) -> tuple[Solution, np.ndarray]:
            found, on_bound = best_of_alike(plants, case, free, t_p_bounds, cap)
            plan = evaluate(plants.replace(n=found.n, t_p=found.t_p), case, x=found.x, model=model)
            return replace(plan, x=found.x.astype(np.int64)[()]), on_bound

        s, on_bound = best(p, cap)
        unbound = s
        if cap is not None or extensions_used(p, BOUNDS):
            try:
                unbound, _ = best(without(p, BOUNDS), None)
            except ParameterError:  # without the cap, no n may be best
                if len(which) > 1:
                    raise
        advice = _advice(s, unbound)
        if cap is not None:
            capped = unbound.emissions > cap
            advice = {  # and no finer lot, which might break the cap
                "limited_by": np.where(capped, "emission_cap", advice["limited_by"]),
                "rule_cost": np.where(capped, s.TCU - unbound.TCU, advice["rule_cost"]),
            }
        return _Solved(s, advice={**advice, "on_bound": on_bound})

    def _planned(
        self, which: np.ndarray, model: Model, case: int, solver: _Solver
    ) -> tuple[list[Columns], dict[int, Note]]:
        """The plans of a group, and the faults of those that have none. These are found by halving."""
        try:
            return [self._columns(which, model, solver(which, model, case))], {}
        except ParameterError as error:
            if which.size == 1:
                fault = Note(level=Level.FAULT, text=str(error), place=self.products.places[which[0]])
                return [], {int(which[0]): fault}
        parts: list[Columns] = []
        faults: dict[int, Note] = {}
        for half in np.array_split(which, 2):
            planned, failed = self._planned(half, model, case, solver)
            parts += planned
            faults |= failed
        return parts, faults

    def _columns(self, which: np.ndarray, model: Model, solved: _Solved) -> Columns:
        """Every field of Plan for a group that has been solved."""
        products, s = self.products, solved.solution
        fields: _Fields = {
            **{name: getattr(s, name) for name in (*PLAN_FIGURES, "peak_stock")},
            **dict.fromkeys(COSTS, 0.0),
            **s.costs,
            "model": model.name,
            "case": s.case,
            "n": _whole_or_infinite(np.asarray(s.params.n)),
            "t_p": s.params.t_p,
            "changeable": changeable(s) if model.is_proved else 0.0,  # only printouts use it
            "rule_cost": 0.0,
            **solved.advice,
            **_blank_where_unknown(when_to_order(products, which, s.Q, s.T)),
        }
        today = products.current_lots[which]
        if today.any() and model is BALANCED:  # the paper's Case II means something else by a lot
            lots = np.where(today > 0, today, s.Q)
            as_today = evaluate(subset(products.values, which), s.case, Q=lots, model=model)
            fields["current_TCU"] = np.where(today > 0, as_today.TCU, BLANK)
        return self._completed(which, fields)

    def _completed(self, which: np.ndarray, fields: _Fields) -> Columns:
        """These fields, what the file says of the products, and for the rest the plan for no demand."""
        products, today = self.products, self.products.current_lots[which]
        complete = {
            **Plan._field_defaults,
            **fields,
            "product": which,
            "name": np.array([products.names[i] for i in which.tolist()], object),
            "time_unit": np.array([products.units[i].time for i in which.tolist()], object),
            "current_lot": np.where(today > 0, today, BLANK) if today.any() else BLANK,
        }
        return {name: np.broadcast_to(complete[name], which.shape) for name in Plan._fields}
