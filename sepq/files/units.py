"""The units that a header or a value names. Nothing is converted: they serve to catch a mismatch."""

import re

TIME_WORDS = {
    "year": "years year yearly annual annually annum yrs yr y pa a",
    "quarter": "quarters quarter quarterly qtr",
    "month": "months month monthly mths mth mos mo",
    "week": "weeks week weekly wks wk w",
    "day": "days day daily d",
    "shift": "shifts shift",
    "hour": "hours hour hourly hrs hr h",
    "minute": "minutes minute mins min",
    "second": "seconds second secs sec s",
}
CURRENCY_WORDS = {"$": "$ usd dollar dollars", "€": "€ eur euro euros", "£": "£ gbp", "¥": "¥ jpy cny"}
CURRENCY_WORDS |= {"₹": "₹ inr", "CHF": "chf"}
TIMES = {word: unit for unit, words in TIME_WORDS.items() for word in words.split()}
CURRENCIES = {word: unit for unit, words in CURRENCY_WORDS.items() for word in words.split()}
_NEUTRAL = "per / us each time item unit piece pc cycle run stop trip shipment tonne ton vehicle lot batch"
NEUTRAL = {word + plural for word in _NEUTRAL.split() for plural in ("", "s")}
PERCENT = {"%", "percent", "pct"}
SCALE = re.compile(
    r"thousand|million|\bcents?\b|\b[km] ?(?:[$€£]|usd|eur|gbp|units|pcs|items)|[$€£] ?[km]\b|^k$"
    r"|\b1?[ ,.']?000s?\b|(?:\bper|/|\bx|×) ?\d+",
    re.IGNORECASE,
)


def words(text: str) -> list[str]:
    text = text.lower().replace("p.a.", "pa").replace("(s)", "")
    return re.findall(r"[^\W\d_]+|[^\s()\[\].,·*-]", text)


def is_unit(text: str) -> bool:
    """Whether the text holds units and nothing else."""
    return all(w in TIMES or w in CURRENCIES or w in NEUTRAL or w in PERCENT for w in words(text))


def times(text: str) -> set[str]:
    """The time units named.

    >>> times("$ per item a year"), times("h"), times("set by a supplier")
    ({'year'}, {'hour'}, set())
    """
    found = words(text)
    # In prose, a lone letter is a unit only after "per" or a slash.
    kept = [
        word
        for before, word in zip(["", *found], found, strict=False)
        if len(word) > 1 or before in ("per", "/") or len(found) == 1
    ]
    return {TIMES[word] for word in kept if word in TIMES}


def currencies(text: str) -> set[str]:
    return {CURRENCIES[word] for word in words(text) if word in CURRENCIES}


def is_percent(text: str) -> bool:
    return not PERCENT.isdisjoint(words(text))
