"""Polynomials whose coefficients may be arrays.

Passing `X` through a model's own formulas collects its cost by powers of x. So the solver needs no second,
hand-expanded copy of any formula, and loses no digits to differencing.
"""

from itertools import permutations
from typing import NoReturn

import numpy as np

from .arrays import Value, is_zero


class Polynomial:
    """A sum of terms c·x^i·t^j, stored as {(i, j): c}.

    >>> ((X + 3) * (X - 1)).terms
    {(2, 0): 1, (1, 0): 2, (0, 0): -3}
    """

    __array_ufunc__ = None  # so that `array * polynomial` comes here
    __iter__ = None  # indexing never runs out, so it must not pass for a sequence

    def _has_no_value(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("a polynomial has no one value")

    # Or `Q == 24000` and `if x` would pass over it in silence.
    __eq__ = __ne__ = __bool__ = __array__ = _has_no_value

    def __init__(self, terms: dict[tuple[int, int], Value]) -> None:
        self.terms = terms

    def __getitem__(self, power_of_x: int) -> Value:
        return self.terms.get((power_of_x, 0), 0)

    def __add__(self, other: Value) -> "Polynomial":
        terms = self.terms.copy()
        for powers, c in terms_of(other).items():
            terms[powers] = terms[powers] + c if powers in terms else c
        return Polynomial(terms)

    def __sub__(self, other: Value) -> "Polynomial":
        terms = self.terms.copy()
        for powers, c in terms_of(other).items():
            terms[powers] = terms[powers] - c if powers in terms else -c
        return Polynomial(terms)

    def __rsub__(self, other: Value) -> "Polynomial":
        return Polynomial(terms_of(other)) - self

    def __mul__(self, other: Value) -> "Polynomial":
        terms: dict[tuple[int, int], Value] = {}
        if not isinstance(other, Polynomial):
            for powers, c in () if is_zero(other) else self.terms.items():
                terms[powers] = other if type(c) is int and c == 1 else c * other  # which spares an array
            return Polynomial(terms)
        for (k, m), b in other.terms.items():
            for (i, j), a in self.terms.items():
                powers, c = (i + k, j + m), a * b
                terms[powers] = terms[powers] + c if powers in terms else c
        return Polynomial(terms)

    def __neg__(self) -> "Polynomial":
        return 0 - self

    def __pow__(self, exponent: int) -> "Polynomial":
        if exponent < 1 or exponent != int(exponent):
            return NotImplemented
        return self if exponent == 1 else self * self ** (exponent - 1)

    def __truediv__(self, divisor: Value) -> "Polynomial":
        if isinstance(divisor, Polynomial):
            return self * (1 / divisor)
        return Polynomial({powers: c / divisor for powers, c in self.terms.items()})

    def __rtruediv__(self, dividend: Value) -> "Polynomial":
        """For a single term only, which gives negative powers."""
        (((i, j), c),) = self.terms.items()
        return Polynomial({(-i, -j): dividend / c})

    __radd__ = __add__
    __rmul__ = __mul__


def terms_of(value: Value) -> dict[tuple[int, int], Value]:
    if isinstance(value, Polynomial):
        return value.terms
    return {} if is_zero(value) else {(0, 0): value}


X = Polynomial({(1, 0): 1})
RUN_TIME = Polynomial({(0, 1): 1})


# Below, many polynomials in t_p at once: each is a row of coefficients, the constant first.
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
