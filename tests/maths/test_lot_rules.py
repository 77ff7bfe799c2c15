"""Lots that are not whole runs, the rules that bound them, and plants that lack P, t_p or n."""

from math import inf, sqrt

import numpy as np
import pytest
from brute_force import hard_plant, with_rules
from random_plants import each, random_plants

import sepq
from sepq import ParameterError
from sepq.maths.notation import COST_EXTENSIONS, REQUIRED
from sepq.maths.simulation import long_run_costs, simulate

NO_STOPS = dict.fromkeys(("t_m", "K_s", "K_m", "C_em", "wear"), 0)
NO_TRIPS = {"K_T": 0, "C_et": 0, "vehicle_capacity": inf, "n": inf}
BARE = dict.fromkeys(REQUIRED, 0) | dict.fromkeys(("P", "t_p", "n"), inf) | {"D": 200, "K": 100, "h": 5}


@pytest.mark.parametrize(
    ("changes", "plans"),
    [
        ({}, [(2500, 539_834.24), (3600, 532_812.14)]),
        ({"min_lot": 4050}, [(4100, 542_808.08), (4100, 532_942.19)]),
        ({"max_lot": 1999}, [(1900, 540_555.65), (1900, 535_983.66)]),
        ({"max_cycle": 0.3}, [(1900, 540_555.65), (1900, 535_983.66)]),
        ({"setup_time": 0.3}, [(4400, 543_708.14), (4400, 533_120.35)]),
        ({"lot_multiple": 250, "wear": 0.2}, [(2500, 570_802.72), (3750, 563_473.56)]),
        ({"lot_multiple": 50, "h_b": 25, "vehicle_capacity": 400}, [(1500, 553_839.86), (3250, 534_352.32)]),
        ({"lot_multiple": 6000}, [(6000, 549_913.41), (6000, 535_475.52)]),
    ],
)
@pytest.mark.parametrize("planner", [lambda p, case: sepq.solve(p, case, "balanced"), sepq.optimize])
def test_reference_plans(p, changes, plans, planner):
    found = [planner(p.replace(**{"lot_multiple": 100} | changes), case) for case in (1, 2)]
    assert [(round(s.Q, 6), round(s.TCU, 2)) for s in found] == plans


def mixed_plants(count):
    rng = np.random.default_rng(30)
    while count:
        p = hard_plant(rng)
        lacking = [{}, {}, NO_TRIPS, NO_STOPS | {"t_p": inf}, NO_STOPS | NO_TRIPS | {"P": inf, "t_p": inf}]
        p = with_rules(p.replace(**lacking[count % 5]), rng)
        if sepq.solve(p, 2, "balanced").x <= 20:
            count -= 1
            yield p


def simulated_cost(p, case, x):
    """inf where the simulated lots break a rule."""
    usual, worst = simulate(p, case, x), simulate(p, case, x, luck=sqrt(3) * p.theta_sd)
    pairs = [(p.min_lot, usual.made), (usual.made, p.max_lot), (usual.time[-1], p.max_cycle)]
    pairs.append((p.setup_time, worst.time[-1] - worst.shipping_starts))
    return sum(long_run_costs(p, case, x).values()) if all(a <= b * (1 + 1e-9) for a, b in pairs) else inf


@pytest.mark.slow
def test_brute_force_on_the_simulation_with_rules_and_extensions_mixed():
    held = 0
    for i, p in enumerate(mixed_plants(1000)):
        s = sepq.solve(p, i % 2 + 1, "balanced")
        costs = [simulated_cost(p, s.case, x) for x in range(1, 2 * s.x + 4)]
        assert (min(costs), costs[s.x - 1]) == pytest.approx((s.TCU, s.TCU), rel=1e-9), i
        assert s.peak_stock == pytest.approx(max(simulate(p, s.case, s.x).stock))
        held += inf in costs[max(s.x - 2, 0) : s.x + 1]
    assert held > 300


def test_arrays_mix_plants_with_and_without_each_rule():
    plants = list(mixed_plants(60))
    together = sepq.Params(**{name: [getattr(p, name) for p in plants] for name in vars(plants[0])})
    for integer in (True, False):
        s = sepq.solve(together, 2, "balanced", integer)
        alone = [sepq.solve(p, 2, "balanced", integer) for p in plants]
        for name in ("Q", "TCU", "T", "Q_T", "peak_stock", "emissions"):
            assert getattr(s, name) == pytest.approx([getattr(one, name) for one in alone], rel=1e-9)


