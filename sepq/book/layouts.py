"""The headers and number formats of tables that several notebooks show."""

from collections.abc import Iterable

import pandas as pd

from ..maths.notation import CASES, PARAMETERS, REQUIRED
from .tables import Table


def notation(values: dict[str, float], names: Iterable[str] = REQUIRED) -> Table:
    """A row for each of these parameters that has a value: its symbol, name, meaning, unit and value."""
    declared = [PARAMETERS[name] for name in names if name in values]
    rows = [(f"${q.tex}$", q.name, q.meaning, q.unit, float(values[q.name])) for q in declared]
    frame = pd.DataFrame(rows, columns=["Symbol", "In code", "Meaning", "Unit", "Value"])
    return Table(frame, ",.10g", maths=["Symbol"])


def as_in_tables_4_to_8(results: pd.DataFrame, changed: str = "") -> Table:
    """Results of `sensitivity` for the parameter `changed`."""
    columns: dict[tuple[str, str, str], pd.Series] = {
        ("", "", name): results[name] for name in ("Parameter", "Source") if name in results
    }
    first = ("", "", f"Change in ${PARAMETERS[changed].tex}$ (%)" if changed else "Change (%)")
    columns[first] = results.index.to_series().astype(float)
    formats = {first: "+.0f"}
    for group, suffix, spec in (("Optimal value", "", ".2f"), ("Change percentage", "_change_pct", "+.2f")):
        for figure in ("Q", "TCU"):
            for case, label in CASES.items():
                header = (group, f"${figure}$", label)
                columns[header] = results[f"{figure}{suffix}_{case}"]
                formats[header] = spec
    return Table(
        pd.DataFrame({name: column.reset_index(drop=True) for name, column in columns.items()}), formats
    )
