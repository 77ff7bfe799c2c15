"""A timetable draws demand in working hours only. A history may show that customers do not."""

import numpy as np

from ..loading.survey import Survey
from ..reading.apply.figures import marks_stated
from ..reading.apply.products import Products
from ..reading.notes import Note, question
from ..reading.replies import offered
from .clock import WEEKDAYS, Moment


def doubts_on_selling_days(survey: Survey, products: Products, start: Moment) -> list[Note]:
    """A question if a daily history has sales on days on which a dated timetable does not work."""
    if not survey.history or start is None:
        return []
    from ..sales.sales import sales_of  # pandas is slow to load

    sales = sales_of(survey.history, marks_stated(zip(survey.columns, survey.table.entries, strict=True)))
    days = np.unique(sales.days[sales.is_readable & (sales.amounts > 0)] if sales.days is not None else [])
    if len(days) < 2 or np.diff(days).astype(int).min() >= len(WEEKDAYS):  # it dates weeks or months
        return []
    worked = min(calendar.days_a_week for calendar in set(products.calendars))
    weekdays = sorted({day.weekday() for day in days.tolist()})
    others = [f"{WEEKDAYS[weekday]}s" for weekday in weekdays if weekday >= worked]
    text = f"the history sells on {' and '.join(others)}, when the timetable draws no demand, so "
    text += "a stock could run out unseen. If items leave on those days, give a calendar that has them"
    return [question(text, offered("days_off"))] if others else []
