from itertools import product

import numpy as np
import pytest
from random_plants import each, random_plants

import sepq
from sepq import ParameterError
from sepq.maths import balanced
from sepq.maths.arrays import BLOCK, HUGE_PAGE
from sepq.maths.notation import COST_EXTENSIONS, REQUIRED
from sepq.solving.solution import PLAN_FIGURES

every_model = pytest.mark.parametrize(("case", "model"), list(product((1, 2), ("paper", "balanced"))))


@every_model
def test_integer_algorithm_against_brute_force(case, model):
    plants = random_plants(500, seed=1)
    s = sepq.solve(plants, case, model)
    costs = sepq.evaluate(plants, case, x=np.arange(1, s.x.max() + 100)[:, None], model=model).TCU
    assert (s.x == 1).any() and (s.x > 10).any()
    np.testing.assert_array_equal(s.x, costs.argmin(axis=0) + 1)
    np.testing.assert_allclose(s.TCU, costs.min(axis=0), rtol=1e-12)


@every_model
def test_no_lot_near_the_continuous_optimum_is_cheaper(case, model):
    plants = random_plants(300, seed=2)
    s = sepq.solve(plants, case, model, integer=False)
    around = sepq.evaluate(plants, case, Q=s.Q * np.array([[0.999], [1], [1.001]]), model=model)
    assert (around.TCU.argmin(axis=0) == 1).all()
    np.testing.assert_allclose(around.TCU[1], s.TCU, rtol=1e-12)


@pytest.mark.parametrize("case", [1, 2])
@pytest.mark.parametrize("integer", [True, False])
def test_vehicles_against_brute_force(case, integer):
    plants = random_plants(200, seed=3, extensions=COST_EXTENSIONS)
    s = sepq.solve(plants, case, "balanced", integer)
    grid = (
        np.arange(1, 3 * s.x.max() + 50)[:, None] if integer else s.x * np.geomspace(0.1, 10, 3000)[:, None]
    )
    assert (s.vehicles > 1).any()
    assert (
        sepq.evaluate(plants, case, x=grid, model="balanced").TCU.min(axis=0) * (1 + 1e-12) >= s.TCU
    ).all()
    np.testing.assert_allclose(sepq.evaluate(plants, case, x=s.x, model="balanced").TCU, s.TCU, rtol=1e-12)


def test_a_vehicle_that_is_exactly_full_is_enough(p):
    load = sepq.solve(p, 1, "balanced").Q_T
    plans = sepq.evaluate(p.replace(vehicle_capacity=[load, load / 3, load - 1]), x=1, model="balanced")
    assert plans.vehicles.tolist() == [1, 3, 2]


@every_model
def test_figures_are_consistent(case, model):
    s = sepq.solve(random_plants(300, seed=4), case, model)
    assert len(s.costs) == 10
    np.testing.assert_allclose(sum(s.costs.values()), s.TCU, rtol=1e-12)
    np.testing.assert_allclose(s.T_P + s.T_D, s.T, rtol=1e-12)
    np.testing.assert_allclose(s.x * s.Q_sc, s.Q, rtol=1e-12)
    assert all((getattr(s, name) > 0).all() for name in PLAN_FIGURES if name != "emissions")


@every_model
def test_arrays_give_what_single_plants_give(case, model):
    plants = random_plants(20, seed=5)
    together, alone = sepq.solve(plants, case, model), [sepq.solve(q, case, model) for q in each(plants)]
    for name in PLAN_FIGURES:
        assert getattr(together, name).tolist() == pytest.approx([getattr(s, name) for s in alone], rel=1e-12)


@pytest.mark.parametrize("order", ["C", "F"])
def test_broadcasting_across_blocks(p, order):
    K, h = np.linspace(1, 1e6, BLOCK - 1), np.arange(1.0, 8)[:, None]
    C = np.asarray(h + K / 1e5, order=order)
    grid = sepq.solve(p.replace(K=K, h=h, C=C), 2)
    rows = [sepq.solve(p.replace(K=K, h=h[i, 0], C=C[i]), 2) for i in range(7)]
    for name in ("x", "TCU", "T"):
        np.testing.assert_allclose(getattr(grid, name), [getattr(row, name) for row in rows], rtol=1e-12)


def test_arrays_on_huge_pages_give_what_smaller_ones_give(p):
    K = np.linspace(1, 1e6, HUGE_PAGE // 4 + 2)
    whole, halves = sepq.solve(p.replace(K=K)), [sepq.solve(p.replace(K=half)) for half in np.split(K, 2)]
    assert not whole.params.K.flags.writeable
    for name in ("x", "TCU", "T"):
        np.testing.assert_array_equal(getattr(whole, name), np.hstack([getattr(s, name) for s in halves]))


def test_every_figure_takes_the_shape_of_the_parameters(p):
    for C in ([1, 2], []):  # C moves only the cost
        s = sepq.solve(p.replace(C=C))
        assert {np.shape(getattr(s, name)) for name in PLAN_FIGURES} == {(len(C),)}


def test_x_is_at_least_1_without_any_cost_per_cycle(p):
    free = p.replace(K=0, K_T=0, C_et=0, C_ep=0)
    assert sepq.solve(free).x == 1
    with pytest.raises(ParameterError, match="empty lot"):
        sepq.solve(free, integer=False)


@every_model
def test_extreme_values_give_a_sound_plan_or_an_error(p, case, model):
    solved = 0
    for name, value, integer in product(REQUIRED, (1e-300, 1e-30, 1e30, 1e300), (True, False)):
        try:
            s = sepq.solve(p.replace(**{name: value}), case, model, integer)
            figures = [getattr(s, figure) for figure in PLAN_FIGURES]
        except ParameterError:
            continue
        solved += 1
        assert np.isfinite(np.array(figures, float)).all() and min(figures) >= 0 and s.Q > 0, (name, value)
    assert solved > 60


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda p: sepq.solve(p, case=3), "case = 3, but it must be 1 or 2"),
        (lambda p: sepq.solve(p, case=True), "case = True"),
        (lambda p: sepq.solve(p, model="best"), "'paper', 'balanced' or a sepq.Model"),
        (lambda p: sepq.solve(p, integer="no"), "True or False"),
        (lambda p: sepq.evaluate(p), "exactly one of Q and x"),
        (lambda p: sepq.evaluate(p, Q=1, x=1), "exactly one of Q and x"),
        (lambda p: sepq.evaluate(p, Q=0), "Q = 0, but"),
        (lambda p: sepq.evaluate(p.replace(K=[1, 2]), x=[1, 2, 3]), "broadcast"),
    ],
)
def test_bad_arguments(p, call, message):
    with pytest.raises(ParameterError, match=message):
        call(p)


def test_a_further_model_is_one_function(p):
    def quarter_stock(p, case, x):
        cycle = balanced.cycle(p, case, x)
        return cycle._replace(area=cycle.area / 4)

    lots = [sepq.solve(p, 1, model, integer=False).Q for model in ("balanced", quarter_stock)]
    assert lots[1] == pytest.approx(2 * lots[0])
