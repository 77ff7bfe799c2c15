params_file = None  # a plant's file; None is the paper's example
overrides = {}  # changes to it, such as {"theta": 0.1}
out_dir = None  # a folder for the figures and tables; None only shows them

import warnings

import numpy as np
import pandas as pd
from scipy.optimize import brentq

import sepq
from sepq.files.plants import InputNote
from sepq.files.resources import PARAMS
from sepq.present.book import Book, say
from sepq.present.schedule_report import gantt
from sepq.present.style import COLOURS, canvas, label
from sepq.present.tables import Table

book = Book(params_file, overrides, out_dir)
warnings.simplefilter("ignore", InputNote)  # these list what was assumed: no defects, stops or trips

products = pd.read_csv(
    PARAMS / "bomberger.csv", header=0, names=["name", "D", "P", "K", "setup_time", "h"], dtype={"name": str}
)
D, P, K, s, h = products.drop(columns="name").to_numpy().T
rho = D / P
b = h * D * (1 - rho) / 2
alone = np.sqrt(K / b)


def cost(T):
    return np.sum(K / T + b * T)


formats = {"setup_time": "g", "h": ".3g", "share": ".3f", "T alone": ".1f"}
book.table(
    "machine_products", Table(products.assign(share=rho, **{"T alone": alone}), formats), "**The products.**"
)

length = s + rho * alone  # of a changeover and its lot
first, days = np.cumsum(length) - length, np.linspace(0, 200, 8001)
wanted = (days[:, None] >= first) & ((days[:, None] - first) % alone < length)

figure, (top, bottom) = canvas(7.4, 4, nrows=2, sharex=True, height_ratios=[3, 1])
for row in range(len(products)):
    top.barh(row, length[row], 0.6, np.arange(first[row], 200, alone[row]), color=COLOURS[2])
top.set_yticks(range(len(products)), products.name)
top.set(xlim=(0, 200), ylim=(len(products) - 0.5, -0.5), ylabel="Product")
bottom.fill_between(days, wanted.sum(axis=1), step="mid", color=COLOURS[1], linewidth=0)
bottom.axhline(1, color="black", linewidth=0.8)
label(bottom, "Time (days)", "Products")
book.figure(
    "machine_collisions", figure, "**Lots that collide.** One machine can stay only at or below the line."
)

# A computed sentence
say(f"""The load is only {100 * rho.sum():.0f} %, yet lots collide
{100 * (wanted.sum(axis=1) > 1).mean():.0f} % of the time. Their cost of {cost(alone):.2f} a day is not to be
had this way.""")

idle = 1 - rho.sum()
common = max(np.sqrt(K.sum() / b.sum()), s.sum() / idle)
print(f"Every {common:.1f} days, for {cost(common):.2f} a day.")

def lower_bound(demand):
    rho = demand / P
    b = h * demand * (1 - rho) / 2

    def excess(price):
        return np.sum(s / np.sqrt((K + price * s) / b)) - (1 - rho.sum())

    price = brentq(excess, 0, 1e9) if excess(0) > 0 else 0
    T = np.sqrt((K + price * s) / b)
    return np.sum(K / T + b * T)


print(f"No plan costs less than {lower_bound(D):.2f} a day.")

plan = sepq.schedule(products)
machine = plan.machines.iloc[0]
assert np.allclose([machine.common_cycle, machine.lower_bound], [cost(common), lower_bound(D)])
assert np.isclose(machine.cost, cost(plan.lots.groupby("name")["T"].first()[products.name].to_numpy()))
assert (plan.lots.setup_start[1:].to_numpy() >= plan.lots.end[:-1].to_numpy() - 1e-9).all()  # no lots overlap

figure, ax = canvas(7.4, 3.2)
gantt(ax, list(plan.lots.itertuples()), products.name)
label(ax, "Time (days)", "Product")
book.figure("machine_plan", figure, "**The power-of-two plan.** It repeats from the right-hand edge.")

# A computed sentence
say(f"""With a period of {machine.period:.2f} days it costs **{machine.cost:.2f}** a day, which is
{100 * (machine.cost / machine.lower_bound - 1):.1f} % above the bound.""")

maintenance = {"t_p": 10, "t_m": 0.5, "K_m": 40}
scenarios = {
    "a quarter of the demand": products.assign(D=D / 4),
    "as given": products,
    "4 % more demand": products.assign(D=1.04 * D),
    "maintenance": products.assign(**maintenance),
    "a carbon price": products.assign(C_ei=h / 2),
    "maintenance and a carbon price": products.assign(**maintenance, C_ei=h / 2, C_em=10),
}
found = pd.concat({name: sepq.schedule(table).machines for name, table in scenarios.items()}).droplevel(1)
assert np.isclose(found.lower_bound["4 % more demand"], lower_bound(1.04 * D))
found["load (%)"], found["with changeovers (%)"] = 100 * found.load, 100 * found.busy
columns = ["load (%)", "with changeovers (%)", "period", "lower_bound", "cost", "common_cycle"]
book.table(
    "machine_scenarios", found[columns].rename_axis("Scenario"), "**Six machines**: days, and costs a day."
)
