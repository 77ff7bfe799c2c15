"""A plant takes parameters of one's own, and still refuses a slip."""

import pickle

import numpy as np
import pytest
from greener import PLANT

import sepq
from sepq.solving.grid import Sweep


def test_they_are_part_of_the_plants_value(p):
    assert p.to_dict() | {"G": 10_000, "xi": 0.3, "m": 1e-4} == PLANT.to_dict()
    assert PLANT.replace(G=5, K=7) == p.replace(K=7).add(m=1e-4, xi=0.3).add(G=5)
    assert p != PLANT != p and PLANT.replace(G=5) != PLANT
    assert hash(p.add(a=1, b=2)) == hash(p.add(b=2, a=1))
    assert eval(repr(PLANT), {"Params": sepq.Params}) == PLANT == pickle.loads(pickle.dumps(PLANT))
    assert sepq.solve(PLANT, model="paper").TCU == sepq.solve(p).TCU


def test_they_may_be_arrays_and_a_grid_keeps_them(p):
    assert p.replace(K=[1, 2]).add(G=[[1], [-2], [3]]).shape == (3, 2)
    grid = Sweep(PLANT, G=[0, np.nan, 5], P=[[100], [12_000]])
    assert grid.feasible.tolist() == [[False] * 3, [True, False, True]]
    assert grid.plants.G.tolist() == [0, 5] and grid.plants.xi == 0.3


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: PLANT.replace(xii=1), "did you mean xi"),
        (lambda: sepq.example().replace(G=1), "unknown parameter 'G'"),
        (lambda: sepq.Params(**PLANT.to_dict()), "unknown parameter 'G'"),
        (lambda: Sweep(PLANT, thetta=[1]), "did you mean theta"),
        (lambda: sepq.sensitivity(PLANT, "xii", model="paper"), "did you mean xi"),
        (lambda: PLANT.add(G=1), "has G already"),
        (lambda: PLANT.add(h_b=1), "has h_b already"),
        (lambda: PLANT.add(x=1), "cannot name"),
        (lambda: PLANT.add(shape=1), "cannot name"),
        (lambda: PLANT.add(B="5"), "B = '5', but it must be a finite number"),
        (lambda: PLANT.replace(G=[1, 2]).add(B=[1, 2, 3]), "must broadcast"),
        (lambda: sepq.describe("K", "k"), "cannot name"),
        (lambda: sepq.describe("K2", "$K$"), "needs one that the paper does not use"),
    ],
)
def test_a_slip_is_refused(call, message):
    with pytest.raises(sepq.ParameterError, match=message):
        call()
