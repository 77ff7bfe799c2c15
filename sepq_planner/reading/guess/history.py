"""A history of demand: twelve months or four quarters, side by side. Fewer are only offered."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date

from ..notes import Answer
from ..reading import Column
from ..types import Raw
from .headers import split_note

MONTHS = "january february march april may june july august september october november december"
_FEWEST_OFFERED = 2
_YEAR = r"(?:fy)?[ '/-]*(?:\d\d|\d{4})?"
_WORDS = re.compile(r"(?i)\b(demand|sales|usage|qty|quantity|units)\b")


def period(header: Raw) -> tuple[str, int] | None:
    """The month or the quarter that a header names.

    >>> period("Sept 26"), period("2026-03"), period("Q2 sales"), period("Margin")
    (('month', 9), ('month', 3), ('quarter', 2), None)
    """
    if isinstance(header, date):
        return "month", header.month
    text = _WORDS.sub("", split_note(header)[0].replace("_", " ")).strip().lower()
    if found := re.fullmatch(rf"{_YEAR}[ /-]*(?:q|qtr|quarter) ?([1-4]){_YEAR}", text):
        return "quarter", int(found[1])
    if found := re.fullmatch(r"\d{4}[/-](\d\d?)(?:[/-]\d\d?)?|(\d\d?)[/.-]\d{4}", text):
        return "month", int(found[1] or found[2])
    if found := re.fullmatch(rf"{_YEAR}[ /-]*([a-z]{{3,9}})\.?{_YEAR}", text):
        for number, month in enumerate(MONTHS.split(), 1):
            if month.startswith(found[1]):
                return "month", number
    return None


def of_one_measure(headers: Mapping[int, Raw]) -> list[int]:
    """The positions of these periods. Where "Jan Qty" stands beside "Jan Sales", only the quantity's."""
    by_word = defaultdict(list)
    for j, header in headers.items():
        by_word[" ".join(_WORDS.findall(str(header).replace("_", " "))).lower()].append(j)
    runs = [word for word, own in by_word.items() if word and len(own) >= _FEWEST_OFFERED]
    return by_word[min(runs, key=lambda word: word == "sales")] if len(runs) > 1 else list(headers)


def history_in(headers: Sequence[Raw]) -> tuple[str, list[int]]:
    """The time unit and the positions of a history that covers a year; the finer, if there are two."""
    periods = list(map(period, headers))
    for unit, count in (("month", 12), ("quarter", 4)):
        numbers = {j: named[1] for j, named in enumerate(periods) if named and named[0] == unit}
        if set(numbers.values()) == set(range(1, count + 1)):
            return unit, of_one_measure({j: headers[j] for j in numbers})
    return "", []


def periods_as_demand(columns: Sequence[Column]) -> list[Answer]:
    """The answers that take the unused months, or the quarters, for one demand."""
    unused = {j: period(c.header) for j, c in enumerate(columns) if not (c.name or c.stated or c.for_all)}
    answers = []
    for unit in ("month", "quarter"):
        positions = of_one_measure(
            {j: columns[j].header for j, own in unused.items() if own and own[0] == unit}
        )
        if len(positions) < _FEWEST_OFFERED:
            continue
        periods = [columns[j]._replace(name="D", unit=f"per {unit}", history=True) for j in positions]
        first, last = periods[0], periods[-1]
        if positions[-1] - positions[0] < len(positions):  # no other column stands among them
            periods = [first._replace(address=f"{first.address}..{last.address}")]
        words = f"the demand is the mean of {first.header!r} to {last.header!r}"
        answers.append(Answer(words, tuple(column.told() for column in periods)))
    return answers
