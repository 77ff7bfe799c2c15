params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them

import numpy as np

import sepq
from sepq.maths.notation import CASES
from sepq.maths.simulation import simulate
from sepq.present.book import Book
from sepq.present.explorer import Explorer
from sepq.present.stock_diagram import drawable, path
from sepq.present.style import COLOURS, COST, LOT, STOCK, TIME, canvas, label

book = Book(params_file, overrides, out_dir)

Explorer(book.plant, book.choices)

figure, axes = canvas(7.4, 4.4, nrows=2, ncols=2)
for (top, bottom), case in zip(axes.T, CASES, strict=True):
    best = sepq.solve(book.plant, case, "balanced")
    around = sepq.evaluate(book.plant, case, Q=best.Q * np.geomspace(0.2, 2.2, 200), model="balanced")
    top.plot(around.Q, around.TCU, color=COLOURS[case])
    top.plot(best.Q, best.TCU, "ko")
    top.locator_params(axis="x", nbins=5)
    plant, x = drawable(book.plant, best.x)
    run = simulate(plant, case, x)
    path(bottom, case, run.time, run.stock)
    label(top, LOT, COST, CASES[case])
    label(bottom, TIME, STOCK)
book.figure("explorer_still", figure, "**The balanced plans**: cost curves and stock paths.")
