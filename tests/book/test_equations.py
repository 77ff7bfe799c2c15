"""Each of the paper's equations stands in notebook 01 or 02 under its number, and is true as it is shown.

The notebooks' own checks cannot see their Markdown, so the LaTeX is read here.
"""

import re

import nbformat
import pytest
import sympy as sp
from sympy.parsing.sympy_parser import auto_number, implicit_multiplication

import sepq
from sepq.book import symbolic
from sepq.common.files import NOTEBOOKS
from sepq.maths import production_area

APPENDICES = [f"{letter}.{k}" for letter, last in (("A", 4), ("B", 4), ("C", 5)) for k in range(1, last + 1)]
NUMBERS = [*map(str, range(1, 57)), *APPENDICES]
# No two values are alike, so that one symbol cannot pass for another.
PLANT = sepq.example().replace(P=13_700, K_s=7, h=1.3, t_m=0.03)
STOP = 2  # the i of Eqs. 42 and 43


def shown():
    """Each number, and the LaTeX that stands under it."""
    for path in sorted(NOTEBOOKS.glob("0[12]_*.ipynb")):
        text = "\n".join(cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown")
        for tex, number in re.findall(r"\$\$([^$]+)\\tag\{([\w.]+)†?\}\$\$", text):
            yield number, tex
        for cells, tex in re.findall(r"^(\|[^$\n]+)\$([^$]+)\$ \|$", text, re.MULTILINE):
            yield from ((number, tex) for number in re.findall(r"\| \(([\w.]+)\)", cells))


def sides(tex, values):
    """The value of each side of an equation."""
    tex = re.sub(r"\\(begin|end)\{aligned\}|\\(left|right|Bigg|quad|cdot|,|\\)|\{\}|&", " ", tex)
    tex = re.sub(r"\\tan\\", "tan_", tex).replace("TCU''", "curvature").replace("TCU'", "slope")
    tex = re.sub(r"_\{(\w+)\}", r"_\1", tex.replace("Q^*", "best")).replace(r"\theta", " theta ")
    tex = re.sub(r"(?<![\w])(KD|CD|CQ)\b", lambda product: " ".join(product[0]), tex)
    tex = re.sub(r"\\\{|\[", "(", re.sub(r"\\\}|\]", ")", tex))
    while "{" in tex:
        tex = re.sub(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r" ((\1)/(\2)) ", before := tex)
        tex = re.sub(r"\\sqrt\{([^{}]*)\}", r" (\1)^0.5 ", tex)
        assert tex != before, tex
    tex = re.sub(r"[A-Za-z]\w*", lambda name: f" ({float(values[name[0]])!r}) ", " ".join(tex.split()))
    rules = (auto_number, implicit_multiplication)
    return [float(sp.parse_expr(side.replace("^", "**"), transformations=rules)) for side in tex.split("=")]


def values_for(number):
    """What the package gives for each symbol, in the case and at the x or n that this equation is for."""
    appendix, _, k = number.rpartition(".")
    case = 2 if appendix == "C" or (not appendix and int(k) >= 28) else 1
    small = int(k) if appendix and int(k) <= 3 else None
    p = PLANT.replace(n=small) if small and appendix != "A" else PLANT
    x = small if small and appendix == "A" else 5
    plan = sepq.evaluate(p, case, x=x)
    cost = {name: rate * plan.T for name, rate in plan.costs.items()}
    drawn = 0 if case == 1 else p.D
    I_max = x * (p.P * p.t_p - drawn * (p.t_p + p.t_m))
    A_1 = production_area(p, x, I_max)
    A_2 = cost["holding"] / p.h - A_1
    if number in ("C.2", "C.3", "C.4"):
        A_2 *= 1 - p.theta  # the third fault comes in only with Eq. C.5
    TCU, after_stop = symbolic.at(symbolic.TCU(case), p), STOP * I_max / x
    names = {"OC": "setup", "PMC": "maintenance", "PC": "procurement", "DC": "disposal", "TrC": "transport"}
    names |= {"PCEC": "production_emission", "HCEC": "holding_emission"}
    names |= {"TCEC": "transport_emission", "MCEC": "maintenance_emission"}
    return {
        **p.to_dict(),
        **{name: getattr(plan, name) for name in ("x", "Q", "Q_sc", "Q_T", "T_P", "T_D", "T", "t_T", "TCU")},
        **{symbol: cost[name] for symbol, name in names.items()},
        **{"A_1": A_1, "A_2": A_2, "HC_1": p.h * A_1, "HC_2": p.h * A_2, "TC": plan.TCU * plan.T},
        **{"I_max": I_max, "i": STOP, "I_i1": after_stop + p.D * p.t_m, "I_i2": after_stop},
        **{"tan_alpha": p.P - drawn, "tan_beta": p.D, "tan_gamma": p.D},
        "slope": TCU.diff(symbolic.Q).subs(symbolic.Q, plan.Q),
        "curvature": TCU.diff(symbolic.Q, 2).subs(symbolic.Q, plan.Q),
        "best": sepq.solve(p, case, integer=False).Q,
    }


def test_every_equation_stands_once_under_its_number():
    assert sorted(number for number, _ in shown()) == sorted(NUMBERS)


# Left out are two conditions, and a sum that notebook 02 adds up.
@pytest.mark.parametrize("number", [number for number in NUMBERS if number not in ("26", "28", "44")])
def test_an_equation_holds_as_it_is_shown(number):
    first, *others = sides(dict(shown())[number], values_for(number))
    assert others and others == pytest.approx([first] * len(others), rel=1e-9, abs=1e-9)


def test_a_slip_in_the_latex_would_show():
    left, right = sides(dict(shown())["53"].replace("t_p)}{2} -", "t_p)}{2 (P-D)} -"), values_for("53"))
    assert left != pytest.approx(right)
