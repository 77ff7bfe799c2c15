"""Run the book, a model of one's own, a history and a dated timetable with the sepq that this Python has."""

import os
import subprocess
import sys
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

TABLES = Path(__file__).resolve().parent.parent / "figures/tables"
# They come from SciPy's integer solver, which stops early and whose path differs between versions.
SEARCHED = ("machine_scenarios", "machine_unequal", "machine_timetable", "machine_from_stock")
STRICT = """
import warnings
for category in (DeprecationWarning, PendingDeprecationWarning, FutureWarning):
    warnings.filterwarnings("error", category=category, module="sepq|__main__")
"""


def tables_in(folder: Path) -> dict[str, str]:
    return {path.name: path.read_text("utf-8") for path in folder.iterdir() if path.stem not in SEARCHED}


def check_the_searches(folder: Path) -> None:
    """Each plan lies between the lower bound and the common cycle, and those two are as committed."""
    made, committed = (pd.read_csv(tables / "machine_scenarios.csv") for tables in (folder, TABLES))
    assert made[["lower_bound", "common_cycle"]].equals(committed[["lower_bound", "common_cycle"]])
    assert made.cost.between(made.lower_bound, made.common_cycle).all()
    made, committed = (pd.read_csv(tables / "machine_unequal.csv") for tables in (folder, TABLES))
    assert made["Lower bound"].equals(committed["Lower bound"])
    assert (made[["Equal lots", "Unequal lots"]].min(axis="columns") >= made["Lower bound"]).all()


def check(folder: Path) -> None:
    (startup := folder / "strict.py").write_text(STRICT)

    def sepq(*words: str) -> None:
        program = STRICT + "from sepq.cli import main; raise SystemExit(main())"
        in_kernels_too = os.environ | {"PYTHONSTARTUP": str(startup)}
        subprocess.run([sys.executable, "-c", program, *words], cwd=folder, env=in_kernels_too, check=True)

    # Notebook 13 is the model of one's own. The files in params, which are planned below, are written too.
    sepq("reproduce", "--out", ".")
    made, committed = tables_in(folder / "figures/tables"), tables_in(TABLES)
    differing = [name for name in made | committed if made.get(name) != committed.get(name)]
    assert not differing, f"these tables differ from the committed ones: {differing}"
    check_the_searches(folder / "figures/tables")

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
