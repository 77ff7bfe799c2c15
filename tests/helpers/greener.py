"""The extension of notebook 13: G is spent on cleaner technology."""

import sepq
from sepq.maths import balanced, exp

PLANT = sepq.example().add(G=10_000, xi=0.3, m=1e-4)
FREE = {"G": (0, 100_000)}


def costs(p, x, cycle, usual):
    left = 1 - p.xi * (1 - exp(-p.m * p.G))
    cut = {name: left * cost for name, cost in usual.items() if name.endswith("_emission")}
    return usual | cut | {"investment": p.G * cycle.T}


MODEL = sepq.Model(balanced.cycle, costs, "greener")
