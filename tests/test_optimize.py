import re

import numpy as np
import pytest
from random_plants import each, random_plants

import sepq
from sepq import ParameterError
from sepq.analysis.optimize import lowest_emission
from sepq.analysis.plant_grid import Sweep
from sepq.maths.notation import COST_EXTENSIONS


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, [(537_603.23, 1, 1), (528_749.81, 1, 1)]),
        ({"h_b": 25}, [(595_035.20, 1, 6), (538_008.79, 1, 4)]),
        ({"h_b": 25, "vehicle_capacity": 400}, [(597_940.79, 1, 14), (538_887.96, 1, 7)]),
    ],
)
def test_reference_shipments(p, changes, expected):
    plans = [sepq.optimize(p.replace(**changes), case, free=("n",)) for case in (1, 2)]
    assert [(round(s.TCU, 2), s.x, s.params.n) for s in plans] == expected


def test_reference_run_time(p):
    one, two = (sepq.optimize(p.replace(wear=0.2), case, ("t_p",), (0.024, 2)) for case in (1, 2))
    assert (round(one.TCU, 2), one.x, round(one.params.t_p, 4), one.on_bound) == (546_262.48, 4, 0.0502, None)
    assert (two.params.t_p, two.on_bound) == (0.024, "lower")


def test_the_other_bounds_are_named(p):
    assert sepq.optimize(p.replace(K_m=1e5), 1, "t_p", (0.05, 0.3)).on_bound == "upper"
    edge = sepq.optimize(p, 2, "t_p", (0.001, 2))
    assert edge.on_bound == "feasibility"
    assert edge.params.t_p == pytest.approx(p.D * p.t_m / ((1 - p.theta) * p.P - p.D))


def brute_force(p, case, free, bounds, near):
    """Every plan of a grid that is wide, and is dense around the plan `near`."""

    def wholes(centre):
        return np.unique(
            np.r_[1:9, np.geomspace(9, 400, 10).round(), np.maximum(centre + np.arange(-3, 4), 1)]
        )

    n = wholes(near.params.n) if "n" in free else [p.n]
    close = np.clip(near.params.t_p * (1 + np.array([-1e-2, -1e-4, 1e-4, 1e-2])), *bounds)
    t_p = np.r_[np.geomspace(*bounds, 30), close] if "t_p" in free else [p.t_p]
    plants = Sweep(p, n=np.reshape(n, (-1, 1)), t_p=t_p).plants
    return sepq.evaluate(plants, case, x=wholes(near.x)[:, None], model="balanced")


@pytest.mark.parametrize(
    ("seed", "extensions", "free"),
    [
        (20, COST_EXTENSIONS, ("n", "t_p")),
        (21, ("h_b", "wear"), ("n", "t_p")),
        (22, ("h_b", "vehicle_capacity"), ("n",)),
        (23, COST_EXTENSIONS, ("t_p",)),
        (24, ("vehicle_capacity",), ()),
    ],
)
def test_brute_force_never_wins_with_or_without_a_cap(seed, extensions, free):
    rng, binding = np.random.default_rng(seed), 0
    for i, p in enumerate(each(random_plants(64, seed, extensions))):
        case, bounds = i % 2 + 1, (p.t_p / 8, p.t_p * 3)
        best = sepq.optimize(p, case, free, bounds)
        grid = brute_force(p, case, free, bounds, best)
        assert grid.TCU.min() >= best.TCU * (1 - 1e-10)

        cap = np.interp(rng.uniform(0.02, 1), (0, 1), (grid.emissions.min(), best.emissions))
        capped = sepq.optimize(p, case, free, bounds, cap)
        assert capped.emissions <= cap * (1 + 1e-10) and bounds[0] <= capped.params.t_p <= bounds[1]
        for plans in (grid, brute_force(p, case, free, bounds, capped)):
            assert plans.TCU[plans.emissions <= cap].min(initial=np.inf) >= capped.TCU * (1 - 1e-10)
        binding += capped.TCU > best.TCU * (1 + 1e-9)
    assert binding > 20


@pytest.mark.parametrize("changes", [{}, {"C_ei": 0}, {"vehicle_capacity": 300, "wear": 0.2}])
def test_an_impossible_cap_names_one_that_can_be_kept(p, changes):
    choices = (p.replace(**changes), 1, ("n", "t_p"), (0.05, 2))
    with pytest.raises(ParameterError, match="emission_cap = 10, but the lowest") as refusal:
        sepq.optimize(*choices, emission_cap=10)
    lowest = float(re.search(r"[\d.]+$", str(refusal.value))[0])
    assert lowest == pytest.approx(lowest_emission(*choices))
    best = sepq.optimize(*choices, emission_cap=lowest)
    assert best.emissions == pytest.approx(lowest, rel=1e-8)
    assert brute_force(*choices, best).emissions.min() > lowest * (1 - 2e-6)


@pytest.mark.parametrize(
    ("changes", "arguments", "message"),
    [
        ({}, {"free": ("K",)}, "only n and t_p"),
        ({}, {"free": ("t_p",)}, "needs t_p_bounds"),
        ({}, {"free": "t_p", "t_p_bounds": (2, 1)}, "shortest, longest"),
        ({}, {"free": "t_p", "t_p_bounds": (0, 1)}, "t_p_bounds = 0, but"),
        ({}, {"free": "t_p", "t_p_bounds": (0.001, 0.002)}, "a feasible run time"),
        ({}, {"emission_cap": -1}, "emission_cap = -1, but it must"),
        ({}, {"emission_cap": [1, 2]}, "one number"),
        ({"K": [1, 2]}, {}, "takes one plant"),
        ({"K_T": 0, "C_et": 0, "h_b": 25}, {"free": "n"}, "no n is best"),
    ],
)
def test_refusals(p, changes, arguments, message):
    with pytest.raises(ParameterError, match=message):
        sepq.optimize(p.replace(**changes), **arguments)
