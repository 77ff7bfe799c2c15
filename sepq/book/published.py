"""The paper's printed numbers, set beside ours."""

import pandas as pd

from ..common.files import PARAMS
from ..maths.notation import CASES
from ..maths.params import Params
from ..solving.sensitivity import sensitivity
from ..solving.solve import solve

SENSITIVITY_TABLES = {4: "theta", 5: "t_m", 6: "K_T", 7: "K_m", 8: "C_ep"}


def literature() -> pd.DataFrame:
    """Table 1."""
    return pd.read_csv(PARAMS / "published" / "literature.csv")


def _values() -> pd.DataFrame:
    return pd.read_csv(PARAMS / "published" / "values.csv", dtype={"printed": str, "change_pct": "Int64"})


def printed(table: int) -> pd.DataFrame:
    """Table 2 or 3 with a row for each case, or one of Tables 4-8 laid out as `sensitivity` gives it."""
    cells = _values().query("table == @table").astype({"printed": float})
    if table not in SENSITIVITY_TABLES:
        return cells.pivot(index="case", columns="quantity", values="printed").rename(CASES)
    cells["column"] = cells.quantity + "_" + cells.case.astype(str)
    return cells.pivot(index="change_pct", columns="column", values="printed")


def scorecard(p: Params) -> pd.DataFrame:
    """Each printed value of Tables 2-8, what the paper's model gives for `p`, and whether they match."""
    card = _values()
    plans = {(table, case): solve(p, case, "paper", integer=table == 3) for table in (2, 3) for case in CASES}
    sweeps = {table: sensitivity(p, name, model="paper") for table, name in SENSITIVITY_TABLES.items()}
    card["computed"] = [
        sweeps[row.table].loc[row.change_pct, f"{row.quantity}_{row.case}"]
        if row.table in sweeps
        else getattr(plans[row.table, row.case], row.quantity)
        for row in card.itertuples()
    ]
    card["matches"] = [
        float(f"{computed:.2f}") == float(printed)
        for computed, printed in zip(card.computed, card.printed, strict=True)
    ]
    return card
