# %%
params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them

# %%
from sepq.present import charts
from sepq.present.book import Book
from sepq.present.explorer import Explorer

book = Book(params_file, overrides, out_dir)

# %%
Explorer(book.plant, book.choices)

# %%
book.figure(
    "explorer_still", charts.both_cases(book.plant), "**The balanced plans**: cost curves and stock paths."
)
