"""When to order, in figures: the reorder point, today's order, and the notes on what these assume."""

import numpy as np

from sepq.maths import reorder
from sepq.maths.arrays import Value, Values
from sepq.maths.cycle import with_tax_included
from sepq.maths.notation import DEFAULTS, ORDERING

from ..reading.answers import one_for_all
from ..reading.apply.checks import some
from ..reading.apply.products import Products
from ..reading.notes import Note, remark, warning
from ..reading.units.calendar import SETTINGS

Columns = dict[str, np.ndarray]  # with a value for each of some products, and NaN where it is not known


# Where most periods have no sale, one order takes the stock far below its point. The normal rule then needs
# a lead time's demand to have a standard deviation of at most this share of its mean.
_WIDEST_IF_RARE = 0.15


def _point_and_safety_stock(D: np.ndarray, lot: np.ndarray, given: Columns) -> tuple[np.ndarray, np.ndarray]:
    """The reorder point, and its part beyond the mean demand of a lead time and a review period."""
    L, R = given["lead_time"], np.nan_to_num(given["review_period"])
    risks = {name: given[name] for name in ("demand_sd", "lead_time_sd", "service_level")}
    is_users_own = ~np.isnan(given["safety_stock"])
    stock = np.where(is_users_own, given["safety_stock"], reorder.safety_stock(D, L, **risks))
    point = reorder.reorder_point(D, L + R, stock)
    reviewed = (R > 0) & ~np.isnan(L) & ~is_users_own
    if reviewed.any():
        inputs = {"D": D, "lead_time": L, "review_period": R, "lot": lot, **risks}
        point[reviewed] = reorder.reviewed_reorder_point(**{k: v[reviewed] for k, v in inputs.items()})
        stock[reviewed] = np.maximum(point - D * (L + R), 0)[reviewed]
    return point, stock


@np.errstate(invalid="ignore")  # a product that is at fault may have a lead time below 0
def _beyond_the_rule(products: Products, which: np.ndarray | slice) -> tuple[np.ndarray, np.ndarray]:
    """Of these products, those that need their user's safety stock: for lumps, and for a moving level."""
    L, R, spread = (products.given(name)[which] for name in ("lead_time", "review_period", "demand_sd"))
    exposed = L + np.nan_to_num(R)
    at_risk = (exposed > 0) & np.isnan(products.given("safety_stock")[which])
    rarely_sold, unsteady = (
        (own[which] for own in products.steadiness) if products.steadiness else (False, False)
    )
    widest = np.where(rarely_sold, _WIDEST_IF_RARE, 1) * products.values["D"][which] * exposed
    lumpy = at_risk & (spread * np.sqrt(exposed) > widest)
    return lumpy, at_risk & unsteady & ~lumpy


def _at_its_busiest(products: Products, which: np.ndarray, lead_time: np.ndarray) -> np.ndarray:
    """In a short week, each lead time as the demand that it can hold.

    Ten days from a Monday hold eight working days of five a week, and so the demand of 1.6 weeks.
    """
    clocks = [(products.calendars[i], products.units[i].time) for i in which.tolist()]
    known = {
        (own, time): (float(own.on_the_clock("day", time) or np.nan) if time else np.nan, own.days_a_week)
        for own, time in set(clocks)
    }
    day, days_a_week = np.array([known[clock] for clock in clocks]).T
    weeks, days = np.divmod(lead_time / day, 7)
    stretches = np.minimum(days, 7 - days) >= 0.7  # nearer than that, it is whole weeks
    for k, f in enumerate(products.inputs.figures["lead_time"]):
        in_working_days = np.array(
            ["work" in f"{f.column.statement()} {unit}".lower() for unit in f.cell_units]
        )
        stretches &= (products.inputs.origin["lead_time"][which] != k) | ~in_working_days[f.codes[which]]
    return np.where(stretches, (weeks + np.minimum(days / days_a_week, 1)) * 7 * day, lead_time)


def _ordering_inputs(products: Products, which: np.ndarray) -> Columns:
    """The inputs of ORDERING, with the lead time that a service level has to allow for."""
    given = {name: products.given(name)[which] for name in ORDERING}
    varies = ((given["demand_sd"] > 0) | (given["lead_time_sd"] > 0)) & np.isnan(given["safety_stock"])
    promised = varies & (given["lead_time"] > 0)
    if promised.any() and products.inputs.values.keys() & SETTINGS.keys():
        given["lead_time"][promised] = _at_its_busiest(
            products, which[promised], given["lead_time"][promised]
        )
    return given


def safety_stocks(products: Products, which: np.ndarray) -> np.ndarray:
    """What these products keep against surprises: 0 where the file gives neither a stock nor a way to one."""
    D = products.values["D"][which]
    _, stock = _point_and_safety_stock(D, np.full(len(D), np.inf), _ordering_inputs(products, which))
    return np.maximum(np.nan_to_num(stock), 0)


