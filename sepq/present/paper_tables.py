"""Tables 1-8 in the paper's layout, and the notation."""

from collections.abc import Iterable

import pandas as pd

from ..analysis.published import literature
from ..analysis.sensitivity import sensitivity
from ..maths.notation import CASES, PARAMETERS, REQUIRED
from ..maths.params import Params
from ..maths.solver import solve
from .tables import Table

PLAN_HEADERS = {"Q": "Q", "TCU": "TCU", "Q_sc": "Q_{sc}", "Q_T": "Q_T", "T_P": "T_P", "T_D": "T_D"}
PLAN_HEADERS |= {"T": "T", "t_T": "t_T", "x": "x"}


def notation(values: dict[str, float], names: Iterable[str] = REQUIRED) -> Table:
    rows = [
        (f"${q.tex}$", q.name, q.meaning, q.unit, float(values[q.name]))
        for q in map(PARAMETERS.__getitem__, names)
        if q.name in values
    ]
    frame = pd.DataFrame(rows, columns=["Symbol", "In code", "Meaning", "Unit", "Value"])
    return Table(frame, ",.10g", maths=["Symbol"])


def table_1() -> Table:
    """The related models and what each covers."""
    works = literature()
    columns = {("", "Paper"): works.paper + " [" + works.reference.astype(str) + "]"}
    columns["", "Year"] = works.year.astype(str)
    for feature in works.columns[3:]:
        header = (
            ("Model type", feature)
            if feature.isupper()
            else ("Features", feature.replace("_", " ").capitalize())
        )
        columns[header] = works[feature].map({1: "×", 0: ""})
    return Table(pd.DataFrame(columns))


def _optima(p: Params, integer: bool) -> Table:
    plans = {label: solve(p, case, integer=integer) for case, label in CASES.items()}
    columns = {
        f"${tex}^*$": [float(getattr(s, name)) for s in plans.values()] for name, tex in PLAN_HEADERS.items()
    }
    return Table(pd.DataFrame(columns, pd.Index(plans, name="Case")), ".2f")


def table_2(p: Params) -> Table:
    """The continuous optima."""
    return _optima(p, integer=False)


def table_3(p: Params) -> Table:
    """The integer optima."""
    return _optima(p, integer=True)


def sensitivity_table(p: Params, name: str, model: str = "paper") -> Table:
    """One of Tables 4-8."""
    results = sensitivity(p, name, model=model)
    first = ("", "", f"Change in ${PARAMETERS[name].tex}$ (%)")
    columns, formats = {first: results.index.to_series().astype(float)}, {first: "+.0f"}
    for group, suffix, spec in (("Optimal value", "", ".2f"), ("Change percentage", "_change_pct", "+.2f")):
        for figure in ("Q", "TCU"):
            for case, label in CASES.items():
                header = (group, f"${figure}$", label)
                columns[header], formats[header] = results[f"{figure}{suffix}_{case}"], spec
    return Table(pd.DataFrame(columns).reset_index(drop=True), formats)


def sensitivity_summary(p: Params, names: Iterable[str], model: str) -> Table:
    """The first and last rows of several sensitivity tables, in one."""
    tables = {name: sensitivity_table(p, name, model) for name in names}
    parts = []
    for name, table in tables.items():
        ends = table.frame.iloc[[0, -1]]
        part = ends.rename(columns={ends.columns[0][-1]: "Change (%)"})
        part.insert(0, ("", "", "Parameter"), name)
        parts.append(part)
    return Table(pd.concat(parts), {("", "", "Change (%)"): "+.0f", **table.formats})


def scorecards(card: pd.DataFrame) -> tuple[Table, Table, Table]:
    """From `published.scorecard`: a summary by table, the mismatches, and the whole."""
    summary = card.groupby("table").matches.agg(values="size", match="sum")
    summary.loc["all"] = summary.sum()
    summary = summary.rename(str).rename(columns=str.capitalize).rename_axis("Table")
    whole = card.drop(columns="matches").assign(
        parameter=card.parameter.fillna(""),
        change_pct=card.change_pct.astype(object).fillna(""),
        verdict=card.matches.map({True: "match", False: "mismatch"}),
    )
    formats = {"computed": ".4f", "change_pct": ".0f"}
    return Table(summary), Table(whole[~card.matches], formats), Table(whole, formats)
