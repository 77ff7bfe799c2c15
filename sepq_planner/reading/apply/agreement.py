"""Bring one product's inputs to one currency and one measure."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from .. import units
from ..answers import called, leaving_out, own_figure, telling
from ..inputs import NEEDED, NUMERIC
from ..notes import Answer, Note, Refusal, question, remark
from ..units import ITEMS, TONNES
from ..units.meaning import Meaning
from .figures import Figures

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
    factors: Factors  # for the inputs that are in another mass, or in pairs or dozens
    in_packs: list[Figures]  # the inputs that count packs, which are yet to be converted by the pack size
    notes: list[Note]


def _pack_size(meanings: Meanings) -> Figures | None:
    """The column that says how many single items a pack holds, if there is one."""
    sizes = [f for f, sense in meanings.items() if f.name == "lot_multiple" and sense.measure in ("", "item")]
    return sizes[0] if sizes else None


def _by_the_pack(demand: Figures, pack_size: Figures, meanings: Meanings) -> Answer:
    """The answer that the demand counts single items, and that the pack size converts the boxes."""
    flags = demand.told("" if meanings[demand].measure else "item")
    return Answer(f"{demand.header!r} counts single items, and a box holds {pack_size.header!r}", flags)


def _does_demand_count_so(demand: Figures, leader: Figures, meanings: Meanings) -> Note:
    """The question for a demand that states no measure, beside an input that does."""
    measure, pack_size = meanings[leader].measure, _pack_size(meanings)
    answers = [Answer("yes", demand.told(measure))]
    if measure == "box" and pack_size:
        answers.append(_by_the_pack(demand, pack_size, meanings))
    if len(leader.typed) == 1:  # among several products, one figure would replace the others' too
        answers.append(Answer(f"no; give the {called(leader.name)} for one item", (own_figure(leader.name),)))
    if leader.name not in (*NEEDED, "C") and leader.column.kind != "flag":
        answers.append(leaving_out(f"no; leave out {leader.header!r}", [leader.column]))
    if measure in ITEMS:
        answers.insert(1, Answer("no; it counts single items", demand.told("item")))
    return question(
        f"does {demand.header!r} count by the {measure}, as {leader.header!r} does?", answers, ["D"]
    )


def _ask_what_it_counts(f: Figures, measures: Iterable[str]) -> Note:
    """The question for an input that may count otherwise than the demand."""
    others = units.spelled(tuple(word for word in units.parse(f.column.unit) if word.kind != "measure"))
    per = "per " if "$" in NUMERIC[f.name].unit else ""
    column = f.column._replace(unit=others)
    answers = [telling(f"by the {measure}", column, f"{per}{measure}") for measure in measures]
    return question(f"how does {f.header!r} count its items?", answers, [f.name])


def _in_single_items(stated: Mapping[Figures, str], meanings: Meanings) -> Measure:
    """For inputs in dozens, pairs and items. One that does not say is asked about."""
    factors = {f: 1 / ITEMS[own] if "$" in NUMERIC[f.name].unit else ITEMS[own] for f, own in stated.items()}
    bare = [f for f, m in meanings.items() if "item" in NUMERIC[f.name].unit and not (m.measure or m.times)]
    notes = [_ask_what_it_counts(f, dict.fromkeys(stated.values())) for f in bare]
    return Measure(name="", factors=factors, in_packs=[], notes=notes)


def _is_per_piece(f: Figures, meaning: Meaning, base: str) -> bool:
    """Whether it counts single pieces, though the demand does not. An "item" may well be a kilogram."""
    is_literal = base in ("box", "pallet") or any(
        word.text.startswith("p") for word in meaning.words if word.value == "item"
    )
    return (
        meaning.measure == "item" != base and is_literal and f.column.kind != "flag" and not f.unit_in_cell(0)
    )


def common_measure(meanings: Meanings, who: Mapping[Figures, str]) -> Measure:
    """What all inputs of a product count, be it items, kilograms or pallets. It refuses a mixture."""
    stated = {f: m.measure for f, m in meanings.items() if m.measure}
    if len(set(stated.values())) > 1 and ITEMS.keys() >= set(stated.values()):
        return _in_single_items(stated, meanings)
    # A cost "per item" may fit any measure, but a demand in items does not.
    stated = {f: own for f, own in stated.items() if own != "item" or f.name == "D"}
    if not stated:
        return Measure(name="", factors={}, in_packs=[], notes=[])
    leader = next((f for f in stated if f.name == "D"), next(iter(stated)))
    base, pack_size = stated[leader], _pack_size(meanings)
    notes = [_ask_what_it_counts(f, [base]) for f, m in meanings.items() if _is_per_piece(f, m, base)]
    if leader.name != "D":
        notes.append(_does_demand_count_so(next(f for f in meanings if f.name == "D"), leader, meanings))
    factors, in_packs = {}, []
    for f, own in stated.items():
        if own in TONNES and base in TONNES:
            is_price = "$" in NUMERIC[f.name].unit
            factors[f] = TONNES[base] / TONNES[own] if is_price else TONNES[own] / TONNES[base]
        elif own != base:
            text = f"{who[f]} counts by the {own} and {who[leader]} by the {base}: use one"
            # Such as a "Case price" beside a demand in items. A pack size can convert that, but no demand.
            is_by_the_box = (own, base) == ("box", "item") and f.name != "D"
            if not (is_by_the_box and pack_size):
                raise Refusal(text, [f.name, leader.name])
            if not leader.column.stated:  # a lot multiple need not be the size of that box
                answers = [_by_the_pack(leader, pack_size, meanings)]
                raise Refusal(f"{text}, or:", [f.name, leader.name], answers=answers)
            in_packs.append(f)
            notes.append(remark(f"{f.header!r} is converted to single items by {pack_size.header!r}"))
    return Measure(name="" if base == "item" else base, factors=factors, in_packs=in_packs, notes=notes)
