"""Demand from past sales, checked against sums that are made here without pandas."""

import io
import random
import re
import statistics
import subprocess
import sys
import warnings
from collections import Counter
from datetime import date, datetime, timedelta
from pathlib import Path

import pandas as pd
import pytest
from answers import answers_in, chosen, questions_in
from samples import delimited, workbook

import sepq
from sepq_planner.loading import survey
from sepq_planner.loading.plants import read_request
from sepq_planner.reading.request import Request
from sepq_planner.sales import cells

DATA = Path(__file__).parent.parent / "data" / "histories"
SHOP = {"history": DATA / "sales.csv", "K": 40, "holding_rate": "25%"}
ITEMS = [["SKU", "Description", "Order cost", "Holding cost (per year)", "Lead time (days)"]]
ITEMS += [["A-1", "Valve", 60, 3, 30], ["B-2", "Pump", 60, 9, 30]]
HEADER = ["Date", "SKU", "Qty"]
FIRST = date(2026, 1, 1)


def some_sales(seed=0, count=300, days=90):
    """With several sales on some days, none on others, and a few returns."""
    rng = random.Random(seed)
    when = [0, days - 1, *(rng.randrange(days) for _ in range(count))]
    quantities = [-2, *range(1, 20)]
    return [[FIRST + timedelta(k), rng.choice(["A-1", "B-2"]), rng.choice(quantities)] for k in sorted(when)]


def expected(sales, names=("A-1", "B-2")):
    """Each product's demand and spread a year, from a list of its days."""
    first, last = min(row[0] for row in sales), max(row[0] for row in sales)
    totals = Counter()
    for day, name, quantity in sales:
        totals[name, day] += quantity
    found = []
    for name in names:
        daily = [totals[name, first + timedelta(k)] for k in range((last - first).days + 1)]
        found += [365 * statistics.mean(daily), 365**0.5 * statistics.stdev(daily)]
    return pytest.approx(found)


def figures(products):
    return [x for pair in zip(products.values["D"], products.given("demand_sd"), strict=True) for x in pair]


def said(products):
    return "\n".join(products.notes() + products.complaints())


@pytest.fixture
def items(tmp_path):
    path = tmp_path / "items.csv"
    path.write_text(delimited(ITEMS))
    return path


@pytest.fixture
def read(items, save):
    """The products of ITEMS, with a history of these rows."""

    def read(rows, *flags, suffix=".csv"):
        history = rows if isinstance(rows, pd.DataFrame) else save(rows, suffix)
        return read_request(Request(items, history=history).answered(flags))

    return read


def flags_in(printout):
    return [answer.flags for answer in answers_in(printout)]


def planned(source, **more):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        plans = sepq.plan(source, 2, "balanced", **more)
    return plans.set_index("name"), "\n".join(str(note.message) for note in caught)


def test_a_shops_sales_give_todays_orders():
    plans, notes = planned(DATA / "items.csv", **SHOP)
    plans = plans.loc[["V-1", "P-7", "G-3"]]
    assert plans.Q.tolist() == [200, 47, 750] and plans.order_now.tolist() == [200, 0, 0]
    assert plans.reorder_point.tolist() == pytest.approx([69.82, 18.57, 81.16], abs=0.005)
    assert (365 * plans.release_in).tolist() == pytest.approx([0, 112.0, 14.3], abs=0.05)
    assert "no sales of N-9" in notes and "sales of X-0" in notes and "the past's mean" in notes
    settings = {"K": 40, "holding_rate": "25%"}
    products = read_request(Request(DATA / "items.csv", settings, history=SHOP["history"]))
    assert products.values["D"].tolist() == pytest.approx([1471, 249, 3298, 0])
    assert products.given("demand_sd")[:3] / 365**0.5 == pytest.approx([2.177, 0.562, 4.115], abs=5e-4)


def test_the_printout_opens_with_the_orders(solve):
    code, out, _ = solve(
        DATA / "items.csv", "--history", DATA / "sales.csv", "--set", "K=40", "holding_rate=25%"
    )
    urgent, chase = out.splitlines()[1:3]
    assert code == 0 and re.search("V-1.*order 200 now.*runs out in 9.9 days.*takes 14 days", urgent)
    assert re.search("G-3.*order in 14.3 days.*lasts 1.1 days, so chase", chase)


