"""The numerical search, for any model, decisions and limits. It proves a plan only by trying them all.

It prices a wide sample of plans, and breeds the best by differential evolution. Then it searches again
around the winner and around its integer neighbours, until nothing improves. Where the closed form gives the
best lot of each sample, x is no decision of its own.

Many plants are searched as one array, since a NumPy call costs more than the few plans in it. SciPy's
searches take one problem at a time. Here a point is a place in the unit cube, with an axis for each decision,
and arrays of points have the shape (decisions, rows, samples).
"""

from collections.abc import Mapping
from itertools import product
from math import prod
from typing import NamedTuple

import numpy as np

from ..maths import lot_rules
from ..maths.arrays import Value, Values
from ..maths.cycle import below_zero
from ..maths.notation import PARAMETERS, declared
from ..maths.params import extensions_used
from ..maths.validation import keeps_the_rules
from . import closed_form
from .problem import (
    MANY_SHIPMENTS,
    Decision,
    Found,
    NoArrays,
    Problem,
    on_arrays,
    reachable,
    require_the_same_alone,
    why_no_plan,
)
from .solution import Priced

MOST_RUNS = 2.0**40
MOST_RUNS_ONE_BY_ONE = 1e5  # for a model that takes no array of x, and may loop over the runs
MOST_TRIED = 20_000  # combinations of integers, up to which every one is priced
SAMPLES = 256  # for each decision
SLACK = 1e-13  # a figure this little past a limit is rounding error
SETTLED = 1e-14  # relative differences below this count as ties
POLISHED = 5  # of the searches around a point
MOST_GENERATIONS, MOST_ROUNDS = 300, 60
NOISY = (
    "the model's cost jumps up and down at the cheapest plan found, so that plan is likely a rounding error, "
    "as in (exp(d*T) - 1) / d for a tiny d: narrow the ranges, or rewrite the formula"
)


class Best(NamedTuple):
    """A point for each row. `excess` is by how much it breaks the limits; inf if it is no plan at all."""

    point: np.ndarray
    excess: np.ndarray
    objective: np.ndarray

    def of(self, which: Value) -> "Best":
        return Best(*(field[..., which] for field in self))

    def beats(self, other: "Best", by: float = 0) -> np.ndarray:
        is_cheaper = self.objective < other.objective - by * abs(self.objective)
        return (self.excess < other.excess * (1 - by)) | ((self.excess == other.excess) & is_cheaper)


def _value(decision: Decision, place: Value) -> Value:
    """A wide range of positive numbers is spread by their logarithms."""
    low, high = (decision.low - 0.5, decision.high + 0.5) if decision.whole else decision[:2]
    value = low * (high / low) ** place if 0 < 100 * low < high else low + (high - low) * place
    return np.clip(np.rint(value) if decision.whole else np.where(place < 1, value, high), *decision[:2])


def _place(decision: Decision, value: Value) -> Value:
    low, high = (decision.low - 0.5, decision.high + 0.5) if decision.whole else decision[:2]
    value = np.clip(value, *decision[:2])
    return (
        np.log(value / low) / np.log(high / low)
        if 0 < 100 * low < high
        else (value - low) / (high - low or 1)
    )


