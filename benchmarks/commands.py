"""Whole commands, each in a fresh process."""

import subprocess
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import numpy as np
import openpyxl
import pandas as pd
import xlsxwriter
from measure import python, report, side_by_side
from scenarios import inputs

from sepq.common.files import NOTEBOOKS, PARAMS

sepq = partial(python, "-m", "sepq")


def products(count: int) -> pd.DataFrame:
    return pd.DataFrame(inputs(count)).round(4).rename("SKU-{}".format).rename_axis("name")


def imports() -> None:
    ours, numpy = side_by_side(
        *(partial(python, "-c", f"import {name}") for name in ("sepq", "numpy")), rounds=15
    )
    report("import sepq / import numpy", ours / numpy, f"{ours:.3f} s / {numpy:.3f} s", most=2)


def one_plant() -> None:
    (seconds,) = side_by_side(partial(sepq, "solve", PARAMS / "template.yaml"), rounds=15)
    report("sepq solve, one plant: seconds", seconds, "", most=0.5)


def reproduce() -> None:
    with TemporaryDirectory() as folder:
        empty, notebook = (
            Path(folder, "empty.ipynb"),
            nbformat.v4.new_notebook(
                metadata={"kernelspec": {"name": "python3", "display_name": "Python 3"}}
            ),
        )
        notebook.cells = [nbformat.v4.new_code_cell("")]
        nbformat.write(notebook, empty)
        ours, bare = side_by_side(
            lambda: sepq("reproduce", "--out", Path(folder, "book")),
            lambda: [python("-m", "papermill", empty, empty) for _ in NOTEBOOKS.glob("*.ipynb")],
            rounds=1,
        )
    report("sepq reproduce / as many empty notebooks", ours / bare, f"{ours:.1f} s / {bare:.1f} s", most=1.5)


def large_csv() -> None:
    with TemporaryDirectory() as folder:
        files, out = (
            {count: Path(folder, f"{count}.csv") for count in (10_000, 100_000)},
            Path(folder, "out.csv"),
        )
        for count, path in files.items():
            products(count).to_csv(path)
        small, large = (partial(sepq, "solve", path, "--out", out) for path in files.values())
        peak = large()
        write = partial(pd.read_csv(out).to_csv, Path(folder, "pandas.csv"), index=False)
        tenth, ours, pandas = side_by_side(small, large, write, rounds=3)
    report(
        "sepq solve, 100,000 rows / pandas writing the result",
        ours / pandas,
        f"{ours:.1f} s / {pandas:.1f} s",
        most=2,
    )
    report("sepq solve, 100,000 rows / 10,000 rows", ours / tenth, f"{ours:.1f} s / {tenth:.1f} s", most=12)
    report("sepq solve, 100,000 rows: peak GB", peak / 1e9, "", most=1)


SHORT_SCRIPT = """
import sys, pandas as pd
from stockpyl.eoq import economic_order_quantity as eoq
table = pd.read_csv(sys.argv[1])
table[["Q", "cost"]] = [eoq(K, h, D) for _, D, K, h in table.itertuples(index=False)]
table.to_csv(sys.argv[2], index=False)
"""


def four_columns() -> None:
    with TemporaryDirectory() as folder:
        source, out = Path(folder, "products.csv"), Path(folder, "out.csv")
        products(100_000)[["D", "K", "h"]].to_csv(source)
        tasks = partial(sepq, "solve", source, "--out", out), partial(python, "-c", SHORT_SCRIPT, source, out)
        ours, script = side_by_side(*tasks, rounds=5)
    report(
        "100,000 rows of four columns / pandas + stockpyl",
        ours / script,
        f"{ours:.2f} s / {script:.2f} s",
        most=2,
    )


def workbook() -> None:
    def cells(path: Path) -> list[tuple]:
        return list(openpyxl.load_workbook(path, read_only=True).active.values)

    def read_and_write() -> None:
        cells(source)
        with xlsxwriter.Workbook(Path(folder, "bare.xlsx"), {"constant_memory": True}) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(results):
                sheet.write_row(number, 0, row)

    with TemporaryDirectory() as folder:
        source, out = Path(folder, "products.xlsx"), Path(folder, "plans.xlsx")
        products(10_000).to_excel(source)
        solve = partial(sepq, "solve", source, "--out", out)
        solve()
        results = cells(out)
        ours, bare = side_by_side(solve, read_and_write, rounds=3)
    report(
        "10,000 products, XLSX / openpyxl + XlsxWriter", ours / bare, f"{ours:.1f} s / {bare:.1f} s", most=1.5
    )


def free_choices() -> None:
    with TemporaryDirectory() as folder:
        source, rng = Path(folder, "products.csv"), np.random.default_rng(1)
        products(1000).assign(h_b=rng.uniform(20, 30, 1000), wear=rng.uniform(0.1, 0.3, 1000)).to_csv(source)
        flags = "--free", "n", "t_p", "--t-p-bounds", 0.05, 2, "--out", Path(folder, "plans.csv")
        (seconds,) = side_by_side(partial(sepq, "solve", source, *flags), rounds=3)
    report("1,000 products, n and t_p free: seconds", seconds, "")


