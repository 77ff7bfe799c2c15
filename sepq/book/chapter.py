"""What every notebook needs: its plant, and ways to show results and save them."""

import io
import os
import re
from base64 import b64encode
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from math import inf
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from .. import planner
from ..common.files import MY_FILES, replacing
from ..common.plain_plant import (
    EXAMPLE,
    PLAIN_NUMBER,
    PlantRead,
    example,
    own_values,
    plain_plant,
    plain_text,
)
from ..common.style import adopt_style, png, styled
from ..common.words import UNKNOWN
from ..maths.notation import CASES, COST_EXTENSIONS, LOT_RULES, MAY_BE_INFINITE
from ..maths.params import Params, as_the_papers, extensions_used, without_extensions
from ..maths.validation import ParameterError
from .layouts import as_it_comes
from .notebook_settings import read_overrides
from .published import printed, scorecard
from .tables import Table, around_maths

SESSION = "JPY_SESSION_NAME"  # the variable in which Jupyter, and `sepq reproduce`, name a kernel's notebook
WHOLE_BOOK = "SEPQ_WHOLE_BOOK"  # is set where `sepq reproduce` records the plant, once for all notebooks
MADE_BY = "made_by"  # a folder of `out_dir`, with a list of the files that each notebook has written
# JupyterLab pairs any two dollar signs into a formula, even escaped ones.
DOLLAR = '<span class="tex2jax_ignore mathjax_ignore">&#36;</span>'
_IN_WORDS = {"t_T": "time between shipments", "TCU_change_pct": "percentage change in total cost"}
_NO_CHOICES = {"free": (), "t_p_bounds": None, "emission_cap": None}


class NoPlantError(ParameterError):
    """A fault in what the reader gave. IPython shows its message, and no traceback through our code."""

    def _render_traceback_(self) -> list[str]:
        return [f"No plant: {self}"]


@contextmanager
def _without_a_traceback() -> Iterator[None]:
    try:
        yield
    except ParameterError as error:
        raise NoPlantError(str(error)) from None


def _text(parameter: object) -> str | None:
    return None if parameter in (None, "") else str(parameter)


def say(text: str) -> None:
    """Prose with computed numbers in it. A dollar sign that stands for money opens no formula."""
    markdown = around_maths(
        " ".join(text.split()), lambda plain: re.sub(r"(`.*?`)|\$", lambda m: m[1] or DOLLAR, plain)
    )
    display({"text/markdown": markdown}, raw=True)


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
            f"the book studies the paper's model, which needs a finite {', '.join(lacking)}. "
            "That model has a production rate P, a run time t_p between two stops for maintenance, and n "
            "shipments a lot: give them in the file, or as overrides. "
            "`sepq solve` and notebooks 06, 09 and 20 take a plant without them"
        )
    return as_the_papers(without_extensions(plant))


