"""The step in which a lot grows: a whole run, or `lot_multiple` items that bear their share of a stop."""

from typing import NamedTuple

import numpy as np

from ._types import Plant, Value
from .blocks import has_inf, is_zero


class Step(NamedTuple):
    """The items of one step, its running and stopping time, and the stops that it counts as."""

    items: Value
    t_p: Value
    t_m: Value
    stops: Value


def step(p: Plant) -> Step:
    """A lot is x of these. A plant that never stops, or whose lot arrives at once, has steps of one item.

    >>> import sepq
    >>> step(sepq.example().replace(lot_multiple=1500))
    Step(items=1500.0, t_p=0.125, t_m=0.005, stops=0.25)
    """
    run, items = p.P * p.t_p, p.lot_multiple
    if is_zero(items) and not (has_inf(p.P) or has_inf(p.t_p)):
        return Step(items=run, t_p=p.t_p, t_m=p.t_m, stops=1)
    if not np.all(items > 0):
        items = np.where(items > 0, items, np.where(run == np.inf, 1, run))[()]
    stops = items / run
    return Step(items=items, t_p=items / p.P, t_m=stops * p.t_m, stops=stops)
