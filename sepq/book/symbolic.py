"""The package's own formulas on SymPy symbols."""

import math
import re
from typing import NamedTuple, NoReturn

import sympy as sp
from sympy.printing.latex import LatexPrinter

from ..maths.arrays import Value, Values
from ..maths.cycle import Cycle, taxed
from ..maths.model import AnyModel, Model, as_model
from ..maths.notation import CASES, DEFAULTS, MAY_BE_INFINITE, OWN, PARAMETERS, REQUIRED, declared
from ..maths.params import Params, extensions_used
from ..maths.validation import ParameterError, unknown

_LINE = 90  # characters of a formula as text, which fill about the line of a page
SYMBOLS = {name: sp.Symbol(PARAMETERS[name].tex, positive=True) for name in REQUIRED}
# These switch nothing on, so they stay symbols too. A user's own may be written with the same letter.
SYMBOLS |= {name: sp.Dummy(PARAMETERS[name].tex, positive=True) for name in ("P_r", "C_r", "carbon_price")}
Q, x = sp.symbols("Q x", positive=True)
_SWITCHED_OFF = {name: int(v) if v < sp.oo else sp.oo for name, v in DEFAULTS.items() if name not in SYMBOLS}


def _letters(name: str) -> str:
    """One that is not described keeps its name, which SymPy sets well: xi as ξ, and c_1 with an index."""
    return (
        name
        if declared(name).tex.startswith(r"\mathrm") and not declared(name).meaning
        else declared(name).tex
    )


def _symbol(name: str) -> sp.Symbol:
    if name in OWN and (
        same := [other for other in OWN if other != name and _letters(other) == _letters(name)]
    ):
        raise ParameterError(f"{name} and {same[0]} have one symbol, {_letters(name)}: `describe` one afresh")
    return SYMBOLS.get(name) or sp.Symbol(_letters(name) if name in OWN else name, positive=True)


class _Plant(Values):
    """The parameters as symbols, with the extensions switched off. Yours are those added or described."""

    def __getattr__(self, name: str) -> Value:
        if name.startswith("_") or name == "carbon_tax":
            return super().__getattr__(name)
        if name not in OWN:
            raise ParameterError(f"{unknown(name, [*SYMBOLS, *OWN])} (one of your own needs `add` first)")
        return _symbol(name)


plant = _Plant(**SYMBOLS, **_SWITCHED_OFF)


class _Unknown:
    """Stands for any value, and refuses to be tested. SymPy would take `p.mode == 1` to be false."""

    def _same(self, *_: object, **__: object) -> "_Unknown":
        return self

    def _refuse(self, *_: object) -> NoReturn:
        raise ParameterError(
            "the model branches on a value, by `if` or `==`, so one formula cannot stand for it: "
            "write a model for each branch, or use sepq.maths.where with < or >"
        )

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = _same
    __pow__ = __rpow__ = __neg__ = __abs__ = __lt__ = __le__ = __gt__ = __ge__ = __and__ = __or__ = _same
    __array_ufunc__ = __array_function__ = _same
    __bool__ = __eq__ = __ne__ = _refuse


class _Formulas(NamedTuple):
    """One cycle, in x or in Q."""

    cycle: Cycle
    costs: list[Value]
    revenue: Value


def _run(p: Values, case: int, model: Model, x: Value) -> _Formulas:
    p = p.replace(**model.derived(p))
    cycle = model(p, case, x)
    return _Formulas(
        cycle, list(taxed(p, model.costs_of(p, x, cycle)).values()), model.revenue_of(p, x, cycle)
    )


def _exact(formula: Value) -> Value:
    """With e for `math.e`, and 1/2 for 0.5, so that a user's formula can be compared exactly."""
    if not isinstance(formula, sp.Expr):
        return formula
    formula = formula.xreplace({sp.Float(math.e): sp.E})
    return formula.xreplace({number: sp.Rational(str(number)) for number in formula.atoms(sp.Float)})


