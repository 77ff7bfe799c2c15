"""A `Model` prices its own costs, takes what the balanced model can give it, and refuses the rest."""

import math

import numpy as np
import pytest
from greener import MODEL, PLANT

import sepq
from sepq.maths import balanced, long_run_costs, paper

EXTENSIONS = {
    "h_b": 25,
    "rework_share": 0.6,
    "P_r": 4000,
    "C_r": 12,
    "wear": 0.05,
    "theta_sd": 0.03,
    "C_ek": 90,
}


def scrapping(p, case, x):
    return balanced.lot(p, case, x, p.xi)


def with_a_long_changeover(p, case, x):
    """Large lots leave time for it, and the cheapest does not."""
    cycle = balanced.cycle(p, case, x)
    return cycle._replace(T_D=cycle.T_D - 1)


def adding(**costs):
    return sepq.Model(balanced.cycle, lambda p, x, c, usual: usual | {k: f(p, c) for k, f in costs.items()})


@pytest.mark.parametrize(("case", "TCU"), [(1, 517_994.39), (2, 506_253.99)])
def test_a_given_investment(case, TCU):
    plan = sepq.solve(PLANT, case, MODEL)
    assert (plan.x, round(plan.TCU, 2)) == (1, TCU) and plan.costs["investment"] == pytest.approx(10_000)
    assert sum(plan.costs.values()) == pytest.approx(plan.TCU)


@pytest.mark.parametrize("case", [1, 2])
@pytest.mark.parametrize("extensions", [{}, EXTENSIONS])
def test_costs_and_emissions_are_those_of_a_simulated_cleaner_plant(case, extensions):
    p = PLANT.replace(K=400_000, carbon_price=50, **extensions)
    left = 1 - 0.3 * (1 - math.exp(-1))
    cleaner = p.replace(
        **{name: left * getattr(p, name) for name in ("C_ep", "C_ei", "C_et", "C_em", "C_ek")}
    )
    simulated = [long_run_costs(cleaner, case, x) | {"investment": 10_000} for x in range(1, 13)]
    best = min(simulated, key=lambda costs: sum(costs.values()))
    plan = sepq.solve(p, case, MODEL)
    assert plan.x == simulated.index(best) + 1 > 1
    assert plan.costs == pytest.approx({name: cost for name, cost in best.items() if cost})
    assert plan.emissions == pytest.approx(sum(v for k, v in best.items() if "emission" in k) / 50)


def test_a_new_emission_counts_and_a_cost_of_an_unused_extension_is_shown(p):
    model = adding(scrap_emission=lambda p, c: 7 * c.T, rework=lambda p, c: 3 * c.T)
    plan, usual = sepq.solve(p, 1, model), sepq.solve(p, 1, "balanced")
    assert plan.emissions == pytest.approx(usual.emissions + 7) and plan.costs["rework"] == pytest.approx(3)


def test_a_cost_that_is_no_quadratic_is_searched_and_named(p):
    model = adding(rent=lambda p, c: c.T * np.sqrt(c.Q) * 900)
    plan = sepq.solve(p.replace(K=400_000), 1, model)
    priced = sepq.evaluate(plan.params, 1, x=np.arange(1, 30), model=model).TCU
    assert not plan.proved and plan.x == priced.argmin() + 1 < sepq.solve(plan.params, 1, "balanced").x


def test_it_takes_many_plants_another_model_and_the_papers_cycle(p):
    many = sepq.solve(PLANT.replace(G=np.linspace(0, 10_000, 70_000)), 1, MODEL)
    assert many.TCU[[0, -1]].round(2).tolist() == [549_913.41, 517_994.39]
    taxed = sepq.Model(MODEL, lambda p, x, c, usual: usual | {"tax": usual["investment"] / 10})
    assert pytest.approx(518_994.39) == sepq.solve(PLANT, 1, taxed).TCU
    assert sepq.solve(p, 2, sepq.Model(paper.cycle)).TCU == sepq.solve(p, 2).TCU


@pytest.mark.parametrize(
    ("changes", "model", "message"),
    [
        ({"h_b": 25, "wear": 0.1}, sepq.Model(paper.cycle), "cannot take h_b, wear"),
        ({"theta_sd": [0, 0.03]}, sepq.Model(paper.cycle), "cannot take theta_sd"),
        ({"t_p": math.inf, "t_m": 0, "K_s": 0, "K_m": 0, "C_em": 0}, sepq.Model(paper.cycle), "t_p = inf"),
        ({}, adding(fee=lambda p, c: p.F), r"reads p.F: give it by p.add\(F="),
        ({}, adding(fee=lambda p, c: p.Q), "that is cycle.Q"),
        ({}, adding(fee=lambda p, c: p.shape), "has only its values"),
        ({"xi": [0.3, 0.6]}, sepq.Model(scrapping), r"T_D below 0, so its output cannot meet demand .*\[1\]"),
        ({"xi": -0.1}, sepq.Model(scrapping), "scrapped below 0"),
        ({}, adding(T=lambda p, c: 1), "a second figure called 'T'"),
        ({}, adding(theirs=lambda p, c: p.G * c.customer_area), "leaves at 0 while h_b = 0"),
        ({}, sepq.Model(balanced.cycle, lambda p, x, c, usual: 5), "returned int"),
    ],
)
def test_what_it_cannot_honour_is_refused_by_name(changes, model, message):
    with pytest.raises(sepq.ParameterError, match=message):
        sepq.solve(PLANT.replace(**changes), 1, model)


def test_a_customer_area_of_ones_own_is_charged(p):
    def consigned(p, case, x):
        cycle = balanced.cycle(p, case, x)
        return cycle._replace(customer_area=cycle.Q * cycle.T)

    plan = sepq.solve(p.replace(h_b=2), 1, sepq.Model(consigned))
    assert plan.costs["customer_holding"] == pytest.approx(2 * plan.Q)


def test_a_function_that_takes_no_array_is_told_what_to_write():
    model = adding(fee=lambda p, c: math.exp(-p.G))
    for call in (
        lambda: sepq.solve(PLANT.replace(G=[1, 2]), 1, model),
        lambda: sepq.optimize(PLANT, 1, {"G": (0, 9)}, model=model),
        lambda: sepq.sensitivity(PLANT, "G", model=model),
    ):
        with pytest.raises(sepq.ParameterError, match="In place of math.exp.*from sepq.maths"):
            call()


def test_a_lot_that_the_model_cannot_run_is_passed_over(p):
    plan = sepq.solve(p, 1, with_a_long_changeover)
    assert plan.x == 3 and plan.T_D > 0
    with pytest.raises(sepq.ParameterError, match="T_D below 0"):
        sepq.evaluate(p, 1, x=2, model=with_a_long_changeover)


@pytest.mark.parametrize(
    "changes",
    [
        {"vehicle_capacity": 400, "theta_sd": 0.03},
        {"min_lot": 9000, "lot_multiple": 7},
        {"max_cycle": 2, "K": 4e5},
        {"setup_time": 1},
    ],
)
def test_it_keeps_vehicles_and_lot_rules_as_the_balanced_model_does(p, changes):
    plant = p.replace(**changes)
    usual = sepq.solve(plant, 2, "balanced")
    for model in (adding(nothing=lambda p, c: 0), adding(nothing=lambda p, c: 0 * np.sqrt(c.Q))):
        plan = sepq.solve(plant, 2, model)
        assert (plan.x, plan.TCU) == (usual.x, pytest.approx(usual.TCU))
