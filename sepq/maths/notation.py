"""Every parameter, declared once. Validation, file headers, sliders and tables read this."""

from collections.abc import Callable
from math import inf, nan
from typing import Any, NamedTuple

import numpy as np


class Domain(NamedTuple):
    allowed: str
    contains: Callable[[Any], Any]


POSITIVE = Domain("a finite number above 0", lambda v: (v > 0) & (v < inf))
NON_NEGATIVE = Domain("a finite number of at least 0", lambda v: (v >= 0) & (v < inf))
LIMIT = Domain("a number above 0, or inf for no limit", lambda v: v > 0)
FRACTION = Domain("a share in [0, 1)", lambda v: (v >= 0) & (v < 1))
SHARE = Domain("a share in [0, 1]", lambda v: (v >= 0) & (v <= 1))
FINITE = Domain("a finite number", lambda v: (v > -inf) & (v < inf))
CHANCE = Domain("a chance in (0, 1)", lambda v: (v > 0) & (v < 1))
COUNT = Domain("a whole number of at least 1", lambda v: (v >= 1) & (v < inf) & (v == np.floor(v)))
SHIPMENTS = Domain(f"{COUNT.allowed}, or inf for a steady draw", lambda v: (v >= 1) & (v == np.floor(v)))
WHOLE = (COUNT, SHIPMENTS)


class Parameter(NamedTuple):
    name: str
    tex: str
    meaning: str
    unit: str
    domain: Domain = NON_NEGATIVE
    default: float | None = None  # None: the parameter is required
    aliases: tuple[str, ...] = ()  # other headers that name it in a file


GROUPS = {
    "Plant": (
        Parameter("P", "P", "Production rate", "items/time", LIMIT),
        Parameter("D", "D", "Demand rate", "items/time", POSITIVE, aliases=("Demand",)),
        Parameter("t_p", "t_p", "Run time", "time", LIMIT,
                  aliases=("Production time", "Maintenance interval")),
        Parameter("t_m", "t_m", "Maintenance time", "time", aliases=("PM time",)),
        Parameter("theta", r"\theta", "Defect share", "share", FRACTION,
                  aliases=("θ", "Defect rate", "Defective rate", "Defect fraction")),
        Parameter("n", "n", "Shipments", "count", SHIPMENTS, aliases=("Number of shipments",)),
    ),
    "Costs": (
        Parameter("C", "C", "Unit cost", "$/item", aliases=("Procurement cost", "Purchase cost")),
        Parameter("C_s", "C_s", "Disposal cost", "$/item", aliases=("Scrap cost",)),
        Parameter("K", "K", "Set-up cost", "$/cycle", aliases=("Cycle set-up cost",)),
        Parameter("K_s", "K_s", "Run set-up cost", "$/run", aliases=("Sub-cycle set-up cost",)),
        Parameter("K_m", "K_m", "Maintenance cost", "$/stop", aliases=("PM cost",)),
        Parameter("h", "h", "Holding cost", "$/item/time"),
        Parameter("K_T", "K_T", "Transport cost", "$/trip",
                  aliases=("Delivery cost", "Shipment cost", "Shipping cost", "Transportation cost")),
    ),
    "Emission costs": (
        Parameter("C_ep", "C_{ep}", "Production emission cost", "$/item"),
        Parameter("C_ei", "C_{ei}", "Holding emission cost", "$/item/time",
                  aliases=("Inventory emission cost", "Inventory holding emission cost")),
        Parameter("C_et", "C_{et}", "Transport emission cost", "$/trip",
                  aliases=("Transportation emission cost",)),
        Parameter("C_em", "C_{em}", "Maintenance emission cost", "$/stop", aliases=("PM emission cost",)),
    ),
    "Extensions": (
        Parameter("h_b", "h_b", "Customer holding cost", "$/item/time", default=0),
        Parameter("vehicle_capacity", "W", "Vehicle capacity", "items", LIMIT, inf),
        Parameter("theta_sd", r"\sigma_\theta", "Defect standard deviation", "share", FRACTION, 0),
        Parameter("rework_share", "r", "Rework share", "share", SHARE, 0),
        Parameter("P_r", "P_r", "Rework rate", "items/time", LIMIT, inf),
        Parameter("C_r", "C_r", "Rework cost", "$/item", default=0),
        Parameter("wear", "w", "Wear", "share/time", default=0),
        Parameter("C_ek", "C_{ek}", "Set-up emission cost", "$/cycle", default=0,
                  aliases=("Order emission cost", "Ordering emission cost")),
        Parameter("carbon_price", r"\pi", "Carbon price", "$/tonne", POSITIVE, 1),
        Parameter("carbon_tax", r"\pi_t", "Carbon tax", "$/tonne", default=nan),  # unless given, carbon_price
    ),
    "Lot rules": (
        Parameter("lot_multiple", "q", "Lot multiple", "items", default=0),  # 0: whole runs
        Parameter("min_lot", "Q_{min}", "Smallest lot", "items", default=0),
        Parameter("max_lot", "Q_{max}", "Largest lot", "items", LIMIT, inf),
        Parameter("max_cycle", "T_{max}", "Longest cycle", "time", LIMIT, inf),
        Parameter("setup_time", "t_s", "Set-up time", "time", default=0),
    ),
}  # fmt: skip

