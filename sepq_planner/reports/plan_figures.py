"""A plan's cost curve and stock, in the planner's words and units."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sepq.common.diagrams import drawable, path
from sepq.common.style import COLOURS, GREY, PALE, canvas, label, styled
from sepq.common.words import Units, drawn_units
from sepq.maths import lot_rules
from sepq.maths.arrays import inf_as_zero
from sepq.maths.params import Params, without_extensions
from sepq.maths.simulation import simulate
from sepq.solving.solve import evaluate

from ..plans.plan import Plan
from ..reading.apply.products import Products
from ..wording.amounts import items, money_per_time, scale

MOST_STEPS = 10_000  # stops and shipments in a cycle that is drawn
SIZE = 4.0, 2.5  # inches: legible on a phone, and two abreast on paper


def _mark_lot(ax: Axes, text: str, lot: float, cost: float, widest: float, best: bool) -> None:
    """A dot on the cost curve: filled with its label below for the best lot, and else open with it above."""
    ax.plot(lot, cost, "o", color="black", markerfacecolor="black" if best else "white")
    side = ("left", "center", "right")[int(np.digitize(lot / widest, [0.2, 0.8]))]  # to stay inside the axes
    ax.annotate(text, (lot, cost), (0, -15 if best else 8), textcoords="offset points", ha=side)


@styled()
def _cost_curve(row: Plan, p: Params, units: Units) -> Figure:
    """The cost of each lot, with the best and today's marked, and those against a rule in grey."""
    lots = [row.Q, row.current_lot or row.Q, row.finer_Q or row.Q]
    Q = np.geomspace(0.4 * min(lots), max(2.2 * row.Q, 1.2 * max(lots)), 300)
    figure, ax = canvas(*SIZE)
    ax.plot(Q, evaluate(p, row.case, Q=Q, model=row.model).TCU, color=COLOURS[row.case], gid="curve")
    ax.margins(y=0.2)
    _mark_lot(ax, f"best: {items(row.Q, units)}", row.Q, row.TCU, widest=Q[-1], best=True)
    if row.current_lot and row.current_TCU is not None and row.saving:
        text = f"today: {items(row.current_lot, units)}"
        _mark_lot(ax, text, row.current_lot, row.current_TCU, widest=Q[-1], best=False)
    least, most = (x * row.Q_sc for x in lot_rules.span(p, integer=False))
    barred = (least > Q) | (most < Q)
    if barred.any():
        ax.fill_between(Q, 0, 1, barred, transform=ax.get_xaxis_transform(), color=PALE, linewidth=0)
        ax.set_title("grey: against a rule", loc="right", color=GREY, size="medium", weight="normal")
    cost = f"Cost ({money_per_time(drawn_units(units))})".replace("$", r"\$")
    label(ax, x=f"Lot ({units.measure or 'items'})", y=cost, title="What each lot would cost")
    ax.locator_params(nbins=5)
    return figure


@styled()
def _stock_path(row: Plan, p: Params, stops: int, products: Products) -> Figure:
    """The simulated stock through one cycle."""
    units = products.units[row.product]
    run = simulate(p, row.case, stops, as_paper=row.model == "paper")
    fit = scale(row.T, units, products.calendars[row.product])
    figure, ax = canvas(*SIZE)
    path(ax, row.case, [fit.factor * time for time in run.time], run.stock)
    stock = f"Stock ({units.measure or 'items'})"
    label(ax, x=f"Time ({fit.unit}s)", y=stock, title="The stock from one lot to the next")
    return figure


def figures(row: Plan, products: Products) -> Iterator[tuple[str, Figure]]:
    """A plan's figures, each after its text for a reader who cannot see it."""
    p, units = products.plant(row.product), products.units[row.product]
    if row.model == "paper":
        p = without_extensions(p)
    p = p.replace(n=row.n, t_p=row.t_p)
    yield f"The cost of each lot size; the best is {items(row.Q, units)}", _cost_curve(row, p, units)
    p, stops = drawable(p, row.x) if row.model == "balanced" else (p, row.x)
    if stops + inf_as_zero(p.n) <= MOST_STEPS:
        text = f"The stock through one cycle, which peaks at {items(row.peak_stock, units)}"
        yield text, _stock_path(row, p, stops, products)
