"""The ways in which people write a date or number a period."""

import re
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

from ..reading.guess.history import MONTHS
from ..reading.sources.cells import text_of
from ..reading.sources.numerals import is_number
from ..reading.types import Raw
from .words import BESIDE_A_PERIOD, UNIT_OF_PERIOD

EITHER_ORDER = "day and month, year"  # the form of 03/04/2026
WITH_POINTS = "day and month, with points"  # and of 03.04.2026, which seldom has the month first
ANY_ORDER = "day and month, short year"  # and of 03/04/26, whose year may come first too
SERIAL = "days since 1899"  # as a spreadsheet stores a date
_FORMS = {  # by the shape of a date's words, in which MON is a month's name. Spaced ones have two meanings.
    r"\d{4} \d\d? \d\d?": "ymd",
    r"\d\d? \d\d? \d{4}": EITHER_ORDER,
    r"\d\d? \d\d? \d\d": ANY_ORDER,
    r"\d\d? MON (\d\d|\d{4})": "dmy",
    r"MON \d\d? (\d\d|\d{4})": "mdy",
    r"\d{4} MON \d\d?": "ymd",
    r"MON \d{4}": "my",
    r"\d{4} MON": "ym",
    r"MON \d\d?": "MON y",
    r"\d\d? MON": "y MON",
    r"(19|20)\d\d \d\d?": "y m",
    r"\d\d? (19|20)\d\d": "m y",
    r"(19|20)\d\d": "y",
}
MONTH_NAMES = [month[:3] for month in MONTHS.split()]
_ANY_MONTH = f"({'|'.join(MONTH_NAMES)})"
_SHAPES = [(re.compile(shape.replace("MON", _ANY_MONTH)), form) for shape, form in _FORMS.items()]
# With what follows it, such as PM or a zone, but for a year.
_TIME_OF_DAY = re.compile(r"[ T,:]+\d\d?:\d\d[\d:.,]*(?: ?[^\d\s]\S*)*")
_YEAR_AND_MORE = re.compile(rf"(?i)(19|20)\d\d-?\d\d-?\d\d(\D|\d{{6}}$)|.*\b{_ANY_MONTH}.*\b(19|20)\d\d\b")
_WEEKDAY_OR_ORDINAL = re.compile(r"(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?|st|nd|rd|th|of")
_WEEK_OF = re.compile(
    r"(?i)\s*(w[/.]?[bce]\.?|w(ee)?k\.? (commencing|beginning|starting|ending|of))\W+(?=\w)"
)
_LONGEST = 60  # characters of a date, with its weekday and its time
_MOST_DIGITS = 4  # of a period's number; a longer one is a code


class Spelled(NamedTuple):
    """A date in plain words, and what each is: "dmy" is a day, a month and a year."""

    text: str
    form: str


class Numbered(NamedTuple):
    """A period with no year, such as "Week 3" or "March"."""

    unit: str  # "" if it is not said
    number: int


def plain_text(cell: Raw) -> str:
    """A cell's start, with a number as a spreadsheet shows it: 44.0 and 4.4E+01 are 44."""
    text = text_of(cell)[:_LONGEST]
    return text_of(float(text)) if re.fullmatch(r"\d+\.0+|\d(\.\d+)?[eE]\+\d\d?", text) else text


def _words(text: str) -> list[str]:
    """The numbers and the words that count, with each month in three letters."""
    words = []
    for word in re.findall(r"[0-9]+|[^\W\d_]+", text.lower()):
        if len(word) >= 3 and any(month.startswith(word) for month in MONTHS.split()):
            words.append(word[:3])
        elif word not in BESIDE_A_PERIOD and not _WEEKDAY_OR_ORDINAL.fullmatch(word):
            words.append(word)
    return words


def _within_its_year(words: list[str]) -> Spelled | None:
    """A week, a month or a quarter that is numbered within its year, as in "2026 W05"."""
    years = [word for word in words if re.fullmatch(r"\d{4}", word)]
    if len(years) != 1 or len(words) != 3:
        return None
    year, (word, number) = years[0], (word for word in words if word not in years)
    if not number.isdecimal():
        return None
    return {
        "week": Spelled(f"{year} {number}", "yw"),
        "month": Spelled(f"{year} {number}", "ym"),
        "quarter": Spelled(f"{year} {3 * int(number) - 2}", "ym"),
    }.get(UNIT_OF_PERIOD.get(word, ""))


