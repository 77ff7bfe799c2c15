"""Today's orders in words, the most urgent first."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sepq.common.words import Units

from ..plans.ordering import runs_out
from ..plans.plan import Plan
from ..reading.apply.checks import per_year
from ..reading.apply.products import Products
from ..reading.sources.cells import listed
from ..reading.units.calendar import CLOCK, Calendar
from ..wording.amounts import items
from ..wording.names import full_name
from ..wording.words import counted

_MOST_NAMED = 3  # products in a headline
_MOST_WAITING = 20  # products that are named as waiting for an answer


class DaysScale(NamedTuple):
    """The unit in which a wait is told, and how many of it make one of demand's."""

    unit: str
    factor: float

    def number(self, value: float) -> float:
        """To the digits that one can act on, and never as 0."""
        count = value * self.factor
        if count >= 20:
            return round(count)
        return round(count, 1) if count >= 0.1 else float(f"{count:.1g}")

    def __call__(self, value: float) -> str:
        return counted(f"{self.number(value):,.12g}", self.unit)


def days_scale(units: Units, calendar: Calendar) -> DaysScale:
    """Days on the clock, like a lead time, where that is known. Otherwise it is demand's own unit."""
    time = units.time
    if not time:
        return DaysScale("time unit", 1)
    per_day = calendar.on_the_clock("day", time)
    if per_day and (CLOCK[time] >= CLOCK["week"] or calendar.settings):
        return DaysScale("day", float(1 / per_day))
    return DaysScale(time, 1)


def rows_to_follow(own: Sequence[Plan]) -> Sequence[Plan]:
    """Of a product's rows, the balanced ones if it has any: the paper's would only look cheaper."""
    return [row for row in own if row.model == "balanced"] or own


def stock_warning(row: Plan, products: Products) -> str:
    """That the stock will not last until a lot can arrive, or "" if it will."""
    i = row.product
    D, lead_time = products.values["D"][i], products.given("lead_time")[i]
    if row.on_hand is None or not runs_out(row.on_hand, D, lead_time):
        return ""
    units, on_order = products.units[i], products.given("on_order")[i]
    told = days_scale(units, products.calendars[i])
    if row.on_hand > 0 and not on_order:
        return f"The stock runs out in {told(row.on_hand / D)}, and a lot takes {told(lead_time)}."
    if row.on_hand > 0:
        state = f"What is on hand lasts {told(row.on_hand / D)}"
    elif row.on_hand < 0:
        state = f"The stock is already short by {items(-row.on_hand, units)}"
    else:
        state = "Nothing is on hand"
    if not on_order:
        return f"{state}, and a lot takes {told(lead_time)}." if lead_time > 0 else f"{state}."
    if runs_out(row.on_hand + on_order, D, lead_time):
        return f"{state}. Chase what is on order, though even that runs out before a lot can arrive."
    return f"{state}, so chase what is on order."


def _order(row: Plan, products: Products) -> str:
    """Such as "200 now" or "in 14 days"."""
    i, units = row.product, products.units[row.product]
    if row.order_now:
        order = f"{items(row.order_now, units, exact=products.given('lot_multiple')[i] % 1 != 0)} now"
        lots = round(row.order_now / row.Q)
        return f"{order} ({lots:,} lots)" if lots > 1 else order
    return f"in {days_scale(units, products.calendars[i])(row.release_in or 0)}"


def todays_order(row: Plan, products: Products) -> list[str]:
    """What to do today about one product, if its stock is known."""
    if row.release_in is None:
        return []
    return [f"Order {_order(row, products)}. {stock_warning(row, products)}".strip()]


def by_urgency(plans: Sequence[Sequence[Plan]], products: Products) -> list[Plan]:
    """A plan for each product whose stock is known: Case II's, where it has both.

    Those to order now come first, by how long the stock outlasts a lead time. Next are those whose order
    must be chased, by how long the stock on hand lasts, and then the rest as they fall due.
    """
    if "on_hand" not in products.inputs.values:
        return []
    periods_a_year = np.nan_to_num(per_year(products), nan=1)
    lead_times, on_order = np.nan_to_num(products.given("lead_time")), products.given("on_order")

    def urgency(row: Plan) -> tuple[int, float]:
        i, on_hand = row.product, row.on_hand or 0
        D = products.values["D"][i]
        if row.order_now:
            group, time = 0, (on_hand + on_order[i]) / D - lead_times[i]
        elif runs_out(on_hand, D, lead_times[i]):
            group, time = 1, on_hand / D
        else:
            group, time = 2, row.release_in or 0
        return group, time / periods_a_year[i]

    rows = (rows_to_follow(own)[-1] for own in plans)
    return sorted((row for row in rows if row.release_in is not None), key=urgency)


