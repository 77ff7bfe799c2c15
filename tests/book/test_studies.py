"""Sensitivity, and the studies that the notebooks hold."""

import numpy as np
import pandas as pd
import pytest
from chapters import chapter
from random_plants import each, random_plants

import sepq
from sepq.maths.simulation import long_run_costs, simulate


def test_a_sweep_marks_infeasible_points_and_goes_on(p):
    table = sepq.sensitivity(p.replace(P=8000), "P", model="balanced")
    assert table.feasible.tolist() == [False] * 2 + [True] * 5
    assert "cannot meet demand with P = 6400" in table.reason[-20] and table.TCU_1[:2].isna().all()
    assert table.TCU_2[30] == pytest.approx(sepq.solve(p.replace(P=10_400), 2, "balanced", False).TCU)


def test_a_sweep_may_leave_the_domain_altogether(p):
    assert sepq.sensitivity(p, "K", changes=[-200]).reason.item().startswith("K = -1500, but")


def test_shipments_stay_whole_and_go_by_their_real_change(p):
    assert sepq.sensitivity(p, "n").value.to_dict() == {-20: 4, 0: 5, 20: 6, 40: 7}


@pytest.mark.parametrize(
    ("name", "message"), [("thet", "did you mean theta"), ("wear", "does not read wear")]
)
def test_a_sweep_refuses_what_the_model_lacks(p, name, message):
    with pytest.raises(sepq.ParameterError, match=message):
        sepq.sensitivity(p, name)


def test_the_model_on_the_page_is_the_packages():
    page = chapter(1)
    for q in each(random_plants(30, seed=3)):
        for number, case in ((1, page.case_1), (2, page.case_2)):
            assert page.TCU(q, case(q, 3)) == pytest.approx(sepq.evaluate(q, number, x=3, model="paper").TCU)


def test_there_is_no_break_even_without_defects():
    assert chapter(8, theta=0).limits == {1: 0, 2: 0}


def test_carbon_policies():
    page = chapter(10)
    table, frontier = page.policies, page.under_cap[1]
    assert table.total["Tax"] == pytest.approx(sepq.optimize(page.plant, 1, **page.choices).TCU)
    assert table.total["Tax"] <= (frontier.cost + 50 * frontier.emissions).min()
    assert table.emissions["Tax"] < table.emissions["Cap"] < table.emissions["No policy"]
    assert table.total["Cap-and-trade"] < table.total["Cap"]


def test_the_reserve_covers_the_worst_lot_after_the_best(p):
    plant = p.replace(rework_share=0.6, P_r=4000)
    best, worst = (simulate(plant, 1, 1, luck=side * 0.04 * 3**0.5).shipping_starts for side in (-1, 1))
    assert chapter(8).reserve == pytest.approx(p.D * (worst - best))


def test_sobol_indices_against_the_linear_approximation(p):
    page = chapter(9)
    for figure, total in zip(("TCU", "Q"), page.results[1].total_order, strict=True):
        changes = [
            sepq.sensitivity(p, name, [1], "balanced")[f"{figure}_change_pct_1"][1] for name in page.UNCERTAIN
        ]
        np.testing.assert_allclose(total, np.square(changes) / np.square(changes).sum(), atol=0.02)


def test_regret_grows_from_nothing():
    page = chapter(9)
    none, some, more = (page.losses(page.shorter, 2, error) for error in (0, 0.1, 0.5))
    assert not none.any() and 0 == some.min() < some.mean() < more.mean()
    summary = page.summary(pd.Series([np.nan, 0, 0, 3]))
    assert (summary["Infeasible"], summary["Mean loss"], summary["Largest loss"]) == (25, 1, 3)


def test_the_reference_values_of_maintenance_on_condition():
    page = chapter(12)
    assert (page.w, page.v, page.K_i, page.t_i, page.Y_max) == pytest.approx((0.2, 0.002, 5, 0.01, 0.006))
    guess = page.cost(page.t_i, page.N, page.extra, page.K_i).item()
    assert (round(page.N * page.t_i, 6), round(page.extra, 7), round(guess, 2)) == (
        0.058076,
        0.0028478,
        544_156.32,
    )
    assert (round(page.fixed.params.t_p, 5), round(page.fixed.TCU, 2)) == (0.05136, 545_603.14)
    assert page.best_TCU < guess
    assert (page.certain.Gain.iloc[1:] < page.certain.Gain.shift().iloc[1:] / 5).all()


def test_what_the_shared_machine_notebook_says_of_its_scenarios():
    found = chapter(21).found
    given, stops, carbon = (found.loc[name] for name in ("as given", "maintenance", "a carbon price"))
    assert stops.load > given.load and stops.cost > given.cost
    assert carbon.period < given.period and carbon.busy > given.busy


