"""A stated unit is converted, or refused, or doubted aloud."""

import re

import pytest
from answers import answers_in

import sepq
from sepq_planner.loading.plants import read
from sepq_planner.reading.guess.headers import recognise

BASE = {"D": 1000, "K": 50, "h": 2, "C": 40, "P": 9000, "t_p": 2, "n": 3, "carbon_price": 80}
YEARLY = {"D per year": 1000, "K": 50, "h per year": 2}


def plant(changes):
    """The base plant, where `changes` may give one of its inputs under another header."""
    replaced = {recognise(header).name for header in changes}
    return {name: value for name, value in BASE.items() if name not in replaced} | changes


@pytest.mark.parametrize(
    ("changes", "name", "value"),
    [
        ({"K (thousand $)": 1.5}, "K", 1500),
        ({"K (k€)": 1.5}, "K", 1500),
        ({"Demand (000s)": 2}, "D", 2000),
        ({"D (x 1,000)": 2}, "D", 2000),
        ({"C ($ per 100 pcs)": 250}, "C", 2.5),
        ({"C (pence)": 600, "K (£)": 5}, "C", 6),
        ({"theta (‰)": 0.4}, "theta", 0.0004),
        ({"Defect rate ppm": 400}, "theta", 0.0004),
        ({"Scrap %": 3}, "theta", 0.03),
        ({"Process loss (%)": "0.5%"}, "theta", 0.005),
        ({"Holding cost (fraction of unit cost)": 0.2}, "h", 8),
        ({"h": "15%"}, "h", 6),
        ({"Carrying cost (% per year)": 18, "time_unit": "year"}, "h", 7.2),
        ({"holding_rate": "15%", "h": 0}, "h", 6),
        ({"C_ep (kg CO2e/item)": 2.5}, "C_ep", 0.2),
        ({"C_et (tCO2 per trip)": 0.5}, "C_et", 40),
        ({"carbon_price ($/kg)": 0.08}, "carbon_price", 80),
        ({"D (tonnes)": 1000, "C ($/kg)": 2}, "C", 2000),
        ({"Ordering cost (S)": 7}, "K", 7),
        ({"K (per production run)": 7}, "K", 7),
        ({"h (per unit per unit time)": 7}, "h", 7),
        ({"K (USD)": 7, "C ($)": 9}, "K", 7),
    ],
)
def test_conversions(changes, name, value):
    assert getattr(sepq.load(plant(changes)), name) == pytest.approx(value)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"Annual maintenance cost": 14500}, "must be $ per stop"),
        ({"Shipping cost per unit": 0.06}, "must be $ per trip"),
        ({"Shipments per year": 52}, "must be a count per lot"),
        ({"Setup cost (hours)": 2}, "must be $ per cycle"),
        ({"Demand ($)": 2000}, "must be items per time"),
        ({"D (M units)": 2}, "must be items per time"),
        ({"t_m (hours per week)": 2}, "must be a length of time"),
        ({"t_p (min/item)": 2}, "must be a length of time"),
        ({"C (SEK)": 6, "K (EUR)": 9}, "different currencies"),
        ({"C (pence)": 6, "K ($)": 9}, "different currencies"),
        ({"D (pcs)": 1000, "vehicle_capacity (pallets)": 9}, "counts by the pallet"),
        ({"C": 0, "h": "20%"}, "needs the unit cost above 0"),
        ({"C": 0, "holding_rate": 0.2}, "needs the unit cost above 0"),
        ({"holding_rate": 20}, "write 20%"),
        ({"Scrap %": 0.5}, "write 0.5% or 50%"),
        ({"days_per_week": 5, "days_per_year": 365}, "contradicts itself"),
        ({"hours_per_day": 8, "days_per_week": 5, "hours_per_week": 80}, "contradicts itself"),
        ({"hours_per_day": 25}, "contradicts itself"),
        ({"P per year": 9000, "h per month": 2}, "state the time unit of D too"),
    ],
)
def test_what_cannot_be_right(changes, message):
    with pytest.raises(sepq.ParameterError, match=re.escape(message)):
        sepq.load(plant(changes))


