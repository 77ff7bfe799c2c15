"""The explorer's results: both plans, their pictures and their costs. Built to redraw quickly."""

import io
from collections.abc import Mapping
from functools import lru_cache
from math import inf
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imsave
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.ticker import EngFormatter, MaxNLocator

from ..common.diagrams import drawable
from ..common.style import COLOURS, GREY, grouped, styled
from ..common.words import CASE_WORDS, LINES, UNKNOWN, Units, drawn_units, figure, to_html
from ..maths.arrays import inf_as_zero
from ..maths.notation import CASES
from ..maths.params import Params
from ..maths.simulation import simulate
from ..solving.solution import Solution
from ..solving.solve import evaluate

MOST_DRAWN = 3_000  # sub-cycles and shipments; more would be slow, and a blur
WIDTH = 540  # pixels
_TABLE = f'<table style="width:{WIDTH}px;font-size:11px;line-height:14px;border-collapse:collapse">'


Plans = Mapping[int, Solution]
ROWS = LINES | {"TCU": "Total cost, TCU", "emissions": "Emission", "peak_stock": "Peak stock"}
UNITS = dict.fromkeys(("t_p", "t_T", "T_P", "T_D", "T"), "time") | dict.fromkeys(("Q", "peak_stock"), "items")
UNITS |= {"TCU": "$/time", "emissions": "tonnes/time"}


def _row(name: str, cells: list[tuple[str, str]], style: str = "") -> str:
    """For each case a number, and something to its right."""
    columns = "".join(
        f'<td style="width:16%;text-align:right">{number}</td>'
        f'<td style="width:13%;padding-left:6px">{aside}</td>'
        for number, aside in cells
    )
    return f'<tr style="{style}"><td>{name}</td>{columns}</tr>'


def _figures_of(p: Params) -> list[str]:
    """The names in ROWS that mean something for this plant."""
    lacking = []
    if p.t_p == inf:
        lacking += ["t_p"]
    if p.lot_multiple == 1 or (p.t_p == inf and not p.lot_multiple):  # the lot has no runs and no packs
        lacking += ["x"]
    if p.n == inf:
        lacking += ["n", "Q_T", "t_T"]
    if p.vehicle_capacity == inf:
        lacking += ["vehicles"]
    return [name for name in ROWS if name not in lacking]


def _value(plan: Solution, name: str) -> float:
    return getattr(plan.params if name in ("n", "t_p") else plan, name)


def plans_html(plans: Plans, start: Plans, about: Mapping[str, Any] = {}) -> str:
    """Each figure that the plant has, and its change from the starting plant's."""
    p, units = plans[1].params, about.get("units", UNKNOWN)

    def cell(case: int, name: str) -> tuple[str, str]:
        now, then = _value(plans[case], name), _value(start.get(case, plans[case]), name)
        change = 100 * (now / then - 1) if 0 < then < inf and now < inf else 0
        moved = f'<span style="opacity:0.75">{change:+,.2f} %</span>' if abs(change) >= 0.005 else ""
        return figure(name, now), moved

    heads = [(f'<span style="color:{COLOURS[case]}">{CASES[case]}</span>', "") for case in plans]
    rows = [_row(to_html(about.get("name", "")), heads, "font-weight:bold")]
    words = "".join(f'<td colspan="2" style="text-align:center">{CASE_WORDS[case]}</td>' for case in plans)
    rows.append(f'<tr style="font-size:10px;line-height:11px"><td></td>{words}</tr>')
    for name in _figures_of(p):
        text = ROWS[name]
        if name == "x":
            text = "Packs per lot, x" if p.lot_multiple else "Sub-cycles per lot, x"
        if name in UNITS:
            text += f" ({to_html(units.of(UNITS[name]))})"
        style = "font-weight:bold" if name == "TCU" else ""
        rows.append(_row(text, [cell(case, name) for case in plans], style))
    return f"{_TABLE}{''.join(rows)}</table>"


def costs_html(plans: Plans, units: Units = UNKNOWN) -> str:
    """Each part of the cost, with a bar, for both cases."""
    costs = {case: s.costs for case, s in plans.items()}
    largest = max(max(parts.values()) for parts in costs.values())

    def cell(case: int, cost: float) -> tuple[str, str]:
        bar = f"height:8px;width:{100 * cost / largest:.1f}%;background:{COLOURS[case]}"
        return f"{cost:,.2f}", f'<div style="{bar}"></div>'

    rows = [
        _row(name.replace("_", " ").capitalize(), [cell(case, parts[name]) for case, parts in costs.items()])
        for name in costs[1]
    ]
    title = f"<b>Costs ({to_html(units.of('$/time'))})</b>"
    return f"{_TABLE}{_row(title, [])}{''.join(rows)}</table>"


