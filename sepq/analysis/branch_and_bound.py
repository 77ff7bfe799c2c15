"""Branch and bound over x, n and the vehicles per shipment v, with t_p solved exactly in each box.

Per sub-cycle, cost and emission both have the form

    fixed / x  +  fare · n·v / x  +  linear(t_p)  +  x · holding(t_p, n)

over the sub-cycle's share period(t_p) of the cycle. Each term is monotone in x, n and v, so taking each at
its best corner bounds a whole box from below, and the bound of a single point is its value. What remains is a
ratio of polynomials in t_p, whose minimum lies at a root or at an end. The search stops when no open box has
a bound below the best plan found. That must happen: the last term grows without limit in x, and the second
in n and v.
"""

from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..maths import balanced, defects, fleet
from ..maths.cycle import EMISSION_COSTS, costs
from ..maths.params import Params
from ..maths.polynomial import RUN_TIME, X, terms_of
from ..maths.solution import finite
from ..maths.validation import ParameterError, valid

ROUNDING = 1e-12  # relative differences below this count as ties
TERMS = 5  # areas are quartic in t_p, because wear makes output quadratic
BATCH = 48  # boxes split at a time, or a quarter of the open ones if that is more
MAX_BOXES = 1_000_000


def coefficients(value: Any, power_of_x: int = 0) -> np.ndarray:
    """The coefficients of t_p⁰, t_p¹, … that go with this power of x."""
    return np.array([terms_of(value).get((power_of_x, j), 0) for j in range(TERMS)], float)


def roots(polynomials: np.ndarray, up_to: float) -> np.ndarray:
    """Each row's real roots in [0, up_to], padded with NaN."""
    from scipy.interpolate import PPoly  # slow to load, and only a free t_p needs it

    rows = np.where(np.isfinite(polynomials), polynomials, 0)
    found = PPoly(rows.T[::-1, None, :], [0, up_to]).roots(discontinuity=False, extrapolate=False)
    padded = np.full((len(rows), rows.shape[1] - 1), np.nan)
    for row, values in zip(padded, found, strict=True):
        row[: len(values)] = values
    return padded


def with_open_run_time(p: Params, **changes: Any) -> SimpleNamespace:
    return SimpleNamespace(**vars(p) | {"t_p": RUN_TIME} | changes)


def feasible_run_times(p: Params, low: float, high: float) -> tuple[float, float]:
    """The part of [low, high] in which the plant is valid: an interval, since every condition is concave."""
    if low == high == p.t_p:
        return low, high
    q = with_open_run_time(p)
    margins = [a - b for a, b in (defects.sub_cycle_balance(q), defects.rework_balance(q))]
    edges = roots(np.array([coefficients(m) for m in (*margins, defects.lowest_share(q))]), high)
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

    fixed: float
    fare: float
    linear: np.ndarray
    holding_at_one: np.ndarray
    holding_at_many: np.ndarray  # as n → ∞; in between, holding is linear in 1/n

    @classmethod
    def of(cls, p: Params, case: int, emission: bool) -> "Measure":
        def total(n: int, vehicles: int) -> Any:
            q = with_open_run_time(p, n=n)
            parts = costs(q, X, balanced.cycle(q, case, X), vehicles)
            if emission:
                return sum(parts[name] for name in EMISSION_COSTS) / p.carbon_price
            return sum(parts.values())

        one, two = total(1, 0), total(2, 0)
        at_one, at_two = coefficients(one, 2), coefficients(two, 2)
        return cls(one[0], total(1, 1)[0] - one[0], coefficients(one, 1), at_one, 2 * at_two - at_one)

    def without_trips(self, x_low: Any, x_high: Any, n: Any) -> np.ndarray:
        holding = self.holding_at_many + (self.holding_at_one - self.holding_at_many) / n
        return self.fixed / x_high * np.eye(1, TERMS) + self.linear + x_low * holding


class Plan(NamedTuple):
    value: float
    x: int
    n: int
    t_p: float