def schedule() -> None:
    with TemporaryDirectory() as folder:
        for count, most in ((10, 5), (50, 30), (200, 0)):
            rng, source = np.random.default_rng(count), Path(folder, "machine.csv")
            D, K, h = (10 ** rng.uniform(low, low + 2, count) for low in (1, 1, -4))
            P = D / (0.85 * rng.dirichlet(np.ones(count)))  # a load of 85 %
            plants = {"D": D, "P": P, "K": K, "h": h, "setup_time": rng.uniform(1, 5, count) / count}
            free = pd.DataFrame(plants).rename("SKU-{}".format)
            slow = np.arange(count) % 10 == 0
            rules = {"min_lot": slow * 2000 * D, "lot_multiple": np.ceil(D), "t_p": 20, "t_m": 0.2}
            ruled = free.assign(**rules | {"P": np.where(slow, 5000 * D, P)})
            for kind, table in (("", free), (", with rules and stops", ruled)):
                table.to_csv(source, index_label="name")
                flags = "--set", "time_unit=day", "--timetable", Path(folder, "timetable.csv")
                (seconds,) = side_by_side(partial(sepq, "schedule", source, *flags), rounds=3 if most else 1)
                report(f"sepq schedule, {count} products{kind}: seconds", seconds, "", most=most)


HISTORY_SCRIPT = """
import sys, pandas as pd
sales = pd.read_csv(sys.argv[1], parse_dates=["Date"])
daily = sales.groupby(["SKU", "Date"]).Qty.sum()
daily.groupby("SKU").agg(["mean", "std"]).to_csv(sys.argv[2])
"""


def history() -> None:
    with TemporaryDirectory() as folder:
        items, out, rng = Path(folder, "items.csv"), Path(folder, "out.csv"), np.random.default_rng(0)
        table = products(10_000)[["K", "h"]].assign(**{"Lead time (days)": 14, "on_hand": 50})
        table.to_csv(items)
        files = {count: Path(folder, f"{count}.csv") for count in (100_000, 1_000_000)}
        for count, path in files.items():
            dates = np.datetime64("2025-01-01") + np.sort(rng.integers(0, 730, count)).astype(
                "timedelta64[D]"
            )
            sales = {"Date": dates, "SKU": rng.choice(table.index, count), "Qty": rng.integers(1, 40, count)}
            pd.DataFrame(sales).to_csv(path, index=False)
        timed = Path(folder, "timed.csv")
        times = dates + rng.integers(0, 86_400, len(dates)).astype("timedelta64[s]")
        pd.DataFrame(sales | {"Date": times}).to_csv(timed, index=False)
        # Among so many random products, a few seem to start, stop or drift.
        flags = ["--out", out, "--answer", "cycle=right"]
        flags += [f"--answer={check}=mean" for check in ("start", "stop", "pause", "trend")]
        small, large, with_times = (
            partial(sepq, "solve", items, "--history", path, *flags) for path in (*files.values(), timed)
        )
        alone = partial(sepq, "solve", files[1_000_000], "--set", "K=40", "h=3 per year", *flags)
        peak = max(large(), alone(), with_times())
        script = partial(python, "-c", HISTORY_SCRIPT, files[1_000_000], out)
        tenth, ours, own, to_the_second, pandas = side_by_side(
            small, large, alone, with_times, script, rounds=5
        )
    for what, seconds in (("a million sales", ours), ("the same file alone", own)):
        report(f"{what} / read_csv + groupby", seconds / pandas, f"{seconds:.2f} s / {pandas:.2f} s", most=3)
    report("a million sales / 100,000", ours / tenth, f"{ours:.2f} s / {tenth:.2f} s", most=12)
    detail = f"{to_the_second:.2f} s / {ours:.2f} s"
    report("a million sales with times / with plain dates", to_the_second / ours, detail, most=2)
    report("a million sales: peak GB", peak / 1e9, "", most=1)


LOADED = """
import sys, nbformat
for cell in nbformat.read(sys.argv[1], 4).cells:
    if cell.cell_type == "code":
        exec(cell.source)
modules = [module for name, module in list(sys.modules.items()) if name.startswith("sepq")]
files = {module.__file__ for module in modules if hasattr(module, "__file__")}
print(sum(len(open(file, encoding="utf-8").readlines()) for file in files), file=sys.stderr)
"""


def loaded() -> None:
    for number in ("00", "13", "20"):
        (notebook,) = NOTEBOOKS.glob(f"{number}_*.ipynb")
        run = subprocess.run([sys.executable, "-c", LOADED, notebook], capture_output=True, check=True)
        report(f"lines of our code that notebook {number} loads", int(run.stderr.split()[-1]), "")
