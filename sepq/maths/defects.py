"""The defect share of a lot, and the output it leaves to meet demand.

The expected cost needs only the share's mean and standard deviation. The best and the worst lot need a shape
as well. It is uniform, unless that would reach below 0. Then it is *skewed*: some lots have no defects, and
the others are uniform from 0 up, in the proportions that keep the mean and the standard deviation.
"""

from collections.abc import Callable

import numpy as np

from .arrays import Plant, Value, Values, inf_as_zero, is_zero
from .cycle import step

SQRT_3 = 3**0.5  # a uniform variable reaches this many standard deviations from its mean
TYPING = 1e-3  # more than the relative error of a number rounded to four digits


def mean_share(p: Plant) -> Value:
    """Wear raises the share linearly through a run, so the mean is its value half-way."""
    return p.theta if is_zero(p.wear) else p.theta + p.wear * inf_as_zero(p.t_p) / 2


def lowest_share(p: Plant) -> Value:
    """The share of the best lot."""
    uniform = mean_share(p) - SQRT_3 * p.theta_sd
    skewed = is_skewed(p)
    return np.where(skewed, 0, uniform)[()] if np.any(skewed) else uniform


def highest_share(p: Plant) -> Value:
    """The share of the worst lot.

    >>> import sepq
    >>> print(f"{highest_share(sepq.example().replace(theta=0.02, theta_sd=0.015)):.2%}")
    4.69%
    """
    mean = mean_share(p)
    if is_zero(p.theta_sd):
        return mean
    uniform = mean + SQRT_3 * p.theta_sd
    skewed = is_skewed(p)
    if not np.any(skewed):
        return uniform
    # Uniform from 0 to b, a share has E[θ²] / E[θ] = 2b/3, and flawless lots leave that ratio as it is.
    with np.errstate(all="ignore"):
        return np.where(skewed, 1.5 * np.divide(mean**2 + p.theta_sd**2, mean), uniform)[()]


def with_share(p: Plant, share: Callable[[Plant], Value]) -> Plant:
    """The plant in which every lot is the best or the worst one, by `lowest_share` or `highest_share`."""
    return p if is_zero(p.theta_sd) else Values(**vars(p) | {"theta": share(p), "theta_sd": 0, "wear": 0})


def is_skewed(p: Plant) -> Value:
    """Whether a uniform range would reach below 0.

    Never for a share that is a polynomial in t_p: the search that uses one allows for a skew itself.
    """
    if is_zero(p.theta_sd):
        return False
    room = room_below(p)
    return isinstance(room, (float, np.ndarray)) and room < 0


def room_below(p: Plant) -> Value:
    """At least 0 if a uniform range starts at 0 or above, or would but for a deviation typed rounded."""
    return mean_share(p) - SQRT_3 * p.theta_sd + TYPING * mean_share(p)


def final_share(p: Plant) -> Value:
    """The share at the end of a run of the worst lot."""
    return highest_share(p) + (mean_share(p) - p.theta)


def sub_cycle_balance(p: Plant) -> tuple[Value, Value]:
    """Good output and demand of a sub-cycle of the worst lot. Output must be the larger (cf. Eq. 28)."""
    each = step(p)
    return (1 - highest_share(p)) * each.items, p.D * (each.t_p + each.t_m)


def rework_balance(p: Plant) -> tuple[Value, Value]:
    """The same with a sub-cycle's rework added to both sides. Output is the larger when T_D > 0."""
    good, demand = sub_cycle_balance(p)
    reworked = p.rework_share * highest_share(p) * step(p).items
    return good + reworked, demand + p.D * reworked / p.P_r