def test_a_long_file_is_its_own_history_unless_its_dates_are_ignored():
    plans, _ = planned(DATA / "long_alone.csv", strict=True)
    assert plans.Q.to_dict() == {"Valve": 219, "Pump": 57}
    assert len(planned(DATA / "long_alone.csv", columns={"Date": None})[0]) == 6


@pytest.mark.parametrize("how", [{"history_sheet": "Demand"}, {"history": DATA / "two_sheets.xlsx"}])
def test_a_sheet_of_numbered_periods_is_joined_to_a_sheet_of_costs(how):
    with pytest.raises(sepq.ParameterError, match="how long is each of the 12 periods"):
        planned(DATA / "two_sheets.xlsx", **how)
    plans, _ = planned(DATA / "two_sheets.xlsx", columns={"1..12": "D per month"}, **how)
    assert plans.Q.to_dict() == {"A1": 158, "A2": 32}
    weekly, _ = planned(DATA / "two_sheets.xlsx", columns={"1..12": "D per week"}, strict=True, **how)
    assert weekly.Q["A1"] == round((2 * 100 * 50 * 52 / (0.4 * 12)) ** 0.5)


@pytest.mark.parametrize(("every", "has_a_point"), [(3, True), (11, False)])
def test_rare_sales_get_a_reorder_point_only_if_a_lead_time_has_many(items, save, every, has_a_point):
    rare = [[FIRST + timedelta(k), "A-1", 5] for k in range(0, 100, every)]
    rare += [[FIRST + timedelta(k), "B-2", 5] for k in range(100)]
    plans, _ = planned(items, history=save([HEADER, *rare]), lead_time="120 days", strict=True)
    assert plans.reorder_point.notna().tolist() == [has_a_point, True] and plans.Q.all()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
def test_sales_are_summed_by_day_with_their_returns_and_their_empty_days(read, seed, suffix):
    sales = some_sales(seed)
    random.Random(seed).shuffle(sales)
    products = read([HEADER, *sales], suffix=suffix)
    assert figures(products) == expected(sales) and not products.doubts


@pytest.mark.parametrize("count", [50, 500])
def test_a_dataframe_reads_as_its_file_does(read, count):
    sales = some_sales(count=count)
    frame = pd.DataFrame(sales, columns=HEADER).assign(Date=lambda table: pd.to_datetime(table.Date))
    for history in (frame, frame.set_index("Date"), frame.astype({"SKU": "category"})):
        assert figures(read(history)) == expected(sales)
    frame.loc[7, "Qty"] = None
    assert "row 9 (blank)" in said(read(frame))


FORMATS = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m/%d/%y", "%Y%m%d", "%d-%b-%y"]
FORMATS += ["%B %d, %Y", "%a %d %b %Y", "%Y-%m-%dT10:15:00Z", "%m/%d/%Y 1:05 PM"]


@pytest.mark.parametrize("form", [*FORMATS, "serial"])
def test_dates_as_people_write_them(read, form):
    def written(day):
        return (day - date(1899, 12, 30)).days if form == "serial" else day.strftime(form)

    sales = some_sales()
    assert figures(read([HEADER, *([written(day), *rest] for day, *rest in sales)])) == expected(sales)


@pytest.mark.parametrize(
    ("headers", "periods", "in_a_year"),
    [
        (["Date"], ["2026-01-31", "2026-02-28", "2026-04-30"], 12),
        (["Date"], ["2026-02-02", "2026-03-02", "2026-05-01"], 12),  # first working days
        (["Month"], ["Nov 2025", "Dec 2025", "Feb 2026"], 12),
        (["Period"], [202511, 202512, 202602], 12),
        (["Week"], ["2026-01-05", "2026-01-12", "2026-01-26"], 52),
        (["Week"], ["2025-W51", "2025-W52", "2026-W02"], 52),
        (["Date"], ["2026-01-05", "2026-01-19", "2026-02-16"], 26),
        (["Date"], ["2026-01-05", "2026-02-02", "2026-03-30"], 13),
        (["Quarter"], ["Q3 2025", "Q4 2025", "Q2 2026"], 4),
        (["Year"], [2022, 2023, 2025], 1),
        (["Year", "Month"], [(2025, 11), (2025, 12), (2026, 2)], 12),
        (["Year", "Month"], [(2025, "Nov"), (2025, "Dec"), (2026, "Feb")], 12),
        (["Month"], ["Nov", "Dec", "Feb"], 1),  # with no dates, the demand is per period
        (["Week"], [7, 8, 10], 1),
    ],
)
def test_the_dates_give_the_period(read, headers, periods, in_a_year):
    periods = [period if isinstance(period, tuple) else (period,) for period in periods]
    rows = [[*period, "A-1", quantity] for period, quantity in zip(periods, (10, 30, 20), strict=True)]
    products = read([[*headers, "SKU", "Qty"], *rows])
    spread = statistics.stdev([10, 30, 0, 20])
    assert figures(products)[:2] == pytest.approx([15 * in_a_year, spread * in_a_year**0.5])
    assert not products.doubts


