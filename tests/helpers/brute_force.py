"""A referee for `optimize`: a grid search over cost formulas of its own, on plants that are hard for it.

The tests try a few plants. `python tests/brute_force.py 3000` tries that many, and a last word
`rules` gives them lot rules.
"""

import sys
from types import SimpleNamespace

import numpy as np

import sepq


def price(p, case, x, n, t_p):
    """Cost and emission per unit time. The cost is inf where the plan is not allowed."""
    reach, drawn = 3**0.5 * p.theta_sd, p.D * (case == 2)
    mean, Q = p.theta + p.wear * t_p / 2, x * (p.lot_multiple or p.P * t_p)
    stops = Q / (p.P * t_p)
    T_P = stops * (t_p + p.t_m)

    def lot(share):
        good = Q * (1 - share * (1 - p.rework_share))
        T_R = Q * share * p.rework_share / p.P_r
        return good / p.D, T_R, good / p.D - T_P - T_R, good - drawn * (T_P + T_R)

    trips = n * np.maximum(np.ceil(lot(mean - reach)[3] / n / p.vehicle_capacity * (1 - 1e-9)), 1)
    paid = emitted = 0
    for share in (mean - p.theta_sd, mean + p.theta_sd):
        _, T_R, T_D, shipped = lot(share)
        waiting = shipped * T_D * (n - 1) / (2 * n)
        held = ((Q - drawn * T_P) * T_P + Q * p.t_m * stops / x) / 2 + (shipped + drawn * T_R / 2) * T_R
        defects = share * Q * (p.C_r * p.rework_share + p.C_s * (1 - p.rework_share))
        emitted += (p.C_ek + p.C_ep * Q + p.C_ei * (held + waiting) + p.C_et * trips + p.C_em * stops) / 2
        paid += (p.K + stops * (p.K_s + p.K_m) + p.C * Q + defects + p.K_T * trips) / 2
        paid += (p.h * (held + waiting) + p.h_b * (shipped**2 / (2 * p.D) - waiting)) / 2
    T, idle = lot(mean)[0], lot(mean + reach)[2]
    allowed = ((1 - mean - reach) * Q > p.D * T_P * (1 + 1e-8)) & (idle > 0) & (mean >= reach)
    allowed &= p.theta + p.wear * t_p + reach < 1
    for low, high in ((p.min_lot, Q), (Q, p.max_lot), (T, p.max_cycle), (p.setup_time, idle)):
        allowed &= low <= high * (1 + 1e-13)
    return np.where(allowed, (paid + emitted) / T, np.inf), emitted / T / p.carbon_price


def search(p, case, free, bounds, cap=np.inf, goal=0):
    """The least cost (goal 0) or emission (goal 1): a wide grid, then finer ones round its best plans."""

    def values(x, n, t_p):
        figures = price(p, case, x, n, t_p)
        return np.where((figures[1] <= cap) & (figures[0] < np.inf), figures[goal], np.inf)

    def wholes(dense, most):
        return np.unique(np.r_[1:dense, np.geomspace(dense, most, 24).round()])

    xs, ns = wholes(25, 1e6), wholes(17, 5000) if "n" in free else np.array([p.n])
    ts = np.geomspace(*bounds, 48) if "t_p" in free else np.array([p.t_p])
    grid = values(xs[:, None, None], ns[:, None], ts)
    leaders = np.argsort(grid.min(axis=2), axis=None)[:16]
    i, j = np.unravel_index(leaders, grid.shape[:2])
    x, n, t = xs[i], ns[j], ts[grid[i, j].argmin(axis=1)]
    steps, best = np.linspace(-1, 1, 7), grid.min()
    for width in 0.4 * 0.4 ** np.arange(14):
        near_x, near_n = (
            np.maximum(np.round(v[:, None] + np.maximum(width * v[:, None], 3) * steps), 1) for v in (x, n)
        )
        near_n = near_n if "n" in free else n[:, None]
        near_t = np.clip(t[:, None] * np.exp(width * steps), ts[0], ts[-1])
        grid = values(near_x[:, :, None, None], near_n[:, None, :, None], near_t[:, None, None, :])
        at = np.unravel_index(grid.reshape(len(x), -1).argmin(axis=1), grid.shape[1:])
        x, n, t = (v[np.arange(len(v)), k] for v, k in zip((near_x, near_n, near_t), at, strict=True))
        best = min(best, grid.min())
    return best


