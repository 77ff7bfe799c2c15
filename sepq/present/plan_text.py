"""A product's plans as text for a terminal."""

import re
from collections.abc import Sequence
from typing import Any

from ..analysis.batch import COLUMNS
from ..analysis.optimize import BOUND_NOTES
from ..maths.notation import CASES

UNDERSTATED = "The paper's model understates Case II's cost: it does not pay for every item made."
ADVICE = f"Plan with the balanced model.\n{UNDERSTATED}"
LINES = {
    "TCU": "Cost per unit time, TCU",
    "Q": "Lot size, Q",
    "x": "Runs per lot, x",
    "t_p": "Run time, t_p",
    "n": "Shipments per lot, n",
    "Q_T": "Items per shipment, Q_T",
    "vehicles": "Vehicles per shipment",
    "t_T": "Time between shipments, t_T",
    "T_P": "Production period, T_P",
    "T_D": "Shipping period, T_D",
    "T": "Cycle, T",
    "emissions": "Emission per unit time",
}


def printable(text: str) -> str:
    """Without the control characters with which a file could steer a terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def figure(name: str, value: float) -> str:
    """One of LINES, as a reader wants it."""
    if name in ("x", "n", "vehicles") and value % 1 == 0:
        return f"{value:,.0f}"
    return f"{value:,.2f}" if value >= 100 or name == "TCU" else f"{value:.4g}"


def plan_text(rows: Sequence[Sequence[Any]]) -> str:
    """One product's result rows, side by side."""
    plans = [dict(zip(COLUMNS, row, strict=True)) for row in rows]
    grid = [["", *(plan["model"] for plan in plans)], ["", *(CASES[plan["case"]] for plan in plans)]]
    grid += [[text, *(figure(name, plan[name]) for plan in plans)] for name, text in LINES.items()]
    width = max(len(cell) for line in grid for cell in line[1:]) + 2
    lines = [f"  {line[0]:<28}" + "".join(cell.rjust(width) for cell in line[1:]) for line in grid]
    bounds = [
        f"  {CASES[plan['case']]}: {BOUND_NOTES[plan['on_bound']]}" for plan in plans if plan["on_bound"]
    ]
    return printable("\n".join([plans[0]["name"], *lines, *bounds]))
