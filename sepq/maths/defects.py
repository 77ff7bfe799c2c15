"""The defect share of a lot, and the output it leaves to meet demand."""

from ._types import Plant, Value
from .blocks import inf_as_zero, is_zero
from .step import step

SQRT_3 = 3**0.5  # a uniform variable reaches this many standard deviations from its mean
TYPING = 1e-3  # more than the relative error of a number rounded to four digits


def mean_share(p: Plant) -> Value:
    """Wear raises the share linearly through a run, so the mean is its value half-way."""
    return p.theta if is_zero(p.wear) else p.theta + p.wear * inf_as_zero(p.t_p) / 2


def lowest_share(p: Plant) -> Value:
    return mean_share(p) - SQRT_3 * p.theta_sd


def highest_share(p: Plant) -> Value:
    return mean_share(p) if is_zero(p.theta_sd) else mean_share(p) + SQRT_3 * p.theta_sd


def room_below(p: Plant) -> Value:
    """At least 0 if the range of shares starts at 0 or above, or would but for a deviation typed rounded."""
    return lowest_share(p) + TYPING * mean_share(p)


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
