"""A row of the column picker: a column's header and first values, with drop-downs for its input and unit."""

from collections.abc import Callable, Sequence

import ipywidgets as w

from sepq.common.words import to_html
from sepq.maths.validation import ParameterError

from ..reading import units
from ..reading.guess.statements import DATE, Statement, as_flag, statement
from ..reading.inputs import NUMERIC, TEXTS
from ..reading.notes import Flag
from ..reading.reading import Column
from ..reports.plan_tables import meaning_of

TIMES = ("year", "quarter", "month", "week", "day", "shift", "hour", "minute")
INPUTS = [("ignore it", "ignore"), *((meaning_of(name), name) for name in (*TEXTS[:1], *NUMERIC, *TEXTS[1:]))]
INPUTS.insert(4, ("Demand: one period of a history", "history"))
_HISTORY_INPUTS = [
    ("ignore it", "ignore"),
    ("Sales history: product", "name"),
    ("Sales history: date", DATE),
    ("Sales history: quantity sold", "D"),
]


def units_for(name: str) -> list[str]:
    """The units that a column of this input may be in. The first is none."""
    if name == DATE:
        return ["", "day first", "month first", "year first"]
    name = "D" if name == "history" else name
    declared = NUMERIC[name].unit if name in NUMERIC else ""
    offered = [""]
    if "/time" in declared:
        offered += [f"per {time}" for time in TIMES]
    elif "time" in declared:
        offered += [f"{time}s" for time in TIMES]
    if "share" in declared or name == "h":
        offered += [f"percent {unit}".strip() for unit in offered]
    return offered


def _flag(column: Column, name: str, unit: str) -> Flag:
    """What the command line would be told of this column."""
    if name == "history":
        return as_flag(Statement(column.address, "D", unit, history=True))
    return as_flag(Statement(column.address, None if name == "ignore" else name, unit))


def _unit_in_the_header(column: Column, unit_below: str, name: str) -> str:
    """Such as "per month" for "Qty sold/mo" as the demand; none if this input cannot be in that unit."""
    is_a_duration = name in NUMERIC and NUMERIC[name].unit == "time"
    words = units.parse(f"{column.header}, {unit_below}")
    # The "Min" of "Min qty" is no minute, and the "Order" of "Order size" no event.
    kept = tuple(word for word in words if word.under or is_a_duration or word.kind not in ("time", "event"))
    unit = units.spelled(kept)
    try:
        statement(column.address, f"{'D' if name == 'history' else name} {unit}")
    except ParameterError:
        return ""
    return unit


def column_row(
    column: Column,
    is_overruled: bool,
    samples: Sequence[str],
    unit_below: str,
    tell: Callable[[list[Flag]], None],
) -> w.HBox:
    """A change of either drop-down is handed to `tell`. `unit_below` is from a row of units, if any."""
    if column.kind == "history":
        choices, name = _HISTORY_INPUTS, column.name or "ignore"
    else:
        choices, name = INPUTS, "history" if column.history else column.name or "ignore"
    unit = column._replace(history=False, or_none=False, skips_blanks=False).statement().partition(" ")[2]
    inputs = w.Dropdown(options=choices, value=name, layout={"width": "230px"})
    options = [(text or "no unit", text) for text in dict.fromkeys([*units_for(name), unit])]
    unit_menu = w.Dropdown(options=options, value=unit, layout={"width": "170px"})

    def input_chosen(_: object) -> None:
        earlier = unit if unit in units_for(inputs.value) else ""
        tell([_flag(column, inputs.value, _unit_in_the_header(column, unit_below, inputs.value) or earlier)])

    inputs.observe(input_chosen, "value")
    unit_menu.observe(lambda _: tell([_flag(column, inputs.value, unit_menu.value)]), "value")
    sample = to_html(" · ".join(cell[:20] for cell in samples))
    if is_overruled:
        sample = f"<i>overruled</i> <s>{sample}</s>"
    header = to_html(column.header or column.address)
    label = w.HTML(f"<b>{header}</b> {sample}", layout={"width": "400px"})
    return w.HBox([label, inputs, unit_menu], layout={"flex": "none"}).add_class("sepq-column")