@pytest.mark.parametrize(
    ("headers", "unit", "in_one"),
    [
        (["Jan", "Feb", "Mar", "Apr"], "month", 1),
        (["Wk 1", "Wk 2", "Wk 3", "Wk 4"], "week", 1),
        ([datetime(2026, 1, day) for day in (5, 12, 19, 26)], "year", 52),
        (["2025-11", "2025-12", "2026-01", "2026-02"], "year", 12),
    ],
)
def test_periods_side_by_side(read, headers, unit, in_one):
    rows = [["Item", *headers, "Total"], ["Pump", 1, 2, 3, 6, 12], ["Valve", 10, 30, 0, 20, 60]]
    products = read([["Usage report"], [], *rows, ["Total", 11, 32, 3, 26, 72]], suffix=".xlsx")
    assert products.values["D"].tolist() == pytest.approx([15 * in_one, 3 * in_one])
    assert products.units[0].time == unit and "warning: plant" not in said(products)


def test_a_blank_period_side_by_side_is_asked_about(read):
    rows = [["SKU", "Jan", "Feb", "Mar"], ["A-1", 10, "", 20], ["B-2", 3, 3, 3]]
    products = read(rows)
    (doubt,) = products.doubts
    assert products.values["D"].tolist() == [15, 3]
    unknown, none = (read(rows, *answer.flags) for answer in doubt.answers)
    assert unknown.values["D"].tolist() == [15, 3] and none.values["D"].tolist() == [10, 3]
    assert not unknown.doubts and not none.doubts


def test_weeks_side_by_side_in_the_file_of_products_are_not_taken_for_months(save):
    weeks = [FIRST + timedelta(7 * k) for k in range(52)]
    path = save([["Item", *weeks, "Order cost", "Holding cost (per year)"], ["Valve", *[10] * 52, 60, 3]])
    assert pytest.approx(520) == sepq.load(path, strict=True).D


@pytest.mark.parametrize("alone", [False, True])
def test_day_or_month_first_is_asked_and_each_answer_works(solve, items, save, alone):
    history = save([HEADER, *([f"01/0{k}/2026", "A-1", 100] for k in (1, 2, 3))])
    command = [history, "--set", "K=60", "h=3 per year"] if alone else [items, "--history", history]
    code, out, err = solve(*command)
    assert code == 1 and not out and "what date is 01/02/2026" in err
    assert "1 Feb 2026" in err and "2 Jan 2026" in err
    for flags, lot in zip(flags_in(err), ("219", "1,208"), strict=True):
        code, out, _ = solve(*command, *flags, "--strict")
        assert code == 0 and f"Order {lot} every" in out


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        (0, "2026-02-30"),
        (0, "soon"),
        (0, ""),
        (0, "2062-01-20"),
        (2, "many"),
        (2, ""),
        (2, "#N/A"),
        (2, "$5"),
    ],
)
def test_a_bad_cell_is_named_by_its_row_and_stops_only_its_product(read, column, cell):
    sales = some_sales()
    k = next(k for k, row in enumerate(sales) if k > 40 and row[1] == "A-1")
    spoilt = [cell if j == column else own for j, own in enumerate(sales[k])]
    rows = [["Sales"], [], HEADER, *sales[:k], spoilt, *sales[k + 1 :]]
    products = read(rows)
    ((fault,),) = products.faults.values()
    assert list(products.faults) == [0] and f"row {k + 4} ({repr(cell) if cell else 'blank'})" in fault.text
    mended = read(rows, *fault.answers[0].flags)
    assert not mended.faults and figures(mended)[2:] == expected(sales, ["B-2"])
    if column == 2 and cell:  # that day's sales are not known, which is not to say that they are 0
        others = sum(quantity for day, name, quantity in sales if name == "A-1" and day != sales[k][0])
        assert mended.values["D"][0] == pytest.approx(365 * others / 89)
    else:
        assert figures(mended) == expected(sales[:k] + sales[k + 1 :])
    assert f"row {k + 4}" in said(mended) or (column, cell) == (2, "")


