"""What every notebook needs: its plant, and ways to show results and save them."""

import io
from base64 import b64encode
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from ..analysis.published import scorecard
from ..files.atomic import replacing
from ..files.plants import example, read_one
from ..maths.params import extensions_used, without_extensions
from .notebook_settings import read_overrides
from .tables import Table


def say(text: str) -> None:
    """Prose with computed numbers in it."""
    display({"text/markdown": " ".join(text.split())}, raw=True)


def show(**equations: Any) -> None:
    """Typeset `name = SymPy expression`, one to a line."""
    from sympy import latex  # slow to load, and two notebooks need it

    for name, expression in equations.items():
        display({"text/markdown": f"$${name} = {latex(expression)}$$"}, raw=True)


class Book:
    """Built from a notebook's parameters. Without `out_dir`, results are shown and nothing is written.

    `plant` is the plant as given, and `p` is the same without the extensions that the paper lacks.
    """

    def __init__(
        self, params_file: str | None, overrides: Mapping[str, Any] | str | None, out_dir: str | None
    ) -> None:
        self.overrides = read_overrides(overrides)
        products = read_one(params_file and str(params_file), self.overrides)
        self.plant, self.choices = products.plant(0), products.choices(0)
        self.p = without_extensions(self.plant)
        self.is_example = self.plant == example()
        self.out_dir = None if out_dir in (None, "") else Path(str(out_dir))  # papermill may pass a number
        if not self.is_example:
            used = ", ".join(f"`{name}`" for name in extensions_used(self.plant))
            aside = f"The paper's model lacks {used}, so notebooks 00 to 05 leave that out." if used else ""
            say(f"*This run is for another plant than the paper's example.* {aside}")

    def save(self, name: str, content: bytes | str) -> None:
        if self.out_dir:
            with replacing(self.out_dir / name) as draft:
                draft.write_bytes(content.encode() if isinstance(content, str) else content)

    def figure(self, name: str, figure: Figure, caption: str) -> None:
        """Show a figure, and save it as PNG and PDF. Dates and versions are left out, so reruns match."""
        png, pdf = io.BytesIO(), io.BytesIO()
        figure.savefig(png, format="png", metadata={"Software": None})
        self.save(f"{name}.png", png.getvalue())
        if self.out_dir:
            figure.set_layout_engine("none")  # it has been laid out once already
            figure.savefig(pdf, format="pdf", metadata=dict.fromkeys(("CreationDate", "Creator", "Producer")))
            self.save(f"{name}.pdf", pdf.getvalue())
        size = {"image/png": {"width": round(100 * figure.get_figwidth())}}
        display(
            {"image/png": b64encode(png.getvalue()).decode(), "text/plain": caption}, metadata=size, raw=True
        )
        say(caption)

    def table(self, name: str, table: Table | pd.DataFrame, caption: str) -> None:
        """Show a table, and save it as CSV and LaTeX."""
        table = table if isinstance(table, Table) else Table(table)
        if self.out_dir:
            self.save(f"tables/{name}.csv", table.csv())
            self.save(f"tables/{name}.tex", table.latex())
        say(caption)
        display(table)

    @cached_property
    def card(self) -> pd.DataFrame:
        return scorecard(self.plant)

    def compare(self, *tables: int) -> None:
        """Say how many of these tables' printed values we match, and list the others."""
        if not self.is_example:
            return say("*The paper prints no values for this plant, so there is nothing to compare with.*")
        card = self.card[self.card.table.isin(tables)]
        others = [
            f"Table {row.table} prints {row.printed} for Case {'I' * row.case}'s `{row.quantity}`, "
            f"where we compute {row.computed:.2f}."
            for row in card[~card.matches].itertuples()
        ]
        link = "[The audit](05_audit.ipynb) traces each difference." if others else ""
        return say(f"**{card.matches.sum()} of {len(card)}** printed values match. {' '.join(others)} {link}")