class Book:
    """Built from a notebook's parameters. Without `out_dir`, results are shown and nothing is written.

    `plant` is the plant as given, and `p` is the same without the extensions that the paper lacks.
    `about` holds its name and units. `own` declares further parameters, with their usual values, which
    can then be given like any other. With `read_later`, there is no plant until `read` is called.
    """

    def __init__(
        self,
        params_file: str | None,
        overrides: Mapping[str, Any] | str | None,
        out_dir: str | None,
        product: str | None = None,
        columns_file: str | None = None,
        *,
        own: Mapping[str, float] = {},
        read_later: bool = False,
    ) -> None:
        adopt_style()  # the notebook's own cells draw too
        # papermill may pass any of these as a number. The planner knows which product a number means.
        self.params_file = _text(params_file)
        self.columns_file = _text(columns_file)
        self.product = product if isinstance(product, int | float) else _text(product)
        self.out_dir = Path(str(out_dir)) if _text(out_dir) else None
        self.notebook = Path(os.environ.get(SESSION, "")).stem  # plain papermill does not name it
        with _without_a_traceback():
            self.own = dict(own)
            self.overrides = read_overrides(overrides, own)
            self.own_overrides = {name: self.overrides.pop(name) for name in own if name in self.overrides}
            if self.columns_file and not self.params_file:
                raise ParameterError("columns_file says how to read params_file, so set that too")
        if not read_later:
            self.read(self.params_file)

    def _columns_file_of(self, path: str | Path | None) -> str | None:
        is_params_file = path and self.params_file and Path(self.params_file) == Path(path)
        return self.columns_file if is_params_file else None

    def _plain(self, path: str | Path | None) -> Params | None:
        """The plant, if it is a plain one and nothing has been said about how to read its file."""
        if self.product is not None or self._columns_file_of(path):
            return None
        if path and MY_FILES.is_dir() and planner.is_told(path):
            return None
        try:
            return plain_plant(Path(path).expanduser() if path else EXAMPLE, self.overrides, self.own)
        except ParameterError as error:
            raise ParameterError(f"{path}: {error}" if path else str(error)) from None

    def read(self, path: str | Path | None) -> None:
        """Take the plant from this file, as it was told in notebook 20; with none, the paper's example."""
        with _without_a_traceback():
            in_file = own_values(Path(path).expanduser(), self.own) if path else {}
            if plain := self._plain(path):
                read = PlantRead(plain, dict(_NO_CHOICES), {"name": "", "units": UNKNOWN})
            else:
                columns_file = self._columns_file_of(path)
                read = planner.read_plant(path, self.overrides, self.product, columns_file, in_file)
            given = self.own | in_file | self.own_overrides
            own = {k: float(str(v)) if PLAIN_NUMBER.fullmatch(str(v)) else v for k, v in given.items()}
            self.plant, self.choices, self.about = read.plant.add(**own), read.choices, read.about
        self.is_example = read.plant == example()
        vars(self).pop("p", None)  # that of an earlier file
        if self.out_dir and WHOLE_BOOK not in os.environ:
            text = (
                plain_text(plain.to_dict())
                if plain
                else planner.to_yaml(read.plant, self.choices, self.about)
            )
            text += plain_text({name: getattr(self.plant, name) for name in own})
            name = (
                f"plant_used_{self.notebook}.yaml"
                if self._other_author("plant_used.yaml")
                else "plant_used.yaml"
            )
            self.save(name, f"# The plant of the last run that wrote this file.\n{text}")
        for remark in read.remarks:
            say(f"*{remark}*")
        if not self.is_example and (self.params_file or self.overrides):
            used = ", ".join(f"`{name}`" for name in extensions_used(self.plant, COST_EXTENSIONS + LOT_RULES))
            aside = f"The paper's model lacks {used}, so notebooks 00 to 05 leave that out." if used else ""
            say(f"*This run is for another plant than the paper's example.* {aside}")

    @cached_property
    def p(self) -> Params:
        with _without_a_traceback():
            return as_in_the_paper(self.plant)

    def advise(self, path: str | Path) -> None:
        """Print the balanced plans for a file, with this notebook's overrides, and the notes on it."""
        with _without_a_traceback():
            print(planner.advise(path, self.overrides, self._columns_file_of(path)), end="")

    def advise_schedule(self, path: str | Path, overrides: Mapping[str, Any] = {}) -> None:
        """Print what `sepq schedule` does."""
        with _without_a_traceback():
            print(planner.advise_schedule(path, overrides, self._columns_file_of(path)), end="")

    def _other_author(self, name: str) -> Path | None:
        """The record of another notebook that has written this file."""
        records = self.out_dir.glob(f"{MADE_BY}/*.txt") if self.out_dir and self.notebook else []
        others = (record for record in records if record.stem != self.notebook)
        return next((record for record in others if name in record.read_text("utf-8").splitlines()), None)

    def save(self, name: str, content: bytes | str) -> None:
        """Write a file under `out_dir`, if there is one. A file of another notebook's is never replaced."""
        if not self.out_dir:
            return
        if other := self._other_author(name):
            raise ParameterError(
                f"{self.out_dir / name} was written by the notebook {other.stem}: choose another out_dir, or "
                f"another name. If that notebook is gone or was renamed, delete {other}"
            )
        with replacing(self.out_dir / name) as draft:
            draft.write_bytes(content.encode() if isinstance(content, str) else content)
        if self.notebook:
            record = self.out_dir / MADE_BY / f"{self.notebook}.txt"
            record.parent.mkdir(exist_ok=True)
            # Appended to, since Windows cannot replace a file while another notebook reads it.
            with record.open("a", encoding="utf-8", newline="\n") as file:
                if name not in record.read_text("utf-8").splitlines():
                    print(name, file=file)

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
        table = table if isinstance(table, Table) else as_it_comes(table)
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
        return scorecard(self.p)

    def compare(self, *tables: int) -> None:
        """Say how many of these tables' printed values we match, and list the others."""
        if not self.is_example:
            say("*The paper prints no values for this plant, so there is nothing to compare with.*")
            return
        card = self.card[self.card.table.isin(tables)]
        others = [
            f"Table {row.table} prints {row.printed} for {CASES[row.case]}'s "
            f"{_IN_WORDS.get(row.quantity, f'`{row.quantity}`')}, "
            f"where we compute {row.computed:.2f}."
            for row in card[~card.matches].itertuples()
        ]
        link = "[The audit](05_audit.ipynb) traces each difference." if others else ""
        say(f"**{card.matches.sum()} of {len(card)}** printed values match. {' '.join(others)} {link}")
