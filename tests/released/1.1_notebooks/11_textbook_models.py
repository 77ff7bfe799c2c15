params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them

import warnings

import numpy as np
import pandas as pd

import sepq
from sepq.files.plants import InputNote
from sepq.files.resources import PARAMS
from sepq.present.book import Book
from sepq.present.style import COLOURS, COST, LOT, canvas, label, note
from sepq.present.tables import Table

book = Book(params_file, overrides, out_dir)
warnings.simplefilter("ignore", InputNote)  # these list what was left out, which is the point here
examples = pd.read_csv(PARAMS / "published" / "textbook.csv", dtype={"printed_Q": str, "printed_cost": str})

def solved(row, **changes):
    inputs = examples.loc[row, ["D", "K", "h", "P"]].dropna().to_dict() | changes
    return sepq.solve(sepq.load(inputs), case=2, model="balanced", integer=False)


plans = {row: solved(row) for row in examples.index[examples.model.isin(["EOQ", "EPQ"])]}

for row in examples.index[examples.model.str.contains("backorders")]:
    h, p = examples.h[row], float(examples.other[row].removeprefix("backorder cost"))
    plans[row] = solved(row, h=h * p / (h + p))

(row,) = examples.index[examples.model.str.contains("yield")]
plans[row] = solved(row, theta=0.1, theta_sd=0.2 / 12**0.5)

(row,) = examples.index[examples.model.str.contains("discounts")]
bands = [(0.75, 0, 400), (0.72, 400, 800), (0.68, 800, np.inf)]
offers = [solved(row, C=price, holding_rate=0.3, min_lot=low, max_lot=high) for price, low, high in bands]
plans[row] = min(offers, key=lambda offer: offer.TCU)

figure, ax = canvas(6, 3.2)
for offer, (price, low, high) in zip(offers, bands, strict=True):
    Q = np.linspace(max(low, 100), min(high, 1400), 100)
    TCU = sepq.evaluate(offer.params, 2, Q=Q, model="balanced").TCU
    ax.plot(Q, TCU, color=COLOURS[2])
    ax.plot(offer.Q, offer.TCU, "ko")
    note(ax, f"at {price}: {offer.TCU:,.2f}", (offer.Q, offer.TCU), (0, -18))
ax.margins(y=0.25)
label(ax, LOT, COST)
book.figure("textbook_discounts", figure, "**Three price bands**, and the best lot in each.")

table = examples[["model", "source", "printed_Q", "printed_cost"]].copy()
table.insert(3, "Q", pd.Series({row: plan.Q for row, plan in plans.items()}))
table["cost"] = pd.Series({row: plan.TCU for row, plan in plans.items()})
for printed, ours in zip([*table.printed_Q, *table.printed_cost], [*table.Q, *table.cost], strict=True):
    assert round(ours, len(printed.partition(".")[2])) == float(printed), (printed, ours)
book.table("textbook_examples", Table(table, ".4f"), "**The textbook examples.**")
