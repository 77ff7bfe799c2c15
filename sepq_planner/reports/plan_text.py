"""A plan as an instruction, and what to know before following it."""

from collections.abc import Sequence
from math import inf

from sepq.common.words import BOUND_NOTES, CASE_WORDS, LINES, UNDERSTATED, Units, figure, money, printable
from sepq.maths.notation import CASES
from sepq.maths.params import Params

from ..plans.cautions import finer_line
from ..plans.plan import Plan
from ..reading.apply.products import Products
from ..wording.amounts import aligned, at_least, duration, items, per_time, rule_name, short
from ..wording.names import full_name
from ..wording.words import counted
from .orders import days_scale, todays_order

ADVICE = f"Plan with the balanced model. {UNDERSTATED}"


def _cost(value: float, units: Units) -> str:
    return f"{money(value, units)} {per_time(units)}"


def _how_much(row: Plan, p: Params, products: Products) -> str:
    """The lot, and how often it is made or bought."""
    units, calendar = products.units[row.product], products.calendars[row.product]
    verb = "Order" if inf == p.P else "Make"
    lot = items(row.Q, units, exact=p.lot_multiple % 1 != 0)
    sentence = f"{verb} {lot} every {duration(row.T, units, calendar)}"
    if 0.001 < row.T < 1:
        sentence += f" ({counted(short(1 / row.T), 'lot')} {per_time(units)})"
    return f"{sentence}."


def _reorder_point(point: float, i: int, products: Products) -> str:
    units, review_period = products.units[i], products.given("review_period")[i]
    verb = "Order" if products.values["P"][i] == inf else "Release a lot"
    level = items(at_least(point, units), units)
    if review_period > 0:
        every = days_scale(units, products.calendars[i])(review_period)
        return f"Check the stock every {every}. {verb} if what is on hand and on order is {level} or less."
    return f"{verb} when the stock on hand and on order falls to {level}."


def _when_to_order(row: Plan, products: Products) -> list[str]:
    """The reorder point and the safety stock."""
    i, units, lines = row.product, products.units[row.product], []
    stock_is_given = products.inputs.source("safety_stock", i) is not None
    promise = f"{100 * products.given('service_level')[i]:.4g} % of cycles have no shortage"
    if row.reorder_point is not None:
        lines.append(_reorder_point(row.reorder_point, i, products))
    if row.safety_stock and row.safety_stock_cost is not None:
        advice = f"Keep a safety stock of {items(at_least(row.safety_stock, units), units)}"
        if not stock_is_given:
            advice += f", so that {promise}"
        lines.append(f"{advice}. It adds {_cost(row.safety_stock_cost, units)} to the cost below.")
    elif row.reorder_point is not None and not stock_is_given:
        if products.given("demand_sd")[i] or products.given("lead_time_sd")[i]:
            lines.append(f"That needs no safety stock: at least {promise}.")
        else:
            lines.append("That has no safety stock, as demand and lead time are taken as certain.")
    if row.reorder_point is None and products.given("lead_time")[i] > 0:
        lines.append("There is no reorder point until you give a safety stock: see the warning.")
    return lines


def _maintenance(row: Plan, p: Params, products: Products) -> list[str]:
    if not row.t_p or row.t_p == inf:
        return []
    interval = duration(row.t_p, products.units[row.product], products.calendars[row.product], running=True)
    lines = [f"Stop for maintenance after every {interval} of running."]
    if not p.lot_multiple and row.x % 1 == 0:
        lines.append(f"Lots are kept to whole runs between stops, and this one has {row.x:,.0f}.")
    return lines


def _shipping(row: Plan, products: Products) -> list[str]:
    if not row.n or row.n == inf:
        return []
    units, calendar = products.units[row.product], products.calendars[row.product]
    sentence = "Serve demand from stock while making it; then ship the rest" if row.case == 2 else "Ship it"
    sentence += f" in {counted(row.n, 'load')} of {items(row.Q_T, units)}"
    if row.vehicles > 1:
        sentence += f", on {row.vehicles:,.0f} vehicles"
    if row.n > 1:
        sentence += f", {duration(row.t_T, units, calendar)} apart"
    return [f"{sentence}."]


def _stock_and_cost(row: Plan, units: Units) -> list[str]:
    peak = items(row.peak_stock, units)
    if row.safety_stock:
        peak += " above the safety stock"
    part = "all" if row.changeable > row.TCU * (1 - 1e-9) else money(row.changeable, units)
    return [
        f"Stock peaks at {peak}.",
        f"The cost is {_cost(row.TCU, units)}, {part} of which depends on the lot.",
    ]


