"""A made-up shop's exports, from one month to the next."""

from datetime import date, timedelta
from math import sqrt
from typing import NamedTuple


def lot(D, K, h):
    return f"Order {round(sqrt(2 * D * K / h)):,} every"


def months(*headers, sold=100, step=10):
    """A hinge that sells `step` more each month."""
    figures = ",".join(str(sold + step * k) for k in range(len(headers)))
    return f"Product,Order cost,Holding cost (per year),{','.join(headers)}\nHinge,50,2,{figures}\n"


def sales(*names, each_day=10):
    days = [date(2026, 11, 2) + timedelta(k) for k in range(28)]
    return "Date,Product,Qty sold\n" + "".join(f"{day},{name},{each_day}\n" for day in days for name in names)


def items(*names):
    return "Product,Order cost,Holding cost (per year)\n" + "".join(f"{name},50,2\n" for name in names)


NO_COST = "Product,Annual demand,Holding cost (per year)\nValve,3650,3\n"
WITH_COST = "Product,Annual demand,Holding cost (per year),Order cost\nValve,3650,3,400\n"
SUMMER = ("Jun 26", "Jul 26", "Aug 26", "Sep 26", "Oct 26", "Nov 26")


class Questioned(NamedTuple):
    """Sales of Tea and Rice that raise a question, the answers to choose, and what Tea then sells a day."""

    sales: str
    answers: list[str]
    each_day: int = 10


def _daily(header, rows_of_a_day, days=84):
    first = date(2026, 9, 7)
    rows = (f"{first + timedelta(k)},{row}\n" for k in range(days) for row in rows_of_a_day(k))
    return f"Date,{header}\n" + "".join(rows)


_BOTH = ("Tea", "Rice")
_STATUS = [f"{name},{sold}" for name in _BOTH for sold in ("10,Shipped", "5,Cancelled")]
_INVOICED = _daily("Invoice,Product,Qty sold", lambda k: [f"{k + 100},{name},10" for name in _BOTH])
AS_COLUMNS = _daily("Tea,Rice", lambda k: [f"{9 + 2 * (k % 2)},4"])
QUESTIONED = {
    "status": Questioned(_daily("Product,Qty sold,Status", lambda _: _STATUS), ["only Shipped"]),
    "copies": Questioned(_INVOICED + _INVOICED.partition("\n")[2], ["they are copies"]),
    "launch": Questioned(
        _daily("Product,Qty sold", lambda k: ["Rice,10", "Tea,30"][: 1 + (k >= 56)]), ["it is new"], 30
    ),
    "items": Questioned(
        _daily("Time,Product", lambda _: [f"{9 + hour}:00,{name}" for hour in range(3) for name in _BOTH]),
        ["each row is one item"],
        3,
    ),
}