PARAMETERS = {q.name: q for group in GROUPS.values() for q in group}
REQUIRED = tuple(name for name, q in PARAMETERS.items() if q.default is None)
DEFAULTS = {name: float(q.default) for name, q in PARAMETERS.items() if q.default is not None}
del DEFAULTS["carbon_tax"]  # a plant holds it only once it is given
# P_r and C_r act only through rework_share, and carbon_price changes no cost.
COST_EXTENSIONS = ("h_b", "vehicle_capacity", "theta_sd", "rework_share", "wear", "C_ek", "carbon_tax")
LOT_RULES = tuple(q.name for q in GROUPS["Lot rules"])
MAY_BE_INFINITE = ("P", "t_p", "n")  # in the balanced model alone

# What a file or the explorer may say about the search for a plan; see `optimize`.
CHOICES = {
    "emission_cap": Parameter("emission_cap", "", "Emission cap", "tonnes/time", default=nan),
    "t_p_min": Parameter("t_p_min", "", "Shortest run time", "time", POSITIVE, nan),
    "t_p_max": Parameter("t_p_max", "", "Longest run time", "time", POSITIVE, nan),
}
# What a file may say beside the plant.
FILE_ONLY = {
    "holding_rate": Parameter("holding_rate", "", "Holding rate", "share/time", default=0),
    "current_lot": Parameter("current_lot", "", "Current lot", "items", default=0),  # 0: none
}
# When to order. These change no lot and no TCU.
ORDERING = {
    "lead_time": Parameter("lead_time", "L", "Lead time", "time", default=nan),
    "demand_sd": Parameter("demand_sd", r"\sigma", "Demand standard deviation", "items/time", default=0),
    "lead_time_sd": Parameter("lead_time_sd", r"\sigma_L", "Lead time standard deviation", "time", default=0),
    "service_level": Parameter("service_level", "", "Service level", "share", CHANCE, 0.95),
    "safety_stock": Parameter("safety_stock", "s", "Safety stock", "items", default=nan),
    "review_period": Parameter("review_period", "R", "Review period", "time", default=nan),
    "on_hand": Parameter("on_hand", "", "Stock on hand", "items", FINITE, nan),  # below 0: owed to customers
    "on_order": Parameter("on_order", "", "Stock on order", "items", default=0),
    "reserved": Parameter("reserved", "", "Reserved stock", "items", default=0),  # promised already
}
CASES = {1: "Case I", 2: "Case II"}


OWN: dict[str, Parameter] = {}  # a user's parameters. A paper has one notation, so this holds for any plant.


def declared(name: str) -> Parameter:
    """One of the package's parameters, or one of the user's, which goes by its name until it is described."""
    if known := PARAMETERS.get(name) or OWN.get(name):
        return known
    tex = name if len(name) == 1 else r"\mathrm{" + name.replace("_", r"\_") + "}"
    return Parameter(name, tex, meaning="", unit="", domain=FINITE)
