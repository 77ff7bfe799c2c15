params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them
product = None  # which one, by name, if the file has several
columns_file = None  # how to read the file's columns, as saved in notebook 07

import numpy as np
import pandas as pd
import sympy as sp

import sepq
from sepq.book import PARAMS, Book, Table, layouts, plot, published, say, show, symbolic, trial_values
from sepq.maths import (
    CASES,
    balanced,
    cost_curve,
    long_run_costs,
    paper,
    production_area,
    shipping_area,
    simulate,
    without_extensions,
)

Q, x = symbolic.Q, symbolic.x
equal, typeset, written = symbolic.equal, symbolic.typeset, symbolic.written

book = Book(params_file, overrides, out_dir, product, columns_file)
p = book.p

ledger = pd.DataFrame(index=pd.Index(CASES.values(), name="Items per cycle"))
for case, name in CASES.items():
    plan = sepq.solve(p, case)
    run = simulate(p, case, plan.x, as_paper=True)
    ledger.loc[name, ["Made", "Scrapped", "Demanded", "Bought"]] = (
        run.made,
        run.scrapped,
        p.D * plan.T,
        plan.Q,
    )
ledger["Made but not bought"] = ledger.Made - ledger.Bought
book.table("audit_ledger", Table(ledger, "z,.0f"), "**The ledger** of one cycle of the paper's plans.")

# A computed sentence
TCU = sepq.solve(p, case=2).TCU
if p.C * p.D > TCU:
    say(f"Case II's whole cost, {TCU:,.0f}, is below the price of the demanded items, {p.C * p.D:,.0f}.")

in_months = p.replace(P=p.P / 12, D=p.D / 12, h=p.h / 12, C_ei=p.C_ei / 12, t_p=12 * p.t_p, t_m=12 * p.t_m)
rows = [
    [model, name, *(sepq.solve(plant, case, model, integer=False).Q for plant in (p, in_months))]
    for model in ("paper", "balanced")
    for case, name in CASES.items()
]
time_units = pd.DataFrame(rows, columns=["Model", "Case", "Q*, in years", "Q*, in months"])
book.table(
    "audit_time_unit", time_units, "**One plant's best lot, in items**, taking its time unit as years."
)

# A computed sentence
share = p.C_ep * p.D / (p.K + p.n * (p.K_T + p.C_et) + p.C_ep * p.D)
found = (
    f"The false set-up cost is {p.C_ep * p.D:,.0f}, or {100 * share:.1f} % of all that is paid once a cycle."
)
say(found if p.C_ep else "This plant has no $C_{ep}$, so the fault does not touch it.")

def with_eq_34(p, case, x):
    cycle = paper.cycle(p, case, x)
    surplus = 0 if case == 1 else shipping_area(cycle.shipped, cycle.scrapped / p.D, p.n)
    return cycle._replace(area=cycle.area - surplus)


before, after = (sepq.solve(p, 2, model, integer=False) for model in ("paper", with_eq_34))

# A computed sentence
found = f"""$Q^*$ moves from {before.Q:,.2f} to {after.Q:,.2f}, and $TCU^*$ from {before.TCU:,.2f} to
{after.TCU:,.2f}."""
say(
    found
    if p.theta and p.n > 1
    else "This fault needs defects and a second shipment, so it does not touch this plant."
)

best = {case: sepq.solve(p, case, model="balanced") for case in CASES}
for case, plan in best.items():
    simulated = sum(long_run_costs(p, case, plan.x).values())
    assert np.isclose(simulated, plan.TCU, rtol=1e-9)
    print(f"{CASES[case]}: {plan.TCU:,.4f} by formula, {simulated:,.4f} by simulation")

for case, g in {1: "1", 2: "1 - D*sigma"}.items():
    squared = written(
        "2*(K + n*(K_T + C_et))/((h + C_ei)*B)",
        sigma="(t_p + t_m)/(P*t_p)",
        g=g,
        B="g*sigma + (n - 1)/n*(g - theta)*((1 - theta)/D - sigma)",
    )
    a, b, _ = symbolic.abc(case, "balanced")
    by_formula = float(symbolic.at(squared, p)) ** 0.5
    solved = sepq.solve(p, case, "balanced", integer=False).Q
    assert equal(squared, a / b) and np.isclose(by_formula, solved)
    print(f"{CASES[case]}: Q* = {by_formula:,.2f} items by this formula, {solved:,.2f} by the solver")

