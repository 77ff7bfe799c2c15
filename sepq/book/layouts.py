"""The headers and number formats of tables that several notebooks show."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from ..maths.notation import CASES, PARAMETERS, REQUIRED, declared
from ..maths.validation import ParameterError
from .tables import Table

_Header = tuple[str, str, str]


def symbol(name: str) -> str:
    """How a table or an axis names a parameter or a figure. One that has no symbol goes by its name."""
    return {"TCU": "$TCU$", "profit": "Profit", "emissions": "Emissions"}.get(name, f"${declared(name).tex}$")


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


def swept(results: pd.DataFrame, changed: str) -> str:
    """The one parameter that these results are a sweep of. It must be `changed`, if that is given."""
    name = results.attrs.get("changed", changed)
    if not (name and isinstance(name, str)) or changed not in ("", name):
        raise ParameterError(f"these results are a sweep of {name}, and not of {changed or 'one parameter'}")
    return name


def as_it_comes(frame: pd.DataFrame) -> Table:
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
            changes[name] = "Change percentage", symbol(found[1]), CASES[int(found[2])]
        elif found := re.fullmatch(r"(.+)_([12])", name):
            levels[name] = "Optimal value", symbol(found[1]), CASES[int(found[2])]
    headers = levels | changes
    figures = [header[:2] for header in headers.values()]
    return dict(sorted(headers.items(), key=lambda item: (figures.index(item[1][:2]), item[1][2])))


def _sweep_table(results: pd.DataFrame, changed: str, leading: dict[str, _Header]) -> Table:
    """`leading` gives the headers of the columns that follow the change."""
    if results.index.nlevels > 1 and results.index.names[0] == "parameter":
        results = results.reset_index(0).rename(columns={"parameter": "Parameter"})
    results = results.assign(change_pct=results.index.astype(float)).reset_index(drop=True)
    headers = {name: ("", "", name) for name in ("Parameter", "Source") if name in results}
    headers["change_pct"] = "", "", f"Change in {symbol(changed)} (%)" if changed else "Change (%)"
    headers |= leading | _by_case(results)
    others = results.columns.drop(
        [*headers, "value", "feasible", "reason", "proved", "on_bound"], errors="ignore"
    )
    headers |= {name: ("", "", name) for name in others}
    if "on_bound" in results and results.on_bound.fillna("").any():
        headers["on_bound"] = "", "", "Note"

    formats = {name: _enough_decimals(results[name]) for name in headers}
    formats["change_pct"] = "+" + formats["change_pct"]
    formats |= {name: ".2f" for name in headers if re.fullmatch("(Q|TCU|profit)_[12]", name)}
    formats |= {name: "+.2f" for name in headers if "_change_pct_" in name}
    frame = pd.DataFrame({header: results[name] for name, header in headers.items()})
    return Table(frame, {headers[name]: spec for name, spec in formats.items()})


def as_in_tables_4_to_8(results: pd.DataFrame, changed: str = "") -> Table:
    """Results of `sensitivity` for the parameter `changed`. Columns such as `G_1` go under their case."""
    return _sweep_table(results, changed, {})


def sweep(results: pd.DataFrame, changed: str = "") -> Table:
    """The layout of Tables 4-8, with each value of the swept parameter beside its change."""
    changed = "" if results.index.nlevels > 1 else swept(results, changed)
    return _sweep_table(results, changed, {"value": ("", "", symbol(changed) if changed else "Value")})
