"""The live page's formulas and parameters, as JavaScript generated from the package's own."""

import json
from types import SimpleNamespace
from typing import Any

import sympy as sp

import sepq
from sepq.book import symbolic
from sepq.maths import CASES, PARAMETERS, REQUIRED, cost_curve
from sepq.maths.cycle import EXTENSION_COSTS, costs, step
from sepq.maths.defects import sub_cycle_balance
from sepq.maths.model import MODELS
from sepq.maths.notation import FRACTION, GROUPS, WHOLE
from sepq.maths.validation import MARGIN

x = sp.Symbol("x", positive=True)
PLAIN = {name: sp.Symbol(name, positive=True) for name in REQUIRED}


def plant(**changes: Any) -> SimpleNamespace:
    return SimpleNamespace(**vars(symbolic.plant) | {"P_r": sp.oo, "C_r": 0} | PLAIN | changes)


def function(results: dict[str, Any]) -> str:
    """A function of the plant and x that returns these results by name."""
    shared, values = sp.cse([sp.sympify(value) for value in results.values()], sp.numbered_symbols("_"))
    lines = [f"const {name} = {sp.jscode(value)};" for name, value in shared]
    fields = ", ".join(f"{name}: {sp.jscode(value)}" for name, value in zip(results, values, strict=True))
    return f"({{{', '.join(REQUIRED)}}}, x) => {{ {' '.join(lines)} return {{{fields}}}; }}"


def formulas(model: str, case: int, p: SimpleNamespace) -> str:
    cycle = MODELS[model](p, case, x)
    figures = {name: getattr(cycle, name) for name in ("Q", "shipped", "T_P", "T_D", "T")}
    parts = {name: cost / cycle.T for name, cost in costs(p, x, cycle).items() if name not in EXTENSION_COSTS}
    functions = {
        "curve": function(cost_curve(p, case, MODELS[model])._asdict()),
        "cycle": function(figures | {"made": x * step(p).items}),
        "costs": function(parts),
    }
    return "{" + ", ".join(f"{name}: {text}" for name, text in functions.items()) + "}"


def declared(name: str, group: str) -> dict[str, Any]:
    q, value = PARAMETERS[name], getattr(sepq.example(), name)
    whole, share = q.domain in WHOLE, q.domain is FRACTION
    limits = {"positive": not q.domain.contains(0), "whole": whole, "share": share}
    lowest = value / 50 if limits["positive"] else 0
    slider = (1, 20, 1) if whole else (0, 0.6, 0.005) if share else (lowest, 3 * value, value / 50)
    words = {"name": name, "group": group, "meaning": q.meaning, "unit": q.unit}
    return (
        words
        | limits
        | {"allowed": q.domain.allowed.partition(", or inf")[0], "value": value, "slider": slider}
    )


def javascript() -> str:
    # Under the balanced model, an unrestricted lot is whole items, and bears its share of a stop.
    variants = {"paper": ("paper", plant()), "balanced": ("balanced", plant())}
    variants["items"] = "balanced", plant(lot_multiple=1)
    models = "".join(
        f"    {name}{case}: {formulas(model, case, p)},\n"
        for name, (model, p) in variants.items()
        for case in CASES
    )
    parameters = [
        declared(q.name, group) for group, members in GROUPS.items() for q in members if q.name in REQUIRED
    ]
    good, demand = sub_cycle_balance(plant())
    return f"""// Generated from the package's formulas by docs/live/formulas.py.
const SEPQ = {{
  parameters: {json.dumps(parameters)},
  margin: {MARGIN!r},
  balance: {function({"good": good, "demand": demand})},
  models: {{
{models}  }},
}};
"""
