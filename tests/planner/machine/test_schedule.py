"""Schedules, replayed by a checker that shares no code with the scheduler."""

import json
import random
from math import inf

import numpy as np
import openpyxl
import pandas as pd
import pytest
from answers import chosen

import sepq
from sepq.common.files import PARAMS
from sepq.maths.simulation import long_run_costs, simulate
from sepq_planner.loading.plants import InputNote

BOMBERGER = pd.read_csv(PARAMS / "bomberger.csv")
SHARED = "hours_per_day,16\n\nProduct,D per day,P per day,K,h per day,Changeover (hours),Machine\n"
SHARED += "".join(f"{name},120,600,0,0.2,6,M1\n" for name in "ABC")


def random_products(seed):
    rng = random.Random(seed)
    count, load = rng.randint(1, 6), rng.choice([0.3, 0.7, 0.9])
    weights, products = [rng.uniform(0.05, 1) for _ in range(count)], []
    for i, weight in enumerate(weights):
        D, theta = 10 ** rng.uniform(1, 3), rng.choice([0, 0.05])
        plant = {
            "name": f"P{i}",
            "D": D,
            "P": D / (0.9 - theta) / (load * weight / sum(weights)),
            "theta": theta,
        }
        plant |= {
            "K": rng.choice([0, 10 ** rng.uniform(1, 3)]),
            "h": 10 ** rng.uniform(-3, -1),
            "C": 2,
            "C_ep": 0.1,
        }
        plant |= {"setup_time": rng.uniform(0.02, 0.6), "t_p": 3, "t_m": rng.choice([0, 0.1]), "K_m": 20}
        plant |= rng.choice([{"n": inf, "K_T": 0}, {"n": rng.randint(1, 4), "K_T": 30}])
        options = {"min_lot": 15 * D, "max_cycle": 60, "max_lot": 80 * D, "rework_share": 0.5, "wear": 0.005}
        options |= {"vehicle_capacity": 3 * D, "h_b": 0.05} if plant["K_T"] else {}
        products.append(plant | {name: value for name, value in options.items() if rng.random() < 0.25})
    return products


def replay(products, schedule, case):
    """Run the lots through the simulation: no overlap, no shortage, every rule kept, the cost as claimed."""
    lots, (machine,) = schedule.lots, schedule.machines.itertuples()
    near = 1e-9 * machine.horizon
    assert (lots.setup_start.to_numpy()[1:] >= lots.end.to_numpy()[:-1] - near).all()
    assert lots.setup_start.min() >= 0 and lots.end.max() <= machine.horizon + near
    cost = 0
    for product in products:
        own = lots[lots.name == product["name"]]
        (Q,) = set(own.Q)
        p = sepq.load(product | {"lot_multiple": 1})
        run = simulate(p.replace(lot_multiple=Q), case, 1)
        np.testing.assert_allclose(own.start - own.setup_start, p.setup_time, atol=near)
        np.testing.assert_allclose(own.end - own.start, run.shipping_starts, atol=near)
        # A lot must meet demand until the next one starts, also across the end of the plan.
        gaps = np.diff([*own.start, own.start.iloc[0] + machine.horizon])
        np.testing.assert_allclose(gaps * p.D, run.served + run.shipped)
        assert min(run.stock) > -1e-9 * Q and gaps.max() <= product.get("max_cycle", inf) + near
        assert product.get("min_lot", 0) * (1 - 1e-9) <= Q <= product.get("max_lot", inf) * (1 + 1e-9)
        steps = 40  # the scheduler shares a stop out item by item; the stock that this leaves out is exact
        sliver = (p.h + p.C_ei) * p.t_m / (p.P * p.t_p) * Q * (Q / steps - 1) / 2 / gaps[0]
        paid = sum(long_run_costs(p.replace(lot_multiple=Q / steps), case, steps).values()) - sliver
        assert own.TCU.iloc[0] == pytest.approx(paid, rel=1e-9)
        cost += paid
    assert machine.lower_bound <= cost * (1 + 1e-9) and machine.cost == pytest.approx(cost, rel=1e-9)
    assert not machine.cost > (machine.common_cycle or inf)


def replay_many(seeds):
    for seed in seeds:
        products, case = random_products(seed), 1 + seed % 2
        replay(products, sepq.schedule(products, case), case)


@pytest.mark.slow
def test_random_schedules_can_be_run():
    replay_many(range(60))


def test_the_checker_sees_a_broken_schedule():
    products = random_products(5)
    schedule = sepq.schedule(products)
    for column, factor in (("Q", 0.99), ("setup_start", 0.9), ("TCU", 1.001)):
        with pytest.raises(AssertionError):
            replay(
                products,
                schedule._replace(lots=schedule.lots.assign(**{column: factor * schedule.lots[column]})),
                2,
            )


@pytest.mark.parametrize(
    ("factor", "bound", "common", "best_known"),
    [
        (0.25, 16.97, 22.60, 17.21),
        (1, 31.62, 41.16, 32.07),
        (1.04, 32.11, 41.87, 33.07),
        (1.0766, 35.08, 49.79, 38.07),
    ],
)
def test_bombergers_problem(factor, bound, common, best_known):
    products = BOMBERGER.assign(**{"Demand (per day)": factor * BOMBERGER["Demand (per day)"]})
    schedule = sepq.schedule(products)
    (machine,) = schedule.machines.itertuples()
    assert (round(machine.lower_bound, 2), round(machine.common_cycle, 2)) == (bound, common)
    assert machine.cost <= 1.002 * best_known
    replay([row | {"name": str(row.pop("Item"))} for row in products.to_dict("records")], schedule, 2)


