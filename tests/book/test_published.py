"""The paper's printed numbers and equations."""

import re

import pytest
from chapters import chapter

import sepq
from sepq.book import published, symbolic
from sepq.common.files import NOTEBOOKS


@pytest.fixture(scope="module")
def card(p):
    return published.scorecard(p)


@pytest.mark.parametrize(
    ("table", "values", "matches"),
    [(2, 18, 18), (3, 18, 17), (4, 56, 56), (5, 56, 56), (6, 56, 56), (7, 56, 56), (8, 56, 55)],
)
def test_tables_2_to_8_to_the_printed_digit(card, table, values, matches):
    rows = card[card.table == table]
    close = (rows.computed - rows.printed.astype(float)).abs() <= 0.005
    assert (len(rows), close.sum()) == (values, matches)
    assert close.equals(rows.matches)


def test_table_3_prints_T_over_n_for_t_T(card, p):
    (row,) = card[~card.matches & (card.table == 3)].itertuples()
    assert (row.case, row.quantity, row.printed, round(row.computed, 2)) == (2, "t_T", "0.77", 0.36)
    assert round(sepq.solve(p, case=2).T / p.n, 2) == 0.77


def test_table_8_misprints_a_change_that_its_own_costs_give(card):
    (row,) = card[~card.matches & (card.table == 8)].itertuples()
    assert (row.case, row.change_pct, row.printed, round(row.computed, 2)) == (2, -20, "0.03", -4.03)
    costs = card.query("table == 8 and case == 2 and quantity == 'TCU'").set_index("change_pct").printed
    assert round(100 * (float(costs[-20]) / float(costs[0]) - 1), 2) == -4.03


def test_another_plant_does_not_match(p):
    assert published.scorecard(p.replace(K=1501)).matches.sum() < 200


@pytest.mark.parametrize(
    ("case", "expected"),
    [(1, (1_188_387_096.7742, 4.502234, 324_835.4839)), (2, (571_812_913.9073, 4.421905, 156_707.1606))],
)
def test_cost_coefficients_in_sympy(p, case, expected):
    assert [float(symbolic.at(term, p)) for term in symbolic.abc(case)] == pytest.approx(expected, rel=2e-7)


def test_eleven_equations_are_misprinted_and_each_is_marked():
    misprinted = ["25", "27", "43", "45", "46", "52", "53", "54", "55", "56", "A.2"]
    assert sorted(chapter(7).misprints) == misprinted
    text = "".join(path.read_text("utf-8") for path in NOTEBOOKS.glob("0[12]_*.ipynb"))
    marked = re.findall(r"[({]([A\d.]+)(?:\) )?†", text)
    assert sorted(marked) == sorted([*misprinted, "50"])  # Eq. 50 has only the wrong label


@pytest.mark.parametrize(("extracted", "corrected"), [("Q", "Q"), ("2*Q", "3*Q")])
def test_a_misprint_must_be_wrong_and_its_correction_right(extracted, corrected):
    with pytest.raises(AssertionError):
        chapter(7).misprint("0", 1, "Q", "{}", extracted, corrected, symbolic.Q)


def test_what_eqs_53_54_and_56_give_as_extracted():
    assert "$Q^*$ = 11,373.61 and $TCU^*$ = 257,253.28" in chapter(7).made.text
    assert "Eq. 54 is zero at $Q$ = 8,780.38" in chapter(7).made.text
    eq_56 = chapter(7).effects.set_index("Eq.").loc["56"]
    assert (eq_56["As extracted"], eq_56["Corrected"]) == pytest.approx((103_237.55, 11_371.62), abs=0.005)


def test_eq_27_as_extracted_divides_by_h():
    assert chapter(7, h=0).effects.set_index("Eq.").loc["27", "As extracted"] == "undefined"
