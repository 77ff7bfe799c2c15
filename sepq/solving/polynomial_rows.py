"""Many polynomials in t_p at once: each is a row of coefficients, the constant first."""

from itertools import permutations

import numpy as np

from ..maths.arrays import Value
from ..maths.polynomial import terms_of

TERMS = 5  # areas are quartic in t_p, because wear makes output quadratic
QUOTIENT_RULE = np.zeros((TERMS, TERMS, 2 * TERMS - 2))  # by power: of the period, the numerator, the slope
for _i, _j in permutations(range(TERMS), 2):
    QUOTIENT_RULE[_j, _i, _i + _j - 1] = _i - _j


def coefficients(value: Value, power_of_x: int = 0, shift: int = 0) -> np.ndarray:
    """The coefficients of t_p⁰, t_p¹, … that go with this power of x, in `value` times t_p^shift."""
    terms = [terms_of(value).get((power_of_x, j - shift), 0) for j in range(TERMS)]
    return np.array(np.broadcast_arrays(*terms), float).T


def roots(polynomials: np.ndarray, up_to: Value) -> np.ndarray:
    """The real part of each row's roots, padded with NaN. A point too many is harmless; one too few is not.

    They are a companion matrix's eigenvalues, as in `np.roots`, which takes one polynomial at a time.
    """
    scaled = polynomials * up_to ** np.arange(polynomials.shape[1])
    sizes = np.abs(scaled)
    matters = sizes > 1e-15 * sizes.max(axis=1, keepdims=True)  # none does in a row that holds an inf
    degrees = (matters * np.arange(scaled.shape[1])).max(axis=1)
    found = np.full((len(scaled), max(degrees.max(), 1)), np.nan)
    for degree in set(degrees.tolist()) - {0}:
        alike = scaled[degrees == degree, : degree + 1]
        companion = np.tile(np.eye(degree, k=-1), (len(alike), 1, 1))
        companion[:, :, -1] = -alike[:, :-1] / alike[:, -1:]
        found[degrees == degree, :degree] = np.linalg.eigvals(companion).real
    slopes = scaled[:, 1:] * np.arange(1, scaled.shape[1])
    for _ in range(2):  # Newton's steps give a small root the digits that a large one cost it
        step = at(scaled, found) / at(slopes, found)
        found -= np.where(np.abs(step) < 1e-3, step, 0)
    return found * up_to


def roots_by_row(polynomials: list[np.ndarray], up_to: np.ndarray) -> np.ndarray:
    """In each row, the roots of that row in all of `polynomials`."""
    stacked = np.zeros((len(up_to), len(polynomials), max(each.shape[-1] for each in polynomials)))
    for i, each in enumerate(polynomials):
        stacked[:, i, : each.shape[-1]] = each
    found = roots(stacked.reshape(-1, stacked.shape[2]), np.repeat(up_to, len(polynomials), axis=0))
    return found.reshape(len(up_to), -1)


def at(polynomials: np.ndarray, t: np.ndarray) -> np.ndarray:
    """Each polynomial at the points in its own row of `t`."""
    value = polynomials[..., -1:]
    for power in reversed(range(polynomials.shape[-1] - 1)):
        value = value * t + polynomials[..., power, None]
    return value


def slope(numerator: np.ndarray, period: np.ndarray) -> np.ndarray:
    """The slope of their ratio, times period²."""
    return np.einsum("...i,...ik->...k", numerator, np.einsum("...j,jik->...ik", period, QUOTIENT_RULE))
