"""A machine's timetable in sentences, and its products as a table."""

from collections.abc import Sequence

from sepq.common.words import Units, money
from sepq.maths.validation import ParameterError

from ..machine.patterns import Summary, title
from ..machine.search.from_stock import Dip
from ..machine.timetable import Timetable, clock_of
from ..reading.apply.products import Products
from ..wording.amounts import at_least, duration, items, money_per_time, per_time, whole
from ..wording.names import full_name, name_columns
from ..wording.tables import Cell, Cells, Columns, Kind
from ..wording.words import capitalised, counted


def heading(t: Timetable) -> str:
    return capitalised(title(t.pattern.summary.machine))


def _dip_text(dip: Dip, t: Timetable, products: Products) -> str:
    """Such as "by up to 45, from … until …"."""
    units, clock = products.units[t.pattern.members[dip.product]], clock_of(t, products)
    times = f"{len(dip.spells):,} times, " if len(dip.spells) > 1 else ""
    depth = items(at_least(dip.depth, units), units)
    return f"{times}by up to {depth}, from {clock.text(dip.start)} until {clock.text(dip.end, is_end=True)}"


def shortages(found: Sequence[Timetable], products: Products) -> list[str]:
    """A sentence for each product that runs out."""
    lines = []
    for t in found:
        where = f" on {title(t.pattern.summary.machine)}" if len(found) > 1 else ""
        for dip in t.shortages:
            name = full_name(products, t.pattern.members[dip.product])
            lines.append(f"{name} runs out{where}: it is short {_dip_text(dip, t, products)}.")
    return lines


def stop_at_a_shortage(running_out: Sequence[str]) -> None:
    """End a strict run in which something runs out."""
    if running_out:
        raise ParameterError("\n".join(["a strict run allows no shortage", *running_out]))


def below_safety(t: Timetable, products: Products) -> list[str]:
    """A sentence for each product that does not run out, but is below its safety stock for a time."""
    lines = []
    for dip in t.start.below_safety if t.start else []:
        name = full_name(products, t.pattern.members[dip.product])
        lines.append(f"{name} is below its safety stock {_dip_text(dip, t, products)}.")
    return lines


def how_it_starts(t: Timetable, products: Products) -> list[str]:
    """From the stock on hand: the lead-in and its cost, and when the pattern takes over."""
    if not t.start:
        return []
    if not t.start.catches_up:
        return [
            "The machine has no time to make up the stock that is lacking, so the pattern starts at once. "
            "Allow larger lots, add working time, or buy the stock in."
        ]
    if not t.start.lead_in and t.start.takes_over >= t.span:
        return ["The stock on hand covers the whole span: make nothing."]
    when = clock_of(t, products).text(t.start.takes_over)
    if not t.start.lead_in:
        return [f"The stock on hand needs no lead-in, and the pattern runs from {when}."]
    if t.start.takes_over > t.span:
        when += ", which is past the span"
    plants = [t.pattern.made[job.product].plant for job in t.start.lead_in]
    cost = money(sum(p.K + p.C_ek for p in plants), products.units[t.pattern.members[0]])
    return [
        f"A lead-in of {counted(len(plants), 'lot')} first makes up what the stock on hand lacks, "
        f"for {cost} in set-up costs. The pattern takes over from {when}."
    ]


def verdict(t: Timetable, products: Products) -> list[str]:
    """The load, the pattern and its cost."""
    s, first = t.pattern.summary, t.pattern.members[0]
    units = products.units[first]
    repeat = duration(s.horizon, units, products.calendars[first])
    lines = [
        f"The load is {100 * s.load:.1f} %, and {100 * s.busy:.1f} % with changeovers.",
        f"The plan has {counted(len(t.pattern.lots), 'lot')}, and repeats every {repeat}.",
        f"It costs {money(s.cost, units)} {per_time(units)}.",
    ]
    if t.activities:
        added = sum(stock.added_cost for stock in t.stocks)
        price = f"about {money(added, units)} {per_time(units)}" if added > 1e-6 * s.cost else "nothing"
        reserve = "the reserve that this needs" if t.start else "the reserve in the opening stock"
        lines.append(f"Rounding the lots, and {reserve}, add {price}.")
    return lines


