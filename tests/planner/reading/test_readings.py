"""Made-up files, headed as people head them: each gets its right lot, at once or by a printed answer."""

import datetime
import json
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from answers import answers_in, chosen, questions_in
from samples import workbook

import sepq
from sepq_planner.loading.plants import read

DATA = Path(__file__).parent.parent / "data/readings"
ONLY_IN_ANY_SHELL = set("'$%`!")


@pytest.fixture
def planned(solve, tmp_path):
    """The lots, the lines that doubt or refuse, and the whole printout."""

    def planned(path, *flags):
        out = tmp_path / "out.json"
        out.unlink(missing_ok=True)
        code, _, err = solve(path, "--out", out, "--case", 2, "--model", "balanced", *flags)
        lines = [line for line in err.splitlines() if line in questions_in(err)]
        written = "".join(answer.written for answer in answers_in(err))
        assert not ONLY_IN_ANY_SHELL & set(written) and code == (not out.exists())
        return (
            [row["Q"] for row in json.loads(out.read_text())] if not code else None,
            lines,
            err,
        )

    return planned


@pytest.mark.parametrize(
    ("name", "lots"),
    {
        "rate_weekly_demand.csv": [312],
        "rate_monthly_demand.csv": [1789],
        "shelf_life_days.csv": [986],
        "year_of_365.csv": [2183],
        "unit_twelve_months.csv": [1789],
        "unit_thousands.csv": [1789],
        "unit_currency_word.csv": [600],
        "unit_euro_dash.csv": [1789],
        "format_escaped.xlsx": [7746],
        "format_thousands.xlsx": [7746],
        "header_line_break.xlsx": [9682],
        "header_average.csv": [312],
        "twice_zero.csv": [1789],
        "unknown_backorder.csv": [240],
        "twice_rate_and_amount.csv": [379, 200],
        "zero_and_blank.csv": [1789, 1000],
        "history_in_columns.csv": [134],
        "reorder_point.csv": [1973, 1395],
        "saving_of_nothing.csv": [1500],
        "twice_two_units.csv": [1000],
    }.items(),
)
def test_right_at_once_and_in_no_doubt(planned, name, lots):
    assert planned(DATA / name, "--strict")[:2] == (lots, [])


@pytest.mark.parametrize(
    ("name", "answer", "told"),
    [
        ("rate_small.csv", "per year", [6325]),
        ("bare_holding_cost.csv", "per year", [1789]),
        ("bare_setup_time.csv", "in hours", [2309]),
        ("bare_shelf_life.csv", "in days", [986]),
        ("unit_reels.csv", "per reel=lot_multiple", [10_000]),
        ("hidden_sheet.xlsx", "it does not", [7746]),
        ("unknown_rate.csv", "2000 hours", [2309]),
        ("unknown_scrap_and_pack.csv", "scrap rate", [2000]),
        ("header_total_holding.csv", "only 'Holding rate'", [1789]),
    ],
)
def test_a_pasted_answer_gives_the_right_lot_and_ends_the_doubt(planned, name, answer, told):
    lots, lines, said = planned(DATA / name)
    assert lots is None and lines
    assert planned(DATA / name, *chosen(said, answer), "--strict")[:2] == (told, [])


HEAD = "Item,Annual demand,Order cost,Holding cost"
MONTHS = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"


