"""One look for every figure. The colours are Okabe and Ito's, which colour-blind readers can tell apart."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator

from ..maths.notation import declared

_STYLE: list[str | Path] = ["default", Path(__file__).with_name("style.mplstyle")]

COLOURS = {1: "#0072B2", 2: "#D55E00"}
GREY, PALE = "#666666", "#DDDDDD"
COST = r"Total cost TCU (\$/time)"
LOT = "Lot size $Q$ (items)"
STOCK = "Stock (items)"
TIME = "Time (time units)"


@contextmanager
def styled() -> Iterator[None]:
    """Draw in our style, and then put matplotlib's settings back. `@styled()` does so for a function."""
    with matplotlib.style.context(_STYLE):
        yield


def adopt_style() -> None:
    """Keep our style from now on, but for the settings that the user has changed in this process."""
    now, at_start = matplotlib.rcParams, matplotlib.rcParamsOrig
    changed = {name: now[name] for name in now if name != "backend" and now[name] != at_start[name]}
    matplotlib.style.use(_STYLE)
    for name, value in changed.items():
        matplotlib.rcParams[name] = value


@styled()
def canvas(width: float = 6.4, height: float = 3.6, **grid: Any) -> tuple[Figure, Any]:
    """A figure and its axes, apart from pyplot's global state."""
    figure = Figure(figsize=(width, height))
    return figure, figure.subplots(**grid)


@styled()
def png(figure: Figure, **settings: Any) -> bytes:
    """A figure as a picture that names no version of matplotlib, so that reruns match."""
    file = io.BytesIO()
    figure.savefig(file, format="png", metadata={"Software": None}, **settings)
    return file.getvalue()


def grouped(value: float, _position: int | None = None) -> str:
    """A tick's number, with thousands separators and a true minus. Adding 0 turns -0 into 0."""
    return f"{round(value, 9) + 0:,.10g}".replace("-", "\u2212")


def label(ax: Axes, x: str = "", y: str = "", title: str = "") -> None:
    """Name the axes, and write their numbers with thousands separators."""
    ax.set(xlabel=x, ylabel=y, title=title)
    for axis in (ax.xaxis, ax.yaxis):
        low, high = axis.get_view_interval()
        if axis.get_scale() == "log" and high < 50 * low:  # powers of ten alone would be too few
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        if axis.get_scale() == "log" or type(axis.get_major_formatter()).__name__ == "ScalarFormatter":
            axis.set_major_formatter(FuncFormatter(grouped))
            axis.set_minor_formatter(FuncFormatter(lambda *_: ""))


def parameter_label(name: str) -> str:
    """A parameter's meaning, symbol and unit, for an axis."""
    q = declared(name)
    unit = "(" + q.unit.replace("$", r"\$") + ")" if q.unit else ""
    return f"{q.meaning} ${q.tex}$ {unit}".strip()


def note(ax: Axes, text: str, point: tuple[float, float], offset: tuple[float, float], **style: Any) -> None:
    """Text `offset` points away from a point, with a thin line to it."""
    side = "center"
    if offset[0]:
        side = "left" if offset[0] > 0 else "right"
    line = {"arrowstyle": "-", "color": GREY, "linewidth": 0.6}
    style = {"ha": side, "va": "center", "arrowprops": line} | style
    ax.annotate(text, point, xytext=offset, textcoords="offset points", **style)


def short(value: float) -> str:
    """A quantity for a label.

    >>> short(18000.0), short(0.2461)
    ('18,000', '0.246')
    """
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
