"""The checks on what was read. The files are made up, and each was once planned wrongly in silence."""

import locale
import random
import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from pathlib import Path

import pandas as pd
import pytest
from answers import answers_in, chosen

import sepq
from sepq_planner.reading.sources import cells
from sepq_planner.sales.days import in_words, readings
from sepq_planner.sales.spelling import MONTH_NAMES

DATA = Path(__file__).parent.parent / "data" / "checked"
COSTS = "--set", "K=50", "h=2 per year"
FIRST = date(2026, 1, 5)
HEADER = ["Date", "SKU", "Qty"]
PLANT = "Product,Annual demand,Order cost,Holding cost (per year)"


@pytest.fixture
def sales(solve, monkeypatch):
    """Plan items.csv from a history."""
    monkeypatch.chdir(DATA / "sales")
    return lambda history, *flags: solve("items.csv", "--history", history, *flags)


@pytest.fixture
def products(solve, monkeypatch):
    monkeypatch.chdir(DATA / "products")
    return solve


def lot_and_point(out):
    found = re.search(r"(?s)(?:Order|Make) ([\d,]+) every(?:.*falls to ([\d,]+))?", out).groups("0")
    return tuple(int(figure.replace(",", "")) for figure in found)


def daily(count, amount=lambda k: 8 + k % 5):
    return [[FIRST + timedelta(k), "A", amount(k)] for k in range(count)]


@pytest.mark.parametrize(
    ("name", "span", "lot", "point"),
    [
        ("month_and_day", "13 weeks, 5 Jan to 30 Mar", 312, 140),
        ("year_and_week", "12 weeks, 29 Dec 2025 to 16 Mar 2026", 312, 140),
        ("newest_first", "6 months, Oct to Mar", 310, 139),
        ("one_tuesday", "8 weeks, 2 Mar to 20 Apr 2026", 311, 142),
        ("ends_mid_month", "6 months, 31 Jan to 30 Jun 2026", 310, 146),
        ("week_53", "19 weeks, 27 Oct 2025 to 2 Mar 2026", 312, 140),
        ("serial_with_time", "90 days, 1 Jan to 31 Mar 2026", 312, 140),
    ],
)
def test_the_calendar_is_read_and_its_span_has_a_line(sales, name, span, lot, point):
    code, out, err = sales(f"{name}.csv", "--strict")
    assert code == 0 and lot_and_point(out) == (lot, point)
    assert f"items.csv: the sales cover {span}" in err.splitlines()
    assert ("left out as unfinished" in err) == (name == "ends_mid_month")


def test_the_report_shows_the_span(sales, tmp_path):
    sales("one_tuesday.csv", "--report", tmp_path / "r.html")
    assert ">The sales cover 8 weeks, 2 Mar to 20 Apr 2026<" in (tmp_path / "r.html").read_text("utf-8")


def test_a_product_that_began_among_columns_of_months(solve, save):
    months = [f"{date(2026, month, 1):%Y-%m}" for month in range(1, 13)]
    rows = [["SKU", *months], ["New", *[0] * 5, *[60] * 7], ["Old", *[60, 70] * 6]]
    command = save(rows), *COSTS, "lead_time=14 days"
    code, out, err = solve(*command)
    assert code == 1 and "New has no sale before 2026-06" in err and out.count(" every ") == 1
    assert lot_and_point(solve(*command, *chosen(err, "launched"), "--strict")[1].partition("Old")[0]) == (
        190,
        28,
    )
    out = solve(*command, *chosen(err, "=mean"), "--strict")[1]
    assert "New\n  Order 145 every" in out and out.count("falls to") == 1


def test_slow_movers_seldom_seem_to_begin_or_stop(solve, save):
    rng = random.Random(1)
    rare = [[FIRST + timedelta(k), f"S{i}", 1] for i in range(40) for k in rng.sample(range(365), 1 + i % 8)]
    code, _, err = solve(save([HEADER, *daily(365), *rare]), *COSTS, "--strict")
    assert code == 0 and "no sale before" not in err


