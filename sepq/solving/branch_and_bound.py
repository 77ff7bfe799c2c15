"""Branch and bound over x, n and the vehicles per shipment v, with t_p solved exactly in each box.

Per sub-cycle, cost and emission both have the form

    fixed / x  +  fare · n·v / x  +  linear(t_p)  +  x · holding(t_p, n)

over the sub-cycle's share period(t_p) of the cycle. Each term is monotone in x, n and v, so taking each at
its best corner bounds a whole box from below, and the bound of a single point is its value. What remains is a
ratio of polynomials in t_p, whose minimum lies at a root or at an end. The search stops when no open box has
a bound below the best plan found. That must happen: the last term grows without limit in x, and the second
in n and v. A lot rule bounds x times a polynomial, and so adds its roots to the candidates.

Several plants share the arrays of one search, since a NumPy call costs more than the few boxes in it.
"""

from collections.abc import Iterable, Mapping
from decimal import ROUND_CEILING, Context
from typing import NamedTuple

import numpy as np

from ..maths import balanced, defects, fleet, lot_rules
from ..maths.arrays import Plant, Value, Values, has_inf
from ..maths.cycle import EMISSION_COSTS, costs, taxed, with_tax_included
from ..maths.model import BALANCED
from ..maths.notation import LOT_RULES
from ..maths.params import Params, extensions_used, plant_of, require_one_plant
from ..maths.polynomial import RUN_TIME, X, at, coefficients, roots_by_row, slope
from ..maths.validation import ParameterError, common_shape, one_of, require, valid
from .problem import MANY_SHIPMENTS, NOTHING_HELD, Found, Free, Problem, free_names, run_times, stated
from .solution import finite

ROUNDING = 1e-12  # relative differences below this count as ties
BATCH = 48  # a plant's boxes split at a time, or a quarter of its open ones if that is more
MAX_BOXES = 1_000_000
SWITCHES = ("C_ei", "wear", *LOT_RULES)  # the search takes another course where one of these is not used
_Bounds = tuple[Value, Value]  # the shortest and the longest run time


def column(value: Value) -> np.ndarray:
    """A value for each plant, or one for all, as a column."""
    return np.reshape(value, (-1, 1))


def rows(value: np.ndarray, plants: np.ndarray) -> np.ndarray:
    """A row for each of these plants, from a row for every plant or one that they share."""
    value = np.atleast_2d(value)
    return value[plants] if len(value) > 1 else value


def changed(p: Plant, **changes: Value) -> Values:
    """A plant with other values, unchecked: they may be polynomials."""
    return Values(**vars(p) | changes)


def _with_run_time(p: Params, t_p: Value, **changes: Value) -> Values:
    """Without wear the defect share stays a number, and so keeps its shape, even if t_p is a polynomial."""
    return changed(p, t_p=t_p, wear=p.wear if np.any(p.wear) else 0, **changes)


def _last_feasible(p: Params, end: Value) -> np.ndarray:
    """The feasible run time nearest to `end`, by bisection from the plant's own."""
    feasible, beyond = np.broadcast_to(p.t_p, p.shape), np.broadcast_to(end, p.shape)
    for _ in range(50):  # each halves the logarithm of their ratio
        middle = np.sqrt(feasible * beyond)
        ok = valid(vars(p) | {"t_p": middle})
        feasible, beyond = np.where(ok, middle, feasible), np.where(ok, beyond, middle)
    return column(feasible)


def _require_polynomial_extremes(p: Params) -> None:
    """With wear, a skewed share's best and worst lot are no polynomials in t_p, so no rule may need them."""
    counts_vehicles = (p.vehicle_capacity < np.inf) & (p.K_T + p.C_et > 0)
    needs_them = defects.is_skewed(p) & (p.wear > 0) & (counts_vehicles | (p.setup_time > 0))
    require(
        np.logical_not(needs_them),
        lambda _: (
            "t_p cannot be chosen exactly for a skewed defect share (theta_sd above 58 % of the mean) "
            "together with wear and a vehicle_capacity or a setup_time: fix t_p, or leave one of them out"
        ),
    )