def test_a_fault_in_many_rows_is_said_once(read):
    sales = [
        [day, name, "?" if k % 10 == 5 else quantity] for k, (day, name, quantity) in enumerate(some_sales())
    ]
    (complaint,) = read([HEADER, *sales]).complaints()
    assert "row 7 ('?'), row 17" in complaint and "and 25 more" in complaint


def test_a_number_split_by_a_comma_is_not_taken_for_its_first_half(read):
    products = read("Date,SKU,Qty\n2026-01-01,A-1,1,200\n2026-01-02,A-1,5\n2026-01-03,B-2,5\n")
    assert list(products.faults) == [0] and "more cells than headers in row 2" in said(products)


def test_a_quote_left_open_loses_no_sales_silently(read):
    text = delimited([HEADER, *some_sales()]).replace(",B-2", ',"B-2', 1)
    with pytest.raises(sepq.ParameterError, match="quote"):
        read(text)


def test_sales_with_no_product_are_a_doubt_and_totals_are_not(read):
    sales = some_sales()
    footer = [["Total", "", sum(row[2] for row in sales)], ["Printed 2027-03-01"]]
    products = read([HEADER, *sales[:100], HEADER, *sales[100:], *footer])
    assert figures(products) == expected(sales) and not products.doubts
    (doubt,) = read([HEADER, *sales, [FIRST, "", 7]]).doubts
    assert f"no product is named in row {len(sales) + 2}" in doubt.text


def test_returns_that_exceed_the_sales(read):
    products = read([HEADER, [FIRST, "A-1", -5], [FIRST + timedelta(1), "B-2", 5]])
    assert list(products.faults) == [0] and "returns of A-1 exceed" in said(products)


def test_the_join_is_by_code_or_name_however_it_is_typed(read):
    sales = some_sales()
    spellings = {"A-1": ["A-1", "a-1", "Valve"], "B-2": ["B-2", "PUMP"]}
    rows = [
        [k, "Acme", day, spellings[name][k % len(spellings[name])], q]
        for k, (day, name, q) in enumerate(sales)
    ]
    assert figures(read([["ID", "Customer name", "Date", "Article", "Qty"], *rows])) == expected(sales)


def test_codes_that_a_spreadsheet_made_numbers_of(save):
    products = {"SKU": ["007", "0120"], "K": 60, "h (per year)": 3}
    history = save([HEADER, ["2026-01-01", 7, 100], ["2026-02-01", 120.0, 50]], ".xlsx")
    assert sepq.load(products, history=history).D.tolist() == [600, 300]


def test_one_plant_needs_no_names():
    history = pd.Series([90, 110], pd.to_datetime(["2026-01-01", "2026-02-01"]), name="Demand")
    assert sepq.load({"K": 60, "h (per year)": 3}, history=history, strict=True).D == 1200


def test_a_history_of_other_products_is_refused(read):
    with pytest.raises(sepq.ParameterError, match="no column names a product.*'A-1'.*'SKU' has 'Z'"):
        read([HEADER, [FIRST, "Z", 1], [FIRST + timedelta(1), "Z", 1]])


def test_the_quantity_is_not_the_money(read):
    sales = some_sales()
    rows = [[day, name, 9.5 * q, 9.5, q] for day, name, q in sales]
    products = read([["Date", "SKU", "Sales", "Unit price", "Units sold"], *rows])
    assert figures(products) == expected(sales) and not products.doubts


def test_columns_are_asked_told_and_saved(solve, items, save, tmp_path):
    sales = some_sales()
    rows = [[day, day + timedelta(3), name, 2 * q, q] for day, name, q in sales]
    command = [items, "--history", save([["Bestellt", "Geliefert", "SKU", "Wert", "Menge"], *rows])]
    code, _, err = solve(*command)
    assert code == 1 and flags_in(err) == [["--column", "Bestellt=date"], ["--column", "Geliefert=date"]]
    code, _, err = solve(*command, "--column", "Bestellt=date")
    assert code == 1 and flags_in(err)[:2] == [["--column", "Wert=D"], ["--column", "Menge=D"]]
    saved = tmp_path / "columns.yaml"
    _, out, _ = solve(*command, "--column", "Menge=D", "--column", "Bestellt=date", "--save-columns", saved)
    assert solve(*command, "--columns", saved, "--strict")[:2] == (0, out.partition("\nWrote")[0])


