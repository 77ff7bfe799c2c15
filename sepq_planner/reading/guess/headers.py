"""Which input a header names, and the unit that it states: by the input's own name, or by words.toml."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from sepq.maths.notation import CHOICES, LOT_RULES, ORDERING, PARAMETERS

from .. import units
from ..inputs import NUMERIC, TEXTS
from ..reading import Rank
from ..types import Raw
from ..units.calendar import SETTINGS
from .matching import DATED, Match, fits, is_of_kind, matches
from .words import LONGEST_HEADER, TABLE, plain_spellings, words_of

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_ONE_LETTER = re.compile("[A-JLN-Za-jln-z]")  # in brackets it may be a symbol; K and M are scales
NEVER_PLAIN = (*ORDERING, "C_ek")  # files were planned without these, and so are never refused for them


class Header(NamedTuple):
    """The input that a header names, or None; the unit that it states; and how plainly it names it."""

    name: str | None = None
    unit: str = ""
    rank: Rank = Rank.USUAL


def key(text: Raw) -> str:
    """A text's letters and digits, in lower case."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", str(text)).casefold())


NAME_HEADERS = tuple(map(key, TABLE["names"]["order"]))
_DECLARED = {key(text): q.name for q in NUMERIC.values() for text in (q.name, q.meaning, *q.aliases)}
_DECLARED |= {key(name): name for name in TEXTS if name != "description"}
# The names of the paper's parameters, the extensions and the choices: the plainest headers of all.
CLASSIC = {
    text: name
    for text, name in _DECLARED.items()
    if name in (*PARAMETERS, *CHOICES, "free") and name not in (*LOT_RULES, *NEVER_PLAIN)
}


def split_note(header: Raw) -> tuple[str, list[str]]:
    """A header's text outside brackets, and what each pair of brackets holds."""
    text = unicodedata.normalize("NFKC", str(header)[:500])
    return _BRACKETS.sub(" ", text), _BRACKETS.findall(text)


def _is_symbol(note: str, name: str) -> bool:
    """Whether a note in brackets is a symbol and no unit, as in "Holding cost (h)" or "Order cost (S)"."""
    if key(note) == key(name) and not re.search("[/%$€£¥₹]", note):
        return True
    unit = NUMERIC[name].unit if name in NUMERIC else ""
    if not _ONE_LETTER.fullmatch(note):
        return False
    if note.isupper():
        return unit != "time"
    return "time" not in unit or not units.is_unit(note)


def _units_among(notes: Sequence[str], name: str) -> list[str]:
    return [note for note in notes if note.strip(" .:*-") and not _is_symbol(note, name)]


def _splits(text: str) -> Iterator[tuple[str, str, str]]:
    """The ways to split a header into an adverb such as "annual", a name and the rest, longest name first."""
    words = re.findall(r"[^\W_]+|[^\s_]", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text))
    adverb = words.pop(0) if words and words[0].lower() in units.ADVERBS else ""
    words = words[:LONGEST_HEADER]
    for end in range(len(words), 0, -1):
        name, rest = key("".join(words[:end])), " ".join(words[end:])
        # After a symbol, a bare word is more likely an index than a unit: C_d is not C a day.
        if words[end - 1].isalnum() and (len(name) > 2 or re.match(r"(?i)per |in |[/%‰$€£]|$", rest)):
            yield adverb, name, rest


def _by_own_name(header: str) -> Header | None:
    """What a header gives if it is an input's symbol or declared meaning, with at most a unit after it."""
    header = re.sub(r"^(\s*\w{1,3})\(t\)", r"\1", header)  # d(t) is the demand in period t, and not in tonnes
    text, notes = split_note(header)
    for adverb, word, rest in _splits(text):
        name = _DECLARED.get(word) or (_DECLARED.get(word.removesuffix("s")) if len(word) >= 5 else None)
        if name in TEXTS and not key(adverb + rest):
            return Header(name, "", Rank.SYMBOL if word in CLASSIC else Rank.USUAL)
        states_a_unit = units.is_unit(rest) and (units.parse(rest) or re.match(r"per |\W*$", rest))
        if name not in NUMERIC or not states_a_unit:
            continue
        unit = ", ".join(_units_among([adverb, rest, *notes], name))
        if name in ORDERING and not rest:  # a wrong unit in brackets is named, and costs no lot
            return Header(name, unit, Rank.LOOSE)
        if name in NEVER_PLAIN or DATED.match(rest.lower()):
            return Header(name, unit, Rank.LOOSE) if fits(name, unit) else None
        is_classic = word in CLASSIC and re.match(r"(?i)per |\W|$", rest)
        return Header(name, unit, Rank.SYMBOL if is_classic else Rank.USUAL)
    return None