def every_item_paid(p, case, x):
    """The balanced model, but with production emission still C_ep·D a cycle."""
    return balanced.cycle(p, case, x)._replace(emitting=p.D)


stages = {
    "Paper": "paper",
    "Faults 1 and 3 mended": every_item_paid,
    "Fault 2 mended too: balanced": "balanced",
}
rows = []
for model in stages.values():
    one, two = (sepq.solve(p, case, model) for case in CASES)
    rows.append([one.TCU, one.x, two.TCU, two.x, 100 * (1 - two.TCU / one.TCU)])
columns = ["TCU, Case I", "x, Case I", "TCU, Case II", "x, Case II", "Case II saves (%)"]
savings = pd.DataFrame(rows, pd.Index(stages, name="Model"), columns)

book.table(
    "audit_savings",
    Table(savings, {"Case II saves (%)": "z.1f"}),
    r"**The best whole-$x$ plans**: $TCU$ in \$/time, and $x$ in runs.",
)

figure, ax = plot.canvas(7, 2.9)
for case, name in CASES.items():
    costs = savings[f"TCU, {name}"]
    bars = ax.barh(np.arange(3) + 0.38 * (case - 1.5), costs, 0.38, color=plot.COLOURS[case])
    ax.bar_label(bars, [f"{name}: {plot.short(cost)}" for cost in costs], label_type="center", color="white")
edge = 1.22 * savings.filter(like="TCU").to_numpy().max()
for row, saving in enumerate(savings["Case II saves (%)"]):
    ax.text(edge, row, f"{saving:z.1f} %", ha="right", va="center", fontsize=13, weight="bold")
ax.set_yticks(range(3), ["As published", "Every item made\nis paid for", "…and emits:\nbalanced model"])
ax.set(xlim=(0, edge), ylim=(2.55, -0.55))
ax.set_title("Case II saves", loc="right")
plot.label(ax, plot.COST)
book.figure("audit_savings", figure, "**Case II's saving**, as the faults are mended.")

# A computed sentence
one, two = (plan.costs["holding"] + plan.costs["holding_emission"] for plan in best.values())
say(f"""At the two best plans, Case II's holding costs are **{abs(100 * (1 - two / one)):.0f} %
{"lower**" if two < one else "higher**, as its lot is larger"}.
Holding is {100 * one / best[1].TCU:.1f} % of Case I's bill.""")

s = symbolic.plant
(a_1, b_1, c_1), (a_2, b_2, c_2) = (symbolic.abc(case, "balanced") for case in CASES)
assert equal(a_2, a_1) and equal(c_2, c_1)  # of TCU = a/Q + b·Q + c, only b differs
assert equal((b_2 / b_1).subs({s.theta: 0, s.t_m: 0}), 1 - s.D / s.P)


def by_the_rule(load, share):
    """What Case II saves, in percent of Case I's cost."""
    return 100 * share * (1 - np.sqrt(1 - load))

def position(plant):
    """The plant's load and s, and what Case II saves; all in percent."""
    free = [sepq.solve(plant, case, "balanced", integer=False) for case in CASES]
    whole = [sepq.solve(plant, case, "balanced") for case in CASES]
    (_, b_1, constant), (_, b_2, _) = (cost_curve(plant, case, balanced.cycle).abc() for case in CASES)
    load, share = 1 - b_2 / b_1, 1 - constant / free[0].TCU
    saves = [100 * (1 - two.TCU / one.TCU) for one, two in (free, whole)]
    return [100 * load, 100 * share, by_the_rule(load, share), *saves]


marked = {"The paper's example": sepq.example()}
marked["Cheap items, busy machine"] = sepq.example().replace(C=1, C_ep=0, h=5, P=7200)
if p not in marked.values():
    marked["This plant"] = p
columns = ["Load", "Share s", "Saves, by the rule", "Saves, any lot", "Saves, whole runs"]
pays = pd.DataFrame(map(position, marked.values()), pd.Index(marked, name="Plant"), columns)

caption = """**When Case II pays**, all in percent. The second plant is made up: it is the example with
$C$ = 1, $C_{ep}$ = 0, $h$ = 5 and $P$ = 7,200."""
book.table("audit_when_it_pays", Table(pays, "z.1f"), caption)

