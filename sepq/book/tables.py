"""A table, as HTML for a notebook and as CSV and LaTeX for reuse."""

import csv
import io
import re
from collections.abc import Callable, Collection, Mapping
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..common.words import inert, to_html

if TYPE_CHECKING:
    from pandas.io.formats.style import Styler

_LATEX = str.maketrans(
    {char: "\\" + char for char in "&%$#_{}"}
    | {char: f"{{{char}}}" for char in "[]*"}  # a row that starts with one would join the line break above
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "\n": " ", "\r": " "}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "×": r"$\times$", "θ": r"$\theta$"}
    | {"−": "$-$"}
)


# A formula between dollar signs. One that stands for money, as in "Cost ($)" or "in $/time", opens none.
FORMULA = re.compile(r"(?<!\\)(\$\$.+?\$\$|\$(?![\s)/,.;:])(?:\\.|[^$\\])+?(?<![\s(])\$(?!\d))", re.DOTALL)


def _for_csv(text: str) -> str:
    return text if re.fullmatch(r"[+-][\d.]+", text) else inert(text)  # a signed number is no formula


def _to_latex(text: str) -> str:
    return text.translate(_LATEX)


def around_maths(text: str, plain: Callable[[str], str], formula: Callable[[str], str] = str) -> str:
    """The text with one function applied to its $formulas$, and another to the rest."""
    parts = FORMULA.split(text)
    return "".join(
        formula(part) if i % 2 else plain(part.replace(r"\$", "$")) for i, part in enumerate(parts)
    )


def _without_maths(text: str) -> str:
    return around_maths(text, str, lambda formula: re.sub(r"\\mathrm|[${}\\]|\^(?=\*)", "", formula))


def _latex_column(widest_text: int) -> str:
    """Numbers stand to the right and text to the left. Long text wraps."""
    if widest_text > 40:
        return "p{5cm}"
    return "l" if widest_text else "r"


def _with_rules_under_spans(row: str) -> str:
    """A row of headers, and a short rule under each one that spans several columns and is not blank."""
    rules, last = "", 0
    for cell in row.removesuffix("\\\\\n").split(" & "):
        span = re.fullmatch(r"\\multicolumn\{(\d+)\}\{c\}\{(.*)\}", cell.strip())
        first, last = last + 1, last + (int(span[1]) if span else 1)
        if span and span[2]:
            rules += rf"\cmidrule(lr){{{first}-{last}}}"
    return f"{row}{rules}\n" if rules else row


class Table:
    """A frame's columns, with a format for numbers: one for all, or one for each column that it names.

    The default is two decimals, or three digits for a number that would read 0.00.
    Headers, and the columns named in `maths`, may hold $LaTeX$. Any other text is shown as it is.
    """

    def __init__(
        self, frame: pd.DataFrame, formats: str | Mapping[Any, str] = {}, maths: Collection[str] = ()
    ) -> None:
        index = frame.index
        numbers_the_rows = (
            index.names == [None] and index.dtype.kind == "i" and set(index) == set(range(len(index)))
        )
        if not numbers_the_rows:
            names = ["" if name is None else name for name in index.names]
            frame = frame.reset_index(names=names, allow_duplicates=True)
        self.frame = frame
        self.formats = dict.fromkeys(frame.columns, formats) if isinstance(formats, str) else formats
        self.maths = maths

    def _number(self, column: pd.Series, value: Any, grouping: bool) -> str:
        if pd.isna(value):
            return "infeasible"
        usual = ".3g" if 1e-10 <= abs(value) < 0.005 else ",.2f"
        spec = ",d" if pd.api.types.is_integer_dtype(column) else self.formats.get(column.name, usual)
        if abs(value) < 1e-10 and spec.endswith("f"):  # no change at all has no sign
            spec, value = spec.replace("+", ""), 0
        return format(value, spec if grouping else spec.replace(",", ""))

    def _cells(
        self, text: Callable[[str], str], maths: Callable[[str], str], grouping: bool, minus: str = "-"
    ) -> pd.DataFrame:
        """Every cell as text. `text` renders plain text, and `maths` the headers and what may hold LaTeX."""

        def cell(column: pd.Series, value: object) -> str:
            if isinstance(value, bool | np.bool_) or not (isinstance(value, Real) or pd.isna(value)):
                return maths(str(value)) if column.name in self.maths else text(str(value))
            return self._number(column, value, grouping).replace("-", minus)

        cells = pd.DataFrame([[cell(column, v) for v in column] for _, column in self.frame.items()]).T
        return cells.set_axis(self.frame.columns, axis="columns").rename(
            columns=lambda name: maths(str(name))
        )

    def _styler(self, escape: Callable[[str], str], minus: str = "-") -> "Styler":
        from pandas.io.formats.style import Styler  # slow to load

        cells = self._cells(escape, lambda text: around_maths(text, escape), grouping=True, minus=minus)
        # A random id would change the notebook on every run.
        return Styler(cells, uuid_len=0, cell_ids=False).hide(axis="index")

    def _widest_texts(self) -> list[int]:
        """By column; 0 for a column of numbers."""
        return [max(len(v) if isinstance(v, str) else 0 for v in values) for _, values in self.frame.items()]

    def csv(self) -> str:
        cells = self._cells(_for_csv, _without_maths, grouping=False)
        out = io.StringIO()
        header = [" ".join(name).strip() if isinstance(name, tuple) else name for name in cells.columns]
        csv.writer(out, lineterminator="\n").writerows([header, *cells.to_numpy()])
        return out.getvalue()

    def latex(self, caption: str | None = None, label: str | None = None) -> str:
        """A tabular that needs the booktabs package. With a caption or a label, it comes inside a `table`.

        That needs graphicx too, to shrink a table that is wider than the text. The caption may hold $LaTeX$.
        """
        columns = "".join(map(_latex_column, self._widest_texts()))
        lines = self._styler(_to_latex, minus="$-$").to_latex(
            hrules=True, column_format=columns, multicol_align="c"
        )
        head, rule, body = lines.partition(r"\midrule")
        tabular = "".join(map(_with_rules_under_spans, head.splitlines(keepends=True))) + rule + body
        if not (caption or label):
            return tabular
        above = [r"\begin{table}", r"\centering", rf"\caption{{{around_maths(caption or '', _to_latex)}}}"]
        if label:
            above.append(rf"\label{{{label}}}")
        above.append(r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%")
        return "\n".join(above) + "\n" + tabular + "}\n\\end{table}\n"

    def _repr_html_(self) -> str:
        widths = self._widest_texts()

        def aligned(cell: re.Match[str]) -> str:  # inline, as an untrusted notebook loses its style sheets
            tag, column, span = cell.groups("")
            side = "left" if widths[int(column)] else "right"
            if span:
                side = "center"
            return f'<{tag}{span} style="text-align: {side}">'

        page = re.sub(r"\n\s+", "\n", self._styler(to_html).to_html())
        return re.sub(r'<(t[dh]) [^>]*class="[^"]*col(\d+)"( colspan="\d+")? *>', aligned, page)

    def __repr__(self) -> str:
        return self.csv()