def urgent_first(plans: Sequence[Sequence[Plan]], urgent: Sequence[Plan]) -> list[Sequence[Plan]]:
    """Each product's plans, in the order of `urgent`. The others follow as they are."""
    rank = {row.product: place for place, row in enumerate(urgent)}
    return sorted(plans, key=lambda own: rank.get(own[0].product, len(rank)))


def is_pressing(row: Plan, products: Products) -> bool:
    """Whether there is something to do today: to order, or to chase an order."""
    return bool(row.order_now or stock_warning(row, products))


def _unchecked(urgent: Sequence[Plan], products: Products) -> list[int]:
    """The products that may be due, for all that is known: with no plan, no stock or a blank lead time."""
    lacks_a_lead_time = np.isnan(products.inputs.values.get("lead_time", np.zeros(len(products.names))))
    checked = {row.product for row in urgent if row.order_now or not lacks_a_lead_time[row.product]}
    return [i for i in range(len(products.names)) if i not in checked and not products.idle[i]]


def unplanned(products: Products) -> list[str]:
    """A sentence on the products that wait for an answer, and one on the others that have no plan."""
    waiting = [products.names[i] for i in sorted(products.faults) if products.waits(i)]
    count, lines = len(products.names), []
    if waiting:
        lines.append(
            f"No plan until a question is answered: {listed(list(dict.fromkeys(waiting)), _MOST_WAITING)}."
        )
    if (failed := len(products.faults) - len(waiting)) and count > 1:
        lines.append(f"{failed:,} of {count:,} products could not be planned.")
    return lines


def headline(urgent: Sequence[Plan], products: Products) -> str:
    """Today's orders, those to chase, and the products that could not be checked."""
    now = [row for row in urgent if row.order_now]
    sentences = []
    if len(now) == 1:
        sentences.append(f"{full_name(products, now[0].product)}: order {_order(now[0], products)}.")
    elif now:
        sentences.append(f"Order {len(now):,} of {len(urgent):,} products now.")
    if chased := [row.product for row in urgent if not row.order_now and is_pressing(row, products)]:
        sentences.append(f"Chase what is on order for {counted(len(chased), 'product')}.")
    if unchecked := _unchecked(urgent, products):
        names = listed([products.names[i] for i in unchecked], _MOST_NAMED)
        sentences.append(f"{counted(len(unchecked), 'product')} could not be checked: {names}.")
    if not now:
        periods_a_year = np.nan_to_num(per_year(products), nan=1)
        soonest = min(urgent, key=lambda row: (row.release_in or 0) / periods_a_year[row.product])
        sentences.append("No new order is known to be due." if sentences else "Order nothing now.")
        sentences.append(f"The next is {full_name(products, soonest.product)}, {_order(soonest, products)}.")
    return " ".join(sentences)


def opening_lines(plans: Sequence[Sequence[Plan]], products: Products, most: int | None = None) -> list[str]:
    """The start of a printout: a line for each product to order or to chase, up to `most` of them."""
    urgent = by_urgency(plans, products)
    if not urgent:
        return []
    pressing = [row for row in urgent if is_pressing(row, products)]
    lines = [
        *(unplanned(products) if urgent[0].order_now else ()),
        "What to order now, the most urgent first:" if urgent[0].order_now else headline(urgent, products),
    ]
    for row in pressing[:most]:
        name = full_name(products, row.product)
        lines.append(f"  {name}: order {_order(row, products)}. {stock_warning(row, products)}".rstrip())
    if most and len(pressing) > most:
        lines.append(f"  The report has {len(pressing) - most:,} more.")
    return [*lines, ""]