def feasible_run_times(p: Params, low: Value, high: Value) -> tuple[np.ndarray, np.ndarray]:
    """The part of [low, high] in which a plant is valid: an interval, since every condition is concave.

    A defect share that is uniform at the plant's own t_p is kept so.
    """
    _require_polynomial_extremes(p)
    q = _with_run_time(p, RUN_TIME, lot_multiple=0)
    margins = [a - b for a, b in (defects.sub_cycle_balance(q), defects.rework_balance(q))]
    margins += [defects.room_below(q), 1 - defects.final_share(q)]
    first, last = (column(np.broadcast_to(end, p.shape)) for end in (low, high))
    edges = roots_by_row([coefficients(margin) for margin in margins], last)
    skewed = defects.is_skewed(p)
    if np.any(skewed & (p.wear > 0)):  # its margins are not those polynomials
        edges = np.hstack([edges, _last_feasible(p, low), _last_feasible(p, high)])
    ends = np.clip(np.hstack([first, last, edges * (1 + 1e-9), edges * (1 - 1e-9)]), first, last).T
    ok = valid(vars(p) | {"t_p": ends}) & (skewed | (defects.room_below(changed(p, t_p=ends)) >= 0))

    def message(position: Value) -> str:
        q = one_of({"low": low, "high": high, "t_p": p.t_p}, position)
        bounds = f"t_p_bounds = ({q.low:g}, {q.high:g})"
        return f"{bounds}, but they must include a feasible run time, such as {q.t_p:g}"

    require(ok.any(axis=0).reshape(p.shape), message)
    return np.where(ok, ends, np.inf).min(axis=0), np.where(ok, ends, 0).max(axis=0)


class Measure(NamedTuple):
    """Cost or emission, in the form above. Each field has a row for each plant."""

    fixed: np.ndarray
    fare: np.ndarray
    linear: np.ndarray
    holding_at_one: np.ndarray
    holding_at_many: np.ndarray  # as n → ∞; in between, holding is linear in 1/n

    def of(self, plants: np.ndarray) -> "Measure":
        """The rows of these plants."""
        return Measure(*(rows(field, plants) for field in self))

    def without_trips(self, x_low: Value, x_high: Value, n: Value) -> np.ndarray:
        """The least that all terms but the fare can be, for x in this range."""
        holding = self.holding_at_many + (self.holding_at_one - self.holding_at_many) / n
        return self.fixed / x_high + self.linear + x_low * holding

    def fares(self, trips: Value) -> np.ndarray:
        return np.where(self.fare > 0, self.fare * trips, 0)  # free trips may be infinitely many


def measures(p: Plant, case: int, shift: int) -> tuple[Measure, Measure]:
    """The cost and the emission of a sub-cycle, as polynomials in t_p times t_p^shift."""
    plants = changed(p, n=1), changed(p, n=np.inf)
    parts = [costs(q, X, balanced.cycle(q, case, X), vehicles=0) for q in plants]

    def measure(amounts: Iterable[Iterable[Value]], fare: Value, price: Value) -> Measure:
        one, many = (sum(each, start=0 * X) / price for each in amounts)
        return Measure(
            fixed=coefficients(one, 0, shift),
            fare=column(fare / price),
            linear=coefficients(one, 1, shift),
            holding_at_one=coefficients(one, 2, shift),
            holding_at_many=coefficients(many, 2, shift),
        )

    charged = (taxed(p, part).values() for part in parts)
    emitted = ([part[name] for name in EMISSION_COSTS] for part in parts)
    return measure(charged, fleet.fare(plants[0]), 1), measure(emitted, p.C_et, p.carbon_price)


class Plans(NamedTuple):
    """An entry for each plant. The value is inf where there is no plan."""

    value: np.ndarray
    x: np.ndarray
    n: np.ndarray
    t_p: np.ndarray