def _drawing(s: Solution, model: str) -> tuple[list[Any], str]:
    """The points of a plan's cost curve, optimum and stock path, and a remark on the path."""
    around = evaluate(s.params, s.case, x=s.x * np.geomspace(0.4, 2.2, 80), model=model)
    x = max(1, round(s.x))
    p, stops = drawable(s.params, x) if model == "balanced" else (s.params, x)
    steps = inf_as_zero(p.n) + (stops if p.t_m else 0)
    if steps > MOST_DRAWN:
        path, remark = ([0.0], [0.0]), "too many steps to draw"
    else:
        run = simulate(p, s.case, stops, as_paper=model == "paper")
        path, remark = (run.time, run.stock), "" if x == s.x else f"at x = {x}"
    return [(around.Q, around.TCU), ([s.Q], [s.TCU]), path], remark


def _limits(current: tuple[float, float], low: float, high: float) -> tuple[float, float]:
    """Keep an axis while the data fill at least half of it: movement is easier to see, and quicker."""
    if current[0] <= low and high <= current[1] and high - low > (current[1] - current[0]) / 2:
        return current
    room = 0.2 * (high - low) or 1
    return max(low - room, 0), high + room


class Picture:
    """Cost curves above, stock paths below. The axes are drawn again only when their limits change."""

    @styled()
    def __init__(self) -> None:
        self.figure = Figure(figsize=(WIDTH / 100, 2.5), dpi=130)
        self.figure.set_layout_engine("none")
        self.canvas = FigureCanvasAgg(self.figure)
        spacing = {"left": 0.115, "right": 0.98, "bottom": 0.14, "top": 0.98, "hspace": 0.55, "wspace": 0.36}
        self.axes = self.figure.subplots(2, 2, gridspec_kw=spacing)
        self.lines: dict[int, list[Line2D]] = {}
        self.remarks: dict[int, Text] = {}
        for case, (top, bottom) in zip(CASES, self.axes.T, strict=True):
            self.lines[case] = [
                ax.plot([], shape, color=colour, alpha=alpha, animated=True)[0]
                for alpha in (0.25, 1)  # the starting plant, then the present one
                for ax, shape, colour in (
                    (top, "-", COLOURS[case]),
                    (top, "o", "black"),
                    (bottom, "-", COLOURS[case]),
                )
            ]
            self.remarks[case] = bottom.text(0.02, 0.88, "", transform=bottom.transAxes, size=7, color=GREY)
            self.remarks[case].set_animated(True)
            for ax in (top, bottom):
                for axis, place in ((ax.xaxis, (0.5, -0.25)), (ax.yaxis, (-0.235, 0.5))):
                    axis.set_label_coords(*place)
                    axis.set_major_locator(MaxNLocator(3))
                    axis.set_major_formatter(EngFormatter(sep=""))
                ax.tick_params(labelsize=7, length=2, pad=1.5)
                ax.set_title("", y=1)  # a fixed place spares the search for one
            bottom.xaxis.set_major_formatter(grouped)
        self.drawing = lru_cache(4)(_drawing)  # the starting plans come back at every move
        self.drawn: list[tuple[object, object]] = []  # the axes' limits when the background was drawn
        self.background: Any = None

    @styled()
    def name_axes(self, units: Units) -> None:
        items, time = units.of("items"), f"Time ({units.time or 'time unit'}s)"
        texts = (
            (f"Lot size ({items})", f"Cost ({drawn_units(units).of('$/time')})"),
            (time, f"Stock ({items})"),
        )
        for row, (x, y) in zip(self.axes, texts, strict=True):
            for ax in row:
                ax.set_xlabel(x, size=7.5)
                ax.set_ylabel(y, size=7.5)
        self.drawn = []

    def _set_data(self, s: Solution, start: Solution, model: str) -> None:
        """Move one case's lines to this plan and the starting one, and fit its axes around them."""
        (before, _), (now, remark) = self.drawing(start, model), self.drawing(s, model)
        for line, points in zip(self.lines[s.case], before + now, strict=True):
            line.set_data(points)
        self.remarks[s.case].set_text(remark)

        top, bottom = self.axes.T[s.case - 1]
        Q, TCU = np.hstack([*before[:2], *now[:2]])
        time, stock = np.hstack([before[2], now[2]])
        top.set_xlim(_limits(top.get_xlim(), Q.min(), Q.max()))
        top.set_ylim(_limits(top.get_ylim(), TCU.min() - 0.05 * np.ptp(TCU), TCU.max()))
        bottom.set_xlim(_limits(bottom.get_xlim(), 0, time.max()))
        bottom.set_ylim(_limits(bottom.get_ylim(), 0, stock.max()))

    @styled()
    def png(self, plans: Plans, start: Plans, model: str) -> bytes:
        """The picture of these plans, over pale curves for those of the starting plant."""
        for case, s in plans.items():
            self._set_data(s, start.get(case, s), model)
        limits = [(ax.get_xlim(), ax.get_ylim()) for ax in self.axes.flat]
        if limits == self.drawn:
            self.canvas.restore_region(self.background)
        else:
            self.canvas.draw()
            self.drawn, self.background = limits, self.canvas.copy_from_bbox(self.figure.bbox)
        for case, lines in self.lines.items():
            for artist in (*lines, self.remarks[case]):
                self.figure.draw_artist(artist)
        file = io.BytesIO()
        imsave(file, np.asarray(self.canvas.buffer_rgba()), format="png", pil_kwargs={"compress_level": 1})
        return file.getvalue()