load, share = np.meshgrid(1 - np.linspace(0, 1, 200) ** 2, np.linspace(0, 1, 200))
levels = [1, 2, 5, 10, 20, 30, 50, 70]
surface = 100 * load, 100 * share, by_the_rule(load, share)
figure, ax = plot.canvas(6.4, 4.4)
ax.contourf(*surface, [0, 50, 100], colors=["white", plot.COLOURS[2]], alpha=0.15)
lines = ax.contour(*surface, levels, colors=plot.COLOURS[2], linewidths=0.9)
ax.clabel(lines, fmt="%g %%", manual=[(100 * (1 - (1 - k / 92) ** 2), 92) for k in levels])
for name, row in pays.iterrows():
    point, own = (row["Load"], row["Share s"]), marked[name] == p
    ax.plot(*point, "ko", markerfacecolor="black" if own else "white", clip_on=False)
    offset = (14 if point[0] < 40 else -14, 14 if point[1] < 50 else -14)
    if name == "This plant":
        offset = (offset[0], 2.2 * offset[1])  # clear of a neighbour's label
    plot.note(ax, name, point, offset, bbox={"facecolor": "white", "edgecolor": "none", "pad": 1})
plot.label(ax, r"Load $\rho$ (%)", "Cost that depends on the lot, $s$ (% of the bill)")
caption = """**What Case II saves** with any lot. It halves the bill only in the shaded corner. The black dot
is the plant of this run."""
book.figure("audit_when_it_pays", figure, caption)

# A computed sentence
load, share, _, free, whole = position(p)
say(f"""This plant's load is {load:.0f} %, and {share:.1f} % of Case I's bill depends on the
lot. Case II saves it **{free:z.1f} %** with any lot, and **{whole:z.1f} %** with whole runs.""")

rows = []
for case in CASES:
    free = sepq.solve(p.replace(lot_multiple=1), case, "balanced")
    rows.append([best[case].Q, best[case].TCU, free.Q, free.TCU, best[case].TCU - free.TCU])
columns = ["Q, whole runs", "TCU, whole runs", "Q, any lot", "TCU, any lot", "The rule costs"]
whole_runs = pd.DataFrame(rows, pd.Index(CASES.values(), name="Case"), columns)
book.table(
    "audit_whole_runs",
    Table(whole_runs, "z,.2f"),
    r"**The whole-run rule**, under the balanced model: $Q$ in items, and costs in \$/time.",
)

def saving(plant, every_trip=False):
    """In percent of Case I's cost."""
    one, two = (sepq.solve(plant, case, "balanced") for case in CASES)
    if every_trip:
        trips = two.T / two.T_D
        two = sepq.solve(plant.replace(K_T=trips * p.K_T, C_et=trips * p.C_et), 2, "balanced")
    return 100 * (1 - two.TCU / one.TCU)


any_lot, H, dear = p.replace(lot_multiple=1), p.h + p.C_ei, trial_values(p)["h_b"]
spread = {
    "Any lot, and every trip paid for": saving(any_lot, every_trip=True),
    "Any lot": saving(any_lot),
    "Every trip paid for": saving(p, every_trip=True),
    "The balanced model": saving(p),
    f"The customer holds stock at {H:.4g}, as the plant does": saving(p.replace(h_b=H)),
    f"The customer holds stock at a made-up {dear:.4g}": saving(p.replace(h_b=dear)),
}

published_saving = savings["Case II saves (%)"].iloc[0]
shown = {"The paper's model": published_saving} | spread
colours = [plot.GREY] + [plot.COLOURS[2]] * len(spread)
figure, ax = plot.canvas(7, 2.9)
bars = ax.barh(list(shown), list(shown.values()), 0.65, color=colours)
ax.bar_label(bars, [f"{value:z.1f} %" for value in shown.values()], padding=3, weight="bold")
ax.get_yticklabels()[4].set_weight("bold")
ax.invert_yaxis()
ax.margins(x=0.14)
plot.label(ax, "What Case II saves (% of Case I's cost)")
caption = r"**Case II's saving, and what moves it.** Holding costs are in \$ per item and time."
book.figure("audit_range", figure, caption)

# A computed sentence
say(f"""Case II saves from **{min(spread.values()):z.1f} %** to **{max(spread.values()):z.1f} %** in these
variants, against {published_saving:z.1f} % in the paper's model. In the balanced plan it delivers
{100 * best[2].T_P / best[2].T:.0f} % of demand with no trip.""")

