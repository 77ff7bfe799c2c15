import numpy as np
import pytest
from random_plants import each, random_plants

import sepq
from sepq.analysis import audit
from sepq.maths.simulation import simulate


def test_case_2s_saving_as_the_faults_are_mended(p):
    table = audit.savings(p)
    assert table.iloc[:, :4].round(2).to_numpy().tolist() == [
        [471_897.21, 3, 257_421.09, 4],
        [471_897.21, 3, 424_653.70, 4],
        [549_913.41, 1, 535_475.52, 1],
    ]
    assert table.iloc[:, 4].round(1).tolist() == [45.4, 10.0, 2.6]


def test_fault_1_case_2_buys_half_of_what_it_makes(p):
    ledger = audit.ledger(p).round()
    assert ledger.loc["Case II", ["Made", "Demanded", "Bought"]].tolist() == [24_000, 23_194, 12_000]
    assert ledger["Made but not bought"].tolist() == [0, 12_000]


def test_fault_2_the_papers_lot_depends_on_the_time_unit(p):
    lots = audit.years_and_months(p).set_index(["Model", "Case"]).round(2)
    assert lots.loc["paper", "Case I"].tolist() == [16_246.69, 5_245.30]
    assert (lots.loc["balanced"].nunique(axis="columns") == 1).all()


def test_fault_3_eq_47_against_eq_34(p):
    s = sepq.solve(p, 2, audit.with_eq_34, integer=False)
    assert (round(s.Q, 2), round(s.TCU, 2)) == (11_537.22, 255_832.10)


@pytest.mark.parametrize("case", [1, 2])
def test_with_eq_34_the_paper_pays_for_the_stock_that_its_diagrams_show(case):
    for q in each(random_plants(50, seed=14)):
        s, run = sepq.evaluate(q, case, x=4, model=audit.with_eq_34), simulate(q, case, 4, as_paper=True)
        np.testing.assert_allclose([run.time[-1], run.costs["holding"]], [s.T, s.costs["holding"] * s.T])


def test_following_the_paper_costs_what_the_simulation_pays(p):
    for case, row in enumerate(audit.cost_of_following(p).to_dict("records"), 1):
        advised, best = (simulate(p, case, row[x]) for x in ("Paper's x", "Best x"))
        paid, least = (sum(run.costs.values()) / run.time[-1] for run in (advised, best))
        assert (row["True TCU"], row["Avoidable cost"]) == pytest.approx((paid, paid - least))


def test_verdicts_follow_the_plant(p):
    def verdicts(plant):
        return audit.conclusions(plant).set_index("The paper concludes").Verdict

    assert verdicts(p).value_counts().to_dict() == {"holds": 5, "does not hold": 3, "holds in part": 2}
    assert verdicts(p)["Case II costs about half as much."] == "does not hold"
    assert verdicts(p.replace(K_T=0))["Dearer transport raises cost and lot."] == "does not hold"
