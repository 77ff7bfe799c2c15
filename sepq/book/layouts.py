"""The headers and number formats of tables that several notebooks show."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from ..maths.notation import CASES, PARAMETERS, REQUIRED, declared
from ..maths.validation import ParameterError
from .tables import Table

_Header = tuple[str, str, str]


def _symbol(name: str) -> str:
    """How a table or an axis names a parameter or a figure. One that has no symbol goes by its name."""
    return "$TCU$" if name == "TCU" else f"${declared(name).tex}$"


def notation(values: dict[str, float], names: Iterable[str] = REQUIRED) -> Table:
    """A row for each of these parameters that has a value; by default, for the paper's and then your own."""
    if names is REQUIRED:
        names = [*REQUIRED, *(name for name in values if name not in PARAMETERS)]
    given = [declared(name) for name in names if name in values]
    rows = [(f"${q.tex}$", q.name, q.meaning, q.unit, float(values[q.name])) for q in given]
    frame = pd.DataFrame(rows, columns=["Symbol", "In code", "Meaning", "Unit", "Value"])
    return Table(frame, ",.10g", maths=["Symbol"])


def _enough_decimals(values: pd.Series) -> str:
    """One format for a column, in which each number keeps five significant digits.

    >>> _enough_decimals(pd.Series([0.075, 0.15])), _enough_decimals(pd.Series([18918.34, 0]))
    ('.3f', '.0f')
    """
    numbers = pd.to_numeric(values, errors="coerce").dropna().astype(float)
    texts = [np.format_float_positional(number, 5, fractional=False, trim="-") for number in numbers]
    return f".{max((len(text.partition('.')[2]) for text in texts), default=0)}f"


def _require_a_sweep_of(results: pd.DataFrame, changed: str) -> None:
    if (swept := results.attrs.get("changed", changed)) != changed:
        raise ParameterError(f"these results are a sweep of {swept}, and not of {changed}")


def _as_it_comes(frame: pd.DataFrame) -> Table:
    """With two decimals; but a column of small numbers keeps its digits, as does the `value` of a sweep."""
    largest = frame.select_dtypes("floating").astype(float).abs().max()
    formats = dict.fromkeys(largest.index[largest.between(1e-10, 0.1)], ".3g")
    if frame.index.name == "change_pct" and "value" in frame:
        formats["value"] = "," + _enough_decimals(frame.value)
    return Table(frame, formats)


def _by_case(results: pd.DataFrame) -> dict[str, _Header]:
    """The header of each column that belongs to a case, such as `G_1`: the levels, and then their changes."""
    levels, changes = {}, {}
    for name in results:
        if found := re.fullmatch(r"(.+)_change_pct_([12])", name):
            changes[name] = "Change percentage", _symbol(found[1]), CASES[int(found[2])]
        elif found := re.fullmatch(r"(.+)_([12])", name):
            levels[name] = "Optimal value", _symbol(found[1]), CASES[int(found[2])]
    headers = levels | changes
    figures = [header[:2] for header in headers.values()]
    return dict(sorted(headers.items(), key=lambda item: (figures.index(item[1][:2]), item[1][2])))


def _sweep_table(results: pd.DataFrame, changed: str, leading: dict[str, _Header]) -> Table:
    """`leading` gives the headers of the columns that follow the change."""
    results = results.assign(change_pct=results.index.astype(float)).reset_index(drop=True)
    headers = {name: ("", "", name) for name in ("Parameter", "Source") if name in results}
    headers["change_pct"] = "", "", f"Change in {_symbol(changed)} (%)" if changed else "Change (%)"
    headers |= leading | _by_case(results)
    others = results.columns.drop([*headers, "value", "feasible", "reason"], errors="ignore")
    headers |= {name: ("", "", name) for name in others}

    formats = {name: _enough_decimals(results[name]) for name in headers}
    formats["change_pct"] = "+" + formats["change_pct"]
    formats |= {name: ".2f" for name in headers if re.fullmatch("(Q|TCU)_[12]", name)}
    formats |= {name: "+.2f" for name in headers if "_change_pct_" in name}
    frame = pd.DataFrame({header: results[name] for name, header in headers.items()})
    return Table(frame, {headers[name]: spec for name, spec in formats.items()})


def as_in_tables_4_to_8(results: pd.DataFrame, changed: str = "") -> Table:
    """Results of `sensitivity` for the parameter `changed`. Columns such as `G_1` go under their case."""
    return _sweep_table(results, changed, {})


def sweep(results: pd.DataFrame, changed: str) -> Table:
    """The layout of Tables 4-8, with the value of the parameter `changed` beside its change."""
    _require_a_sweep_of(results, changed)
    return _sweep_table(results, changed, {"value": ("", "", _symbol(changed))})
