"""The explorer's results: both plans, their pictures and their costs. Built to redraw quickly."""

import io
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imsave
from matplotlib.ticker import EngFormatter, MaxNLocator

from ...maths.notation import CASES
from ...maths.simulation import simulate
from ...maths.solution import Solution
from ...maths.solver import evaluate
from ..plan_text import LINES, figure
from ..style import COLOURS, GREY, grouped

MOST_DRAWN = 3_000  # sub-cycles and shipments; more would be slow, and a blur
WIDTH = 540  # pixels
_TABLE = f'<table style="width:{WIDTH}px;font-size:11px;line-height:14px;border-collapse:collapse">'


def _row(name: str, cells: list[str], style: str = "") -> str:
    values = "".join(f'<td style="width:32%;text-align:right">{cell}</td>' for cell in cells)
    return f'<tr style="{style}"><td>{name}</td>{values}</tr>'


def plans_html(plans: Mapping[int, Solution]) -> str:
    def value(s: Solution, name: str) -> str:
        return figure(name, getattr(s.params if name in ("n", "t_p") else s, name))

    def pair(s: Solution, names: tuple[str, ...]) -> str:
        return " · ".join(value(s, name) for name in names)

    heads = [f'<span style="color:{COLOURS[case]}">{CASES[case]}</span>' for case in plans]
    rows = [_row("", heads, "font-weight:bold")]
    rows.append(_row(LINES["TCU"], [value(s, "TCU") for s in plans.values()], "font-weight:bold"))
    lines = {
        "Lot Q · runs x · run time": ("Q", "x", "t_p"),
        "Shipments · items · vehicles each": ("n", "Q_T", "vehicles"),
        "Cycle · production · shipping": ("T", "T_P", "T_D"),
        LINES["emissions"]: ("emissions",),
    }
    rows += [_row(text, [pair(s, names) for s in plans.values()]) for text, names in lines.items()]
    return f"{_TABLE}{''.join(rows)}</table>"


def costs_html(plans: Mapping[int, Solution]) -> str:
    costs = {case: s.costs for case, s in plans.items()}
    largest = max(max(parts.values()) for parts in costs.values())

    def bar(case: int, cost: float) -> str:
        share = f"{100 * cost / largest:.1f}%"
        fill = f"linear-gradient(to left,{COLOURS[case]}55 {share},transparent {share})"
        return f'<div style="margin-left:12px;background:{fill}">{cost:,.2f}</div>'

    rows = [
        _row(name.replace("_", " ").capitalize(), [bar(case, parts[name]) for case, parts in costs.items()])
        for name in costs[1]
    ]
    return f"{_TABLE}{_row('<b>Cost per unit time</b>', ['', ''])}{''.join(rows)}</table>"


def _limits(current: Any, low: float, high: float) -> tuple[float, float]:
    """Keep an axis while the data fill at least half of it: movement is easier to see, and quicker."""
    if current[0] <= low and high <= current[1] and high - low > (current[1] - current[0]) / 2:
        return current
    room = 0.2 * (high - low) or 1
    return max(low - room, 0), high + room


class Picture:
    """Cost curves above, stock paths below. The axes are drawn again only when their limits change."""

    def __init__(self) -> None:
        self.figure = Figure(figsize=(WIDTH / 100, 2.8), dpi=130)
        self.figure.set_layout_engine("none")
        self.canvas = FigureCanvasAgg(self.figure)
        spacing = {"left": 0.115, "right": 0.98, "bottom": 0.125, "top": 0.98, "hspace": 0.5, "wspace": 0.36}
        self.axes = self.figure.subplots(2, 2, gridspec_kw=spacing)
        self.lines: dict[int, list[Any]] = {}
        self.remarks: dict[int, Any] = {}
        for case, (top, bottom) in zip(CASES, self.axes.T, strict=True):
            line = {"color": COLOURS[case], "animated": True}
            self.lines[case] = (
                top.plot([], **line) + top.plot([], "ko", animated=True) + bottom.plot([], **line)
            )
            self.remarks[case] = bottom.text(0.02, 0.88, "", transform=bottom.transAxes, size=7, color=GREY)
            self.remarks[case].set_animated(True)
            for ax, x, y in (
                (top, "Lot Q (items)", "TCU ($/time)"),
                (bottom, "Time (time units)", "Stock (items)"),
            ):
                for axis, text, place in ((ax.xaxis, x, (0.5, -0.22)), (ax.yaxis, y, (-0.235, 0.5))):
                    axis.set_label_text(text, size=7.5)
                    axis.set_label_coords(*place)
                    axis.set_major_locator(MaxNLocator(3))
                    axis.set_major_formatter(EngFormatter(sep=""))
                ax.tick_params(labelsize=7, length=2, pad=1.5)
                ax.set_title("", y=1)  # a fixed place spares the search for one
            bottom.xaxis.set_major_formatter(grouped)
        self.drawn: list[Any] = []
        self.background: Any = None

    def _set_data(self, s: Solution, model: str) -> None:
        p, (curve, optimum, path) = s.params, self.lines[s.case]
        around = evaluate(p, s.case, x=s.x * np.geomspace(0.4, 2.2, 80), model=model)
        curve.set_data(around.Q, around.TCU)
        optimum.set_data([s.Q], [s.TCU])
        x = max(1, round(s.x))
        drawable = x + p.n <= MOST_DRAWN
        run = simulate(p, s.case, x, as_paper=model == "paper") if drawable else None
        path.set_data((run.time, run.stock) if run else ([0], [0]))
        self.remarks[s.case].set_text(
            "too many steps to draw" if not run else "" if x == s.x else f"at x = {x}"
        )

        top, bottom = self.axes.T[s.case - 1]
        low, high = min(around.TCU.min(), s.TCU), around.TCU.max()
        top.set_xlim(_limits(top.get_xlim(), around.Q[0], around.Q[-1]))
        top.set_ylim(_limits(top.get_ylim(), low - 0.05 * (high - low), high))
        bottom.set_xlim(_limits(bottom.get_xlim(), 0, max(path.get_xdata())))
        bottom.set_ylim(_limits(bottom.get_ylim(), 0, max(path.get_ydata())))

    def png(self, plans: Mapping[int, Solution], model: str) -> bytes:
        for s in plans.values():
            self._set_data(s, model)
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
