"""The right plan, or no plan. The files are made up, and release 1.4 planned each on a guess."""

import io
import json
import random
import re
import shlex
from datetime import date, timedelta
from math import ceil
from pathlib import Path

import numpy as np
import pytest
from answers import answers_in, chosen, questions_in

import sepq

TESTS = Path(__file__).parents[2]
GUESSES = TESTS / "planner/data/guesses"
COSTS = '--set K=40 "h=2 per year"'
ONE, TWO = "one_item.csv --history", "two_items.csv --history"
HEADER = ["Date", "SKU", "Qty"]
A = {"A": (312, 140)}  # of 10 a day, in one_item.csv


@pytest.fixture
def run(solve, tmp_path, monkeypatch):
    """The status, the lot and the reorder point of each product that is planned, and the notes."""
    monkeypatch.chdir(GUESSES)

    def run(command, *flags):
        out = tmp_path / "out.json"
        out.unlink(missing_ok=True)
        words = shlex.split(command) if isinstance(command, str) else command
        code, _, err = solve(*words, *flags, "--out", out, "--model", "balanced")
        rows = json.loads(out.read_text("utf-8")) if out.exists() else []
        points = [row["reorder_point"] and ceil(row["reorder_point"] - 1e-6) for row in rows]
        plans = {
            row["name"]: (row["Q"], point) if point else row["Q"]
            for row, point in zip(rows, points, strict=True)
        }
        return code, plans, err

    return run


@pytest.fixture
def sales(run, save):
    """The same for one_item.csv with a history of these rows."""
    return lambda rows, *flags: run(ONE, save(rows), *flags)


def daily(count, amount=lambda k: 10, name="A"):
    return [[date(2026, 1, 1) + timedelta(k), name, amount(k)] for k in range(count)]


@pytest.mark.parametrize(
    ("typed", "right"),
    {
        "dozens.csv": {"Egg": (775, 461)},
        "time_per_unit.csv --set hours_per_year=2000": {"Gear": 490},
        "numeric_id.csv": {"19": 245, "24": 200},
        f"{ONE} quarters.csv": A,
        "two_sites.csv --history site_sales.csv": {"A at North": (294, 126), "A at South": (99, 15)},
        f"products_as_columns.csv {COSTS} --column Date=date": {"Aspirin": 204, "Bandage": 645, "Syrup": 102},
        f"joined_export.csv {COSTS}": {"a-1": 219, "b-1": 0, "c-1": 69},
        f"two_years_of_weeks.csv {COSTS}": {"A": 144, "B": 250},
        "../histories/lumpy.csv": {"Seal": 60},
        "../histories/lumpy.csv --set safety_stock=45": {"Seal": (60, 49)},
    }.items(),
)
@pytest.mark.filterwarnings("error")
def test_right_with_no_question(run, typed, right):
    assert run(typed, "--strict")[:2] == (0, right)


ASKED = [  # the command, who is planned meanwhile, words of the answer, and what that gives
    ("hinges.csv", {}, "per year", {"Hinge": 721}),
    (f"{ONE} orders_and_invoices.csv", {}, "only INV", {"A": (315, 163)}),
    (f"{ONE} exported_twice.csv --columns saved_by_1.4.yaml", {}, "are copies", {"A": (315, 163)}),
    (f"{ONE} orders_and_invoices.csv --columns saved_by_1.4.yaml", {}, "only SO", {"A": (315, 163)}),
    (f"{ONE} ../checked/sales/cancelled.csv", {}, "only Shipped", A),
    (f"{ONE} month_first_dots.csv", {}, "month first", {"A": (310, 139)}),
    (f"{ONE} ../checked/sales/month_so_far.csv", {}, "incomplete", {"A": (310, 146)}),
    (f"{ONE} ../checked/sales/year_to_date.csv", {}, "running totals", {"A": (310, 139)}),
    (f"{TWO} launched.csv", A, "it is new", A | {"B": (540, 420)}),
    (f"{TWO} stopped.csv", A, "no longer sold", A | {"B": 0}),
    (f"{TWO} stopped.csv", A, "sell again", A | {"B": (540, 420)}),
    (f"{TWO} stopped.csv", A, "mean of all", A | {"B": 379}),
    (f"two_warehouses.csv --history pooled_sales.csv {COSTS}", {}, "North", {"A-1": 219}),
    (f"two_warehouses.csv --history pooled_sales.csv {COSTS}", {}, "evenly", {"A-1": 155}),
    (
        f"unknown_name_column.csv {COSTS} --column Tag=date --column Menge=D",
        {},
        "'Ware'",
        {"Flour": 693, "Salt": 69, "Butter": 219},
    ),
    (f"row_per_item_sold.csv {COSTS} --column Date=date", {}, "one item sold", {"Bun": 132, "Tea": 94}),
]


