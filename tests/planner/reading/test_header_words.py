"""Headers are known by their words. These are made up, and model-labelled."""

import pytest

from sepq_planner.loading.plants import read
from sepq_planner.reading.guess.headers import recognise
from sepq_planner.reading.guess.words import TABLE, plain_spellings
from sepq_planner.reading.inputs import NUMERIC, TEXTS

HEADERS = {
    "D": "Units sold per month | AnnualUsage | Forecast demand (pcs/wk) | yearly_qty | Consumption p.a.",
    "P": "Line speed (pcs/hr) | Output per shift | Units/hr | Cycle time (sec/pc) | DailyProductionCapacity",
    "K": "Cost of placing an order | PO cost | Fee per order | Change-over cost | Set up charge",
    "h": "Cost to hold one unit for a year | Warehousing cost per unit | Carrying cost %",
    "holding_rate": "Holding cost ratio | Inventory carrying rate",
    "C": "Std cost | UNITCOST | Landed cost | Buying price | Moving average price",
    "lot_multiple": "Box qty | Units per carton | Order increment",
    "min_lot": "Minimum run size | Lot size (min) | Supplier MOQ",
    "lead_time": "LT (days) | Vendor lead time | Days to deliver",
    "demand_sd": "Demand (std dev) | sigma of weekly sales",
    "on_hand": "Qty on hand | Current stock | SOH | Opening inventory",
    "on_order": "In transit | Open PO qty | Qty on order",
    None: "Stock value | Min stock level | Sales value | Lead time demand | Labour cost per hour | EOQ",
}


@pytest.mark.parametrize(
    ("header", "name"), [(header, name) for name, own in HEADERS.items() for header in own.split(" | ")]
)
def test_a_header_gives_its_input(header, name):
    assert recognise(header).name == name


def test_the_table_names_only_inputs_and_each_plain_header_gives_its_own():
    assert TABLE["inputs"].keys() <= {*NUMERIC, *TEXTS}
    wrong = {text: name for text, name in plain_spellings().items() if recognise(text).name != name}
    assert not wrong


@pytest.mark.parametrize(
    ("days", "name"), [(240, "days_per_year"), (21, "days_per_month"), (5, "days_per_week")]
)
def test_the_figure_tells_which_working_days_are_meant(days, name):
    products = read({"Annual demand": 9, "K": 1, "h": 1, "Working days": days})
    assert products.calendars[0].settings == {name: days}


@pytest.mark.parametrize(("header", "cell"), [("Stock", "yes"), ("Units/hr", "slow")])
def test_a_column_of_words_is_no_input_that_is_known_only_loosely(save, header, cell):
    products = read(save(f"Item,Annual demand,Order cost,Holding cost,{header}\nA,12000,200,1.5,{cell}"))
    assert not products.faults and products.plant(0).D == 12_000
