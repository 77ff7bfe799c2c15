"""Continuous parameters that are chosen with the lot, against a closed form and against grids."""

import math
import warnings

import numpy as np
import pytest
from greener import FREE, MODEL, PLANT

import sepq
from sepq.maths import balanced
from sepq.solving.grid import Sweep


def optimize(p, case, free, model=MODEL, said=None):
    """With this warning, or with none."""
    with pytest.warns(UserWarning, match=said) if said else warnings.catch_warnings(action="error"):
        return sepq.optimize(p, case, free=free, model=model)


def best_G(p, case, x):
    return max(math.log(p.xi * p.m * sepq.evaluate(p, case, x=x, model="balanced").emissions) / p.m, 0)


@pytest.mark.parametrize(
    ("changes", "plans"),
    [  # from a separate program that walks the stock path
        ({}, [(512_516.80, 1, 18_918), (501_681.13, 1, 18_253)]),
        ({"m": 0.00007}, [(519_815.00, 1, 21_931), (508_694.27, 1, 20_981)]),
        ({"K": 400_000}, [(674_696.98, 5, 22_844), (615_294.76, 7, 21_317)]),
        (
            {"h_b": 25, "rework_share": 0.6, "P_r": 4000, "C_r": 12},
            [(545_892.02, 1, 18_650), (486_385.70, 1, 17_873)],
        ),
    ],
)
def test_the_best_investment(changes, plans):
    p = PLANT.replace(**changes)
    for case, expected in enumerate(plans, 1):
        best = optimize(p, case, FREE)
        assert (round(best.TCU, 2), best.x, round(best.params.G)) == expected
        assert pytest.approx(best_G(p, case, best.x), abs=0.1) == best.params.G
        assert best.on_bound is None and "not proved" in repr(best)


@pytest.mark.parametrize(
    ("changes", "free", "side", "value"),
    [
        ({"m": 1e-6}, (0, 1e5), "lower", 0),
        ({}, (100, 5000), "upper", 5000),
        ({"xi": 0}, (3, 1e9), "lower", 3),
    ],
)
def test_a_choice_on_a_bound_is_exactly_there_and_is_named(changes, free, side, value):
    best = optimize(PLANT.replace(**changes), 1, {"G": free}, said=f"G is on its {side} bound")
    assert (best.params.G, best.on_bound) == (value, {"G": side})


def test_a_choice_at_the_edge_of_the_valid_plants_is_named(p):
    best = optimize(p, 2, {"P": (1000, 20_000)}, "balanced", said="P is at the edge")
    assert pytest.approx(6000 * 0.52 / 0.5 / 0.93) == best.params.P


@pytest.mark.parametrize("seed", range(8))
def test_it_finds_the_proved_run_time_among_the_dips_of_whole_lots(p, seed):
    rng = np.random.default_rng(seed)
    plant = p.replace(wear=rng.uniform(0.01, 0.2), K=10 ** rng.uniform(3, 5.5), K_m=10 ** rng.uniform(1, 4))
    disguised = sepq.Model(balanced.cycle, lambda p, x, c, usual: usual)
    found = sepq.optimize(plant, 1, free={"t_p": (0.03, 2)}, model=disguised)
    proved = sepq.optimize(plant, 1, free=["t_p"], t_p_bounds=(0.03, 2))
    assert pytest.approx(proved.TCU, rel=1e-9) == found.TCU and proved.proved and not found.proved


def test_three_choices_beat_a_grid():
    p = PLANT.replace(wear=0.2, K=50_000)
    free = FREE | {"t_p": (0.03, 1), "xi": (0.1, 0.5)}
    best = optimize(p, 1, free, said="xi is on its upper bound")
    axes = np.meshgrid(*(np.linspace(*pair, 40) for pair in free.values()), sparse=True)
    grid = sepq.solve(Sweep(p, **dict(zip(free, axes, strict=True))).plants, 1, MODEL).TCU
    assert 0.995 * grid.min() < best.TCU < grid.min()


