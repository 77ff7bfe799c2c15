"""Branch and bound over x, n and the vehicles per shipment v, with t_p solved exactly in each box.

Per sub-cycle, cost and emission both have the form

    fixed / x  +  fare · n·v / x  +  linear(t_p)  +  x · holding(t_p, n)

over the sub-cycle's share period(t_p) of the cycle. Each term is monotone in x, n and v, so taking each at
its best corner bounds a whole box from below, and the bound of a single point is its value. What remains is a
ratio of polynomials in t_p, whose minimum lies at a root or at an end. The search stops when no open box has
a bound below the best plan found. That must happen: the last term grows without limit in x, and the second
in n and v. A lot rule bounds x times a polynomial, and so adds its roots to the candidates.
"""

from itertools import permutations
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from ..maths import balanced, defects, fleet, lot_rules
from ..maths.cycle import EMISSION_COSTS, costs
from ..maths.params import Params, extensions_used
from ..maths.polynomial import RUN_TIME, X, terms_of
from ..maths.solution import finite
from ..maths.validation import ParameterError, valid

ROUNDING = 1e-12  # relative differences below this count as ties
TERMS = 5  # areas are quartic in t_p, because wear makes output quadratic
BATCH = 48  # boxes split at a time, or a quarter of the open ones if that is more
MAX_BOXES = 1_000_000


def coefficients(value: Any, power_of_x: int = 0, shift: int = 0) -> np.ndarray:
    """The coefficients of t_p⁰, t_p¹, … that go with this power of x, in `value` times t_p^shift."""
    return np.array([terms_of(value).get((power_of_x, j - shift), 0) for j in range(TERMS)], float)


def roots(polynomials: np.ndarray, up_to: float) -> np.ndarray:
    """The real part of each row's roots, padded with NaN. A point too many is harmless; one too few is not.

    They are a companion matrix's eigenvalues, as in `np.roots`, which takes one polynomial at a time.
    """
    scaled = polynomials * up_to ** np.arange(polynomials.shape[1])
    sizes = np.abs(scaled)
    matters = sizes > 1e-15 * sizes.max(axis=1, keepdims=True)  # none does in a row that holds an inf
    degrees = (matters * np.arange(scaled.shape[1])).max(axis=1)
    found = np.full((len(scaled), max(degrees.max(), 1)), np.nan)
    for degree in set(degrees.tolist()) - {0}:
        rows = scaled[degrees == degree, : degree + 1]
        companion = np.tile(np.eye(degree, k=-1), (len(rows), 1, 1))
        companion[:, :, -1] = -rows[:, :-1] / rows[:, -1:]
        found[degrees == degree, :degree] = np.linalg.eigvals(companion).real
    slopes = scaled[:, 1:] * np.arange(1, scaled.shape[1])
    for _ in range(2):  # Newton's steps give a small root the digits that a large one cost it
        step = at(scaled, found) / at(slopes, found)
        found -= np.where(np.abs(step) < 1e-3, step, 0)
    return found * up_to


def at(polynomials: np.ndarray, t: np.ndarray) -> np.ndarray:
    """Each polynomial at the points in its own row of `t`."""
    value = polynomials[..., -1:]
    for power in reversed(range(polynomials.shape[-1] - 1)):
        value = value * t + polynomials[..., power, None]
    return value


def changed(p: Any, **changes: Any) -> SimpleNamespace:
    return SimpleNamespace(**vars(p) | changes)


def feasible_run_times(p: Params, low: float, high: float) -> tuple[float, float]:
    """The part of [low, high] in which the plant is valid: an interval, since every condition is concave."""
    if low == high == p.t_p:
        return low, high
    q = changed(p, t_p=RUN_TIME, lot_multiple=0)
    margins = [a - b for a, b in (defects.sub_cycle_balance(q), defects.rework_balance(q))]
    margins += [defects.room_below(q), 1 - defects.final_share(q)]
    edges = roots(np.array([coefficients(margin) for margin in margins]), high)
    edges = edges[edges > 0]
    ends = np.clip([low, high, *edges * (1 + 1e-9), *edges * (1 - 1e-9)], low, high)
    ends = ends[valid(vars(p) | {"t_p": ends})]
    if not ends.size:
        raise ParameterError(
            f"t_p_bounds = ({low:g}, {high:g}), but they must include a feasible run time, such as {p.t_p:g}"
        )
    return float(ends.min()), float(ends.max())


