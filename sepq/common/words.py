"""The words for a plan's figures and units, and a user's text made safe for where it goes."""

import html
import re
from typing import NamedTuple

from numpy import format_float_positional

UNDERSTATED = "The paper's model understates Case II's cost: it does not pay for every item made."
CASE_WORDS = {1: "nothing ships until the lot is made", 2: "demand is served while the lot is made"}
LINES = {
    "TCU": "Cost per unit time, TCU",
    "Q": "Lot size, Q",
    "x": "Runs or packs per lot, x",
    "t_p": "Run time, t_p",
    "n": "Shipments per lot, n",
    "Q_T": "Items per shipment, Q_T",
    "vehicles": "Vehicles per shipment",
    "t_T": "Time between shipments, t_T",
    "T_P": "Production period, T_P",
    "T_D": "Shipping period, T_D",
    "T": "Cycle, T",
    "emissions": "Emission per unit time",
}


class Units(NamedTuple):
    """What a product's results are counted in; "" where the file does not say."""

    time: str = ""
    currency: str = ""
    measure: str = ""

    def of(self, declared: str) -> str:
        """A parameter's declared unit in these.

        >>> Units("week", "€", "kg").of("$/item/time")
        '€/kg/week'
        """
        text = declared
        if self.time:
            text = f"{self.time}s" if declared == "time" else declared.replace("time", self.time)
        if self.measure:
            text = re.sub("items?", self.measure, text)
        return text.replace("$", self.currency or "$")


UNKNOWN = Units()


def figure(name: str, value: float) -> str:
    """One of LINES, as a reader wants it."""
    if name in ("x", "n", "vehicles") and value % 1 == 0:
        return f"{value:,.0f}"
    return f"{value:,.2f}" if value >= 100 or name == "TCU" else f"{value:.4g}"


def two_digits(value: float) -> str:
    return format_float_positional(value, 2, fractional=False, trim="-")


def money(value: float, units: Units = UNKNOWN) -> str:
    """An amount of money, after its sign or its code: "€12.50" or "CHF 12.50"."""
    digits = two_digits(value) if 0 < abs(value) < 0.1 else f"{value:,.2f}"
    space = " " if len(units.currency) > 1 else ""
    return f"{units.currency}{space}{digits}"


def drawn_units(units: Units) -> Units:
    """Without a currency sign that the charts' font may lack."""
    return units if units.currency.isascii() or units.currency in "€£¥" else units._replace(currency="money")


def printable(text: str) -> str:
    """Without the control characters with which a file could steer a terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def inert(text: str) -> str:
    """Text that a spreadsheet would run as a formula, behind the apostrophe that stops it.

    >>> inert("=1+1"), inert("007")
    ("'=1+1", '007')
    """
    return "'" + text if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text


def to_html(text: str) -> str:
    """Plain text that neither the browser nor MathJax will interpret."""
    escaped = html.escape(text, quote=False)
    if re.search(r"[$\\]", text):
        return f'<span class="tex2jax_ignore mathjax_ignore">{escaped}</span>'
    return escaped


BOUND_NOTES = {
    "lower": "The maintenance interval is the shortest allowed: a shorter one may be cheaper.",
    "upper": "The maintenance interval is the longest allowed: a longer one may be cheaper.",
    "feasibility": "At this maintenance interval the machine only just keeps up with demand.",
}