def test_the_same_answer_each_time():
    assert sepq.schedule(BOMBERGER).lots.equals(sepq.schedule(BOMBERGER).lots)


def test_changeovers_set_the_cycle_and_an_overloaded_machine_spares_the_others(save, command, tmp_path):
    path = save(SHARED + "=X,500,600,9,0.2,1,M2\nY,400,600,9,0.2,1,M2\n")
    code, out, err = command("schedule", path, "--out", tmp_path / "lots.json")
    assert "repeats every 2.81" in out and "It costs 81.00 a day" in out and "optimal" not in out
    assert (
        code == 1
        and "machine M2 is not scheduled: it is loaded to 150.0 %" in err
        and "=X with 83.3 %" in err
    )
    lots = json.loads((tmp_path / "lots.json").read_text())
    assert " ".join(lots[0]) == "machine name setup_start start end Q T TCU horizon"
    assert [lot["horizon"] for lot in lots] == pytest.approx([2.8125] * 3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"max_cycle": 1}, r"no plan exists: with the changeovers .* A \(max_cycle = 1\).* Allow larger"),
        ({"K": [1, "?"]}, "B could not be planned"),
        (
            {"min_lot": [5000, 0], "max_cycle": [inf, 3]},
            r"no plan exists .* A \(min_lot = 5000\) .* B \(max_cycle = 3\)",
        ),
        (
            {"min_lot": [1000, 0], "max_lot": [1010, inf], "lot_multiple": 300},
            "rules of A .* no lot of whole packs",
        ),
        ({"min_lot": [700, 900], "max_lot": [700, 900]}, "their cycles stand as 7 to 9, and must meet"),
        (
            {"min_lot": [700, 900], "max_lot": [701, 901]},
            "was found, though one may exist. Widen the rules of",
        ),
        ({"name": list(map(str, range(201))), "D": 1}, "the limit is 200"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(sepq.ParameterError, match=message):
        sepq.schedule({"name": ["A", "B"], "D": 120, "P": 600, "K": 5, "h": 0.2, "setup_time": 0.4} | changes)


@pytest.mark.parametrize("spelling", ["press 1", "PRESS1", "Press  1", "Ｐｒｅｓｓ １"])
def test_a_machine_is_the_same_in_any_case_and_spacing(save, command, spelling):
    path = save(f"name,machine,D,P,K,h\nA,Press 1,10,15,20,1\nB,{spelling},10,20,20,1")
    code, _, err = command("schedule", path)
    assert code == 1 and "116.7 %" in err and "as machine 'Press 1'" in err
    assert "products share Press 1" in command("solve", path)[2]


@pytest.mark.parametrize(
    ("a", "b"), [("M1-1", "M11"), ("M01", "M1"), ("1", "1.0"), ("M2", "M1 / M2"), ("M1", "")]
)
def test_machines_that_may_be_one_are_asked_about(save, command, a, b):
    path = save(f"name,machine,D,P,K,h\nA,{a},10,15,20,1\nB,{b},10,20,20,1")
    code, out, err = command("schedule", path)
    assert (code, out) == (1, "") and command("solve", path)[0] == 0
    code, out, _ = command("schedule", path, *chosen(err, "--answer"))
    assert code == 0 and out.count("The plan has 1 lot,") == out.count("No plan can cost less.") == 2


def test_a_machine_with_an_emission_cap_is_not_scheduled(save, command):
    code, out, err = command("schedule", save("name,D,P,K,h,C_ep,emission_cap\nA,10,15,20,1,1,5"))
    assert (code, out) == (1, "") and "cannot keep the emission cap of A" in err


def test_machines_that_differ_get_no_warning(save, command):
    rows = "".join(f"\n{name},{name},10,15,20,1" for name in ("M1", "M10", "M100", "A/1", "A/2", "B/1"))
    assert "warning" not in command("schedule", save("name,machine,D,P,K,h" + rows))[2]


def test_what_is_not_honoured_is_named():
    with pytest.warns(InputNote) as notes:
        sepq.schedule(
            {"name": ["A", "B"], "D": 120, "P": 600, "K": 5, "h": 0.2, "theta": 0.1, "theta_sd": [0.01, ""]}
        )
    assert any(str(note.message).endswith("needs a reserve, for A") for note in notes)


def test_the_reports(save, command, tmp_path):
    path = save(SHARED.replace("A,", "<b>$x_$,").replace("M1", "=M1"))
    for name in ("plan.html", "plan.xlsx"):
        assert command("schedule", path, "--report", tmp_path / name, "--out", tmp_path / "lots.csv")[0] == 0
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert page.count("<svg") == 6 and "<b>" not in page
    assert page.index("81.00") < page.index("<svg") < page.index("<table")
    sheet = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"][-3:]] == [("=M1", "s")] * 3
    assert '"\'=M1"' in (tmp_path / "lots.csv").read_text("utf-8")
