"""Run the book, a history and a dated timetable with the sepq that this Python has, in an empty folder."""

import subprocess
import sys
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

TABLES = Path(__file__).resolve().parent.parent / "figures/tables"


def tables_in(folder: Path) -> dict[str, str]:
    return {path.name: path.read_text("utf-8") for path in folder.iterdir()}


def check(folder: Path) -> None:
    def sepq(*words: str) -> None:
        subprocess.run([sys.executable, "-m", "sepq", *words], cwd=folder, check=True)

    sepq("reproduce", "--out", ".")  # it also writes the files in params, which are planned below
    made, committed = tables_in(folder / "figures/tables"), tables_in(TABLES)
    differing = [name for name in made | committed if made.get(name) != committed.get(name)]
    assert not differing, f"these tables differ from the committed ones: {differing}"

    sepq("solve", "params/shop/items.csv", "--history", "params/shop/sales.csv", "--out", "orders.csv")
    orders = pd.read_csv(folder / "orders.csv").query("model == 'balanced' and case == 2")
    assert orders.order_now.tolist() == pd.read_csv(TABLES / "plant_orders.csv")["Order now"].tolist()

    sepq("schedule", "params/machines/moulding.csv", "--start", "2027-01-04 06:00", "--timetable", "t.xlsx")
    starts = pd.read_excel(folder / "t.xlsx").start_time
    assert starts.min() == datetime(2027, 1, 4, 6) and starts.max() > datetime(2027, 12, 1)


if __name__ == "__main__":
    with TemporaryDirectory(prefix="sepq-") as name:
        check(Path(name))
    print("The book's tables, today's orders and the timetable's dates are right.")
