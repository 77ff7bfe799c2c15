"""One steady demand, written in many ways: it is read rightly or asked about, and never wrong in silence."""

import random
from datetime import date, timedelta

import pytest

from sepq_planner.loading.plants import read_request
from sepq_planner.reading.notes import Refusal
from sepq_planner.reading.request import Request

A_DAY = 40  # items
COSTS = {"K": 50, "h": "2 per year", "lead_time": "14 days"}
MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"
WITH_A_DAY = [
    "{Y}-{m:02}-{d:02}",
    "{d}.{m}.{Y}",
    "{d:02}/{m:02}/{Y}",
    "{m}/{d}/{y}",
    "{Y}{m:02}{d:02}",
    "{d}-{b}-{y}",
    "{b} {d}, {Y}",
    "{Y}-{m:02}-{d:02}T09:{d:02}:07Z",
    "Thu {b} {d:02} 10:15:00 UTC {Y}",
    "{serial}",
    "{serial}.42708",
]
YEARLESS_DAYS = ["{b} {d:02}", "{d}-{b}"]
WEEKS = ["{G}-W{V:02}", "{G}{V:02}", "Wk {V}"]
WHOLE_MONTHS = ["{b} {Y}", "{b}-{y}", "{y}-{b}", "{Y}{m:02}", "{m}/{Y}", "{b}"]
CALENDARS = [
    "days",
    "weekdays",
    "weeks",
    "fortnights",
    "four weeks",
    "month starts",
    "month ends",
    "quarters",
]


def written(day, form):
    year, week, _ = day.isocalendar()
    parts = {"Y": day.year, "y": day.year % 100, "m": day.month, "d": day.day, "G": year, "V": week}
    return form.format(**parts, b=MONTHS.split()[day.month - 1], serial=(day - date(1899, 12, 30)).days)


def calendar(kind, rng):
    """Its dates, how many days each stands for, and by how many one may be moved."""
    start = date(2023, 1, 1) + timedelta(rng.randrange(1000))
    if kind in ("days", "weekdays"):
        days = [start + timedelta(k) for k in range(7 * rng.randint(9, 70))]
        return (days, 1, 0) if kind == "days" else ([day for day in days if day.weekday() < 5], 7 / 5, 0)
    if step := {"weeks": 7, "fortnights": 14, "four weeks": 28}.get(kind):
        return [start + timedelta(step * k) for k in range(rng.randint(8, 420 // step + 10))], step, 3
    step = 3 if kind == "quarters" else 1
    months = [12 * start.year + start.month // step * step + step * k for k in range(rng.randint(6, 26))]
    days = [date(month // 12, month % 12 + 1, 1) - timedelta(kind == "month ends") for month in months]
    return days, step * 365 / 12, 4


def history(rng, spoilt):
    """The rows of a file in which A sells steadily, B twice as much, and C a few times."""
    kind = rng.choice(CALENDARS)
    days, length, slack = calendar(kind, rng)
    forms = WITH_A_DAY + 2 * {"weeks": WEEKS, "month starts": WHOLE_MONTHS}.get(kind, [])
    form = rng.choice(forms + YEARLESS_DAYS * 2)
    if not any(year in form for year in ("{Y", "{y", "{G", "{serial")):
        days = [day for day in days if (day - days[0]).days < (300 if spoilt else 340)]
    if spoilt and "{V" not in form and form not in WHOLE_MONTHS:
        for k in rng.sample(range(len(days)), len(days) // 6):
            days[k] += timedelta(rng.randint(-slack, slack))
    rare = rng.sample(days, 3)
    sales = [(day, "A", round(A_DAY * length * rng.uniform(0.97, 1.03))) for day in days]
    sales += [(day, "B", round(2 * A_DAY * length * rng.uniform(0.97, 1.03))) for day in days]
    sales += [(day, "C", 1 + k) for k, day in enumerate(rare)]
    if spoilt and "{Y" in form:
        for _ in range(rng.randint(0, 3)):
            away = timedelta(int(rng.choice([3 * length + 9, 6 * length + 40, 3650, 20_000])))
            sales.append((rng.choice([days[0] - away, days[-1] + away]), rng.choice("ABC"), 5))
    sales.sort(key=rng.choice([lambda sale: sale[0], lambda sale: sale[1::-1]]), reverse=rng.random() < 0.3)
    header = "Week" if "{V" in form and rng.random() < 0.8 else "Date"
    header = "Period" if header == "Date" and form in ("{b}", "Wk {V}") else header

    if len(days) < 60 and not spoilt and "{serial" not in form and form[-3:] != "02}" and rng.random() < 0.3:
        sold = {(day, name): quantity for day, name, quantity in sales}
        rows = [[name, *(sold.get((day, name), 0) for day in days)] for name in "ABC"]
        return [["SKU", *(written(day, form) for day in days)], *rows], form
    if rng.random() < 0.3:
        rng.shuffle(sales)
    rows = [[header, "SKU", "Qty sold"], *([written(day, form), *rest] for day, *rest in sales)]
    if spoilt:
        rows = [["Sales report"], [], *rows, ["Total", "", sum(sale[2] for sale in sales)], ["Page 1 of 1"]]
    return rows, form


def read(rng, save, spoilt):
    """A's demand and spread a year, and what is asked."""
    rows, form = history(rng, spoilt)
    source, sales = {"SKU": list("ABC")}, save(rows)
    alone = rng.random() < 0.4 and rows[0][0] != "SKU"
    try:
        products = read_request(Request(sales, COSTS) if alone else Request(source, COSTS, history=sales))
    except Refusal as refusal:
        assert refusal.note.answers
        return None, None, [refusal.note], form
    i = products.names.index("A")
    in_a_year = {"year": 1, "month": 12, "week": 52}[products.units[i].time]
    asked = products.faults.get(i, [])
    assert all(note.answers for note in asked)
    return products.values["D"][i] * in_a_year, products.given("demand_sd")[i] * in_a_year**0.5, asked, form


def is_right(demand, spread):
    """A period that is misread as days also gives a spread of over a tenth of a year's demand."""
    return demand == pytest.approx(365 * A_DAY, rel=0.05) and spread < 0.04 * demand


@pytest.mark.parametrize("seed", range(150))
def test_a_clean_history_is_read_rightly_with_no_question(save, seed):
    demand, spread, asked, form = read(random.Random(seed), save, spoilt=False)
    if demand is None:  # as 01/02/2026 has two meanings
        assert "/" in form and "what date is" in asked[0].text
    else:
        assert is_right(demand, spread) and not asked


@pytest.mark.parametrize("seed", range(250))
def test_a_history_with_odd_dates_and_stray_rows_is_never_wrong_in_silence(save, seed):
    demand, spread, asked, _ = read(random.Random(seed), save, spoilt=True)
    assert asked or is_right(demand, spread)
