import re

import nbformat
import numpy as np
import pytest
from chapters import chapter
from random_plants import each, random_plants

import sepq
from sepq.common.files import NOTEBOOKS
from sepq.maths.simulation import long_run_costs, simulate

PLAIN = dict.fromkeys(("theta", "C_ep", "C_ei", "C_et", "C_em"), 0)


def test_case_2s_saving_as_the_faults_are_corrected(p):
    table = chapter(5).savings
    assert table.iloc[:, :4].round(2).to_numpy().tolist() == [
        [471_897.21, 3, 257_421.09, 4],
        [471_897.21, 3, 424_653.70, 4],
        [549_913.41, 1, 535_475.52, 1],
    ]
    assert table.iloc[:, 4].round(1).tolist() == [45.4, 10.0, 2.6]


def test_fault_1_case_2_buys_half_of_what_it_makes(p):
    ledger = chapter(5).ledger.round()
    assert ledger.loc["Case II", ["Made", "Demanded", "Bought"]].tolist() == [24_000, 23_194, 12_000]
    assert ledger["Made but not bought"].tolist() == [0, 12_000]


def test_fault_2_the_papers_lot_depends_on_the_time_unit(p):
    lots = chapter(5).time_units.set_index(["Model", "Case"]).round(2)
    assert lots.loc["paper", "Case I"].tolist() == [16_246.69, 5_245.30]
    assert (lots.loc["balanced"].nunique(axis="columns") == 1).all()


def test_fault_3_eq_47_against_eq_34(p):
    s = sepq.solve(p, 2, chapter(5).with_eq_34, integer=False)
    assert (round(s.Q, 2), round(s.TCU, 2)) == (11_537.22, 255_832.10)


@pytest.mark.parametrize("case", [1, 2])
def test_with_eq_34_the_paper_pays_for_the_stock_that_its_diagrams_show(case):
    for q in each(random_plants(50, seed=14)):
        s, run = sepq.evaluate(q, case, x=4, model=chapter(5).with_eq_34), simulate(q, case, 4, as_paper=True)
        np.testing.assert_allclose([run.time[-1], run.costs["holding"]], [s.T, s.costs["holding"] * s.T])


def test_following_the_paper_costs_what_the_simulation_pays(p):
    for case, row in enumerate(chapter(5).following.to_dict("records"), 1):
        advised, best = (simulate(p, case, row[x]) for x in ("Paper's x", "Best x"))
        paid, least = (sum(run.costs.values()) / run.time[-1] for run in (advised, best))
        assert (row["Balanced TCU"], row["Avoidable cost"]) == pytest.approx((paid, paid - least))


def test_verdicts_follow_the_plant():
    assert chapter(5).conclusions.to_numpy().tolist() == [
        ["no (54.6 % as much)", "no (97.4 % as much)"],
        ["yes (11,372 against 16,247)", "no (3,596 against 2,453)"],
        ["yes (change of -0.37 %)", "no (change of 0.04 %)"],
        ["no (change of 29.64 %)", "no (change of 0.00 %)"],
    ]
    assert chapter(5, K=50_000).conclusions["Balanced model"].iloc[2].startswith("yes")


def test_the_fair_share_stands_beside_the_saving(p):
    """With the constant found from three simulated costs, and not from the model's coefficients."""
    x = np.array([1, 2, 3])
    one, two = ([sum(long_run_costs(p, case, k).values()) for k in x] for case in (1, 2))
    _, _, constant = np.linalg.solve(np.transpose([1 / x, x, x**0]), one)
    shares = constant / one[0], (one[0] - two[0]) / (one[0] - constant), 1 - two[0] / one[0]
    assert [f"{100 * share:.1f}" for share in shares] == ["94.3", "45.8", "2.6"]
    opening = nbformat.read(NOTEBOOKS / "05_audit.ipynb", 4).cells[0].source
    for text in (opening, chapter(0).made.text, chapter(5).made.text):
        assert all(f"{100 * share:.1f} %" in text for share in shares)


def test_the_saving_with_every_item_carried(p):
    run = simulate(p, 2, 1)
    trips = run.served / (run.shipped / p.n)
    TCU = (sum(run.costs.values()) + trips * (p.K_T + p.C_et)) / run.time[-1]
    assert chapter(5).variants["Paid deliveries"] == pytest.approx(100 * (1 - TCU / 549_913.41), abs=1e-5)


def test_the_saving_under_other_assumptions():
    assert np.round(list(chapter(5).variants.values()), 1).tolist() == [2.6, 1.3, 2.0, 0.3, 5.6]


def test_paid_deliveries_cost_what_the_simulation_pays_at_that_plants_own_prices():
    for q in each(random_plants(20, seed=31)):
        run = simulate(q, 2, 1)
        more_trips = (q.K_T + q.C_et) * run.served / (run.shipped / q.n)
        best = sepq.solve(q.replace(K=q.K + more_trips), 2, "balanced")
        saved = 100 * (1 - best.TCU / sepq.solve(q, 1, "balanced").TCU)
        assert chapter(5).saving(q, paid_deliveries=True) == pytest.approx(saved)


def test_the_rule_is_exact_at_the_continuous_optimum_only():
    page = chapter(5, theta=0, t_m=0)
    for paid in (False, True):
        np.testing.assert_allclose(page.by_solver[paid], page.by_rule[paid], atol=1e-8)
    assert page.saving(page.p, of="lot") > 100 * (1 - 0.5**0.5) + 10


def test_the_rules_figure_places_and_labels_its_points_on_one_basis():
    (ax,) = chapter(5).made.figures["audit_when_it_pays"].axes
    for curve, dot, label in zip(ax.lines[0:6:3], ax.lines[2:6:3], ax.texts, strict=True):
        ((utilisation, saved),) = dot.get_xydata()
        assert utilisation == 50 and np.interp(50, *curve.get_data()) == pytest.approx(saved, abs=0.01)
        assert label.get_text() == f"{saved:.1f} %"
    assert ax.texts[0].get_text() == "31.8 %"


def test_more_demand_lowers_case_2s_cost_only_through_fault_1(p):
    assert "**lowers** the total cost of Case II, by 3.0 %" in chapter(4).made.text
    page = chapter(5)
    only_fault_3_corrected, fault_1_too = (
        sepq.sensitivity(p, "D", [30], model).TCU_change_pct_2[30]
        for model in (page.with_eq_34, page.every_item_paid)
    )
    assert only_fault_3_corrected < 0 < fault_1_too


def test_the_small_case_of_the_four_area_terms_is_as_the_text_has_it():
    assert chapter(7).sizes == [36, 6, 24, 4.5]


@pytest.mark.parametrize("number", [0, 1, 3, 4, 5, 6, 7, 8, 9, 12, 20])
def test_a_plant_without_defects_or_emission_gets_no_absurd_sentence(number):
    text = chapter(number, **PLAIN).made.text
    assert "another plant" in text
    assert not re.search(r"-0\.0+\b|\bnan\b|\binf\b|from (\S+) to \1\b", text)
