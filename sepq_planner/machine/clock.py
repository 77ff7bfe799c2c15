"""A machine's times as people read them: dates if the start is known, and else working days and hours."""

import re
from datetime import date, datetime, time, timedelta
from math import floor
from typing import NamedTuple

import numpy as np

from sepq.maths.validation import ParameterError

from ..reading.answers import calendars
from ..reading.apply.products import Products
from ..reading.notes import Answer, Note, Refusal, remark
from ..reading.units.calendar import Calendar
from ..wording.amounts import scale
from ..wording.words import date_text
from .patterns import Repeating

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
Moment = str | date | None  # as the user gave it
Hour = str | time | None  # likewise
_DAY = timedelta(days=1)


def _with_a_plain_hour(given: object) -> str:
    """A date or a time with its hour as ISO has it. Python would take the 30 of 06.30 for parts of a second.

    >>> _with_a_plain_hour("2027-01-04 6.30"), _with_a_plain_hour("6:00")
    ('2027-01-04 06:30', '06:00')
    """
    text = str(given).strip()
    return re.sub(r"(^|[ T])(\d\d?)[:.,](?=\d)", lambda found: f"{found[1]}{found[2]:0>2}:", text, count=1)


def parse_start(start: Moment) -> datetime | None:
    """The start of a timetable. The year comes first, so that none is misread."""
    if start is None:
        return None
    try:
        return datetime.fromisoformat(_with_a_plain_hour(start)).replace(microsecond=0)
    except ValueError:
        raise ParameterError(f'the start is {start!r}, but it must look like "2027-01-04 06:00"') from None


def parse_day_starts(hour: Hour, start: Moment) -> time | None:
    """The hour at which each working day begins."""
    if hour is None:
        return None
    if start is None:
        raise ParameterError("the hour at which a day starts is for dates, so give the start too")
    try:
        found = time.fromisoformat(_with_a_plain_hour(hour))
    except ValueError:
        found = None
    if found is None or found.tzinfo:
        raise ParameterError(f'the day starts at {hour!r}, but that must look like "06:00"')
    return found


def require_a_calendar(unit: str, calendar: Calendar) -> None:
    """Ask for what dates need, of a demand that is per `unit`."""
    if not unit:
        answers = [
            Answer(f"per {time}", (("--set", f"time_unit={time}"),))
            for time in ("year", "month", "week", "day")
        ]
        raise Refusal("dates need the time unit of the demand. Which is it?", answers=answers)
    if lacking := calendar.lacks({unit, "hour", "day", "week"}):
        raise Refusal("dates need your working calendar. Which is it?", answers=calendars(lacking))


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


def _hours_and_minutes(hours: float) -> str:
    whole_hours, minutes = divmod(round(60 * hours), 60)
    return f"{whole_hours:,} h {minutes:02d} min"


class Clock:
    """Tells the times of one machine, by the calendar of its first product.

    With a `start`, each working day begins at `day_starts`, or else at the start's hour.
    The working days are the week's first.
    """

    def __init__(
        self,
        pattern: Repeating,
        products: Products,
        start: datetime | None = None,
        day_starts: time | None = None,
    ) -> None:
        units, self.calendar = products.units[pattern.members[0]], products.calendars[pattern.members[0]]
        self.start, self.unit = start and start.replace(tzinfo=None), units.time
        self.zone = start.tzname() if start else None
        self.day_starts = day_starts or (start.time() if start else time())
        self.working = WorkingTime(days=self._count("day", self.unit), hours=self._count("hour", self.unit))
        # Without a calendar, times are told in the unit that suits the shortest cycle.
        self.plain = scale(min(lot.T for lot in pattern.firsts), units, self.calendar, running=True)
        self.days_a_week = self.calendar.days_a_week
        self.days_before = 0  # the working days of the first week that are over at the start
        self.late = 0.0  # the machine's time from the beginning of the first day to the start
        if start:
            require_a_calendar(self.unit, self.calendar)
            whole_days, part = divmod(round(self._days_worked(), 9), 1)
            self.days_before, self.late = int(whole_days), part / self.working.days

    def _count(self, part: str, whole: str) -> float:
        if not whole or not self.calendar.settings:
            return 0
        return float(self.calendar.ratio(part, whole) or 0)

    def _days_worked(self, later: float = 0) -> float:
        """The working days from the start's Monday until so many days of the clock after the start."""
        assert self.start
        monday = datetime.combine(self.start.date() - self.start.weekday() * _DAY, self.day_starts)
        weeks, rest = divmod((self.start - monday) / _DAY + later, 7)
        weekday, part = divmod(rest, 1)
        of_that_day = min(24 * part * self.working.days / self.working.hours, 1)
        return weeks * self.days_a_week + min(weekday + of_that_day, self.days_a_week)

    def work_in(self, days: float) -> float:
        """The machine's time in the first so many days of the dates."""
        return (self._days_worked(days) - self._days_worked()) / self.working.days

    def day_and_hour(self, when: float, is_end: bool) -> tuple[int | None, float | None]:
        """The working day, from 1, and the hours since that day began."""
        return self.working.day_and_hour(self.late + when, is_end)

    def date_of(self, when: float, is_end: bool = False) -> datetime:
        """A time of the machine as a date and a time of day, to the second."""
        day, hour = self.day_and_hour(when, is_end)
        assert self.start and day and hour is not None
        worked = [weekday < self.days_a_week for weekday in range(7)]
        monday = self.start.date() - self.start.weekday() * _DAY
        found = np.busday_offset(monday, min(self.days_before + day - 1, 10**8), weekmask=worked)
        if found > np.datetime64("9999-12-01"):
            raise ParameterError("the timetable reaches past the year 9999: give a shorter span")
        return datetime.combine(found.astype(date), self.day_starts) + timedelta(seconds=round(3600 * hour))

    def cell(self, when: float, is_end: bool = False) -> datetime | str:
        """A time for a table: a date, "day 3, 2 h 40 min", or what else the calendar allows."""
        if self.start:
            return self.date_of(when, is_end)
        day, hour = self.working.day_and_hour(when, is_end)
        if hour is None:
            return f"{when * self.plain.factor:,.2f} {self.plain.unit}s"
        return f"day {day:,}, {_hours_and_minutes(hour)}" if day else _hours_and_minutes(hour)

    def text(self, when: float, is_end: bool = False) -> str:
        """A time for a sentence, to follow "from" or "until"."""
        cell = self.cell(when, is_end)
        if isinstance(cell, datetime):
            return date_text(cell)
        if not when:
            return "the start"
        return cell if all(self.working) else f"{cell} after the start"

    def notes(self) -> list[Note]:
        """What the dates assume."""
        if not self.start:
            return []
        days = "every day" if self.days_a_week == 7 else f"Monday to {WEEKDAYS[self.days_a_week - 1]}"
        if self.days_a_week == 1:
            days = "on Mondays"
        hours = f"{self.working.hours / self.working.days:.4g} hours from {self.day_starts:%H:%M}"
        notes = [
            remark(f"the dates take work to run {days}, for {hours}. Holidays are not known"),
            remark("demand is drawn in working hours only"),
        ]
        if self.zone:
            notes.append(remark(f"the start's zone, {self.zone}, is left out: all times are on its clock"))
        if self.date_of(0) != self.start:
            is_a_day_off = self.start.weekday() >= self.days_a_week
            idle = WEEKDAYS[self.start.weekday()] if is_a_day_off else f"{self.start:%H:%M}"
            notes.append(remark(f"{idle} is not worked, so work starts on {self.text(0)}"))
        return notes
