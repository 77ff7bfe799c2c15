import csv
import io

import pytest

from sepq.analysis import published
from sepq.present import paper_tables


def numbers(table):
    _, *rows = csv.reader(io.StringIO(table.csv()))
    return [[float(cell) for cell in row[1:]] for row in rows]


@pytest.fixture(scope="module")
def card(p):
    """The printed values, with ours for the two misprints."""
    card = published.scorecard(p)
    return card.assign(value=card.printed.astype(float).where(card.matches, card.computed.round(2)))


def test_table_1_has_a_cross_for_each_feature():
    text, works = paper_tables.table_1().csv(), published.literature()
    assert text.count("×") == works.iloc[:, 3:].to_numpy().sum()
    assert "\nSalameh and Jaber [19],2000,×,,,×,,\n" in text


@pytest.mark.parametrize(("number", "table"), [(2, paper_tables.table_2), (3, paper_tables.table_3)])
def test_tables_2_and_3_in_the_papers_order(p, card, number, table):
    assert sum(numbers(table(p)), []) == card[card.table == number].value.tolist()


@pytest.mark.parametrize(("number", "name"), published.SENSITIVITY_TABLES.items())
def test_tables_4_to_8_in_the_papers_order(p, card, number, name):
    printed = card[card.table == number].pivot(
        index="change_pct", columns=["quantity", "case"], values="value"
    )
    order = [(figure, case) for figure in ("Q", "TCU", "Q_change_pct", "TCU_change_pct") for case in (1, 2)]
    assert numbers(paper_tables.sensitivity_table(p, name)) == printed[order].to_numpy().tolist()


def test_an_infeasible_row_says_so_in_every_form(p):
    table = paper_tables.sensitivity_table(p.replace(P=6750), "theta")
    assert [text.count("infeasible") for text in (table.csv(), table.latex(), table._repr_html_())] == [
        24
    ] * 3


def test_html_is_aligned_without_a_style_sheet(p):
    page = paper_tables.sensitivity_summary(p, ["theta"], "paper")._repr_html_()
    assert 'left">theta<' in page and 'right">16026.14<' in page and 'center">Optimal value<' in page