class _Search:
    """One problem, for a row of plants. Throughout, `rows` says which plant each row of points is for."""

    def __init__(self, problem: Problem, values: Mapping[str, Value]) -> None:
        self.problem, self.rng = problem, np.random.default_rng(0)
        self.shared = vars(Values.of({name: v for name, v in values.items() if not np.ndim(v)}))
        self.by_row = {name: np.asarray(v, float) for name, v in values.items() if np.ndim(v)}
        self.rows = np.arange(max(map(len, self.by_row.values()), default=1))
        self.decisions = dict(problem.decisions)
        p = self.plant({name: np.array([d[:2]]) for name, d in self.decisions.items()}, self.rows)
        self.varied = [name for name, v in vars(p).items() if v is not self.shared.get(name)]
        self.rules = extensions_used(p, lot_rules.LOWER + lot_rules.UPPER)
        self.by_formula = not problem.limits and closed_form.applies(p, problem.case, problem.model)
        self.one_by_one = not self.by_formula and not self._takes_arrays(p)
        if not self.by_formula:
            most = MOST_RUNS_ONE_BY_ONE if self.one_by_one else MOST_RUNS
            self.decisions["x"] = Decision(1 if problem.integer else 1 / most, most, whole=problem.integer)
        self.is_whole = np.array([decision.whole for decision in self.decisions.values()], bool)
        self.is_limited = not self.by_formula and bool(problem.limits or self.rules)
        self.combinations = prod(d.high - d.low + 1 if d.whole else np.inf for d in self.decisions.values())

    def _takes_arrays(self, p: Values) -> bool:
        """A model with an `if` on x does not. That is allowed for one plant, with nothing else to choose."""
        try:
            with on_arrays(self.problem.model):
                Priced(p, self.problem.case, self.problem.model, np.array([[1.0, 2.0]])).measures()
        except NoArrays:
            if self.by_row or self.decisions:
                raise
            return False
        return True

    def choices(self, points: np.ndarray) -> dict[str, Value]:
        return {
            name: _value(d, place) for (name, d), place in zip(self.decisions.items(), points, strict=True)
        }

    def plant(self, choices: Mapping[str, Value], rows: Value) -> Values:
        own = {
            name: values[rows, None] if np.ndim(rows) else values[rows]
            for name, values in self.by_row.items()
        }
        return self.problem.derived(self.shared | own | {k: v for k, v in choices.items() if k != "x"})

    def bounded(self, priced: Priced) -> dict[str, tuple[Value, Value, Value]]:
        """Each figure that a limit or a lot rule bounds, with its lowest and its highest value allowed."""
        p, figures = priced.p, priced.everything() if self.problem.limits else {}
        found = {name: (figures[name], *ends) for name, ends in self.problem.limits.items()}
        sizes = lot_rules.bounded(p, priced.case, priced.x, priced.model) if self.rules else {}
        for rule in self.rules:
            ends = (getattr(p, rule), np.inf) if rule in lot_rules.LOWER else (-np.inf, getattr(p, rule))
            found[f"the figure that {rule} bounds"] = sizes[rule], *ends
        return found

    def priced(self, points: np.ndarray, rows: Value) -> tuple[Value, list[Value]]:
        """The objective, which is inf for no plan; and each limit's margin, which is below 0 if broken."""
        problem, choices = self.problem, self.choices(points)
        p, margins = self.plant(choices, rows), []
        is_plan = keeps_the_rules(p) if PARAMETERS.keys() & self.varied else True
        for name in self.varied:
            is_plan = is_plan & declared(name).domain.contains(getattr(p, name))
        if self.by_formula:
            *_, objective = closed_form.best_lot(p, problem.case, problem.model, problem.integer)
        else:
            priced = Priced(p, problem.case, problem.model, choices["x"])
            objective = priced.objective
            for is_below in below_zero(priced.cycle).values():
                is_plan = is_plan & np.logical_not(is_below)
            for figure, low, high in self.bounded(priced).values():
                for room, end in ((figure - low, low), (high - figure, high)):
                    if np.isfinite(end).any():
                        margins.append(np.where(np.isinf(end), 1, room / np.where(end, abs(end), 1)))
        return np.where(is_plan & np.isfinite(objective), objective, np.inf), margins

    def scored(self, points: np.ndarray, rows: np.ndarray) -> Best:
        """All these points, with the excess and the objective of each."""
        if self.one_by_one:
            each = [self.priced(point, 0) for point in points.reshape(len(points), -1).T]
            objective, *margins = np.array([(one, *more) for one, more in each]).T.reshape(
                -1, *points.shape[1:]
            )
        else:
            objective, margins = self.priced(points, rows)
        excess = sum(np.maximum(-margin, 0) for margin in margins)
        excess = np.where(np.isfinite(objective + excess), excess, np.inf)
        if margins:  # a plan that is past a limit by rounding counts, but one inside is preferred
            objective = objective + np.where(excess > 0, 1e-8 * abs(objective), 0)
        excess = np.where(excess > SLACK, excess, 0)
        return Best(points, *(np.broadcast_to(field, points.shape[1:]) for field in (excess, objective)))

    def _sum_at(self, point: np.ndarray, row: int) -> Value:
        """One figure for one plan, into which its objective and its limits both go."""
        objective, margins = self.priced(point, row)
        return objective + sum(max(-margin, 0) for margin in margins) * abs(objective)

    def sample(self) -> np.ndarray:
        """Every combination of a few integers; or else the plant's own values, and seeded points."""
        decisions = self.decisions
        if self.combinations <= MOST_TRIED:
            axes = (_place(d, np.arange(d.low, d.high + 1)) for d in decisions.values())
            return np.reshape(np.meshgrid(*axes), (len(decisions), 1, int(self.combinations)))
        count = SAMPLES * len(decisions)
        if x := decisions.get("x"):  # lots 9 % apart, and every whole x up to 64
            lots = np.unique(
                _value(x, _place(x, np.append(2 ** np.arange(-40, 40, 0.125), np.arange(1, 65))))
            )
            count = max(count, len(lots))
        points = self.rng.random((len(decisions), 1, count))
        for places, (name, decision) in zip(points, decisions.items(), strict=True):
            if name == "x":
                places[0] = np.resize(np.roll(_place(decision, lots), -np.searchsorted(lots, 1)), count)
            else:
                places[0, :3] = _place(decision, self.shared.get(name, decision.low)), 0, 1
        return points

    def first_points(self) -> Best:
        """The sample, scored. The best lot is unknown at first, so a second sample is drawn near it."""
        sample, rows = self.sample(), self.rows
        points = np.repeat(sample, len(rows), axis=1)
        scored = self.scored(points, rows)
        if not self.one_by_one:
            sums = scored.objective + scored.excess * abs(scored.objective)
            require_the_same_alone(
                self.problem.model, sums, lambda at: self._sum_at(points[:, at[0], at[1]], at[0])
            )
        if self.by_formula or len(points) == 1:
            return scored
        best = _fittest(scored, 1).point[-1]
        points = np.repeat(self.rng.random(sample.shape), len(rows), axis=1)
        points[-1] = np.clip(best + self.rng.normal(0, 0.03, points.shape[-1]), 0, 1)
        return _joined(scored, self.scored(points, rows))

    def evolved(self, scored: Best, rows: np.ndarray, to_beat: np.ndarray) -> Best:
        """The best point of each row, after breeding the fittest until they agree or cannot catch up."""
        keep = 6 + 4 * len(scored.point)
        fittest = _fittest(scored, keep)
        best, active = Best(*(field[..., 0].copy() for field in fittest)), np.arange(len(rows))
        for _ in range(MOST_GENERATIONS):
            (_, first_excess, first), (_, last_excess, last) = fittest.of(0), fittest.of(-1)
            is_tied = np.where(
                first_excess > 0, last_excess <= first_excess * (1 + SETTLED), last_excess == 0
            )
            is_tied &= (first_excess > 0) | (last - first <= SETTLED * abs(first))
            is_hopeless = (last_excess == 0) & (first - 100 * (last - first) > to_beat[active])
            is_hopeless |= (first_excess > 100 * (last_excess - first_excess)) & (to_beat[active] < np.inf)
            goes_on = ~(is_tied | is_hopeless) & (np.ptp(fittest.point, axis=-1).max(axis=0) > 1e-15)
            if not goes_on.any():
                break
            active, fittest = active[goes_on], Best(*(field[..., goes_on, :] for field in fittest))
            parents = self.rng.integers(keep, size=(3, 10 * keep))
            parents = parents[:, parents[1] != parents[2]]  # such a child is a copy, and copies tie
            base, a, b = (fittest.point[..., k] for k in parents)
            children = np.clip(base + self.rng.uniform(0, 1.2, base.shape[-1]) * (a - b), 0, 1)
            fittest = _fittest(_joined(fittest, self.scored(children, rows[active])), keep)
            for field, new in zip(best, fittest.of(0), strict=True):
                field[..., active] = new
        return best

    def polished(self, point: np.ndarray, row: int) -> np.ndarray:
        """The point moved along the limits by SciPy's SLSQP. Evolution stalls on such an edge."""
        from scipy.optimize import minimize  # slow to load

        free, seen = np.flatnonzero(~self.is_whole), {}

        def with_slopes(places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            """The objective and the margins, and their gradients, all from one array of points."""
            if (key := places.tobytes()) not in seen:
                points = np.tile(point[:, None], 2 * len(free) + 1)
                steps = 1e-7 * np.hstack([np.zeros((len(free), 1)), np.eye(len(free)), -np.eye(len(free))])
                points[free] = np.clip(places[:, None] + steps, 0, 1)
                objective, margins = self.priced(points[:, None], np.array([row]))
                found = np.vstack(np.broadcast_arrays(objective, *margins, points[:1])[:-1])
                up, down = np.split(np.vstack([points[free], found])[:, 1:], 2, axis=1)
                seen[key] = found[:, 0], (up - down)[len(free) :] / np.diag(up - down)
            return seen[key]

        size = abs(with_slopes(point[free])[0][0]) or 1
        limits = {
            "type": "ineq",
            "fun": lambda u: with_slopes(u)[0][1:],
            "jac": lambda u: with_slopes(u)[1][1:],
        }
        result = minimize(
            lambda places: [part[0] / size for part in with_slopes(places)],
            point[free],
            method="SLSQP",
            jac=True,
            bounds=[(0, 1)] * len(free),
            constraints=limits,
            options={"ftol": SETTLED, "maxiter": 60},
        )
        moved = point.copy()
        moved[free] = np.clip(np.nan_to_num(result.x), 0, 1)
        return moved

    def improved(self, best: Best, rows: np.ndarray) -> Best:
        """The best of new searches around each row's point, and around its integer neighbours."""
        decisions, whole = list(self.decisions.values()), np.flatnonzero(self.is_whole)
        moves = [move for move in product((0, -1, 1), repeat=len(whole)) if np.count_nonzero(move) <= 2]
        moves += [
            tuple(far * axis) for axis in np.eye(len(whole), dtype=int) for far in (-5, -3, -2, 2, 3, 5)
        ]
        start, rows = best.of(np.repeat(np.arange(len(rows)), len(moves))), np.repeat(rows, len(moves))
        spread = np.where(self.is_whole[:, None], 0, np.full(start.point.shape, 0.1))
        for k, steps in zip(whole, np.tile(np.transpose(moves), len(best.excess)), strict=True):
            start.point[k] = _place(decisions[k], _value(decisions[k], start.point[k]) + steps)
        if not self.by_formula:  # x may have to follow another decision far, unless it is the one that moves
            spread[-1] = 0.01 * (steps == 0 if self.is_whole[-1] else 1)
        noise = self.rng.normal(size=(len(decisions), 1, 64 * len(decisions)))
        noise[..., 0] = 0
        points = np.clip(start.point[..., None] + spread[..., None] * noise, 0, 1)
        found = self.evolved(self.scored(points, rows), rows, np.where(start.excess, np.inf, start.objective))
        by_row = _fittest(
            Best(*(field.reshape(*field.shape[:-1], -1, len(moves)) for field in found)), POLISHED
        )
        if self.is_limited and not self.is_whole.all() and not self.one_by_one:
            rows, points = rows[:: len(moves)], by_row.point.copy()
            for i, k in np.ndindex(by_row.excess.shape):
                points[:, i, k] = self.polished(points[:, i, k], rows[i])
            by_row = _fittest(_joined(by_row, self.scored(points, rows)), 1)
        return by_row.of(0)

    def best(self) -> Best:
        scored = self.first_points()
        if self.combinations <= MOST_TRIED:
            return _fittest(scored, 1).of(0)
        best = self.evolved(scored, self.rows, np.full(len(self.rows), np.inf))
        is_settled = len(self.decisions) <= 2 and not (self.is_limited or self.is_whole.any())
        active = self.rows[(best.excess < np.inf) & (not is_settled)]
        for _ in range(MOST_ROUNDS):
            if not active.size:
                break
            found = self.improved(best.of(active), active)
            is_better, goes_on = found.beats(best.of(active)), found.beats(best.of(active), by=1e-9)
            for field, new in zip(best, found.of(is_better), strict=True):
                field[..., active[is_better]] = new
            active = active[goes_on]
        return best

    def edges(self, best: Best) -> tuple[np.ndarray, list[dict[str, str]]]:
        """The points, with a choice put on its bound where that is as good; and the edges they lie on."""
        point, found = best.point.copy(), [dict[str, str]() for _ in self.rows]
        for k, (name, decision) in enumerate(self.decisions.items()):
            step = 1 if decision.whole else 0
            beside = [_place(decision, _value(decision, point[k]) + s * step) + s * 1e-6 for s in (-1, 1)]
            points = np.repeat(point[..., None], 4, axis=-1)
            points[k] = np.clip(np.transpose(np.broadcast_arrays(0, 1, *beside)), 0, 1)
            _, excess, objective = self.scored(points, self.rows)
            is_as_good = (excess[:, :2] == 0) & (
                best.objective + SETTLED * abs(best.objective) >= objective[:, :2].T
            ).T
            for i in self.rows:
                if is_as_good[i].any():
                    point[k, i] = end = is_as_good[i].argmax()
                    if end or not (decision.whole and decision.low == 1 and name in ("x", "n")):
                        found[i][name] = ("lower", "upper")[end]
                elif name != "x" and not decision.whole and excess[i, 2:].max() == np.inf:
                    found[i][name] = "feasibility"
        return point, found

    def is_noisy(self, point: np.ndarray) -> np.ndarray:
        """Whether the objective jumps up and down beside each row's point, as rounding error does."""
        steps = 1e-7 * np.arange(-20, 21) * ~self.is_whole[:, None, None]
        objective = self.scored(np.clip(point[..., None] + steps, 0, 1), self.rows).objective
        rises = np.diff(objective)
        turns = np.where(abs(rises) > 1e-6 * abs(objective).min(axis=1, keepdims=True), np.sign(rises), 0)
        return np.array([np.count_nonzero(np.diff(row[row != 0])) > 4 for row in turns])

    def reason(self, point: np.ndarray, row: int, excess: float, on_bound: Mapping[str, str]) -> str:
        """Why a row's best point is no plan; "" if it is one."""
        problem, choices = self.problem, self.choices(point)
        if excess == 0 and on_bound.get("n") == "upper" and self.decisions["n"].high == MANY_SHIPMENTS:
            return "every further shipment saves money, so no n is best: fix n, or give it a range"
        if excess == 0 and "x" not in on_bound:
            return ""
        p = self.plant(choices, row)
        if 0 < excess < np.inf:
            figures = self.bounded(Priced(p, problem.case, problem.model, choices["x"]))
            nearest = (
                f"{name} = {reachable(figure, figure > high)}, "
                f"against a limit of {np.clip(figure, low, high):,.10g}"
                for name, (figure, low, high) in figures.items()
                if not low <= figure <= high
            )
            return f"no plan was found that keeps the limits. The nearest has {' and '.join(nearest)}"
        why = why_no_plan(problem, vars(p))
        if not problem.decisions or excess == 0:
            return why
        at = ", ".join(f"{name} = {choices[name]:g}" for name in problem.decisions)
        return f"no plan was found in the ranges of {', '.join(problem.decisions)}. At {at}, {why}"


def _joined(first: Best, second: Best) -> Best:
    return Best(*(np.concatenate(fields, axis=-1) for fields in zip(first, second, strict=True)))


def _fittest(scored: Best, count: int) -> Best:
    """Of each row's points, those that break the limits least, and among them the cheapest, in order."""
    order = np.lexsort([scored.objective, scored.excess])[:, :count]
    return Best(*(field[..., np.arange(len(order))[:, None], order] for field in scored))


@np.errstate(all="ignore")
def search(problem: Problem, values: Mapping[str, Value]) -> Found:
    """The best plans found for a plant's values as given, of which some may be a row of values."""
    with on_arrays(problem.model):
        searching = _Search(problem, values)
        best = searching.best()
        points, on_bound = searching.edges(best)
        choices, rows = searching.choices(points), searching.rows
        if searching.by_formula:
            p = searching.plant({name: value[:, None] for name, value in choices.items()}, rows)
            x, *_ = closed_form.best_lot(p, problem.case, problem.model, problem.integer)
            choices["x"] = np.broadcast_to(x, (len(rows), 1))[:, 0]
        reasons = [searching.reason(points[:, i], i, best.excess[i], on_bound[i]) for i in rows.tolist()]
        if not (problem.model.is_proved or searching.is_whole.all()):
            for i in np.flatnonzero(searching.is_noisy(points)):
                reasons[i] = reasons[i] or NOISY
    is_open = any(decision.high == MANY_SHIPMENTS for decision in problem.decisions.values())
    return Found(choices, on_bound, reasons, proved=searching.combinations <= MOST_TRIED and not is_open)