def test_a_sweep_chooses_afresh_in_each_row():
    rows = sepq.sensitivity(PLANT, "m", [-99, -30, 0], MODEL, integer=True, free=FREE)
    assert rows.on_bound.tolist() == ["G is on its lower bound", "", ""] and not rows.proved.any()
    assert rows.G_1.round().tolist() == [0, 21_931, 18_918] and rows.G_2.round().tolist() == [
        0,
        20_981,
        18_253,
    ]
    assert rows.TCU_change_pct_1.tolist()[1:] == pytest.approx([100 * (519_815 / 512_516.8 - 1), 0], abs=1e-5)
    rows = sepq.sensitivity(PLANT, "P", [-90, 0], MODEL, free=FREE)
    assert rows.G_1.isna().tolist() == [True, False]


def test_with_nothing_free_any_model_is_solved_in_silence(p):
    assert round(sepq.optimize(PLANT, model=MODEL).TCU, 2) == 517_994.39
    assert sepq.optimize(p, model="paper").x == 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"free": {"GG": (0, 1)}}, "did you mean G"),
        ({"free": {"G": (5, 1)}}, r"must be finite: \(low, high\)"),
        ({"free": {"G": (0, 1, 2)}}, r"\(low, high\)"),
        ({"free": {"P": (7000, math.inf)}}, "must be finite"),
        ({"free": {"theta": (0, 7)}}, "must be a share"),
        ({"free": {"n": (1, 9)}}, "n is an integer"),
        ({"free": {"P": (1, 100)}}, "output cannot meet demand"),
        ({"free": ["G"]}, "its range"),
        ({"free": {"n": range(1, 9, 2)}}, "of step 1"),
        ({"free": {"n": range(5)}}, "n = 0, but"),
        ({"free": {"x": range(1, 5)}}, "x is always free"),
        ({"free": {"carbon_price": (1, 5)}}, "vary carbon_tax"),
        ({"free": FREE, "t_p_bounds": (0.1, 1)}, "needs free="),
        ({"limits": {"emission": 5}}, "unknown figure 'emission'; did you mean emissions"),
        ({"limits": {"Q": (5, 1)}}, "must be a number, or"),
        ({"limits": {"Q": math.nan}}, "the limit on Q = nan"),
        ({"limits": {"emissions": 5}, "emission_cap": 5}, "the only limit on emissions"),
    ],
)
def test_what_cannot_be_searched_is_refused(arguments, message):
    with pytest.raises(sepq.ParameterError, match=message):
        sepq.optimize(PLANT, model=MODEL, **arguments)


def test_a_parameter_is_not_both_swept_and_free():
    with pytest.raises(sepq.ParameterError, match="also free"):
        sepq.sensitivity(PLANT, "G", model=MODEL, free=FREE)


SCREENED = sepq.Model(
    lambda p, case, x: balanced.lot(p, case, x, p.xi * math.e ** (-p.m * p.G)),
    lambda p, x, c, usual: usual | {"G": p.G * c.T},
)


def test_a_plant_that_the_model_cannot_run_is_no_row_and_no_choice():
    p = PLANT.replace(xi=0.45, G=0)  # demand is met below a share of 0.48
    rows = sepq.sensitivity(p, "xi", [0, 30], SCREENED)
    assert rows.feasible.tolist() == [True, False] and "cannot meet demand" in rows.reason[30]
    rows = sepq.sensitivity(p, "xi", [30, 100], SCREENED, free={"G": (0, 3000)})
    assert rows.feasible.tolist() == [True, False] and rows.G_1[30] == 3000
    assert optimize(p.replace(xi=0.6), 1, FREE, SCREENED).T_D > 0


def test_a_continuous_optimum_is_the_middle_row_of_a_sweep():
    best = sepq.optimize(PLANT, 1, FREE, model=MODEL, integer=False)
    assert pytest.approx(sepq.solve(best.params, 1, MODEL, integer=False).Q) == best.Q
    assert pytest.approx(best_G(PLANT, 1, best.x), abs=0.1) == best.params.G and best.x < 1
