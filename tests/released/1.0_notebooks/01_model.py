# %%
params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them

# %%
import sepq
from sepq.present import diagrams, paper_tables
from sepq.present.book import Book, say

book = Book(params_file, overrides, out_dir)
p = book.p

# %%
book.table("notation", paper_tables.notation(vars(p)), "**Notation**, with this plant's values.")

# %%
book.figure("fig01_stock_case1", diagrams.figure_1(p), "**Figure 1.** Stock through Case I's best cycle.")

# %%
book.figure("figA1_production_case1", diagrams.figure_a1(p), "**Figure A.1.** Case I's production period.")

# %%
book.figure("figB1_shipping_case1", diagrams.figure_b1(p), "**Figure B.1.** Case I's shipping period.")

# %%
book.figure("fig02_stock_case2", diagrams.figure_2(p), "**Figure 2.** Stock through Case II's best cycle.")

# %%
plan = sepq.solve(p, case=2)
say(f"""The paper calls this lot $Q$ = {plan.Q:,.0f}, yet the machine makes {plan.x * p.P * p.t_p:,.0f} items:
[the audit](05_audit.ipynb) shows what that does to the cost.""")

# %%
book.figure("figC1_shipping_case2", diagrams.figure_c1(p), "**Figure C.1.** Case II's shipping period.")
