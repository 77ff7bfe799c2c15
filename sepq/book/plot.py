"""What a notebook draws with: axes in the book's style, its colours and labels, and the shared diagrams."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..common.diagrams import drawable, enlarged_stop, gantt, path, period, stock_diagram
from ..common.style import (
    COLOURS,
    COST,
    GREY,
    LOT,
    STOCK,
    TIME,
    canvas,
    label,
    note,
    parameter_label,
    png,
    short,
    styled,
)
from ..maths.notation import CASES
from ..maths.validation import ParameterError
from .layouts import _require_a_sweep_of, _symbol

__all__ = [
    "COLOURS",
    "COST",
    "GREY",
    "LOT",
    "STOCK",
    "TIME",
    "canvas",
    "drawable",
    "enlarged_stop",
    "gantt",
    "label",
    "note",
    "parameter_label",
    "path",
    "period",
    "png",
    "short",
    "stock_diagram",
    "sweep",
]

_MOST_TICKS = 7  # the paper's seven changes each get a tick; more would run into one another


def _cost_against_change(ax: Axes, results: pd.DataFrame, case: int) -> None:
    ax.plot(results.index, results[f"TCU_{case}"].astype(float), ".-", color=COLOURS[case], label="ours")
    for change in results.index[~results.feasible]:
        ax.text(change, 0.5, "infeasible", transform=ax.get_xaxis_transform(), rotation=90, color=GREY)
    low, high = results.index[[0, -1]]
    margin = (high - low) / 15 or 1
    ax.set_xlim(low - margin, high + margin)  # the infeasible changes too
    if len(results) <= _MOST_TICKS:
        ax.set_xticks(results.index)


@styled()
def sweep(
    results: pd.DataFrame, changed: str, case: int | None = None, printed: pd.DataFrame | None = None
) -> Figure:
    """The optimal cost in results of `sensitivity`, as in Figures 6-15: for one case, or both side by side.

    `printed` holds the paper's rows for the same sweep, which are drawn as rings.
    """
    if case not in (None, *CASES):
        raise ParameterError(f"case = {case!r}, but it must be 1, 2, or None for both")
    _require_a_sweep_of(results, changed)
    results, cases = results.sort_index(), [case] if case else list(CASES)
    base = f" from {results.value[results.index == 0].iloc[0]:,.6g}" if 0 in results.index else ""
    figure, axes = canvas(4.8 if case else 7.2, 2.7, ncols=len(cases), squeeze=False)
    for ax, each in zip(axes[0], cases, strict=True):
        _cost_against_change(ax, results, each)
        if printed is not None:
            rings = printed[f"TCU_{each}"]
            ax.plot(rings.index, rings, "ko", fillstyle="none", markersize=8, label="printed")
            ax.legend()
        label(ax, f"Change in {_symbol(changed)}{base} (%)", COST, CASES[each])
    return figure
