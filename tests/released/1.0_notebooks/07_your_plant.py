# %%
params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them

# %%
import pandas as pd

import sepq
from sepq.analysis.batch import COLUMNS, Batch
from sepq.files.plants import read
from sepq.files.resources import PARAMS
from sepq.present import diagrams, planner
from sepq.present.book import Book, say

book = Book(params_file, overrides, out_dir)

# %%
print((PARAMS / "template.yaml").read_text(encoding="utf-8"))

# %%
my_file = params_file or PARAMS / ("paper.yaml" if overrides else "template.yaml")
_ = planner.plan_file(my_file, overrides=overrides)

# %%
plant = book.plant if params_file or overrides else sepq.load(my_file)
plan = sepq.solve(plant, case=2, model="balanced")
say(f"""In Case II, at the file's own $n$ and $t_p$: every {plan.T:.3g} time units, make {plan.Q:,.0f} items
in {plan.x} run(s). Then send {plant.n} shipment(s) of {plan.Q_T:,.0f} items, {plan.t_T:.3g} time units
apart.""")

# %%
book.figure("plant_stock", diagrams.stock_diagram(plant, 2, "balanced"), "**One cycle of the plan.**")

# %%
batch = Batch(read(PARAMS / "products.csv"), models=["balanced"], cases=[1, 2])
plans = pd.DataFrame([row for product in batch for row in product], columns=COLUMNS)
book.table(
    "plant_products",
    plans[["name", "case", "x", "Q", "T", "Q_T", "TCU"]],
    "**Balanced plans** for the sample products.",
)
