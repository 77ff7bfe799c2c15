"""One-at-a-time sensitivity, as in Tables 4-8."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..maths import balanced, lot_rules
from ..maths.notation import CASES, COST_EXTENSIONS, LOT_RULES, PARAMETERS, Domain
from ..maths.params import Params, require_one_plant
from ..maths.solver import choose, solve
from ..maths.validation import ParameterError, checked, one_of, reason, unknown
from .plant_grid import Sweep

CHANGES = (-30, -20, -10, 0, 10, 20, 30)
PERCENTAGES = Domain("finite percentages", np.isfinite)


def _feasible_plants(p: Params, name: str, values: np.ndarray, integer: bool) -> tuple[Sweep, list[str]]:
    """The plants with these values that have a lot, and for each value the reason if it has none."""
    sweep = Sweep(p, **{name: values})
    reasons = ["" if ok else reason(sweep.values, i) for i, ok in enumerate(sweep.feasible)]
    sweep.keep(lot_rules.leave_a_lot(sweep.plants, integer))
    for i in np.flatnonzero(~sweep.feasible):
        reasons[i] = reasons[i] or lot_rules.clash(one_of(sweep.values, i))
    return sweep, reasons


def sensitivity(
    p: Params, name: str, changes: Sequence[float] = CHANGES, model: str = "paper", integer: bool = False
) -> pd.DataFrame:
    """Both cases' optima as one parameter moves by each of `changes` percent. n goes to a whole number.

    An infeasible row has `feasible` false, a `reason`, and <NA> for its results.

    >>> import sepq
    >>> sensitivity(sepq.example(), "theta").loc[30, ["Q_1", "TCU_2"]].astype(float).round(2).tolist()
    [16469.37, 259708.85]
    """
    p, formulas = choose(p, 1, model)
    require_one_plant(p, "sensitivity")
    if name not in PARAMETERS:
        raise ParameterError(unknown(name))
    if name in COST_EXTENSIONS + LOT_RULES and formulas is not balanced.cycle:
        raise ParameterError(f"only the balanced model can take {name}")
    percent = np.ravel(checked("changes", changes, PERCENTAGES))
    with np.errstate(all="ignore"):
        values = getattr(p, name) * (1 + percent / 100)
    if name == "n":
        values = np.maximum(np.floor(values + 0.5 + 1e-9), 1)
    sweep, reasons = _feasible_plants(p, name, values, integer)

    base = {case: solve(p, case, model, integer) for case in CASES}
    moved = {case: solve(sweep.plants, case, model, integer) for case in CASES}
    levels, shifts = {}, {}
    for figure in ("Q", "TCU"):
        for case in CASES:
            level = levels[f"{figure}_{case}"] = sweep.spread(getattr(moved[case], figure))
            shifts[f"{figure}_change_pct_{case}"] = 100 * (level / getattr(base[case], figure) - 1)
    table = pd.DataFrame(levels | shifts, pd.Index(np.ravel(changes), name="change_pct")).astype("Float64")
    table.insert(0, "value", values)
    return table.assign(feasible=sweep.feasible, reason=reasons)
