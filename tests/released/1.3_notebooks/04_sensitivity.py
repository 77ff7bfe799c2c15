params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them
product = None  # which one, by name, if the file has several
columns_file = None  # how to read the file's columns, as saved in notebook 07

import ipywidgets as widgets
import numpy as np
import pandas as pd
from IPython.display import display

import sepq
from sepq.book import Book, layouts, plot, published, say
from sepq.maths import CASES, PARAMETERS, REQUIRED

book = Book(params_file, overrides, out_dir, product, columns_file)
p = book.p

def draw(ax, results, name, case, printed=None):
    ax.plot(results.index, results[f"TCU_{case}"].astype(float), ".-", color=plot.COLOURS[case], label="ours")
    if printed is not None:
        ax.plot(printed.index, printed[f"TCU_{case}"], "ko", fillstyle="none", markersize=8, label="printed")
        ax.legend()
    for change in results.index[~results.feasible]:
        ax.text(change, 0.5, "infeasible", transform=ax.get_xaxis_transform(), rotation=90, color=plot.GREY)
    ax.set(xticks=results.index, xlim=(-34, 34))
    plot.label(
        ax, f"Change in ${PARAMETERS[name].tex}$ from {getattr(p, name):,.6g} (%)", plot.COST, CASES[case]
    )

def study(name, table, first_figure):
    results = sepq.sensitivity(p, name)
    saved, shown = (
        layouts.as_in_tables_4_to_8(t, name) for t in (results, book.beside_printed(table, results))
    )
    caption = rf"**Table {table}.** Sensitivity to `{name}`: $Q$ in items, and $TCU$ in \$/time."
    book.table(f"table{table}", saved, caption, shown)
    book.compare(table)
    for case, number in ((1, first_figure), (2, first_figure + 1)):
        figure, ax = plot.canvas(4.8, 2.7)
        draw(ax, results, name, case, published.printed(table) if book.is_example else None)
        caption = f"**Figure {number}.** {CASES[case]}'s optimal cost against `{name}`."
        book.figure(f"fig{number:02d}_{name}_case{case}", figure, caption)

study("theta", table=4, first_figure=6)

study("t_m", table=5, first_figure=8)

study("K_T", table=6, first_figure=10)

study("K_m", table=7, first_figure=12)

study("C_ep", table=8, first_figure=14)

moves = pd.concat({name: sepq.sensitivity(p, name, changes=(-30, 30)) for name in REQUIRED})
moves = moves[["TCU_change_pct_1", "TCU_change_pct_2"]].astype(float).set_axis(list(CASES), axis="columns")
swing = moves.abs().groupby(level=0).max().max(axis="columns").round(9)
ranked = swing.sort_values(ascending=False, kind="stable").index

figure, axes = plot.canvas(7, 4.8, ncols=2, sharex=True, sharey=True)
for ax, case in zip(axes, CASES, strict=True):
    for change, name, fill, shift in (
        (-30, "−30 %", "white", -0.19),
        (30, "+30 %", plot.COLOURS[case], 0.19),
    ):
        lengths, rows = moves[case].xs(change, level=1)[ranked], np.arange(len(ranked)) + shift
        ax.barh(rows, lengths.fillna(0), 0.36, color=fill, edgecolor=plot.COLOURS[case], label=name)
        for row in rows[lengths.isna()]:
            ax.text(0, row, " infeasible", va="center", color=plot.GREY, fontsize=6.5)
    ax.legend(loc="lower right", handlelength=1)
    plot.label(ax, "Change in optimal TCU (%)", title=CASES[case])
axes[0].set_yticks(range(len(ranked)), [f"{PARAMETERS[n].meaning} ${PARAMETERS[n].tex}$" for n in ranked])
axes[0].set_ylim(len(ranked) - 0.4, -0.6)
book.figure("sensitivity_ranking", figure, "**Every parameter's effect** on the optimal cost.")

def balanced_swing(name):
    moved = sepq.sensitivity(p, name, changes=(-30, 30), model="balanced")
    return moved[["TCU_change_pct_1", "TCU_change_pct_2"]].astype(float).abs().max(axis=None)


mended = pd.Series({name: balanced_swing(name) for name in REQUIRED}).round(9)
mended = mended.sort_values(ascending=False, kind="stable")

# A computed sentence
say(f"""In the paper's model `{ranked[0]}`, `{ranked[1]}` and `{ranked[2]}` matter most. In the balanced model
they are `{mended.index[0]}`, `{mended.index[1]}` and `{mended.index[2]}`. `P` ranks
{ranked.get_loc("P") + 1} of 17 here and {mended.index.get_loc("P") + 1} there: it moves the cost by up to
{swing["P"]:.1f} % here, and {mended["P"]:.1f} % there.""")
if ranked[0] == "P" != mended.index[0]:
    say("**So `P` comes first only through the model's faults.**")

parameter = widgets.Dropdown(options=[(PARAMETERS[n].meaning, n) for n in REQUIRED], value="theta")
model, picture = widgets.Dropdown(options=["paper", "balanced"]), widgets.Image(width=720)


def redraw(_=None):
    results = sepq.sensitivity(p, parameter.value, model=model.value)
    figure, axes = plot.canvas(7.2, 2.7, ncols=2)
    for ax, case in zip(axes, CASES, strict=True):
        draw(ax, results, parameter.value, case)
    picture.value = plot.png(figure, dpi=130)


parameter.observe(redraw, "value")
model.observe(redraw, "value")
redraw()
display(widgets.VBox([widgets.HBox([parameter, model]), picture]))

# Your answer

# Your answer