def sub_cycles(case: int, model: AnyModel = "paper") -> sp.Expr:
    """x as a function of Q (Eqs. 4, 31)."""
    model = as_model(model)
    if case not in CASES:
        raise ParameterError(f"case = {case!r}, but it must be 1 or 2")
    try:
        lot = _exact(_run(plant, case, model, x).cycle.Q)
        if not model.is_proved:
            _run(
                Values(**_SWITCHED_OFF, **dict.fromkeys([*SYMBOLS, *OWN], _Unknown())),
                case,
                model,
                _Unknown(),
            )
    except TypeError as error:
        raise ParameterError(
            f"the model {model.name} fails on symbols ({error}). In place of NumPy's functions, min, max and "
            "if, use exp, log, sqrt, minimum, maximum and where from sepq.maths"
        ) from error
    if not model.is_proved and sp.cancel(lot / x).has(x):
        raise ParameterError(f"the lot Q of the model {model.name} is not proportional to x")
    return Q / lot.subs(x, 1)


def _formulas(case: int, model: AnyModel) -> _Formulas:
    cycle, costs, revenue = _run(plant, case, as_model(model), sub_cycles(case, model))
    return _Formulas(
        Cycle(*map(_exact, cycle)), [_exact(sp.sympify(cost)) for cost in costs], _exact(revenue)
    )


def cycle(case: int, model: AnyModel = "paper") -> Cycle:
    """The cycle as a function of Q."""
    return _formulas(case, model).cycle


def cycle_cost(case: int, model: AnyModel = "paper") -> sp.Expr:
    """TC(Q) (Eqs. 22, 52)."""
    return sum(_formulas(case, model).costs)


def _period(case: int, model: AnyModel) -> sp.Expr:
    """T / Q, once it is certain that TCU has the form a/Q + b·Q + c."""
    period = sp.factor(cycle(case, model).T / Q)
    if not as_model(model).is_proved and (period.has(Q) or sp.simplify(cycle_cost(case, model).diff(Q, 3))):
        raise ParameterError(
            f"the cost of the model {as_model(model).name} is not a/Q + b*Q + c: use symbolic.TCU"
        )
    return period


def _coefficients(cost: sp.Expr) -> list[sp.Expr]:
    """Those of 1, Q² and Q in a quadratic, by Taylor's formula."""
    slope = cost.diff(Q)  # asked for two derivatives at once, SymPy turns 1 - y into -(y - 1)
    return [term.subs(Q, 0) for term in (cost, slope.diff(Q) / 2, slope)]


def abc(case: int, model: AnyModel = "paper") -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """a, b and c of TCU = a/Q + b·Q + c."""
    period = _period(case, model)
    a, b, c = (coefficient / period for coefficient in _coefficients(cycle_cost(case, model)))
    return a, b, c


def TCU(case: int, model: AnyModel = "paper") -> sp.Expr:
    """TCU(Q) (Eqs. 23, 53)."""
    return cycle_cost(case, model) / cycle(case, model).T


def profit(case: int, model: AnyModel) -> sp.Expr:
    """The revenue less the cost, per unit time, as a function of Q."""
    cycle, costs, revenue = _formulas(case, model)
    if revenue is None:
        raise ParameterError(f"the model {as_model(model).name} has no revenue: use symbolic.TCU")
    return (revenue - sum(costs)) / cycle.T


def _in_short_equations(case: int, model: AnyModel) -> list[tuple[sp.Expr, sp.Expr]]:
    """a, b and c; τ, which is T/Q; and then each long sum that those call by a letter."""
    _period(case, model)
    a, b, c, tau = sp.symbols(r"a b c \tau", cls=sp.Dummy)
    by_cost = [_coefficients(cost) for cost in _formulas(case, model).costs]
    fixed, holding, constant = (sum(terms) for terms in zip(*by_cost, strict=True))
    sums: dict[sp.Expr, sp.Expr] = {}

    def shortened(term: sp.Expr) -> sp.Expr:
        if term.is_Add:
            return sp.Add(*map(shortened, term.args))
        for factor in sorted(term.atoms(sp.Add), key=lambda factor: (-len(str(factor)), str(factor))):
            if len(str(term)) > _LINE and term.has(factor):
                term = term.xreplace({factor: sums.setdefault(factor, sp.Dummy(f"u_{len(sums) + 1}"))})
        return term

    wholes = (
        fixed / tau,
        sp.factor_terms(holding, sign=False) / tau,
        constant / tau,
        cycle(case, model).T.subs(Q, 1),
    )
    equations = [(name, shortened(whole)) for name, whole in zip((a, b, c, tau), wholes, strict=True)]
    while waiting := list(sums.items())[len(equations) - len(wholes) :]:  # a sum may hold further ones
        equations += [(name, shortened(long_sum)) for long_sum, name in waiting]
    return equations


