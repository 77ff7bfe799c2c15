"""An answer in the planner's terms: when to order, their words and units, and one workbook for everything."""

import csv
import re
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from chapters import chapter
from samples import filled_template

import sepq
from sepq.common.files import PARAMS
from sepq.common.words import Units
from sepq_planner.plans.plan import COLUMNS
from sepq_planner.reading.units.calendar import Calendar
from sepq_planner.reports import results, sheets
from sepq_planner.wording.amounts import duration

DATA = Path(__file__).parent.parent / "data/readings"
YEARLY = {"Annual demand": 3650, "K": 50, "h per year": 2, "C_ei per year": 1}
Z = 1.6448536269514722


def test_the_reference_reorder_points():
    textbook = {
        "D": 1300,
        "demand_sd": 150,
        "lead_time": 1 / 12,
        "K": 8,
        "h": 0.225,
        "service_level": 7.5 / 7.725,
    }
    assert sepq.plan(textbook)[["Q", "reorder_point"]].round(3).values.tolist() == [[304, 190.337]]
    found = [
        sepq.plan(DATA / name)[["safety_stock", "reorder_point"]]
        for name in ("reorder_point.csv", "history_in_columns.csv")
    ]
    assert np.vstack(found).round(2).tolist() == [[65.79, 705.79], [0, 180], [27.16, 227.16]]


@pytest.mark.parametrize(
    ("more", "stock", "point"),
    [
        ({"Lead time (days)": 9, "Lead time SD (days)": 2}, Z * 20, 90 + Z * 20),
        ({"Lead time (weeks)": 4, "Std dev of weekly demand": 10}, Z * 20, 280 + Z * 20),
        ({"Lead time (days)": 9, "Safety stock": 7, "Demand SD per day": 99}, 7, 97),
        (
            {"Lead time (working days)": 25, "Demand SD per day": 4, "days_per_year": 250},
            Z * 20,
            365 + Z * 20,
        ),
        ({"Lead time (days)": 0}, 0, 0),
    ],
)
def test_when_to_order_changes_no_lot_and_no_cost(more, stock, point):
    (plain,), (row,) = sepq.plan(YEARLY).itertuples(), sepq.plan(YEARLY | more).itertuples()
    assert (row.safety_stock, row.reorder_point, row.safety_stock_cost) == pytest.approx(
        (stock, point, 3 * stock)
    )
    assert (row.Q, row.TCU) == (plain.Q, plain.TCU)


@pytest.mark.parametrize(
    "fault",
    [
        {"Lead time": "soon"},
        {"Lead time (days)": -1},
        {"Lead time (kg)": 2},
        {"Lead time (days)": 2, "Service level": 1},
        {"Lead time (working days)": 2},
    ],
)
def test_a_fault_in_ordering_is_named_and_gives_no_plan(fault):
    with pytest.raises(sepq.ParameterError, match="Lead time|Service level"):
        sepq.plan(YEARLY | fault)


@pytest.mark.parametrize(
    ("value", "time", "calendar", "running", "text"),
    [
        (0.1443, "year", {}, False, "53 days"),
        (0.5, "year", {}, False, "6 months"),
        (1e-4, "year", {}, False, "53 minutes"),
        (3, "week", {}, False, "3 weeks"),
        (12, "day", {"days_per_week": 5}, False, "12 working days"),
        (0.25, "day", {"hours_per_day": 8}, False, "2 working hours"),
        (0.75 / 4160, "year", {"hours_per_day": 16, "days_per_week": 5}, True, "45 minutes"),
        (0.4, "week", {}, True, "0.4 weeks"),
        (2, "", {}, False, "2 time units"),
    ],
)
def test_a_duration_comes_in_the_unit_that_fits(value, time, calendar, running, text):
    assert duration(value, Units(time), Calendar(calendar), running) == text


def test_round_off_is_no_saving(solve):
    out = solve(DATA / "saving_of_nothing.csv")[1]
    assert "Today's lot of 1,500 is the best" in out and "saves" not in out


def test_the_balanced_plan_leads_and_the_caveat_stands_beside_the_figure(solve):
    out = solve(PARAMS / "paper.yaml")[1]
    assert out.index("535,475.52") < out.index("257,421.09") and re.search(r"257,421.09.*understates", out)


@pytest.fixture
def mine(command, tmp_path):
    command("template", tmp_path / "mine.xlsx")
    return filled_template(tmp_path / "mine.xlsx")