studies = {
    name: sepq.sensitivity(p, name, model="balanced") for name in published.SENSITIVITY_TABLES.values()
}
for name, results in studies.items():
    book.save(f"tables/audit_sensitivity_{name}.csv", layouts.as_in_tables_4_to_8(results, name).csv())
ends = pd.concat(results.loc[[-30, 30]].assign(Parameter=name) for name, results in studies.items())
book.table(
    "audit_sensitivity",
    layouts.as_in_tables_4_to_8(ends),
    r"**The balanced optimum** at both ends of each range: $Q$ in items, and $TCU$ in \$/time.",
)

# A computed sentence
runs = [sepq.solve(p, case, "balanced", integer=False).x for case in CASES]
caution = (
    "A lot of less than one run is a plan only with a `lot_multiple`, as above." if min(runs) < 1 else ""
)
say(f"This optimum is {runs[0]:.2f} runs in Case I and {runs[1]:.2f} in Case II. {caution}")

def change(plant, model, name, figure, suffix="_change_pct"):
    results = sepq.sensitivity(plant, name, model=model).dropna()
    columns = [results[f"{figure}{suffix}_{case}"] for case in CASES]
    return [round(float(column.iloc[-1] - column.iloc[0]), 6) for column in columns]


signs = {
    "More defects raise the cost.": ("theta", "TCU", [1, 1]),
    "More defects raise the lot.": ("theta", "Q", [1, 1]),
    "Longer stops raise Case I's cost and lower Case II's.": ("t_m", "TCU", [1, -1]),
    "Longer stops lower Case I's lot.": ("t_m", "Q", [-1]),
    "Dearer trips raise the cost.": ("K_T", "TCU", [1, 1]),
    "Dearer trips raise the lot.": ("K_T", "Q", [1, 1]),
    "Dearer stops raise the cost.": ("K_m", "TCU", [1, 1]),
    "Dearer stops leave the lot as it is.": ("K_m", "Q", [0, 0]),
    "Dearer production emission raises the cost.": ("C_ep", "TCU", [1, 1]),
    "Dearer production emission lowers the lot.": ("C_ep", "Q", [-1, -1]),
}

def tests(model, formulas):
    """Each conclusion, a measure, its value in both cases, what must be true, and the parameter moved."""
    a = [cost_curve(p, case, formulas).abc()[0] for case in CASES]
    TCU = [sepq.solve(p, case, model).TCU for case in CASES]
    lots = [sepq.solve(p, case, model, integer=False).Q for case in CASES]
    yield "Cost is convex in the lot.", "sign of a, in a/Q + bQ + c", np.sign(a), [a[0] > 0, a[1] > 0], "D"
    yield "Case II is the cheaper.", "TCU ($/time)", TCU, [TCU[1] < TCU[0]], "D"
    ratio, measure = 100 * TCU[1] / TCU[0], "TCU, % of Case I's"
    yield "Case II costs less than half as much.", measure, [100, ratio], [ratio < 50], "D"
    yield "Read loosely: about half, or less.", measure, [100, ratio], [ratio < 60], "D"
    yield "Case II has the smaller lot.", "the model's Q", lots, [lots[1] < lots[0]], "D"
    for claim, (name, figure, expected) in signs.items():
        moved = change(p, model, name, figure)
        yield claim, f"change in {figure} (%)", moved, np.sign(moved[: len(expected)]) == expected, name
    for what, figure, unit in (("lot", "Q", "items"), ("cost", "TCU", "$/time")):
        one, two = change(p, model, "C_ep", figure, suffix="")
        claim = f"Case I's {what} reacts more to production emission."
        yield claim, f"change in {figure} ({unit})", [one, two], [one > two + 1e-9 * TCU[0]], "C_ep"

def verdict(true, moved):
    if getattr(p, moved) == 0:
        return f"untested: {moved} is 0"
    if all(true):
        return "holds"
    return "holds in part" if any(true) else "does not hold"


rows = []
for theirs, ours in zip(tests("paper", paper.cycle), tests("balanced", balanced.cycle), strict=True):
    rows.append([*theirs[:2], *theirs[2], verdict(*theirs[3:]), *ours[2], verdict(*ours[3:])])
