"""Sensitivity, the what-if studies and uncertainty."""

import numpy as np
import pytest

import sepq
from sepq.analysis import uncertainty, whatif
from sepq.analysis.sensitivity import ranking
from sepq.maths.notation import REQUIRED


def test_a_sweep_marks_infeasible_points_and_goes_on(p):
    table = sepq.sensitivity(p.replace(P=8000), "P", model="balanced")
    assert table.feasible.tolist() == [False] * 2 + [True] * 5
    assert "cannot meet demand with P = 6400" in table.reason[-20] and table.TCU_1[:2].isna().all()
    assert table.TCU_2[30] == pytest.approx(sepq.solve(p.replace(P=10_400), 2, "balanced", False).TCU)


def test_a_sweep_may_leave_the_domain_altogether(p):
    assert sepq.sensitivity(p, "K", changes=[-200]).reason.item().startswith("K = -1500, but")


def test_shipments_stay_whole(p):
    assert sepq.sensitivity(p, "n").value.tolist() == [4, 4, 5, 5, 6, 6, 7]


@pytest.mark.parametrize(("name", "message"), [("thet", "did you mean theta"), ("h_b", "only the balanced")])
def test_a_sweep_refuses_what_the_model_lacks(p, name, message):
    with pytest.raises(sepq.ParameterError, match=message):
        sepq.sensitivity(p, name)


def test_ranking_orders_all_17(p):
    swings = ranking(p).filter(like="TCU_change").abs().groupby(level=0, sort=False).max().max(axis="columns")
    assert sorted(swings.index) == sorted(REQUIRED) and swings.is_monotonic_decreasing


def test_rework_breaks_even_where_it_is_said_to(p):
    rework = p.replace(rework_share=0.6, P_r=4000)
    even = rework.replace(C_r=whatif.rework_break_even(rework, 1))
    assert pytest.approx(sepq.solve(p, 1, "balanced").TCU) == sepq.solve(even, 1, "balanced").TCU
    assert whatif.rework_break_even(rework.replace(theta=0), 1) == 0


def test_carbon_policies(p):
    plant, choices = p.replace(wear=0.2, carbon_price=50), {"free": "t_p", "t_p_bounds": (0.03, 2)}
    frontier = whatif.frontier(plant, 1, points=5, **choices)
    assert (np.diff(frontier.emission) < 0).all() and (np.diff(frontier.cost) > 0).all()
    table = whatif.policies(plant, 1, **choices)
    assert table.total["Tax"] == pytest.approx(sepq.optimize(plant, 1, **choices).TCU)
    assert table.total["Tax"] <= (frontier.cost + 50 * frontier.emission).min()
    assert table.emission["Tax"] < table.emission["Cap"] < table.emission["No policy"]
    assert table.total["Cap-and-trade"] < table.total["Cap"]


def test_the_map_of_best_x(p):
    table = uncertainty.best_x_map(p, 2, K=[100, 1e6], t_p=[0.01, 0.1])
    assert table[0.01].isna().all()
    assert table[0.1].tolist() == [sepq.solve(p.replace(K=K, t_p=0.1), 2, "balanced").x for K in (100, 1e6)]


def test_sobol_indices_against_the_linear_approximation(p):
    indices = uncertainty.sobol(p, 1, spread=0.01)
    for figure, table in indices.items():
        changes = [
            sepq.sensitivity(p, name, [1], "balanced")[f"{figure}_change_pct_1"][1] for name in table.index
        ]
        np.testing.assert_allclose(table.total, np.square(changes) / np.square(changes).sum(), atol=0.01)
        assert (table.total_low <= table.total + 1e-12).all() and (
            table.total <= table.total_high + 1e-12
        ).all()
    assert indices["Q"].equals(uncertainty.sobol(p, 1, spread=0.01)["Q"])


def test_regret_grows_from_nothing(p):
    none, some, more = (uncertainty.regret(p.replace(t_p=0.1), 2, spread, 2000) for spread in (0, 0.1, 0.5))
    assert not none.any() and 0 == some.min() < some.mean() < np.nanmean(more)
    summary = uncertainty.regret_summary(np.array([np.nan, 0, 0, 3]))
    assert (summary["Infeasible"], summary["Mean loss"], summary["Largest loss"]) == (25, 1, 3)