def test_a_header_that_both_files_have(save, tmp_path):
    products = {"SKU": ["A-1"], "Qty": [40], "K": 60, "h (per year)": 3}
    history = save([[*HEADER, "Units"], ["2026-01-01", "A-1", 100, 1], ["2026-02-01", "A-1", 100, 1]])
    plans, _ = planned(products, history=history, columns={"Qty": "on_hand", "history:Qty": "D"})
    assert (plans.Q["A-1"], plans.on_hand["A-1"]) == (219, 40)
    with pytest.raises(sepq.ParameterError, match="no header is 'Qtty'.*'Units'"):
        sepq.plan(products, history=history, columns={"Qtty": "D"})


def test_a_demand_in_both_files_is_asked_about(save):
    products = {
        "SKU": ["A-1", "New"],
        "Annual demand": [500, 70],
        "K": 60,
        "h (per year)": 3,
        "Lead time (days)": 30,
    }
    request = Request(products, history=save([HEADER, ["2026-01-01", "A-1", 90], ["2026-02-01", "A-1", 110]]))
    (doubt,) = read_request(request).doubts
    assert read_request(request).values["D"].tolist() == [1200, 70]
    of_history, own = (read_request(request.answered(answer.flags)) for answer in doubt.answers)
    assert of_history.values["D"].tolist() == [1200, 0] and not of_history.doubts and not own.doubts
    assert figures(own)[:2] == pytest.approx([500, (200 * 12) ** 0.5])


def test_a_rate_in_each_row_is_not_summed(read):
    rows = [["Date", "SKU", "Daily demand"], ["2026-01-05", "A-1", 4], ["2026-01-12", "A-1", 6]]
    products = read(rows, ("--set", "days_per_year=365"))
    (doubt,) = products.doubts
    assert (products.values["D"][0], products.units[0].time) == (5, "day")
    assert read(rows, *doubt.answers[1].flags).values["D"][0] == 5 * 52


def test_alone_the_other_inputs_are_the_latest_rows(save):
    rows = [["Order cost", 60], [], ["Date", "Item", "Units sold", "h (per year)", "on_hand"]]
    rows += [["2026-03-01", "Valve", 150, 3, 11], ["2026-01-01", "Valve", 50, 30, 99]]
    rows += [["2026-02-01", "valve", 100, 30, 99], ["Total", "", 300]]
    plans, _ = planned(save(rows), strict=True)
    assert plans[["Q", "on_hand"]].values.tolist() == [[219, 11]]


def test_a_list_of_products_with_dates_stays_one(solve, save):
    rows = [["Item", "Updated", "Annual demand", "Order cost", "Holding cost (per year)"]]
    rows += [[name, f"2026-0{k}-13", 1200, 60, 3] for k, name in enumerate("EFG", 1)]
    assert solve(save(rows), "--strict")[0] == 0
    path = save([*rows, ["E", "2026-05-20", 300, 60, 3]])
    code, out, err = solve(path)
    assert (code, out) == (1, "") and solve(path, *flags_in(err)[0])[1].count("Order 219 every") == 3
    assert flags_in(err) == [["--ignore", "Updated"], ["--column", "Updated=date"]]


def test_the_quick_reader_of_large_files_agrees_with_the_usual_one(save, monkeypatch):
    sales = some_sales()
    rows = [["Sales; é"], [], [*HEADER, "Order cost"], *([*row, k] for k, row in enumerate(sales, 1))]
    path = save(delimited([*rows, ["later", "B-2", 1, 1]]).encode("cp1252"))
    request = Request(path, {"h": "3 per year", "lead_time": "30 days"})
    usual = read_request(request)
    assert not request.opened
    monkeypatch.setattr(survey, "_LARGE", 0)
    monkeypatch.setattr(cells, "read_delimited", None)
    quick = read_request(request)
    assert request.opened and said(quick) == said(usual) and "row 306" in said(quick)
    assert figures(quick) == expected(sales, quick.names) and (quick.values["K"] == usual.values["K"]).all()