columns = ["The paper concludes", "Measure", "Its Case I", "Its Case II", "In its own model"]
conclusions = pd.DataFrame(rows, columns=[*columns, "Case I", "Case II", "Verdict"])

groups = ["", ""] + ["In its own model"] * 3 + ["In the balanced model"] * 3
titles = ["The paper concludes", "Measure"] + ["Case I", "Case II", "Verdict"] * 2
shown = conclusions.set_axis(pd.MultiIndex.from_arrays([groups, titles]), axis="columns")
caption = "**The paper's conclusions**, each by its own measure."
book.table("audit_conclusions", Table(conclusions, "z,.3f"), caption, Table(shown, "z,.2f"))

plans = [sepq.solve(p, case, integer=False) for case in CASES]
rows = [["The lot", "Q", *(plan.Q for plan in plans), "items made"]]
rows[0] += [plan.x * p.P * p.t_p for plan in plans]
for what, figure, unit in (("lot", "Q", "items"), ("cost", "TCU", "$/time")):
    amounts, percentages = change(p, "paper", "C_ep", figure, ""), change(p, "paper", "C_ep", figure)
    rows.append([f"How the {what} reacts to C_ep", unit, *amounts, "%", *percentages])
titles = [("", "Figure")]
titles += [(whose, title) for whose in ("Theirs", "Ours") for title in ("Measure", "Case I", "Case II")]
measures = pd.DataFrame(rows, columns=pd.MultiIndex.from_tuples(titles))
book.table("audit_measures", Table(measures, "z,.1f"), "**The same plans by two measures.**")

plants = {"This plant": p} | {
    name: without_extensions(sepq.load(PARAMS / name)) for name in ("template.yaml", "worn_press.yaml")
}
rows = {
    name: [change(plant, model, "t_m", "TCU")[1] for model in stages.values()]
    for name, plant in plants.items()
}
longer_stops = pd.DataFrame(rows, pd.Index(stages, name="Model"))
caption = "**Change in Case II's cost (%)** as $t_m$ goes from 30 % below its value to 30 % above."
book.table("audit_longer_stops", Table(longer_stops, "+.4f"), caption)

rows = []
for case in CASES:
    advised = sepq.solve(p, case)
    paid = sepq.evaluate(p, case, x=advised.x, model="balanced").TCU
    rows.append([advised.x, advised.TCU, paid, best[case].x, best[case].TCU, paid - best[case].TCU])
columns = ["Paper's x", "Promised TCU", "Balanced TCU", "Best x", "Best TCU", "Avoidable cost"]
following = pd.DataFrame(rows, pd.Index(CASES.values(), name="Case"), columns)
book.table(
    "audit_following",
    following,
    r"**The paper's plans, priced by the balanced model**, in \$/time; $x$ is in runs.",
)

# A computed sentence
for name, row in following.iterrows():
    budget, least = row["Balanced TCU"] / row[["Promised TCU", "Best TCU"]]
    say(f"{name}: it costs {budget:.3f} times the promise, and {least:.3f} times the least possible.")

card = published.scorecard(sepq.example())
summary = card.groupby("table").matches.agg(Values="size", Match="sum")
summary.loc["all"] = summary.sum()
book.table("audit_summary", summary.rename(str).rename_axis("Table"), "**Printed values that we reproduce.**")

verdicts = card.drop(columns="matches").assign(
    parameter=card.parameter.fillna(""),
    change_pct=card.change_pct.astype(object).fillna(""),
    verdict=np.where(card.matches, "match", "mismatch"),
)
formats = {"computed": ".4f", "change_pct": ".0f"}
book.table("audit_mismatches", Table(verdicts[~card.matches], formats), "**Those that we do not.**")
book.save("tables/audit_scorecard.csv", Table(verdicts, formats).csv())

# A computed sentence
plan, row = sepq.solve(sepq.example(), case=2), sepq.sensitivity(sepq.example(), "C_ep").loc[-20]
say(f"""Table 3's entry is $T/n$ = {plan.T / plan.params.n:.2f}, where Eq. 35 has $T_D/n$.
Table 8's own cost in that row, {row.TCU_2:,.2f}, is a change of {row.TCU_change_pct_2:.2f} %.""")

