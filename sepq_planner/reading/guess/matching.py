"""Hold a header's words against the rules of words.toml."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from sepq.maths.validation import ParameterError

from .. import units
from ..inputs import NUMERIC
from ..units.calendar import CLOCK, SETTINGS
from ..units.meaning import meaning
from .words import RULES, Rule, forms, is_among

STARTS_A_DENOMINATOR = ("per", "a", "an", "each", "every", "for")
DATED = re.compile(r"(last |past )?\d+ ?[dwm]")  # "Usage 6 months" may be one of several


class Match(NamedTuple):
    """A rule whose words a header has."""

    rule: Rule
    unit: str
    needed: int  # how many of the header's words the rule took
    strange: int  # how many are neither needed, harmless nor a unit
    is_plain: bool

    @property
    def is_sure(self) -> bool:
        return not self.strange and self.rule.certainty != "maybe"


def fits(name: str, unit: str) -> bool:
    """Whether an input can have this unit."""
    if name not in NUMERIC or name in SETTINGS:
        return not units.parse(unit)
    try:
        meaning(NUMERIC[name], unit)
    except ParameterError:
        return False
    return True


def is_of_kind(unit: str, kind: str) -> bool:
    """Whether a unit is of one of the kinds that words.toml lists."""
    words = units.parse(unit)
    time = next((word for word in words if word.kind == "time"), None)
    items = next((word for word in words if word.kind == "measure"), None)
    if kind == "share":
        return bool(units.of_kind(words, "share"))
    if time is None:
        return False
    is_rate = time.under and items is not None and not items.under
    return {
        "time": True,
        "length": not time.under,
        "time/item": not time.under and items is not None and items.under,
        "items/time": is_rate,
        "items/hour": is_rate and time.value in ("second", "minute", "hour", "shift"),
        "items/year": is_rate and CLOCK[time.value] >= CLOCK["week"],
    }[kind]


def _positions(rule: Rule, words: Sequence[str]) -> list[int] | None:
    """Where each of the rule's words stands; None if one is missing."""
    taken: list[int] = []
    for slot in rule.slots:
        found = [k for k, word in enumerate(words) if k not in taken and is_among(word, slot.words)]
        if found:
            taken.append(found[0])
        elif not slot.optional:
            return None
    return taken


def _is_unit_word(word: str, after_per: bool, leads: bool) -> bool:
    """Whether a word is part of a unit here. "Order" is in "per order", and "box" is not in "Box cost".

    `leads`: it stands before a word that the rule took.
    """
    if word in STARTS_A_DENOMINATOR or not word.isalpha():
        return True
    known = next((units.VOCABULARY[form] for form in forms(word) if form in units.VOCABULARY), None)
    if after_per or known is None:
        return True  # parsing the unit will tell
    if known.kind == "measure":
        return not leads or known.value in ("unit", "item")
    return known.kind not in ("event", "filler")


def _unit_and_strange(rule: Rule, words: Sequence[str], taken: Sequence[int]) -> tuple[str, int, bool]:
    """Of the other words: the unit that they state, how many are strange, and whether any is harmless."""
    parts: list[str] = []
    strange, has_harmless, after_per = 0, False, False
    for k, word in enumerate(words):
        if k in taken:
            if parts and parts[-1] in STARTS_A_DENOMINATOR:
                parts.pop()  # as the "per" of "fee per order"
            parts.append(",")
            after_per = False
            continue
        after_per = after_per or word in STARTS_A_DENOMINATOR
        is_known_unit = after_per and (word in STARTS_A_DENOMINATOR or units.is_unit(f"per {word}"))
        if is_among(word, rule.harmless) and not is_known_unit:
            has_harmless = has_harmless or word != "in"
        elif _is_unit_word(word, after_per, leads=k < max(taken, default=0)):
            parts.append("per" if word == "for" else word)
        else:
            strange += 1
    unit = ", ".join(filter(None, map(str.strip, " ".join(parts).split(","))))
    parsed = units.parse(unit)
    if unknown := units.of_kind(parsed, "unknown"):
        unit = units.spelled(parsed)
    return unit, strange + len(unknown), has_harmless


def _match(rule: Rule, words: Sequence[str], in_brackets: Sequence[str]) -> Match | None:
    """How well a header fits one rule; None if it lacks a word, has a wrong one, or has a wrong unit."""
    taken = _positions(rule, words)
    if taken is None:
        return None
    if any(is_among(word, rule.without) for k, word in enumerate(words) if k not in taken):
        return None
    outside, strange, has_harmless = _unit_and_strange(rule, words, taken)
    if rule.name not in NUMERIC:  # a text has no unit, so its brackets are a comment
        in_brackets, strange, outside = (), strange + len(outside.split()), ""
    unit = ", ".join(filter(None, (outside, *in_brackets)))
    if rule.unit and not is_of_kind(unit, rule.unit):
        return None
    start = 1 if words and words[0] in units.ADVERBS else 0
    in_order = taken == list(range(start, start + len(taken)))
    as_written = in_order and not (strange or has_harmless or DATED.match(outside))
    is_plain = rule.certainty == "plain" and as_written
    if not is_plain and not fits(rule.name, unit):
        return None
    return Match(rule=rule, unit=unit, needed=len(taken), strange=strange, is_plain=is_plain)


def _likeliest_first(match: Match) -> tuple[bool, bool, bool, int, int]:
    """A sort key: sure, then plain, then no "maybe", then more words taken, then fewer strange ones."""
    return (
        not match.is_sure,
        not match.is_plain,
        match.rule.certainty == "maybe",
        -match.needed,
        match.strange,
    )


def matches(words: Sequence[str], in_brackets: Sequence[str] = ()) -> list[Match]:
    """The best match for each input that a header may give, the likeliest first."""
    if not words:
        return []
    present = {form for word in words for form in forms(word)}
    possible = [rule for rule in RULES if not any(map(present.isdisjoint, rule.needed))]  # few, and quickly
    found = list(filter(None, (_match(rule, words, in_brackets) for rule in possible)))
    found.sort(key=_likeliest_first)
    best: dict[str, Match] = {}
    for match in found:
        best.setdefault(match.rule.name, match)
    return list(best.values())
