"""One-at-a-time sensitivity, as in Tables 4-8."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from ..maths.arrays import Value
from ..maths.model import AnyModel
from ..maths.notation import CASES, WHOLE, Domain, declared
from ..maths.params import Params, require_one_plant
from ..maths.validation import ParameterError, checked
from .problem import Free, Limits, Problem, model_for, on_arrays, require_variable, stated
from .solution import Priced
from .solve import best_plans, bounds_in_words

CHANGES = (-30, -20, -10, 0, 10, 20, 30)
PERCENTAGES = Domain("finite percentages", np.isfinite)


def _moved(p: Params, name: str, changes: Value) -> pd.Series:
    """A parameter's values, by their change. An integer is rounded, and goes by its real change."""
    base = getattr(p, name)
    values = pd.Series(
        base * (1 + np.ravel(checked("changes", changes, PERCENTAGES)) / 100), np.ravel(changes)
    )
    if declared(name).domain not in WHOLE or base == np.inf:
        return values
    whole = np.maximum(np.floor(values + 0.5 + 1e-9), 1).drop_duplicates()
    return whole.set_axis(pd.to_numeric((100 * (whole / base - 1)).round(9), downcast="integer").to_numpy())


@np.errstate(all="ignore")
def _results(problem: Problem, values: Mapping[str, Value]) -> pd.DataFrame:
    """The best plans of one case. A row with no plan has NaN, and a reason."""
    found = best_plans(problem, values)
    choices = dict(found.choices)
    x = choices.pop("x")
    with on_arrays(problem.model):
        priced = Priced(problem.derived({**values, **choices}), problem.case, problem.model, x)
        figures = priced.everything()
        own = [name for name in priced.measures() if name != "peak_stock"]
    names = [name for name in ("Q", "TCU", "profit") if name in figures]
    shown = (
        {name: figures[name] for name in names} | choices | {k: figures[k] for k in (*problem.limits, *own)}
    )
    table = pd.DataFrame(shown, range(len(x)), dtype=float)
    table[np.array(found.reasons) != ""] = np.nan
    return table.assign(
        reason=found.reasons, on_bound=list(map(bounds_in_words, found.on_bound)), proved=found.proved
    )


def _of_all_cases(texts: Mapping[int, Iterable[str]]) -> list[str]:
    """For each row, what holds in every case; or else what holds in each, after its name."""
    return [
        row[0]
        if len(set(row)) == 1
        else ". ".join(f"{CASES[c]}: {t}" for c, t in zip(texts, row, strict=True) if t)
        for row in zip(*texts.values(), strict=True)
    ]


def sensitivity(
    p: Params,
    name: str | Sequence[str],
    changes: Sequence[float] = CHANGES,
    model: AnyModel | None = None,
    integer: bool = False,
    free: Free | None = None,
    t_p_bounds: tuple[float, float] | None = None,
    emission_cap: float | None = None,
    limits: Limits | None = None,
    case: int | None = None,
) -> pd.DataFrame:
    """The best plans as a parameter, or each of several in turn, moves by each of `changes` percent.

    Each row solves the problem of `optimize` afresh. A row in which a case has no plan has `feasible` false,
    a `reason`, and <NA> for that case's results.

    >>> import sepq
    >>> sensitivity(sepq.example(), "theta").loc[30, ["Q_1", "TCU_2"]].astype(float).round(2).tolist()
    [16469.37, 259708.85]
    """
    model = model_for(p, model)
    require_one_plant(p, "sensitivity")
    names = [name] if isinstance(name, str) or not isinstance(name, Iterable) else list(dict.fromkeys(name))
    problems = {
        each: stated(p, each, model, integer, free, t_p_bounds, emission_cap, limits)
        for each in (CASES if case is None else [case])
    }
    problem = next(iter(problems.values()))
    require_variable(p, problem, names)
    if not names or problem.decisions.keys() & names:
        raise ParameterError(
            f"name = {name!r}, but it must give parameters to sweep, and none that is also free"
        )

    with np.errstate(all="ignore"):
        moved = pd.concat(
            {each: _moved(p, each, changes) for each in names}, names=["parameter", "change_pct"]
        )
    swept = moved.index.get_level_values(0)
    rows = {
        each: np.append(getattr(p, each), np.where(swept == each, moved, getattr(p, each))) for each in names
    }
    results = {
        each: _results(problems[each], problem.given(p) | rows) for each in problems
    }  # row 0 is p itself
    if why := _of_all_cases({each: table.reason[:1] for each, table in results.items()})[0]:
        raise ParameterError(why)

    figures = results[problem.case].columns.drop(["reason", "on_bound", "proved"])
    numbers = {f"{key}_{each}": table[key].to_numpy() for key in figures for each, table in results.items()}
    for key, each in (
        (key, each) for key in figures.intersection(["Q", "TCU", "profit"]) for each in results
    ):
        level = numbers[f"{key}_{each}"]
        numbers[f"{key}_change_pct_{each}"] = 100 * (level - level[0]) / (abs(level[0]) or np.nan)
    reasons, on_bound = (
        _of_all_cases({c: t[key][1:] for c, t in results.items()}) for key in ("reason", "on_bound")
    )
    table = pd.DataFrame(
        {
            "value": moved.to_numpy(),
            **{key: pd.array(column[1:], "Float64") for key, column in numbers.items()},
            "feasible": [not reason for reason in reasons],
            "reason": reasons,
            "proved": all(table.proved[0] for table in results.values()),
            "on_bound": on_bound,
        },
        moved.index.droplevel(0) if isinstance(name, str) else moved.index,
    )
    table.attrs["changed"] = name  # for the layouts, which are told the name again
    return table
