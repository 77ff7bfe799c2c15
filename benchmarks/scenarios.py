"""Many plants at once, with all 17 parameters varying."""

import warnings
from functools import partial

import numpy as np
from measure import python, report, side_by_side

import sepq

MILLION = 1_000_000


def inputs(count: int) -> dict[str, np.ndarray]:
    rng = np.random.default_rng(0)
    values = {name: rng.uniform(0.8 * v, 1.2 * v, count) for name, v in sepq.example().to_dict().items()}
    return values | {"n": rng.integers(1, 11, count)}


def solve(values: dict[str, np.ndarray], model: str, case: int) -> tuple[np.ndarray, np.ndarray]:
    s = sepq.solve(sepq.Params(**values), case, model)
    return s.Q, s.TCU


def million() -> None:
    from stockpyl.eoq import economic_production_quantity as epq

    values = inputs(MILLION)
    rows = list(zip(*(values[name].tolist() for name in ("K", "h", "D", "P")), strict=True))
    for model in ("paper", "balanced"):
        loop, total, *cases = side_by_side(
            lambda: [epq(K, h, D, P) for K, h, D, P in rows],
            lambda: sum(values.values()),
            *(partial(solve, values, model, case) for case in (1, 2)),
            rounds=15,
        )
        ours = max(cases)
        report(
            f"1M scenarios, {model}: stockpyl loop / ours",
            loop / ours,
            f"{loop:.3f} s / {ours:.3f} s",
            least=5,
        )
        report(
            f"1M scenarios, {model}: ours / sum of the inputs", ours / total, f"{ours:.3f} s / {total:.3f} s"
        )


def ten_million() -> None:
    small, large = inputs(MILLION), inputs(10 * MILLION)
    one, ten = side_by_side(*(partial(solve, values, "balanced", 2) for values in (small, large)), rounds=7)
    report("10M scenarios: time / time of 1M", ten / one, f"{ten:.3f} s / {one:.3f} s", most=15)


def memory() -> None:
    peak, size = python(__file__), 17 * 8 * 10 * MILLION
    report(
        "10M scenarios: peak memory / inputs",
        peak / size,
        f"{peak / 1e9:.2f} GB / {size / 1e9:.2f} GB",
        most=2.5,
    )


def optimize() -> None:
    warnings.filterwarnings("ignore", "t_p is on its")
    p = sepq.example()
    for name, plant in (
        ("the example", p),
        ("with extensions", p.replace(h_b=25, wear=0.2, vehicle_capacity=400)),
    ):
        cases = (partial(sepq.optimize, plant, case, ("n", "t_p"), (0.05, 2)) for case in (1, 2))
        report(f"optimize n and t_p, {name}: ms", 1000 * max(side_by_side(*cases, rounds=5)), "", most=1000)


if __name__ == "__main__":  # the process whose memory is measured
    solve(inputs(10 * MILLION), "balanced", 2)
