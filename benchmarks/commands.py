"""Whole commands, each in a fresh process."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import pandas as pd
from measure import python, report, side_by_side
from scenarios import inputs

from sepq.commands.kernels import KERNEL
from sepq.files.resources import NOTEBOOKS


def imports() -> None:
    ours, numpy = side_by_side(
        *(partial(python, "-c", f"import {name}") for name in ("sepq", "numpy")), rounds=15
    )
    report("import sepq / import numpy", ours / numpy, f"{ours:.3f} s / {numpy:.3f} s", most=2)


def reproduce() -> None:
    with TemporaryDirectory() as folder:
        empty, notebook = (
            Path(folder, "empty.ipynb"),
            nbformat.v4.new_notebook(metadata={"kernelspec": KERNEL}),
        )
        notebook.cells = [nbformat.v4.new_code_cell("")]
        nbformat.write(notebook, empty)
        ours, bare = side_by_side(
            lambda: python("-m", "sepq", "reproduce", "--out", Path(folder, "book")),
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
            pd.DataFrame(inputs(count)).round(4).rename("SKU-{}".format).to_csv(path, index_label="name")
        small, large = (partial(python, "-m", "sepq", "solve", path, "--out", out) for path in files.values())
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