def is_a_price_quantity(header: str) -> bool:
    """Whether it says how many items a price is for, as "Price qty" does, and so gives no input."""
    words = set(words_of(split_note(header)[0]))
    return bool(words & {"price", "pricing"} and words & {"qty", "quantity"})


@lru_cache(maxsize=4096)
def candidates(header: str) -> tuple[Match, ...]:
    """The inputs that a header's words fit, the likeliest first."""
    text, notes = split_note(header)
    words = words_of(text)
    if len(words) > LONGEST_HEADER or is_a_price_quantity(header):
        return ()
    letters = [note for note in notes if _ONE_LETTER.fullmatch(note)]
    found = []
    for match in matches(words, [note for note in notes if note not in letters]):
        if match.rule.name in NUMERIC:  # whether a letter is a unit or a symbol depends on the input
            stated = [match.unit, *_units_among(letters, match.rule.name)]
            match = match._replace(unit=", ".join(filter(None, stated)))
        found.append(match)
    return tuple(found)


def _by_words_in_brackets(header: str) -> Match | None:
    """A match that needs the words in brackets too, as "Lot size (min)" and "Demand (std dev)" do."""
    _, notes = split_note(header)
    whole = matches(words_of(header)) if notes else []
    if not (whole and whole[0].is_sure) or whole[0].rule.name not in NUMERIC:
        return None
    match, only_units = whole[0], all(map(units.is_unit, notes))
    if only_units and (match.unit or match.rule.name not in ("min_lot", "max_lot", *SETTINGS)):
        return None
    outside = candidates(header)
    if outside and outside[0].is_sure and outside[0].needed >= match.needed:
        return None
    return match


def _as_header(match: Match) -> Header:
    return Header(match.rule.name, match.unit, Rank.USUAL if match.is_plain else Rank.LOOSE)


@lru_cache(maxsize=4096)
def _recognised(header: str) -> Header:
    """What a header names, by the first that tells: its brackets, an input's own name, words, letters."""
    if header.lstrip().startswith("#") or re.fullmatch(
        r"k ?[$€£]|[nN]/[aA]|(?i:price.per)", header
    ):  # k€ is a unit
        return Header()
    declared, in_brackets = _by_own_name(header), _by_words_in_brackets(header)
    is_name_and_unit = declared is not None and units.is_unit(declared.unit)
    if in_brackets and (in_brackets.is_plain or not is_name_and_unit):
        return _as_header(in_brackets)
    if declared and not (declared.name == "t_p" and is_of_kind(declared.unit, "time/item")):  # that is a rate
        return declared
    found = candidates(header)
    if found and found[0].is_sure:
        return _as_header(found[0])
    return declared or Header(plain_spellings().get(key(header)))  # whatever its spaces, as in "SKUID"


def recognise(header: Raw) -> Header:
    """The input that a header names, if any.

    >>> recognise(" Demand rate (items per year) ")[:2], recognise("TP").name, recognise("Scrap %")[:2]
    (('D', 'items per year'), 't_p', ('theta', '%'))
    """
    return _recognised(header) if isinstance(header, str) and header.strip("0123456789.,") else Header()


def basis_in(header: str) -> str:
    """What a header says that its figures are for, as a unit; "" if it does not say.

    >>> basis_in("Cost per 1000 sheets"), basis_in("Case price"), basis_in("Rate ($/hr)")
    ('per 1000', 'per box', 'per hour')
    """
    header = re.sub(r"(?i)\b(per |/ ?)(10+) ?[^\W\d]+", r"per \2", header)  # whatever is counted
    words = [word for word in units.parse(header) if word.value not in ("unit", "item")]
    is_a_price = not {"price", "cost"}.isdisjoint(words_of(header))
    return units.spelled(
        tuple(
            word._replace(under=True)
            for word in words
            if (word.under and word.kind in ("time", "scale", "measure"))
            or (is_a_price and word.kind == "measure" and len(word.text) > 1)
        )
    )


def is_known_by_words(header: Raw) -> bool:
    """Whether a header gives its input only by a rule of words.toml that is not plain."""
    return recognise(header).rank is Rank.LOOSE and _by_own_name(str(header)) is None


def near_miss(header: Raw, among: Mapping[str, str] | None = None) -> str | None:
    """The input that an unknown header seems to misspell. `among` has the input of each known spelling."""
    known = plain_spellings() | _DECLARED
    word, among = key(split_note(header)[0]), known if among is None else among
    if word in known or len(word) >= 50:
        return None
    for near in get_close_matches(word, among, n=1, cutoff=0.85):
        is_a_slip = near in CLASSIC or (near[0] == word[0] and abs(len(near) - len(word)) < 3)
        if is_a_slip and among[near] in NUMERIC:
            return among[near]
    return None