class Search:
    """The plans of one case with t_p in `run_times`, for a plant or a row of plants with the same lot rules.

    A box is [[x, n, v] low, [x, n, v] high]. Beside the boxes goes the position of each one's plant.
    """

    def __init__(self, p: Params, case: int, run_times: tuple[Value, Value]) -> None:
        self.low, self.high = (column(np.broadcast_to(end, p.shape or 1)) for end in run_times)
        self.plants, self.free = np.arange(len(self.low)), bool((self.low < self.high).any())
        packed = bool(np.any(p.lot_multiple))
        t_p = RUN_TIME if self.free else self.low.reshape(p.shape)[()]
        q = _with_run_time(p, t_p, lot_multiple=p.lot_multiple if packed else 0)
        shift = 2 if self.free and packed else 0  # a step's share of a stop goes as 1/t_p
        self.one = coefficients(1, 0, shift)
        self.cost, self.emission = measures(q, case, shift)
        self.period = coefficients(balanced.cycle(q, case, X).T, 1, shift)
        pays_by_vehicle = (p.vehicle_capacity < np.inf) & (p.K_T + p.C_et > 0)
        loads = fleet.loads(q, case, X) * pays_by_vehicle if np.any(pays_by_vehicle) else 0
        self.loads = coefficients(loads, 1, shift)
        self.rules = {
            name: coefficients(lot_rules.bounded(q)[name] / getattr(p, name), 0, shift)
            for name in extensions_used(p, lot_rules.LOWER + lot_rules.UPPER)
        }
        finite(sum(each.sum() for each in (*self.cost, *self.emission, self.period, self.loads)))

    def bound(self, boxes: np.ndarray, plants: np.ndarray, goal: Measure, cap: Value) -> tuple[Value, Value]:
        """Each box's lower bound (inf if none of it is allowed), and the t_p that attains it."""
        (x_low, n_low, v_low), (x_high, n_high, v_high) = boxes.transpose(1, 2, 0)[..., None]
        fewest_trips, most_trips = n_low * v_low / x_high, n_high * v_high / x_low
        # More shipments never lower emission, and n is only left open where they lower the holding cost.
        n = n_high if goal is self.cost else n_low
        goal, loads, period = goal.of(plants), rows(self.loads, plants), rows(self.period, plants)
        rest = goal.without_trips(x_low, x_high, n)
        if cap is not None:
            emission, cap = self.emission.of(plants), rows(column(cap), plants)
            emitted = emission.without_trips(x_low, x_high, n_low)
        rules = {name: rows(rule, plants) for name, rule in self.rules.items()}
        x_for = {name: x_high if name in lot_rules.LOWER else x_low for name in rules}

        # The candidates for t_p: its ends, a slope of 0, and where a rule, a vehicle or the cap sets in.
        low, high = self.low[plants], self.high[plants]
        t = np.ones_like(low)  # any point will do for polynomials that are constants
        if self.free:
            zeros = [x * rules[name] - self.one for name, x in x_for.items()]
            branches = [fewest_trips * self.one]  # trips are the larger of these two
            if loads.any():
                branches.append(loads)
                zeros += [loads - trips * self.one for trips in (fewest_trips, most_trips)]
            for trips in branches:
                zeros.append(slope(rest + goal.fares(trips), period))
                if cap is not None:  # where emission crosses it, and where it may only touch it
                    total = emitted + emission.fares(trips)
                    zeros += [total - cap * (1 - ROUNDING) * period, slope(total, period)]
            t = np.fmin(np.fmax(np.hstack([low, high, roots_by_row(zeros, high)]), low), high)

        # The least value among the candidates that are allowed.
        one, loads, period = (at(polynomial, t) for polynomial in (self.one, loads, period))
        trips = np.maximum(fewest_trips * one, loads)
        allowed = loads * (1 - fleet.SLACK / 2) <= most_trips * one
        if cap is not None:
            allowed &= (at(emitted, t) + emission.fares(trips)) / period <= cap * (1 + ROUNDING)
        for name, x in x_for.items():
            surplus = x * at(rules[name], t) / one - 1
            allowed &= (surplus if name in lot_rules.LOWER else -surplus) >= -lot_rules.SLACK
        values = np.where(allowed, (at(rest, t) + goal.fares(trips)) / period, np.inf)
        best = np.arange(len(boxes)), values.argmin(axis=1)
        return values[best], t[best] if self.free else low[:, 0]

    def everything(self, shipments: tuple[Value, Value]) -> np.ndarray:
        """One box for each plant."""
        boxes = np.ones((len(self.plants), 2, 3))
        boxes[:, 0, 1], boxes[:, 1, 1] = shipments
        boxes[:, 1, 0], boxes[:, 1, 2] = np.inf, np.where(self.loads.any(axis=-1), np.inf, 1)
        return boxes

    def minimise(
        self, goal: Measure, shipments: tuple[Value, Value], cap: Value = None, best: Plans | None = None
    ) -> Plans:
        """Each plant's plan with the least `goal`, or that in `best` if none beats it."""
        found = np.full((4, len(self.plants)), np.inf) if best is None else np.array(best)
        new, owners = self.everything(shipments), self.plants
        boxes, plants, bounds = new[:0], owners[:0], np.empty(0)
        boxes_seen = len(new)
        while boxes_seen <= MAX_BOXES:
            # Bound the new boxes. One that is a single point is a plan, and may be its plant's best so far.
            values, t_p = self.bound(new, owners, goal, cap)
            point = (new[:, 0] == new[:, 1]).all(axis=1)
            for i in np.flatnonzero(point & (values < found[0, owners])):
                if values[i] < found[0, owners[i]] * (1 - ROUNDING):
                    found[:, owners[i]] = values[i], *new[i, 0, :2], t_p[i]
            # The others join the open boxes, of which those that cannot beat the best are dropped.
            boxes, bounds = np.concatenate([boxes, new[~point]]), np.concatenate([bounds, values[~point]])
            plants = np.concatenate([plants, owners[~point]])
            order = np.lexsort([bounds, plants])
            order = order[bounds[order] < found[0, plants[order]] * (1 - ROUNDING)]
            if not order.size:
                return Plans(*found)
            # Split each plant's most promising boxes.
            start, end = (np.searchsorted(plants[order], plants[order], side) for side in ("left", "right"))
            soon = np.arange(order.size) - start < np.maximum(BATCH, (end - start) // 4)
            now, later = order[soon], order[~soon]
            paid_trips = rows(self.cost.fare, plants[now])[:, 0] > 0
            new, owners = split(boxes[now], paid_trips), np.tile(plants[now], 2)
            boxes, plants, bounds = boxes[later], plants[later], bounds[later]
            boxes_seen += len(new)
        raise ParameterError("too many plans cost nearly the same: narrow t_p_bounds, or fix n or t_p")


def split(boxes: np.ndarray, paid_trips: np.ndarray) -> np.ndarray:
    """Cut each box in two across the wider of x and n, or across v once those are settled."""
    ratio = np.where(boxes[:, 1] > boxes[:, 0], boxes[:, 1] / boxes[:, 0], 1)
    # With free trips n counts only as 1/n, so a box that is open in n can still be narrow.
    narrow = 1 + 1 / boxes[:, 0, 1] - 1 / boxes[:, 1, 1] + 1e-15 * (ratio[:, 1] > 1)
    ratio[:, 1] = np.where(paid_trips, ratio[:, 1], narrow)
    side = np.where(ratio[:, :2].max(axis=1) > 1, ratio[:, :2].argmax(axis=1), 2)
    each = np.arange(len(boxes))
    low, high = boxes[each, 0, side], boxes[each, 1, side]
    middle = np.where(high == np.inf, 4 * low, np.clip(np.floor(np.sqrt(low * high)), low, high - 1))
    first, second = boxes.copy(), boxes.copy()
    first[each, 1, side], second[each, 0, side] = middle, middle + 1
    return np.concatenate([first, second])


def _search(p: Params, case: int, free: tuple[str, ...], bounds: _Bounds) -> Search:
    """A search among these run times. It is an error if the lot rules leave no plan at any of them."""
    search = Search(p, case, feasible_run_times(p, *bounds) if "t_p" in free else bounds)

    def clash(at: Value) -> str:
        why = lot_rules.clash(one_of(vars(p) | {"t_p": search.low.reshape(p.shape)}, at))
        return f"{why}; no other t_p in its bounds helps" if search.free else why

    if _has_a_largest_lot(p):
        require(search.minimise(search.cost, shipments=(1, 1)).value.reshape(p.shape) < np.inf, clash)
    return search


def _has_a_largest_lot(p: Params) -> bool:
    return bool(extensions_used(p, lot_rules.UPPER))


def _lowest_emission(search: Search, p: Params, free: tuple[str, ...]) -> np.ndarray:
    """The tightest cap that each plant can keep."""
    n = 1 if "n" in free else p.n  # one shipment holds the least stock and needs the fewest vehicles
    if np.any(p.C_ei) or _has_a_largest_lot(p):
        return search.minimise(search.emission, (n, n)).value.reshape(p.shape)
    # Emission falls as lots grow, towards the bound on all of them.
    limit = search.bound(search.everything((n, n)), search.plants, search.emission, None)[0]
    return limit.reshape(p.shape) * np.where(p.C_et > 0, 1 + 1e-6, 1)


def lowest_emission(p: Params, case: int = 1, free: Free = (), t_p_bounds: _Bounds | None = None) -> float:
    """The tightest cap that `optimize` can keep with the same choices, in tonnes per unit time."""
    require_one_plant(p, "lowest_emission")
    names = tuple(stated(p, case, BALANCED, free=free_names(free), t_p_bounds=t_p_bounds).decisions)
    with np.errstate(all="ignore"):
        return float(_lowest_emission(_search(p, case, names, t_p_bounds or (p.t_p, p.t_p)), p, names))


def _require_reachable(cap: Value, lowest: np.ndarray) -> None:
    def message(at: Value) -> str:
        reachable = Context(prec=9, rounding=ROUND_CEILING).create_decimal(float(lowest[at])).normalize()
        return (
            f"emission_cap = {np.asarray(cap)[at]:.10g}, but the lowest emission that can be reached "
            f"is {reachable:f}"
        )

    require(cap >= lowest * (1 - 1e-13), message)


def _cheapest(search: Search, p: Params, most: Value, cap: Value) -> Plans:
    """Each plant's cheapest plan within the cap, searching only the n up to `most` that can be best."""
    charged = with_tax_included(p)
    # Where stock is no dearer at the customer, a second shipment can only add cost.
    most = np.where(p.h_b <= p.h + charged.C_ei, 1, most)
    # With free trips cost falls with n, so a smaller n is best only where the cap makes it so.
    least = np.where(p.K_T + charged.C_et > 0, 1, most)
    best = search.minimise(search.cost, (least, most), cap)
    if cap is not None and np.any(least > 1):
        best = search.minimise(search.cost, (1, most), cap, best)
    require(
        ((best.n < np.inf) | (least == 1)).reshape(p.shape),
        lambda at: (
            f"K_T = C_et = 0 and h_b = {one_of(vars(p), at).h_b:g} exceeds h + C_ei, so every further "
            "shipment saves money and no n is best: give a trip a cost above 0, or fix n (at inf for a "
            "steady draw)"
        ),
    )
    return best


@np.errstate(all="ignore")
def best_of_alike(
    p: Params,
    case: int,
    free: tuple[str, ...],
    t_p_bounds: _Bounds | None,
    cap: Value,
    most_n: float = np.inf,
) -> tuple[Plans, np.ndarray]:
    """The best plan, and any bound that its t_p is on: for a plant, or a row that agrees on SWITCHES."""
    is_unheld = (np.inf == p.P) & ("n" in free or p.n == 1) & (p.h_b == 0) & (p.rework_share / p.P_r == 0)
    require(
        np.logical_not(is_unheld & (p.max_lot == np.inf) & (p.max_cycle == np.inf)), lambda _: NOTHING_HELD
    )
    low, high = run_times(p, t_p_bounds) if "t_p" in free else (p.t_p, p.t_p)
    search = _search(p, case, free, (low, high))
    if cap is not None:
        _require_reachable(cap, _lowest_emission(search, p, free))
    found = (
        _cheapest(search, p, most_n, cap) if "n" in free else search.minimise(search.cost, (p.n, p.n), cap)
    )
    best = Plans(*(each.reshape(p.shape) for each in found))
    finite(best.value)
    ends = [best.t_p == low, best.t_p == high, (best.t_p == search.low.T) | (best.t_p == search.high.T)]
    on_bound = np.select(ends, ["lower", "upper", "feasibility"], "").reshape(p.shape)
    return best, on_bound if "t_p" in free else np.full(p.shape, "")


def applies(problem: Problem, values: Mapping[str, Value]) -> bool:
    """Whether it is the balanced model with a whole x, and at most n, t_p and a cap on emissions."""
    model, decisions = problem.model, dict(problem.decisions)
    n, t_p = decisions.pop("n", None), decisions.pop("t_p", None)
    if not (model.is_proved and model.cycle is balanced.cycle and problem.integer) or decisions:
        return False
    if any(name != "emissions" or low > 0 for name, (low, _) in problem.limits.items()) or (n and n.low > 1):
        return False
    p = Values(**values)
    if t_p and (t_p.whole or has_inf(p.P * p.t_p)):
        return False
    if t_p and np.any((p.wear > 0) & defects.is_skewed(p.replace(t_p=t_p.low))):
        return False  # the extremes of such a share are no polynomials in t_p
    return bool(n or t_p or problem.limits)


def best_plans(problem: Problem, values: Mapping[str, Value]) -> Found:
    """Those of a problem to which this method applies, one plant at a time."""
    decisions, count = problem.decisions, int(np.prod(common_shape(values)))
    n, t_p = decisions.get("n"), decisions.get("t_p")
    most_n = n.high if n and n.high != MANY_SHIPMENTS else np.inf
    _, cap = problem.limits.get("emissions", (0, None))
    found = Found({name: np.full(count, np.nan) for name in ("x", *decisions)}, [], [], proved=True)
    for i in range(count):
        on_bound, reason = {}, ""
        try:
            p = plant_of(dict(values), {name: v[i] for name, v in values.items() if np.ndim(v)})
            best, side = best_of_alike(
                p, problem.case, tuple(decisions), t_p[:2] if t_p else None, cap, most_n
            )
        except ParameterError as error:
            reason = str(error)
        else:
            for name, choices in found.choices.items():
                choices[i] = getattr(best, name)
            on_bound = {"n": "upper" if n and best.n == most_n else "", "t_p": side.item()}
        found.on_bound.append({name: side for name, side in on_bound.items() if side})
        found.reasons.append(reason)
    return found