parts = {
    "F": "K + n*K_T + C_ep*D + n*C_et",
    "M": "D*(t_p + t_m)/(2*P*t_p)",
    "N": "(n - 1)*((1 - theta)**2 - D*(t_p + t_m)*(1 - theta)/(P*t_p))/(2*n)",
    "Q_sc": "(P - D)*t_p",
    "R": "P*t_p - theta*P*t_p + theta*D*t_p + theta*D*t_m",
    "U_1": "Q**2/(2*(P - D))",
    "U_2": "Q*D*t_m*(Q - Q_sc)/(2*(P - D)**2*t_p)",
    "U_3": "Q*t_m*(Q + Q_sc)/(2*Q_sc)",
    "U_4": "Q**2*D*t_m**2/(2*Q_sc**2)",
    "A_2": "(n - 1)*(1 - theta)*(Q - Q*D*t_m/Q_sc)**2/(2*n*D)",
}
show(**{typeset(name): meaning for name, meaning in parts.items()})

small = sepq.example().replace(P=3, D=1, t_p=2, t_m=1)
U = {k: float(symbolic.at(written(f"U_{k}", **parts), small).subs(Q, 12)) for k in (1, 2, 3, 4)}

time = np.cumsum([0] + 3 * [small.t_p, small.t_m])
pretended, stock = np.cumsum([0] + 3 * [4, 0]), np.cumsum([0] + 3 * [4, -1])
area = np.sum(np.diff(time) * (stock[:-1] + stock[1:]) / 2)
assert U[1] - U[2] + U[3] - U[4] == area == production_area(small, 3, stock[-1])
print(f"{U[1]:g} - {U[2]:g} + {U[3]:g} - {U[4]:g} = {area:g}, the area under the path")

figure, axes = plot.canvas(7.4, 3, ncols=2, sharey=True)
panels = {"If demand paused in the stops": (0 * stock, 1, 3), "Less what it takes in them": (stock, 2, 4)}
for ax, (title, (floor, in_runs, in_stops)) in zip(axes, panels.items(), strict=True):
    for first, k, colour, when in ((0, in_runs, plot.COLOURS[2], "runs"), (1, in_stops, plot.GREY, "stops")):
        for start in range(first, 6, 2):
            piece = slice(start, start + 2)
            name = f"$U_{k}$ = {U[k]:g}, in the {when}" if start == first else None
            ax.fill_between(time[piece], floor[piece], pretended[piece], color=colour, alpha=0.4, label=name)
    ax.plot(time, pretended, "k--", linewidth=0.9)
    ax.set(xticks=time, yticks=[0, 4, 8, 12], ylim=(0, 13))
    ax.legend(loc="upper left")
    plot.label(ax, plot.TIME, plot.STOCK if ax is axes[0] else "", title)
axes[1].plot(time, stock, color=plot.COLOURS[2])
book.figure("audit_area_terms", figure, "**The four terms of Case II's production area**, in the small case.")

misprints = {}


def misprint(number, case, quantity, fault, printed, mended, ours):
    as_printed, as_mended = written(printed, **parts), written(mended, **parts)
    power = 2 if quantity == "Q^*" else 1  # `equal` takes no square roots
    assert equal(as_mended**power, ours**power) and not equal(as_printed**power, ours**power)
    misprints[number] = case, quantity, fault, as_printed, as_mended
    say(f"**Eq. {number}.** {fault}")
    show(**{rf"\text{{printed:}}\quad {quantity}": printed, rf"\text{{mended:}}\quad {quantity}": mended})

a, b, _ = symbolic.abc(1)
misprint(
    "25",
    1,
    "TCU''",
    "A factor 2 is missing.",
    "F*D/((1 - theta)*Q**3)",
    "2*F*D/((1 - theta)*Q**3)",
    2 * a / Q**3,
)
misprint(
    "27", 1, "Q^*", "The square root, and a + before $C_{ei}$, are missing.",
    "F*D/(h*M + h*N*C_ei*(M + N))", "sqrt(F*D/(h*M + h*N + C_ei*(M + N)))", sp.sqrt(a / b),
)  # fmt: skip
misprint(
    "A.2", 1, "HC_1", "$Q t_m/4$ stands for $Q t_m/2$.",
    "h*(2*(Q*t_p/4 + Q*t_m/4) + Q*(t_p + t_m)/2)", "h*(2*(Q*t_p/4 + Q*t_m/2) + Q*(t_p + t_m)/2)",
    s.h * production_area(s, 2, Q).subs(s.P, Q / (2 * s.t_p)),
)  # fmt: skip

