"""The balanced model: the paper's plant with every unit accounted for, and the optional extensions."""

import numpy as np

from .arrays import Plant, Value, is_zero
from .cycle import Cycle, production_area, shipping_area, step
from .defects import mean_share


def cycle(p: Plant, case: int, x: Value) -> Cycle:
    """The expected cycle.

    >>> import sepq
    >>> cycle(sepq.example(), case=2, x=4).Q  # the paper calls this lot 12,000
    24000.0
    """
    theta = mean_share(p)
    if is_zero(p.theta_sd):
        return lot(p, case, x, theta)
    # Every field is at most quadratic in the share, so two lots give its mean exactly.
    good, poor = lot(p, case, x, theta - p.theta_sd), lot(p, case, x, theta + p.theta_sd)
    return Cycle(*((a + b) / 2 for a, b in zip(good, poor, strict=True)))


def lot(p: Plant, case: int, x: Value, theta: Value) -> Cycle:
    """The cycle of a lot whose defect share is `theta`."""
    each = step(p)
    Q = x * each.items
    defective = theta * Q
    reworked = p.rework_share * defective
    scrapped = defective - reworked
    good = Q - scrapped

    T = good / p.D
    T_P = x * (each.t_p + each.t_m)
    T_R = reworked / p.P_r
    T_D = T - T_P - T_R

    drawn = 0 if case == 1 else p.D  # the rate at which demand takes stock before shipments start
    peak = Q - drawn * T_P
    kept = peak - scrapped
    shipped = kept - drawn * T_R
    waiting = shipping_area(shipped, T_D, p.n)
    area = production_area(each, x, peak, each.items) + T_R * (kept + shipped) / 2 + waiting
    # The shipped items run down at rate D; those not waiting at the plant are with the customer.
    customer_area = 0 if is_zero(p.h_b) else shipped * (shipped / p.D) / 2 - waiting
    return Cycle(
        Q=Q,
        scrapped=scrapped,
        shipped=shipped,
        T_P=T_P,
        T_D=T_D,
        T=T,
        area=area,
        emitting=Q,
        reworked=reworked,
        customer_area=customer_area,
        stops=x * each.stops,
    )


def peak_stock(p: Plant, case: int, x: Value, own: Cycle) -> Value:
    """The most that the plant holds, defectives included: at the end of the last run, before its stop.

    It is NaN where the stock of the cycle `own` does not move as this model's does.
    """
    each, usual = step(p), cycle(p, case, x)
    elapsed = x * (each.t_p + each.t_m) - np.minimum(x, 1) * each.t_m
    peak = x * each.items - (0 if case == 1 else p.D) * elapsed
    for name in ("Q", "T_P", "T", "shipped", "area"):
        theirs, ours = getattr(own, name), getattr(usual, name)
        peak = np.where(abs(theirs - ours) <= 1e-9 * abs(ours), peak, np.nan)
    return peak
