"""Polynomials whose coefficients may be arrays.

Passing `X` through a model's own formulas collects its cost by powers of x. So the solver needs no second,
hand-expanded copy of any formula, and loses no digits to differencing.
"""

from .arrays import Value, is_zero


def _times(a: Value, b: Value) -> Value:
    return b if isinstance(a, int) and a == 1 else a * b


class Polynomial:
    """A sum of terms c·x^i·t^j, stored as {(i, j): c}.

    >>> ((X + 3) * (X - 1)).terms
    {(2, 0): 1, (1, 0): 2, (0, 0): -3}
    """

    __array_ufunc__ = None  # so that `array * polynomial` comes here
    __iter__ = None  # indexing never runs out, so it must not pass for a sequence

    def __init__(self, terms: dict[tuple[int, int], Value]) -> None:
        self.terms = terms

    def __getitem__(self, power_of_x: int) -> Value:
        return self.terms.get((power_of_x, 0), 0)

    def __add__(self, other: Value) -> "Polynomial":
        terms = dict(self.terms)
        for powers, c in terms_of(other).items():
            terms[powers] = terms[powers] + c if powers in terms else c
        return Polynomial(terms)

    def __sub__(self, other: Value) -> "Polynomial":
        terms = dict(self.terms)
        for powers, c in terms_of(other).items():
            terms[powers] = terms[powers] - c if powers in terms else -c
        return Polynomial(terms)

    def __rsub__(self, other: Value) -> "Polynomial":
        return Polynomial(terms_of(other)) - self

    def __mul__(self, other: Value) -> "Polynomial":
        terms: dict[tuple[int, int], Value] = {}
        for (k, m), b in terms_of(other).items():
            for (i, j), a in self.terms.items():
                powers, c = (i + k, j + m), _times(a, b)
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
