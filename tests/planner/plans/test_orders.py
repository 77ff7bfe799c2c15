"""From today's stock to what to order today."""

import re
import shlex
import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest

import sepq

ITEMS = """Product,Unit cost,on_hand,on_order,Lead time (days),Pack size,Annual demand,Demand SD per day,K,h
Pump,36,95,0,21,1,249,0.562,40,9
Gasket,2,10,200,7,50,3298,4.115,40,0.5
Valve,12,40,0,14,10,1471,2.177,40,3
Nozzle,5,30,0,7,1,0,0,40,1
"""
DAILY = {"D per day": 50, "K": 50, "h per day": 0.01, "Lead time (days)": 7}  # a lot of 707


def plan_and_notes(plant):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return sepq.plan(plant).iloc[-1], "\n".join(str(note.message) for note in caught)


def test_three_more_columns(save):
    plans = sepq.plan(save(ITEMS))
    assert list(plans)[38:] == ["on_hand", "order_now", "release_in"]
    assert plans.Q.tolist() == [47, 750, 200, 0] and plans.on_hand.tolist() == [95, 10, 40, 30]
    assert plans.reorder_point[:3].tolist() == pytest.approx([18.57, 81.16, 69.82], abs=0.02)
    assert plans.order_now.tolist() == [0, 0, 200, 0]
    assert (365 * plans.release_in).tolist() == pytest.approx([112, 14.3, 0, np.nan], abs=0.1, nan_ok=True)
    assert sepq.plan(DAILY)[["on_hand", "order_now", "release_in"]].isna().all(axis=None)


@pytest.mark.parametrize(
    ("more", "order_now", "release_in"),
    [
        ({"on_hand": 351}, 0, 0.02),
        ({"on_hand": 350}, 707, 0),
        ({"on_hand": 300, "on_order": 100}, 0, 1),
        ({"on_hand": -357}, 1414, 0),
        ({"on_hand": -356}, 707, 0),
        ({"on_hand": -356, "theta": 0.2, "lot_multiple": 800}, 1600, 0),  # a lot has only 640 good items
        ({"on_hand": 450, "review_period": "2 days"}, 707, 0),
        ({"on_hand": 500, "review_period": "2 days", "safety_stock": 25}, 0, 0.5),
        ({"on_hand": 100, "Lead time (days)": ""}, 0, 2),
        ({"on_hand": 100, "Lead time (days)": "", "safety_stock": 75}, 0, 0.5),
        ({"on_hand": 100, "Lead time (days)": "", "review_period": "2 days"}, 707, 0),
    ],
)
def test_the_order_lifts_the_stock_above_the_reorder_point(more, order_now, release_in):
    (row,) = sepq.plan(DAILY | more).itertuples()
    assert (row.order_now, row.release_in) == pytest.approx((order_now, release_in))


def test_the_printout_opens_with_the_most_urgent(solve, save):
    code, out, _ = solve(save(ITEMS + "Seal,1,-5,0,7,1,365,0,40,1\n"))
    assert code == 0 and out.splitlines()[1:5] == [
        "  Seal: order 171 now. The stock is already short by 5, and a lot takes 7 days.",
        "  Valve: order 200 now. The stock runs out in 9.9 days, and a lot takes 14 days.",
        "  Gasket: order in 14.3 days. What is on hand lasts 1.1 days, so chase what is on order.",
        "",
    ]
    assert "Pump\n  Order in 112 days.\n" in out


def test_orders_to_place_lead_by_their_lateness_and_orders_to_chase_follow(solve, save, tmp_path):
    rows = ["Later,2.5,0,2", "Chase,1,50,9", "Little,1,0,2", "Late,5,0,20"]
    path = save("\n".join(["name,on_hand,on_order,Lead time (days)", *rows]))
    solve(path, "--set", "D=1 per day", "K=8", "h=1 per day", "--report", tmp_path / "a.xlsx")
    names = [row[0] for row in openpyxl.load_workbook(tmp_path / "a.xlsx")["Orders"].values]
    assert names[-4:] == ["Late", "Little", "Chase", "Later"]


def test_urgency_is_compared_across_time_units(solve, save):
    text = "name,time_unit,D,K,h,on_hand,Lead time (days)\nWeekly,week,70,9,1,50,7\nYearly,year,365,9,1,1,7"
    assert re.findall(r"(\w+): order", solve(save(text))[1]) == ["Yearly", "Weekly"]


def test_with_enough_stock_the_next_order_is_named(solve, save):
    out = solve(save(ITEMS), "--set", "on_hand=500", "on_order=0")[1]
    assert out.startswith("Order nothing now. The next is Gasket, in 46 days.")