class Measure(NamedTuple):
    """Cost or emission, in the form above."""

    fixed: np.ndarray
    fare: float
    linear: np.ndarray
    holding_at_one: np.ndarray
    holding_at_many: np.ndarray  # as n → ∞; in between, holding is linear in 1/n

    def without_trips(self, x_low: Any, x_high: Any, n: Any) -> np.ndarray:
        holding = self.holding_at_many + (self.holding_at_one - self.holding_at_many) / n
        return self.fixed / x_high + self.linear + x_low * holding


def measures(p: Any, case: int, shift: int) -> tuple[Measure, Measure]:
    """Cost and emission."""
    plants = changed(p, n=1), changed(p, n=np.inf)
    parts = [costs(q, X, balanced.cycle(q, case, X), vehicles=0) for q in plants]

    def measure(names: Any, fare: float, price: float) -> Measure:
        one, many = (sum((part[name] for name in names), start=0 * X) / price for part in parts)
        fixed, linear, holding = (coefficients(one, power, shift) for power in range(3))
        return Measure(fixed, fare / price, linear, holding, coefficients(many, 2, shift))

    return measure(parts[0], p.K_T + p.C_et, 1), measure(EMISSION_COSTS, p.C_et, p.carbon_price)


class Plan(NamedTuple):
    value: float
    x: int
    n: float
    t_p: float


NO_PLAN = Plan(np.inf, 0, 0, 0)


