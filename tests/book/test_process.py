"""A call leaves the process as it was."""

import subprocess
import sys

from sepq.files.resources import PARAMS

OWN_SETTINGS = """
import sys, matplotlib
matplotlib.rcParams.update({"font.size": 21, "lines.linewidth": 7})
def settings():
    return {name: matplotlib.rcParams[name] for name in matplotlib.rcParams if name != "backend"}
before = settings()

import sepq, sepq.book, sepq.commands.main
diagram = sepq.book.plot.stock_diagram(sepq.example(), 1)
sepq.book.plot.png(diagram)
sepq.commands.main.main(["solve", sys.argv[1], "--report", "plan.html"])
assert settings() == before
assert diagram.axes[0].lines[0].get_linewidth() == 1.6

sepq.book.Book(None, {}, None)
assert settings()["font.size"] == 21 and not settings()["legend.frameon"]
"""


def test_the_users_own_matplotlib_settings_are_kept(tmp_path):
    subprocess.run([sys.executable, "-c", OWN_SETTINGS, PARAMS / "template.yaml"], cwd=tmp_path, check=True)
