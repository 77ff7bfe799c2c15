"""Periods side by side: their mean is the demand, and their standard deviation the spread."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sepq.maths.validation import ParameterError

from ..notes import Answer, Note, question, remark
from ..replies import Replies
from .faults import Faults
from .figures import Figures
from .steadiness import Steadiness, steady_part
from .totals import Totals


def _common_codes(periods: Sequence[Figures]) -> tuple[dict[str, int], list[np.ndarray]]:
    """All the units that the periods' cells state, and each period's codes into those."""
    cell_units = {"": 0}
    codes = []
    for f in periods:
        common = [cell_units.setdefault(unit, len(cell_units)) for unit in f.cell_units]
        codes.append(np.array(common)[f.codes])
    return cell_units, codes


def faults_in_periods(figures: Sequence[Figures]) -> Faults:
    """The periods that are below 0, or in another unit than the product's others."""
    periods = [f for f in figures if f.column.history]
    faults: Faults = defaultdict(list)
    if not periods:
        return faults
    if len({f.column.statement() for f in periods}) > 1:
        raise ParameterError(
            f"the history from {periods[0].header!r} to {periods[-1].header!r} needs one unit"
        )
    _, codes = _common_codes(periods)
    usual = np.max(codes, axis=0)
    for f, own in zip(periods, codes, strict=True):
        in_another_unit = (own > 0) & (own != usual)
        for i in np.flatnonzero(f.given & ((f.typed < 0) | in_another_unit)).tolist():
            faults[i].append(
                f.fault(i, f"{f.as_typed(i)}, but a history needs one unit, and nothing below 0")
            )
    return faults


def _totals(periods: Sequence[Figures]) -> Totals:
    """A blank is not known, unless its user says that it is 0 and its product has any figure."""
    given = np.array([f.given for f in periods])
    blank = np.where(given.any(axis=0) & periods[0].column.or_none, 0, np.nan)
    amounts = np.where(given, [f.typed for f in periods], blank).T
    product, period = np.indices(amounts.shape).reshape(2, -1)
    first = np.zeros(len(amounts), int)
    return Totals(
        product, period, amounts.ravel(), first, first + len(periods) - 1, "", lambda k: periods[k].header
    )


def _ask_about_blanks(periods: Sequence[Figures], header: str, has_blanks: np.ndarray) -> list[Note]:
    if not has_blanks.any() or periods[0].column.skips_blanks:
        return []
    answers = [
        Answer("no demand", tuple(f.column._replace(or_none=True).told() for f in periods)),
        Answer("not known", tuple(f.column._replace(skips_blanks=True).told() for f in periods)),
    ]
    return [
        question(f"what does a blank in {header} mean?", answers, ["D"]).about(np.flatnonzero(has_blanks))
    ]


def _summed_up(periods: Sequence[Figures], mean: np.ndarray, given: np.ndarray) -> Figures:
    """The periods as one column of demands."""
    first, last = periods[0], periods[-1]
    cell_units, codes = _common_codes(periods)
    return Figures(
        name="D",
        column=first.column._replace(
            header=f"{first.header} to {last.header}",
            address=f"{first.column.address}..{last.column.address}",
        ),
        entry=first.entry,
        typed=mean,
        given=given,
        codes=np.max(codes, axis=0),
        cell_units=cell_units,
        parts=[f.column for f in periods],
    )


def with_periods_summed_up(
    figures: Sequence[Figures], names: Sequence[str], replies: Replies
) -> tuple[list[Figures], Steadiness | None, list[Note]]:
    """The figures with a demand and a spread in place of the periods, for products that have no other."""
    periods = [f for f in figures if f.column.history]
    others = [f for f in figures if not f.column.history]
    if not periods:
        return others, None, []

    def has(name: str) -> np.ndarray:
        return np.any([np.zeros_like(periods[0].given), *(f.given for f in others if f.name == name)], axis=0)

    totals = _totals(periods)
    gives_mean = (totals.counts > 0) & ~has("D")
    gives_spread = (totals.counts > 1) & has("lead_time") & ~has("demand_sd")
    has_blanks = (gives_mean | gives_spread) & (totals.counts < len(periods))
    judged = (gives_mean | gives_spread) & (~has_blanks | periods[0].column.skips_blanks)
    totals, steadiness, notes = steady_part(totals, judged, names, replies)
    mean, deviation = totals.mean_and_spread()
    demand = _summed_up(periods, mean, gives_mean)
    spread = replace(demand, name="demand_sd", typed=deviation, given=gives_spread & ~np.isnan(deviation))
    notes += _ask_about_blanks(periods, demand.header, has_blanks)

    used = []
    if demand.given.any() or not any(f.name == "D" for f in others):
        used.append(demand)
    if demand.given.any():
        notes.append(remark(f"the demand is the mean of {demand.header}"))
    if spread.given.any():
        used.append(spread)
        notes.append(remark(f"the demand's spread is the standard deviation of {spread.header}"))
    if not used:
        notes.append(remark(f"ignored {demand.header}, since another column gives the demand"))
    return others + used, steadiness, notes