@pytest.mark.parametrize(
    ("text", "flags", "answer", "lot"),
    [
        ("Item,Demand,Order cost,Holding cost (per month)\nA,12000,200,0.125", [], "per year", 1789),
        (f"{HEAD},Production rate\nA,12000,200,1.5,", [], "yes", 1789),
        (f"{HEAD},Unit cost\nA,12000,200,1.5,", [], "means 0", 1789),
        (f"{HEAD},Scrap rate\nA,12000,200,1.5,8", [], "percentages", 1944),
        (f"{HEAD},Scrap rate (%)\nA,12000,200,1.5,0.5", [], "0.5 %", 1798),
        (f'{HEAD},Rejects `%` of "HOME"!\nA,12000,200,1.5,8', [], "scrap rate", 1944),
        (f"{HEAD},Pack sise\nA,12000,200,1.5,500", [], "pack size", 2000),
        (f"{HEAD},MOQ,Min batch\nA,12000,200,1.5,2500,3000", [], "'MOQ'", 2500),
        (f"{HEAD},Setup cost\nA,12000,200,1.5,50", [], "'Order cost'", 1789),
        (f"{HEAD},Production rate (per day)\nA,12000,200,1.5,120", [], "250 days", 2309),
        (f"{HEAD},Lead time\nA,12000,200,1.5,0.1", [], "in days", 1789),
        (f"{HEAD},Lead time (days),Service level\nA,12000,200,1.5,9,95", [], "percentages", 1789),
        (f"{HEAD},Lead time (days)\nA,12000,200,1.5,ask", [], "leave out", 1789),
        (f"{HEAD},Lot size\nA,12000,200,1.5,3", [], "something else", 1789),
        (f"{HEAD},Unit cost\nA,12000,200,25,6", [], "a percentage", 1789),
        (f"{HEAD} (approx)\nA,12000,200,1.5", [], "no, the", 1789),
        ("Item,Annual demand,Order cost,Unit cost,Holding rate\nA,12000,200,6,25", [], "25 %", 1789),
        ("Item,Annual demand,Order cost,Holding cost (per kg)\nA,12000,200,1.5", [], "yes", 1789),
        (
            "Item,Monthly demand,Order cost,Unit cost\nA,1000,200,6",
            ["--set", "holding_rate=2%"],
            "per year",
            6325,
        ),
        (
            f"Item,{MONTHS},Order cost,Annual holding cost\nA,{',2000,' * 6}200,1.5",
            [],
            "no demand",
            1789,
        ),
    ],
)
def test_every_other_kind_of_question(planned, save, text, flags, answer, lot):
    path = save(text)
    _, lines, said = planned(path, *flags)
    assert lines and planned(path, *flags, *chosen(said, answer))[:2] == ([lot], [])


def test_an_answer_in_a_real_shell_and_in_python(planned):
    path = DATA / "unknown_rate.csv"
    command = f'"{sys.executable}" -m sepq solve "{path}" {answers_in(planned(path)[2])[0].written}'
    assert b"Make 2,309" in subprocess.check_output(command, shell=True, stdin=subprocess.DEVNULL)
    with pytest.raises(sepq.ParameterError) as refusal:
        sepq.plan(path)
    arguments = eval(f"dict({re.search(r'a lot of 2,309 +(.*)', str(refusal.value))[1]})")
    assert sepq.plan(path, strict=True, **arguments).Q.tolist() == [2309]


@pytest.mark.parametrize(
    ("name", "headers", "lots"),
    [
        ("unknown_language.csv", ["Jahresbedarf", "Bestellkosten", "Lagerkosten"], [1789]),
        (
            "cell_like_a_header.csv",
            ["Demande annuelle", "Coût de commande", "Coût de stockage"],
            [300, 190, 100],
        ),
    ],
)
def test_a_refusal_offers_the_columns_for_each_missing_input(solve, planned, name, headers, lots):
    code, _, err = solve(DATA / name)
    demand, order, holding = headers
    flags = (
        chosen(err, f"{demand}=D", "year") + chosen(err, f"{order}=K") + chosen(err, f"{holding}=h ", "year")
    )
    assert code == 1 and planned(DATA / name, *flags)[:2] == (lots, [])


def test_what_is_said_of_shortages_units_and_machines(solve, command):
    assert "shortages are not planned for" in solve(DATA / "unknown_backorder.csv")[2]
    assert "7,746 kg" in solve(DATA / "format_escaped.xlsx")[1]
    code, out, err = command("schedule", DATA / "fault_names_machine.csv")
    assert (code, out) == (1, "") and "machine M1 is not scheduled: Lid could not be planned" in err


@pytest.mark.parametrize(
    ("calendar", "unit", "per_year"),
    [
        *(({"days_per_year": days}, "day", days) for days in range(350, 367)),
        ({"days_per_year": 365, "days_per_week": 7}, "day", 365),
        ({"hours_per_year": 8760}, "hour", 8760),
        ({"hours_per_year": 8784}, "hour", 8784),
        ({"hours_per_day": 24, "days_per_year": 366}, "hour", 8784),
    ],
)
def test_any_real_calendar(calendar, unit, per_year):
    assert (
        pytest.approx(per_year)
        == sepq.load({"D per year": 9, "K": 1, "h": 1, f"P per {unit}": 1} | calendar).P
    )


