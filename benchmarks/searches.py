"""One plant and one model, beside what a user would write with SciPy."""

import math
from functools import partial
from types import SimpleNamespace

import numpy as np
from measure import report, side_by_side
from scipy.optimize import NonlinearConstraint, differential_evolution, minimize_scalar

import sepq
from sepq.maths import balanced, exp, sqrt
from sepq.solving.sensitivity import CHANGES

# Spending I on quality lowers the defect share. Items lose value the longer that a cycle lasts.
PLANT = sepq.example().replace(K=60_000, h_b=20).add(I=0, delta=2e-4, ageing=4)
QUALITY = sepq.Model(
    balanced.cycle,
    lambda p, x, cycle, usual: usual | {"quality": p.I * cycle.T},
    derive=lambda p: {"theta": 0.07 * exp(-p.delta * p.I)},
)
AGEING = sepq.Model(
    QUALITY, lambda p, x, cycle, usual: usual | {"ageing": p.ageing * cycle.area * sqrt(cycle.T)}
)
SPENDING = (0, 50_000)


def by_hand(p, x, spent=0, n=5, ageing=0):
    """TCU and the emissions of Case I, in plain floats."""
    theta, Q = 0.07 * math.exp(-p.delta * spent), x * p.P * p.t_p
    good = (1 - theta) * Q
    T, T_P = good / p.D, x * (p.t_p + p.t_m)
    waiting = (1 - 1 / n) / 2 * good * (T - T_P)
    area = Q * (T_P + p.t_m) / 2 + waiting
    emitted = p.C_ep * Q + p.C_ei * area + n * p.C_et + x * p.C_em
    cost = p.K + x * (p.K_s + p.K_m) + (p.C + theta * p.C_s) * Q + n * p.K_T
    cost += (p.h + ageing * math.sqrt(T)) * area + p.h_b * (good * T / 2 - waiting)
    return (cost + emitted) / T + spent, emitted / T


def compare(what, theirs, ours, rounds=5):
    """Each side returns its optimal costs, and ours must be no higher."""
    assert np.all(np.array(ours(), float) <= np.array(theirs()) * (1 + 1e-9)), what
    slow, fast = side_by_side(theirs, ours, rounds=rounds)
    report(f"{what}: SciPy / ours", slow / fast, f"{1000 * slow:.2f} ms / {1000 * fast:.2f} ms", least=2)


def evolved(cost, bounds, **more):
    whole = [isinstance(low, int) and low == 1 for low, _ in bounds]
    return differential_evolution(cost, bounds, integrality=whole, tol=1e-6, rng=0, **more).fun


def one_solve() -> None:
    p, plant = SimpleNamespace(**vars(PLANT)), PLANT
    compare(
        "solve, one plant",
        lambda: minimize_scalar(lambda x: by_hand(p, x)[0], bounds=(0.01, 100)).fun,
        lambda: sepq.solve(plant, 1, "balanced", integer=False).TCU,
        rounds=301,
    )


def own_model() -> None:
    def row(change, ageing):
        p = SimpleNamespace(**vars(PLANT) | {"delta": PLANT.delta * (1 + change / 100)})
        return evolved(lambda v: by_hand(p, *v, ageing=ageing)[0], [(1, 20), SPENDING])

    for what, model, ageing in (("closed form in x", QUALITY, 0), ("no closed form", AGEING, PLANT.ageing)):
        sweep = partial(sepq.sensitivity, PLANT, "delta", CHANGES, model, True, {"I": SPENDING}, case=1)
        compare(
            f"seven rows, {what}",
            lambda ageing=ageing: [row(change, ageing) for change in CHANGES],
            lambda sweep=sweep: sweep().TCU_1,
        )
    p, cap = SimpleNamespace(**vars(PLANT)), 205_000
    limit = NonlinearConstraint(lambda v: by_hand(p, *v)[1], 0, cap)
    free = {"I": SPENDING, "n": range(1, 21)}
    compare(
        "three decisions and a limit",
        lambda: evolved(
            lambda v: by_hand(p, *v, p.ageing)[0],
            [(1, 20), SPENDING, (1, 20)],
            constraints=limit,
            polish=False,
        ),
        lambda: sepq.optimize(PLANT, 1, free, model=AGEING, limits={"emissions": cap}).TCU,
    )


def formulas() -> None:
    from sympy.core.cache import clear_cache

    from sepq.book import symbolic

    for model in ("balanced", QUALITY):
        (seconds,) = side_by_side(lambda model=model: (clear_cache(), symbolic.latex(2, model)), rounds=5)
        report(
            f"symbolic.latex, {'an own' if model is QUALITY else 'the balanced'} model: seconds", seconds, ""
        )
