# %%
params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them

# %%
from sepq.analysis import audit
from sepq.present import paper_tables
from sepq.present.book import Book, say

book = Book(params_file, overrides, out_dir)

# %%
book.compare(2, 3, 4, 5, 6, 7, 8)

# %%
published, _, mended = audit.savings(book.p)["Case II saves (%)"]
say(f"""Under the paper's model Case II saves **{published:.1f} %** of Case I's cost.
Under the balanced model it saves **{mended:.1f} %**. Plan with the balanced model.""")

# %%
book.table(
    "table1", paper_tables.table_1(), "**Table 1.** Related inventory models, as the paper classifies them."
)

# %%
features = (paper_tables.table_1().frame["Features"] != "").sum(axis="columns")
say(f"""None of these {len(features)} works has more than {features.max()} of the four features.
The paper's contribution is to put all four in one model.""")
