"""A model that a user writes gets the right optimum, or an error that says why not."""

import warnings

import numpy as np
import pytest

import sepq
from sepq.maths import balanced
from sepq.solving import problem


def changing(**fields):
    """The balanced model, with each field a function of its cycle and of x."""

    def mine(p, case, x):
        c = balanced.cycle(p, case, x)
        return c._replace(**{name: formula(c, x) for name, formula in fields.items()})

    return mine


AGEING = changing(area=lambda c, x: c.area * (1 + 0.5 * c.T))
UNPROVED = {
    "not a quadratic in x": AGEING,
    "T is not proportional to x": changing(T=lambda c, x: c.T + 0.1),
    "Q is not proportional to x": changing(Q=lambda c, x: c.Q + 500),
    "not a polynomial in x": changing(area=lambda c, x: c.area * np.sqrt(c.T)),
    "is not a polynomial": changing(area=lambda c, x: c.area * (3 if x > 2 else 1)),
    "branches on x": changing(area=lambda c, x: c.area * (9 if x == 4 else 1)),
    "loops over the runs": changing(area=lambda c, x: c.area + sum(range(int(x)))),
    "a >= 0 and b > 0": changing(stops=lambda c, x: x - 5000),
}


def test_stock_that_ages(p):
    s = sepq.solve(p.replace(K=400_000), 1, AGEING)
    assert (s.x, round(s.TCU), s.proved) == (2, 839_770, False) and "not proved" in repr(s)


@pytest.mark.parametrize("model", UNPROVED.values(), ids=UNPROVED)
def test_the_plan_is_the_cheapest_of_every_whole_x(p, model):
    plant = p.replace(K=400_000)
    s = sepq.solve(plant, 1, model)
    plans = [sepq.evaluate(plant, 1, x=x, model=model) for x in range(1, 40)]
    best = min(plans, key=lambda plan: plan.TCU)
    assert pytest.approx((best.x, best.Q, best.TCU)) == (s.x, s.Q, s.TCU)
    assert sum(s.costs.values()) == pytest.approx(s.TCU)


@pytest.mark.parametrize("integer", [True, False])
def test_the_search_finds_what_the_closed_form_proves_from_tiny_lots_to_huge(p, integer):
    plants = p.replace(K=np.geomspace(1, 1e13, 300), K_T=0, C_et=0, C=0, C_ep=0)
    disguised = changing(area=lambda c, x: np.abs(c.area))
    found = sepq.solve(plants, 2, disguised, integer)
    proved = sepq.solve(plants, 2, "balanced", integer)
    np.testing.assert_allclose(found.x, proved.x, rtol=1e-6)
    np.testing.assert_allclose(found.TCU, proved.TCU, rtol=1e-12)


def test_a_model_that_keeps_the_conditions_is_solved_exactly_and_in_silence(p):
    model = changing(area=lambda c, x: -c.area + 2 * c.area + 0.1 * c.Q**2 / 6000 + c.area / c.T)
    with warnings.catch_warnings(action="error"):
        s = sepq.solve(p.replace(K=[1500, 400_000]), 1, model)
    costs = sepq.evaluate(s.params, 1, x=np.arange(1, 30)[:, None], model=model).TCU
    np.testing.assert_allclose(s.TCU, costs.min(axis=0))
    assert s.proved


def test_the_built_in_models_are_never_checked(p, monkeypatch):
    monkeypatch.delattr(problem, "tried")
    assert [sepq.solve(p, 1, model).x for model in ("paper", "balanced", balanced.cycle)] == [3, 1, 1]


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (changing(area=lambda c, x: 0), "no best lot"),
        (changing(T=lambda c, x: -c.T), "has T below 0"),
        (lambda p, case, x: None, "returned NoneType, but it must return a Cycle"),
    ],
)
def test_a_model_without_a_best_lot_is_refused(p, model, message):
    with pytest.raises(sepq.ParameterError, match=message):
        sepq.solve(p, 1, model)


def test_a_lot_that_is_not_proportional_cannot_be_turned_into_x(p):
    with pytest.raises(sepq.ParameterError, match="give the plan as x"):
        sepq.evaluate(p, Q=9000, model=UNPROVED["Q is not proportional to x"])