def _today(D: np.ndarray, Q: Value, good_lot: np.ndarray, point: np.ndarray, given: Columns) -> Columns:
    """How much to order now, or how long to wait. Without a lead time, a lot is taken to arrive at once."""
    unknown = np.isnan(given["lead_time"])
    if unknown.any():
        at_once = given | {"lead_time": np.zeros_like(D), "lead_time_sd": np.zeros_like(D)}
        point = np.where(unknown, _point_and_safety_stock(D, good_lot, at_once)[0], point)
    position = given["on_hand"] + given["on_order"]
    lots = reorder.lots_to_release(position, point, good_lot)
    return {
        "on_hand": given["on_hand"],
        "order_now": lots * Q,
        "release_in": np.where(lots > 0, 0, (position - point) / D),
    }


def when_to_order(products: Products, which: np.ndarray, Q: Value, T: Value) -> Columns:
    """The fields of Plan that the inputs of ORDERING give, for these products with a lot Q every T."""
    if not products.inputs.values.keys() & ORDERING.keys():
        return {}
    p = with_tax_included(
        Values(**DEFAULTS | {name: values[which] for name, values in products.values.items()})
    )
    D, h, C_ei = p.D, p.h, p.C_ei
    given, good_lot = _ordering_inputs(products, which), D * T
    withheld = np.logical_or(*_beyond_the_rule(products, which))
    point, stock = np.where(withheld, np.nan, _point_and_safety_stock(D, good_lot, given))
    found = {"safety_stock": stock, "reorder_point": point, "safety_stock_cost": (h + C_ei) * stock}
    if "on_hand" in products.inputs.values:
        found |= _today(D, Q, good_lot, point, given)
    return found


def runs_out(stock: Value, D: Value, lead_time: Value) -> Value:
    """Whether a stock is gone before a lot that is released now can arrive."""
    return stock < D * np.nan_to_num(lead_time) * (1 - 1e-9)


def _asking_for(name: str, products: Products, note: Note) -> Note:
    """A note with the flag that gives every product a time which it lacks."""
    time = "<number> <time>" if products.units[0].time else "<number>"
    return note._replace(remedy=(("--set", f"{name}={time}"),))


def _notes_on_withheld(products: Products, planned: np.ndarray) -> list[Note]:
    """Of the products that get no reorder point, as no service level could be promised."""
    notes, reasons = [], ("comes in lumps", "is not steady")
    for where, reason in zip(_beyond_the_rule(products, slice(None)), reasons, strict=True):
        if (withheld := planned & where).any():
            text = f"the demand of {some(products, withheld)} {reason}, so there is no reorder point "
            note = warning(f"{text}and no order until you give a safety stock, in a column Safety stock")
            is_for_all = np.array_equal(withheld, planned)  # or else one value would replace the others'
            notes.append(note.answered_by([one_for_all("safety_stock")] if is_for_all else []))
    return notes


def notes_on_ordering(products: Products) -> list[Note]:
    """The stocks that will run out, and what the advice on when to order assumes or lacks."""
    has_a_history = any(column.kind == "history" or column.history for column in products.reading.columns)
    if not (
        has_a_history
        or any(f.given.any() for name in ORDERING for f in products.inputs.figures.get(name, ()))
    ):
        return []
    sound = np.ones(len(products.names), bool)
    sound[list(products.faults)] = False
    planned = sound & ~products.idle
    D, lead_time = products.values["D"], products.given("lead_time")
    on_hand, on_order = products.given("on_hand"), products.given("on_order")
    has_stock, has_lead_time = ~np.isnan(on_hand), ~np.isnan(lead_time)

    notes = []
    if (short := sound & runs_out(on_hand + on_order, D, lead_time)).any():
        notes.append(warning(f"the stock runs out before a lot can arrive for {some(products, short)}"))
    if (waiting := sound & ~short & runs_out(on_hand, D, lead_time)).any():
        text = f"the stock on hand may run out before what is on order arrives for {some(products, waiting)}"
        notes.append(warning(text))
    notes += _notes_on_withheld(products, planned)
    if (reserved := sound & has_stock & (products.given("reserved") > 0)).any():
        notes.append(
            remark(f"the stock on hand is shown less what is reserved, for {some(products, reserved)}")
        )
    gives_stock = products.inputs.values.keys() & {"on_hand", "on_order", "reserved"}
    if gives_stock and (unknown := planned & ~has_stock).any():
        notes.append(remark(f"with no stock on hand given, there is no order for {some(products, unknown)}"))
    if (at_once := planned & ~has_lead_time & (has_stock | ~has_lead_time.any())).any():
        text = f"with no lead time for {some(products, at_once)}, there is no reorder point"
        note = remark(f"{text}, and an order is taken to arrive today" if has_stock.any() else text)
        notes.append(note if has_lead_time.any() else _asking_for("lead_time", products, note))
    if (planned & has_lead_time & np.isnan(products.given("review_period"))).any():
        text = "a reorder point assumes that the stock is watched all the time, unless you give the interval"
        notes.append(_asking_for("review_period", products, remark(text)))
    return notes
