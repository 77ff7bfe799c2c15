"""A defect share that varies too much for a uniform range above 0."""

import numpy as np
import pytest

import sepq
from sepq.maths import defects, long_run_costs, simulate
from sepq.solving.grid import Sweep

SKEWED = {"theta": 0.02, "theta_sd": 0.015}


@pytest.mark.parametrize("case", [1, 2])
def test_the_cost_is_that_of_another_shape_with_the_same_mean_and_variance(p, case):
    plant = p.replace(**SKEWED, h_b=25, rework_share=0.6, P_r=4000, C_r=12)
    # 36 % of the lots are flawless, and the others have 3.125 % defects.
    runs = {0.36: simulate(plant, case, 2, luck=-0.02), 0.64: simulate(plant, case, 2, luck=0.01125)}
    paid = sum(weight * sum(run.costs.values()) for weight, run in runs.items())
    elapsed = sum(weight * run.time[-1] for weight, run in runs.items())
    assert pytest.approx(paid / elapsed, rel=1e-12) == sepq.evaluate(plant, case, x=2, model="balanced").TCU


@pytest.mark.parametrize("more", [{}, {"theta_sd": 0.05}, {"wear": 0.01}, {"vehicle_capacity": 1202}])
def test_the_simulation_pays_the_same(p, more):
    plant = p.replace(**SKEWED | more)
    s = sepq.evaluate(plant, 1, x=1, model="balanced")
    assert sum(long_run_costs(plant, 1, 1).values()) == pytest.approx(s.TCU, rel=1e-12)


def test_vehicles_are_booked_for_a_flawless_lot(p):
    plant = p.replace(**SKEWED, vehicle_capacity=[1199, 1200])  # 6,000 items leave in five shipments
    assert sepq.evaluate(plant, 1, x=1, model="balanced").vehicles.tolist() == [2, 1]


def test_lots_drawn_up_to_the_worst_have_the_stated_mean_and_deviation(p):
    worst, rng = defects.highest_share(p.replace(**SKEWED)), np.random.default_rng(1)
    shares = rng.uniform(0, worst, 400_000) * (rng.random(400_000) < 2 * 0.02 / worst)
    assert (shares.mean(), shares.std()) == pytest.approx((0.02, 0.015), rel=5e-3)


def test_the_worst_lot_must_meet_demand(p):
    with pytest.raises(sepq.ParameterError, match=r"worst lot has a defect share of 0\.04688"):
        p.replace(**SKEWED, P=6545)
    assert p.replace(**SKEWED, P=6550)


def test_uniform_and_skewed_plants_side_by_side(p):
    plants = p.replace(theta=[0, 0.07, 0.02], theta_sd=[0, 0.04, 0.015])
    np.testing.assert_allclose(defects.lowest_share(plants), [0, 0.07 - 0.04 * 3**0.5, 0])
    np.testing.assert_allclose(defects.highest_share(plants), [0, 0.07 + 0.04 * 3**0.5, 0.046875])


@pytest.mark.parametrize("wear", [0, 0.02])
@pytest.mark.parametrize("case", [1, 2])
def test_the_best_run_time_against_a_grid(p, case, wear):
    more = {} if wear else {"vehicle_capacity": 100, "setup_time": 0.01}
    plant = p.replace(theta=0.02, theta_sd=0.03, wear=wear, **more)
    best = sepq.optimize(plant, case, free=["t_p"], t_p_bounds=(0.001, 1))
    grid = Sweep(plant, t_p=np.geomspace(0.001, 1, 20_000))
    cheapest = sepq.solve(grid.plants, case, "balanced").TCU.min()
    assert cheapest * (1 - 1e-4) < best.TCU <= cheapest * (1 + 1e-12)


def test_a_search_that_cannot_be_exact_says_so(p):
    plant = p.replace(theta=0.02, theta_sd=0.03, wear=0.02, vehicle_capacity=100)
    best = sepq.optimize(plant, 1, free=["t_p"], t_p_bounds=(0.001, 1))
    grid = sepq.solve(Sweep(plant, t_p=np.geomspace(0.001, 1, 2000)).plants, 1, "balanced")
    assert not best.proved and grid.TCU.min() >= best.TCU
