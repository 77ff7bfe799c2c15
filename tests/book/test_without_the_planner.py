"""The paper's book stands on `sepq` alone, which reads a plain plant as the planner does."""

import os
import random
import subprocess
import sys
from unittest.mock import patch

import nbformat
import pytest
from samples import yaml_text
from without_ports import PAPERMILL

import sepq
from sepq.book import Book, chapter
from sepq.common import plain_plant as plain
from sepq.common.files import NOTEBOOKS
from sepq.maths import DEFAULTS
from sepq_planner.notebooks import read_plant

NO_PLANNER = """
import sys
sys.modules["sepq_planner"] = None
from chapters import chapter
for number in sys.argv[1:]:
    assert chapter(int(number)).book.is_example
"""


@pytest.mark.slow
def test_the_papers_notebooks_run_without_it(request):
    helpers = {"PYTHONPATH": str(request.config.rootpath / "tests/helpers")}
    numbers = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "12", "13"]
    subprocess.run([sys.executable, "-c", NO_PLANNER, *numbers], env=os.environ | helpers, check=True)


@pytest.mark.slow
@pytest.mark.parametrize("flag", [("theta", "0.1"), ("params_file", "mine.yaml")])
def test_papermill_runs_a_plain_plant_without_it(flag, tmp_path, p):
    (tmp_path / "sepq_planner.py").write_text("raise ImportError('the planner was asked for')")
    (tmp_path / "mine.yaml").write_text(yaml_text(theta=0.1))
    notebook = NOTEBOOKS / "03_numerical_example.ipynb"
    command = [*PAPERMILL, notebook, "ran.ipynb", "-p", *flag]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path)}, check=True)
    shown = str([cell.get("outputs") for cell in nbformat.read(tmp_path / "ran.ipynb", 4).cells])
    assert f"{sepq.solve(p.replace(theta=0.1)).TCU:.2f}" in shown


def spelt(value, rng):
    forms = [
        f"{value:g}",
        f"{value:.3f}",
        f"{value:e}",
        f"{value:E}",
        f"0{value:g}",
        f'"{value:g}"',
        repr(value),
    ]
    return rng.choice(forms)


def outcome(read):
    try:
        return read()
    except sepq.ParameterError:
        return "refused"


def test_the_two_readers_agree_on_plain_plants(tmp_path, p):
    rng, path, outcomes = random.Random(1), tmp_path / "plant.yaml", []
    confirmed = tmp_path / "columns.yaml"  # the planner asks about an unlikely plant
    confirmed.write_text("--answer: {cycle: right, holding: right}")
    corners = [0, 0.02, 0.5, 1, 1.125, 7, 10, 1000, 12_000, 1e9, -1]
    for _ in range(400):
        values = p.to_dict() | {
            name: rng.choice(corners) for name in rng.sample(list(vars(p)), rng.randint(0, 2))
        }
        lines = [
            f"{name}: {spelt(value, rng)}{rng.choice(['', '  # a note'])}\n" for name, value in values.items()
        ]
        path.write_text("".join(rng.sample(lines, len(lines))), encoding=rng.choice(["utf-8", "utf-8-sig"]))
        value = rng.choice(corners)
        overrides = rng.choice([{}, {rng.choice(["K", "h", *DEFAULTS]): rng.choice([value, f"{value:.3f}"])}])
        ours = outcome(lambda: plain.plain_plant(path, overrides))  # noqa: B023
        if ours is not None:
            theirs = outcome(lambda: read_plant(path, overrides, None, confirmed).plant)  # noqa: B023
            assert ours == theirs, (values, overrides)
            outcomes.append(ours == "refused")
    assert sum(outcomes) > 50 and len(outcomes) - sum(outcomes) > 150


def test_both_readers_say_the_same_beside_the_plant(save):
    path = save(yaml_text(K="1e3", K_m="010"), ".yaml")
    book, read = Book(str(path), {}, None), read_plant(path, {}, None, None)
    assert (book.plant, book.choices, book.about) == read[:3] and (book.plant.K, book.plant.K_m) == (1000, 10)


@pytest.mark.parametrize(
    "text",
    [
        yaml_text(theta="7%"),
        yaml_text(K="1,500"),
        yaml_text(max_lot=0),
        yaml_text(K=None),
        yaml_text(thetta=0.1),
        yaml_text(K="[1, 2]"),
        yaml_text() + "K: 5\n",
        "[" * 5000,
        "",
    ],
    ids=range(9),
)
def test_anything_else_is_left_to_the_planner(text, save):
    assert plain.plain_plant(save(text, ".yaml")) is None


def test_an_example_that_is_no_longer_plain_is_refused(save, monkeypatch):
    monkeypatch.setattr(plain, "EXAMPLE", save(yaml_text(theta="7 %"), ".yaml"))
    with pytest.raises(sepq.ParameterError, match="as plain numbers: restore it"):
        sepq.example()


def test_a_plain_plant_raises_no_doubt_and_a_bad_value_is_not_sent_to_notebook_07(capsys):
    with patch.object(chapter, "display"):
        assert Book(None, {"h": 500}, None).plant.h == 500
    assert capsys.readouterr().out == ""
    with pytest.raises(sepq.ParameterError, match=r"^theta = 7, but .* write 0.07\)$"):
        Book(None, {"theta": 7}, None)
