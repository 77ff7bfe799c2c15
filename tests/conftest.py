import os
import re

import pytest
import without_ports  # noqa: F401
from samples import delimited, workbook

import sepq
from sepq.cli import main

os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or else each command and kernel compiles the package again


def group_of(test):
    """Tests of one group run in one worker, in order, as they share something that is slow to make."""
    if test.path.suffix == ".ipynb":  # its cells share a kernel
        return test.path.stem
    if not hasattr(test, "function"):  # a doctest
        return None
    if test.path.parent.name == "book" and "chapter" in vars(test.module):  # each notebook is run once
        return "chapters"
    if re.search("21_shared_machine|template_in_the_notebooks", test.name):  # see helpers/solved_once.py
        return "chapters"
    if "lab" in vars(test.module):  # a module has one server, and one browser
        return test.path.stem
    return None


@pytest.hookimpl(tryfirst=True)  # xdist reads the groups in a hook of the same name
def pytest_collection_modifyitems(items):
    for test in items:
        if group := group_of(test):
            test.add_marker(pytest.mark.xdist_group(group))
        if test.path.name == "20_your_plant.ipynb" and (test.path.parent / "my_files").exists():
            test.add_marker(pytest.mark.skip("it would show your own file, from notebooks/my_files"))
    # A slow test that started last would leave the other cores idle.
    items.sort(key=lambda test: not test.get_closest_marker("slow"))


@pytest.fixture(scope="session")
def p():
    """The paper's example."""
    return sepq.example()


@pytest.fixture
def save(tmp_path):
    """Write bytes, text or rows of cells to a file, and return its path."""

    def save(content, suffix=".csv"):
        path = tmp_path / f"plant{suffix}"
        if isinstance(content, list):
            if suffix == ".xlsx":
                return workbook(path, Plant=content)
            content = delimited(content, "\t" if suffix == ".tsv" else ",")
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def command(capsys):
    """Run the command line, and return its status, stdout and stderr."""
    return lambda *arguments: (main(list(map(str, arguments))), *capsys.readouterr())


@pytest.fixture
def solve(command):
    return lambda *arguments: command("solve", *arguments)
