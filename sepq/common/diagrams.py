"""The stock at the plant through one cycle, drawn from the simulation, and a machine's lots through time."""

from collections.abc import Sequence
from math import inf
from typing import Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..maths import balanced, paper
from ..maths.cycle import shipping_area
from ..maths.model import AnyModel
from ..maths.notation import CASES
from ..maths.params import Params
from ..maths.simulation import Run, simulate
from ..maths.validation import ParameterError
from ..solving.solution import Solution
from ..solving.solve import evaluate, solve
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
    """A stock through time, shaded, in the colour of its case."""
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
    served_meanwhile = run.served * run.production_ends / run.shipping_starts if run.served else 0
    kept = run.made - run.scrapped - served_meanwhile
    with_scrap, load = kept + run.scrapped, run.shipped / n
    before, after = [with_scrap, with_scrap, with_scrap - run.scrapped], [run.shipped - load] * 2
    ax.plot([0.4, 1, 1, 2, 2, 2.6], [*before, run.shipped, *after], color=COLOURS[case])

    def drop(place: int, top: float, size: float, colour: str) -> None:
        ax.plot([place, place], [top, top - size], color=colour, linewidth=3.5, solid_capstyle="butt")

    if run.scrapped:
        drop(1, with_scrap, run.scrapped, "black")
        ax.text(1.08, with_scrap, f"scrap: {short(run.scrapped)}", va="bottom")
    if load:
        drop(2, run.shipped, load, COLOURS[case])
        ax.text(2.08, run.shipped - load / 2, f"first shipment $Q_T$: {short(load)}", va="center")
    ax.margins(y=0.2)
    ax.set(xlim=(0.4, 4.2), xticks=[])
    ax.locator_params(axis="y", nbins=3)
    when = "Before and after rework" if run.reworked else "One instant, drawn apart"
    label(ax, x=when, title="After production")


def _layout(enlargements: list[str]) -> tuple[Figure, dict[str, Axes]]:
    """A figure with wide axes named "cycle", and below them small ones with these names."""
    if not enlargements:
        figure = Figure(figsize=(7, 3.4))
        return figure, figure.subplot_mosaic([["cycle"]])
    figure = Figure(figsize=(7, 5.2))
    mosaic = [["cycle"] * len(enlargements), enlargements]
    return figure, figure.subplot_mosaic(mosaic, height_ratios=[2.4, 1])  # type: ignore[arg-type]


def _note_peak_and_shipments(ax: Axes, run: Run, n: float) -> None:
    """Name the peak and the shipments, on the side where there is room."""
    top, cycle = int(np.argmax(run.stock)), run.time[-1]
    peak, room_on_the_right = run.stock[top], run.time[top] < 0.62 * cycle
    note(ax, f"peak {short(peak)}", (run.time[top], peak), (14 if room_on_the_right else -14, 8), gid="peak")
    if n == inf:
        return
    load, gap = run.shipped / n, (cycle - run.shipping_starts) / n
    height = run.shipped - load / 2  # the middle of the first shipment
    rise_on_the_left = -40 if height > peak / 2 else 14
    offset = (48, 0) if room_on_the_right else (-14, rise_on_the_left)
    shipments = "1 shipment" if n == 1 else f"{n} shipments"
    text = f"{shipments} of $Q_T$ = {short(load)}\nevery $t_T$ = {short(gap)}"
    note(ax, text, (run.shipping_starts, height), offset)


def _title(p: Params, case: int, model: str, x: int, run: Run) -> str:
    which = f"{CASES[case]}, {model} model: one cycle" if p.n < inf else "One cycle"
    size = f"{short(run.made)} items made"
    if p.P * p.t_p < inf and not p.lot_multiple:
        size = f"$x$ = {x} {'runs' if x > 1 else 'run'}, {size}"
    return f"{which} ({size})"


def _has_the_papers_path(plan: Solution) -> bool:
    """Whether a plan's stock follows the paper's path or the balanced one. It is an error if neither."""
    p, case, x = plan.params, plan.case, round(plan.x)
    own = plan.model(p, case, x)
    # The paper's area is not quite that of its own path, by its third fault.
    for as_paper, cycle in ((False, balanced.cycle), (True, paper.cycle)):
        usual = cycle(p, case, x)
        if all(
            np.isclose(getattr(own, name), getattr(usual, name), 1e-9, 0) for name in ("T_P", "T", "shipped")
        ):
            surplus = shipping_area(usual.shipped, usual.scrapped / p.D, p.n) if as_paper else 0
            if np.isclose(own.area, [usual.area, usual.area - surplus], 1e-9, 0).any():
                return as_paper
    raise ParameterError(
        f"the model {plan.model.name} changes the stock path, and a model gives only the area under it, so "
        "it cannot be drawn: draw model='balanced', or plot your own corners with `plot.path`"
    )


@styled()
def stock_diagram(p: Params, case: int, model: AnyModel | None = None, x: int | None = None) -> Figure:
    """One cycle of a plan, the best by default, with its periods and quantities.

    A model of your own is drawn only if it keeps the stock path of the paper's model or the balanced one.
    """
    plan = evaluate(p, case, x=x, model=model) if x else solve(p, case, model)
    as_paper = _has_the_papers_path(plan)
    p, x = drawable(plan.params, x or plan.x)
    run = simulate(p, case, x, as_paper=as_paper)
    enlargements = []
    if p.t_m:
        enlargements.append("stop")
    if run.scrapped and p.n < inf:
        enlargements.append("end")
    figure, axes = _layout(enlargements)

    ax, cycle = axes["cycle"], run.time[-1]
    path(ax, case, run.time, run.stock)
    ax.set(xlim=(-0.01 * cycle, 1.02 * cycle), ylim=(0, 1.45 * max(run.stock)))
    period(ax, "T", 0, cycle, height=0.93)
    if run.production_ends:
        period(ax, "T_P", 0, run.production_ends, height=0.83)
        period(ax, "T_D", run.shipping_starts, cycle, height=0.83)
    _note_peak_and_shipments(ax, run, p.n)
    label(ax, TIME, STOCK, _title(p, case, plan.model.name, x, run))
    if "stop" in axes:
        enlarged_stop(axes["stop"], case, run)
    if "end" in axes:
        _end_of_production(axes["end"], case, run, p.n)
    return figure


class _Lot(Protocol):
    """A row of `sepq.schedule(...).lots`."""

    name: str
    setup_start: float
    start: float
    end: float
    horizon: float


def gantt(ax: Axes, lots: Sequence[_Lot], names: Sequence[str]) -> None:
    """A row for each of `names`, with the changeover in grey before each lot."""
    rows = {name: row for row, name in enumerate(dict.fromkeys(names))}
    y = [rows[lot.name] for lot in lots]
    starts, setups = [lot.start for lot in lots], [lot.setup_start for lot in lots]
    ax.barh(y, np.subtract(starts, setups), height=0.6, left=setups, color=GREY, label="changeover")
    ax.barh(
        y, [lot.end - lot.start for lot in lots], height=0.6, left=starts, color=COLOURS[2], label="making"
    )
    ax.set_yticks(range(len(rows)), [name[:24] for name in rows], parse_math=False)
    ax.set(xlim=(0, lots[0].horizon), ylim=(len(rows) - 0.5, -0.5))
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2)