def cost_with_real_stops(p, case, Q):
    """Lots of Q on a machine that stops after every t_p of running, wherever in a lot that falls."""
    drawn, running, paid = p.D * (case == 2), Q / p.P, []
    for first in (np.arange(4000) + 0.5) / 4000 * p.t_p:  # over many lots, every phase is as likely
        stops = np.arange(first, running, p.t_p)
        T_P = running + len(stops) * p.t_m
        area = Q * running / 2 + (p.P * stops).sum() * p.t_m - drawn * T_P**2 / 2
        good = (1 - p.theta) * Q
        area += (p.n - 1) / (2 * p.n) * (good - drawn * T_P) * (good / p.D - T_P)
        paid.append(len(stops) * (p.K_s + p.K_m + p.C_em) + (p.h + p.C_ei) * area)
    per_lot = p.K + p.n * (p.K_T + p.C_et) + (p.C + p.C_ep + p.theta * p.C_s) * Q
    return (per_lot + np.mean(paid)) * p.D / good


@pytest.mark.parametrize("case", [1, 2])
def test_sharing_out_a_stop_against_stops_where_they_fall(p, case):
    """The bound: holding D·t_m²/8 item·times and half a step's sliver a lot, and one stop in 4,000 lots."""
    for q in (p, *each(random_plants(20, seed=31))):
        s = sepq.solve(q.replace(lot_multiple=1), case, "balanced")
        held = q.D * q.t_m**2 / 8 + s.Q * q.t_m / (2 * q.P * q.t_p)
        one_stop = q.K_s + q.K_m + q.C_em + (q.h + q.C_ei) * s.Q * q.t_m
        bound = ((q.h + q.C_ei) * held + one_stop / 4000) / s.T
        assert abs(cost_with_real_stops(q, case, s.Q) - s.TCU) <= bound + 1e-9 * s.TCU < 0.01 * s.TCU


@pytest.mark.parametrize(("P", "h"), [(1000, 4), (inf, 5)])
def test_the_textbook_triangle(P, h):
    p = sepq.Params(**BARE | {"P": P})
    s = sepq.solve(p, 2, "balanced", integer=False)
    assert pytest.approx((sqrt(2 * 200 * 100 / h), sqrt(2 * 200 * 100 * h))) == (s.Q, s.TCU)
    run = simulate(p, 2, 100)
    assert sorted(set(zip(run.time, run.stock, strict=True))) == [(0, 0), (100 / P, 20 * h), (0.5, 0)]


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"min_lot": 500, "max_lot": 400}, "min_lot = 500 asks for at least 500 items, and max_lot = 400"),
        ({"setup_time": 0.3, "max_cycle": 0.2}, "setup_time = 0.3 asks .* max_cycle = 0.2"),
        ({"lot_multiple": 50, "min_lot": 110, "max_lot": 140}, "lot_multiple = 50 lies from min_lot = 110"),
        ({"max_lot": 1999}, r"whole run, P\*t_p = 6000 \(set lot_multiple.* within max_lot = 1999"),
    ],
)
def test_rules_that_leave_no_lot_are_named(p, rules, message):
    with pytest.raises(ParameterError, match=message):
        sepq.solve(p.replace(**rules), 1, "balanced")
    with pytest.raises(ParameterError, match=message):
        sepq.optimize(p.replace(**rules), 1, "n")


def test_a_sweep_goes_on_past_rules_that_clash(p):
    table = sepq.sensitivity(p.replace(min_lot=3000, max_lot=3500), "min_lot", [0, 30], "balanced")
    assert table.Q_1[0] == 3000 and not table.feasible[30] and "max_lot = 3500" in table.reason[30]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"K_m": 5, "P": 900}, "K_m = 5 needs t_p"),
        ({"wear": 0.1, "t_p": 1}, "wear = 0.1 needs P"),
        ({"vehicle_capacity": 9}, "vehicle_capacity = 9 needs n"),
        ({"P": 100}, "P = 100, D = 200, theta = 0: the good output"),
    ],
)
def test_what_needs_an_absent_input_asks_for_it(changes, message):
    with pytest.raises(ParameterError, match=message):
        sepq.Params(**BARE | changes)


def test_the_papers_model_refuses_what_it_cannot_state(p):
    with pytest.raises(ParameterError, match="the model paper gives no cycle for P = inf, t_p = inf"):
        sepq.solve(sepq.Params(**BARE), model="paper")
    with pytest.raises(ParameterError, match="the model paper cannot take lot_multiple"):
        sepq.solve(p.replace(lot_multiple=7), 2)
    assert sepq.solve(p, 2).peak_stock == pytest.approx(11_640)


def test_a_whole_run_as_the_multiple_changes_nothing():
    plants = random_plants(300, seed=32, extensions=COST_EXTENSIONS)
    runs, steps = (
        sepq.solve(q, 2, "balanced") for q in (plants, plants.replace(lot_multiple=plants.P * plants.t_p))
    )
    np.testing.assert_allclose([steps.Q, steps.TCU], [runs.Q, runs.TCU], rtol=1e-12)
