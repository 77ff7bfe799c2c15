"""The shape of the notebooks and the environment."""

import re
import runpy
import shutil
import subprocess
import tomllib
from pathlib import Path

import nbformat
import pytest
import yaml
from hatchling.builders.wheel import WheelBuilder

from sepq.book.reproduce import CHAPTERS

ROOT = Path(__file__).parent.parent
NOTEBOOKS = [ROOT / f"notebooks/{name}.ipynb" for name in CHAPTERS]
PAGES = [ROOT / f"{name}.md" for name in ("README", "CHANGELOG", "CONTRIBUTING", "sepq_planner/README")]
PAGES += sorted(ROOT.glob("docs/*.md"))


def test_conda_environment_is_in_step_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    *packages, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    wanted = [*project["project"]["dependencies"], *project["dependency-groups"]["dev"]]
    python = re.fullmatch(r"python=3\.(\d+)", packages.pop(0))  # the only form that Binder reads
    assert int(python[1]) >= int(project["project"]["requires-python"].removeprefix(">=3."))
    wanted += ["pip"]
    names = sorted(name.replace("_", "-") for name in packages + pip["pip"])
    assert names == sorted([*wanted, "-e ."])


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_is_a_chapter(path):
    cells, i = nbformat.read(path, 4).cells, NOTEBOOKS.index(path)
    (settings,) = [cell.source for cell in cells if "parameters" in cell.metadata.get("tags", ())]
    declared = re.findall(r"^\w+", settings, re.MULTILINE)
    assert declared == ["params_file", "overrides", "out_dir", "product", "columns_file"]
    assert all(other.name in cells[-1].source for other in NOTEBOOKS[max(i - 1, 0) : i + 2] if other != path)
    for cell in cells:
        assert cell.cell_type != "code" or (cell.execution_count and cell.source.count("\n") < 20)
        for output in cell.get("outputs", ()):
            assert output.output_type == "display_data" or output.get("name") == "stdout"


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_what_the_site_folds_is_folded_in_jupyterlab_and_the_settings_are_open(path):
    settings, imports, *cells = (cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code")
    assert "jupyter" not in settings.metadata
    for cell in cells:
        hidden = {"hide-input", "remove-input"} & set(cell.metadata.get("tags", ()))
        if hidden and not cell.source.startswith("book = "):
            assert cell.metadata.get("jupyter") == {"source_hidden": True}, cell.source
            assert cell.source.startswith("# "), cell.source  # a folded cell shows its first line


@pytest.mark.parametrize("path", PAGES + NOTEBOOKS, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    links = re.findall(r"\]\((?!https:|#)([^)# ]+)", path.read_text("utf-8"))
    assert [link for link in links if not (path.parent / link).exists()] == []


@pytest.mark.parametrize("page", ["README.md", "notebooks/00_overview.ipynb"])
def test_a_table_of_contents_has_the_books_order(page):
    assert re.findall(
        r"\| \[\d\d [^]]+\]\((?:notebooks/)?(\w+)\.ipynb", (ROOT / page).read_text("utf-8")
    ) in (
        CHAPTERS,
        CHAPTERS[1:],
    )


def test_the_wheel_carries_the_book_and_no_scratch_files(tmp_path):
    for name in ("sepq", "sepq_planner", "params", "notebooks"):
        shutil.copytree(ROOT / name, tmp_path / name)
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tmp_path)
    for stray in ("notebooks/.ipynb_checkpoints/00_a.ipynb", "notebooks/00_a.ipynb.1.bak", "params/a.bak"):
        (tmp_path / stray).parent.mkdir(exist_ok=True)
        (tmp_path / stray).touch()
    (tmp_path / "notebooks" / "Untitled.ipynb").touch()
    carried = [file.distribution_path for file in WheelBuilder(str(tmp_path)).recurse_included_files()]
    carried = [Path(name).as_posix() for name in carried]
    assert sorted(Path(name).name for name in carried if "ipynb" in name) == [path.name for path in NOTEBOOKS]
    assert "sepq/data/params/published/values.csv" in carried and "sepq/data/params/a.bak" not in carried


def test_git_leaves_line_ends_alone():
    rules = [line.split() for line in (ROOT / ".gitattributes").read_text().splitlines()]
    assert ["*", "text=auto", "eol=lf"] in rules and ["*.pdf", "binary"] in rules


def test_make_asks_for_a_python_that_the_lock_has_wheels_for():
    lock = tomllib.loads((ROOT / "uv.lock").read_text("utf-8"))
    wheels = str([package["wheels"] for package in lock["package"] if package["name"] in ("scipy",)])
    if not shutil.which("make"):
        pytest.skip("there is no make")
    run = subprocess.check_output(["make", "-nB", "PYTHON=", ".venv/.synced"], cwd=ROOT, text=True)
    low, high = map(int, re.search(r">=3\.(\d+),<3\.(\d+)", run).groups())
    assert all(f"cp3{minor}" in wheels for minor in range(low, high))
    assert f"3.{low} to 3.{high - 1}" in PAGES[0].read_text("utf-8")


def test_the_workflow_uploads_what_it_regenerated_even_after_a_failure():
    steps = yaml.safe_load((ROOT / ".github/workflows/ci.yml").read_text())["jobs"]["ci"]["steps"]
    making, upload = (next(s for s in steps if text in str(s)) for text in ("--out", "upload-artifact"))
    assert f"--out {upload['with']['path']}" in making["run"]
    assert making["if"] == upload["if"] == "${{ !cancelled() }}"


def test_the_workflow_also_tries_conda_windows_and_macos():
    jobs = yaml.safe_load((ROOT / ".github/workflows/ci.yml").read_text())["jobs"]
    assert jobs["elsewhere"]["strategy"]["matrix"]["os"] == ["windows-latest", "macos-latest"]
    assert ".ci/conda" in jobs["conda"]["steps"][-1]["run"]
    assert ".ci/conda" in (ROOT / ".ci/run").read_text()


@pytest.mark.skipif(not shutil.which("make"), reason="there is no make")
@pytest.mark.parametrize("task", ["test", "quick"])
def test_run_py_does_what_make_does(task):
    recipe = subprocess.check_output(["make", "-n", task], cwd=ROOT, text=True)
    assert f".venv/bin/{runpy.run_path(str(ROOT / 'run.py'))['TASKS'][task]}" in recipe.splitlines()
