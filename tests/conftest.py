import pytest
from samples import delimited, workbook

import sepq
from sepq.commands.main import main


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
