"""A timetable as strips for a page. Names stay text, which a browser can set in any script."""

from typing import NamedTuple

import numpy as np

from ...analysis._machine.rollout import Stock
from ...files.apply.products import Products
from ..wording import Scale, items, scale, short
from .timetable import Timetable

MOST_BARS = 400
THINNEST = 0.2  # per cent of the width
LAST_TICK = 92  # per cent of the width; a later label would not fit
Bar = tuple[str, float, float]  # activity, left and width, in per cent


class Strip(NamedTuple):
    """One product's row in both charts."""

    name: str
    bars: list[Bar]
    peak: str
    stock: str  # the points of a line in a box of 100 by 100


class Chart(NamedTuple):
    """What runs when on one machine, and the stocks."""

    title: str
    about: str
    unit: str
    ticks: list[tuple[float, str]]  # the place, in per cent, and the label
    strips: list[Strip]


def _time_shown(t: Timetable) -> float:
    """One repeat of the plan, or as far as its first stop, but no more bars than can be told apart."""
    rows = t.activities
    first_stop = next((row.end for row in rows if row.activity == "maintenance"), 0)
    width = min(max(t.pattern.summary.horizon, 1.1 * first_stop), max(t.span, rows[-1].end))
    if len(rows) > MOST_BARS and 0 < rows[MOST_BARS].start < width:
        return rows[MOST_BARS].start
    return width


def _ticks(width: float, fit: Scale) -> list[tuple[float, str]]:
    from matplotlib.ticker import MaxNLocator  # slow to load

    ticks = []
    for mark in MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(0, width * fit.factor):
        left = 100 * mark / fit.factor / width
        if left < LAST_TICK:
            ticks.append((round(left, 2), short(mark)))
    return ticks


def _bars(t: Timetable, product: int, width: float) -> list[Bar]:
    """A product's activities. Stops come last, so that a thin one is not painted over."""
    own = [row for row in t.activities if row.product == product and row.start < width]
    bars: list[Bar] = []
    for row in sorted(own, key=lambda row: row.activity == "maintenance"):
        if row.end > row.start or row.activity != "changeover":
            left, length = 100 * row.start / width, 100 * (row.end - row.start) / width
            bars.append((row.activity, round(left, 2), round(max(length, THINNEST), 2)))
    return bars


def _stock_until(stock: Stock, end: float) -> tuple[np.ndarray, np.ndarray]:
    """The corners of a stock's path up to `end`, and before a lot that arrives at that instant."""
    just_before = end * (1 - 1e-9)
    earlier = stock.time < just_before
    last = np.interp(just_before, stock.time, stock.level)
    return np.append(stock.time[earlier], end), np.append(stock.level[: earlier.sum()], last)


def _strip(t: Timetable, product: int, width: float, products: Products) -> Strip:
    time, level = _stock_until(t.stocks[product], width)
    x, y = 100 * time / width, 98 - 96 * level / (level.max() or 1)
    return Strip(
        name=t.pattern.firsts[product].name,
        bars=_bars(t, product, width),
        peak=items(level.max(), products.units[t.pattern.members[product]]),
        stock=" ".join(f"{across:.2f},{down:.1f}" for across, down in zip(x, y, strict=True)),
    )


def chart(title: str, t: Timetable, products: Products) -> Chart:
    """The start of a timetable, with a strip for each product."""
    first, width = t.pattern.members[0], _time_shown(t)
    fit = scale(width, products.units[first], products.calendars[first], running=True)
    return Chart(
        title=title,
        about=f"The first {fit(width)}.",
        unit=f"{fit.unit}s",
        ticks=_ticks(width, fit),
        strips=[_strip(t, product, width, products) for product in range(len(t.stocks))],
    )
