"""The package's own formulas on SymPy symbols."""

import math
import re
from types import SimpleNamespace

import sympy as sp

from ..maths.arrays import Value
from ..maths.curve import Model
from ..maths.cycle import Cycle
from ..maths.model import costs_of, name_of
from ..maths.notation import DEFAULTS, DESCRIBED, PARAMETERS, REQUIRED
from ..maths.params import Params
from ..maths.validation import ParameterError
from ..solving.own_model import is_own
from ..solving.solve import _formulas

_Model = str | Model
_LINE = 90  # characters of a formula as text, which fill about the line of a page
SYMBOLS = {name: sp.Symbol(PARAMETERS[name].tex, positive=True) for name in REQUIRED}
Q, x = sp.symbols("Q x", positive=True)


def _symbol(name: str) -> sp.Symbol:
    """One that is not described keeps its name, which SymPy sets well: xi as ξ, and c_1 with an index."""
    return SYMBOLS.get(name) or sp.Symbol(DESCRIBED[name].tex if name in DESCRIBED else name, positive=True)


class _Plant(SimpleNamespace):
    """The paper's parameters as symbols, with the extensions switched off. Any other name is one of yours."""

    def __getattr__(self, name: str) -> sp.Symbol:
        if name.startswith("_"):
            raise AttributeError(name)
        return _symbol(name)


plant = _Plant(**SYMBOLS, **{k: int(v) if v < sp.oo else sp.oo for k, v in DEFAULTS.items()})


def _exact(formula: Value) -> Value:
    """With e for `math.e`, and 1/2 for 0.5, so that a user's formula can be compared exactly."""
    if not isinstance(formula, sp.Expr):
        return formula
    formula = formula.xreplace({sp.Float(math.e): sp.E})
    return formula.xreplace({number: sp.Rational(str(number)) for number in formula.atoms(sp.Float)})


def sub_cycles(case: int, model: _Model = "paper") -> sp.Expr:
    """x as a function of Q (Eqs. 4, 31)."""
    formulas = _formulas(case, model)
    if is_own(formulas) and sp.cancel(_exact(formulas(plant, case, x).Q) / x).has(x):
        raise ParameterError(f"the lot Q of the model {name_of(model)} is not proportional to x")
    return Q / _exact(formulas(plant, case, 1).Q)


def cycle(case: int, model: _Model = "paper") -> Cycle:
    """The cycle as a function of Q."""
    return Cycle(*map(_exact, _formulas(case, model)(plant, case, sub_cycles(case, model))))


def _costs(case: int, model: _Model) -> list[sp.Expr]:
    costs = costs_of(_formulas(case, model), plant, sub_cycles(case, model), cycle(case, model))
    return [_exact(sp.sympify(cost)) for cost in costs.values()]


def cycle_cost(case: int, model: _Model = "paper") -> sp.Expr:
    """TC(Q) (Eqs. 22, 52)."""
    return sum(_costs(case, model))


def _period(case: int, model: _Model) -> sp.Expr:
    """T / Q, once it is certain that TCU has the form a/Q + b·Q + c."""
    period = sp.factor(cycle(case, model).T / Q)
    if is_own(_formulas(case, model)) and (period.has(Q) or sp.simplify(cycle_cost(case, model).diff(Q, 3))):
        raise ParameterError(f"the cost of the model {name_of(model)} is not a/Q + b*Q + c: use symbolic.TCU")
    return period


def _coefficients(cost: sp.Expr) -> list[sp.Expr]:
    """Those of 1, Q² and Q in a quadratic, by Taylor's formula."""
    return [cost.diff(Q, k).subs(Q, 0) / sp.factorial(k) for k in (0, 2, 1)]


def abc(case: int, model: _Model = "paper") -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """a, b and c of TCU = a/Q + b·Q + c."""
    period = _period(case, model)
    a, b, c = (coefficient / period for coefficient in _coefficients(cycle_cost(case, model)))
    return a, b, c


def TCU(case: int, model: _Model = "paper") -> sp.Expr:
    """TCU(Q) (Eqs. 23, 53)."""
    return cycle_cost(case, model) / cycle(case, model).T


def _in_short_equations(case: int, model: _Model) -> list[tuple[sp.Expr, sp.Expr]]:
    """a, b and c; τ, which is T/Q; and then each long sum that those call by a letter."""
    _period(case, model)
    a, b, c, tau = sp.symbols(r"a b c \tau", cls=sp.Dummy)
    by_cost = [_coefficients(cost) for cost in _costs(case, model)]
    fixed, holding, constant = (sum(terms) for terms in zip(*by_cost, strict=True))
    sums: dict[sp.Expr, sp.Expr] = {}

    def shortened(term: sp.Expr) -> sp.Expr:
        if term.is_Add:
            return sp.Add(*map(shortened, term.args))
        for factor in sorted(term.atoms(sp.Add), key=lambda factor: (-len(str(factor)), str(factor))):
            if len(str(term)) > _LINE and term.has(factor):
                term = term.xreplace({factor: sums.setdefault(factor, sp.Dummy(f"u_{len(sums) + 1}"))})
        return term

    wholes = fixed / tau, sp.factor_terms(holding) / tau, constant / tau, cycle(case, model).T.subs(Q, 1)
    equations = [(name, shortened(whole)) for name, whole in zip((a, b, c, tau), wholes, strict=True)]
    while waiting := list(sums.items())[len(equations) - len(wholes) :]:  # a sum may hold further ones
        equations += [(name, shortened(long_sum)) for long_sum, name in waiting]
    return equations


def latex(case: int, model: _Model = "paper") -> str:
    """TCU by way of a, b and c, as an `aligned` block that fits a page. It needs amsmath, and maths mode."""
    lines = [r"TCU &= \frac{a}{Q} + b\,Q + c"]
    for name, formula in _in_short_equations(case, model):
        line, length = f"{sp.latex(name)} &=", 0
        for term in formula.as_ordered_terms():
            if length and length + len(str(term)) > _LINE:
                lines.append(line)
                line, length = r"&\quad", 0
            tex = sp.latex(term)
            line += f" {tex}" if tex.startswith("-") or line.endswith("=") else f" + {tex}"
            length += len(str(term))
        lines.append(line)
    return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"


def equal(left: sp.Expr, right: sp.Expr) -> bool:
    """Whether two expressions are the same. For rational ones that is decided by exact arithmetic.

    >>> equal((Q**2 - 1) / (Q - 1), Q + 1), equal(Q, 2 * Q)
    (True, False)
    """
    numerator = sp.numer(sp.together(left - right))
    if not numerator.is_polynomial():  # it has a root or an exponential
        return sp.simplify(sp.expand(numerator)) == 0
    polynomials, *_ = sp.ring(list(numerator.free_symbols), sp.QQ)  # these expand far faster than sp.expand
    return not polynomials(numerator)


def written(text: str, evaluate: bool = True, **where: str) -> sp.Expr:
    """A formula typed in the parameters' names. `where` spells out its abbreviations, each before its use.

    >>> written("F / Q", F="K + n*K_T")
    (K + K_T*n)/Q
    """
    names = {name: _symbol(name) for name in re.findall(r"[A-Za-z]\w*", text)}
    names |= SYMBOLS | {"sqrt": sp.sqrt, "exp": sp.exp, "log": sp.log}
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
    names = [name for name in vars(p) if name not in DEFAULTS]
    return expression.xreplace({_symbol(name): sp.Float(getattr(p, name)) for name in names})
