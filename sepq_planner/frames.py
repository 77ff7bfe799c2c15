"""The commands' results for a Python program: DataFrames, with notes and faults as warnings."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import NamedTuple, TypeAlias

import pandas as pd

from sepq.maths.model import MODELS, AnyModel
from sepq.maths.notation import CASES
from sepq.maths.params import Params
from sepq.maths.validation import ParameterError

from .loading.plants import remedies_as_arguments, warn
from .machine.clock import Hour, Moment, parse_day_starts, parse_start
from .machine.patterns import Lot, Patterns, Summary, find_patterns
from .machine.selling_days import doubts_on_selling_days
from .machine.timetable import columns_of, roll_out_patterns, rows_of
from .plans.batch import Planning
from .plans.cautions import Findings
from .plans.plan import COLUMNS
from .plans.questions import Trials
from .reading.apply.products import Products
from .reading.notes import Note
from .reading.replies import Replies
from .reading.request import Request
from .reading.types import Keep
from .reports.machine_text import below_safety, heading, how_it_starts, shortages, stop_at_a_shortage

MAY_BE_BLANK = (
    "current_lot",
    "current_TCU",
    "safety_stock",
    "reorder_point",
    "safety_stock_cost",
    "on_hand",
    "order_now",
    "release_in",
)
_Source: TypeAlias = str | PathLike | Mapping | Sequence[Mapping] | pd.DataFrame | pd.Series | Params
_Told = str | PathLike | Mapping[str, str | None] | None  # what the columns are, or a file that says so


def plan(
    source: _Source,
    case: int | None = None,
    model: AnyModel | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    *,
    columns: _Told = None,
    keep: Keep = None,
    answers: Replies | None = None,
    strict: bool = False,
    history: _Source | None = None,
    history_sheet: str | None = None,
    **settings: object,
) -> pd.DataFrame:
    """The results of `sepq solve` for a file, a mapping or a DataFrame. `settings` are those of `--set`.

    `history` is a file or a DataFrame of past sales, whose mean is then the demand.
    A product that has a fault or an open question is named in a warning; if all have, that is an error.

    >>> plan({"demand": 1300, "set-up cost": 8, "holding cost": 0.225})[["Q", "TCU"]].round(2)
           Q    TCU
    0  304.0  68.41
    """
    if case not in (None, *CASES):
        raise ParameterError(f"case = {case!r}, but it must be 1 or 2")
    models = [model] if model else sorted(MODELS)
    cases = [case] if case else list(CASES)
    request = Request(
        source, settings, sheet, encoding, history=history, history_sheet=history_sheet, columns=columns
    ).with_arguments(keep, answers)
    trials = Trials(request, models, cases)
    with remedies_as_arguments():
        products = trials.read()
    findings = Findings(products)
    chunks = findings.watch(Planning(products, models, cases))
    rows = [row[: len(COLUMNS)] for chunk in chunks for row in chunk.plans()]
    products = trials.with_lots(findings.noted())
    if not rows:
        products.require_valid()
    if strict:
        products.require_sure(in_python=True)
    warn(products.notes(in_python=True) + products.complaints(in_python=True))
    return pd.DataFrame(rows, columns=COLUMNS).astype(dict.fromkeys(MAY_BE_BLANK, float))


class Schedule(NamedTuple):
    """The repeating plan of each machine."""

    machines: pd.DataFrame  # one row for each: its load, the plan's cost, and what to compare that with
    lots: pd.DataFrame  # one row for each lot, as `sepq schedule --out` writes them


def _patterns(trials: Trials, case: int, strict: bool, start: Moment = None) -> tuple[Products, Patterns]:
    """The machines' patterns. It is an error if there is none, or if a strict run has a doubt or a fault."""
    with remedies_as_arguments():
        products = trials.read()
    products = trials.with_lots(products.with_notes(doubts_on_selling_days(trials.survey, products, start)))
    if case not in CASES:
        raise ParameterError(f"case = {case!r}, but it must be 1 or 2")
    patterns = find_patterns(products, case)
    if not patterns.found or (strict and patterns.refusals):
        raise ParameterError("\n".join(products.complaints(in_python=True) + patterns.refusals))
    if strict:
        products.require_sure(in_python=True)
    return products, patterns


