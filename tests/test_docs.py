"""The README and docs/ say what is so. Their Python examples run as doctests, and their commands here."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml
from chapters import chapter
from without_ports import PAPERMILL

from sepq.cli import parser
from sepq.maths.notation import CHOICES, FILE_ONLY, ORDERING, PARAMETERS
from sepq_planner.plans.plan import COLUMNS

ROOT = Path(__file__).parent.parent
PAGES = {path: path.read_text("utf-8") for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])}
README, EVERYTHING = PAGES[ROOT / "README.md"], "".join(PAGES.values())


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", EVERYTHING, re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("transcript", blocks("console"), ids=lambda text: text.splitlines()[0][2:])
def test_a_transcript_shows_what_its_commands_print(transcript, tmp_path):
    for folder in ("params", "notebooks"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    env = os.environ | {"PYTHONUNBUFFERED": "1"}
    for step in re.split(r"^\$ ", transcript, flags=re.MULTILINE)[1:]:
        command, _, shown = step.partition("\n")
        words = shlex.split(command)
        if words[0] == "cat":  # the page gives the file
            (tmp_path / words[1]).write_text(shown, encoding="utf-8")
            continue
        programs = {
            "python": [sys.executable],
            "sepq": [sys.executable, "-m", "sepq"],
            "papermill": PAPERMILL,
        }
        run = subprocess.run(
            [*programs[words[0]], *words[1:]],
            cwd=tmp_path,
            env=env,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        printed = run.stdout.decode().replace("\r\n", "\n")
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed
        assert run.returncode == (shown.startswith("sepq: ") or "No plan until" in shown), printed


def test_the_slow_commands_exist():
    commands = [shlex.split(line, comments=True) for block in blocks("sh") for line in block.splitlines()]
    calls = [words[1:] for words in commands if words[0] == "sepq"]
    assert {parser().parse_args(call).command for call in calls} == {"reproduce"}
    targets = re.findall(r"^(\w+):", (ROOT / "Makefile").read_text(), re.MULTILINE)
    assert set(re.findall(r"(?:`|^)make (\w+)", EVERYTHING, re.MULTILINE)) == set(targets) - {"reproduce"}


def test_every_parameter_and_column_is_listed():
    rows = [
        f"| `{q.name}` | {q.meaning} | {q.unit} |"
        for q in (PARAMETERS | CHOICES | FILE_ONLY | ORDERING).values()
    ]
    assert [text for text in (*rows, *(f"`{name}`" for name in COLUMNS)) if text not in EVERYTHING] == []


def test_named_code_is_in_the_linked_file():
    links = re.findall(r"\[`(\w+)`\]\((?:\.\./)?(sepq\w*/\S+?\.py)\)", EVERYTHING)
    assert links
    for name, path in links:
        assert re.search(rf"(def|class) {name}\b", (ROOT / path).read_text("utf-8")), name


def test_the_headline_figures_are_the_computed_ones():
    following, savings = chapter(5).following, chapter(5).savings["Case II saves (%)"]
    for column in ("Promised TCU", "Balanced TCU", "Best TCU"):
        first, second = following[column]
        assert f"| {first:,.2f} | {second:,.2f} | {100 * (1 - second / first):.1f} % |" in README
    low, *_, high = sorted(chapter(5).variants.values())
    assert f"{savings.iloc[0]:.1f} %, but {savings.iloc[-1]:.1f} %" in README
    assert f"{low:.1f} % to {high:.1f} %" in README


def test_the_citation_is_of_this_version():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == project["version"]
