"""Timetables from the stock on hand, replayed by a checker that shares no code with the scheduler."""

import random
import re
import warnings
from datetime import datetime
from math import inf, sqrt

import numpy as np
import openpyxl
import pandas as pd
import pytest
from answers import answers_in
from machines import check_the_rules, random_machine

import sepq
from sepq.common.files import PARAMS

MOULDING = PARAMS / "machines/moulding.csv"
START = "2027-01-04 06:00"  # a Monday
TWO = {"name": ["A", "B"], "D": 100, "P": 500, "K": 80, "h": 0.02, "setup_time": 0.5}  # lots of 1,000


def timetable_and_notes(products, case=2, **more):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return sepq.timetable(products, case, **more), [str(note.message) for note in caught]


def stock_through_time(plant, table, span, case):
    """The good items that can meet demand, just before and after each run's start and end."""
    runs = table[(table.name == plant["name"]) & (table.activity == "run")]
    start, end, quantity = (runs[name].to_numpy(float) for name in ("start", "end", "quantity"))
    if case == 1:
        start = end = runs.groupby("lot").end.transform("max").to_numpy(float)
    moments = np.concatenate([start - 1e-9, end - 1e-9, end + 1e-9, [0, span]])
    time = np.unique(moments.clip(0, span))
    done = ((time[:, None] - start) / np.maximum(end - start, 1e-12)).clip(0, 1)
    return time, plant["on_hand"] + (1 - plant.get("theta", 0)) * done @ quantity - plant["D"] * time


def replay(products, table, notes, span, case=2):
    """Check every rule, and that just what runs out is named, rightly. Returns those names."""
    check_the_rules(products, table)
    pattern = r"(\S+) runs out: it is short (?:\S+ times, )?by up to (\S+), from (the start|\S+)"
    named = {found[1]: found for note in notes if (found := re.match(pattern, note))}
    for plant in products:
        name, (time, stock) = plant["name"], stock_through_time(plant, table, span, case)
        if stock.min() > -1e-4:
            assert name not in named, "a false alarm"
            kept = stock.min() > plant.get("safety_stock", 0) - 1e-4
            assert kept != any(f"{name} is below its safety stock" in note for note in notes), "safety stock"
            continue
        assert name in named, "a shortage that is not named"
        depth, begins = (
            float(text.replace(",", "").replace("the start", "0")) for text in named[name].groups()[1:]
        )
        k = np.argmax(stock < -1e-4)
        ran_out = time[k - 1] + max(stock[k - 1], 0) / plant["D"] if k else 0
        assert begins == pytest.approx(ran_out, abs=0.011), "the wrong time"
        assert depth >= -stock.min() - 1e-4 and (stock[-1] < 0 or depth < 1.001 - stock.min()), (
            "the wrong depth"
        )
    return set(named)


def with_stock(products, seed):
    """Stocks from a backlog to years of cover, and some safety stocks."""
    rng = random.Random(seed)
    for plant in products:
        lot = sqrt(2 * plant["K"] * plant["D"] / plant["h"])
        plant["on_hand"] = round(
            lot * rng.choice([-0.05, 0, 0.2, 0.5, 0.5, 1, 1, 3, 40]) * rng.uniform(0.5, 1.5)
        )
        if rng.random() < 0.3:
            plant["safety_stock"] = round(0.1 * lot)
    return products


@pytest.mark.slow
def test_random_machines_keep_every_rule_and_name_every_shortage():
    outcomes = []
    for seed in range(50):
        products, case = with_stock(random_machine(seed), seed), 1 + seed % 2
        table, notes = timetable_and_notes(products, case, span=600)
        outcomes.append(bool(replay(products, table, notes, 600, case)))
    assert 5 < sum(outcomes) < 45


def test_the_replay_sees_each_fault():
    products = pd.DataFrame(TWO | {"on_hand": [0, 900]}).to_dict("records")
    table, notes = timetable_and_notes(products, span=50)
    assert replay(products, table, notes, 50) == {"A"}
    for broken_notes, why in (
        (notes[1:], "not named"),
        ([notes[0].replace("up to 50", "up to 49")], "depth"),
        ([notes[0].replace("from the start", "from 1")], "time"),
        ([notes[0], notes[0].replace("A", "B")], "false alarm"),
    ):
        with pytest.raises(AssertionError, match=why):
            replay(products, table, broken_notes, 50)


def share_without_a_shortage(load, machines, stocks):
    """Of machines with no rule and no stop, from stocks of 0.1 to 1 lot."""
    rng, clean = random.Random(load), []
    for _ in range(machines):
        weights = [rng.uniform(0.2, 1) for _ in range(rng.randint(3, 8))]
        products = []
        for i, weight in enumerate(weights):
            D = 10 ** rng.uniform(1.5, 3)
            plant = {
                "name": f"P{i}",
                "D": D,
                "P": D * sum(weights) / (load * weight),
                "K": rng.uniform(50, 500),
            }
            products.append(plant | {"h": rng.uniform(0.3, 3) / D, "setup_time": rng.uniform(0.05, 0.3)})
        lots = sepq.schedule(products).lots.groupby("name").Q.first()
        for _ in range(stocks):
            stocked = [p | {"on_hand": round(rng.uniform(0.1, 1) * lots[p["name"]])} for p in products]
            clean.append(not replay(stocked, *timetable_and_notes(stocked, span=250), 250))
    return np.mean(clean)


