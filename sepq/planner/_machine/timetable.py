"""Each machine's pattern, rolled out over a span: every changeover, run and stop."""

from collections.abc import Iterator, Sequence
from math import floor
from typing import NamedTuple

from ...analysis._machine.rollout import Activity, Stock, roll_out, stock_of
from ...files.apply.products import Products
from ...files.notes import Note, Refusal, remark
from ...maths.validation import ParameterError
from .._tables import Cell
from . import spans
from .patterns import Repeating, title

MOST_ROWS = 200_000  # of all machines together
COLUMNS = ("machine", "name", "activity", "lot", "start", "end", "quantity", "opening_stock")
CALENDAR_COLUMNS = ("start_day", "start_hour", "end_day", "end_hour")


class Timetable(NamedTuple):
    """What one machine does in a span, and the stock that this gives."""

    pattern: Repeating
    span: float
    activities: list[Activity]
    stocks: list[Stock]  # by product


def _rolled_out(pattern: Repeating, span: float) -> Timetable:
    activities = roll_out(pattern.made, span)
    runs: list[list[Activity]] = [[] for _ in pattern.made]
    for row in activities:
        if row.activity == "run":
            runs[row.product].append(row)
    stocks = [stock_of(made, own, span, pattern.case) for made, own in zip(pattern.made, runs, strict=True)]
    return Timetable(pattern=pattern, span=span, activities=activities, stocks=stocks)


def roll_out_patterns(
    patterns: Sequence[Repeating], products: Products, span: spans.Span = None, wanted: bool = True
) -> tuple[list[Timetable], list[Note]]:
    """A timetable for each pattern, and the notes on them.

    One that is too long is refused if it is `wanted` for itself. Otherwise it is cut short, or left empty.
    """
    notes = []
    count = spans.rows_in(span, patterns, products)
    if count > MOST_ROWS:
        too_long = f"the timetable would have about {count:,.0f} rows, and the limit is {MOST_ROWS:,}"
        span = spans.shorter(span, MOST_ROWS, patterns, products)
        if wanted and span:
            raise Refusal(f"{too_long}. For a shorter one, give", remedy=[("--span", span)])
        if wanted:
            raise ParameterError(
                f"{too_long}, even for one lot of each product: check the maintenance interval"
            )
        if not span:
            empty = [Timetable(pattern=pattern, span=0, activities=[], stocks=[]) for pattern in patterns]
            return empty, [remark(f"{too_long}, so there is none")]
        notes.append(remark(f"{too_long}, so it covers {span}"))

    found = []
    for pattern, asked in zip(patterns, spans.lengths(span, patterns, products), strict=True):
        length = spans.reaching_first_lots(pattern, asked)
        if length > asked:
            machine = title(pattern.summary.machine)
            notes.append(remark(f"the span of {machine} is lengthened, to reach each product's first lot"))
        found.append(_rolled_out(pattern, length))
    return found, notes


class WorkingTime(NamedTuple):
    """How many working days and hours make a machine's time unit; 0 where its calendar does not say."""

    days: float
    hours: float

    def day_and_hour(self, time: float, is_end: bool) -> tuple[int | None, float | None]:
        """The working day, from 1, and the hours into it. What ends with a day ends on that day."""
        if not self.days:
            return None, round(time * self.hours, 6) if self.hours else None
        nudge = -1e-9 if is_end else 1e-9
        days_before = max(floor(time * self.days + nudge), 0)
        if not self.hours:
            return days_before + 1, None
        hour = time * self.hours - days_before * self.hours / self.days
        return days_before + 1, max(round(hour, 6), 0)


def working_time(pattern: Repeating, products: Products) -> WorkingTime:
    unit, calendar = pattern.summary.time_unit, products.calendars[pattern.members[0]]
    if not unit or not calendar.settings:
        return WorkingTime(days=0, hours=0)
    return WorkingTime(
        days=float(calendar.ratio("day", unit) or 0), hours=float(calendar.ratio("hour", unit) or 0)
    )


def _has_a_calendar(found: Sequence[Timetable], products: Products) -> bool:
    return any(any(working_time(t.pattern, products)) for t in found)


def columns_of(found: Sequence[Timetable], products: Products) -> tuple[str, ...]:
    """The columns of `sepq schedule --timetable`."""
    return COLUMNS + CALENDAR_COLUMNS if _has_a_calendar(found, products) else COLUMNS


def rows_of(found: Sequence[Timetable], products: Products) -> Iterator[tuple[Cell, ...]]:
    """Its rows: one for each activity, machine by machine."""
    with_calendar = _has_a_calendar(found, products)
    for t in found:
        machine, working = t.pattern.summary.machine, working_time(t.pattern, products)
        for a in t.activities:
            name, opening = t.pattern.firsts[a.product].name, t.stocks[a.product].opening
            row: tuple[Cell, ...] = (machine, name, a.activity, a.lot, a.start, a.end, a.quantity, opening)
            if with_calendar:
                row += working.day_and_hour(a.start, is_end=False)
                row += working.day_and_hour(a.end, is_end=a.end > a.start)
            yield row
