# %%
params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them

# %%
import pandas as pd
import sympy as sp

import sepq
from sepq.analysis import symbolic
from sepq.analysis.symbolic import Q, equal, x
from sepq.analysis.symbolic import plant as s
from sepq.maths.cycle import production_area, shipping_area
from sepq.present import diagrams
from sepq.present.book import Book, show
from sepq.present.tables import Table

book = Book(params_file, overrides, out_dir)
p, i = book.p, sp.Symbol("i", integer=True)

# %%
run = s.P * s.t_p
A_1 = sp.summation((i - sp.S.Half) * run * s.t_p + i * run * s.t_m, (i, 1, x))
assert equal(A_1, production_area(s, x, peak=x * run))
show(A_1=sp.factor(A_1))

# %%
I_2 = i * ((s.P - s.D) * s.t_p - s.D * s.t_m)
I_1 = I_2 + s.D * s.t_m
A_1 = sp.summation(sp.expand((I_2.subs(i, i - 1) + I_1) / 2 * s.t_p + (I_1 + I_2) / 2 * s.t_m), (i, 1, x))
assert equal(A_1, production_area(s, x, peak=I_2.subs(i, x)))
show(A_1=sp.collect(sp.expand(A_1), x, sp.factor))

# %%
S, T_D = sp.symbols("S T_D")
A_2 = sp.summation(S * (s.n - i) / s.n * T_D / s.n, (i, 1, s.n))
assert equal(A_2, shipping_area(S, T_D, s.n))
show(A_2=sp.factor(A_2))

# %%
abc = {case: symbolic.abc(case) for case in (1, 2)}
for case, (a, b, c) in abc.items():
    assert equal(symbolic.TCU(case), a / Q + b * Q + c)
tidy = {case: [sp.collect(sp.factor(term), [s.P, s.D], sp.factor) for term in abc[case][:2]] for case in abc}
show(**{"a_{I}": tidy[1][0], "a_{II}": tidy[2][0]})

# %%
show(**{"b_{I}": tidy[1][1], "b_{II}": tidy[2][1]})

# %%
m, (u, k) = sp.Symbol("m", positive=True), sp.symbols("u k", nonnegative=True)
feasible = {s.P: (1 + u) * (s.D * (s.t_p + s.t_m) + m) / s.t_p, s.theta: u / (1 + u), s.n: 1 + k}
for a, b, _ in abc.values():
    assert sp.factor(sp.factor(a).subs(feasible)).is_positive
    assert sp.factor(sp.factor(b).subs(feasible)).is_positive

# %%
a, b, c = sp.symbols("a b c", positive=True)
TCU = a / Q + b * Q + c
(best,) = sp.solve(TCU.diff(Q), Q)
show(**{"TCU''(Q)": TCU.diff(Q, 2), "Q^*": best, "TCU(Q^*)": TCU.subs(Q, best)})

# %%
numbers = pd.DataFrame(
    [[float(symbolic.at(term, p)) for term in abc[case]] for case in abc], columns=list("abc")
)
numbers["algebra's $Q^*$"] = (numbers.a / numbers.b) ** 0.5
numbers["solver's $Q^*$"] = [sepq.solve(p, case, integer=False).Q for case in abc]
numbers.index = pd.Index(["Case I", "Case II"], name="Case")
book.table(
    "coefficients", Table(numbers, {"a": ",.4f", "b": ".6f", "c": ",.4f"}), "**The cost coefficients.**"
)

# %%
book.figure("fig03_algorithm", diagrams.figure_3(), "**Figure 3.** The integer algorithm.")

# %%
steps = {}
for case, name in ((1, "Case I"), (2, "Case II")):
    x_star = sepq.solve(p, case, integer=False).x
    x_l = max(1, int(x_star))
    TCU_l, TCU_u = sepq.evaluate(p, case, x=[x_l, x_l + 1]).TCU
    steps[name] = {"$x^*$": x_star, "$x_l$": x_l, "$TCU_l$": TCU_l, "$x_u$": x_l + 1, "$TCU_u$": TCU_u}
    steps[name]["solver's $x$"] = sepq.solve(p, case).x
book.table(
    "algorithm", pd.DataFrame.from_dict(steps, "index").rename_axis("Case"), "**The algorithm, traced.**"
)

# %%
Q_sc, x_star = sp.symbols("Q_sc x^*", positive=True)
step = (TCU.subs(Q, (x + 1) * Q_sc) - TCU.subs(Q, x * Q_sc)).subs(a, b * (x_star * Q_sc) ** 2)
show(**{"TCU_u - TCU_l": sp.factor(step)})
