"""Vehicles of limited capacity: how many a shipment takes, and the best x when each is paid for."""

import numpy as np

from . import balanced
from .arrays import Plant, Value, inf_as_zero
from .curve import Curve
from .cycle import with_tax_included
from .defects import lowest_share, with_share
from .model import Formulas

SLACK = 1e-9  # a load this little over capacity is rounding error, not another vehicle
MAX_STEPS = 20_000


def loads(p: Plant, case: int, x: Value, cycle: Formulas = balanced.cycle) -> Value:
    """Vehicle loads shipped in a cycle, by the lot with the fewest defects."""
    return cycle(with_share(p, lowest_share), case, x).shipped / p.vehicle_capacity


def fare(p: Plant) -> Value:
    """What one more vehicle in each shipment adds to a cycle."""
    return inf_as_zero(p.n) * (p.K_T + with_tax_included(p).C_et)


def vehicles(loads_per_shipment: Value) -> Value:
    """Vehicles in a shipment.

    >>> vehicles(np.array([0, 2, 2.1]))
    array([1., 2., 3.])
    """
    return np.maximum(np.ceil(loads_per_shipment * (1 - SLACK)), 1)


def best_x(
    curve: Curve, fare: Value, rate: Value, integer: bool, least: Value, most: Value
) -> tuple[Value, Value]:
    """The best x from `least` to `most`, and its TCU, when `fare·vehicles(rate·x)` is added to a cycle.

    Full vehicles would add the constant `fare·rate` per sub-cycle: a convex floor under the true cost.
    From the floor's minimum, walk both ways, one vehicle count at a time, until the floor alone costs as
    much as the best plan seen. A plant that takes over MAX_STEPS steps gets NaN.
    """

    def paying(count: Value) -> Curve:
        return curve._replace(fixed=curve.fixed + fare * count)

    def span(count: Value) -> tuple[Value, Value]:
        """The x that take this many vehicles."""
        low, high = (np.where(k > 0, k / rate, 0) for k in (count - 1, count))
        if integer:
            return np.floor(low * (1 + SLACK / 2)) + 1, np.floor(high * (1 + SLACK / 2))
        return low, high

    gap = 1 if integer else 0  # from the last x of one vehicle count to the first of the next
    centre = np.clip(curve.best_x(integer), least, most)
    best, lowest = np.array(np.nan), np.array(np.inf)
    for direction in (1, -1):
        count, searching = vehicles(rate * centre), np.True_
        for _ in range(MAX_STEPS):
            low, high = span(count)
            x = np.clip(np.clip(paying(count).best_x(integer), low, high), least, most)
            TCU = paying(vehicles(rate * x)).TCU(x)
            better = searching & (x > 0) & (lowest > TCU)
            best, lowest = np.where(better, x, best), np.where(better, TCU, lowest)
            edge = high + gap if direction == 1 else low - gap
            floor = paying(rate * edge).TCU(edge)
            allowed = (edge > 0) & (least <= edge) & (edge <= most)
            searching = searching & allowed & (floor < lowest * (1 - 1e-13))
            if not np.any(searching):
                break
            # Skip vehicle counts that no whole x has.
            count = direction * np.maximum(direction * count + 1, direction * vehicles(rate * edge))
        best = np.where(searching, np.nan, best)
    return best, lowest