def test_unequal_lots_reach_the_known_costs():
    page = chapter(21)
    assert page.unequal["Unequal lots"].round(2)[[0, 1, 2, 5]].tolist() == [32.07, 32.58, 35.74, 128.56]
    assert page.thirteen[1] < page.thirteen[3] <= 113.56


def test_the_published_carbon_table_but_for_its_misprinted_first_lot():
    page = chapter(11)
    assert page.differs.stack()[lambda wrong: wrong].index.tolist() == [(0, "Q")] and page.differs.size == 21
    assert (page.carbon.printed_Q[0], round(page.best.Q[0])) == (8453, 8485)


def test_a_set_up_emission_in_a_file_and_under_a_cap():
    plant = {
        "D": 60_000,
        "K": 180,
        "h": 0.3,
        "Set-up emission cost (t CO2 per order)": 600,
        "carbon_price": 0.2,
    }
    plans = sepq.plan(plant, emission_cap=3000)
    assert (plans.Q[0], plans.setup_emission[0]) == (12_000, pytest.approx(600))


def test_maintenance_on_condition_by_simulation_and_what_it_leaves_out():
    page = chapter(12)
    assert abs(page.paid - page.best_TCU) < 0.05 * page.gain and "0.99 times its mean" in page.made.text
    assert "ignores the plant's `h_b`" in chapter(12, h_b=3).made.text


@pytest.mark.parametrize("changes", [{}, {"K_m": 20_000}])
def test_the_check_of_the_gain_is_finer_than_the_gain_and_can_fail(changes):
    page = chapter(12, **changes)
    assert page.tolerance < page.gain / 2 and abs(page.paid - page.forgetful) > page.tolerance


def test_a_fixed_interval_on_its_bound_is_said_on_the_page():
    assert "t_p is on its lower bound" in chapter(12, t_p=20).made.text
    assert "bound" not in chapter(12).made.text


def test_lives_are_cut_into_lots_as_the_text_has_it():
    assert chapter(12).small_lots.to_numpy().tolist() == [[9, 1, 300], [12, 0, 0], [8, 2, 300]]


def test_a_stop_on_condition_is_drawn_above_the_limit():
    page = chapter(12)
    wear = page.made.figures["condition_paths"].axes[1].lines[0].get_ydata()
    peaks = wear[:-1][np.diff(wear) < 0]
    assert len(peaks) > 3 and (peaks > page.best_Y_max).all()


def test_the_search_on_the_page_bounds_every_plan_that_it_drops():
    page = chapter(8)
    assert page.box == (1, 1, 14, 14)
    for bound, (x_low, x_high, n_low, n_high) in page.boxes:
        x, n = np.arange(x_low, x_high + 1)[:, None], np.arange(n_low, n_high + 1)
        costs = sepq.evaluate(page.fleet.replace(n=n), 1, x=x, model="balanced").TCU
        assert page.least <= bound <= costs.min() * (1 + 1e-12)


def test_a_loss_is_shown_by_both_measures(p):
    lots, case, _, of_total, _, of_lot = chapter(9).compared[1]
    assert (lots, case, round(of_total, 2), round(of_lot)) == ("integer x", "Case II", 0.58, 63)


def test_a_wrong_lot_size_is_expensive_for_case_2_on_a_busy_machine_with_cheap_items():
    page = chapter(9)
    assert page.busy.loc["Mean loss", "Case II"] > 10
    assert page.made.text.count("stays optimal for 100 %") == 1  # Case I alone


def test_the_cost_of_a_new_item_misjudges_rework_both_ways():
    page = chapter(8)
    dear, cheap = page.faulty, page.faulty.replace(C=1, C_ep=0)
    for plant, C_r, pays in ((dear, 100, True), (cheap, 3, False)):
        assert (C_r > plant.C + plant.C_ep + plant.C_s) == pays
        with_rework, without = (
            sum(long_run_costs(q, 1, 1).values())
            for q in (plant.replace(C_r=C_r), plant.replace(rework_share=0))
        )
        assert (with_rework < without) == (C_r < page.break_even(1, plant)) == pays


def test_the_production_rate_ranks_first_only_in_the_papers_model():
    page = chapter(4)
    assert page.effects["paper"].index[0] == "P" and page.effects["balanced"]["P"] < 1


def test_no_sentence_says_that_case_2_buys_less_than_demand_where_it_does_not():
    assert "fewer items than it delivers" in chapter(3).made.text
    assert "fewer items than it delivers" not in chapter(3, P=120_000, t_p=0.01, t_m=0.001).made.text