class Search:
    """The plans of one plant and case with t_p in `run_times`. A box is [[x, n, v] low, [x, n, v] high]."""

    def __init__(self, p: Params, case: int, run_times: tuple[float, float]) -> None:
        q = with_open_run_time(p)
        self.run_times = run_times
        self.cost, self.emission = Measure.of(p, case, False), Measure.of(p, case, True)
        self.period = coefficients(balanced.cycle(q, case, X).T, 1)
        self.loads = coefficients(fleet.loads(q, case, X), 1)
        finite(np.hstack([*self.cost, *self.emission, self.period, self.loads]).sum())

    def _turning_points(self, numerators: np.ndarray) -> np.ndarray:
        slope = np.zeros((len(numerators), TERMS + 1))  # of numerator / period, times period²
        for i, j in np.ndindex(TERMS, 3):
            if i != j:
                slope[:, i + j - 1] += (i - j) * numerators[:, i] * self.period[j]
        return roots(slope, self.run_times[1])

    def bound(self, boxes: np.ndarray, goal: Measure, cap: float | None) -> tuple[np.ndarray, np.ndarray]:
        """Each box's lower bound (inf if none of it can keep the cap), and the t_p that attains it."""
        (x_low, n_low, v_low), (x_high, n_high, v_high) = boxes.transpose(1, 2, 0)[..., None]
        fewest_trips, most_trips = n_low * v_low / x_high, n_high * v_high / x_low
        # More shipments never lower emission, and n is only left open where they lower the holding cost.
        rest = goal.without_trips(x_low, x_high, n_high if goal is self.cost else n_low)
        emitted = self.emission.without_trips(x_low, x_high, n_low)

        low, high = self.run_times
        candidates = [np.tile([low, high], (len(boxes), 1))]
        if low < high:
            branches = [fewest_trips * np.eye(1, TERMS)]  # trips are the larger of these two
            if self.loads.any():
                branches.append(self.loads)
                full = (self.loads - trips * np.eye(1, TERMS) for trips in (fewest_trips, most_trips))
                candidates += [roots(polynomials, high) for polynomials in full]
            for trips in branches:
                candidates.append(self._turning_points(rest + goal.fare * trips))
                if cap is not None:
                    emission = emitted + self.emission.fare * trips
                    candidates.append(roots(emission - cap * (1 - ROUNDING) * self.period, high))
                    candidates.append(self._turning_points(emission))  # where it only touches the cap
        t = np.clip(np.nan_to_num(np.hstack(candidates), nan=low), low, high)

        def per_time(numerators: np.ndarray, fare: float) -> np.ndarray:
            trips = np.maximum(fewest_trips, loads)
            return (polyval(t.T, numerators.T, tensor=False).T + fare * trips) / polyval(t, self.period)

        loads = polyval(t, self.loads)
        allowed = loads * (1 - fleet.SLACK / 2) <= most_trips
        if cap is not None:
            allowed &= per_time(emitted, self.emission.fare) <= cap * (1 + ROUNDING)
        values = np.where(allowed, per_time(rest, goal.fare), np.inf)
        best = np.arange(len(boxes)), values.argmin(axis=1)
        return values[best], t[best]

    def everything(self, shipments: tuple[float, float]) -> np.ndarray:
        most_vehicles = np.inf if self.loads.any() else 1
        return np.array([[[1, shipments[0], 1], [np.inf, shipments[1], most_vehicles]]])

    def minimise(self, goal: Measure, shipments: tuple[float, float], cap: float | None = None) -> Plan:
        best = Plan(np.inf, 0, 0, 0)
        new = self.everything(shipments)
        boxes, bounds = new[:0], np.empty(0)
        bounded = 0
        while (bounded := bounded + len(new)) <= MAX_BOXES:
            values, t_p = self.bound(new, goal, cap)
            point = (new[:, 0] == new[:, 1]).all(axis=1)
            for i in np.flatnonzero(point):
                best = min(best, Plan(float(values[i]), int(new[i, 0, 0]), int(new[i, 0, 1]), float(t_p[i])))
            boxes, bounds = np.concatenate([boxes, new[~point]]), np.concatenate([bounds, values[~point]])
            order = np.argsort(bounds, kind="stable")
            order = order[bounds[order] < best.value * (1 - ROUNDING)]
            if not order.size:
                finite(best.value)
                return best
            now, later = np.split(order, [max(BATCH, order.size // 4)])
            new, boxes, bounds = split(boxes[now]), boxes[later], bounds[later]
        raise ParameterError("too many plans cost nearly the same: narrow t_p_bounds, or fix n or t_p")


def split(boxes: np.ndarray) -> np.ndarray:
    """Cut each box in two across the wider of x and n, or across v once those are settled."""
    ratio = boxes[:, 1] / boxes[:, 0]
    side = np.where(ratio[:, :2].max(axis=1) > 1, ratio[:, :2].argmax(axis=1), 2)
    each = np.arange(len(boxes))
    low, high = boxes[each, 0, side], boxes[each, 1, side]
    middle = np.where(high == np.inf, 4 * low, np.clip(np.floor(np.sqrt(low * high)), low, high - 1))
    first, second = boxes.copy(), boxes.copy()
    first[each, 1, side], second[each, 0, side] = middle, middle + 1
    return np.concatenate([first, second])
