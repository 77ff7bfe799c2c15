# %%
params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them

# %%
import numpy as np

import sepq
from sepq.analysis import whatif
from sepq.analysis.optimize import BOUND_NOTES
from sepq.maths.notation import CASES, DEFAULTS
from sepq.present import paper_tables, studies
from sepq.present.book import Book, say
from sepq.present.tables import Table

book = Book(params_file, overrides, out_dir)
p, trial = book.p, whatif.trial_values(book.plant)

# %%
book.table(
    "extension_values", paper_tables.notation(trial, DEFAULTS), "**The extensions**, and the values tried."
)

# %%
customer = p.replace(h_b=trial["h_b"])
fleet = customer.replace(vehicle_capacity=trial["vehicle_capacity"])
best = {case: sepq.optimize(fleet, case, free=["n"] * bool(p.K_T + p.C_et)) for case in CASES}
n = np.arange(1, min(max(24, 2 * best[1].params.n), 200) + 1)

# %%
curves = {
    "any load fits": whatif.best_cost(customer, "n", n),
    "limited vehicles": whatif.best_cost(fleet, "n", n),
}
marks = {case: (s.params.n, s.TCU, f"best: $n$ = {s.params.n}") for case, s in best.items()}
book.figure(
    "extension_shipments",
    studies.sweeps(curves, best=marks),
    "**Cost against the number of shipments.** The dot is the best plan with limited vehicles.",
)

# %%
for case, s in best.items():
    say(
        f"{CASES[case]}: send {s.params.n} shipment(s) of {s.vehicles:.0f} vehicle(s) each, for {s.TCU:,.2f}."
    )

# %%
worn, bounds = p.replace(wear=trial["wear"]), whatif.run_time_bounds(p)
best = {case: sepq.optimize(worn, case, free=["t_p"], t_p_bounds=bounds) for case in CASES}
t_p = np.geomspace(bounds[0], max(p.t_p, *(s.params.t_p for s in best.values())), 400)

# %%
curves = {"with wear": whatif.best_cost(worn, "t_p", t_p), "without wear": whatif.best_cost(p, "t_p", t_p)}
marks = {case: (s.params.t_p, s.TCU, f"best: $t_p$ = {s.params.t_p:.3g}") for case, s in best.items()}
book.figure(
    "extension_maintenance",
    studies.sweeps(curves, best=marks, log=True),
    "**Cost against the run time.** The dot is the best plan with wear.",
)

# %%
for case, s in best.items():
    saving = 100 * (1 - s.TCU / sepq.solve(worn, case, "balanced").TCU)
    say(f"""{CASES[case]}: stop after every {s.params.t_p:.3g} time units of running, {s.x} time(s) a lot, for
    {s.TCU:,.2f}. That saves {saving:.1f} % on the present interval. {BOUND_NOTES.get(s.on_bound, "")}""")

# %%
rework = p.replace(rework_share=trial["rework_share"], P_r=trial["P_r"])
replacing, scrapping = p.C + p.C_ep + p.C_s, whatif.best_cost(p, "C_r", [0]).iloc[0]
C_r = np.linspace(0, 1.5 * replacing or 1, 40)
limits = {case: whatif.rework_break_even(rework, case) for case in CASES}

# %%
curves = {"rework against scrapping": scrapping - whatif.best_cost(rework, "C_r", C_r)}
marks = {case: (limit, 0, f"break-even: {limit:,.2f}") for case, limit in limits.items()}
book.figure("extension_rework", studies.sweeps(curves, r"Saving (\$/time)", marks), "**What rework saves.**")
say(f"""Rework pays below {limits[1]:,.2f} an item in Case I and {limits[2]:,.2f} in Case II. Compare that
with {replacing:,.2f}, the cost $C + C_{{ep}} + C_s$ of scrapping an item and making another.""")

# %%
extra = whatif.best_cost(p, "theta_sd", np.linspace(0, trial["theta_sd"], 30)) - scrapping
figure = studies.sweeps({"varying against steady": extra}, r"Extra cost (\$/time)")
book.figure("extension_defects", figure, "**The cost of a varying defect share.**")
say(f"""At a standard deviation of {trial["theta_sd"]:.3g}, variation adds at most
{100 * (extra.iloc[-1] / scrapping).max():.3f} % to the cost. Its danger is the bad lot that fails to meet
demand.""")

# %%
h = p.h or p.C_ei  # with neither h nor a carbon price, no lot would be too large
plant = customer.replace(h=h, wear=trial["wear"], carbon_price=trial["carbon_price"])
choices = {"free": ["t_p"] + ["n"] * bool(p.K_T), "t_p_bounds": bounds}
frontiers = {case: whatif.frontier(plant, case, **choices) for case in CASES}
book.figure("extension_frontier", studies.carbon_frontier(frontiers), "**The cost–emission frontier.**")

# %%
for case, table in frontiers.items():
    loose, tight = table.iloc[0], table.iloc[-1]
    say(f"""{CASES[case]}: planning alone can save {loose.emission - tight.emission:,.2f} of
    {loose.emission:,.2f} tonnes per unit time, and raises the cost by {tight.cost - loose.cost:,.0f}.""")

# %%
prices = plant.carbon_price * np.geomspace(0.03, 30, 13)
responses = {case: whatif.tax_response(plant, case, prices, **choices) for case in CASES}
book.figure("extension_tax", studies.tax_paths(responses), "**The best plan under a carbon tax.**")

# %%
policies = whatif.policies(plant, 1, **choices)
book.table(
    "extension_policies", Table(policies, {"t_p": ".4f"}), "**Case I under four policies**, per unit time."
)
say(f"""The tax saves {policies.emission["No policy"] - policies.emission["Tax"]:,.2f} tonnes and collects
{policies.payment["Tax"]:,.0f}. Cap-and-trade saves the same, and the plant earns
{abs(policies.payment["Cap-and-trade"]):,.0f} from the permits that it does not need.""")