def hard_plant(rng):
    """Rates, times and costs over several orders of magnitude; often with vehicles, seldom with wear."""

    def spread(low, high, chance=1.0):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))) * (rng.random() < chance))

    D, t_p, h, theta = spread(1, 1e6), spread(1e-3, 1e2), spread(1e-3, 1e2), spread(0.002, 0.2, 0.9)
    t_m = t_p * spread(0.001, 0.2, 0.9)
    P = D * (1 + t_m / t_p) / 0.6 * spread(1.01, 20)
    unit, fixed = h * t_p, h * P * t_p**2  # holding an item, and a run's output, for a run
    values = {"P": P, "D": D, "t_p": t_p, "t_m": t_m, "theta": theta, "n": int(rng.integers(1, 9)), "h": h}
    values |= {name: unit * spread(0.01, 30, 0.7) for name in ("C", "C_s", "C_ep", "C_r")}
    values |= {name: fixed * spread(1e-4, 1, 0.8) for name in ("K_s", "K_m", "C_et", "C_em")}
    values |= {"K": fixed * spread(1e-2, 1e2), "K_T": fixed * spread(1e-3, 3), "C_ei": h * spread(0.05, 50)}
    values |= {"h_b": h * spread(0.5, 300, 0.7), "vehicle_capacity": P * t_p * spread(0.01, 3, 0.6) or np.inf}
    values |= {"theta_sd": theta * spread(0.05, 0.5, 0.3), "wear": spread(0.005, 0.03, 0.3) / t_p}
    values |= {"rework_share": spread(0.1, 1, 0.3), "P_r": D * spread(1, 9), "carbon_price": spread(1, 100)}
    if rng.random() < 0.6:  # the best plan is then a few full vehicles, which several x and n can fill
        holding, lot = h + values["C_ei"], P * t_p * spread(0.1, 0.5)
        per_lot = holding * lot**2 / D
        values |= {name: per_lot * spread(0.02, 0.3) for name in ("K", "K_T", "K_m")}
        values |= {name: per_lot * spread(0.001, 0.03) for name in ("K_s", "C_et", "C_em")}
        values |= {"vehicle_capacity": lot * spread(0.15, 0.6), "h_b": holding * spread(1.1, 4)}
        values["t_m"] = t_m / 10
    values["C_ek"] = values["K"] * (values["n"] % 2)
    return sepq.Params(**values)


def with_rules(p, rng):
    """Some lot rules, near enough to the best lot to bind. One lot at least keeps them all."""
    if rng.random() < 0.6:
        p = p.replace(lot_multiple=sepq.solve(p, 1, "balanced", integer=False).Q / rng.uniform(0.7, 60))
    x = np.ceil(sepq.solve(p, 1, "balanced").x * np.exp(rng.uniform(-1.2, 1.2)))
    s = sepq.evaluate(p, x=x, model="balanced")
    worst = p.replace(theta=p.theta + 3**0.5 * p.theta_sd, theta_sd=0)
    idle, room = sepq.evaluate(worst, x=x, model="balanced").T_D, 1 + rng.uniform(0.001, 0.3, 4)
    rules = {"min_lot": s.Q / room[0], "max_lot": s.Q * room[1], "max_cycle": s.T * room[2]}
    rules["setup_time"] = idle / room[3]
    return p.replace(**{name: value for name, value in rules.items() if rng.random() < 0.4})


def trial(seed, rules=False):
    """`optimize` against the grid on one plant. Odd seeds have a cap, most often a tight one."""
    rng = np.random.default_rng(seed)
    p, case = hard_plant(rng), int(rng.integers(1, 3))
    p = with_rules(p, rng) if rules else p
    free = [("n", "t_p"), ("n", "t_p"), ("t_p",), ("n",)][rng.integers(4)]
    bounds = p.t_p / rng.uniform(2, 40), p.t_p * rng.uniform(1, 8)
    given = bounds if "t_p" in free else None
    best, cap = sepq.optimize(p, case, free, given), np.inf
    uncapped = best.TCU
    if seed % 2:
        lowest = min(search(p, case, free, bounds, goal=1), best.emissions) * (1 + 1e-9)
        cap = lowest + max(best.emissions - lowest, 0) * rng.random() ** 2
        best = sepq.optimize(p, case, free, given, cap)
    emission = price(p, case, best.x, best.params.n, best.params.t_p)[1]
    return SimpleNamespace(
        excess=best.TCU / search(p, case, free, bounds, cap) - 1,
        keeps_cap=emission <= cap * (1 + 1e-9),
        binding=uncapped * (1 + 1e-9) < best.TCU,
    )


if __name__ == "__main__":
    trials = [trial(seed, "rules" in sys.argv) for seed in range(int(sys.argv[1]))]
    failed = [seed for seed, t in enumerate(trials) if t.excess > 1e-8 or not t.keeps_cap]
    print(f"{len(trials)} plants, {sum(t.binding for t in trials)} with a cap that binds")
    print(f"the grid came within 1e-6 on {sum(abs(t.excess) < 1e-6 for t in trials)}, and won on {failed}")
    sys.exit(bool(failed))
