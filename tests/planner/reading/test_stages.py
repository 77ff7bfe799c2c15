"""The reader makes one pass, and holds the thresholds that the docs state."""

import copy
from collections import Counter
from dataclasses import replace

import pytest

import sepq
from sepq.common.files import PARAMS
from sepq_planner.loading.plants import read
from sepq_planner.reading.apply.assembly import apply
from sepq_planner.reading.guess import cells
from sepq_planner.reading.guess.source import reading_of, survey

HEAD = "Item,Annual demand,Order cost,Holding cost"


def test_each_text_is_recognised_once_and_the_middle_of_a_large_table_never(save, monkeypatch):
    seen, recognise = Counter(), cells.recognise
    monkeypatch.setattr(cells, "recognise", lambda raw: seen.update([raw]) or recognise(raw))
    read(PARAMS / "products.csv")
    assert set(seen.values()) == {1}
    seen.clear()
    read(save("\n".join([HEAD, *(f"Part {k},900,50,2" for k in range(2000))])))
    assert "Part 0" in seen and "Part 1000" not in seen


def test_no_stage_changes_what_it_is_given(save):
    path = save(
        f"Pack size,5\n\n{HEAD},Pack size,Lead time (days),Buyer\nA,900,50,2,10,ask,7\nB,x,50,2,10,3,7"
    )
    table, columns = survey(path)
    before = copy.deepcopy(table), list(columns)
    reading = reading_of(table, columns)
    products = apply(path, table, reading, whole=True)
    assert (table, columns) == before and reading == reading_of(table, columns)
    said = products.said()
    with pytest.raises(sepq.ParameterError):
        products.require_valid()
    assert products.said() == said == replace(products).said() and sorted(products.faults) == [0, 1]


def test_a_bare_holding_rate_is_yearly_from_five_percent_and_else_asked_about(save):
    text = "Item,Monthly demand,Order cost,Unit cost,Holding rate\nA,900,50,100,"
    assert sepq.load(save(f"{text}5%")).h == pytest.approx(5 / 12)
    assert [answer.words for answer in read(save(f"{text}4.9%")).doubts[0].answers] == [
        "per year",
        "per month",
    ]


@pytest.mark.parametrize(("other", "agree"), [(100.9, True), (101.2, False)])
def test_two_columns_are_one_within_one_percent(save, other, agree):
    assert (not read(save(f"{HEAD},Set-up cost\nA,900,100,2,{other}\nB,900,9,2,9")).faults) == agree
    rate = read(save(f"{HEAD},Unit cost,Holding rate\nA,900,100,{other},500,20%"))
    assert rate.values["h"][0] == pytest.approx(other if agree else other + 100)


@pytest.mark.parametrize(("last", "products"), [("All,300,30,3,30,9", 2), ("All,300,30,3,9,9", 3)])
def test_a_row_with_no_word_for_total_is_one_if_over_three_quarters_of_its_figures_are_sums(
    save, last, products
):
    table = f"{HEAD},Unit cost,MOQ\nBolt,100,10,1,10,1\nNut,200,20,2,20,1\n{last}"
    assert len(read(save(table)).names) == products


@pytest.mark.parametrize(("header", "most"), [("Changeover", 1 / 12), ("Shelf life", 10), ("Lead time", 2)])
def test_the_longest_duration_that_is_offered_in_years(save, header, most):
    for share, is_offered in ((0.99, True), (1.01, False)):
        (doubt,) = read(save(f"{HEAD},{header}\nA,900,50,2,{share * most}")).doubts
        assert any(answer.words == "in years" for answer in doubt.answers) == is_offered


@pytest.mark.parametrize(("h", "doubted"), [(10, False), (10.1, True)])
def test_holding_that_costs_more_than_the_item_is_doubted(save, h, doubted):
    assert bool(read(save(f"{HEAD},Unit cost\nA,900,50,{h},10")).doubts) == doubted


@pytest.mark.parametrize(("titles", "found"), [(198, True), (200, False)])
def test_the_header_is_within_the_first_200_filled_rows(save, solve, titles, found):
    assert (solve(save("A title\n" * titles + f"{HEAD}\nA,900,50,2"))[0] == 0) == found


def test_a_column_that_breaks_a_rule_stops_that_product_alone(save):
    products = read(save(f"{HEAD},Avg annual production\nA,900,50,2,100\nB,900,50,2,1800"))
    assert list(products.faults) == [0] and "cannot meet demand" in products.faults[0][0].text