class Search:
    """The plans of one plant and case with t_p in `run_times`. A box is [[x, n, v] low, [x, n, v] high]."""

    def __init__(self, p: Params, case: int, run_times: tuple[float, float]) -> None:
        self.run_times, self.free = run_times, run_times[0] < run_times[1]
        q = changed(p, t_p=RUN_TIME if self.free else run_times[0])
        shift = 2 if self.free and p.lot_multiple else 0  # a step's share of a stop goes as 1/t_p
        self.one = coefficients(1, 0, shift)
        self.cost, self.emission = measures(q, case, shift)
        self.period = coefficients(balanced.cycle(q, case, X).T, 1, shift)
        counted = p.vehicle_capacity < np.inf and self.cost.fare > 0
        self.loads = coefficients(fleet.loads(q, case, X) if counted else 0, 1, shift)
        self.rules = {
            name: coefficients(lot_rules.per_step(q)[name] / getattr(p, name), 0, shift)
            for name in extensions_used(p, lot_rules.LOWER + lot_rules.UPPER)
        }
        finite(np.hstack([*self.cost, *self.emission, self.period, self.loads]).sum())
        self.slope = np.zeros((TERMS, 2 * TERMS - 2))  # takes a numerator to its ratio's slope, times period²
        for i, j in permutations(range(TERMS), 2):
            self.slope[i, i + j - 1] += (i - j) * self.period[j]

    def bound(self, boxes: np.ndarray, goal: Measure, cap: float | None) -> tuple[np.ndarray, np.ndarray]:
        """Each box's lower bound (inf if none of it is allowed), and the t_p that attains it."""
        (x_low, n_low, v_low), (x_high, n_high, v_high) = boxes.transpose(1, 2, 0)[..., None]
        fewest_trips, most_trips = n_low * v_low / x_high, n_high * v_high / x_low
        # More shipments never lower emission, and n is only left open where they lower the holding cost.
        rest = goal.without_trips(x_low, x_high, n_high if goal is self.cost else n_low)
        emitted = self.emission.without_trips(x_low, x_high, n_low)
        x_for = {name: x_high if name in lot_rules.LOWER else x_low for name in self.rules}

        def with_trips(polynomial: Any, fare: float, trips: Any) -> Any:
            return polynomial + fare * trips if fare else polynomial  # free trips may be infinitely many

        t = np.ones((len(boxes), 1))  # any point will do for polynomials that are constants
        if self.free:
            zeros = [x * self.rules[name] - self.one for name, x in x_for.items()]
            branches = [fewest_trips * self.one]  # trips are the larger of these two
            if self.loads.any():
                branches.append(self.loads)
                zeros += [self.loads - trips * self.one for trips in (fewest_trips, most_trips)]
            for trips in branches:
                zeros.append(with_trips(rest, goal.fare, trips) @ self.slope)
                if cap is not None:
                    emission = with_trips(emitted, self.emission.fare, trips)
                    # Where it crosses the cap, and where it may only touch it.
                    zeros += [emission - cap * (1 - ROUNDING) * self.period, emission @ self.slope]
            t = self._candidates(zeros)

        one, loads, period = (at(polynomial, t) for polynomial in (self.one, self.loads, self.period))
        trips = np.maximum(fewest_trips * one, loads)
        allowed = loads * (1 - fleet.SLACK / 2) <= most_trips * one
        if cap is not None:
            allowed &= with_trips(at(emitted, t), self.emission.fare, trips) / period <= cap * (1 + ROUNDING)
        for name, x in x_for.items():
            surplus = x * at(self.rules[name], t) / one - 1
            allowed &= (surplus if name in lot_rules.LOWER else -surplus) >= -lot_rules.SLACK
        values = np.where(allowed, with_trips(at(rest, t), goal.fare, trips) / period, np.inf)
        best = np.arange(len(boxes)), values.argmin(axis=1)
        return values[best], t[best] if self.free else np.full(len(boxes), self.run_times[0])

    def _candidates(self, zeros: list[np.ndarray]) -> np.ndarray:
        """For each box, the ends of the range of t_p, and the roots of its row in each of `zeros`."""
        low, high = self.run_times
        stacked = np.zeros((len(zeros[0]), len(zeros), self.slope.shape[1]))
        for i, polynomials in enumerate(zeros):
            stacked[:, i, : polynomials.shape[1]] = polynomials
        found = roots(stacked.reshape(-1, stacked.shape[2]), high).reshape(len(stacked), -1)
        return np.fmin(np.fmax(np.hstack([np.tile([low, high], (len(found), 1)), found]), low), high)

    def everything(self, shipments: tuple[float, float]) -> np.ndarray:
        most_vehicles = np.inf if self.loads.any() else 1
        return np.array([[[1, shipments[0], 1], [np.inf, shipments[1], most_vehicles]]])

    def minimise(
        self, goal: Measure, shipments: tuple[float, float], cap: float | None = None, best: Plan = NO_PLAN
    ) -> Plan:
        """The plan with the least `goal`, or `best` if none beats that."""
        new = self.everything(shipments)
        boxes, bounds = new[:0], np.empty(0)
        bounded = 0
        while (bounded := bounded + len(new)) <= MAX_BOXES:
            values, t_p = self.bound(new, goal, cap)
            point = (new[:, 0] == new[:, 1]).all(axis=1)
            for i in np.flatnonzero(point):
                if values[i] < best.value * (1 - ROUNDING):
                    best = Plan(float(values[i]), int(new[i, 0, 0]), float(new[i, 0, 1]), float(t_p[i]))
            boxes, bounds = np.concatenate([boxes, new[~point]]), np.concatenate([bounds, values[~point]])
            order = np.argsort(bounds, kind="stable")
            order = order[bounds[order] < best.value * (1 - ROUNDING)]
            if not order.size:
                return best
            now, later = np.split(order, [max(BATCH, order.size // 4)])
            new, boxes, bounds = split(boxes[now], self.cost.fare > 0), boxes[later], bounds[later]
        raise ParameterError("too many plans cost nearly the same: narrow t_p_bounds, or fix n or t_p")


def split(boxes: np.ndarray, paid_trips: bool) -> np.ndarray:
    """Cut each box in two across the wider of x and n, or across v once those are settled."""
    ratio = np.where(boxes[:, 1] > boxes[:, 0], boxes[:, 1] / boxes[:, 0], 1)
    if not paid_trips:  # n then counts only as 1/n, so a box that is open in n can still be narrow
        ratio[:, 1] = 1 + 1 / boxes[:, 0, 1] - 1 / boxes[:, 1, 1] + 1e-15 * (ratio[:, 1] > 1)
    side = np.where(ratio[:, :2].max(axis=1) > 1, ratio[:, :2].argmax(axis=1), 2)
    each = np.arange(len(boxes))
    low, high = boxes[each, 0, side], boxes[each, 1, side]
    middle = np.where(high == np.inf, 4 * low, np.clip(np.floor(np.sqrt(low * high)), low, high - 1))
    first, second = boxes.copy(), boxes.copy()
    first[each, 1, side], second[each, 0, side] = middle, middle + 1
    return np.concatenate([first, second])
