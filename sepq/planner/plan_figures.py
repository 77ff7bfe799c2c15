"""A plan's cost curve and stock, in the planner's words and units."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..drawing.stock_diagram import drawable, path
from ..drawing.style import COLOURS, GREY, PALE, canvas, label, styled
from ..files.apply.products import Products
from ..files.apply.quantities import Units
from ..maths import lot_rules
from ..maths.blocks import inf_as_zero
from ..maths.params import Params, without_extensions
from ..maths.simulation import simulate
from ..maths.solver import evaluate
from .plan import Plan
from .wording import drawn_units, items, money_per_time, scale

MOST_STEPS = 10_000  # stops and shipments in a cycle that is drawn
SIZE = 4.8, 2.9  # inches: legible on a phone


@styled()
def _cost_curve(row: Plan, p: Params, units: Units) -> Any:
    lots = [row.Q, row.current_lot or row.Q, row.finer_Q or row.Q]
    Q = np.geomspace(0.4 * min(lots), max(2.2 * row.Q, 1.2 * max(lots)), 300)
    figure, ax = canvas(*SIZE)
    ax.plot(Q, evaluate(p, row.case, Q=Q, model=row.model).TCU, color=COLOURS[row.case], gid="curve")
    ax.margins(y=0.2)
    marks = [("best", row.Q, row.TCU, "black", -15)]
    if row.current_lot and row.current_TCU is not None and row.saving:
        marks.append(("today", row.current_lot, row.current_TCU, "white", 8))
    for text, lot, cost, fill, rise in marks:
        ax.plot(lot, cost, "o", color="black", markerfacecolor=fill)
        side = ("left", "center", "right")[int(np.digitize(lot / Q[-1], [0.2, 0.8]))]
        ax.annotate(
            f"{text}: {items(lot, units)}", (lot, cost), (0, rise), textcoords="offset points", ha=side
        )
    least, most = (x * row.Q_sc for x in lot_rules.span(p, integer=False))
    if (barred := (least > Q) | (most < Q)).any():
        ax.fill_between(Q, 0, 1, barred, transform=ax.get_xaxis_transform(), color=PALE, linewidth=0)
        ax.set_title("grey: against a rule", loc="right", color=GREY, size="small", weight="normal")
    axis = f"Cost ({money_per_time(drawn_units(units))})".replace("$", r"\$")
    label(ax, f"Lot ({units.measure or 'items'})", axis, "What each lot would cost")
    ax.locator_params(nbins=5)
    return figure


def figures(row: Plan, products: Products) -> Iterator[tuple[str, Any]]:
    """Each with its text for a reader who cannot see it."""
    today, units = products.plant(row.product), products.units[row.product]
    today = without_extensions(today) if row.model == "paper" else today
    p = today.replace(n=row.n, t_p=row.t_p)
    yield f"The cost of each lot size; the best is {items(row.Q, units)}", _cost_curve(row, p, units)
    p, stops = drawable(p, row.x) if row.model == "balanced" else (p, row.x)
    if stops + inf_as_zero(p.n) <= MOST_STEPS:
        run = simulate(p, row.case, stops, as_paper=row.model == "paper")
        fit = scale(row.T, units, products.calendars[row.product])
        with styled():
            figure, ax = canvas(*SIZE)
            path(ax, row.case, [fit.factor * time for time in run.time], run.stock)
            label(
                ax,
                f"Time ({fit.unit}s)",
                f"Stock ({units.measure or 'items'})",
                "The stock from one lot to the next",
            )
        yield f"The stock through one cycle, which peaks at {items(row.peak_stock, units)}", figure
