params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them
product = None  # which one, by name, if the file has several
columns_file = None  # how to read the file's columns, as saved in notebook 07

from math import isclose
from types import SimpleNamespace as Cycle

import numpy as np

import sepq
from sepq.book import Book, layouts, plot, say
from sepq.maths import simulate

book = Book(params_file, overrides, out_dir, product, columns_file)
p = book.p

book.table("notation", layouts.notation(vars(p)), "**The parameters**, with this plant's values.")

book.figure(
    "fig01_stock_case1", plot.stock_diagram(p, case=1), "**Figure 1.** Stock through Case I's best cycle."
)

def case_1(p, x):
    """One cycle of x sub-cycles."""
    Q = x * p.P * p.t_p
    T_P = x * (p.t_p + p.t_m)
    T = (1 - p.theta) * Q / p.D
    A_1 = Q * T_P / 2 + Q * p.t_m / 2
    A_2 = (p.n - 1) / (2 * p.n) * (1 - p.theta) * Q * (T - T_P)
    return Cycle(x=x, Q=Q, scrap=p.theta * Q, T_P=T_P, T=T, A_1=A_1, A_2=A_2)

def draw(ax, case, time, stock, title, x_label, span):
    area = np.diff(time) @ np.add(stock[1:], stock[:-1]) / 2  # a sum of trapezoids
    plot.path(ax, case, time, stock)
    plot.period(ax, span, 0, time[-1], 0.88)
    plot.label(ax, x_label, title=f"{title}, area {plot.short(round(area, 6))}")
    return area

figure, (top, bottom) = plot.canvas(7, 4.4, nrows=2, ncols=2)
for x, ax in zip((1, 2, 3), (*top, bottom[0]), strict=True):
    run = simulate(p, 1, x)
    corners = np.searchsorted(run.time, run.production_ends) + 1
    area = draw(ax, 1, run.time[:corners], run.stock[:corners], f"$x$ = {x}", plot.TIME, "T_P")
    ax.set(xlim=(0, 3.1 * (p.t_p + p.t_m)), ylim=(0, 3.8 * p.P * p.t_p), ylabel=plot.STOCK)
    assert isclose(area, case_1(p, x).A_1)
if p.t_m:
    plot.enlarged_stop(bottom[1], 1, run)
else:
    bottom[1].remove()
book.figure("figA1_production_case1", figure, "**Figure A.1.** Case I's production period.")

def staircases(case):
    x = sepq.solve(p, case).x
    figure, axes = plot.canvas(7, 2.5, ncols=3, sharey=True)
    for n, ax in enumerate(axes, 1):
        run = simulate(p.replace(n=n), case, x, as_paper=True)
        time, stock = np.array(run.time[-2 * n - 1 :]) - run.shipping_starts, run.stock[-2 * n - 1 :]
        draw(ax, case, time, stock, f"$n$ = {n}", "Time after $T_P$ (time units)", "T_D")
    axes[0].set(ylabel=plot.STOCK, ylim=(0, 1.25 * run.shipped))
    return figure


book.figure("figB1_shipping_case1", staircases(1), "**Figure B.1.** Case I's shipping period.")

book.figure(
    "fig02_stock_case2", plot.stock_diagram(p, case=2), "**Figure 2.** Stock through Case II's best cycle."
)

def case_2(p, x):
    Q = x * (p.P - p.D) * p.t_p
    I_max = Q - x * p.D * p.t_m
    T_P = x * (p.t_p + p.t_m)
    T = T_P + (1 - p.theta) * I_max / p.D
    A_1 = I_max * T_P / 2 + x * p.P * p.t_p * p.t_m / 2
    A_2 = (p.n - 1) / (2 * p.n) * (1 - p.theta) * I_max**2 / p.D
    return Cycle(x=x, Q=Q, scrap=p.theta * I_max, T_P=T_P, T=T, A_1=A_1, A_2=A_2)


book.figure("figC1_shipping_case2", staircases(2), "**Figure C.1.** Case II's shipping period.")

def costs(p, cycle):
    area = cycle.A_1 + cycle.A_2
    return {
        "setup": p.K + cycle.x * p.K_s,  # OC, Eqs. 11, 37
        "maintenance": cycle.x * p.K_m,  # PMC, Eqs. 12, 38
        "procurement": p.C * cycle.Q,  # PC, Eqs. 13, 39
        "disposal": p.C_s * cycle.scrap,  # DC, Eqs. 14, 40
        "transport": p.n * p.K_T,  # TrC, Eqs. 15, 41
        "holding": p.h * area,  # HC, Eqs. 16-17, 46-47
        "production_emission": p.C_ep * p.D,  # PCEC, Eqs. 18, 48
        "holding_emission": p.C_ei * area,  # HCEC, Eqs. 19, 49
        "transport_emission": p.n * p.C_et,  # TCEC, Eqs. 20, 50
        "maintenance_emission": cycle.x * p.C_em,  # MCEC, Eqs. 21, 51
    }

def TCU(p, cycle, costs=costs):
    return sum(costs(p, cycle).values()) / cycle.T


def best(p, case, costs=costs):
    """The best whole x, and its cost per unit time."""
    x = 1
    while TCU(p, case(p, x + 1), costs) < TCU(p, case(p, x), costs):
        x += 1
    return x, TCU(p, case(p, x), costs)


def report(name, plan):
    print(f"{name}: x = {plan[0]}, TCU = {plan[1]:,.2f}")

report("Case I", best(p, case_1))
report("Case II", best(p, case_2))
for number, case in ((1, case_1), (2, case_2)):
    plan = sepq.solve(p, number)
    assert isclose(best(p, case)[1], plan.TCU), "the best plan is not the paper's"
    for name, cost in costs(p, case(p, plan.x)).items():
        assert isclose(cost / plan.T, plan.costs[name]), f"{name} is not the paper's"

def inspected_as_made(p, x):
    cycle = case_1(p, x)
    cycle.A_1 *= 1 - p.theta
    return cycle


report("inspected at the end", best(p, case_1))
report("inspected as made", best(p, inspected_as_made))

# A computed sentence
gain = best(p, case_1)[1] - best(p, inspected_as_made)[1]
say(
    f"Inspecting on the line is worth up to {gain:,.2f} per unit time."
    if p.theta
    else "This plant has no defects to find."
)

# Your answer

# Your answer

# Your answer