@lru_cache(maxsize=16_384)
def _spelled(text: str) -> Spelled | None:
    if week := _WEEK_OF.match(text):  # "w/c Oct 05" names a week, and no month of 2005
        spelled = _spelled(text[week.end() :])
        return spelled if spelled and len(spelled.text.split()) == 3 else None
    if found := re.fullmatch(r"([2-6]\d{4})([.,]\d+)?", text):  # the decimals are the time of day
        return Spelled(found[1], SERIAL)
    if found := re.fullmatch(r"(19\d\d|20\d\d)(\d\d)(\d\d)?", text):
        text = " ".join(found.groups(""))
    words = _words(text)
    plain = " ".join(words)
    form = next((form for shape, form in _SHAPES if shape.fullmatch(plain)), "")
    if form == EITHER_ORDER and text.count(".") == 2:
        form = WITH_POINTS
    return Spelled(plain, form) if form else _within_its_year(words)


@lru_cache(maxsize=16_384)
def _by_dateutil(text: str) -> Spelled | None:
    """Any other date that cannot be misread: it starts with its year, or has a month's name and a year."""
    if not _YEAR_AND_MORE.match(text):
        return None
    from dateutil.parser import parse

    try:  # it takes what the text lacks from a default, so two defaults must give one day
        days = {parse(text, default=datetime(2000 + k, k, k), ignoretz=True).date() for k in (1, 3)}
    except (ValueError, ArithmeticError):
        return None
    return as_date(days.pop()) if len(days) == 1 else None


def as_date(cell: Raw) -> Spelled | None:
    """How to parse a cell that has the shape of a date.

    >>> as_date("Sat, 3rd January 2026 14:05"), as_date("Q2 2026").text
    (Spelled(text='3 jan 2026', form='dmy'), '2026 4')
    """
    if isinstance(cell, date):
        return Spelled(f"{cell.year} {cell.month} {cell.day}", "ymd")
    text = plain_text(cell)
    return _spelled(_TIME_OF_DAY.sub("", text)) or _by_dateutil(text)


def is_plainly_a_date(cell: Raw) -> bool:
    """Whether it is one under any header, as 2026 and 20260103 are not."""
    return cell != "" and not is_number(cell) and as_date(cell) is not None


def as_numbered(cell: Raw) -> Numbered | None:
    """The period that a cell names without a year.

    >>> as_numbered("Wk 3"), as_numbered("March")[:], as_numbered(7)[:], as_numbered(7.5)
    (Numbered(unit='week', number=3), ('month', 3), ('', 7), None)
    """
    *before, last = _words(plain_text(cell)) or [""]
    if not before and re.fullmatch(_ANY_MONTH, last):
        return Numbered("month", MONTH_NAMES.index(last) + 1)
    word = " ".join(before) or "period"
    if word in UNIT_OF_PERIOD and last.isdecimal() and len(last) <= _MOST_DIGITS and as_date(cell) is None:
        return Numbered(UNIT_OF_PERIOD[word], int(last))
    return None


def as_heading(cell: Raw) -> Numbered | None:
    """The same for a header. Side by side a period needs no number, so a week may be named by its day.

    >>> as_heading("w/c 05 Oct").unit, as_heading("Week ending 9/10").unit, as_heading("Week ending")
    ('week', 'week', None)
    """
    text = text_of(cell)[:_LONGEST]
    if _WEEK_OF.match(text) and any(map(str.isdecimal, text)) and as_date(cell) is None:
        return Numbered("week", 0)
    return as_numbered(cell)


def is_a_period(cell: Raw) -> bool:
    """Whether it could say when something was sold."""
    return as_date(cell) is not None or as_numbered(cell) is not None


def with_its_sign(cell: Raw) -> Raw:
    """A quantity with its minus in front, where accounts write "(7)" or "7-"."""
    below_zero = isinstance(cell, str) and re.fullmatch(r"\((\d.*)\)|(\d.*\d|\d) ?-", cell)
    return f"-{below_zero[1] or below_zero[2]}" if below_zero else cell


def is_a_quantity(cell: Raw) -> bool:
    return is_number(with_its_sign(cell))