def test_a_schedule_and_a_timetable_take_a_history(command, items, save):
    sales = some_sales()
    history, machine = save([HEADER, *sales]), {"P": "90000 per year", "setup_time": "0.001 years"}
    demand = read_request(Request(items, history=history)).values["D"]
    lots = sepq.schedule(items, history=history, **machine).lots.groupby("name").first()
    assert (lots.Q / lots["T"]).tolist() == pytest.approx(demand)
    made = sepq.timetable(items, history=history, span="10 years", **machine).groupby("name").quantity.sum()
    assert made.tolist() == pytest.approx(10 * demand, rel=0.05)
    assert command("schedule", items, "--history", history, "--set", "P=90000 per year")[0] == 0


def test_the_history_is_never_written_over_and_a_missing_one_is_named(solve, items, save):
    history = save([HEADER, *some_sales()])
    before = history.read_bytes()
    assert solve(items, "--history", history, "--out", history)[0] == 1 and history.read_bytes() == before
    assert "gone.csv: cannot be read" in solve(items, "--history", "gone.csv")[2]


def test_several_sheets_of_sales_are_asked_about(solve, items, tmp_path):
    book = workbook(
        tmp_path / "b.xlsx", Old=[HEADER, *some_sales(1)], New=[HEADER, *some_sales(2)], Notes=[["x"]]
    )
    code, _, err = solve(items, "--history", book)
    assert code == 1 and flags_in(err) == [["--history-sheet", "Old"], ["--history-sheet", "New"]]
    assert solve(items, "--history", book, "--history-sheet", "New")[0] == 0


def test_a_file_of_products_loads_no_pandas(save):
    path = save("Item,Date,Annual demand,K,h\nE,2026-01-01,1200,60,3\nF,2026-02-01,100,60,3\n")
    program = f"import sepq, sys; sepq.load({str(path)!r}); print('pandas' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-W", "ignore", "-c", program]).strip() == b"False"


def test_the_routine_notes_are_one_short_paragraph(solve, monkeypatch):
    monkeypatch.chdir(DATA)
    command = "items.csv", "--history", "sales.csv", "--set", "K=40", "holding_rate=25%"
    span, _, routine = [line for line in solve(*command)[2].splitlines() if "warning" not in line]
    assert span == "items.csv: the sales cover 365 days, 1 Jan to 31 Dec 2026"
    assert "the past's mean of 'Qty sold', and no forecast" in routine and len(routine) < 350


MONTHS = "2026-01-01,A-1,100\n2026-02-01,A-1,120\n2026-02-01,B-2,30\n"
QUESTIONS = {  # the history, the product that its question is about, and how many different lots it offers
    "day or month": ("Date,SKU,Qty\n01/01/2026,A-1,100\n01/02/2026,A-1,120\n01/03/2026,A-1,90", "A-1", 2),
    "two quantities": ("Date,SKU,Qty sold,Qty shipped\n" + MONTHS.replace("\n", ",20\n"), "A-1", 2),
    "two dates": ("Sold,Paid,SKU,Qty\n2026-01-01,2026-01-09,A-1,100\n2026-02-01,2026-01-16,A-1,90", "A-1", 2),
    "no quantity": ("Date,SKU,Wert,Menge\n" + MONTHS.replace("\n", ",20\n"), "A-1", 3),
    "money": ("Date,SKU,Sales,Menge\n" + MONTHS.replace("\n", ".95,20\n"), "A-1", 2),
    "one date": ("Date,SKU,Qty\n2026-01-01,A-1,100\n2026-01-01,B-2,40", "A-1", 5),
    "periods": ("Period,SKU,Qty\n1,A-1,100\n2,A-1,120\n2,B-2,30", "A-1", 6),
    "blank period": ("SKU,Jan,Feb,Mar\nA-1,10,20,30\nB-2,30,,30", "B-2", 2),
    "bad quantity": (f"Date,SKU,Qty\n{MONTHS}2026-01-01,B-2,many", "B-2", 1),
    "bad date": (f"Date,SKU,Qty\n{MONTHS}soon,B-2,5", "B-2", 1),
    "no name": (f"Date,SKU,Qty\n{MONTHS}2026-01-01,,50", "B-2", 2),
}


