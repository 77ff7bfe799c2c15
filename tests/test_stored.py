"""What users stored with each release, and the result columns that they read. Add, and change nothing."""

from math import inf
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

import sepq
from sepq.book import Book
from sepq_planner.loading.plants import read
from sepq_planner.plans.plan import COLUMNS

STORED = Path(__file__).parent / "stored"


def test_result_columns_keep_their_order():
    released = """name model case Q TCU x Q_sc Q_T T_P T_D T t_T vehicles emissions n t_p setup maintenance
        procurement disposal transport holding production_emission holding_emission transport_emission
        maintenance_emission rework customer_holding on_bound"""
    assert list(COLUMNS[:29]) == released.split()
    assert COLUMNS[29:34] == ("peak_stock", "limited_by", "current_lot", "current_TCU", "time_unit")
    assert COLUMNS[34:38] == ("safety_stock", "reorder_point", "safety_stock_cost", "setup_emission")
    assert COLUMNS[38:41] == ("on_hand", "order_now", "release_in")


def test_schedule_columns_keep_their_order():
    machines, lots = sepq.schedule(STORED / "1.1_files/units_and_rules.csv", min_lot=100)
    released = "machine load busy cost lower_bound common_cycle period horizon time_unit"
    assert list(machines)[:9] == released.split()
    assert list(lots)[:9] == ["machine", "name", "setup_start", "start", "end", "Q", "T", "TCU", "horizon"]


def test_timetable_columns_keep_their_order():
    released = (
        "machine name activity lot start end quantity opening_stock start_day start_hour end_day end_hour"
    )
    assert list(sepq.timetable(STORED / "1.2_files/starter.xlsx"))[:12] == released.split()
    dated = sepq.timetable(STORED / "1.3_files/starter.xlsx", start="2027-01-04 06:00")
    assert list(dated)[:14] == [*released.split(), "start_time", "end_time"]


STARTER = {"D": [24_000], "K": [300], "h": [1.5], "P": [120_000]}
FILES_1_1 = {
    "in_columns.csv": {"D": [1300, 2600], "K": [8, 8], "h": [0.225, 0.225], "P": [inf, inf], "n": [inf, inf]},
    "units_and_rules.csv": {
        "D": [14_000, 5000],
        "P": [120 * 250, 200 * 250],
        "K": [60, 90],
        "C": [2, 4],
        "h": [0.2, 0.4],
        "theta": [0.02, 0],
        "lot_multiple": [50, 0],
        "min_lot": [500, 0],
        "max_lot": [9000, inf],
        "max_cycle": [0.5, inf],
        "setup_time": [8 / 4000, 4 / 4000],
    },
}


@pytest.mark.parametrize("name", FILES_1_1)
def test_a_short_file_with_units_opens_whole(name):
    products = read(STORED / "1.1_files" / name)
    assert products.complaints() == [] and {units.time for units in products.units} == {"year"}
    for parameter, values in FILES_1_1[name].items():
        assert products.values[parameter].tolist() == pytest.approx(values)


@pytest.mark.parametrize(
    "path", sorted(STORED.glob("*_files/starter.*")), ids=lambda path: path.parent.name[:3] + path.suffix
)
def test_a_starter_opens_whole(path):
    products = read(path)
    assert not products.faults and not products.doubts and products.units[0].time == "year"
    assert {name: products.values[name].tolist() for name in STARTER} == STARTER


def test_a_saved_scenario_keeps_its_name_units_and_ordering():
    products = read(STORED / "1.2_files/scenario.yaml")
    about, p = products.about(0), products.plant(0)
    assert (about["name"], about["units"].time, about["current_lot"]) == ("Lid", "year", 120_000)
    found = p.D, p.t_p, p.lot_multiple, about["lead_time"], about["demand_sd"], about["service_level"]
    assert found == pytest.approx((520_000, 80 / 2000, 2400, 10 / 365, 900 * 52**0.5, 0.98))


def test_a_saved_columns_file_reads_its_export():
    export, columns = (STORED / "1.2_files" / name for name in ("export.csv", "columns.yaml"))
    p = sepq.load(export, columns=columns, strict=True, hours_per_year=2000)
    assert (p.D, p.P, p.K, p.h) == pytest.approx((750 / 3, 15 * 2000 / 52, 200, 1.5 / 52), rel=1e-9)


def test_a_columns_file_with_settings_reads_its_products_and_their_history():
    items, sales, columns = (
        STORED / "1.3_files" / name for name in ("items.csv", "sales.csv", "columns.yaml")
    )
    plans = sepq.plan(items, case=2, model="balanced", history=sales, columns=columns, strict=True)
    D, P, h = np.array([10, 4]) * 365, np.array([15, 20]) * 2000, np.array([4, 2.5]) * 0.25
    assert plans.Q.tolist() == np.sqrt(2 * D * 60 / (h * (1 - D / P))).round().tolist()
    assert plans.order_now.tolist() == [plans.Q[0], 0]
    assert np.ceil(plans.reorder_point).tolist() == [145, 103]


def test_a_columns_file_keeps_its_decimal_mark_and_what_is_reserved():
    items, columns = (STORED / "1.4_files" / name for name in ("items.csv", "columns.yaml"))
    (plan,) = sepq.plan(items, case=2, model="balanced", columns=columns, strict=True).itertuples()
    assert (plan.Q, plan.on_hand) == (round((2 * 3650 * 50 / 2) ** 0.5), 300 - 200)


def test_a_columns_file_keeps_its_sheet_its_rows_and_its_replies():
    items, sales, columns = (
        STORED / "2.0_files" / name for name in ("items.xlsx", "sales.csv", "columns.yaml")
    )
    plans = sepq.plan(items, case=2, model="balanced", history=sales, columns=columns, strict=True)
    D = np.array([300, 600]) * 12  # invoices without copies, less August, and B from April
    assert plans.name.tolist() == ["A", "B"] and plans.Q.tolist() == np.sqrt(2 * D * 40 / 3).round().tolist()
    assert plans.reorder_point.tolist() == pytest.approx(D * 14 / 365)


def test_the_recorded_plant_of_a_run_opens_whole():
    recorded = Book(STORED / "1.4_files/plant_used.yaml", {}, None).plant
    assert recorded == sepq.example().replace(theta=0.1, wear=0.05)


def test_a_saved_scenario_keeps_its_stock_and_review_period():
    about = read(STORED / "1.3_files/scenario.yaml").about(0)
    found = about["on_hand"], about["on_order"], about["review_period"], about["lead_time"]
    assert about["name"] == "Riegel" and found == pytest.approx((400, 100, 7 / 365, 14 / 365))


@pytest.mark.parametrize("path", sorted(STORED.glob("*.yaml")), ids=lambda path: path.name)
def test_a_stored_plant_opens_whole(path):
    stored, products = yaml.safe_load(path.read_text("utf-8")), read(path)
    assert products.names == [stored.pop("name", path.stem)]
    assert products.choices(0) == {
        "free": tuple(stored.pop("free", ())),
        "t_p_bounds": (stored.pop("t_p_min"), stored.pop("t_p_max")) if "t_p_min" in stored else None,
        "emission_cap": stored.pop("emission_cap", None),
    }
    assert sepq.load(path).to_dict() == stored


def test_stored_products_open_whole():
    path = STORED / "1.0_products.csv"
    stored = pd.read_csv(path, dtype={"name": str}).rename(columns=lambda header: header.split()[0])
    assert read(path).names == stored.pop("name").tolist()
    assert {name: v.tolist() for name, v in sepq.load(path).to_dict().items()} == stored.to_dict("list")