@pytest.mark.parametrize(("typed", "meanwhile", "words", "right"), ASKED, ids=[row[2] for row in ASKED])
def test_a_question_holds_its_product_back_until_its_user_answers(
    run, tmp_path, typed, meanwhile, words, right
):
    saved = tmp_path / "columns.yaml"
    code, plans, err = run(typed, "--save-columns", saved)
    assert (code, plans) == (1, meanwhile)
    assert run(typed, "--columns", saved)[:2] == (1, meanwhile)
    assert run(typed, *chosen(err, words), "--strict", "--save-columns", saved)[:2] == (0, right)
    assert run(typed, "--columns", saved, "--strict")[:2] == (0, right)


def test_what_the_table_adds_in_words(run, solve):
    assert "Order 775 now" in solve("dozens.csv")[1]
    assert "no sales of b-1" in run(f"joined_export.csv {COSTS}")[2]
    assert "Transaction=D" not in run(f"row_per_item_sold.csv {COSTS} --column Date=date")[2]
    assert run(f'{TWO} unread.csv --column "Qty=D or none"')[:2] == (1, A)
    two = f"products_as_columns.csv {COSTS} --column Date=date --column Aspirin=D --column Bandage=D"
    assert run(two)[:2] == (1, {}) and "layout=columns" in run(two)[2]


SOURCES = sorted(
    path
    for folder in (TESTS / "planner/data", TESTS / "stored", TESTS.parent / "params")
    for path in folder.rglob("*")
    if path.suffix in (".csv", ".xlsx", ".yaml") and "published" not in path.parts
)


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_no_product_with_an_open_question_has_figures_saved_or_not(run, tmp_path, path):
    """A product is planned only if no printed answer to any question would change its figures."""
    for k, command in enumerate([[path], [path, *shlex.split(COSTS)], ["two_items.csv", "--history", path]]):
        saved = tmp_path / f"{k}.yaml"
        code, plans, err = run(command, "--save-columns", saved)
        asked = {text: own for text, own in questions_in(err).items() if "question: " in text or not plans}
        assert code == 1 or not asked
        if asked and saved.exists():
            assert run(command, "--columns", saved)[:2] == (code, plans)
        for answer in (answer for own in asked.values() for answer in own if plans):
            assert "<" in answer.written or plans.items() <= run(command, *answer.flags)[1].items(), answer
        if plans or (k == 1 and path.parent.name not in ("guesses", "sales")):
            break


def test_every_output_leaves_out_the_product_that_waits(solve, command, tmp_path, monkeypatch):
    monkeypatch.chdir(GUESSES)
    page, timetable = tmp_path / "a.html", tmp_path / "a.csv"
    out = solve(*TWO.split(), "launched.csv", "--report", page)[1]
    for text in (out, page.read_text("utf-8")):
        assert text.index("No plan until a question is answered: B.") < text.index("order 312 now")
    flags = "--set", "P=90000 per year", "--timetable", timetable
    assert command("schedule", *TWO.split(), "launched.csv", *flags)[0] == 1 and not timetable.exists()
    with pytest.warns(sepq.InputNote) as notes:
        assert sepq.plan("two_items.csv", history="launched.csv").name.tolist() == ["A"]
    arguments = re.search(r"a lot of 540 +(.*)", str(notes[-1].message))[1]
    assert sepq.load("two_items.csv", history="launched.csv", **eval(f"dict({arguments})")).D[1] == 30 * 365
    with pytest.raises(sepq.ParameterError, match="B has no sale before"):
        sepq.load("two_items.csv", history="launched.csv")


def test_an_unlikely_result_is_kept_out_of_a_file_that_is_written_as_the_plans_come(run, save):
    rows = [
        ["Item", "Annual demand", "K", "h per year"],
        *([f"P{k}", 900, 50, 2] for k in range(20)),
        ["Odd", 1, 50, 2],
    ]
    code, plans, _ = run([save(rows)])
    assert code == 1 and len(plans) == 20 and "Odd" not in plans


def test_a_reply_is_about_its_own_product_and_its_own_period(run, save):
    assert run(f"{TWO} launched.csv --answer start:A=launched")[:2] == (1, A)
    assert run(f"{ONE} ../checked/sales/month_so_far.csv", "--answer", "period:Nov 2026=finished")[0] == 1
    assert "must be drop or count" in run("hinges.csv --answer copies=yes")[2]
    assert "no check is called 'copy'" in run("hinges.csv --answer copy=drop")[2]