class _AsAnAuthorWould(LatexPrinter):
    """Prints 1 - y, where SymPy has -y + 1."""

    def _as_ordered_terms(self, expr: sp.Expr, order: object = None) -> list[sp.Expr]:
        return sorted(expr.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())


def latex(case: int, model: AnyModel = "paper") -> str:
    """TCU by way of a, b and c, as an `aligned` block that fits a page. It needs amsmath, and maths mode."""
    lines, printer = [r"TCU &= \frac{a}{Q} + b\,Q + c"], _AsAnAuthorWould()
    for name, formula in _in_short_equations(case, model):
        line, length = f"{sp.latex(name)} &=", 0
        for term in printer._as_ordered_terms(formula):
            if length and length + len(str(term)) > _LINE:
                lines.append(line)
                line, length = r"&\quad", 0
            tex = printer.doprint(term)
            line += f" {tex}" if tex.startswith("-") or line.endswith("=") else f" + {tex}"
            length += len(str(term))
        lines.append(line)
    return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"


def equal(left: sp.Expr, right: sp.Expr) -> bool:
    """Whether two expressions are the same. For rational ones that is decided by exact arithmetic.

    >>> equal((Q**2 - 1) / (Q - 1), Q + 1), equal(Q, 2 * Q)
    (True, False)
    """
    numerator = sp.numer(sp.together(_exact(left) - _exact(right)))
    if not numerator.is_polynomial():  # it has a root or an exponential
        return sp.simplify(sp.expand(numerator)) == 0
    polynomials, *_ = sp.ring(list(numerator.free_symbols), sp.QQ)  # these expand far faster than sp.expand
    return not polynomials(numerator)


def written(text: str, evaluate: bool = True, **where: str) -> sp.Expr:
    """A formula typed in the parameters' names. `where` spells out its abbreviations, each before its use.

    >>> written("F / Q", F="K + n*K_T")
    (K + K_T*n)/Q
    """
    names = {name: _symbol(name) for name in re.findall(r"\b[A-Za-z]\w*", " ".join([text, *where.values()]))}
    names |= SYMBOLS | {"sqrt": sp.sqrt, "exp": sp.exp, "log": sp.log}
    for name, meaning in where.items():
        names[name] = sp.parse_expr(meaning, names)
    return sp.parse_expr(text, names, evaluate=evaluate)


def typeset(text: str) -> str:
    """The formula as LaTeX, with its terms in the order typed.

    >>> print(typeset("(1 - theta)*Q/D"))
    \\frac{\\left(1 - \\theta\\right) Q}{D}
    """
    return sp.latex(written(text, evaluate=False), order="none")


def at(expression: sp.Expr, p: Params) -> sp.Expr:
    """The expression with a plant's numbers in place of the symbols."""
    if used := extensions_used(p, [*_SWITCHED_OFF, "carbon_tax"]):
        raise ParameterError(f"the formulas leave out {', '.join(used)}, so they do not hold for this plant")
    if endless := [name for name in MAY_BE_INFINITE if getattr(p, name) == math.inf]:
        raise ParameterError(
            f"the formulas take {', '.join(endless)} as finite, so they do not hold for this plant"
        )
    numbers = {_symbol(name): name for name in vars(p) if name not in (*_SWITCHED_OFF, "carbon_tax")}
    for name in map(numbers.get, expression.free_symbols & numbers.keys()):
        if any(name in replaced for replaced in p.underived.values()):
            raise ParameterError(f"this plant's {name} is derived already: give the plant as it was before")
    if negative := [name for name in numbers.values() if getattr(p, name) < 0]:
        raise ParameterError(f"the formulas take {negative[0]} as positive: write its sign into the model")
    return expression.xreplace({symbol: sp.Float(getattr(p, name)) for symbol, name in numbers.items()})
