# %%
params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them

# %%
import sympy as sp

import sepq
from sepq.analysis import audit, misprints, published
from sepq.maths.simulation import long_run_costs
from sepq.present import charts, paper_tables
from sepq.present.book import Book, say, show
from sepq.present.tables import Table

book = Book(params_file, overrides, out_dir)
p = book.p

# %%
if book.is_example:
    summary, mismatches, whole = paper_tables.scorecards(book.card)
    book.table("audit_summary", summary, "**Printed values that we reproduce.**")
    book.table("audit_mismatches", mismatches, "**Those that we do not.**")
    book.save("tables/audit_scorecard.csv", whole.csv())

# %%
if book.is_example:
    plan, row = sepq.solve(p, case=2), sepq.sensitivity(p, "C_ep").loc[-20]
    say(f"""Both are slips of transcription. Table 3's entry is $T/n$ = {plan.T / p.n:.2f}, where Eq. 35 and
    the other three entries have $T_D/n$. Table 8's own cost in that row, {row.TCU_2:,.2f}, is a change of
    {row.TCU_change_pct_2:.2f} %.""")
else:
    book.compare()

# %%
assert all(misprints.is_mended(equation) for equation in misprints.equations().values())
effects = Table(misprints.consequences(p), ",.10g", maths=["Misprint", "Of"])
book.table("audit_misprints", effects, "**Misprinted equations**, and what each would give.")

# %%
eq_53 = misprints.equations()["53"]
show(**{r"TCU_{printed} - TCU": sp.factor(eq_53.printed - eq_53.mended)})
Q, TCU = misprints.optimum_of_eq_53(p)
say(f"A reader who minimises it as printed finds $Q^*$ = {Q:,.2f} and $TCU^*$ = {TCU:,.2f}.")

# %%
ledger = audit.ledger(p)
book.table("audit_ledger", Table(ledger, ",.0f"), "**The ledger** of one cycle of the paper's plans.")

# %%
two, TCU = ledger.loc["Case II"], sepq.solve(p, case=2).TCU
say(f"""Case I balances. Case II delivers {two.Demanded:,.0f} items and buys {two.Bought:,.0f}. Its whole cost
per unit time is {TCU:,.0f}, while the demanded items alone cost $C\\,D$ = {p.C * p.D:,.0f}. It also takes
defects from the stock on hand only, and so scraps {two.Scrapped:,.0f} items where the machine makes
{p.theta * two.Made:,.0f} bad ones.""")

# %%
book.table(
    "audit_time_unit", audit.years_and_months(p), "**One plant in two time units**, taking its own as years."
)

# %%
per_cycle = p.K + p.n * (p.K_T + p.C_et) + p.C_ep * p.D
say(f"""The false set-up cost is {p.C_ep * p.D:,.0f}, or {100 * p.C_ep * p.D / per_cycle:.1f} % of all that
drives the size of the lot.""")

# %%
printed, mended = (sepq.solve(p, 2, model, integer=False) for model in ("paper", audit.with_eq_34))
say(f"""With Eq. 34 throughout, $Q^*$ moves from {printed.Q:,.2f} to {mended.Q:,.2f}, and $TCU^*$ from
{printed.TCU:,.2f} to {mended.TCU:,.2f}.""")

# %%
for case in (1, 2):
    plan = sepq.solve(p, case, model="balanced")
    simulated = sum(long_run_costs(p, case, plan.x).values())
    say(f"Case {'I' * case}: {plan.TCU:,.4f} by formula, {simulated:,.4f} by simulation.")

# %%
savings = audit.savings(p)
book.table("audit_savings", Table(savings, {"Case II saves (%)": ".1f"}), "**The best whole-$x$ plans.**")
book.figure("audit_savings", charts.saving_walk(savings), "**Case II's saving**, as the faults are mended.")

# %%
study = paper_tables.sensitivity_summary(p, published.SENSITIVITY_TABLES.values(), "balanced")
book.table(
    "audit_sensitivity", study, "**The balanced model's continuous optimum**, at both ends of each range."
)
for name in published.SENSITIVITY_TABLES.values():
    book.save(
        f"tables/audit_sensitivity_{name}.csv", paper_tables.sensitivity_table(p, name, "balanced").csv()
    )

# %%
book.table("audit_conclusions", audit.conclusions(p), "**The paper's conclusions** under the balanced model.")

# %%
following = audit.cost_of_following(p)
book.table("audit_following", following, "**The paper's plans, at their true cost** per unit time.")

# %%
for case, row in following.iterrows():
    surprise, waste = row["True TCU"] / row["Promised TCU"] - 1, row["Avoidable cost"] / row["Best TCU"]
    say(f"""In {case} the bill is {100 * surprise:+.1f} % against the budget, and {100 * waste:.1f} % above
    the best plan's.""")
