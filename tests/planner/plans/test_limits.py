"""The thresholds, roundings and limits that the docs state, each tried on both sides."""

import re
from math import sqrt

import pytest

import sepq
from sepq_planner.loading.plants import read
from sepq_planner.machine.patterns import find_patterns
from sepq_planner.plans.batch import Planning
from sepq_planner.plans.cautions import Findings
from sepq_planner.reports import report


def listing(count, header="name,D,K,h", row="900,40,2"):
    return header + "".join(f"\nP{k},{row}" for k in range(count))


@pytest.fixture
def page(command, save, tmp_path):
    """The report that a command writes for a file with this text."""

    def page(text, name="solve"):
        command(name, save(text), "--report", tmp_path / "report.html")
        return (tmp_path / "report.html").read_text("utf-8")

    return page


@pytest.fixture
def no_figures(monkeypatch):
    monkeypatch.setattr("sepq_planner.reports.plan_figures.figures", lambda *_: [])


def test_a_reorder_point_and_a_safety_stock_are_rounded_up(solve, save):
    header, row = "name,D,K,h,lead_time,safety_stock", "900,40,2,0.25,7.1"  # 225 + 7.1
    out = solve(save(listing(1, header, row)))[1]
    assert "falls to 233." in out and "safety stock of 8." in out
    assert re.search(r"P0 .* 233 .* 8 ", solve(save(listing(6, header, row)))[1])


@pytest.mark.parametrize(("dearer", "warned"), [(0.09, False), (0.11, True)])
def test_whole_runs_are_called_dear_from_ten_per_cent(solve, save, dearer, warned):
    # A lot of k times the best costs (k + 1/k)/2 times as much.
    k, best = 1 + dearer + sqrt((1 + dearer) ** 2 - 1), sqrt(2 * 900 * 4000 / 0.5)
    out = solve(save(f"D,900\nP,1800\nK,4000\nh,1\nt_p,{k * best / 1800}"))[1]
    assert ("whole runs make this lot dear" in out) == warned


def test_savings_are_ranked_by_what_they_come_to_in_a_year(page, save, no_figures):
    text = "name,time_unit,D,K,h,current_lot\nYearly,year,900,40,2,600\nWeekly,week,900,40,2,300"
    savings = sepq.plan(save(text)).eval("current_TCU - TCU")
    assert savings[1] < savings[0] < 52 * savings[1]
    assert page(text).index("Weekly") < page(text).index("Yearly")


def test_the_reserve_of_a_timetable_pays_for_its_carbon_too(command, save):
    def added(h, C_ei):
        text = listing(2, "name,D,P,K,h,C_ei,t_p,t_m,setup_time", f"400,2000,50,{h},{C_ei},10,1,0.1")
        return float(re.search(r"add about ([\d.]+)", command("schedule", save(text))[1])[1])

    assert added(0.01, 0.03) == added(0.04, 0)


def test_five_products_are_told_in_sentences_and_ten_are_printed_beside_a_file(solve, save, tmp_path):
    assert [solve(save(listing(count)))[1].count("Order 190") for count in (5, 6)] == [5, 0]
    printed = ["P0" in solve(save(listing(count)), "--out", tmp_path / "a.csv")[1] for count in (10, 11)]
    assert printed == [True, False]


@pytest.mark.parametrize(
    ("plant", "doubt"),
    [
        ({"K": 4.9**2 * 500}, ""),
        ({"K": 5.1**2 * 500}, "over five years"),
        ({"D per year": 1e9, "K": (1.1 / 8760) ** 2 * 5e8}, ""),
        ({"D per year": 1e9, "K": (0.9 / 8760) ** 2 * 5e8}, "under an hour"),
        ({"current_lot": 9_900}, ""),
        ({"current_lot": 10_000}, "ten times"),
        ({"current_lot": 101}, ""),
        ({"current_lot": 100}, "a tenth"),
    ],
)
def test_an_unlikely_lot_is_a_doubt(plant, doubt):
    plant = {"D per year": 1000, "K": 500, "h per year": 1} | plant  # a lot of 1,000, once a year
    if doubt:
        with pytest.raises(sepq.ParameterError, match=doubt):
            sepq.plan(plant, strict=True)
    else:
        assert len(sepq.plan(plant, strict=True)) == 1


def test_a_page_details_twenty_products_and_cuts_a_table_at_2000_rows(page, no_figures):
    text = page(listing(2001))
    assert text.count("<li>Order 190") == 20 and "first 2000 rows of 2001" in text


def test_the_inputs_of_10000_products_are_listed():
    products = read({"D": [900] * 10_001, "K": 40, "h": 2})
    section = report.inputs_of(products, range(10_001))
    assert len(set(section.columns["Product"])) == 10_000 and "first 10,000" in section.about


def test_twenty_machines_are_drawn(page):
    text = "name,machine,D,P,K,h" + "".join(f"\nP{k},M{k},900,2000,40,2" for k in range(21))
    assert page(text, "schedule").count("what runs when") == 20


def test_a_span_is_a_year_or_ten_repeats_and_reaches_each_first_lot():
    plant = {"name": ["A", "B"], "P": 600, "K": 0, "h": 0.2, "setup_time": 0.375}  # it repeats every 1.25
    assert sepq.timetable(plant | {"D": 120}).lot.max() == 10
    assert sepq.timetable(plant | {"D": 120, "time_unit": "week"}).lot.max() == 42
    with pytest.warns(sepq.InputNote, match="lengthened"):
        assert set(sepq.timetable(plant | {"D": 120}, span=0.01).name) == {"A", "B"}
    with pytest.raises(sepq.ParameterError, match="the limit is 200,000"):
        sepq.timetable(plant | {"D": 120}, span=63_000)


def test_planning_changes_nothing_that_it_was_given():
    plants = {
        "name": ["A", "B", "C"],
        "D per year": [1, 900, 0],
        "K": 400,
        "h per year": 1,
        "P per year": 5000,
    }
    products = read(plants | {"emission_cap": ["", 1e-9, ""], "C_ep": 1})
    before = products.said()
    findings = Findings(products)
    list(findings.watch(Planning(products, ["balanced"], [2])))
    patterns = find_patterns(products)
    assert products.said() == before
    assert patterns.notes and findings.noted().doubts and sorted(findings.noted().faults) == [0, 1]


@pytest.mark.parametrize(("every", "is_planned"), [(19_000, True), (21_000, False)])
def test_a_pattern_has_up_to_20000_lots(every, is_planned):
    lots = [100, 100 * every]  # the second product is made once for so many lots of the first
    plants = {
        "name": ["A", "B"],
        "D": 100,
        "P": [1000, 1e9],
        "K": 1,
        "h": 1,
        "min_lot": lots,
        "max_lot": lots,
    }
    if is_planned:
        assert len(sepq.schedule(plants).lots) == every + 1
    else:
        with pytest.raises(sepq.ParameterError, match="Widen the rules|20,000"):
            sepq.schedule(plants)