def _warnings(trials: Trials, products: Products, patterns: Patterns, more: Sequence[Note] = ()) -> list[str]:
    """All that there is to say of a schedule: the notes, and then what was not planned."""
    products = trials.with_lots(products.with_notes([*patterns.notes, *more]))
    return products.notes(in_python=True) + products.complaints(in_python=True) + patterns.refusals


def schedule(
    source: _Source,
    case: int = 2,
    sheet: str | None = None,
    encoding: str | None = None,
    *,
    columns: _Told = None,
    keep: Keep = None,
    answers: Replies | None = None,
    strict: bool = False,
    history: _Source | None = None,
    history_sheet: str | None = None,
    **settings: object,
) -> Schedule:
    """A repeating plan for each machine. One that has none is named in a warning; if all, in an error.

    >>> products = {"name": ["A", "B"], "D": 120, "P": 600, "K": 0, "h": 0.2, "setup_time": 0.375}
    >>> schedule(products).lots[["name", "setup_start", "start", "end", "Q", "horizon"]].round(3)
      name  setup_start  start    end      Q  horizon
    0    A        0.000  0.375  0.625  150.0     1.25
    1    B        0.625  1.000  1.250  150.0     1.25
    """
    request = Request(
        source, settings, sheet, encoding, history=history, history_sheet=history_sheet, columns=columns
    ).with_arguments(keep, answers)
    trials = Trials(replace(request, whole=False))
    products, patterns = _patterns(trials, case, strict)
    warn(_warnings(trials, products, patterns))
    return Schedule(
        machines=pd.DataFrame([pattern.summary for pattern in patterns.found], columns=Summary._fields),
        lots=pd.DataFrame([lot for pattern in patterns.found for lot in pattern.lots], columns=Lot._fields),
    )


def timetable(
    source: _Source,
    case: int = 2,
    sheet: str | None = None,
    encoding: str | None = None,
    *,
    span: str | float | None = None,
    columns: _Told = None,
    keep: Keep = None,
    answers: Replies | None = None,
    strict: bool = False,
    start: Moment = None,
    day_starts: Hour = None,
    history: _Source | None = None,
    history_sheet: str | None = None,
    **settings: object,
) -> pd.DataFrame:
    """Every changeover, run and stop over `span`, as `sepq schedule --timetable` writes them.

    With `on_hand`, a product that runs out is named in the first warning; if `strict`, in an error.
    A `start`, such as "2027-01-04 06:00", adds real dates. Each working day begins at its hour, or at
    `day_starts`.

    >>> products = {"name": ["A", "B"], "D": 120, "P": 600, "K": 0, "h": 0.2, "setup_time": 0.375}
    >>> timetable(products, span=1).drop(columns="machine")
      name    activity  lot  start    end  quantity  opening_stock
    0    A  changeover    1  0.000  0.375       0.0             45
    1    A         run    1  0.375  0.625     150.0             45
    2    B  changeover    1  0.625  1.000       0.0            120
    3    B         run    1  1.000  1.250     150.0            120
    """
    request = Request(
        source, settings, sheet, encoding, history=history, history_sheet=history_sheet, columns=columns
    ).with_arguments(keep, answers)
    trials = Trials(replace(request, whole=False))
    products, patterns = _patterns(trials, case, strict, start)
    start_time, hour = parse_start(start), parse_day_starts(day_starts, start)
    with remedies_as_arguments():
        found, notes = roll_out_patterns(
            patterns.found, products, span, start_time=start_time, day_starts=hour
        )
    running_out = shortages(found, products)
    if strict:
        stop_at_a_shortage(running_out)
    starts = [
        f"{heading(t)}: {line}"
        for t in found
        for line in how_it_starts(t, products) + below_safety(t, products)
    ]
    warn(running_out + starts + _warnings(trials, products, patterns, notes))
    return pd.DataFrame(rows_of(found, products), columns=columns_of(found, products))
