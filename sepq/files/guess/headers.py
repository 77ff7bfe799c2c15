"""Which input a header names, and the unit that it states."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import Any, NamedTuple

from ...maths.notation import CHOICES, LOT_RULES, PARAMETERS
from .. import units
from ..inputs import LATE, NUMERIC, TEXTS
from ..reading import Rank
from ..units.calendar import SETTINGS, STEPS

# Where several of these head a column, the first names the product.
NAME_HEADERS = tuple(
    re.findall(
        r"\w+",
        """name productname product itemname item sku material materialnumber partnumber partno part itemcode
        itemnumber itemno itemid productcode productid partname skucode skuid article articlenumber code plant
        scenario id description itemdescription productdescription materialdescription""",
    )
)
SYNONYMS = {
    "P": "production, production capacity, output rate, run rate, capacity rate, manufacturing rate",
    "D": "usage, usage rate, consumption, requirement, demand quantity, demand qty, sales volume",
    "t_p": "service interval, PM interval, time between maintenance",
    "t_m": "maintenance duration, PM duration, maintenance downtime",
    "theta": "scrap rate, scrap factor, process loss, reject rate, rejection rate, defective fraction, "
    "defective share, yield loss, assembly scrap, fraction defective",
    "n": "deliveries, number of deliveries",
    "C": "cost per unit, cost per item, item cost, unit price, purchase price, standard cost, "
    "production cost, unit production cost, unit value",
    "K": "ordering cost, order cost, cost per order, cost per set-up, changeover cost, fixed order cost, "
    "fixed ordering cost, cost of ordering, reorder cost",
    "h": "carrying cost, storage cost, inventory holding cost, inventory carrying cost, unit holding cost",
    "K_T": "freight cost, cost per trip, cost per shipment",
    "vehicle_capacity": "truck capacity",
    "holding_rate": "carrying rate, carrying charge, holding cost rate, carrying cost rate, "
    "inventory carrying rate",
    "lot_multiple": "pack size, batch multiple, order multiple, rounding value, case pack, pack quantity, "
    "pack qty, lot size multiple, multiple",
    "min_lot": "MOQ, min batch, min lot, min order",
    "max_lot": "max batch, max lot, max order",
    "max_cycle": "shelf life, max cover, max cycle, max cycle time",
    "setup_time": "changeover, changeover time, set-up duration",
    "current_lot": "current batch, current order, lot size, batch size, order quantity, order qty",
    "machine": "work center, work centre, resource, production line, machine name, machine id",
    "time_unit": "time units, unit of time",
}
SHARES = {"scrap": "theta", "defect": "theta", "defective": "theta", "reject": "theta"}  # with a % only
_SPREAD = ("standard deviation", "std dev", "std deviation", "stdev", "std", "sd", "sigma")
SYNONYMS |= {
    "lead_time": "supplier lead time, delivery lead time, replenishment lead time, purchase lead time, "
    "production lead time, planned delivery time",
    "demand_sd": ", ".join(f"demand {word}, {word} of demand, {word} demand" for word in _SPREAD),
    "lead_time_sd": ", ".join(f"lead time {word}, {word} of lead time, {word} lead time" for word in _SPREAD),
    "service_level": "cycle service level, target service level, service level target",
    "safety_stock": "buffer stock, safety stock qty, safety stock quantity",
}
_ESTIMATE = re.compile(
    r"(?i)(?<![a-z])(avg|average|mean|expected|estimated|est|forecast|typical)(?![a-z])\.?"
)
_ADVERB = re.compile(rf"(?i)(?<![a-z])({'|'.join(units.ADVERBS)})(?![a-z])")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


class Header(NamedTuple):
    name: str | None = None
    unit: str = ""
    rank: Rank = Rank.USUAL


def key(text: Any) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", str(text)).casefold())


def _spellings(name: str) -> list[str]:
    texts = SYNONYMS.get(name, "").split(", ")
    if name in ("min_lot", "max_lot", "current_lot"):
        texts = [f"{text}{end}" for text in (*texts, name) for end in ("", " size", " quantity", " qty")]
        texts += [f"{size} size {name[:3]}" for size in ("lot", "batch")]
    if name in STEPS:
        small, large = STEPS[name]
        starts = ("", "working ", "work ", "operating ", "production ")
        texts = [f"{start}{small}s{per}{large}" for start in starts for per in ("/", " per ", " a ")]
    return [*texts, *(re.sub(r"\b(min|max)(?=[ _]|$)", r"\1imum", text) for text in texts)]


_OWN = {key(text): q.name for q in NUMERIC.values() for text in (q.name, q.meaning, *q.aliases)}
CLASSIC = {
    k: name for k, name in _OWN.items() if name in PARAMETERS | CHOICES and name not in LOT_RULES + LATE
}
CLASSIC |= {"free": "free"}
KNOWN = {key(text): name for name in (*NUMERIC, *TEXTS) for text in (name, *_spellings(name)) if text}
KNOWN |= _OWN | dict.fromkeys(NAME_HEADERS, "name")


def split_note(header: Any) -> tuple[str, list[str]]:
    text = unicodedata.normalize("NFKC", str(header)[:500])
    return _BRACKETS.sub(" ", text), _BRACKETS.findall(text)


def _readings(text: str) -> list[tuple[str, list[str]]]:
    """The ways to split a header into a name and units outside brackets, longest name first."""
    words = re.findall(r"[^\W_]+|[^\s_]", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text))
    leading = words[:1] if words and words[0].lower() in units.ADVERBS else []
    words = words[len(leading) : 24]
    found = []
    for end in range(len(words), 0, -1):
        name, rest = " ".join(words[:end]), " ".join(words[end:])
        # After a symbol, a bare word is more likely an index than a unit: C_d is not C a day.
        marked = len(key(name)) > 2 or re.match(r"(?i)per |in |[/%‰$€£]|$", rest)
        if words[end - 1].isalnum() and marked and (key(name) in KNOWN or units.parse(rest) or not rest):
            found.append((name, [*leading, rest]))
    return found


def recognise(header: Any) -> Header:
    """The input that a header names, if any.

    >>> recognise(" Demand rate (items per year) ")[:2], recognise("TP").name, recognise("Scrap %")[:2]
    (('D', 'items per year'), 't_p', ('theta', '%'))
    """
    return _loosely(header) if isinstance(header, str) and header.strip("0123456789.,") else Header()


@lru_cache(maxsize=4096)
def _loosely(header: str) -> Header:
    """As it stands, or else without words such as "average", and with "daily" in any place."""
    if header.lstrip().startswith("#") or re.fullmatch(r"k ?[$€£]|[nN]/[aA]", header):  # k€ is a unit
        return Header()
    if (found := _plainly(header)).name:
        return found._replace(rank=Rank.LOOSE) if found.name in LATE else found
    text = _ADVERB.sub(" ", _ESTIMATE.sub(" ", header))
    found = _plainly(" ".join([text, *(f"({adverb})" for adverb in _ADVERB.findall(header))]))
    telling = found.name in NUMERIC and len(key(split_note(text)[0])) > 2
    return found._replace(rank=Rank.LOOSE) if telling else Header()


def _plainly(header: str) -> Header:
    if KNOWN.get(key(header)) in (*SETTINGS, "min_lot", "max_lot"):  # their brackets may hold no unit
        return Header(KNOWN[key(header)])
    text, notes = split_note(header)
    for base, outside in _readings(text):
        word = key(base)
        stem = word if word in KNOWN or len(word) < 5 else word.removesuffix("s")
        a_share = units.of_kind(units.parse(" ".join([*outside, *notes])), "share")
        name = KNOWN.get(stem) or (SHARES.get(stem) if a_share else None)
        rest = outside[-1]
        if name in TEXTS and not key("".join(outside)):
            return Header(name, "", Rank.SYMBOL if word in CLASSIC else Rank.USUAL)
        if name in NUMERIC and units.is_unit(rest) and (units.parse(rest) or re.match(r"per |\W*$", rest)):
            stated = [note for note in (*outside, *notes) if note.strip(" .:*-") and not _symbol(note, name)]
            classic = word in CLASSIC and re.match(r"(?i)per |\W|$", rest) is not None
            dated = re.match(r"(?i)(last |past )?\d+ ?[dwm]", rest)  # "Usage 6 months" may be one of several
            return Header(
                name, ", ".join(stated), Rank.SYMBOL if classic else Rank.LOOSE if dated else Rank.USUAL
            )
    return Header()


def _symbol(note: str, name: str) -> bool:
    """In "Holding cost (h)" and "Ordering cost (S)" the note is a symbol, and no unit."""
    unit = NUMERIC[name].unit
    textbook = re.fullmatch("[A-JLN-Z]", note) and unit != "time"
    own = key(note) == key(name) and not re.search("[/%$€£¥₹]", note)
    return own or bool(textbook or (re.fullmatch("[a-jln-z]", note) and "time" not in unit))


def near_miss(header: Any, among: dict[str, str] = KNOWN) -> str | None:
    """The input that an unknown header seems to misspell."""
    word = key(split_note(header)[0])
    near = get_close_matches(word, among, n=1, cutoff=0.85) if word not in KNOWN and len(word) < 50 else []
    slip = near and (near[0] in CLASSIC or (near[0][0] == word[0] and abs(len(near[0]) - len(word)) < 3))
    return among[near[0]] if slip and among[near[0]] in NUMERIC else None


def named(cells: Sequence[Any]) -> set[str]:
    return {name for cell in cells if (name := recognise(cell).name) in NUMERIC}