@pytest.mark.parametrize("name", ["solve", "schedule"])
def test_the_filled_template_is_answered_in_words(command, mine, tmp_path, name):
    code, out, err = command(name, mine, "--report", tmp_path / "a.html")
    page = re.sub(r"(?s)<style.*?</style>|<[^>]*>", " ", (tmp_path / "a.html").read_text("utf-8"))
    assert code == 0 and "doubt" not in err and "ハウジング" in out
    assert not re.findall(r"\b(?:[CKt]_\w+|theta|TCU|nan|lot_multiple|max_cycle|\de-\d+)\b", out + err + page)


def test_the_report_opens_with_the_decision(solve, mine, tmp_path):
    solve(mine, "--report", tmp_path / "a.html", "--set", "lead_time=4 days")
    page, plans = (tmp_path / "a.html").read_text("utf-8"), sepq.plan(mine, case=2, model="balanced")
    savings = (plans.current_TCU - plans.TCU).dropna().sort_values(ascending=False)
    order = [
        f"{plans.TCU.sum():,.2f}",
        f"{savings.sum():,.2f}",
        *plans.name[savings.index],
        "<img",
        "<details>",
    ]
    assert sorted(order, key=page.index) == order and len(savings) > 1 and "assumed</td>" not in page


@pytest.mark.slow
def test_the_filled_template_in_the_notebooks_and_a_run(command, mine):
    assert "this is for `Lid`" in chapter(20, str(mine)).made.text
    assert "Tub" in chapter(21, str(mine)).made.text
    code, _, err = command("reproduce", "--params", mine)
    assert code == 1 and "Pick one with --product or product=: 'Lid', 'Tub'" in err


def test_a_sheets_limit_is_said(solve, save, tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "SHEET_ROWS", 10)
    solve(
        save("name,D,K,h\nX,9,-1e999,1" + "".join(f"\nP{k},{k + 50},5,1" for k in range(12))),
        "--report",
        tmp_path / "a.xlsx",
    )
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["Summary"]
    assert sheet.max_row == 10 and any("of these 12 rows" in str(cell.value) for cell in sheet["A"])


def test_the_quick_csv_is_the_plain_one(solve, mine, tmp_path):
    solve(mine, "--out", tmp_path / "quick.csv")
    with (tmp_path / "quick.csv").open(encoding="utf-8-sig") as file:
        header, *rows = csv.reader(file)
    plans = sepq.plan(mine)
    assert tuple(header) == COLUMNS and [float(row[4]) for row in rows] == plans.TCU.tolist()
    block = [
        np.array(c, dtype)
        for c, dtype in ((['="a"', "b"], object), ([0.1, 0.1], float), ([None, 2], object), ([1, 2], int))
    ]
    results.write_blocks(tmp_path / "a.csv", ["name", *"xyz"], [block, block])
    results.write(tmp_path / "b.csv", ["name", *"xyz"], [*zip(*(c.tolist() for c in block), strict=True)] * 2)
    assert (tmp_path / "a.csv").read_bytes() == (tmp_path / "b.csv").read_bytes()


def test_flags_as_people_type_them(solve, save, capsys):
    path = save("D,K,h\n900,5,1")
    assert solve("--set", "K=20", path, "--case", "II") == solve(path, "--set", "K=20", "--case", 2)
    assert "Order 190" in solve("--set", "K=20", path)[1]
    for flags in ([], ["--free", "n"], ["--emission-cap", "9"]):
        assert "never held" in solve(path, "--set", "n=1", *flags)[2]
    with pytest.raises(SystemExit):
        solve("--help")
    assert re.search(
        r"(?s)For example:\n  sepq solve .*In Case I nothing.*A model says", capsys.readouterr().out
    )


def test_a_bought_products_stock_falls_in_the_chart(command, save, tmp_path):
    command("schedule", save("D,900\nK,40\nh,2\n"), "--report", tmp_path / "a.html")
    points = re.search(r'<polyline points="([^"]*)"', (tmp_path / "a.html").read_text("utf-8"))[1]
    assert float(points.rpartition(",")[2]) > 90  # the bottom of a box of 100


def test_whole_runs_are_named_and_the_report_does_not_warn_of_rows_it_lacks(solve, mine, tmp_path):
    _, out, err = solve(mine, "--report", tmp_path / "a.html")
    assert out.count("whole runs between stops") == 1 and "this one has 1." in out  # the others have packs
    assert "paper" not in (tmp_path / "a.html").read_text("utf-8").split("<img")[0]