def _extent(t: Timetable, products: Products) -> list[str]:
    """How long the timetable is, and how much it holds."""
    if not t.activities:
        return []
    first, kinds = t.pattern.members[0], [row.activity for row in t.activities]
    work = counted(kinds.count("changeover"), "lot")
    if stops := kinds.count("maintenance"):
        work += f" and {counted(stops, 'maintenance stop')}"
    if t.start_time:
        return [f"The timetable runs until {clock_of(t, products).text(t.span, is_end=True)}, with {work}."]
    span = duration(t.span, products.units[first], products.calendars[first])
    return [f"The timetable covers {span}, with {work}."]


def _against_the_bound(s: Summary, units: Units) -> str:
    if s.cost <= s.lower_bound * (1 + 1e-9):
        return "No plan can cost less."
    if s.cost <= s.lower_bound * (1 + 1e-5):
        return "No plan can cost noticeably less."
    bound, gap = money(s.lower_bound, units), money(s.cost - s.lower_bound, units)
    return f"No plan can cost less than {bound}, so a better one could save at most {gap}."


def comparisons(t: Timetable, products: Products) -> list[str]:
    """How good the pattern is, beside one common cycle and the lower bound."""
    s, units = t.pattern.summary, products.units[t.pattern.members[0]]
    if s.common_cycle is None:
        common = "No common cycle keeps the lot rules."
    else:
        common = f"One common cycle would cost {money(s.common_cycle, units)}."
    return [common, _against_the_bound(s, units)]


def sentences(t: Timetable, products: Products) -> list[str]:
    """How the timetable starts, the verdict, and then what to compare it with."""
    start = how_it_starts(t, products) + below_safety(t, products)
    return start + verdict(t, products) + _extent(t, products) + comparisons(t, products)


def _first_runs(t: Timetable, products: Products) -> Columns:
    """When each product is first made: on a date, or after a time."""
    starts = {row.product: row.start for row in reversed(t.activities) if row.activity == "run"}
    if not t.stocks:  # there is only the pattern
        starts = {k: lot.start for k, lot in enumerate(t.pattern.firsts)}
    first, clock = t.pattern.members[0], clock_of(t, products)
    cells: list[Cell] = []
    for k in range(len(t.pattern.members)):
        if k not in starts:
            cells.append("none in the span")
        elif t.start_time:
            cells.append(clock.date_of(starts[k]))
        elif starts[k]:
            cells.append(duration(starts[k], products.units[first], products.calendars[first], running=True))
        else:
            cells.append("no wait")
    return {"First run" if t.start_time else "First run after": cells}


def _first_lots(t: Timetable) -> list[Cell]:
    """From the stock on hand, a product's first lot is seldom its usual one."""
    sizes = [0.0] * len(t.pattern.members)
    for row in t.activities:
        if row.lot == 1:
            sizes[row.product] += row.quantity
    return [round(size, 6) or None for size in sizes]


def product_table(t: Timetable, products: Products) -> Columns:
    """A row for each product: its lot, how often it is made, and what it starts with."""
    first, lots = t.pattern.members[0], t.pattern.firsts
    units, calendar = products.units[first], products.calendars[first]
    sizes = [stock.lots for stock in t.stocks] or [[whole(lot.Q)] for lot in lots]
    table: Columns = {
        **name_columns(products, t.pattern.members),
        "Lot": [min(own) for own in sizes],
        "Some lots": [max(own) if max(own) > min(own) else None for own in sizes],
        "Counted in": [products.units[i].measure for i in t.pattern.members],
        "Every": [duration(lot.T, units, calendar) for lot in lots],
        **_first_runs(t, products),
    }
    if t.start:
        table["First lot"] = _first_lots(t)
    if t.stocks:
        table["Opening stock"] = [stock.opening for stock in t.stocks]
    if t.start:
        safety = zip(t.start.safety, t.pattern.members, strict=True)
        table["Safety stock"] = [at_least(stock, products.units[i]) for stock, i in safety]
    return table | {f"Cost ({money_per_time(units)})": Cells([lot.TCU for lot in lots], Kind.MONEY)}
