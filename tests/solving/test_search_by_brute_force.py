"""`optimize` on random models with mixed decisions and limits, beside a grid of every plan."""

import warnings

import numpy as np
import pytest

import sepq
from sepq.maths import balanced, exp, sqrt, where

RANGES = {
    "G": (0, 60_000),
    "I": (0, 400_000),
    "s": (80, 200),
    "n": range(1, 9),
    "k": range(5),
    "j": range(1, 4),
}


def random_problem(seed):
    """Two investments, a price, shipments, inspectors and shifts; perhaps with a discount and a rent."""
    rng = np.random.default_rng(seed)
    xi, m, pace, break_at, discount, rent, wage = rng.uniform(
        [0.1, 3e-5, 3e4, 3000, 0, 0, 500], [0.6, 2e-4, 2e5, 15_000, 4, 300, 6000]
    ) * [1, 1, 1, 1, *rng.integers(2, size=2), 1]

    def derive(p):
        return {
            "D": 11_000 - 40 * p.s,
            "K": p.K * exp(-p.I / pace),
            "theta": 0.12 / (1 + p.k),
            "P": 6000 + 4000 * p.j,
        }

    def costs(p, x, cycle, usual):
        left = 1 - xi * (1 - exp(-m * p.G))
        own = {"paid": (p.G + 0.1 * p.I + wage * (p.k + p.j)) * cycle.T}
        if discount:
            own["discount"] = where(break_at <= cycle.Q, -discount * cycle.Q, 0)
        if rent:
            own["rent"] = rent * sqrt(cycle.Q) * cycle.T
        return usual | own | {name: left * cost for name, cost in usual.items() if name.endswith("_emission")}

    model = sepq.Model(
        balanced.cycle,
        costs,
        derive=derive,
        revenue=lambda p, x, cycle: p.s * p.D * cycle.T,
        measures=lambda p, x, cycle: {"budget": p.G + 0.1 * p.I + wage * p.k},
    )
    changes = {"K": 10 ** rng.uniform(3, 5.5), "h_b": rng.choice([0, 25]), "t_p": rng.choice([0.15, 0.3])}
    p = sepq.example().replace(**changes, t_m=0.005).add(G=0, I=0, s=150, k=1, j=2)
    free = {name: RANGES[name] for name in rng.permutation(list(RANGES))[: rng.integers(1, 7)].tolist()}
    return p, int(rng.integers(1, 3)), model, free, rng


def grid_of_plans(p, case, model, free, points):
    """Each figure for every valid plan with x up to 12, and `points` values of each continuous decision."""
    axes = [
        list(given) if isinstance(given, range) else np.linspace(*given, points) for given in free.values()
    ]
    values = dict(zip(free, (axis.ravel() for axis in np.meshgrid(*axes)), strict=True))
    s, k, j = (values.get(name, getattr(p, name)) for name in "skj")
    good, demand = (1 - 0.12 / (1 + k)) * (6000 + 4000 * j) * p.t_p, (11_000 - 40 * s) * (p.t_p + p.t_m)
    keep = np.broadcast_to(good > demand, len(next(iter(values.values()))))
    plants = p.replace(**{name: column[keep] for name, column in values.items()})
    plans = sepq.evaluate(plants, case, x=np.arange(1, 13)[:, None], model=model)
    return {"profit": plans.profit, "emissions": plans.emissions, "Q": plans.Q, **plans.measures}


def check(seed, points=7):
    p, case, model, free, rng = random_problem(seed)
    grid = grid_of_plans(p, case, model, free, points)
    some_plan = np.unravel_index(rng.integers(grid["Q"].size), grid["Q"].shape)  # it keeps the limits
    limits, allowed = {}, True
    for name in rng.permutation(["emissions", "budget", "Q"])[: rng.integers(4)].tolist():
        high = grid[name][some_plan] * rng.uniform(1, 1.1) + 1
        limits[name] = (0.8 * grid[name][some_plan], high) if rng.random() < 0.3 else (0, high)
        allowed &= (limits[name][0] <= grid[name]) & (grid[name] <= high)
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        best = sepq.optimize(p, case, free, model=model, limits=limits)
    assert best.profit >= grid["profit"].max(where=allowed, initial=-np.inf) - 1e-6
    again = sepq.evaluate(
        p.replace(**{k: getattr(best.params, k) for k in free}), case, x=best.x, model=model
    )
    figures = {"emissions": again.emissions, "Q": again.Q, **again.measures}
    assert again.profit == pytest.approx(best.profit)
    assert all(low - 1e-6 <= figures[name] <= high * (1 + 1e-10) for name, (low, high) in limits.items())
    assert all(min(given) <= getattr(best.params, name) <= max(given) for name, given in free.items())
    return best


@pytest.mark.parametrize("seed", range(24))
def test_no_plan_of_a_grid_is_better_and_no_limit_is_broken(seed):
    check(seed)