def _binding_rule(row: Plan, products: Products) -> list[str]:
    """The rule that holds the lot, in the user's words, and its cost."""
    if not row.limited_by:
        return []
    called = products.called(row.limited_by)
    if called == row.limited_by:
        sentence = f"The {rule_name(row.limited_by)} ({called}) holds the lot"
    else:
        sentence = f"The rule {called!r} holds the lot"
    if row.rule_cost > 1e-12 * row.TCU:
        sentence += f", and that costs {_cost(row.rule_cost, products.units[row.product])}"
    return [f"{sentence}."]


def _in_packs(row: Plan, p: Params, products: Products) -> list[str]:
    if p.lot_multiple in (0, 1) or row.limited_by == "lot_multiple":
        return []
    size = items(p.lot_multiple, products.units[row.product], exact=True)
    return [f"The rule {products.called('lot_multiple')!r} keeps the lot to a multiple of {size}."]


def _against_today(row: Plan, units: Units) -> list[str]:
    saving = row.saving
    if not row.current_lot or row.current_TCU is None or saving is None:
        return []
    today = f"Today's lot of {items(row.current_lot, units, exact=True)}"
    if not saving:
        return [f"{today} is the best: keep it."]
    if saving > 0:
        verdict = f"saves {money(saving, units)}"
    else:
        verdict = f"costs {money(-saving, units)} more, as it keeps rules that today's does not"
    return [f"{today} costs {_cost(row.current_TCU, units)}: this plan {verdict}."]


def _warnings(row: Plan, products: Products) -> list[str]:
    """That whole runs are dear, or that the maintenance interval is at a limit."""
    units, lines = products.units[row.product], []
    if row.finer_Q and row.finer_TCU:
        lines.append(
            f"Warning: whole runs make this lot dear. A lot of {items(row.finer_Q, units)} would cost "
            f"{_cost(row.finer_TCU, units)}; to allow it, {finer_line(products)}."
        )
    if row.on_bound:
        lines.append(BOUND_NOTES[row.on_bound])
    return lines


def instruction(row: Plan, products: Products) -> list[str]:
    """One plan, in sentences."""
    if products.idle[row.product]:
        return ["Make none: there is no demand."]
    p, units = products.plant(row.product), products.units[row.product]
    return [
        *todays_order(row, products),
        _how_much(row, p, products),
        *_when_to_order(row, products),
        *_maintenance(row, p, products),
        *_shipping(row, products),
        *_stock_and_cost(row, units),
        *_binding_rule(row, products),
        *_in_packs(row, p, products),
        *_against_today(row, units),
        *_warnings(row, products),
    ]


def _in_the_papers_model(row: Plan, units: Units) -> str:
    if row.case == 2:
        caveat = "this understates the cost: it does not pay for every item made"
    else:
        caveat = "it misprices production's carbon"
    return f"{CASES[row.case]}: lots of {items(row.Q, units)}, at {_cost(row.TCU, units)} ({caveat})."


def _side_by_side(rows: Sequence[Plan], units: Units) -> list[str]:
    """The figures of each model and case, by their symbols."""
    grid = [["", *(row.model for row in rows)], ["", *(CASES[row.case] for row in rows)]]
    for name, text in LINES.items():
        label = text.replace("per unit time", per_time(units))
        grid.append([label, *(figure(name, getattr(row, name)) for row in rows)])
    return aligned(grid)


def _indented(lines: Sequence[str]) -> list[str]:
    return [f"  {line}".rstrip() for line in lines]


def plan_text(rows: Sequence[Plan], products: Products) -> str:
    """One product: what to do, and then the paper's figures with their caveats."""
    units = products.units[rows[0].product]
    to_follow = [row for row in rows if row.model == "balanced" or not row.Q]
    to_compare = [row for row in rows if row not in to_follow]
    lines = []
    for row in to_follow:
        if len(rows) == 1:
            lines += instruction(row, products)
        else:
            lines.append(f"{CASES[row.case]}, where {CASE_WORDS[row.case]}:")
            lines += _indented(instruction(row, products))
    if to_compare:
        where = ", above" if to_follow else ""
        lines.append(f"The paper's model, for comparison only. Plan with the balanced model{where}.")
        lines += _indented([_in_the_papers_model(row, units) for row in to_compare])
        if products.reading.in_symbols:
            lines += ["", *_side_by_side(rows, units)]
    return printable("\n".join([full_name(products, rows[0].product), *_indented(lines)]))
