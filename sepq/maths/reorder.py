"""When to release a lot. It changes neither the lot nor TCU (see notebook 20)."""

from math import erfc, inf, pi, sqrt
from statistics import NormalDist

import numpy as np

from .arrays import Value

_HALVINGS = 50  # of the range in which a reorder point is sought
_FAR = 9  # standard deviations: no demand lies further from its mean


def safety_stock(
    D: Value, lead_time: Value, demand_sd: Value, lead_time_sd: Value, service_level: Value
) -> Value:
    """The stock with which a cycle has no shortage with the chance `service_level`, if demand is normal.

    >>> round(float(safety_stock(1300, 1 / 12, 150, 0, 7.5 / 7.725)), 2)  # Snyder and Shen, Example 5.5
    82.0
    """
    z = np.vectorize(NormalDist().inv_cdf, otypes=[float])(service_level)
    return z * np.sqrt(lead_time * demand_sd**2 + D**2 * lead_time_sd**2)


def reorder_point(D: Value, lead_time: Value, safety_stock: Value) -> Value:
    """The good items, on hand and on order, at which to release a lot."""
    return D * lead_time + safety_stock


def _expected_excess(mean: Value, sd: Value, level: Value) -> Value:
    """E[X - level]⁺ for a normal X, which may have no spread."""
    with np.errstate(all="ignore"):
        z = (level - mean) / sd
        density = np.exp(-(z**2) / 2) / sqrt(2 * pi)
        above = np.vectorize(erfc, otypes=[float])(z / sqrt(2)) / 2
        return np.where(np.abs(z) < 40, sd * (density - z * above), np.maximum(mean - level, 0))


def shortage_chance(
    point: Value,
    D: Value,
    lead_time: Value,
    review_period: Value,
    demand_sd: Value,
    lead_time_sd: Value = 0,
    lot: Value = inf,
) -> Value:
    """The share of cycles with a shortage at a reorder point, if the stock is seen every `review_period`.

    What is decided at one look arrives after L, and what is decided at the next after L + R. So a shortage
    begins in between if the position covers the demand of L but not that of L + R. After a look, the position
    is uniform within one `lot` of good items above the point. A lot well above D·R has no effect.

    >>> round(float(shortage_chance(403, D=50, lead_time=7, review_period=1, demand_sd=12)), 2)
    0.23
    """

    def within_a_lot(time: Value, variance: Value, level: Value) -> Value:
        """The mean of the demand in `time` that is above `level`, counted up to one lot."""
        mean, sd = D * time, np.sqrt(time * demand_sd**2 + variance)
        return _expected_excess(mean, sd, level) - _expected_excess(mean, sd, level + lot)

    of_the_lead_time = (D * lead_time_sd) ** 2
    until_this_lot = within_a_lot(lead_time, of_the_lead_time, point)
    until_the_next = within_a_lot(lead_time + review_period, of_the_lead_time, point)
    # Both this and the shortages are per look, times the lot.
    between_looks = D * review_period
    orders = between_looks - _expected_excess(between_looks, np.sqrt(review_period) * demand_sd, lot)
    return (until_the_next - until_this_lot) / orders


def reviewed_reorder_point(
    D: Value,
    lead_time: Value,
    review_period: Value,
    demand_sd: Value,
    lead_time_sd: Value = 0,
    service_level: Value = 0.95,
    lot: Value = inf,
) -> Value:
    """The reorder point that keeps `service_level` if the stock is looked at every `review_period`.

    With no spread it is D·(L + R). A `lot` that is not well above D·R raises it.

    >>> round(float(reviewed_reorder_point(D=50, lead_time=7, review_period=7, demand_sd=12)), 2)
    700.83
    """
    exposed = lead_time + review_period
    sd = np.sqrt(exposed * demand_sd**2 + (D * lead_time_sd) ** 2)
    low, high = D * lead_time - _FAR * sd, D * exposed + _FAR * sd
    with np.errstate(all="ignore"):
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            chances = (
                shortage_chance(middle, D, lead_time, review_period, demand_sd, lead_time_sd, size)
                for size in (inf, lot)
            )
            too_low = np.maximum(*chances) > 1 - service_level
            low, high = np.where(too_low, middle, low), np.where(too_low, high, middle)
    always_watched = D * review_period < 1e-7 * sd  # or so nearly that the chance is lost in rounding
    watched = reorder_point(D, lead_time, safety_stock(D, lead_time, demand_sd, lead_time_sd, service_level))
    return np.select([sd == 0, always_watched], [D * exposed, watched], high)


def lots_to_release(position: Value, point: Value, lot: Value) -> Value:
    """The fewest lots that lift the stock on hand and on order above the reorder point; 0 if it is above.

    >>> [int(lots_to_release(position, point=70, lot=200)) for position in (71, 70, -130)]
    [0, 1, 2]
    """
    return np.maximum(np.floor((point - position) / lot + 1e-9) + 1, 0)