@pytest.mark.slow
@pytest.mark.parametrize(("load", "least"), [(0.3, 1), (0.6, 0.99), (0.85, 0.86)])
def test_stocks_of_a_tenth_to_one_lot_seldom_run_out(load, least):
    assert share_without_a_shortage(load, machines=5, stocks=4) >= least


@pytest.mark.parametrize("case", [1, 2])
def test_a_surplus_is_used_up_before_more_is_made(case):
    products = pd.DataFrame(TWO | {"on_hand": [2650, 99_000], "safety_stock": [200, 0]}).to_dict("records")
    table, notes = timetable_and_notes(products, case, span=100)
    assert not replay(products, table, notes, 100, case) and set(table.name) == {"A"}
    assert stock_through_time(products[0], table, 100, case)[1].min() == pytest.approx(200, abs=2)
    assert table.start.min() > 21 and "needs no lead-in" in notes[0]


def test_stock_for_the_whole_span_makes_nothing(command, save, tmp_path):
    path = save("name,D,P,K,h,on_hand,hours_per_day,days_per_week,time_unit\nA,100,500,80,0.02,1e9,8,5,day")
    for name in ("a.html", "a.xlsx"):
        flags = ("--report", tmp_path / name, "--timetable", tmp_path / "t.csv", "--start", START, "--strict")
        code, out, _ = command("schedule", path, *flags)
        assert code == 0 and "make nothing" in out and pd.read_csv(tmp_path / "t.csv").empty


def test_the_lead_in_is_priced_and_the_pattern_follows_it():
    table, notes = timetable_and_notes(TWO | {"K": [70, 50], "C_ek": 10, "on_hand": [120, 130]}, span=100)
    count, cost, time = re.search(r"of (\d+) lot.* for (\S+) in set-up.* from (\S+)", notes[0]).groups()
    changeovers = table[table.activity == "changeover"]
    early = changeovers[changeovers.start < float(time) - 0.01]
    assert len(early) == int(count) and early.name.map({"A": 80, "B": 60}).sum() == float(cost)
    cycle = sepq.schedule(TWO | {"K": [80, 60]}).lots["T"][0]
    gaps = changeovers.drop(early.index).groupby("name").start.diff().dropna()
    assert gaps.tolist() == pytest.approx([cycle] * len(gaps), abs=0.003) and len(gaps) > 12


def test_a_machine_with_no_time_to_catch_up_says_so():
    full = TWO | {"P": 250, "setup_time": 1, "min_lot": 1000, "max_lot": 1000, "on_hand": [0, 0]}
    products = pd.DataFrame(full).to_dict("records")
    table, notes = timetable_and_notes(products, span=50)
    assert replay(products, table, notes, 50) == {"A", "B"} and "no time to make up" in notes[2]


def test_a_product_with_no_stock_given_gets_an_opening_stock_and_orders_are_not_counted():
    table, notes = timetable_and_notes(TWO | {"on_hand": [700, ""], "on_order": [5000, 0]}, span=50)
    opening = table.groupby("name").opening_stock.first()
    products = pd.DataFrame(TWO | {"on_hand": opening.tolist()}).to_dict("records")
    assert not replay(products, table, notes, 50) and opening["A"] == 700
    assert stock_through_time(products[1], table, 50, 2)[1].min() < 1
    assert table.equals(sepq.timetable(TWO | {"on_hand": [700, ""]}, span=50))
    assert re.search("(?s)no stock on hand is given for B.*on order is not counted.*for A", "\n".join(notes))


def test_rework_and_instant_lots_start_from_stock_too():
    plants = TWO | {"P": [500, inf], "theta": 0.2, "rework_share": 0.5, "P_r": 300, "on_hand": [90, 130]}
    table, notes = timetable_and_notes(plants, span=60)
    runs = table[table.activity == "run"]
    for name, on_hand in (("A", 90), ("B", 130)):
        lots = runs[runs.name == name].groupby("lot").agg(start=("start", "min"), Q=("quantity", "sum"))
        before_each = on_hand + 0.9 * (lots.Q.cumsum() - lots.Q) - 100 * lots.start
        assert -1e-6 < before_each.min() < 3
    assert not any("runs out" in note for note in notes)