def test_the_reports_open_with_the_orders(solve, save, tmp_path, monkeypatch):
    monkeypatch.setattr("sepq_planner.reports.plan_figures.figures", lambda *_: [])
    for name in ("a.html", "a.xlsx"):
        solve(save(ITEMS), "--report", tmp_path / name)
    page = (tmp_path / "a.html").read_text("utf-8")
    order = [
        "order 200 now",
        "What to order now",
        ">Valve<",
        "9.9 days",
        ">Gasket<",
        "chase",
        ">Pump<",
        "112",
    ]
    assert sorted(order, key=page.partition("<h1>")[2].index) == order
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames[:2] == ["Orders", "Summary"]
    rows = [row[:3] for row in book["Orders"].values][-3:]
    assert rows == [("Valve", 200, None), ("Gasket", None, 14.3), ("Pump", None, 112)]


def test_a_long_file_has_its_orders_in_columns(solve, save, tmp_path):
    path = save(
        "name,D per day,K,h per day,on_hand,Lead time (days)"
        + "".join(f"\nP{k},1,8,1,{k},2" for k in range(12))
    )
    out = solve(path)[1]
    assert re.search(r"P2 +4 +4 ", out) and re.search(r"P11 +9 +4 ", out) and "Safety" not in out
    assert solve(path, "--out", tmp_path / "a.csv")[1].startswith("Order 3 products now")
    assert pd.read_csv(tmp_path / "a.csv").order_now.tolist() == [4] * 3 + [0] * 9


@pytest.mark.parametrize("unit", ["year", "week", "day", "shift", "hour", ""])
def test_what_a_reorder_point_assumes_is_said_once_with_a_flag_that_works(solve, save, unit):
    path = save("name,time_unit,D,K,h,lead_time" + "".join(f"\nP{k},{unit},900,4000,2,0.1" for k in range(3)))
    _, before, err = solve(path)
    (flag,) = re.findall(r"watched all the time.*(--set \".*?\")", before + err)
    _, out, err = solve(path, *shlex.split(flag.replace("<number>", "2").replace("<time>", f"{unit}s")))
    assert "watched" not in err and "planned without" not in err and out.count("Check the stock every") == 3
    assert solve(path, "--set", "review_period=0")[1] == before


def test_a_review_period_runs_on_the_clock_and_keeps_the_promise():
    yearly = {
        "D per year": 18_250,
        "K": 50,
        "h per year": 3.65,
        "Lead time (days)": 7,
        "Demand SD per day": 12,
    }
    row, notes = plan_and_notes(yearly | {"review_period": "1 day"})
    assert (row.Q, round(row.reorder_point, 2), round(row.safety_stock, 2)) == (707, 435.88, 35.88)
    assert "watched" not in notes and "lumps" not in notes


@pytest.mark.parametrize(
    ("more", "warned"),
    [
        ({"demand_sd": 130}, False),
        ({"demand_sd": 135}, True),
        ({"demand_sd": 135, "safety_stock": 9}, False),
        ({"demand_sd": 135, "review_period": "1 day"}, False),  # the wait for a check counts too
    ],
)
def test_demand_that_varies_by_more_than_its_mean_comes_in_lumps(more, warned):
    assert ("in lumps" in plan_and_notes(DAILY | more)[1]) == warned


def test_python_is_warned_of_a_stock_that_runs_out():
    assert "runs out before a lot can arrive" in plan_and_notes(DAILY | {"on_hand": 349})[1]
    assert "before what is on order" in plan_and_notes(DAILY | {"on_hand": 349, "on_order": 1})[1]
    assert "run" not in plan_and_notes(DAILY | {"on_hand": 350})[1]


@pytest.mark.parametrize("stock", [{"on_hand": "lots"}, {"on_hand": 5, "on_order": -1}, {"on_hand": "inf"}])
def test_a_stock_that_cannot_be_read_is_named_and_gives_no_plan(stock):
    with pytest.raises(sepq.ParameterError, match=list(stock)[-1]):
        sepq.plan(DAILY | stock)


def test_a_blank_stock_is_named_and_not_taken_for_none():
    row, notes = plan_and_notes(DAILY | {"name": ["A", "B"], "on_hand": [0, ""]})
    assert np.isnan(row.order_now) and "there is no order for B" in notes


def test_that_there_is_no_lead_time_is_said_once():
    for stock in ({"on_hand": 5}, {"demand_sd": 5}, {"on_hand": 5, "demand_sd": 5}):
        assert plan_and_notes({"D": 50, "K": 50, "h": 0.01} | stock)[1].count("no lead time") == 1
