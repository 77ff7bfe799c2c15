"""One cycle, and the costs that every model pays for it.

Here and in the models, formulas are plain arithmetic: they take floats, arrays and SymPy symbols alike.
Equation numbers are the paper's, Case I first.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from .arrays import Plant, Value, Values, has_inf, inf_as_zero, is_zero
from .notation import PARAMETERS

EMISSION_COSTS = (
    "production_emission",
    "holding_emission",
    "transport_emission",
    "maintenance_emission",
    "setup_emission",
)
# The costs that the paper lacks, and what switches each on.
EXTENSION_COSTS = {"rework": "rework_share", "customer_holding": "h_b", "setup_emission": "C_ek"}


USED_BY_COSTS = ("n", *(name for name, q in PARAMETERS.items() if "$" in q.unit))
QUANTITIES_AND_PERIODS = ("Q", "scrapped", "reworked", "T_P", "T", "T_D", "shipped")  # fields of a Cycle


class Cycle(NamedTuple):
    """A cycle of x sub-cycles. Quantities are in items, periods in time, areas in item·time."""

    Q: Value  # the lot that is paid for
    scrapped: Value
    shipped: Value
    T_P: Value
    T_D: Value
    T: Value
    area: Value  # under the plant's stock path
    emitting: Value  # what C_ep is charged on
    reworked: Value = 0
    customer_area: Value = 0
    stops: Value = None  # for maintenance; None: one for each sub-cycle


def below_zero(cycle: Cycle) -> dict[str, Value]:
    """For each quantity, period and the area, where it is below 0 by more than rounding: no plant runs so."""
    items, time = -1e-12 * abs(cycle.Q), -1e-12 * abs(cycle.T)
    found = {
        name: getattr(cycle, name) < (time if name[0] == "T" else items) for name in QUANTITIES_AND_PERIODS
    }
    return found | {"area": cycle.area < items * abs(cycle.T)}


def production_area(p: Plant, x: Value, peak: Value, items: Value = None) -> Value:
    """Stock area of the production period, which ends with `peak` items on hand (Eqs. 16, 44).

    It is the triangle under the mean slope, plus a sliver per sub-cycle: output comes before the stop.
    A sub-cycle makes `items`, by default P·t_p.

    >>> from types import SimpleNamespace
    >>> production_area(SimpleNamespace(P=10, t_p=2, t_m=1), x=1, peak=20)  # a ramp of 20, a shelf of 20
    40.0
    """
    if items is None:
        items = p.P * p.t_p
    return x * (peak * (p.t_p + p.t_m) + items * p.t_m) / 2


def shipping_area(shipped: Value, T_D: Value, n: Value) -> Value:
    """Stock area while n equal shipments leave, the first at once (Eqs. 17, B.4, C.4).

    >>> shipping_area(shipped=100, T_D=4, n=2)  # half the load waits for half the period
    100.0
    """
    return (1 - 1 / n) / 2 * shipped * T_D


def costs(p: Plant, x: Value, cycle: Cycle, vehicles: Value = 1) -> dict[str, Value]:
    """The cost components of one cycle, in $. Each shipment takes `vehicles` vehicles."""
    trips = inf_as_zero(p.n) * vehicles  # a steady draw takes no trips
    stops = x if cycle.stops is None else cycle.stops
    return {
        "setup": p.K + stops * p.K_s,  # OC, Eqs. 11, 37
        "maintenance": stops * p.K_m,  # PMC, Eqs. 12, 38
        "procurement": p.C * cycle.Q,  # PC, Eqs. 13, 39
        "disposal": p.C_s * cycle.scrapped,  # DC, Eqs. 14, 40
        "transport": trips * p.K_T,  # TrC, Eqs. 15, 41
        "holding": p.h * cycle.area,  # HC, Eqs. 16-17, 46-47
        "production_emission": p.C_ep * cycle.emitting,  # PCEC, Eqs. 18, 48
        "holding_emission": p.C_ei * cycle.area,  # HCEC, Eqs. 19, 49
        "transport_emission": trips * p.C_et,  # TCEC, Eqs. 20, 50
        "maintenance_emission": stops * p.C_em,  # MCEC, Eqs. 21, 51
        "rework": p.C_r * cycle.reworked,
        "customer_holding": p.h_b * cycle.customer_area,
        "setup_emission": p.C_ek,
    }


def taxed(p: Plant, costs: Mapping[str, Value]) -> Mapping[str, Value]:
    """The costs as they are charged: emissions at `carbon_tax`, in place of the price that they contain."""
    if "carbon_tax" not in vars(p):
        return costs
    ratio = p.carbon_tax / p.carbon_price
    return {name: cost * ratio if name.endswith("_emission") else cost for name, cost in costs.items()}


def with_tax_included(p: Plant) -> Plant:
    """The same plant for its costs, though not for its tonnes: each emission cost is as it is charged."""
    if "carbon_tax" not in vars(p):
        return p
    ratio = p.carbon_tax / p.carbon_price
    charged = {name: ratio * getattr(p, name) for name in ("C_ep", "C_ei", "C_et", "C_em", "C_ek")}
    return Values(**vars(p) | charged | {"carbon_tax": p.carbon_price})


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
