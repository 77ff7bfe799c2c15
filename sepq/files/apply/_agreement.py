"""Bring one product's inputs to one currency and one measure."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from .. import units
from .._answers import called, own_figure, telling
from ..inputs import NUMERIC
from ..notes import Answer, Note, Refusal, question
from ..units import TONNES
from ..units.meaning import Meaning
from ._figures import Figures

Meanings = Mapping[Figures, Meaning]
Factors = dict[Figures, Fraction]


def _sign_of(codes: frozenset[str]) -> str:
    """The symbol for these currencies, such as "€" or "kr"; or else a code."""
    for words, own in units.CURRENCIES.items():
        sign = words.split()[0]
        if set(own.split()) == codes and (len(sign) == 1 or len(codes) > 1):
            return sign
    return min(codes)


def currency(meanings: Meanings, who: Mapping[Figures, str]) -> str:
    """The one currency that the inputs state, or "". `who` says how a message should name each column."""
    stated = {f: meaning.money for f, meaning in meanings.items() if len(meaning.money) < len(units.CODES)}
    if not stated:
        return ""
    if common := frozenset.intersection(*stated.values()):
        return _sign_of(common)
    # Each currency is shown by its first column, in the order in which they last appear.
    examples = {money: f"{meanings[f].text!r} for {who[f]}" for f, money in reversed(stated.items())}
    text = f"different currencies: {' and '.join(reversed(examples.values()))}; convert to one"
    raise Refusal(text, [f.name for f in stated])


class Measure(NamedTuple):
    """What a product is counted in; "" for plain items."""

    name: str
    factors: Factors  # for the inputs that are in another mass
    notes: list[Note]


def common_measure(meanings: Meanings, who: Mapping[Figures, str]) -> Measure:
    """Items may be kilograms or pallets, as long as all inputs count the same thing."""
    # A cost "per item" fits any measure, but a demand in items does not.
    stated = {
        f: m.measure for f, m in meanings.items() if m.measure and (m.measure != "item" or f.name == "D")
    }
    if not stated:
        return Measure("", {}, [])
    leader = next((f for f in stated if f.name == "D"), next(iter(stated)))
    base = stated[leader]
    notes = []
    if leader.name != "D":
        demand = next(f for f in meanings if f.name == "D")
        text = f"{demand.header!r} is taken to count by the {base}, as {leader.header!r} does"
        answers = [
            telling("yes", demand.column, base),
            Answer(f"no; give the {called(leader.name)} for one item", (own_figure(leader.name),)),
        ]
        notes.append(question(f"{text}. Does it?", answers, ["D"]))
    factors = {}
    for f, own in stated.items():
        if own in TONNES and base in TONNES:
            is_price = "$" in NUMERIC[f.name].unit
            factors[f] = TONNES[base] / TONNES[own] if is_price else TONNES[own] / TONNES[base]
        elif own != base:
            text = f"{who[f]} counts by the {own} and {who[leader]} by the {base}: use one"
            raise Refusal(text, [f.name, leader.name])
    return Measure("" if base == "item" else base, factors, notes)