def test_an_answer_for_a_few_rows_does_not_hold_for_many(sales):
    rows = daily(90, lambda k: 8 + k % 5)
    few = chosen(sales([HEADER, *rows, *rows[40:50]])[2], "sale of its own")
    assert sales([HEADER, *rows, *rows[40:50]], *few)[0] == 0 and sales([HEADER, *rows, *rows], *few)[0] == 1
    unread = "--column", "Qty=D or none"
    assert sales([HEADER, *daily(90, lambda k: 10 if k % 30 else "ten")], *unread)[:2] == (0, A)
    assert sales([HEADER, *daily(90, lambda k: 10 if k % 3 else "ten")], *unread)[:2] == (1, {})


def test_a_month_whose_row_has_no_date_is_not_a_month_of_no_sales(run, save):
    rows = [
        [f"2026-0{k}-01" if (name, k) != ("B", 3) else "soon", name, 300]
        for k in range(1, 7)
        for name in "AB"
    ]
    plans = run(TWO, save([HEADER, *rows]), "--column", "Date=date or none")[1]
    assert plans["A"] == plans["B"] == (310, 139)


@pytest.mark.parametrize(
    ("header", "kinds", "kept"),
    [
        ("Belegart", ["RE", "AB"], "RE"),
        ("BWART", [601, 101], "601"),
        ("Storno", ["", "X"], ""),
        ("is_void", [0, 1], "0"),
        ("Ref", ["{k}", "C{k}"], "[0-9]*"),
        ("Cancelled at", ["", "2026-05-0{d}"], ""),
    ],
)
def test_any_column_that_sorts_the_rows_is_asked_about(sales, header, kinds, kept):
    rows = [
        [*row, str(kind).format(k=1000 + k, d=1 + k % 9)] for k, row in enumerate(daily(60)) for kind in kinds
    ]
    stated = "--column", "Date=date"
    code, plans, err = sales([[*HEADER, header], *rows], *stated)
    assert (code, plans) == (1, {}) and ["--keep", f"{header}={kept}"] in [
        own.flags for own in answers_in(err)
    ]
    assert sales([[*HEADER, header], *rows], *stated, "--keep", f"{header}={kept}")[:2] == (0, A)


def test_keeping_rows(run, sales, tmp_path):
    rows = [
        [*HEADER, "Status"],
        *([*row, kind] for row in daily(60, lambda k: 5) for kind in ("Paid", "Sent", "Void")),
    ]
    assert sales(rows, *chosen(sales(rows)[2], "only Paid, Sent"))[:2] == (0, A)
    assert "no row is left by --keep" in sales(rows, "--keep", "Status=Open")[2]
    assert "no header is 'State'" in sales(rows, "--keep", "State=Paid")[2]
    assert run("two_sites.csv --history site_sales.csv --keep Site=south")[1] == {"A": (99, 15)}
    assert run("numeric_id.csv", "--keep", "Product Card Id=2*")[1] == {"24": 200}
    assert sepq.load(GUESSES / "two_sites.csv", history="site_sales.csv", keep={"Site": "South"}).D < 400

    saved = tmp_path / "columns.yaml"
    sales(rows, "--keep", "Status=Paid", "--save-columns", saved)
    assert (
        sales(rows, "--columns", saved, "--keep", "Status=Sent")[1] == sales(rows, "--columns", saved)[1] != A
    )
    code, plans, err = sales([HEADER, *daily(60)], "--columns", saved)
    assert (code, plans) == (0, A) and "'Status' has lapsed" in err


@pytest.mark.parametrize(
    ("sold", "is_asked"), [("Flour.", True), ("Ｆｌｏｕｒ", False), ("Flo\u200bur", False)]
)
@pytest.mark.parametrize("rows", [5, 60])
def test_the_sales_of_a_name_that_is_spelt_otherwise_are_not_dropped(run, save, sold, is_asked, rows):
    products = save("Item,Order cost,Annual holding cost\nFlour,40,3\nSalt,40,3", ".txt")
    history = save(
        [HEADER, *daily(60, name="Salt"), *daily(rows, name=sold), *daily(60, name="Flour")[rows:]]
    )
    code, plans, err = run([products, "--history", history])
    assert (code, "Flour" in plans) == (is_asked, not is_asked)
    flags = chosen(err, "one product") if is_asked else []
    assert run([products, "--history", history], *flags)[1] == {"Flour": 312, "Salt": 312}


