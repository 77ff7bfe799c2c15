"""The balanced model and its extensions, against the simulation and first principles."""

from math import sqrt

import numpy as np
import pytest
from random_plants import each, random_plants

import sepq
from sepq.maths import balanced
from sepq.maths.notation import COST_EXTENSIONS, DEFAULTS, PARAMETERS
from sepq.maths.simulation import long_run_costs, simulate

pytestmark = pytest.mark.parametrize("case", [1, 2])
EXTENDED = [(), *((name,) for name in COST_EXTENSIONS), COST_EXTENSIONS]


def in_shorter_unit(p, parts):
    """The same plant, stated in a time unit of which `parts` make the present one."""
    rates = {q.name: getattr(p, q.name) / parts for q in PARAMETERS.values() if q.unit.endswith("/time")}
    times = {q.name: getattr(p, q.name) * parts for q in PARAMETERS.values() if q.unit == "time"}
    return p.replace(**rates, **times)


@pytest.mark.parametrize("extensions", EXTENDED, ids=lambda names: "+".join(names) or "plain")
def test_every_cost_agrees_with_the_simulation(case, extensions):
    plants = random_plants(200 if extensions else 1000, seed=6, extensions=extensions)
    x = np.random.default_rng(7).integers(1, 9, plants.shape)
    formula = sepq.evaluate(plants, case, x=x, model="balanced")
    simulated = [long_run_costs(q, case, int(k)) for q, k in zip(each(plants), x, strict=True)]
    np.testing.assert_allclose([sum(costs.values()) for costs in simulated], formula.TCU, rtol=1e-9)
    for name, cost in formula.costs.items():
        np.testing.assert_allclose([costs[name] for costs in simulated], cost, rtol=1e-9, atol=1e-9)


def test_units_are_conserved(case):
    for q in each(random_plants(100, seed=8, extensions=("rework_share", "wear"))):
        run, cycle = simulate(q, case, 3), balanced.cycle(q, case, 3)
        assert run.made == pytest.approx(run.scrapped + run.served + run.shipped)
        assert (run.made, run.scrapped, run.served + run.shipped) == pytest.approx(
            (cycle.Q, cycle.scrapped, q.D * cycle.T)
        )
        assert run.time[-1] == pytest.approx(cycle.T)
        assert min(run.stock) > -1e-6 and abs(run.stock[-1]) < 1e-6


@pytest.mark.parametrize("parts", [12, 8760, 0.1])
def test_the_plan_is_the_same_in_any_time_unit(case, parts):
    plants = random_plants(300, seed=9, extensions=COST_EXTENSIONS)
    s, restated = (sepq.solve(q, case, "balanced") for q in (plants, in_shorter_unit(plants, parts)))
    np.testing.assert_array_equal(restated.x, s.x)
    np.testing.assert_allclose([restated.Q, restated.TCU * parts], [s.Q, s.TCU], rtol=1e-10)


def test_it_never_costs_less_than_the_items_demanded(case):
    plants = random_plants(5000, seed=10)
    assert (sepq.solve(plants, case, "balanced", integer=False).TCU > plants.C * plants.D).all()


def test_it_reduces_to_the_classical_models(case):
    """Case II becomes the EPQ, and Case I the EOQ."""
    unused = ("theta", "t_m", "K_T", "K_s", "K_m", "C_ep", "C_ei", "C_et", "C_em")
    q = random_plants(300, seed=11).replace(n=10**12, **dict.fromkeys(unused, 0))
    h = q.h * (1 - q.D / q.P) if case == 2 else q.h
    s = sepq.solve(q, case, "balanced", integer=False)
    np.testing.assert_allclose(s.Q, np.sqrt(2 * q.K * q.D / h), rtol=1e-9)
    np.testing.assert_allclose(s.TCU, q.C * q.D + np.sqrt(2 * q.K * q.D * h), rtol=1e-9)


def test_varying_defects_against_monte_carlo(p, case):
    shares = p.theta + np.random.default_rng(12).uniform(-1, 1, 100_000) * sqrt(3) * 0.04
    lots = sepq.evaluate(p.replace(theta=[shares, 2 * p.theta - shares]), case, x=1, model="balanced")
    steady, varying = sepq.evaluate(p.replace(theta_sd=[0, 0.04]), case, x=1, model="balanced").TCU
    assert np.average(lots.TCU, weights=lots.T) - steady == pytest.approx(varying - steady, rel=0.01)


@pytest.mark.parametrize(
    ("changes", "costs"),
    [
        ({}, (549_913.41, 535_475.52)),
        ({"rework_share": 0.6, "P_r": 4000, "C_r": 12}, (532_241.75, 515_910.32)),
        ({"theta_sd": 0.04}, (549_955.32, 535_517.43)),
        ({"wear": 0.2}, (580_395.74, 565_857.25)),
    ],
)
def test_reference_costs(p, case, changes, costs):
    assert round(sepq.solve(p.replace(**changes), case, "balanced").TCU, 2) == costs[case - 1]


@pytest.mark.parametrize("model", ["paper", "balanced"])
def test_extensions_at_their_defaults_move_nothing(case, model):
    plants = random_plants(100, seed=13)
    # As arrays, the defaults go through the extensions' own arithmetic.
    stated = plants.replace(**{name: np.full(100, value) for name, value in DEFAULTS.items()})
    before, after = sepq.solve(plants, case, model), sepq.solve(stated, case, model)
    np.testing.assert_allclose([after.Q, after.TCU], [before.Q, before.TCU], rtol=1e-14)
    assert after.costs.keys() == before.costs.keys()


@pytest.mark.parametrize("name", ["h_b", "theta_sd", "rework_share", "wear"])
def test_the_papers_model_refuses_by_name_an_extension_that_its_cycle_lacks(p, case, name):
    with pytest.raises(sepq.ParameterError, match=f"the model paper cannot take {name}"):
        sepq.solve(p.replace(**{name: 0.01}), case)


def test_the_papers_model_charges_an_extension_that_is_only_a_cost(p, case):
    doubled = p.replace(
        K=p.K + 200, **{name: 2 * getattr(p, name) for name in ("C_ep", "C_ei", "C_et", "C_em")}
    )
    plan = sepq.solve(p.replace(C_ek=100, carbon_tax=2), case)
    assert pytest.approx(sepq.solve(doubled, case).TCU) == plan.TCU
    loads = sepq.evaluate(p.replace(vehicle_capacity=400), case, x=np.arange(1, 30))
    assert (loads.vehicles == np.ceil(loads.Q_T / 400)).all()
    assert pytest.approx(loads.TCU.min()) == sepq.solve(loads.params, case).TCU


def test_the_carbon_price_changes_tonnes_and_no_cost(p, case):
    s, priced = sepq.solve(p, case), sepq.solve(p.replace(carbon_price=50), case)
    assert priced.TCU == s.TCU
    assert 50 * priced.emissions == pytest.approx(sum(v for k, v in s.costs.items() if "emission" in k))