@pytest.mark.parametrize(("text", "name", "lots"), QUESTIONS.values(), ids=QUESTIONS)
def test_each_answer_gives_the_lot_that_it_shows(solve, items, save, text, name, lots):
    command = items, "--history", save(text)
    ((asked, answers),) = questions_in(solve(*command)[2]).items()
    assert asked.endswith(f"or {name}:") and len({answer.lot for answer in answers}) == lots
    for answer in answers:
        code, out, _ = solve(*command, *answer.flags, "--strict")
        assert code == 0 and re.search(rf"{name} .*\n  Order {answer.lot:,.0f} every", out)


@pytest.mark.parametrize("text", [text for text, _, _ in QUESTIONS.values()], ids=QUESTIONS)
def test_ask_puts_each_question(solve, items, save, monkeypatch, text):
    command = items, "--history", save(text)
    answers = answers_in(solve(*command)[2])
    monkeypatch.setattr(sys, "stdin", io.StringIO(f"{len(answers)}\n\n"))  # the last answer, and no saving
    code, out, err = solve(*command, "--ask")
    assert code == 0 and f"{len(answers)}. {answers[-1].words}" in err
    assert out.startswith(solve(*command, *answers[-1].flags)[1].rstrip())


def test_a_number_with_two_readings_is_never_offered_to_be_left_out(read):
    text = 'Date,SKU,Qty\n2026-01-01,A-1,"1,200"\n2026-02-01,A-1,900\n2026-02-01,B-2,30\n'
    for products in (read(text), read(text, ("--column", "Qty=D or none"))):
        ((fault,),) = products.faults.values()
        assert "thousands separator in row 2 ('1,200')" in fault.text
        assert [answer.words for answer in fault.answers] == ["1,200 is 1200", "1,200 is 1.2"]
        assert products.values["D"][1] == 15 * 12  # January still counts for the other product


@pytest.mark.parametrize(("header", "asked"), [("Sales", True), ("Sales (kg)", False), ("Volume", False)])
def test_sales_with_cents_may_be_money(read, header, asked):
    assert bool(read(f"Date,SKU,{header}\n" + MONTHS.replace("\n", ".95\n")).doubts) == asked
    assert not read(f"Date,SKU,{header}\n{MONTHS}").doubts


def test_a_missing_demand_offers_the_history_that_is_in_sight(solve, save):
    book = DATA / "two_sheets.xlsx"
    first, *_ = answers_in(solve(book)[2])
    assert first.flags == ["--history-sheet", "Demand"]
    command = [save(f"Datum,SKU,Menge\n{MONTHS}"), "--set", "K=60", "h=3 per year"]
    command += answers_in(solve(*command)[2])[0].flags
    command += chosen(solve(*command)[2], "Menge=D")
    assert "A-1\n  Order 230 every" in solve(*command, "--strict")[1]
    products = "SKU,Updated,K,h\nA-1,2026-01-01,60,3\nB-2,2026-02-01,60,3"
    assert "=date" not in solve(save(products))[2]


@pytest.mark.parametrize("form", ["-{}", "{}-", "({})"])
def test_sales_that_are_all_below_zero_may_be_what_left_the_stock(read, form):
    text = f"Date,SKU,Qty\n2026-01-01,A-1,{form.format(5)}\n2026-02-01,B-2,{form.format(7)}"
    assert "returns of A-1, B-2 exceed" in said(read(text, ("--answer", "negatives=returns")))
    assert read(text, *read(text).doubts[0].answers[0].flags).values["D"].tolist() == [30, 42]


@pytest.mark.parametrize(("days", "said_so"), [(27, True), (28, False)])
def test_under_four_weeks_of_days_are_called_little(read, days, said_so):
    assert ("little time" in said(read([HEADER, *some_sales(days=days)]))) == said_so


@pytest.mark.parametrize("alone", [False, True])
def test_a_pivot_table_names_each_product_once(solve, items, save, tmp_path, alone):
    sales = sorted(some_sales(), key=lambda row: row[1])
    rows = [
        [day, name if k == 0 or name != sales[k - 1][1] else "", q] for k, (day, name, q) in enumerate(sales)
    ]

    def command(rows):
        history = save([HEADER, *rows, ["Total", "", 9]])
        return [history, "--set", "K=60", "h=3 per year"] if alone else [items, "--history", history]

    right, flags, saved = solve(*command(sales))[1], [], tmp_path / "columns.yaml"
    if alone:
        flags += chosen(solve(*command(rows))[2], "past sales")
    flags += chosen(solve(*command(rows), *flags)[2], "above")
    assert solve(*command(rows), *flags, "--strict", "--save-columns", saved)[1].startswith(right)
    assert solve(*command(rows), "--columns", saved, "--strict")[:2] == (0, right)