I_max, rise = symbolic.cycle(2).shipped / (1 - s.theta), (s.P - s.D) * s.t_p
area, A_1 = production_area(s, Q / rise, I_max), "U_1 - U_2 + U_3 - U_4"
misprint(
    "43", 2, "I_{x2}", "$(i-1) D t_m$ stands for $i D t_m$.",
    "x*Q_sc - (x - 1)*D*t_m", "x*Q_sc - x*D*t_m", I_max.subs(Q, x * rise),
)  # fmt: skip
misprint("45", 2, "A_1", "The third numerator has an extra $t_p$.", "U_1 - U_2 + t_p*U_3 - U_4", A_1, area)
misprint("46", 2, "HC_1", "The factor 1/4 is missing.", f"4*h*({A_1})", f"h*({A_1})", s.h * area)

shared = {
    "B": "C*Q + C_s*theta*Q*(Q_sc - D*t_m)/Q_sc",
    "E": "K + Q*(K_s + K_m)/Q_sc + n*K_T + C_ep*D",
    "V": "U_1 + U_2 + U_3 - 2*U_4 + A_2",
    "W": "(n - 1)*(1 - theta)*Q_sc*(1 - D*t_m/Q_sc)**2/(2*n) + D*t_p/2"
    " - D**2*t_m/(2*(P - D)) + D*t_m/2 - D**2*t_m**2/(2*Q_sc)",
}
show(**shared)
TC = f"E + B + (h + C_ei)*({A_1} + A_2) + n*C_et + C_em*Q/Q_sc"
parts |= shared | {"Z": f"({TC})*D*Q_sc/(Q*R) - h*D*t_m*(Q + Q_sc)/(2*R)"}
misprint(
    "52", 2, "TC", "Terms are repeated, a sign is flipped, and $n C_{et}$ and $x C_{em}$ are missing.",
    "E + 2*B + h*V + C_ei*(V + U_3/(P - D))", TC, symbolic.cycle_cost(2),
)  # fmt: skip

a, b, _ = symbolic.abc(2)
misprint(
    "53", 2, "TCU", "The third term of the $h$ bracket is over $2(P-D)$, and not over 2.",
    "Z + h*D*t_m*(Q + Q_sc)/(2*(P - D)*R)", "Z + h*D*t_m*(Q + Q_sc)/(2*R)", symbolic.TCU(2),
)  # fmt: skip
misprint(
    "55", 2, "TCU''", "The $C_{ep}$ term has an extra $n$.",
    "2*D*Q_sc*(K + n*K_T + n*C_ep*D + n*C_et)/(Q**3*R)", "2*D*Q_sc*(K + n*K_T + C_ep*D + n*C_et)/(Q**3*R)",
    2 * a / Q**3,
)  # fmt: skip
misprint(
    "56", 2, "Q^*", "$n K_T D$ stands for $n K_T$.",
    "sqrt(D*Q_sc*(K + n*K_T*D + C_ep*D + n*C_et)/((C_ei + h)*W))",
    "sqrt(D*Q_sc*(K + n*K_T + C_ep*D + n*C_et)/((C_ei + h)*W))", sp.sqrt(a / b),
)  # fmt: skip

rows = []
for number, (case, quantity, fault, *forms) in sorted(misprints.items()):
    plan = sepq.solve(p, case, integer=False)
    values = [symbolic.at(form, p).subs({Q: plan.Q, x: plan.x}) for form in forms]
    rows.append([number, fault, f"${quantity}$", *(float(v) if v.is_finite else "undefined" for v in values)])
effects = pd.DataFrame(rows, columns=["Eq.", "Misprint", "Of", "As printed", "Mended"])
book.table(
    "audit_misprints",
    Table(effects, ",.10g", maths=["Misprint", "Of"]),
    "**The misprints, in numbers**, each in the unit of its quantity.",
)

eq_53 = sp.expand(symbolic.at(misprints["53"][3], p))
Q_53 = sp.sqrt(eq_53.coeff(Q, -1) / eq_53.coeff(Q, 1))

# A computed sentence
say(f"""Minimised as printed, Eq. 53 gives $Q^*$ = {float(Q_53):,.2f} and
$TCU^*$ = {float(eq_53.subs(Q, Q_53)):,.2f}.""")

# Your answer

# Your answer
