"""Run a notebook's cells in this process, and keep what they define, draw, tabulate and say."""

import io
from contextlib import redirect_stdout
from functools import cache
from types import SimpleNamespace
from unittest.mock import patch

import nbformat
from solved_once import programs_solved_once

from sepq.book import chapter as book
from sepq.common.files import NOTEBOOKS


@cache
def chapter(number, params_file=None, **overrides):
    (path,) = NOTEBOOKS.glob(f"{number:02d}_*.ipynb")
    names, figures, tables, shown, said, solutions = {}, {}, {}, {}, [], []

    def table(_, name, saved, caption, other=None):
        tables[name] = saved if isinstance(saved, book.Table) else book.Table(saved)
        shown[name] = other or tables[name]

    with (
        patch.object(book.Book, "figure", lambda _, name, figure, caption: figures.update({name: figure})),
        patch.object(book.Book, "table", table),
        patch.object(book, "display", lambda content, raw: said.append(content["text/markdown"])),
        programs_solved_once(),
        redirect_stdout(io.StringIO()) as printed,
    ):
        for cell in nbformat.read(path, 4).cells:
            if cell.cell_type == "code":
                exec(cell.source, names)
            if "solution" in cell.metadata.get("tags", ()):
                solutions.append(cell.source.split("```")[1].removeprefix("python"))
            if "parameters" in cell.metadata.get("tags", ()):
                names |= {"params_file": params_file, "overrides": overrides}
        text = "\n".join([*said, printed.getvalue()])
        for solution in solutions:  # Run All leaves these out, so they are run here
            exec(solution, names.copy())
    found = {
        "figures": figures,
        "tables": tables,
        "shown": shown,
        "text": text,
    }
    return SimpleNamespace(**names | {"made": SimpleNamespace(**found)})


def figure(number, name, **overrides):
    return chapter(number, **overrides).made.figures[name]


def table(number, name, **overrides):
    return chapter(number, **overrides).made.tables[name]
