# %%
params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them

# %%
import sepq
from sepq.present import charts, paper_tables
from sepq.present.book import Book, say

book = Book(params_file, overrides, out_dir)
p = book.p

# %%
book.table("table2", paper_tables.table_2(p), "**Table 2.** The continuous optimum.")
book.compare(2)

# %%
book.table("table3", paper_tables.table_3(p), "**Table 3.** The optimum with a whole number of sub-cycles.")
book.compare(3)

# %%
one, two = (sepq.solve(p, case) for case in (1, 2))
say(f"""Case II costs {100 * two.TCU / one.TCU:.1f} % of what Case I does. This comparison is the paper's
headline, and [the audit](05_audit.ipynb) shows that it rests on items that Case II makes and does not pay
for.""")

# %%
book.figure("fig04_cost_case1", charts.figure_4(p), "**Figure 4.** Case I's cost against its lot.")

# %%
book.figure("fig05_cost_case2", charts.figure_5(p), "**Figure 5.** Case II's cost against its lot.")

# %%
extra = [100 * (s.TCU / sepq.solve(p, s.case, integer=False).TCU - 1) for s in (one, two)]
say(f"""Both curves are convex, and steeper on the left. Keeping $x$ whole adds {extra[0]:.2f} % to Case I's
cost and {extra[1]:.2f} % to Case II's.""")

# %%
book.figure("cost_breakdown", charts.cost_breakdown(p), "**The ten cost components** of Table 3's plans.")

# %%
say(f"""Both cases meet the same demand, whose items alone are worth $C\\,D$ = {p.C * p.D:,.0f} per unit time.
Yet Case I buys for {one.costs["procurement"]:,.0f} and Case II for {two.costs["procurement"]:,.0f}, which is
where [the audit](05_audit.ipynb) starts.""")
