"""Which parameter a header names, and what its note says."""

import re
import unicodedata
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from ..maths.notation import CHOICES, PARAMETERS
from . import units

NUMERIC = PARAMETERS | CHOICES
NAME_HEADERS = ("name", "productname", "product", "itemname", "item", "sku", "plant", "scenario", "id")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


def key(text: Any) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", str(text)).casefold())


KNOWN = {key(text): q.name for q in NUMERIC.values() for text in (q.name, q.meaning, *q.aliases)}
KNOWN |= {"free": "free"} | dict.fromkeys(NAME_HEADERS, "name")


def split_note(header: Any) -> tuple[str, list[str]]:
    text = unicodedata.normalize("NFKC", str(header)[:500])
    return _BRACKETS.sub(" ", text), _BRACKETS.findall(text)


@lru_cache(maxsize=4096)
def recognise(header: Any) -> tuple[str | None, str]:
    """The parameter that a header names, if any, and the note that goes with it.

    >>> recognise(" Demand rate (items per year) "), recognise("TP"), recognise("Annual demand")
    (('D', 'items per year'), ('t_p', ''), ('D', 'Annual'))
    """
    if not isinstance(header, str) or header.lstrip().startswith("#"):
        return None, ""
    text, notes = split_note(header)
    if key(text) not in KNOWN:  # a unit may stand outside brackets
        before = re.fullmatch(r"\s*(annual|\w+ly)[\s_](.*)", text, re.IGNORECASE)
        after = re.fullmatch(r"(.*?)((?:[\s_]per[\s_]|/|%).*)", text, re.IGNORECASE)
        if before and units.times(before[1]):
            text, notes = before[2], [before[1], *notes]
        elif after and units.is_unit(after[2].replace("_", " ")):
            text, notes = after[1], [after[2].replace("_", " "), *notes]
    name = KNOWN.get(key(text))
    # In "Holding cost (h)" the note is the symbol, and not hours.
    return name, ", ".join(note for note in notes if key(note) != key(name))


def near_miss(header: Any) -> str | None:
    """The parameter that an unknown header seems to misspell."""
    near = get_close_matches(key(split_note(header)[0]), KNOWN, n=1, cutoff=0.85)
    return KNOWN[near[0]] if near and KNOWN[near[0]] in NUMERIC else None
