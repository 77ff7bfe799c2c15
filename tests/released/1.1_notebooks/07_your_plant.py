params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them

import sys
import warnings
from contextlib import redirect_stderr

import pandas as pd

import sepq
from sepq.commands.solve import plan_file
from sepq.files.plants import InputNote, read_one
from sepq.files.resources import PARAMS
from sepq.present.book import Book
from sepq.present.stock_diagram import stock_diagram

book = Book(params_file, overrides, out_dir)
warnings.simplefilter("ignore", InputNote)  # these list what was assumed; the text below says it

facts = {
    "demand (per week)": 2000,
    "production rate (per week)": 5000,
    "set-up cost": 900,
    "holding cost (per week)": 0.04,
}
book.figure(None, stock_diagram(sepq.load(facts), 2, "balanced"), "**The textbook triangle.**")

plans = {}


def learn(step, new_facts):
    facts.update(new_facts)
    plan = plans[step] = sepq.plan(facts, case=2, model="balanced").iloc[0]
    held = f", limited by {plan.limited_by}" if plan.limited_by else ""
    print(f"Q = {plan.Q:,.0f}, T = {plan['T']:.2f}, peak {plan.peak_stock:,.0f}, TCU = {plan.TCU:,.2f}{held}")


learn("four numbers", {})

learn("scrap", {"unit cost": 6, "scrap rate": "4%", "disposal cost": 0.5})

learn("boxes", {"pack size": 400})

stops = {"maintenance interval": "16 hours", "maintenance time": "1.2 hours", "maintenance cost": 120}
learn("maintenance", stops | {"hours_per_week": 40})

learn("deliveries", {"shipments": 4, "transport cost": 150})

learn("shelf life", {"shelf life": "6 weeks"})

steps = pd.DataFrame(plans).T.infer_objects().rename_axis("After adding")
book.table("plant_steps", steps[["Q", "T", "peak_stock", "TCU", "limited_by"]], "**The plan, fact by fact.**")

my_file = params_file or PARAMS / ("paper.yaml" if book.overrides else "template.yaml")
with redirect_stderr(sys.stdout):
    plan_file(my_file, models=["balanced"], overrides=book.overrides)

mine = read_one(my_file, book.overrides)
best = sepq.optimize(mine.plant(0), case=2, **mine.choices(0))
book.figure(
    "plant_stock", stock_diagram(best.params, 2, "balanced", best.x), "**One cycle of the Case II plan.**"
)

products = sepq.plan(PARAMS / "products.csv", model="balanced")
columns = ["name", "case", "x", "Q", "T", "Q_T", "TCU"]
book.table("plant_products", products[columns], "**Balanced plans** for the sample products.")