def test_a_strong_trend_is_asked_about_and_a_slight_one_is_not(sales):
    rng = random.Random(0)
    rising = [HEADER, *daily(90, lambda k: 10 + k // 30 * 10 + k % 3 - 1)]
    code, plans, err = sales(rising)
    assert (code, plans) == (1, {}) and "30.0 a period in the last third" in err
    assert sales(rising, *chosen(err, "last third"))[1]["A"][0] == 540
    assert sales(rising, *chosen(err, "mean of all"))[1] == {"A": 441}
    assert sales([HEADER, *daily(90, lambda k: 100 + k // 9 + rng.randrange(9))])[0] == 0


def test_a_season_gets_its_lot_and_no_reorder_point(sales):
    code, plans, err = sales([HEADER, *daily(360, lambda k: 20 if 120 <= k < 240 else 5)])
    assert (code, plans) == (0, {"A": 312}) and "is not steady" in err


def test_a_gap_whose_rows_are_missing_is_left_out(sales):
    rows = [HEADER, *daily(360)[:150], *daily(360)[215:]]
    assert sales(rows, *chosen(sales(rows)[2], "missing"))[:2] == (0, A)


def test_a_lead_time_in_working_days_is_not_lengthened():
    plant = {"D per week": 350, "demand_sd per week": 1e-9, "K": 50, "h per year": 2}
    assert sepq.plan(plant, lead_time="8 working days", days_per_week=5).reorder_point[0] == pytest.approx(
        8 * 70
    )


@pytest.mark.parametrize("lead_time", [3, 10, 14, 19])
def test_the_service_level_holds_in_a_five_day_week(lead_time):
    """Orders fall on working days, and a lead time's demand is that of the working days in it."""
    plant = {"D per week": 350, "demand_sd per week": 10 * 5**0.5, "K": 50, "h per year": 2}
    (point,) = sepq.plan(plant, lead_time=f"{lead_time} days", days_per_week=5).reorder_point
    rng = np.random.default_rng(0)
    worked = np.array([sum((start + k) % 7 < 5 for k in range(lead_time)) for start in range(5)])
    met = (rng.normal(70 * worked, 10 * np.sqrt(worked), (20_000, 5)) <= point).mean(axis=0)
    assert met.min() == pytest.approx(0.95, abs=0.005)


@pytest.mark.parametrize(
    ("demand", "cost", "words", "lot"),
    [
        ("Annual demand (pairs)", "Holding cost (per piece per year)", "", 316),
        ("Annual demand (pieces)", "Holding cost (per dozen per year)", "", 775),
        ("Annual demand (dozens)", "Holding cost (per year)", "", 224),
        ("Annual demand", "Holding cost (per dozen per year)", "single items", 775),
        ("Annual demand (cases)", "Holding cost (per piece per year)", "by the box", 224),
    ],
)
def test_all_inputs_count_one_thing(run, save, demand, cost, words, lot):
    path = save([["Item", demand, "Order cost", cost], ["Egg", 1000, 50, 2]])
    code, _, err = run([path])
    assert code == bool(words) and run([path], *(chosen(err, words) if words else ()))[1] == {"Egg": lot}


def test_products_as_columns_beside_a_list_or_with_other_words(run, save):
    products = save("Item,Order cost,Annual holding cost\nAspirin,40,2\nSyrup,40,2", ".txt")
    assert run([products, "--history", "products_as_columns.csv"])[:2] == (0, {"Aspirin": 204, "Syrup": 102})
    foreign = [save(Path("products_as_columns.csv").read_text().replace("Date", "Tag")), *shlex.split(COSTS)]
    code, _, err = run(foreign, "--column", "Tag=date")
    assert (
        code == 1 and run(foreign, "--column", "Tag=date", *chosen(err, "layout=columns"))[1]["Syrup"] == 102
    )


def test_saving_loses_no_answer_of_the_file_that_it_replaces(run, tmp_path):
    saved, flags = tmp_path / "columns.yaml", ("--save-columns", tmp_path / "columns.yaml")
    run(
        f'{ONE} exported_twice.csv --answer copies=drop --keep "Document=SO*" --set service_level=99%', *flags
    )
    before = run(f"{ONE} exported_twice.csv", "--columns", saved)[:2]
    run("hinges.csv", "--column", "Holding cost=h per year", *flags)
    run("hinges.csv", *flags)
    run(f"{ONE} month_first_dots.csv", *flags)  # which is refused
    assert run(f"{ONE} exported_twice.csv", "--columns", saved)[:2] == before and before[0] == 0
    assert "Holding cost: h per year\n" in saved.read_text("utf-8")
    run("hinges.csv", "--column", "Holding cost=h per week", *flags)
    assert "Holding cost: h per year" not in saved.read_text("utf-8")

    saved.write_text("Holding cost: h per yeer")
    assert "Saving would lose" in run("hinges.csv", *flags)[2] and "yeer" in saved.read_text()


def test_a_guess_becomes_an_answer_when_its_user_edits_its_line(run, tmp_path):
    saved = tmp_path / "columns.yaml"
    run("hinges.csv", "--save-columns", saved)
    saved.write_text(
        saved.read_text("utf-8").replace("Holding cost: h ", "Holding cost: h per year "), "utf-8"
    )
    assert run("hinges.csv", "--columns", saved)[:2] == (0, {"Hinge": 721})


def test_a_line_that_was_saved_in_doubt_is_a_guess(run, tmp_path):
    saved, command = tmp_path / "columns.yaml", f"{ONE} ../checked/sales/cancelled.csv"
    answered = "Date: date\nQty: D\nStatus: ignore\n"
    saved.write_text(answered)
    assert run(command, "--columns", saved)[0] == 0
    saved.write_text(
        answered + "# In doubt: 'Status' has several kinds\n# every row is a sale --ignore \"Status\"\n"
    )
    assert run(command, "--columns", saved)[:2] == (1, {})


def each_day(header, rows):
    """Ninety days of A, each with the rows that a function gives for the day's number and its sale of 10."""
    return [header, *(row for k, sale in enumerate(daily(90)) for row in rows(k, sale))]


EXPORTS = {  # a history as some system writes it, and words of each answer that leads to 10 a day
    "stock movements": (
        each_day(
            [*HEADER, "Movement type"],
            lambda k, s: [[*s[:2], "10-", 601]] + [[*s[:2], 90, 101]] * (k % 9 == 0),
        ),
        ["only 601", "left the stock"],
    ),
    "stock levels": (each_day(HEADER, lambda k, s: [[*s[:2], 300 - k % 30 * 10]]), ["are stocks"]),
    "a total of the stores": (
        each_day([*HEADER, "Store"], lambda k, s: [[*s[:2], 4, "N"], [*s[:2], 6, "S"], [*s, "All stores"]]),
        ["only them"],
    ),
    "a row for each parcel": (
        each_day(
            [*HEADER, "Order", "Tracking"],
            lambda k, s: [[*s, k, f"Z{k}-{n}"] for n in range(1 + (k % 3 == 0))],
        ),
        ["are copies"],
    ),
    "two series of documents": (
        each_day([*HEADER, "No"], lambda k, s: [[*s, 10_000 + k], [*s, 90_000 + k]]),
        ["only 9"],
    ),
    "kinds of billing": (
        each_day([*HEADER, "Billing type"], lambda k, s: [[*s, "F2"], [*s, "F5"]]),
        ["only F2"],
    ),
    "a code for a quantity": (each_day(HEADER, lambda k, s: [[*s[:2], 9999 if k == 40 else 10]]), ["a slip"]),
    "out of stock": (each_day(HEADER, lambda k, s: [[*s[:2], 0 if 30 < k < 60 else 10]]), ["out of stock"]),
    "a code with its name": (each_day(HEADER, lambda k, s: [[s[0], "[A] Apple", 10]]), ["one product"]),
    "a total below each month": (
        each_day(HEADER, lambda k, s: [s] + [[f"{s[0]:%b %Y}", "A", 300]] * (s[0].day == 28)),
        ["leave such rows out"],
    ),
    "whole sums of money": (
        each_day(["Date", "SKU", "Sales", "Unit price", "Menge"], lambda k, s: [[*s[:2], 50, 5, 10]]),
        ["'Menge'"],
    ),
    "a rolling sum": (
        each_day(["Date", "SKU", "Units last 7 days", "Menge"], lambda k, s: [[*s[:2], 70, 10]]),
        ["'Menge'"],
    ),
}


@pytest.mark.parametrize(("rows", "replies"), EXPORTS.values(), ids=EXPORTS)
def test_an_export_is_planned_from_the_printout_alone(sales, rows, replies):
    flags = []
    for words in replies:
        code, plans, err = sales(rows, *flags)
        assert (code, plans) == (1, {})
        flags += chosen(err, words)
    assert sales(rows, *flags)[:2] == (0, A)


@pytest.mark.parametrize(
    ("headers", "cells", "words"),
    [
        (["Status"], ["Active", "Discontinued"], "still to be ordered"),
        (["UOM", "Purchase UOM"], ["EA", "EA", "EA", "DZ"], "in one unit"),
        (["Reject count"], ["", 4], "what are the numbers"),
    ],
)
def test_a_column_of_a_list_holds_back_only_the_product_that_it_is_about(run, save, headers, cells, words):
    half = len(headers)
    rows = [["Item", "Annual demand", "K", "h per year", *headers]]
    code, plans, err = run(
        [save([*rows, ["A", 3650, 40, 3, *cells[:half]], ["B", 900, 40, 3, *cells[half:]]])]
    )
    assert (code, plans) == (1, {"A": 312}) and words in err


@pytest.mark.parametrize(
    "text",
    [
        "SKU,Bin,Annual usage,K,h per year,On hand\nA,1,3650,40,3,100\nA,2,3650,40,3,400",
        "SKU,Annual usage,K,Unit cost,Price per,Holding rate\nA,3650,40,1500,100,20%",
    ],
)
def test_a_list_whose_rows_are_not_what_they_seem(run, save, text):
    code, plans, err = run([save(text)])
    assert (code, plans) == (1, {}) and answers_in(err)


def test_a_product_that_is_sold_by_the_dozen_among_others_is_asked_about(run, save):
    rows = [
        [*HEADER, "UOM"],
        *([*row, "EA"] for row in daily(60)),
        *([*row, "DZ"] for row in daily(60, name="B")),
    ]
    assert run(TWO, save(rows))[:2] == (1, A)


@pytest.mark.parametrize("months", [6, 12])
def test_the_money_beside_each_months_quantity_is_no_period(run, save, months):
    headers = [f"{date(2026, k + 1, 1):%b} {word}" for k in range(months) for word in ("Sales", "Qty")]
    path = save([["SKU", *headers], ["A", *[1500, 300] * months]])
    assert run(ONE, path)[:2] == (0, {"A": (310, 139)})
    assert months < 12 or run([path, "--set", "K=40", "h=3 per year"])[1] == {"A": 310}


def test_the_second_of_two_months_may_be_unfinished(sales):
    code, _, err = sales([HEADER, ["2026-11", "A", 300], ["2026-12", "A", 40]])
    assert code == 1 and "period:Dec 2026=unfinished" in err


def test_ask_saves_a_reply_and_the_rows_to_keep(solve, run, tmp_path, monkeypatch):
    for k, history in enumerate(["launched.csv", "orders_and_invoices.csv"]):
        saved = tmp_path / f"{k}.yaml"
        monkeypatch.setattr("sys.stdin", io.StringIO(f"1\n{saved}\n"))
        code, _, err = solve(*TWO.split(), history, "--ask")
        repeated = err.splitlines()[-1]
        assert code == 0 and "--columns" in repeated and not re.search("--keep|--answer", repeated)
        assert run(TWO, history, "--columns", saved)[0] == 0


@pytest.mark.parametrize("sign", [1, -1])
def test_a_column_of_returned_items_is_asked_about(sales, sign):
    rows = [
        [*HEADER, "Qty returned", "Refund amount"],
        *([*row, 2 * sign, 9.5] for row in daily(60, lambda k: 12)),
    ]
    code, plans, err = sales(rows)
    assert (code, plans) == (1, {}) and "returned=subtract" in err
    assert sales(rows, "--answer", "returned=subtract")[:2] == (0, A)
    assert sales(rows, "--answer", "returned=ignore")[:2] == (0, {"A": (342, 168)})


def test_costs_in_several_currencies_are_asked_about(run, save):
    path = save("SKU,Annual usage,Unit cost,Currency\nA,3650,15,EUR\nB,3650,2400,JPY")
    flags = [path, "--set", "K=40", "holding_rate=20 percent per year"]
    assert run(flags)[:2] == (1, {})
    assert run(flags, "--keep", "Currency=EUR")[:2] == (0, {"A": 312})


@pytest.mark.parametrize("repeats_the_date", [True, False])
def test_an_orders_later_rows_may_take_its_status_and_date(sales, repeats_the_date):
    rows = [[*HEADER, "Status"]]
    for day, name, _ in daily(60):
        again = day if repeats_the_date else ""
        rows += [[day, name, 6, "Paid"], [again, name, 4, ""], [day, name, 7, "Void"], [again, name, 9, ""]]
    paid = "--keep", "Status=Paid"
    code, plans, err = sales(rows, *paid)
    assert (code, plans) == (1, {}) and "blanks:Status=above" in err
    assert sales(rows, *paid, "--answer", "blanks:Status=above")[:2] == (0, A)
    assert sales(rows, *paid, "--answer", "blanks:Status=none")[:2] == (0, {"A": (242, 84)})
    if not repeats_the_date:
        assert "blanks:Date=above" in sales(rows)[2]
        assert sales(rows, *paid, "--answer", "blanks:Date=above")[:2] == (0, A)


@pytest.mark.parametrize("money", ["Sales last 30 days", "Sales"])
def test_no_answer_on_a_unit_chooses_between_two_columns(run, save, money):
    path = save(f"SKU,{money},Units sold last 30 days\nA,3600,300")
    flags = [path, *shlex.split(COSTS)]
    code, plans, err = run(flags)
    assert (code, plans) == (1, {}) and "--column" not in err and f'--ignore "{money}"' in err
    assert run(flags, "--ignore", money, "--column", "C=D per 0.0821918 year")[:2] == (0, {"A": 382})


def test_variants_under_a_header_of_prices_are_asked_about(sales):
    rows = [[*HEADER, "Price point name"]]
    rows += [[*row, "Small"] for row in daily(60)] + [[*row, "Large"] for row in daily(60, lambda k: 3)]
    assert sales(rows)[:2] == (1, {})
    assert sales(rows, "--keep", "Price point name=Small")[:2] == (0, A)


@pytest.mark.parametrize(("basis", "price"), [("100", "600,00"), ("1.000", "6.000,00")])
def test_a_price_basis_is_asked_about_whatever_its_header(run, save, basis, price):
    path = save(f"SKU;Annual usage;Unit cost;PE\nA;36500;{price};{basis}")
    flags = [path, "--set", "K=40", "holding_rate=20 percent per year"]
    answer = f"Unit cost=C per {basis.replace('.', '')}"
    code, plans, err = run(flags)
    assert (code, plans) == (1, {}) and answer in err
    assert run(flags, "--column", answer)[:2] == (0, {"A": 1560})


def test_credit_notes_above_0_can_be_taken_off(sales):
    rows = [[*HEADER, "Type"]]
    rows += [[*row, "Inv"] for row in daily(60, lambda k: 12)]
    rows += [[*row, "Crd"] for row in daily(60, lambda k: 2)]
    answer = '--keep "Type=Inv" --keep "Type=Crd" --answer "credits:Type=subtract"'
    assert answer in sales(rows)[2]
    assert sales(rows, *shlex.split(answer))[:2] == (0, A)


def test_a_pack_size_that_does_not_divide_the_sales_is_asked_about(run, solve, save):
    flags = [save([[*HEADER, "Pack size"], *([*row, 32] for row in daily(60))]), *shlex.split(COSTS)]
    assert run(flags)[:2] == (1, {})
    assert run(flags, "--ignore", "Pack size")[:2] == (0, {"A": 382})
    _, out, _ = solve(*flags, "--column", "Pack size=lot_multiple")
    assert "Order 384" in out and "'Pack size' keeps the lot to a multiple of 32" in out


def test_headings_between_the_sales_may_name_the_products(run, save):
    rows = [["Name", "Date", "Qty"]]
    for item, sold in ("A", 10), ("B", 40):
        rows += [[item, "", ""], *([f"Buyer {day.day % 3}", day, sold] for day, *_ in daily(60))]
        rows.append(["", f"{item} Total:", 60 * sold])
    flags = [save(rows), *shlex.split(COSTS)]
    code, plans, err = run(flags, "--column", "Name=name")
    assert (code, plans) == (1, {}) and "headings=products" in err
    assert run(flags, "--answer", "headings=products")[:2] == (0, {"A": 382, "B": 764})


def test_a_column_headed_only_name_may_hold_customers(run, save):
    flags = [save([["Date", "Name", "Qty"], *daily(60)]), *shlex.split(COSTS)]
    code, plans, err = run(flags)
    assert (code, plans) == (1, {}) and "Name=name" in err
    assert run(flags, "--column", "Name=name")[:2] == (0, {"A": 382})


@pytest.mark.parametrize("header", ["Price qty", "PurchasePriceQuantity"])
def test_a_price_quantity_is_a_basis_and_no_price(run, save, header):
    path = save(f"SKU,Annual usage,Purchase price,{header}\nA,36500,600,100\nB,36500,6,1")
    flags = [path, "--set", "K=40", "holding_rate=20 percent per year"]
    code, plans, err = run(flags)
    assert (code, plans) == (1, {}) and f"{header}=100" in err
    answers = "--keep", f"{header}=100", "--column", "Purchase price=C per 100"
    assert run(flags, *answers)[:2] == (0, {"A": 1560})


def test_a_stock_level_is_no_price_basis(run, save):
    path = save("SKU,Annual usage,Unit cost,OrderUpToLevel\nA,36500,6,100")
    assert run([path, "--set", "K=40", "holding_rate=20 percent per year"])[:2] == (0, {"A": 1560})


def test_another_column_may_name_the_nameless_sales(run, save):
    rows = [[day, "X1" if day.day % 4 else "", sold, "A"] for day, _, sold in daily(60)]
    flags = [save([[*HEADER, "Item Name"], *rows]), *shlex.split(COSTS)]
    answer = '--column "Item Name=name" --ignore "SKU"'
    assert answer in run(flags)[2]
    assert run(flags, *shlex.split(answer))[:2] == (0, {"A": 382})


def test_another_column_may_have_the_quantities_in_one_unit(run, save):
    rows = [[day, "A", *((10, "Nos") if day.day % 4 else (2, "Box")), 10] for day, *_ in daily(60)]
    flags = [save([[*HEADER, "UOM", "Stock Qty"], *rows]), *shlex.split(COSTS)]
    answer = '--column "Stock Qty=D" --ignore "UOM" --ignore "Qty"'
    assert answer in run(flags)[2]
    assert run(flags, *shlex.split(answer))[:2] == (0, {"A": 382})


@pytest.mark.parametrize(("is_a_total", "plans"), [(True, {}), (False, {"A": 382})])
def test_a_price_that_follows_the_quantity_is_no_unit_cost(run, save, is_a_total, plans):
    rows = [[*row, 8 * row[2] if is_a_total else 8] for row in daily(60, lambda k: 9 + k % 3)]
    path = save([[*HEADER, "Net cost"], *rows])
    assert run([path, "--set", "K=40", "holding_rate=25 percent per year"])[1] == plans


def test_keep_names_the_products_that_a_blank_leaves_out(run, save):
    path = save("SKU,Annual usage,Site\nA,3650,North\nBolt,10,\nC,10,South")
    code, plans, err = run([path, *shlex.split(COSTS)], "--keep", "Site=North")
    assert (code, plans) == (0, {"A": 382}) and "A blank cell leaves out Bolt" in err


def test_a_long_register_whose_rows_each_say_sales_is_not_read_sideways(solve, save):
    rows = [["Date", "Particulars", "Voucher Type", "Voucher No.", "Quantity", "Rate", "Value"]]
    for k in range(120):
        rows.append([f"{1 + k // 5}-Jan-26", "A buyer", "Sales", k, "1 Nos", "", 45])
        rows.append(["", "Kettle", "", "", "1 Nos", "45.0/Nos", 45])
    code, _, err = solve(save([["A firm"], ["Sales Register"], *rows], ".xlsx"), *shlex.split(COSTS))
    assert code == 1 and "Date=date" in err


@pytest.mark.parametrize("more", [[], ["--ignore", "Quantity refunded"]])
def test_returns_that_are_subtracted_raise_no_further_question(run, save, more):
    rows = [
        [*HEADER, "Quantity refunded"],
        *([day, name, 10 + day.day % 2, day.day % 2] for day, name, _ in daily(60)),
    ]
    flags = ["--set", "K=40", "h=3 per year", "--column", "Qty=D", "--answer", "returned=subtract", *more]
    assert run([save(rows)], *flags)[:2] == (0, {"A": 312})


def test_todays_orders_wait_while_an_unknown_column_may_be_the_lead_time(run, save):
    path = save("SKU,Annual usage,K,h per year,On hand,Délai (jours)\nA,3650,40,3,100,14")
    code, plans, err = run([path])
    assert (code, plans) == (1, {}) and "=lead_time days" in err
    assert run([path], "--column", "Délai (jours)=lead_time days")[:2] == (0, A)


def test_booked_stock_is_taken_off_the_stock_on_hand():
    row = {"D per year": 3650, "K": 40, "h per year": 3, "Lead time (days)": 14, "In stock": 150}
    assert sepq.plan(row | {"Booked": 20}).order_now.tolist() == [312]


@pytest.mark.parametrize("header", ["On PO", "Qty on PO"])
def test_stock_on_a_purchase_order_is_on_order(header):
    row = {"D per year": 3650, "K": 40, "h per year": 3, "Lead time (days)": 14, "In stock": 60}
    assert sepq.plan(row | {header: 300}).order_now.tolist() == [0]
