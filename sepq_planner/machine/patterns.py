"""From a file's products to a repeating pattern of lots for each machine."""

from collections import defaultdict
from functools import partial
from math import lcm
from typing import NamedTuple

import numpy as np

from sepq.maths.notation import PARAMETERS, Parameter
from sepq.maths.validation import ParameterError
from sepq.solving.grid import subset
from sepq.solving.solution import finite

from ..reading.answers import calendars
from ..reading.apply.products import Products
from ..reading.notes import Note, Refusal, remark, warning
from ..reading.sources.cells import listed, with_progress
from .clashes import Clashes
from .search import power_of_two, whole_multiples
from .search.costs import Machine, Pattern, in_any_lots, in_whole_packs, lower_bound, machine
from .search.rollout import Made

MOST_PRODUCTS = 200  # on one machine; with more, the search takes minutes
Values = dict[str, np.ndarray]  # by parameter, for the products of one machine


class Lot(NamedTuple):
    """A lot of the pattern, as `sepq schedule --out` writes it."""

    machine: str
    name: str
    setup_start: float
    start: float
    end: float
    Q: float
    T: float
    TCU: float
    horizon: float


class Summary(NamedTuple):
    """A machine's pattern in a few figures."""

    machine: str
    load: float  # the share of its time that making takes, changeovers apart
    busy: float  # with the plan's changeovers
    cost: float
    lower_bound: float
    common_cycle: float | None  # its cost; None where the lot rules allow no single cycle
    period: float
    horizon: float
    time_unit: str


class Repeating(NamedTuple):
    """A machine's pattern, in the units and by the calendar of its first product."""

    summary: Summary
    lots: list[Lot]
    members: list[int]  # the products' positions
    firsts: list[Lot]  # each one's first lot
    case: int
    made: list[Made]


class Patterns(NamedTuple):
    """A pattern for each machine that can have one, and the reason for each that cannot."""

    found: list[Repeating]
    refusals: list[str]
    notes: list[Note]


def title(name: str) -> str:
    """A machine, as a sentence names it."""
    return f"machine {name}" if name else "the machine"


def _notes_on_what_is_not_kept(products: Products, members: list[int]) -> list[Note]:
    """Warnings of the inputs that a schedule takes no account of."""
    has_safety_stock = ~np.isnan(products.given("safety_stock")) | (products.given("demand_sd") > 0)
    limits = [
        (products.searched, "the shipments and the maintenance interval are as given, and are not chosen,"),
        (products.given("theta_sd") > 0, "the times are those of a mean lot, so a poor one needs a reserve,"),
        (
            products.values["P"] == np.inf,
            "with no production rate, only a changeover takes the machine's time",
        ),
        (has_safety_stock & np.isnan(products.given("on_hand")), "the opening stock holds no safety stock"),
    ]
    notes = []
    for applies, text in limits:
        if names := [products.names[i] for i in members if applies[i]]:
            notes.append(warning(f"{text} for {listed(names)}"))
    return notes


def _power_of_time(quantity: Parameter) -> int:
    """How a value changes with the length of the time unit: 1 for a rate, -1 for a duration, or else 0."""
    if quantity.unit == "time":
        return -1
    return 1 if "/time" in quantity.unit else 0


def _in_one_unit(products: Products, members: list[int]) -> tuple[Values, list[Note]]:
    """The products' values in the time unit of the first one's demand, with a note if any was converted."""
    if len({products.units[i].currency for i in members} - {""}) > 1:
        raise ParameterError("its products state their costs in different currencies: convert to one")
    values = {name: column[members] for name, column in products.values.items()}
    times = {products.units[i].time for i in members}
    if len(times) == 1:
        return values, []
    if "" in times:
        raise ParameterError("some of its products state no time unit for their demand: give each one")

    first = members[0]
    base, ratios = products.units[first].time, []
    for i in members:
        ratio = products.calendars[i].ratio(products.units[i].time, base)
        if ratio is None:
            raise Refusal(
                "its products' demands are in different time units. What is your working calendar?",
                answers=calendars(products.calendars[i].lacks(times)),
            )
        ratios.append(float(ratio))
    converted = {
        name: column * np.array(ratios) ** _power_of_time(PARAMETERS[name]) for name, column in values.items()
    }
    machine_name, product_name = title(products.machines[first]), products.names[first]
    return converted, [remark(f"times on {machine_name} are in {base}s, like the demand of {product_name}")]


