import re
from contextlib import suppress

import numpy as np
import pytest
from brute_force import hard_plant, search, trial, with_rules

import sepq
from sepq import ParameterError
from sepq.maths.polynomial import roots
from sepq.solving.branch_and_bound import lowest_emission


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


@pytest.mark.parametrize(("count", "rules"), [(200, False), (100, True)])
def test_brute_force_never_wins_with_or_without_a_cap(count, rules):
    trials = [trial(seed, rules) for seed in range(count)]
    assert [seed for seed, t in enumerate(trials) if t.excess > 1e-8 or not t.keeps_cap] == []
    # A grid that is too coarse, or a cap that never binds, would prove nothing.
    assert sum(abs(t.excess) < 1e-6 for t in trials) > 0.75 * count
    assert sum(t.binding for t in trials) > 0.3 * count


def test_a_root_is_kept_when_the_next_polynomial_has_it_too(p):
    assert roots(np.array([[-1.0, 1], [-1, 1], [-1, 1]]), 2).tolist() == [[1]] * 3
    plant = p.replace(h_b=25, vehicle_capacity=400, carbon_price=50)
    best = sepq.optimize(plant, 1, ["n", "t_p"], (0.05, 2), 3959.5)
    assert best.TCU <= 552_210.95 and best.emissions <= 3959.5 * (1 + 1e-10)
    assert pytest.approx(search(plant, 1, ["n", "t_p"], (0.05, 2), 3959.5), rel=1e-7) == best.TCU


@pytest.mark.parametrize("free", [("n",), ("n", "t_p")])
@pytest.mark.parametrize("capacity", [np.inf, 400])
def test_with_free_trips_a_cap_can_make_one_n_best(p, free, capacity):
    plant = p.replace(K_T=0, C_et=0, h_b=25, vehicle_capacity=capacity)
    cap = sepq.evaluate(plant.replace(n=7), x=1, model="balanced").emissions * (1 + 1e-9)
    bounds = (0.49, 2) if "t_p" in free else None
    best = sepq.optimize(plant, 1, free, bounds, cap)
    assert 7 <= best.params.n < 20
    assert pytest.approx(search(plant, 1, free, (0.49, 2), cap), rel=1e-7) == best.TCU
    with pytest.raises(ParameterError, match="no n is best"):
        sepq.optimize(plant, 1, free, bounds, 2 * cap)


def test_a_free_run_time_stops_short_of_all_defects(p):
    plant = p.replace(P=1e5, wear=1, K_m=1e9)
    with pytest.raises(ParameterError, match="must include a feasible run time"):
        sepq.optimize(plant, 1, "t_p", (0.94, 5))
    assert sepq.optimize(plant, 1, "t_p", (0.92, 5)).params.t_p <= 1 - p.theta


@pytest.mark.parametrize("changes", [{}, {"C_ei": 0}, {"vehicle_capacity": 300, "wear": 0.2}])
def test_an_impossible_cap_names_one_that_can_be_kept(p, changes):
    choices = (p.replace(**changes), 1, ("n", "t_p"), (0.05, 2))
    with pytest.raises(ParameterError, match="emission_cap = 10, but the lowest") as refusal:
        sepq.optimize(*choices, emission_cap=10)
    lowest = float(re.search(r"[\d.]+$", str(refusal.value))[0])
    assert lowest == pytest.approx(lowest_emission(*choices))
    best = sepq.optimize(*choices, emission_cap=lowest)
    assert best.emissions == pytest.approx(lowest, rel=1e-8)
    assert search(*choices, goal=1) > lowest * (1 - 2e-6)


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


@pytest.mark.parametrize("rules", [False, True])
def test_a_file_of_plants_gets_the_plans_that_each_gets_alone(rules):
    rng, products, alone = np.random.default_rng(7), [], {}
    for i in range(90):
        p = with_rules(hard_plant(rng), rng) if rules else hard_plant(rng)
        p = p.replace(**[{}, {}, {}, {"C_ei": 0}, {"K_T": 0, "C_et": 0}][i % 5])
        free, bounds = [("n", "t_p"), ("t_p",), ("n",)][i % 3], (p.t_p / 5, p.t_p * rng.choice([0.2, 3]))
        cap = sepq.solve(p, 2, "balanced").emissions * rng.uniform(0.97, 1.1) if i % 2 else None
        choices = {"free": " ".join(free), "t_p_min": bounds[0], "t_p_max": bounds[1], "emission_cap": cap}
        products.append({"name": str(i)} | vars(p) | choices)
        with suppress(ParameterError):
            alone[str(i)] = sepq.optimize(p, 2, free, bounds if "t_p" in free else None, cap)
    together = sepq.plan(products, case=2, answers={"cycle": "right", "holding": "right"}).set_index("name")
    assert list(together.index) == list(alone) and 45 < len(alone) < 90
    for name, s in alone.items():
        row = together.loc[name]
        assert (row.x, row.n, row.on_bound) == (s.x, s.params.n, s.on_bound or "")
        assert (row.TCU, row.t_p) == pytest.approx((s.TCU, s.params.t_p), rel=1e-9)
