"""The package's own formulas on SymPy symbols."""

import re
from types import SimpleNamespace

import sympy as sp

from ..maths.cycle import Cycle, costs
from ..maths.notation import DEFAULTS, PARAMETERS, REQUIRED
from ..maths.params import Params
from ..maths.solver import MODELS

SYMBOLS = {name: sp.Symbol(PARAMETERS[name].tex, positive=True) for name in REQUIRED}
plant = SimpleNamespace(**SYMBOLS, **{k: int(v) if v < sp.oo else sp.oo for k, v in DEFAULTS.items()})
Q, x = sp.symbols("Q x", positive=True)


def sub_cycles(case: int, model: str = "paper") -> sp.Expr:
    """x as a function of Q (Eqs. 4, 31)."""
    return Q / MODELS[model](plant, case, 1).Q


def cycle(case: int, model: str = "paper") -> Cycle:
    """The cycle as a function of Q."""
    return MODELS[model](plant, case, sub_cycles(case, model))


def cycle_cost(case: int, model: str = "paper") -> sp.Expr:
    """TC(Q) (Eqs. 22, 52)."""
    return sum(costs(plant, sub_cycles(case, model), cycle(case, model)).values())


def abc(case: int, model: str = "paper") -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """a, b and c of TCU = a/Q + b·Q + c, by Taylor's formula on the cycle cost."""
    total, period = cycle_cost(case, model), sp.factor(cycle(case, model).T / Q)
    a, c, b = (total.diff(Q, k).subs(Q, 0) / sp.factorial(k) / period for k in range(3))
    return a, b, c


def TCU(case: int, model: str = "paper") -> sp.Expr:
    """TCU(Q) (Eqs. 23, 53)."""
    return cycle_cost(case, model) / cycle(case, model).T


def equal(left: sp.Expr, right: sp.Expr) -> bool:
    """Whether two rational expressions are the same, by exact arithmetic.

    >>> equal((Q**2 - 1) / (Q - 1), Q + 1), equal(Q, 2 * Q)
    (True, False)
    """
    numerator = sp.numer(sp.together(left - right))
    polynomials, *_ = sp.ring(list(numerator.free_symbols), sp.QQ)  # these expand far faster than sp.expand
    return not polynomials(numerator)


def written(text: str, evaluate: bool = True, **where: str) -> sp.Expr:
    """A formula typed in the parameters' names. `where` spells out its abbreviations, each before its use.

    >>> written("F / Q", F="K + n*K_T")
    (K + K_T*n)/Q
    """
    names = {name: sp.Symbol(name, positive=True) for name in re.findall(r"[A-Za-z]\w*", text)}
    names |= SYMBOLS | {"sqrt": sp.sqrt}
    for name, meaning in where.items():
        names[name] = sp.parse_expr(meaning, names | {"Q": Q, "x": x})
    return sp.parse_expr(text, names, evaluate=evaluate)


def typeset(text: str) -> str:
    """The formula as LaTeX, with its terms in the order typed.

    >>> print(typeset("(1 - theta)*Q/D"))
    \\frac{\\left(1 - \\theta\\right) Q}{D}
    """
    return sp.latex(written(text, evaluate=False), order="none")


def at(expression: sp.Expr, p: Params) -> sp.Expr:
    """The expression with a plant's numbers in place of the symbols."""
    return expression.xreplace({symbol: sp.Float(getattr(p, name)) for name, symbol in SYMBOLS.items()})
