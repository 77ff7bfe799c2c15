# %%
params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them

# %%
import numpy as np
import pandas as pd

import sepq
from sepq.analysis import uncertainty, whatif
from sepq.maths.notation import CASES
from sepq.present import studies
from sepq.present.book import Book, say
from sepq.present.tables import Table

book = Book(params_file, overrides, out_dir)
p = book.p

# %%
K = p.K or 1
axes = {"K": K * np.geomspace(0.1, 100, 160), "t_p": p.t_p * np.geomspace(0.03, 3, 200)}
maps = {case: uncertainty.best_x_map(p, case, **axes) for case in CASES}
book.figure("uncertainty_map", studies.best_x_maps(maps, here=(p.t_p, K)), "**The best whole $x$.**")

# %%
for case in CASES:
    x, along = sepq.solve(p, case, "balanced").x, sepq.solve(p.replace(K=axes["K"]), case, "balanced").x
    same = axes["K"][along == x]
    reach = (
        f"at least from $K$ = {same.min():,.0f} to {same.max():,.0f}"
        if same.size
        else "only near its own $K$"
    )
    say(f"{CASES[case]}: this plant's $x$ = {x} stays best {reach}.")

# %%
spread = uncertainty.safe_spread(p, 0.2)
indices = {case: uncertainty.sobol(p, case, spread) for case in CASES}
caption = (
    f"**The largest Sobol indices** for inputs within ±{100 * spread:g} %, with 95 % bootstrap intervals."
)
book.figure("uncertainty_sobol", studies.sobol_bars(indices), caption)

# %%
for case, tables in indices.items():
    cost, lot = (
        ", ".join(f"`{k}` ({v:.2f})" for k, v in t.total.nlargest(3).items()) for t in tables.values()
    )
    say(f"{CASES[case]}: the cost depends most on {cost}, and the lot on {lot}.")

# %%
shorter = p.replace(t_p=min(p.t_p, max(p.t_p / 5, 4 * whatif.run_time_bounds(p)[0])))
plants = {f"t_p = {q.t_p:.3g}": q for q in (p, shorter)}
losses = {
    name: {case: {error: uncertainty.regret(q, case, error) for error in (0.1, 0.3, 0.5)} for case in CASES}
    for name, q in plants.items()
}

# %%
rows = [
    {"Plant": name, "Case": CASES[case], "Error up to": 100 * error} | uncertainty.regret_summary(loss)
    for name, cases in losses.items()
    for case, errors in cases.items()
    for error, loss in errors.items()
]
summary = pd.DataFrame(rows)
book.table(
    "uncertainty_regret",
    Table(summary, {"Error up to": ".0f", "Mean loss": ".3f"}),
    "**Losses**, all in percent.",
)

# %%
name = list(losses)[-1]
book.figure(
    "uncertainty_regret",
    studies.regret_curves(losses[name]),
    f"**The distribution of the loss** at `{name}`.",
)

# %%
worst = summary[summary["Error up to"] == 30].max(numeric_only=True)
say(f"""With every input off by up to 30 %, the plan loses at most {worst["Mean loss"]:.2f} % on average, and
{worst["Largest loss"]:.2f} % in the worst draw. Up to {worst.Infeasible:.1f} % of those plants cannot meet
demand at all.""")
