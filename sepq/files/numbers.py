"""A number as people write it. Where it has two readings, both are kept for the file to settle."""

import re
from decimal import Decimal
from functools import lru_cache
from math import inf, nan
from reprlib import repr as brief
from typing import Any, NamedTuple

from . import units

# Digits with at most a decimal point, except the shape 12.000, which is twelve thousand to many.
PLAIN = re.compile(r"(?![1-9]\d?\d?\.\d\d\d$)\d+(?:\.\d+)?(?:[eE][+-]?\d+)?", re.ASCII)
_PARTS = re.compile(r"([+-]?)([^\d.,+-]*)([+-]?)([\d.,' _]*\d[.,]?)(e[+-]?\d{1,4})?(\D*)", re.IGNORECASE)
_DIGITS = {
    mark: re.compile(rf"(\d*|[1-9]\d?\d?([{group} '_])(?:\d\d\d?\2)*\d\d\d)(?:[{mark}](\d*))?")
    for mark, group in (".,", ",.")
}
_TIDY = str.maketrans({"\u2212": "-", "\u2019": "'", "\u200b": "", "\ufeff": ""})
_TIDY |= {code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)}  # full-width forms
_WORDS = dict.fromkeys(("inf", ".inf", "infinity", "∞", "unlimited"), inf) | {"nan": nan, ".nan": nan}


class Unreadable(NamedTuple):
    """A cell that holds no usable value, and why."""

    reason: str


class Percent(float):
    """A share that a spreadsheet shows as a percentage."""


class Reading(NamedTuple):
    """A cell's value by decimal mark, for each mark that it allows, and the units written with it."""

    values: dict[str, float]
    unit: str = ""

    @property
    def marks(self) -> set[str]:
        """The decimal mark that this cell proves, if it proves one."""
        return set(self.values) if len(self.values) == 1 else set()


@lru_cache(maxsize=65_536, typed=True)
def parse(cell: Any) -> Reading | Unreadable:
    """Read one cell.

    >>> parse("12.000,50").values, parse("12,000").values, parse("7%").values["."]
    ({',': 12000.5}, {'.': 12000.0, ',': 12.0}, 0.07)
    """
    if isinstance(cell, Unreadable):
        return cell
    if isinstance(cell, (int, float)) and not isinstance(cell, bool):
        return Reading(dict.fromkeys(".,", float(Decimal(cell))), "%" if isinstance(cell, Percent) else "")
    refusal = Unreadable(f"is {brief(cell) if isinstance(cell, str) else cell}, which is not a number")
    if not isinstance(cell, str) or len(cell) > 100:
        return refusal
    text = " ".join(cell.translate(_TIDY).split()).removeprefix("'")
    text = re.sub(r'^="(.*)"$', r"\1", text)  # how some programs keep a value as text
    if text.lower() in _WORDS:
        return Reading(dict.fromkeys(".,", _WORDS[text.lower()]))
    if not (parts := _PARTS.fullmatch(text)):
        return refusal
    sign, before, late_sign, digits, exponent, after = parts.groups("")
    money_only = all(word in units.CURRENCIES or word == "us" for word in units.words(before))
    hidden_minus = "(" in before or after.strip().startswith("-")  # (50) and 50-, in accounts
    if (sign and late_sign) or hidden_minus or not money_only or not units.is_unit(after):
        return refusal
    values = {}
    for mark, pattern in _DIGITS.items():
        if (found := pattern.fullmatch(digits.strip())) and not (found[2] and exponent):
            whole = re.sub(r"\D", "", found[1])
            value = Decimal(f"{sign}{late_sign}0{whole}.{found[3] or 0}{exponent}")
            values[mark] = float(value / 100 if units.is_percent(after) else value)
    return Reading(values, f"{before} {after}".strip()) if values else refusal
