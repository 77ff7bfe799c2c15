"""A timetable's start, its working days and its span, and what it says that it leaves out."""

import io
import random
import warnings
from datetime import datetime, timedelta
from pathlib import Path

import pandas as pd
import pytest

import sepq

DATA = Path(__file__).parent.parent / "data/misread"
FRIDAY = DATA / "friday_evening.csv"
BUSY = {"name": "A", "demand (per day)": 70, "P (per hour)": 10, "K": 1, "h (per day)": 1}
pytestmark = pytest.mark.filterwarnings("ignore::sepq.InputNote")


def notes_of(source, **arguments):
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        sepq.timetable(source, **arguments)
    return "\n".join(str(note.message) for note in notes)


def test_a_week_is_a_week_of_the_dates():
    table = sepq.timetable(FRIDAY, start="2026-12-28 06:00", span="1 week")
    first = table.query("machine == 'IM-2'").iloc[0]
    assert first.activity == "changeover"
    assert (first.start_time, first.end_time) == (datetime(2027, 1, 1, 20), datetime(2027, 1, 1, 22))


@pytest.mark.parametrize(
    ("span", "end"),
    [("1 week", "Fri 1 Jan 2027"), ("2 months", "Thu 25 Feb 2027"), ("1 year", "Fri 24 Dec 2027")],
)
def test_a_span_ends_by_the_calendar(command, span, end):
    out = command("schedule", FRIDAY, "--start", "2026-12-25 14:00", "--day-starts", "6:00", "--span", span)[
        1
    ]
    assert f"runs until {end} {'22:00' if 'year' in span else '14:00'}" in out  # 25 Dec 2027 is a Saturday


@pytest.mark.parametrize("seed", range(12))
def test_dates_are_those_of_a_walk_through_the_working_hours(seed):
    rng = random.Random(seed)
    begins, hours, days = rng.choice([0, 6, 22]), rng.choice([8, 16, 24]), rng.choice([5, 6, 7])
    start = datetime(2027, 1, 4) + timedelta(hours=rng.randrange(168))
    mornings = [day for day in pd.date_range(f"2027-01-03 {begins}:00", periods=40) if day.weekday() < days]
    worked = [morning + timedelta(hours=k) for morning in mornings for k in range(hours)]
    worked = [hour for hour in worked if hour >= start]
    calendar = {"hours_per_day": hours, "days_per_week": days}
    table = sepq.timetable(BUSY, span=15, start=start, day_starts=f"{begins}:00", **calendar)
    assert len(table) > 6
    for row in table.itertuples():
        whole, part = divmod(round(row.start * hours, 7), 1)
        assert abs(row.start_time - worked[int(whole)] - timedelta(hours=part)) <= timedelta(seconds=1)


@pytest.mark.parametrize(("typed", "minute"), [("06.30", 30), ("6:00", 0), ("6,30", 30), ("06:30+01:00", 30)])
def test_the_hour_is_read_as_it_is_meant(typed, minute):
    start = f"2027-01-04 {typed}"
    assert sepq.timetable(FRIDAY, start=start).start_time[0] == datetime(2027, 1, 4, 6, minute)
    assert ("UTC+01:00, is left out" in notes_of(FRIDAY, start=start)) == ("+" in typed)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"start": "2027-01-04 06.5"}, "must look like"),
        ({"start": "2027-01-04", "day_starts": "dawn"}, "must look like"),
        ({"day_starts": "06:00"}, "give the start too"),
        ({"start": "2027-01-09", "span": "0.1 weeks"}, "before work starts"),
    ],
)
def test_a_time_that_cannot_be_used(arguments, cause):
    with pytest.raises(sepq.ParameterError, match=cause):
        sepq.timetable(FRIDAY, **arguments)


def test_sales_on_days_without_work_are_asked_about():
    sales = pd.read_csv(DATA / "sells_daily_sales.csv", parse_dates=["Date"])
    weekday, path = sales.Date.dt.day_of_week, DATA / "sells_daily.csv"
    told = {"start": "2027-01-08 08:00", "hours_per_day": 8, "days_per_week": 5}
    with pytest.raises(sepq.ParameterError, match="sells on Saturdays and Sundays"):
        sepq.timetable(path, history=sales, **told)
    assert "in working hours only" in notes_of(path, history=sales, answers={"days_off": "wait"}, **told)
    for history in (sales[weekday < 5], sales[weekday == 6]):
        assert "sells on" not in notes_of(path, history=history, **told)


def test_a_lead_time_is_said_not_to_count():
    assert "does not count the lead time of A" in notes_of(DATA / "lead_time.csv", hours_per_year=2000)


def test_ask_asks_for_the_hours_of_a_day(command, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("1\n1\n\n"))
    status, out, err = command("schedule", DATA / "no_calendar.csv", "--ask", "--start", "2027-01-04 06:00")
    assert status == 0 and "Mon 4 Jan 2027" in out and "hours_per_year=2000 --set hours_per_day=8" in err