@pytest.mark.parametrize(
    ("more", "name", "value"),
    [
        ({"P per day": 120, "days_per_year": 250}, "P", 30_000),
        ({"P per day": 120, "Working days per week": 5}, "P", 120 * 5 * 52),
        ({"P per week": 120, "weeks_per_year": 48}, "P", 120 * 48),
        ({"P per quarter": 900}, "P", 3600),
        ({"P (min per piece)": 2, "hours_per_year": 2000}, "P", 60_000),
        ({"P (per 8 hours)": 80, "hours_per_year": 2000}, "P", 20_000),
        ({"P per shift": 9, "hours_per_shift": 8, "hours_per_week": 80}, "P", 9 * 10 * 52),
        ({"Changeover": "90 min", "hours_per_day": 15, "days_per_year": 200}, "setup_time", 1 / 2000),
        ({"Changeover (hours)": 0}, "setup_time", 0),
    ],
)
def test_time_goes_to_the_unit_of_demand(more, name, value):
    assert getattr(sepq.load(YEARLY | more), name) == pytest.approx(value, rel=1e-14)


@pytest.mark.parametrize("unit", ["second", "hour", "shift", "day"])
@pytest.mark.parametrize("whole", ["week", "month", "year"])
def test_each_calendar_that_a_refusal_offers_is_enough(save, solve, unit, whole):
    table = f"name,D per {whole},K,h per {whole},P per {unit}\nCap,10,5,1,900\n"
    code, _, err = solve(save(table))
    *usual, _ = answers_in(err)
    assert code == 1 and len(usual) == 2
    for answer in usual:
        assert solve(save(table), *answer.flags)[0] == 0
        assert f" a {whole}" in solve(save(f"{answer.flags[1].replace('=', ',')}\n{table}"))[1]


@pytest.mark.parametrize("rows", [[1, 0, 2], [0, 1, 2]])
def test_a_row_of_units_above_or_below(save, rows):
    lines = [
        ["name", "D", "K", "h", "Shelf life"],
        ["", "per year", "", "€/item/yr", "months"],
        ["a", 9, 5, 1, 6],
    ]
    products = read(save([lines[i] for i in rows]))
    assert products.plant(0).max_cycle == 0.5 and products.units[0][:2] == ("year", "€")


def test_each_product_may_have_its_own_units_and_calendar(save):
    rows = [
        ["D", "K", "h", "days_per_year"],
        ["9 a day", 5, "2 a year", 200],
        ["9 a day", 7, "2 a year", 250],
    ]
    products = read(save([*rows, ["70 a week", 5, 3, ""]]))
    assert products.values["h"].tolist() == [0.01, 0.008, 3]
    assert [units.time for units in products.units] == ["day", "day", "week"]


@pytest.mark.parametrize(
    ("changes", "note"),
    [
        ({"t_p (Stunden)": 16}, "question: 't_p (Stunden)' has 'stunden'"),
        ({"D per month": 9}, "with no time unit, 'P' is taken per month"),
        ({"K": "1.5k"}, "converted to the units of the demand: K from 'k'"),
        ({"holding_rate": 0.1}, "question: 'holding_rate' times the unit cost comes on top of 'h'"),
        ({"time_unit": "year", "P per week": 900}, "a year is taken as 52 weeks"),
        ({"time_unit": "year", "Shelf life": "90 days", "Pack size": 1}, "runs on the clock"),
    ],
)
def test_what_is_assumed_is_said(changes, note):
    assert any(note in said.line("") for said in read(plant(changes)).said())


def test_explain_gives_the_place_the_text_and_the_value(save, solve):
    out = solve(save("days_per_year,250\nAnnual demand,K,h/yr,P per day\n900,5,1,120"), "--explain")[1]
    assert re.search(r"P +Production rate +row 3, column D +P per day = 120 +30,000 +items/year", out)
    assert re.search(r"theta +Defect share +assumed +0", out)


@pytest.mark.parametrize("more", ["", ",Source"], ids=["alone", "beside an ignored column"])
def test_a_files_own_word_for_its_items_counts_them(tmp_path, more):
    path = tmp_path / "bulbs.csv"
    rows = ["Demand per year,18000 bulbs", "Setup cost,50", "Holding cost,2 per bulb per year"]
    path.write_text("\n".join([f"Input,Value{more}", *rows]))
    products = read(path)
    assert products.complaints() == []
    assert (products.plant(0).D, products.plant(0).h) == (18_000, 2)
