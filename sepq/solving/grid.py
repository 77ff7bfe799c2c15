"""Grids of plants, which go on past the points that are not valid, and values to try on them."""

from decimal import ROUND_CEILING, Context

import numpy as np

from ..maths import defects
from ..maths.arrays import Value
from ..maths.notation import DEFAULTS, PARAMETERS
from ..maths.params import Params, plant_of, require_known, without_extensions
from ..maths.validation import common_shape, valid


def subset(values: dict[str, Value], which: Value, *origin: Value) -> Params:
    """The plants that a mask or a list of positions picks."""
    shape = common_shape(values)
    picked = {k: np.broadcast_to(v, shape)[which] if np.ndim(v) else v for k, v in values.items()}
    return plant_of(DEFAULTS, picked, *origin)


class Sweep:
    """`p` with some parameters replaced by arrays. `plants` holds the points where `feasible` is true."""

    def __init__(self, p: Params, **arrays: Value) -> None:
        require_known(arrays, PARAMETERS | vars(p))
        self.values = vars(p) | {name: np.asarray(array, float) for name, array in arrays.items()}
        self.feasible = valid(self.values)
        self.plants = subset(self.values, self.feasible, p.is_the_papers, p.underived_but(arrays))

    def spread(self, results: Value) -> np.ndarray:
        """Results for `plants`, back on the grid, with NaN as the gap that a plot leaves open."""
        grid = np.full(self.feasible.shape, np.nan)
        grid[self.feasible] = results
        return grid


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
