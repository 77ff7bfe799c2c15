"""The stock at the plant through one cycle, drawn from the simulation and annotated."""

from collections.abc import Sequence
from math import inf

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..maths.notation import CASES
from ..maths.params import Params
from ..maths.simulation import Run, simulate
from ..maths.solver import evaluate, solve
from .style import COLOURS, GREY, PALE, STOCK, TIME, label, note, short, styled

MOST_STOPS = 200  # more would be a blur


def drawable(p: Params, x: int) -> tuple[Params, int]:
    """The same lot, in as many steps as it has stops. A lot of packs may have thousands, or none."""
    if not p.t_m or (not p.lot_multiple and x <= MOST_STOPS):
        return p, x
    Q = evaluate(p, x=x, model="balanced").Q
    stops = min(max(1, round(Q / (p.P * p.t_p))), MOST_STOPS)
    return p.replace(lot_multiple=Q / stops), stops


def path(ax: Axes, case: int, time: Sequence[float], stock: Sequence[float]) -> None:
    ax.plot(time, stock, color=COLOURS[case], gid="stock")
    ax.fill_between(time, stock, color=COLOURS[case], alpha=0.12, linewidth=0)


def period(ax: Axes, symbol: str, start: float, end: float, height: float) -> None:
    """A dimension line above the path; `height` is a fraction of the axes."""
    place = ax.get_xaxis_transform()
    arrow = {"arrowstyle": "|-|,widthA=0.25,widthB=0.25", "color": GREY, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", (start, height), (end, height), xycoords=place, arrowprops=arrow, annotation_clip=False)
    text = f"${symbol}$ = {short(end - start)}"
    ax.text((start + end) / 2, height + 0.01, text, transform=place, ha="center", va="bottom")


def enlarged_stop(ax: Axes, case: int, run: Run) -> None:
    """The first stop, which is too short to see in a whole cycle."""
    start, end = run.time[1:3]
    path(ax, case, run.time, run.stock)
    ax.axvspan(start, end, color=PALE, linewidth=0, zorder=0)
    window = np.array([max(0, 2 * start - end), start, end, min(2 * end - start, run.production_ends)])
    levels = np.interp(window, run.time[:4], run.stock[:4])
    room = np.ptp(levels)
    ax.set(xlim=window[[0, -1]], ylim=(levels.min() - 0.1 * room, levels.max() + 0.5 * room))
    period(ax, "t_m", start, end, 0.78)
    ax.locator_params(nbins=3)
    label(ax, TIME, title="The first stop, enlarged")


def _end_of_production(ax: Axes, case: int, run: Run, n: float) -> None:
    """Scrap and the first shipment leave at one instant. Here they are drawn apart."""
    kept = run.made - run.scrapped - (run.served and run.served * run.production_ends / run.shipping_starts)
    drops = [("scrap", kept + run.scrapped, run.scrapped, "black")]
    drops.append(("first shipment $Q_T$", run.shipped, run.shipped / n, COLOURS[case]))
    corners = [(k + side, top - side * size) for k, (_, top, size, _) in enumerate(drops) for side in (0, 1)]
    levels = [level for _, level in corners]
    ax.plot([0.4, 1, 1, 2, 2, 2.6], [levels[0], *levels, levels[-1]], color=COLOURS[case])
    for k, (name, top, size, colour) in enumerate(drops, 1):
        if size:
            ax.plot([k, k], [top, top - size], color=colour, linewidth=3.5, solid_capstyle="butt")
            height = top if k == 1 else top - size / 2
            ax.text(k + 0.08, height, f"{name}: {short(size)}", va="bottom" if k == 1 else "center")
    ax.margins(y=0.2)
    ax.set(xlim=(0.4, 4.2), xticks=[])
    ax.locator_params(axis="y", nbins=3)
    label(
        ax,
        "One instant, drawn apart" if not run.reworked else "Before and after rework",
        title="After production",
    )


@styled()
def stock_diagram(p: Params, case: int, model: str = "paper", x: int | None = None) -> Figure:
    """One cycle of a plan, the best by default, with its periods and quantities."""
    p, x = drawable(p, x or solve(p, case, model).x)
    run = simulate(p, case, x, as_paper=model == "paper")
    time, stock, peak = run.time, run.stock, max(run.stock)
    details = ["stop"] * bool(p.t_m) + ["end"] * bool(run.scrapped and p.n < inf)
    figure = Figure(figsize=(7, 5.2 if details else 3.4))
    mosaic = [["cycle"] * len(details), details] if details else [["cycle"]]
    axes = figure.subplot_mosaic(mosaic, height_ratios=[2.4, 1][: len(mosaic)])  # type: ignore[arg-type]
    ax = axes["cycle"]
    path(ax, case, time, stock)
    ax.set(xlim=(-0.01 * time[-1], 1.02 * time[-1]), ylim=(0, 1.45 * peak))
    period(ax, "T", 0, time[-1], 0.93)
    if run.production_ends:
        period(ax, "T_P", 0, run.production_ends, 0.83)
        period(ax, "T_D", run.shipping_starts, time[-1], 0.83)

    top = int(np.argmax(stock))
    side = 1 if time[top] < 0.62 * time[-1] else -1
    note(ax, f"peak {short(peak)}", (time[top], peak), (14 * side, 8), gid="peak")
    if p.n < inf:
        load, gap = run.shipped / p.n, (time[-1] - run.shipping_starts) / p.n
        text = f"{p.n} shipment{'s' * (p.n > 1)} of $Q_T$ = {short(load)}\nevery $t_T$ = {short(gap)}"
        offset = (48, 0) if side == 1 else (-14, -40 if run.shipped - load / 2 > peak / 2 else 14)
        note(ax, text, (run.shipping_starts, run.shipped - load / 2), offset)
    runs = f"$x$ = {x} run{'s' * (x > 1)}, " if p.P * p.t_p < inf and not p.lot_multiple else ""
    which = f"{CASES[case]}, {model} model: one cycle" if p.n < inf else "One cycle"
    label(ax, TIME, STOCK, f"{which} ({runs}{short(run.made)} items made)")
    if "stop" in axes:
        enlarged_stop(axes["stop"], case, run)
    if "end" in axes:
        _end_of_production(axes["end"], case, run, p.n)
    return figure
