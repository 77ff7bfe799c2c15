"""What every notebook needs: its plant, and ways to show results and save them."""

import io
from base64 import b64encode
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import cached_property
from math import inf
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from ..drawing.style import adopt_style, png, styled
from ..files.apply.products import Products
from ..files.atomic import replacing
from ..files.columns_file import statements
from ..files.plants import example, pick, read
from ..files.resources import PARAMS
from ..maths.notation import CASES, COST_EXTENSIONS, LOT_RULES, MAY_BE_INFINITE
from ..maths.params import Params, extensions_used, without_extensions
from ..maths.validation import ParameterError
from ..planner._machine.printout import schedule_file
from ..planner.printout import plan_file
from .notebook_settings import read_overrides
from .published import printed, scorecard
from .tables import Table


def say(text: str) -> None:
    """Prose with computed numbers in it."""
    display({"text/markdown": " ".join(text.split())}, raw=True)


def show(**equations: object) -> None:
    """Typeset `name = formula`, one to a line. A formula is a SymPy expression, or text for `written`."""
    from sympy import latex  # slow to load, and two notebooks need it

    from .symbolic import typeset

    for name, formula in equations.items():
        tex = typeset(formula) if isinstance(formula, str) else latex(formula)
        display({"text/markdown": f"$${name} = {tex}$$"}, raw=True)


def as_in_the_paper(plant: Params) -> Params:
    """The plant without the extensions, if the paper's model can state it at all."""
    if lacking := [name for name in MAY_BE_INFINITE if getattr(plant, name) == inf]:
        raise ParameterError(
            f"the book studies the paper's model, which needs a finite {', '.join(lacking)}; "
            "`sepq solve` and notebooks 06 and 07 plan a plant that has none"
        )
    return without_extensions(plant)


def _first_to_plan(products: Products) -> str:
    """The name of the first product that has a demand and no fault; failing that, of the very first."""
    for i, name in enumerate(products.names):
        if not products.idle[i] and i not in products.faults:
            return name
    return products.names[0]


@contextmanager
def _by_name(path: str | Path) -> Iterator[None]:
    """Print a command's plans and notes together, without the folder of its file."""
    with redirect_stdout(io.StringIO()) as text, redirect_stderr(text):
        yield
    print(text.getvalue().replace(str(Path(path)), Path(path).name), end="")


class Book:
    """Built from a notebook's parameters. Without `out_dir`, results are shown and nothing is written.

    `plant` is the plant as given, and `p` is the same without the extensions that the paper lacks.
    `about` holds its name and units.
    """

    def __init__(
        self,
        params_file: str | None,
        overrides: Mapping[str, Any] | str | None,
        out_dir: str | None,
        product: str | None = None,
        columns_file: str | None = None,
    ) -> None:
        adopt_style()  # the notebook's own cells draw too
        self.overrides = read_overrides(overrides)
        told = statements(str(columns_file)) if columns_file else []
        products = read(str(params_file) if params_file else PARAMS / "paper.yaml", self.overrides, told=told)
        if product in (None, "") and len(products.names) > 1:
            product = _first_to_plan(products)
            say(
                f"*The file has {len(products.names):,} products, "
                f"and this is for `{product}`. Set `product` to pick another.*"
            )
        i = pick(products, None if product in (None, "") else str(product))
        self.plant, self.choices, self.about = products.plant(i), products.choices(i), products.about(i)
        self.is_example = self.plant == example()
        self.out_dir = None if out_dir in (None, "") else Path(str(out_dir))  # papermill may pass a number
        if not self.is_example:
            used = ", ".join(f"`{name}`" for name in extensions_used(self.plant, COST_EXTENSIONS + LOT_RULES))
            aside = f"The paper's model lacks {used}, so notebooks 00 to 05 leave that out." if used else ""
            say(f"*This run is for another plant than the paper's example.* {aside}")

    @cached_property
    def p(self) -> Params:
        return as_in_the_paper(self.plant)

    def advise(self, path: str | Path) -> None:
        """Print the balanced plans for a file, with this notebook's overrides, and the notes on it."""
        with _by_name(path):
            plan_file(path, models=["balanced"], overrides=self.overrides)

    def advise_schedule(self, path: str | Path, overrides: Mapping[str, Any] = {}) -> None:
        """Print what `sepq schedule` does."""
        with _by_name(path):
            schedule_file(
                Path(path),
                case=2,
                overrides=overrides,
                out=None,
                sheet=None,
                encoding=None,
                report=None,
                explain=False,
            )

    def save(self, name: str, content: bytes | str) -> None:
        """Write a file under `out_dir`, if there is one."""
        if self.out_dir:
            with replacing(self.out_dir / name) as draft:
                draft.write_bytes(content.encode() if isinstance(content, str) else content)

    @styled()
    def figure(self, name: str | None, figure: Figure, caption: str) -> None:
        """Show a figure, and save a named one as PNG and PDF: with no dates or versions, so reruns match."""
        picture, pdf = png(figure), io.BytesIO()
        if self.out_dir and name:
            self.save(f"{name}.png", picture)
            figure.set_layout_engine("none")  # it has been laid out once already
            figure.savefig(pdf, format="pdf", metadata=dict.fromkeys(("CreationDate", "Creator", "Producer")))
            self.save(f"{name}.pdf", pdf.getvalue())
        size = {"image/png": {"width": round(100 * figure.get_figwidth())}}
        display({"image/png": b64encode(picture).decode(), "text/plain": caption}, metadata=size, raw=True)
        say(caption)

    def table(self, name: str, table: Table | pd.DataFrame, caption: str, shown: Table | None = None) -> None:
        """Save a table as CSV and LaTeX, and show it, or `shown` in its place."""
        table = table if isinstance(table, Table) else Table(table)
        if self.out_dir:
            self.save(f"tables/{name}.csv", table.csv())
            self.save(f"tables/{name}.tex", table.latex())
        say(caption)
        display(shown or table)

    def beside_printed(self, table: int, ours: pd.DataFrame) -> pd.DataFrame:
        """Our rows, each above the paper's, if the paper prints any for this plant."""
        if not self.is_example:
            return ours
        both = pd.concat([ours.assign(Source="ours"), printed(table).assign(Source="printed")])
        return both.loc[list(ours.index), ["Source", *ours.columns]].rename_axis(ours.index.name)

    @cached_property
    def card(self) -> pd.DataFrame:
        """Each value that the paper prints, beside ours."""
        return scorecard(self.plant)

    def compare(self, *tables: int) -> None:
        """Say how many of these tables' printed values we match, and list the others."""
        if not self.is_example:
            say("*The paper prints no values for this plant, so there is nothing to compare with.*")
            return
        card = self.card[self.card.table.isin(tables)]
        others = [
            f"Table {row.table} prints {row.printed} for {CASES[row.case]}'s `{row.quantity}`, "
            f"where we compute {row.computed:.2f}."
            for row in card[~card.matches].itertuples()
        ]
        link = "[The audit](05_audit.ipynb) traces each difference." if others else ""
        say(f"**{card.matches.sum()} of {len(card)}** printed values match. {' '.join(others)} {link}")
