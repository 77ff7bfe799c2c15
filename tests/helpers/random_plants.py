"""Seeded random plants that are valid by construction."""

import numpy as np

import sepq
from sepq.maths.notation import COST_EXTENSIONS


def random_plants(count, seed, extensions=()):
    """One Params of arrays. Each extension named is switched on in every plant."""
    rng = np.random.default_rng(seed)

    def spread(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), count))

    def cost(low, high):
        return spread(low, high) * (rng.random(count) > 0.1)

    D, t_p, theta = spread(100, 1e4), spread(0.05, 1), cost(0.005, 0.2)
    t_m = t_p * cost(0.005, 0.3)
    P = D * (1 + t_m / t_p) / 0.55 * spread(1.02, 4)  # no lot below has a defect share over 0.45
    h = spread(0.1, 10)
    values = {"P": P, "D": D, "t_p": t_p, "t_m": t_m, "theta": theta, "n": rng.integers(1, 12, count), "h": h}
    values |= {"C": cost(1, 100), "C_s": cost(0.1, 10), "K": spread(100, 2e4), "K_s": cost(1, 100)}
    values |= {"K_m": cost(10, 500), "K_T": spread(20, 1000), "C_ep": cost(0.1, 30), "C_ei": cost(0.1, 10)}
    values |= {"C_et": cost(1, 100), "C_em": cost(1, 50)}
    options = {
        "h_b": {"h_b": h * spread(0.3, 20)},
        "vehicle_capacity": {"vehicle_capacity": P * t_p * spread(0.02, 2)},
        "theta_sd": {"theta": theta + 0.01, "theta_sd": (theta + 0.01) * spread(0.1, 0.5)},
        "rework_share": {"rework_share": spread(0.1, 1), "P_r": D * spread(1, 5), "C_r": cost(1, 30)},
        "wear": {"wear": spread(0.005, 0.1) / t_p},
        "C_ek": {"C_ek": spread(100, 2e4)},
        "carbon_tax": {"carbon_tax": np.random.default_rng(seed + 1).choice([0, 0.4, 1, 3], count)},
    }
    assert tuple(options) == COST_EXTENSIONS
    for name in extensions:
        values |= options[name]
    return sepq.Params(**values)


def each(plants):
    """The plants one at a time."""
    for i in range(plants.shape[0]):
        yield sepq.Params(**{name: value[i] for name, value in plants.to_dict().items()})
