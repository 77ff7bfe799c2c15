"""Grids of plants, which go on past the points that are not valid, and values to try on them."""

from collections.abc import Iterable, Mapping
from decimal import ROUND_CEILING, Context

import numpy as np

from ..maths import defects, lot_rules
from ..maths.arrays import Value
from ..maths.curve import Model
from ..maths.notation import CASES, DEFAULTS
from ..maths.params import Params, _plant_of, _require_known, without_extensions
from ..maths.validation import common_shape, one_of, reason, valid
from .own_model import flaw_in_words, flaws


def subset(values: dict[str, Value], which: Value) -> Params:
    """The plants that a mask or a list of positions picks."""
    shape = common_shape(values)
    picked = {k: np.broadcast_to(v, shape)[which] if np.ndim(v) else v for k, v in values.items()}
    return _plant_of(DEFAULTS, picked)


class Sweep:
    """`p` with some parameters replaced by arrays. `plants` holds the points where `feasible` is true."""

    def __init__(self, p: Params, **arrays: Value) -> None:
        _require_known(arrays, vars(p))
        self.values = vars(p) | {name: np.asarray(array, float) for name, array in arrays.items()}
        self.feasible = valid(self.values)
        self.plants = subset(self.values, self.feasible)

    def keep(self, which: np.ndarray) -> None:
        """Count only these of `plants` as feasible."""
        self.feasible[self.feasible] = which
        self.plants = subset(self.values, self.feasible)

    def spread(self, results: Value) -> np.ndarray:
        """Results for `plants`, back on the grid, with NaN as the gap that a plot leaves open."""
        grid = np.full(self.feasible.shape, np.nan)
        grid[self.feasible] = results
        return grid


def usable(
    p: Params, cases: Iterable[int], model: str | Model, integer: bool, arrays: Mapping[str, Value]
) -> Sweep:
    """The plants with these values that are valid, have a lot, and can be run by the model."""
    sweep = Sweep(p, **arrays)
    sweep.keep(lot_rules.leave_a_lot(sweep.plants, integer))
    for case in cases:
        sweep.keep(flaws(sweep.plants, case, model) == "")
    return sweep


def why_unusable(sweep: Sweep, i: int, model: str | Model) -> str:
    values = vars(one_of(sweep.values, i))
    if not valid(values):
        return reason(values, ())
    found = [flaws(subset(sweep.values, i), case, model).item() for case in CASES]
    return flaw_in_words(model, max(found)) if any(found) else lot_rules.clash(one_of(sweep.values, i))


def trial_values(p: Params) -> dict[str, float]:
    """A value for each extension: the plant's own, or else one in proportion to the plant."""
    trial = {
        "h_b": 2.5 * max(p.h, p.C_ei),
        "vehicle_capacity": p.P * p.t_p / 15,
        "theta_sd": p.theta / 1.75,
        "rework_share": 0.6,
        "P_r": p.P / 3,
        "C_r": 0.24 * p.C,
        "wear": 0.1 / p.t_p,
        "carbon_price": 50,
    }
    trial |= {name: getattr(p, name) for name in trial if getattr(p, name) != DEFAULTS[name]}
    base = vars(without_extensions(p)) | {"P_r": trial["P_r"]}
    for name in ("theta_sd", "rework_share", "wear"):
        while not valid(base | {name: trial[name]}):
            trial[name] /= 2
    return {name: float(value) for name, value in trial.items()}


def run_time_bounds(p: Params) -> tuple[float, float]:
    """A range of t_p around the plant's own, from just above the shortest run that meets demand."""
    shortest = p.D * p.t_m / ((1 - defects.mean_share(without_extensions(p))) * p.P - p.D)
    low = float(Context(prec=2, rounding=ROUND_CEILING).create_decimal(max(1.01 * shortest, p.t_p / 32)))
    return min(low, p.t_p), 4 * p.t_p