def test_a_missing_demand_offers_a_file_of_sales(solve, items, save, monkeypatch):
    history, said = save([HEADER, *some_sales()]), solve(items)[2]
    assert "is not filled in" in solve(items, *chosen(said, "past sales"))[2]
    monkeypatch.setattr(sys, "stdin", io.StringIO(f"2\n{history}\n\n"))
    assert solve(items, "--ask")[1].startswith(solve(items, "--history", history)[1])


@pytest.mark.parametrize(("names", "is_asked"), [("AABC", False), ("AABCD", True)])
def test_alone_a_quarter_of_the_rows_must_repeat_a_name(solve, save, names, is_asked):
    rows = [[FIRST + timedelta(k), name, 5] for k, name in enumerate(names)]
    assert solve(save([["Date", "SKU", "Demand"], *rows]), "--set", "K=60", "h=3 per year")[0] == is_asked


@pytest.mark.parametrize(("count", "last", "stray"), [(200, 180, False), (200, 190, True), (100, 190, True)])
def test_a_stray_date_is_half_a_year_from_the_others(read, count, last, stray):
    rows = [[FIRST - timedelta(k % 20), "A-1", 5] for k in range(count)]
    assert ("lies far" in said(read([HEADER, *rows, *[[FIRST + timedelta(last), "A-1", 5]] * 2]))) == stray


STORES = "".join(
    f"2026-0{k}-01,{store},{name},10\n" for k in (1, 2) for store in (1, 2) for name in ("A-1", "B-2")
)


def test_it_is_said_that_stores_and_customers_are_added_up(read):
    stores = read(f"Date,Store,SKU,Qty\n{STORES}")
    assert stores.values["D"].tolist() == [240, 240]
    assert "every 'Store' are added up" in said(stores) and not stores.faults
    assert read(f"Date,Store,SKU,Qty\n{STORES}", ("--keep", "Store=2")).values["D"].tolist() == [120, 120]
    assert "added up" not in said(read(f"Date,Store,SKU,Qty\n{STORES}", ("--ignore", "Store")))
    customers = read("Date,Customer,SKU,Qty\n" + STORES.replace(",1,", ",Ada,").replace(",2,", ",Bo,"))
    assert customers.values["D"].tolist() == [240, 240] and not customers.faults
    assert "added up" not in said(read("Date,SKU,Qty,Store\n" + MONTHS.replace("\n", ",North\n")))


def test_a_description_that_varies_within_a_name_is_asked_about(solve, save):
    path = save(f"Date,SKU,Description,Qty\n{STORES}2026-01-01,3,Nut,5\n2026-02-01,3,Nut,5\n")
    _, out, err = solve(path, "--set", "K=60", "h=3 per year")
    assert re.findall(r"(?m)^\S.*", out) == ["3 (Nut)"] and "'Description' has several kinds" in err


@pytest.mark.parametrize("form", ["w/c %d %b", "W/E %b %d", "Week ending %d/%m", "w/c %d %b %Y"])
def test_weeks_that_are_headed_by_a_day(save, form):
    weeks = [(date(2026, 12, 7) + timedelta(7 * k)).strftime(form) for k in range(8)]
    path = save(
        [["Code", *weeks, "8wk total", "Order cost", "Holding cost (per year)"], ["C1", *[10] * 8, 80, 60, 3]]
    )
    plans, notes = planned(path, strict=True)
    assert plans.Q["C1"] == round((2 * 520 * 60 / 3) ** 0.5)
    assert "ignored column '8wk total'" in notes and "latest row" not in notes


def test_alone_the_money_of_each_sale_is_no_rival_demand(save):
    path = save("Date,SKU,Units_Sold,Weekly_Sales\n" + MONTHS.replace("\n", ",999\n"))
    plans, notes = planned(path, K=60, h="3 per year", strict=True)
    assert plans.Q["A-1"] == 230 and "ignored column 'Weekly_Sales'" in notes