def _require_plannable(products: Products, members: list[int]) -> None:
    if bad := [products.names[i] for i in members if i in products.faults]:
        raise ParameterError(f"{listed(bad)} could not be planned, and would need time on it too")
    if capped := [products.names[i] for i in members if products.limits["emission_cap"][i] < np.inf]:
        raise ParameterError(
            f"a schedule cannot keep the emission cap of {listed(capped)}; leave the cap out"
        )
    if len(members) > MOST_PRODUCTS:
        raise ParameterError(f"it has {len(members):,} products, and the limit is {MOST_PRODUCTS}")


def _search(products: Products, members: list[int], values: Values, case: int) -> tuple[Machine, Pattern]:
    """The machine, with its rules in whole packs, and its best pattern. If it has none, an error says why."""
    p = subset(values, np.arange(len(members)))
    as_typed = machine(p, case)
    finite(as_typed.a, as_typed.b, as_typed.c)
    m = in_whole_packs(as_typed, in_any_lots(p).lot_multiple)
    clashes = Clashes(m, products, members)
    if why := clashes.proved():
        raise ParameterError(why)
    pattern = whole_multiples.search(m, as_typed, partial(with_progress, doing="Scheduling", unit="steps"))
    if not pattern:
        raise ParameterError(clashes.after_searching())
    return m, pattern


def _summary(name: str, m: Machine, pattern: Pattern, time_unit: str) -> Summary:
    """A pattern's figures, beside the costs to compare it with."""
    common = power_of_two.common_cycle(m)
    bound, _ = lower_bound(m)
    return Summary(
        machine=name,
        load=m.load,
        busy=m.load + float((m.setup / (pattern.period * pattern.multiples)).sum()),
        cost=pattern.cost,
        lower_bound=min(bound, pattern.cost),
        common_cycle=common.cost if common else None,
        period=pattern.period,
        horizon=pattern.period * lcm(*pattern.multiples.tolist()),
        time_unit=time_unit,
    )


def _lots_by_product(summary: Summary, names: list[str], m: Machine, pattern: Pattern) -> list[list[Lot]]:
    """Each product's lots in one repeat of the pattern."""
    T, periods = pattern.period * pattern.multiples, lcm(*pattern.multiples.tolist())
    Q, TCU, work = m.rate * T, m.cost(T), m.work(T)
    by_product = []
    for k, name in enumerate(names):
        setup_starts = pattern.starts[k] + T[k] * np.arange(periods // pattern.multiples[k])
        lots = [
            Lot(
                machine=summary.machine,
                name=name,
                setup_start=setup_start,
                start=setup_start + float(m.setup[k]),
                end=setup_start + float(work[k]),
                Q=float(Q[k]),
                T=float(T[k]),
                TCU=float(TCU[k]),
                horizon=summary.horizon,
            )
            for setup_start in setup_starts.tolist()
        ]
        by_product.append(lots)
    return by_product


def _repeating(products: Products, name: str, members: list[int], values: Values, case: int) -> Repeating:
    """The pattern of one machine, whose products have these `values`."""
    m, pattern = _search(products, members, values, case)
    summary = _summary(name, m, pattern, products.units[members[0]].time)
    by_product = _lots_by_product(summary, [products.names[i] for i in members], m, pattern)
    firsts = [lots[0] for lots in by_product]
    return Repeating(
        summary=summary,
        # By their middles, so that a lot that takes no time comes before one that starts with it.
        lots=sorted((lot for lots in by_product for lot in lots), key=lambda lot: lot.setup_start + lot.end),
        members=members,
        firsts=firsts,
        case=case,
        made=[
            Made(plant=subset(values, k), Q=lot.Q, T=lot.T, first=lot.setup_start)
            for k, lot in enumerate(firsts)
        ],
    )


def find_patterns(products: Products, case: int = 2) -> Patterns:
    """Search for a pattern on each machine, going on past those that have none."""
    machines: dict[str, list[int]] = defaultdict(list)
    for i in np.flatnonzero(~products.idle).tolist():
        machines[products.machines[i]].append(i)

    found, refusals, notes = [], [], []
    if idle := [products.names[i] for i in np.flatnonzero(products.idle)]:
        notes.append(remark(f"make none of {listed(idle)}: there is no demand"))
    if not machines:
        refusals.append(f"{products.path}: there is nothing to make")
    for name, members in machines.items():
        try:
            _require_plannable(products, members)
            values, on_units = _in_one_unit(products, members)
            notes += on_units
            found.append(_repeating(products, name, members, values, case))
            notes += _notes_on_what_is_not_kept(products, members)
        except ParameterError as error:
            refusals.append(f"{products.path}: {title(name)} is not scheduled: {error}")
    return Patterns(found=found, refusals=refusals, notes=notes)
