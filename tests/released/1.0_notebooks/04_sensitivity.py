# %%
params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them

# %%
import sepq
from sepq.analysis.sensitivity import ranking
from sepq.present import charts, paper_tables
from sepq.present.book import Book, say

book = Book(params_file, overrides, out_dir)
p = book.p

# %%
def study(name, table, first_figure):
    book.table(
        f"table{table}",
        paper_tables.sensitivity_table(p, name),
        f"**Table {table}.** Sensitivity to `{name}`.",
    )
    book.compare(table)
    for case, number in enumerate((first_figure, first_figure + 1), 1):
        caption = f"**Figure {number}.** Case {'I' * case}'s optimal cost against `{name}`."
        book.figure(f"fig{number:02d}_{name}_case{case}", charts.sensitivity_figure(p, number), caption)

# %%
def reading(name):
    step, row = list(sepq.sensitivity(p, name).dropna().iterrows())[-1]
    say(f"""At {step:+d} %, cost moves by {row.TCU_change_pct_1:+.2f} % in Case I and
    {row.TCU_change_pct_2:+.2f} % in Case II, and the lot by {row.Q_change_pct_1:+.2f} % and
    {row.Q_change_pct_2:+.2f} %.""")

# %%
study("theta", table=4, first_figure=6)
reading("theta")

# %%
study("t_m", table=5, first_figure=8)
reading("t_m")

# %%
study("K_T", table=6, first_figure=10)
reading("K_T")

# %%
study("K_m", table=7, first_figure=12)
reading("K_m")

# %%
study("C_ep", table=8, first_figure=14)
reading("C_ep")

# %%
book.figure("sensitivity_ranking", charts.tornado(p), "**Every parameter's effect** on the optimal cost.")

# %%
first, second, third = ranking(p).index.unique(0)[:3]
say(f"""`{first}`, `{second}` and `{third}` matter most. In Case II, $P$ and $D$ also set the share of the
output that goes unpaid, so [the audit](05_audit.ipynb) applies to their bars too.""")
