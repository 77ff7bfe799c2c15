"""What a notebook draws with: axes in the book's style, its colours and labels, and the shared diagrams."""

import numpy as np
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
from ..maths.notation import CASES, declared
from ..maths.validation import ParameterError
from .layouts import swept, symbol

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
    "tornado",
]

_MOST_TICKS = 7  # the paper's seven changes each get a tick; more would run into one another


def _objective_and_cases(results: pd.DataFrame, case: int | None) -> tuple[str, list[int]]:
    """What the results optimise, "profit" or "TCU"; and the case that is asked for, or all that they have."""
    cases = [each for each in CASES if f"TCU_{each}" in results]
    if case not in (None, *cases):
        raise ParameterError(f"case = {case!r}, but it must be {', '.join(map(str, cases))}, or None for all")
    return "profit" if f"profit_{cases[0]}" in results else "TCU", [case] if case else cases


def _percent(change: float) -> str:
    return f"{change:+.3g} %".replace("-", "\u2212")


def _against_change(ax: Axes, results: pd.Series, case: int) -> None:
    ax.plot(results.index, results.astype(float), ".-", color=COLOURS[case], label="ours")
    for change in results.index[results.isna()]:
        ax.text(change, 0.5, "infeasible", transform=ax.get_xaxis_transform(), rotation=90, color=GREY)
    low, high = results.index[[0, -1]]
    margin = (high - low) / 15 or 1
    ax.set_xlim(low - margin, high + margin)  # the infeasible changes too
    if len(results) <= _MOST_TICKS:
        ax.set_xticks(results.index)


@styled()
def sweep(
    results: pd.DataFrame, changed: str = "", case: int | None = None, printed: pd.DataFrame | None = None
) -> Figure:
    """The optimal cost or profit in results of `sensitivity`, as in Figures 6-15: for one case, or for both.

    `printed` holds the paper's rows for the same sweep, which are drawn as rings.
    """
    changed, results = swept(results, changed), results.sort_index()
    objective, cases = _objective_and_cases(results, case)
    base = f" from {results.value[results.index == 0].iloc[0]:,.6g}" if 0 in results.index else ""
    figure, axes = canvas(7.2 if cases[1:] else 4.8, 2.7, ncols=len(cases), squeeze=False)
    for ax, each in zip(axes[0], cases, strict=True):
        _against_change(ax, results[f"{objective}_{each}"], each)
        if printed is not None:
            rings = printed[f"TCU_{each}"]
            ax.plot(rings.index, rings, "ko", fillstyle="none", markersize=8, label="printed")
            ax.legend()
        label(
            ax,
            f"Change in {symbol(changed)}{base} (%)",
            COST if objective == "TCU" else r"Profit (\$/time)",
            CASES[each],
        )
    return figure


@styled()
def tornado(results: pd.DataFrame, case: int | None = None) -> Figure:
    """Several parameters of a `sensitivity`, ranked by how far their extreme changes move the optimum."""
    if results.index.nlevels == 1:
        raise ParameterError(
            "a tornado needs a sweep of several parameters: give `sensitivity` a list of names"
        )
    objective, cases = _objective_and_cases(results, case)
    moves = (
        results[[f"{objective}_change_pct_{each}" for each in cases]].astype(float).set_axis(cases, axis=1)
    )
    ends = {name: rows.droplevel(0).sort_index().iloc[[0, -1]] for name, rows in moves.groupby(level=0)}
    ranked = sorted(ends, key=lambda name: -round(ends[name].abs().fillna(0).max(axis=None), 9))
    usual = pd.Series([tuple(rows.index) for rows in ends.values()]).mode()[0]
    figure, axes = canvas(
        2 + 2.5 * len(cases),
        1.4 + 0.2 * len(ranked),
        ncols=len(cases),
        sharex=True,
        sharey=True,
        squeeze=False,
    )
    for ax, each in zip(axes[0], cases, strict=True):
        for k, fill in enumerate(("white", COLOURS[each])):
            lengths, rows = np.array([ends[name][each].iloc[k] for name in ranked]), np.arange(len(ranked))
            rows, name = rows + 0.38 * k - 0.19, _percent(usual[k])
            ax.barh(rows, np.nan_to_num(lengths), 0.36, color=fill, edgecolor=COLOURS[each], label=name)
            for row in rows[np.isnan(lengths)]:
                ax.text(0, row, " infeasible", va="center", color=GREY, fontsize=6.5)
        ax.legend(loc="lower right", handlelength=1)
        label(ax, f"Change in optimal {objective} (%)", title=CASES[each])
    names = []
    for name in ranked:  # an integer moves by other changes than those in the legend
        own = "" if tuple(ends[name].index) == usual else f" ({', '.join(map(_percent, ends[name].index))})"
        names.append(f"{declared(name).meaning} {symbol(name)}{own}".strip())
    axes[0, 0].set_yticks(range(len(ranked)), names)
    axes[0, 0].set_ylim(len(ranked) - 0.4, -0.6)
    return figure