@pytest.mark.parametrize(
    "calendar", [{"days_per_year": 367}, {"hours_per_year": 8785}, {"days_per_week": 7.05}]
)
def test_no_other_calendar(calendar):
    with pytest.raises(sepq.ParameterError, match="contradicts itself"):
        sepq.load({"D": 9, "K": 1, "h": 1} | calendar)


@pytest.mark.parametrize(
    ("demand", "life", "calendar", "cycle"),
    [
        ("year", "73 days", {}, 0.2),
        ("year", "50 working days", {"days_per_year": 250}, 0.2),
        ("day", "73 days", {"days_per_year": 250}, 50),
        ("day", "2 weeks", {"days_per_week": 5}, 10),
        ("day", "2 weeks", {}, 14),
        ("week", "14 days", {}, 2),
        ("week", "6 months", {}, 26),
        ("hour", "3 days", {"hours_per_day": 8}, 24),
    ],
)
def test_shelf_life_runs_on_the_clock(demand, life, calendar, cycle):
    plant = {f"D per {demand}": 900, "K": 1, f"h per {demand}": 1, "Shelf life": life}
    assert sepq.load(plant | calendar).max_cycle == pytest.approx(cycle)


@pytest.mark.parametrize(
    ("header", "cell", "value"),
    [
        ("Usage (90 days)", 900, 10),
        ("Demand (last 52 weeks)", 900, 900),
        ("Annual demand ('000)", 2, 2000),
        ("Annual demand (in 000's)", 2, 2000),
        ("Average daily usage", 7, 7),
        ("Demand, forecast (per month)", 7, 7),
    ],
)
def test_other_ways_to_head_demand(header, cell, value):
    assert pytest.approx(value) == read({header: cell, "K": 5, "h": 1}).values["D"][0]


@pytest.mark.parametrize(
    ("headers", "time"),
    [
        (["Q1", "Q2", "Q3", "Q4"], "quarter"),
        ([f"Q{k} 2026" for k in (3, 4)] + [f"Q{k} 2027" for k in (1, 2)], "quarter"),
        ([f"{month}-26" for month in MONTHS.split(",")], "month"),
        ([datetime.datetime(2026, month, 1) for month in range(1, 13)], "month"),
    ],
)
def test_a_history_under_other_headers(tmp_path, headers, time):
    figures = [90, 110] * (len(headers) // 2)
    rows = [
        ["Order cost", 30],
        ["Annual holding cost", 4],
        [],
        ["Sku", *headers, "Total"],
        ["W", *figures, sum(figures)],
    ]
    products = read(workbook(tmp_path / "a.xlsx", Plant=rows))
    assert (products.plant(0).D, products.units[0].time, products.doubts) == (100, time, [])


@pytest.mark.parametrize(
    ("cell", "form", "hours"),
    [(1.5, "h:mm", 36), (1.5, "[h]:mm:ss", 36), (2.25, "hh:mm", 54), (36, r"0\ \h\r\s", 36)],
)
def test_a_duration_past_24_hours(tmp_path, cell, form, hours):
    book = openpyxl.load_workbook(
        workbook(tmp_path / "a.xlsx", A=[["D per hour", "K", "h per hour", "Changeover"], [9, 5, 1, cell]])
    )
    book.active["D2"].number_format = form
    book.save(tmp_path / "a.xlsx")
    assert sepq.load(tmp_path / "a.xlsx").setup_time == pytest.approx(hours)


@pytest.mark.parametrize(("demand", "span"), [(0.2, "over five years"), (1e11, "under an hour")])
def test_an_unlikely_cycle_is_doubted(planned, save, demand, span):
    _, (line,), _ = planned(save(f"{HEAD}\nA,{demand},200,1.5"))
    assert span in line and f"Annual demand = {demand}" in line


@pytest.mark.parametrize(("header", "name"), [("Service", "service_level"), ("Interest", "holding_rate")])
def test_not_every_unknown_percentage_is_offered_as_scrap(solve, save, header, name):
    _, _, err = solve(save(f"{HEAD},Unit cost,Lead time (days),{header}\nA,12000,200,1.5,9,7,97.5%"))
    assert f'--column "{header}={name} ' in err and "theta" not in err
