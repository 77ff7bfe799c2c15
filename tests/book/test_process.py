"""A call leaves the process as it was."""

import io
import logging
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat
from ipywidgets.widgets.widget import _instances as live_widgets

from sepq.book import ColumnPicker
from sepq.cli import main
from sepq.common import files as resources
from sepq.common.files import PARAMS

OWN_SETTINGS = """
import sys, matplotlib
matplotlib.rcParams.update({"font.size": 21, "lines.linewidth": 7})
def settings():
    return {name: matplotlib.rcParams[name] for name in matplotlib.rcParams if name != "backend"}
before = settings()

import sepq, sepq.book, sepq.cli
diagram = sepq.book.plot.stock_diagram(sepq.example(), 1)
sepq.book.plot.png(diagram)
sepq.cli.main(["solve", sys.argv[1], "--report", "plan.html"])
assert settings() == before
assert diagram.axes[0].lines[0].get_linewidth() == 1.6

sepq.book.Book(None, {}, None)
assert settings()["font.size"] == 21 and not settings()["legend.frameon"]
"""


def test_the_users_own_matplotlib_settings_are_kept(tmp_path):
    subprocess.run([sys.executable, "-c", OWN_SETTINGS, PARAMS / "template.yaml"], cwd=tmp_path, check=True)


def settings():
    stream = sys.stdout.encoding, sys.stdout.errors
    level = logging.getLogger("papermill").level
    return signal.getsignal(signal.SIGTERM), stream, dict(os.environ), level


def test_a_command_puts_back_what_it_set(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding="cp1252"))
    before = settings()
    assert main(["solve", str(PARAMS / "template.yaml")]) == 0 and main(["solve", "nowhere.csv"]) == 1
    assert settings() == before


def test_a_command_runs_off_the_main_thread(tmp_path, monkeypatch):
    source = (
        "params_file = None\noverrides = {}\nout_dir = None\nimport os\nos.environ['OPENBLAS_NUM_THREADS']"
    )
    cell = nbformat.v4.new_code_cell(source, metadata={"tags": ["parameters"]})
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "00_a.ipynb")
    monkeypatch.setattr(resources, "NOTEBOOKS", tmp_path)
    monkeypatch.setattr("sepq.book.reproduce.CHAPTERS", ["00_a"])
    before = settings()
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(main, ["reproduce", "--out", str(tmp_path / "run")]).result() == 0
    assert (tmp_path / "run/notebooks/00_a.ipynb").exists() and settings() == before


def test_the_column_picker_frees_the_widgets_of_the_last_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with_a_question = Path(__file__).parent.parent / "planner/data/questions/no_costs.csv"
    picker = ColumnPicker(with_a_question)
    count = len(live_widgets)
    for _ in range(5):
        picker.path.value = str(PARAMS / "products.csv")
        picker.path.value = str(with_a_question)
    assert picker.rows.children and picker.questions.children and len(live_widgets) == count
