"""The reorder point of a stock that is checked at intervals, against a simulation and a quadrature."""

from math import ceil

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import norm

from sepq.maths import reorder


def simulated_service(point, lot, L, R, D=50, sd=12, days=400_000):
    """The share of orders that arrive to no shortage. Demand is daily, and the stock is seen every R."""
    used = np.cumsum(np.random.default_rng(0).normal(D, sd, days + L))
    looks = np.arange(0, days, R)
    lots_so_far = np.maximum.accumulate(np.floor(used[looks] / lot))
    ordered = np.flatnonzero(np.diff(lots_so_far)) + 1
    stock_on_arrival = point + lot + lot * lots_so_far[ordered - 1] - used[looks[ordered] + L]
    return np.mean(stock_on_arrival >= 0)


@pytest.mark.parametrize(
    ("L", "R", "watched", "poor_service", "reviewed"),
    [(2, 1, 128, 0.54, 167), (7, 1, 403, 0.77, 435.88), (7, 7, 403, 0.15, 700.83)],
)
def test_the_promise_holds_only_with_the_review_period(L, R, watched, poor_service, reviewed):
    assert ceil(reorder.reorder_point(50, L, reorder.safety_stock(50, L, 12, 0, 0.95))) == watched
    assert simulated_service(watched, 707, L, R) == pytest.approx(poor_service, abs=0.012)
    assert 1 - reorder.shortage_chance(watched, 50, L, R, 12) == pytest.approx(poor_service, abs=0.012)
    point = reorder.reviewed_reorder_point(50, L, R, 12, lot=707)
    assert ceil(point) == ceil(reviewed) and (L == 2 or round(float(point), 2) == reviewed)
    assert simulated_service(point, 707, L, R) == pytest.approx(0.95, abs=0.005)


@pytest.mark.parametrize("lot", [40, 200, 350])
def test_a_lot_that_does_not_outlast_the_review_period_keeps_the_promise_too(lot):
    as_if_large, point = (reorder.reviewed_reorder_point(50, 7, 7, 12, lot=size) for size in (np.inf, lot))
    assert simulated_service(point, lot, 7, 7) == pytest.approx(0.95, abs=0.006)
    assert lot == 350 or simulated_service(as_if_large, lot, 7, 7) < 0.93


def test_the_point_solves_its_equation_for_any_plant():
    rng = np.random.default_rng(1)
    D, L, R, sd, sd_L = 10 ** rng.uniform(-1.5, 1.5, (5, 25))
    level = rng.uniform(0.5, 0.999, 25)
    points = reorder.reviewed_reorder_point(D, L, R, sd, sd_L, level)

    def excess(k, time):
        spread = np.sqrt(time * sd[k] ** 2 + (D[k] * sd_L[k]) ** 2)
        z = (points[k] - D[k] * time) / spread
        return spread * quad(norm.sf, z, max(z, 0) + 12, epsabs=1e-12)[0]

    chances = [(excess(k, L[k] + R[k]) - excess(k, L[k])) / (D[k] * R[k]) for k in range(25)]
    assert chances == pytest.approx(1 - level, abs=1e-5)


@pytest.mark.parametrize("R", [0, 1e-15, 1e-9, 1e-6, 1e-3])
def test_a_stock_that_is_checked_ever_more_often_is_nearly_a_watched_one(R):
    watched = 350 + norm.ppf(0.95) * 12 * np.sqrt(7)
    # The limit is a little higher, as a normal demand also steps back and forth across the point.
    assert -1e-6 < reorder.reviewed_reorder_point(50, 7, R, 12, lot=707) - watched < 1.5


def test_certain_demand_needs_a_lead_time_and_a_period_of_stock():
    assert reorder.reviewed_reorder_point(50, 7, 2, 0) == 450


def test_the_fewest_lots_that_lift_the_position_above_the_point():
    for position in range(-25, 15):
        fewest = next(k for k in range(9) if position + 7 * k > 10)
        assert reorder.lots_to_release(position, 10, 7) == fewest