def test_stray_dates_are_named(sales):
    code, out, err = sales("two_dated_1900.csv")
    assert code == 1 and not out and re.search("row 62 .*row 63 ", err)
    assert lot_and_point(sales("two_dated_1900.csv", *chosen(err, "leave"), "--strict")[1]) == (312, 140)


MONTHS = [name.title() for name in MONTH_NAMES]
DOUBTS = {  # a history, and the words of its question
    "kinds": (
        DATA / "sales/cancelled.csv",
        r"'Status' has several kinds.*Shipped \(900\), Cancelled \(900\)",
    ),
    "kinds by their cells": (
        [[*HEADER, "Remark"], *([*row, "void" if k == 3 else ""] for k, row in enumerate(daily(30)))],
        "'Remark' has several kinds",
    ),
    "running totals": (DATA / "sales/year_to_date.csv", "keep rising"),
    "running totals that restart": (
        [HEADER, *([date(2025 + k // 12, k % 12 + 1, 1), "A", 300 * (k % 12 + 1)] for k in range(4, 20))],
        "keep rising",
    ),
    "running totals of each month": (
        [HEADER, *daily(150, lambda k: 10 * (FIRST + timedelta(k)).day)],
        "keep rising",
    ),
    "stock movements": (
        [HEADER, *daily(60, lambda k: -10 if k % 6 else 70)],
        "50 of 60 quantities are below 0",
    ),
    "several units": (
        [[*HEADER, "Unit"], *([*row, "Each" if k % 3 else "Case of 24"] for k, row in enumerate(daily(30)))],
        "'Unit' has several kinds.*Case of 24.*in one unit",
    ),
    "twice": ([HEADER, *daily(40), *daily(40)], "row 42, .* repeat earlier rows"),
    "overlap": ([HEADER, *daily(90), *daily(90)[80:]], "row 92, .* repeat earlier rows"),
    "a hole": ([HEADER, *daily(360)[:150], *daily(360)[215:]], "a wide gap parts"),
    "a stray": ([HEADER, *daily(60), [FIRST + timedelta(90), "A", 9]], "a wide gap parts row 62 "),
    "mostly empty": (
        [HEADER, *(daily(300)[k] for k in (0, 23, 61, 80, 122, 160, 179, 230))],
        "only 8 of 231",
    ),
    "no years": ([["Month", "SKU", "Qty"], *([m, "A", 90 + k] for k in (0, 7) for m in MONTHS)], "no year"),
    "two spellings": ([HEADER, *daily(30), [FIRST, "A.", 9]], "'A.' may be another spelling of 'A'"),
}


@pytest.mark.parametrize(("rows", "words"), DOUBTS.values(), ids=DOUBTS)
def test_a_history_in_doubt_has_no_plan_until_it_is_answered(sales, save, rows, words):
    history = rows if isinstance(rows, Path) else save(rows)
    code, out, err = sales(history, "--column", f"{'YTD qty' if 'year_to' in history.name else 'Qty'}=D")
    assert (code, out) == (1, "") and re.search(f"question: .*{words}", err)
    first, *others = answers_in(err)
    assert lot_and_point(sales(history, *first.flags, "--strict")[1])[0] == first.lot
    for answer in others:
        code, out, again = sales(history, *answer.flags)
        assert not re.search(f"question: .*{words}", again)
        assert answers_in(again) if code else lot_and_point(out)[0] == answer.lot


SURE = {
    "returns below 0": [
        [*HEADER, "Type"],
        *([*row, "Sale"] for row in daily(40)),
        [FIRST, "A", -2, "Return"],
    ],
    "types of payment": [
        [*HEADER, "Payment type"],
        *([*row, "ab"[k % 2]] for k, row in enumerate(daily(40))),
    ],
    "numbered transactions": [
        [*HEADER, "Transaction ID", "Unit price"],
        *([*row, 7000 + k, 2 + k % 2] for k, row in enumerate(daily(40))),
    ],
    "one item each": [
        HEADER,
        *([FIRST + timedelta(random.Random(k).randrange(90)), "A", 1] for k in range(200)),
    ],
    "twice a day": [
        HEADER,
        *([f"{day} {time}", name, 5] for day, name, _ in daily(40) for time in ("09:00", "15:30")),
    ],
    "a holiday": [HEADER, *daily(360)[:200], *daily(360)[221:]],
    "twice a week": [HEADER, *(row for row in daily(120) if row[0].weekday() in (0, 3))],
    "a week that rises": [HEADER, *daily(70, lambda k: 1 + k % 7)],
}


@pytest.mark.parametrize("rows", SURE.values(), ids=SURE)
def test_an_ordinary_history_raises_no_question(sales, save, rows):
    assert sales(save(rows), "--strict")[0] == 0


def test_a_headers_word_decides_for_dates_that_keep_no_beat(sales, save):
    rows = [[date(2026, month, day), "A", 300] for month, day in enumerate((3, 27, 14, 8, 21, 29), 1)]
    path = save([HEADER, *rows])
    assert lot_and_point(sales(path, *chosen(sales(path)[2], "its month"), "--strict")[1]) == (310, 139)
    assert lot_and_point(sales(save([["Month", "SKU", "Qty"], *rows]), "--strict")[1]) == (310, 139)


@pytest.mark.parametrize(("name", "reply"), [("pasted_twice", "drop"), ("two_spellings", "same")])
def test_alone_copies_and_spellings_have_an_answer(solve, name, reply):
    path = DATA / "sales" / f"{name}.csv"
    code, out, err = solve(path, *COSTS)
    assert (code, out) == (1, "")
    out = solve(path, *COSTS, *chosen(err, f"={reply}"), "--strict")[1]
    assert lot_and_point(out)[0] == 427 and out.count(" every ") == 1


def test_a_lead_time_that_only_receipts_have(solve):
    command = DATA / "sales/lead_time_on_receipts.csv", *COSTS, "--ignore", "Receipts"
    code, _, err = solve(*command, "--strict")
    assert code == 1 and "is 0 or blank in the latest row of Lamp" in err
    out = solve(*command, *chosen(err, "earlier"), "--strict")[1]
    assert "Order 427 now" in out and lot_and_point(out) == (427, 294)
    assert out == solve(*command, "--ignore", "Lead time (days)", "--set", "lead_time=28 days")[1]
    assert lot_and_point(solve(*command, *chosen(err, "latest row"), "--strict")[1]) == (427, 0)


def test_a_number_with_two_readings_has_both_answers(sales, solve, save, tmp_path):
    err = sales("thousands.csv")[2]
    assert [answer.lot for answer in answers_in(err)] == [589, 319]
    assert lot_and_point(sales("thousands.csv", *chosen(err, "is 1200"), "--strict")[1])[0] == 589
    path, saved = save(f"{PLANT}\nBolt,150.000,50,2"), tmp_path / "columns.yaml"
    large, small = answers_in(solve(path)[2])
    assert (large.lot, small.lot) == (2739, 87)
    solve(path, *large.flags, "--explain", "--save-columns", saved)
    assert lot_and_point(solve(path, "--columns", saved, "--strict")[1])[0] == 2739
    assert "point or comma" in solve(path, "--set", "decimal_mark=dot")[2]


@pytest.mark.parametrize(
    "cell",
    [
        "Thu Mar 05 10:15:00 UTC 2026",
        "Thu, 05 Mar 2026 10:15:00 +0100",
        "10:15 5 March 2026",
        "05MAR2026:10:15:00",
        "20260305T101500",
        "2026-03-05 10:15:00,123",
        "46086,75",
        "20260305.0",
    ],
)
def test_a_date_with_a_time(cell):
    assert [days.tolist() for days in readings([cell], "").values()] == [[date(2026, 3, 5)]]


def test_dates_depend_on_no_locale_and_no_version_of_pandas():
    before = locale.setlocale(locale.LC_TIME)
    try:
        for name in ("de_DE.UTF-8", "fr_FR.UTF-8"):  # where it is installed
            with suppress(locale.Error):
                locale.setlocale(locale.LC_TIME, name)
        days = [readings([cell], "")[""][0] for cell in ("3 May 2026", "9999-12-31", "2025-W53")]
        assert list(map(in_words, days)) == ["3 May 2026", "31 Dec 9999", "29 Dec 2025"]
    finally:
        locale.setlocale(locale.LC_TIME, before)


def test_times_of_day_change_nothing(save, monkeypatch):
    monkeypatch.setattr("sepq_planner.sales.cells._MANY_ROWS", 100)
    rows = [[datetime(2026, 1, 1) + timedelta(seconds=25_013 * k), "A", k % 9] for k in range(400)]
    plain = save([HEADER, *([time.date(), *rest] for time, *rest in rows)], ".tsv")
    sources = plain, save([HEADER, *rows]), pd.DataFrame(rows, columns=HEADER)
    assert len({sepq.load(DATA / "sales/items.csv", history=source).D for source in sources}) == 1


def test_a_huge_cell_in_a_history_is_refused_and_a_long_one_is_cut(sales, save):
    code, _, err = sales(save([HEADER, *daily(300), [FIRST, "x" * 3_000_000, 1]]))
    assert code == 1 and "characters in a row" in err and len(err) < 300
    assert len(sales(save([HEADER, *daily(300), [FIRST, "x" * 100_000, 1]]))[2]) < 1500


def test_a_history_with_no_lines_is_refused_before_it_is_read(sales, save, monkeypatch):
    path = save(b"x" * 3_000_000)
    monkeypatch.setattr("sepq_planner.reading.sources.delimited._records", None)
    assert "characters in a row" in sales(path)[2]
    monkeypatch.setattr(cells, "MAX_BYTES", 1000)
    assert "limit of 1,000 bytes" in sales(path)[2]


def test_most_rows_are_never_offered_to_be_left_out(sales, save):
    path = save([HEADER, *daily(60, lambda k: "n/a" if k % 6 else 70)])
    code, _, err = sales(path, "--column", f"{HEADER[2]}=D")
    assert code == 1 and "no clear quantity in row 3 ('n/a')" in err and not answers_in(err)


@pytest.mark.parametrize(("cell", "advice"), [("NaN", "Correct that"), ("$3", "Write it with no unit")])
def test_the_advice_on_a_bad_quantity_fits_it(sales, save, cell, advice):
    assert advice in sales(save([HEADER, *daily(40, lambda k: 9 if k else cell)]))[2]


def test_a_history_of_which_no_figure_is_clear_has_both_answers(sales, save):
    err = sales(save([HEADER, *daily(60, lambda k: "150.000")]))[2]
    assert [answer.flags[1] for answer in answers_in(err)] == ["decimal_mark=comma", "decimal_mark=point"]


@pytest.mark.parametrize(
    ("sold", "reply", "mean"),
    [([10, 20, 30, 40, 50, 60], "each is one period's", 35), ([50, 20, "", 40, 10, 60], "a blank means", 30)],
)
def test_an_answer_on_numbered_weeks_keeps_them_weeks(solve, save, sold, reply, mean):
    path = save([["Product", *(f"Week {k}" for k in range(1, 7))], ["A", *sold]])
    flags = *chosen(solve(path, *COSTS)[2], reply), "--answer", "trend=mean"
    status, out, _ = solve(path, *COSTS, *flags, "--strict")
    assert status == 0 and f"Order {round((2 * mean * 52 * 50 / 2) ** 0.5)} every" in out


def test_a_production_time_may_be_that_of_one_item(products, save):
    command = "production_time.csv", "--set", "hours_per_year=2000", "--strict"
    code, _, err = products(*command)
    assert code == 1 and lot_and_point(products(*command, *chosen(err, "one item"))[1])[0] == 490
    text = Path("production_time.csv").read_text().replace("Production time", "Maintenance interval")
    assert products(save(text), *command[1:])[0] == 0


def test_a_minimum_beside_a_stock_may_be_a_reorder_level(products):
    command = "min_max.csv", "--ignore", "Max Quantity", "--strict"
    code, _, err = products(*command)
    assert code == 1 and [answer.lot for answer in answers_in(err)] == [60, 19]
    assert products(*command, *chosen(err, "reorder level"))[0] == 0
    assert products(*command, "--ignore", "On Hand")[0] == 0


def test_what_is_reserved_is_not_in_the_stock(products, save):
    code, out, err = products("reserved.csv", "--strict")
    assert (
        code == 0 and "Order 427 now. The stock runs out in 2 days" in out and "less what is reserved" in err
    )
    net = save(Path("reserved.csv").read_text().replace("On hand", "Available qty"))
    assert "Order in 20 days" in products(net, *chosen(products(net)[2], "already"), "--strict")[1]


def test_nor_in_that_of_a_timetable():
    plant = {"name": ["A", "B"], "D per day": [10, 20], "P per day": 100, "K": 50, "h per day": 0.01}
    held = sepq.timetable(plant | {"on_hand": [300, 400], "reserved": [280, 0]}, span="90 days")
    assert held.equals(sepq.timetable(plant | {"on_hand": [20, 400]}, span="90 days"))
    assert not held.equals(sepq.timetable(plant | {"on_hand": [300, 400]}, span="90 days"))


def test_a_z_is_no_service_level(products, save):
    code, _, err = products("z_value.csv")
    assert code == 1 and "=service_level" not in err
    text = Path("z_value.csv").read_text()
    assert "=service_level" in products(save(text.replace("1.65", "97")))[2]
    code, _, err = products(save(text.replace(" Z", "").replace("1.65", "1.65%")), "--strict")
    assert code == 1 and "service level below 50 %" in err and len(answers_in(err)) == 2


def test_the_name_tells_the_rows_apart(products):
    assert sepq.plan("plant_and_material.csv", 2, "balanced").name.tolist() == ["M100", "M200", "M300"]


def test_a_bare_lead_time_is_asked_about(products):
    _, out, err = products("bare_lead_time.csv")
    assert not out and "years" not in err
    assert lot_and_point(products("bare_lead_time.csv", *chosen(err, "in days"))[1]) == (427, 80)


@pytest.mark.parametrize(
    "text",
    [
        (DATA / "products/slow_mover.csv").read_text(),
        f"{PLANT},Current lot\nBolt,3650,50,2,9000",
        "Product,Annual demand,Order cost,Unit cost,Holding rate (per month)\nBolt,3650,50,2,20%",
    ],
)
def test_unlikely_figures_can_be_confirmed(solve, save, text):
    code, out, err = solve(save(text), "--column", "Annual demand=D per year")
    assert (code, out) == (1, "")
    code, out, _ = solve(save(text), *chosen(err, "are right"), "--strict")
    assert code == 0
    assert "Washer" not in text or lot_and_point(out)[0] == 141


def test_rows_with_no_name_and_no_demand_are_no_products(products):
    code, out, err = products("routing.csv", "--history", "routing_sales.csv", *COSTS, "hours_per_year=2000")
    assert code == 0 and re.findall(r"(?m)^\S.*", out) == ["Axle", "Hub"]
    assert err.count("row 3") == 1 and "row 3, row 4, row 6, with no name and no demand" in err


def test_offers_are_few_and_likely(solve, sales, save):
    headers = "Product,Annual demand,Holding cost (per year),Supplier risk,Receipts,Reconfiguration cost"
    offered = [answer.flags[1] for answer in answers_in(solve(save(f"{headers}\nA,900,2,3,40,75"))[2])]
    assert offered == ["Reconfiguration cost=K", "<header>=K", "K=<amount>"]
    rows = [
        ["Date", "SKU", "Order number", "Items"],
        *([*row[:2], 7000 + k, 5] for k, row in enumerate(daily(30))),
    ]
    assert [answer.flags[1] for answer in answers_in(sales(save(rows))[2])] == ["Items=D", "layout=count"]


def test_a_spread_with_no_lead_time_is_offered_one(solve, save):
    path = save(f"{PLANT},Demand SD per day\nRope,3650,50,2,4")
    assert '--set "lead_time=<number> <time>"' in solve(path)[2]


def test_what_matters_has_its_own_line(solve, save):
    err = solve(DATA / "sales/lead_time_on_receipts.csv", *COSTS)[2]
    assert re.search(r"(?m)csv: each product's other inputs are those of its latest row$", err)
    refusal = solve(save([[f"Strange header {k}" for k in range(40)], [7] * 40]))[2]
    assert max(map(len, refusal.splitlines())) < 600