def test_the_shortage_is_named_first_and_fails_a_strict_run(command, tmp_path):
    flags = ("schedule", MOULDING, "--start", START, "--timetable", tmp_path / "t.csv")
    code, out, err = command(*flags, "--strict")
    assert code == 1 and "C-310 runs out" in err and not list(tmp_path.iterdir())
    with pytest.raises(sepq.ParameterError, match="C-310 runs out"):
        sepq.timetable(MOULDING, strict=True)
    for name in ("a.html", "a.xlsx"):
        code, out, _ = command(*flags, "--report", tmp_path / name)
    # Its changeover takes 2 hours, in which 90,000 * 2 / 4,000 are wanted.
    first = (
        "C-310 runs out on machine IM-2: it is short by up to 45, from Mon 4 Jan 2027 06:00 until Mon 4 Jan"
    )
    assert code == 0 and out.startswith(first) and out.count("runs out") == 1
    page = (tmp_path / "a.html").read_text("utf-8")
    assert page.partition("</h1>")[2].partition(">")[2].startswith(first)
    assert page.count('<rect class="shortage"') == 1 and "IM-2 can make" not in page
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book["Summary"]["A2"].value.startswith(first)
    assert datetime(2027, 1, 4, 6) in next(row for row in book["Timetable"].values if "changeover" in row)
    times = [cell for row in book["Timetable"].values for cell in row if isinstance(cell, datetime)]
    assert all(f"{time.day} {time:%b %Y %H:%M}" in page for time in times)


def worked_minutes(start, hours_a_day, days_a_week, count):
    """Every minute of work from `start`, found by walking through the calendar."""
    days = [day for day in pd.date_range(start, periods=count) if day.weekday() < days_a_week]
    return [day + pd.Timedelta(minutes=k) for day in days for k in range(round(60 * hours_a_day))]


@pytest.mark.parametrize(
    ("start", "hours", "days"),
    [(START, 16, 5), ("2027-01-09 22:00", 7.5, 5), ("2028-02-26", 24, 7), (START, 8, 6)],
)
def test_dates_follow_the_working_calendar(start, hours, days):
    plants = TWO | {"time_unit": "day", "setup_time": 0.5, "hours_per_day": hours, "days_per_week": days}
    table, notes = timetable_and_notes(plants, span=19, start=start)
    minutes = worked_minutes(start, hours, days, 35)
    for row in table.itertuples():
        begins, ends = (round(time * hours * 60) for time in (row.start, row.end))
        assert row.start_time == minutes[begins]
        assert row.end_time == minutes[ends - 1] + pd.Timedelta(minutes=1)
    worked = {5: "Monday to Friday", 6: "Monday to Saturday", 7: "every day"}[days]
    assert any(worked in note and "Holidays are not known" in note for note in notes)
    assert any("Saturday is not worked" in note for note in notes) == start.startswith("2027-01-09")
    assert table.drop(columns=["start_time", "end_time"]).equals(sepq.timetable(plants, span=19))


@pytest.mark.parametrize(
    ("days", "last"), [(220, "Friday"), (250, "Friday"), (261, "Friday"), (270, "Saturday")]
)
def test_the_days_of_a_year_give_whole_days_a_week(days, last):
    plants = TWO | {"time_unit": "day", "hours_per_day": 8, "days_per_year": days}
    assert any(f"Monday to {last}" in note for note in timetable_and_notes(plants, span=9, start=START)[1])


def test_dates_are_dates_in_every_file(command, tmp_path):
    expected = sepq.timetable(MOULDING, start=datetime(2027, 1, 4, 6))
    for name, read in (("t.csv", pd.read_csv), ("t.xlsx", pd.read_excel)):
        command("schedule", MOULDING, "--start", START, "--timetable", tmp_path / name)
        table = read(tmp_path / name, parse_dates=["start_time", "end_time"])
        assert list(table)[-2:] == ["start_time", "end_time"]
        assert table.end_time.dt.round("s").tolist() == expected.end_time.tolist()
    assert openpyxl.load_workbook(tmp_path / "t.xlsx").active["M2"].is_date


@pytest.mark.parametrize("unit", ["", "year", "month", "week", "day", "shift", "hour"])
def test_dates_without_a_calendar_are_refused_with_flags_that_work(command, save, unit):
    flags = [
        "schedule",
        save(f"name,D,P,K,h,time_unit\nA,100,500,800,2,{unit}"),
        "--start",
        START,
        "--span",
        3,
    ]
    for _ in range(3):
        code, out, err = command(*flags)
        if code:
            flags += answers_in(err)[0].flags
    assert code == 0 and "--set" in flags and "Mon 4 Jan 2027 06:00" in out


@pytest.mark.parametrize("start", ["04/01/2027", "soon", "", "2027-02-30", 5, pd.NaT])
def test_a_start_that_cannot_be_used(start):
    with pytest.raises(sepq.ParameterError, match="must look like"):
        sepq.timetable(MOULDING, start=start)


def test_without_dates_the_report_has_working_days_with_hours_and_minutes(command, tmp_path):
    assert (
        command("schedule", MOULDING, "--report", tmp_path / "a.html", "--strict")[0] == 1
    )  # short for --strict
    command("schedule", MOULDING, "--report", tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text("utf-8")
    assert "day 1, 3 h 00 min" in page and "working day</span>" in page and "(years)" not in page
