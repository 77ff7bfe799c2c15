"""A machine's timetable in sentences, and its products as a table."""

from ...files.apply.products import Products
from ...files.apply.quantities import Units
from .._tables import Cell, Cells, Columns, Kind
from .._words import capitalised, counted
from ..wording import duration, money, money_per_time, per_time, whole
from .patterns import Summary, title
from .timetable import Timetable


def heading(t: Timetable) -> str:
    return capitalised(title(t.pattern.summary.machine))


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
        lines.append(f"Rounding the lots, and the reserve in the opening stock, add {price}.")
    return lines


def _extent(t: Timetable, products: Products) -> list[str]:
    """How long the timetable is, and how much it holds."""
    if not t.activities:
        return []
    first, kinds = t.pattern.members[0], [row.activity for row in t.activities]
    work = counted(kinds.count("changeover"), "lot")
    if stops := kinds.count("maintenance"):
        work += f" and {counted(stops, 'maintenance stop')}"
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
    """The verdict, and then what to compare it with."""
    return verdict(t, products) + _extent(t, products) + comparisons(t, products)


def product_table(t: Timetable, products: Products) -> Columns:
    """A row for each product: its lot, how often it is made, and what to start with."""
    first, lots = t.pattern.members[0], t.pattern.firsts
    units, calendar = products.units[first], products.calendars[first]
    opening: list[Cell]
    if t.stocks:
        sizes, opening = [stock.lots for stock in t.stocks], [stock.opening for stock in t.stocks]
    else:
        sizes, opening = [[whole(lot.Q)] for lot in lots], [None] * len(lots)
    first_runs = {row.product: row.start for row in reversed(t.activities) if row.activity == "run"}
    waits = [first_runs.get(k, lot.start) for k, lot in enumerate(lots)]
    return {
        "Product": [lot.name for lot in lots],
        "Lot": [min(own) for own in sizes],
        "Some lots": [max(own) if max(own) > min(own) else None for own in sizes],
        "Counted in": [products.units[i].measure for i in t.pattern.members],
        "Every": [duration(lot.T, units, calendar) for lot in lots],
        "First run after": [
            duration(wait, units, calendar, running=True) if wait else "no wait" for wait in waits
        ],
        "Opening stock": opening,
        f"Cost ({money_per_time(units)})": Cells([lot.TCU for lot in lots], Kind.MONEY),
    }
