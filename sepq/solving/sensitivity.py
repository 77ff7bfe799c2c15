"""One-at-a-time sensitivity, as in Tables 4-8."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..maths import balanced
from ..maths import model as _model
from ..maths.arrays import Value
from ..maths.curve import Model
from ..maths.notation import CASES, COST_EXTENSIONS, LOT_RULES, Domain
from ..maths.params import Params, _require_known, require_one_plant
from ..maths.validation import ParameterError, checked
from .grid import Sweep, subset, usable, why_unusable
from .search import (
    Ranges,
    best_within,
    bounds_in_words,
    checked_ranges,
    warn_if_unread,
    warn_unproved,
    why_no_plan,
)
from .solve import choose, solve

CHANGES = (-30, -20, -10, 0, 10, 20, 30)
PERCENTAGES = Domain("finite percentages", np.isfinite)


def _feasible_plants(
    p: Params, name: str, values: np.ndarray, model: str | Model, integer: bool, ranges: Ranges
) -> tuple[Sweep, list[str]]:
    """The plants with these values that have a plan, and for each value the reason if it has none."""
    # With ranges, the model may run a plant at other values of the free parameters than its own.
    sweep = usable(p, () if ranges else CASES, model, integer, {name: values})
    reasons = ["" if ok else why_unusable(sweep, i, model) for i, ok in enumerate(sweep.feasible)]
    if ranges:
        rows = np.flatnonzero(sweep.feasible)
        for i in rows:
            reasons[i] = why_no_plan(subset(sweep.values, i), CASES, model, integer, ranges)
        sweep.keep(np.array([not reasons[i] for i in rows], bool))
    return sweep, reasons


def _plans(
    plants: Params, case: int, model: str | Model, integer: bool, ranges: Ranges
) -> tuple[dict[str, Value], list[list[str]]]:
    """Q, TCU and each free parameter for a row of plants; and for each plant, the bounds that it lies on."""
    if not ranges:
        plans = solve(plants, case, model, integer)
        return {"Q": plans.Q, "TCU": plans.TCU}, []
    one_by_one = (subset(vars(plants), at) for at in np.ndindex(plants.shape))
    found = [best_within(plant, case, model, integer, ranges) for plant in one_by_one]
    figures = {"Q": [plan.Q for plan, _ in found], "TCU": [plan.TCU for plan, _ in found]}
    figures |= {name: [getattr(plan.params, name) for plan, _ in found] for name in ranges}
    return figures, [bounds_in_words(on_bound) for _, on_bound in found]


def sensitivity(
    p: Params,
    name: str,
    changes: Sequence[float] = CHANGES,
    model: str | Model = "paper",
    integer: bool = False,
    free: Ranges | None = None,
) -> pd.DataFrame:
    """Both cases' optima as one parameter moves by each of `changes` percent. n goes to a whole number.

    An infeasible row has `feasible` false, a `reason`, and <NA> for its results.
    `free={"G": (low, high)}` chooses G afresh in each row, as `optimize` does, and adds G_1 and G_2.

    >>> import sepq
    >>> sensitivity(sepq.example(), "theta").loc[30, ["Q_1", "TCU_2"]].astype(float).round(2).tolist()
    [16469.37, 259708.85]
    """
    p, formulas = choose(p, 1, model)
    require_one_plant(p, "sensitivity")
    _require_known([name], vars(p))
    takes_extensions = formulas is balanced.cycle or isinstance(formulas, _model.Model)
    if name in COST_EXTENSIONS + LOT_RULES and not takes_extensions:
        raise ParameterError(f"only the balanced model can take {name}")
    ranges = checked_ranges(p, free) if free else {}
    if name in ranges:
        raise ParameterError(f"{name} cannot be both swept and free: take it out of free")
    warn_if_unread([name, *ranges], model)
    percent = np.ravel(checked("changes", changes, PERCENTAGES))
    with np.errstate(all="ignore"):
        values = getattr(p, name) * (1 + percent / 100)
    if name == "n":
        values = np.maximum(np.floor(values + 0.5 + 1e-9), 1)
    sweep, reasons = _feasible_plants(p, name, values, model, integer, ranges)

    base = {case: _plans(p, case, model, integer, ranges)[0] for case in CASES}
    moved, bounds = {}, []
    for case in CASES:
        moved[case], on_bound = _plans(sweep.plants, case, model, integer, ranges)
        for change, words in zip(percent[sweep.feasible], on_bound, strict=False):
            bounds += [f"{text} in {CASES[case]} at {change:+g} %" for text in words]
    if ranges:
        warn_unproved(ranges, bounds)
    levels = {f"{key}_{case}": sweep.spread(moved[case][key]) for key in moved[1] for case in CASES}
    shifts = {
        f"{key}_change_pct_{case}": 100 * (levels[f"{key}_{case}"] / base[case][key] - 1)
        for key in ("Q", "TCU")
        for case in CASES
    }
    table = pd.DataFrame(levels | shifts, pd.Index(np.ravel(changes), name="change_pct")).astype("Float64")
    table.insert(0, "value", values)
    table.attrs["changed"] = name  # for the layouts, which are told the name again
    return table.assign(feasible=sweep.feasible, reason=reasons)
