"""What a report on lot sizes holds: the decision first, and the inputs last."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from math import inf

import numpy as np

from sepq.common.words import CASE_WORDS, Units, money
from sepq.maths.notation import CASES

from ..plans.plan import Plan
from ..reading.apply.checks import per_year
from ..reading.apply.products import Products
from ..wording.amounts import per_time
from ..wording.names import full_name
from ..wording.tables import without_empty
from .orders import by_urgency, headline, is_pressing, rows_to_follow, unplanned, urgent_first
from .plan_columns import PlanColumns
from .plan_tables import summary
from .plan_text import ADVICE, instruction
from .report import Detail, Report, Section, checks_and_notes, inputs_of

MOST_DRAWN = 20  # products
_ALL_ORDERS = Section("Orders", "What to order now", "The most urgent comes first.", {}, on_the_page=False)
_TODAYS_ORDERS = _ALL_ORDERS._replace(sheet="", on_the_page=True, scrolls=False)
_LATER_ORDERS = Section("", "What to order later", "The soonest comes first.", {})


def _total(rows: Sequence[Plan], units: Units) -> str:
    """What plans in one currency and time unit cost, and what they save against today's lots."""
    per = per_time(units)
    if len(rows) == 1:
        text = f"The plan for {rows[0].name} costs"
    else:
        text = f"The plans for {len(rows):,} products cost"
    text += f" {money(sum(row.TCU for row in rows), units)} {per}"
    if safety_cost := sum(row.safety_stock_cost or 0 for row in rows):
        text += f", and safety stock adds {money(safety_cost, units)}"
    savings = [row.saving for row in rows if row.saving is not None]
    if changes := np.count_nonzero(savings):
        effect = "saves" if sum(savings) >= 0 else "keeps the rules, and costs"
        text += f". Changing {changes:,} of today's lots {effect} {money(abs(sum(savings)), units)} {per}"
    elif savings:
        text += ". Today's lots are the best"
    return f"{text}."


def totals(rows: Sequence[Plan], products: Products) -> list[str]:
    """The total cost of one plan for each product, with a sentence for each currency and time unit."""
    groups: dict[Units, list[Plan]] = defaultdict(list)
    for row in rows:
        group = groups[products.units[row.product]._replace(measure="")]
        if row.Q:
            group.append(row)
    return [_total(group, units) for units, group in groups.items() if group]


def _by_saving(plans: Sequence[Sequence[Plan]], products: Products) -> list[Sequence[Plan]]:
    """Each product's rows to show, the largest yearly saving first."""
    periods_a_year = np.nan_to_num(per_year(products), nan=1)
    shown = [rows_to_follow(own) for own in plans]
    return sorted(shown, key=lambda own: -(own[-1].saving or 0) * periods_a_year[own[-1].product])


def _orders(section: Section, rows: Sequence[Plan], products: Products) -> list[Section]:
    """The section with these products' orders, if there are any."""
    if not rows:
        return []
    columns = PlanColumns(rows, products)
    table = columns.product() | columns.order() | columns.unit_of_count() | columns.stock_warnings()
    table |= columns.stock_today() | columns.reorder_point()
    return [section._replace(columns=without_empty(table))]


def _lots_to_change(chosen: Sequence[Plan], products: Products) -> list[Section]:
    changes = [row for row in chosen if row.saving]
    if not changes:
        return []
    columns = PlanColumns(changes, products)
    table = columns.product() | columns.lot_and_cycle() | columns.against_today() | columns.units_of_cost()
    about = "The largest saving comes first."
    return [Section(sheet="", heading="Lots to change", about=about, columns=without_empty(table))]


def _details(shown: Sequence[Sequence[Plan]], urgent: Sequence[Plan], products: Products) -> Iterator[Detail]:
    """The sentences and figures of the most urgent products, or else of the first."""
    from .plan_figures import figures  # matplotlib is slow to load

    for own in urgent_first(shown, urgent)[:MOST_DRAWN]:
        for row in own:
            has_shipments = row.n is not None and row.n < inf
            name = full_name(products, row.product)
            yield Detail(
                title=f"{name}, {CASES[row.case]}" if has_shipments else name,
                sentences=instruction(row, products),
                figures=list(figures(row, products)) if row.Q else [],
            )
    if len(shown) > MOST_DRAWN:
        which = f"{MOST_DRAWN} most urgent" if urgent else f"first {MOST_DRAWN}"
        yield Detail(title=f"Only the {which} products are drawn", sentences=[], figures=[])


def plan_report(
    plans: Sequence[Sequence[Plan]],
    products: Products,
    cautions: Sequence[str] = (),
) -> Report:
    """The report on each product's plans."""
    shown = _by_saving(plans, products)
    rows = [row for own in shown for row in own]
    chosen = [own[-1] for own in shown]  # Case II, where a product has both
    with_paper = any(row.model == "paper" for row in rows)
    checks, notes = checks_and_notes(products)

    urgent = by_urgency(plans, products)
    lead = [headline(urgent, products)] if urgent else []
    lead += totals(chosen, products)
    if with_paper:
        lead.append(f"These are the paper's figures. {ADVICE}")
    if len(rows) > len(chosen):
        lead.append(f"That is for Case II, where {CASE_WORDS[2]}. In Case I, {CASE_WORDS[1]}.")

    today = [row for row in urgent if is_pressing(row, products)]
    later = [row for row in urgent if not is_pressing(row, products)]
    every_plan = Section(
        sheet="Summary",
        heading="The plan for each product",
        about="Each lot, and how often it is due. "
        "The cost includes the items themselves, where a unit cost is given.",
        columns=summary(rows, products),
    )
    return Report(
        title=f"Lot sizes for {products.path.name}",
        lead=lead,
        first=[
            *_orders(_ALL_ORDERS, urgent, products),
            *_orders(_TODAYS_ORDERS, today, products),
            *_lots_to_change(chosen, products),
        ],
        checks=[*checks, *cautions],
        tables=[*_orders(_LATER_ORDERS, later, products), every_plan],
        details=partial(_details, shown, urgent, products),
        notes=notes,
        inputs=inputs_of(products, range(len(products.names))),
        alerts=unplanned(products),
    )
