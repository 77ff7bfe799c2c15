"""Hold stated units against the declared ones: convert what can be, and refuse what cannot be right."""

from fractions import Fraction
from typing import NamedTuple

from sepq.maths.notation import Parameter
from sepq.maths.validation import ParameterError

from .. import units
from . import TONNES, Word, of_kind

# What else each declared basis may be called.
BASES = {
    "$/cycle": {"cycle", "lot", "order", "setup", "run"},
    "$/run": {"run", "stop", "setup", "cycle"},
    "$/stop": {"stop", "run", "cycle"},
    "$/trip": {"trip", "order"},
    "count": {"trip", "cycle", "lot", "order", "run"},
}
EMISSION_COSTS = ("C_ep", "C_ei", "C_et", "C_em", "C_ek")


class Meaning(NamedTuple):
    """What a stated unit says. The value is multiplied by `factor`, and by the input that `times` names."""

    text: str
    factor: Fraction = Fraction(1)
    times: str = ""
    time: str = ""
    money: frozenset[str] = frozenset(units.CODES)
    measure: str = ""
    inverse: bool = False  # a time per item, where a rate is meant
    percent: bool = False  # headed as one, so that a figure below 1 may be a share already
    doubts: tuple[str, ...] = ()
    working: bool = False  # its time is working time
    words: tuple[Word, ...] = ()  # those that count


_Words = tuple[Word, ...]
_IN_WORDS = {"count": "a count per lot", "time": "a length of time", "share": "a share"}


def _is_mass(word: Word) -> bool:
    return word.kind == "measure" and word.value in TONNES


def _fits(q: Parameter, word: Word, is_emission: bool) -> bool:
    """Whether a word can be part of this input's unit. `is_emission`: a cost is given as a mass of CO2."""
    declared = q.unit
    match word.kind:
        case "time":
            return "time" in declared
        case "money" | "coin":
            return "$" in declared
        case "share":
            return "share" in declared or q.name in ("h", "h_b")
        case "carbon":
            return "tonne" in declared or is_emission
        case "event":
            per_any_event = word.under and declared in ("items", "share")
            return word.value in BASES.get(declared, ()) or per_any_event or declared == "time"
        case "measure":
            if _is_mass(word) and ("tonne" in declared or (is_emission and not word.under)):
                return True
            counts_items = declared == "items" or ("items/" in declared and not word.under)
            return counts_items or is_per_item(q) or declared.startswith("share")
    return True


def _combined(q: Parameter, header: _Words, cell: _Words) -> _Words:
    """The cell's words, and the header's of other kinds. Both currencies stay, as they must agree."""
    replaced = {word.kind for word in cell}
    if "money" in replaced:
        replaced = (replaced - {"money"}) | {"coin"}
    words = (*(word for word in header if word.kind not in replaced), *cell)
    if "/time" in q.unit:
        return words
    return tuple(Word("unknown", w.text) if w.kind == "period" else w for w in words)  # only a rate has one


def _is_time_per_item(q: Parameter, words: _Words) -> bool:
    per_item = any(word.kind == "measure" and word.under for word in words)
    return q.unit == "items/time" and per_item and any(w.kind == "time" and not w.under for w in words)


def _mass_emitted(q: Parameter, words: _Words) -> Word | None:
    """The mass in which an emission cost is given in place of money."""
    if q.name not in EMISSION_COSTS or of_kind(words, "money"):
        return None
    return next((word for word in words if _is_mass(word) and not word.under), None)


def _is_noise(misfit: Word, in_prose: bool, cell: _Words) -> bool:
    """Whether a word that does not fit is passed over: in prose, or as a currency format on a whole row."""
    if misfit.kind == "money" and misfit in cell:
        return True
    return in_prose and not misfit.under and misfit.kind != "share"


def _may_be_a_scale(word: Word) -> bool:
    """Whether it is an unknown "m" or "per 12", which would change the figure if passed over."""
    return word.kind == "unknown" and (word.value == "m" or (word.under and word.value[0].isdecimal()))


def _factor(q: Parameter, words: _Words, emitted: Word | None) -> Fraction:
    """What the scales, shares and masses in a unit multiply a figure by."""
    factor = Fraction(1)
    for word in words:
        if word.kind == "period" or (word.kind == "scale" and word.under):
            factor /= word.value
        elif word.kind in ("scale", "coin", "share"):
            factor *= word.value
    shares = [word.value for word in words if word.kind == "share"]
    if len(shares) > 1:  # said twice, and meant once
        factor = min(shares)
    if emitted:
        return factor * TONNES[emitted.value]
    mass = next(filter(_is_mass, words), None)
    if mass and "tonne" in q.unit:
        return factor / TONNES[mass.value] if "$" in q.unit else factor * TONNES[mass.value]
    return factor


def _priced_by(q: Parameter, words: _Words, emitted: Word | None) -> str:
    """The input that turns a mass or a share into money, if the figure is one."""
    if emitted:
        return "carbon_price"
    if of_kind(words, "share") and "$" in q.unit:
        return "C"
    return ""


def _measure(q: Parameter, words: _Words, emitted: Word | None) -> str:
    """What an input counts its items in, if it says."""
    if "item" not in q.unit or of_kind(words, "share"):
        return ""
    measures = [w.value for w in words if w.kind == "measure" and w != emitted and w.value != "unit"]
    return measures[0] if measures else ""


def meaning(q: Parameter, header: str, cell: str = "") -> Meaning:
    """What the units of a header and a cell say of an input. Of two words of a kind, the cell's counts.

    >>> from sepq_planner.reading.inputs import NUMERIC
    >>> meaning(NUMERIC["C"], "$ per 100 pcs").factor, meaning(NUMERIC["h"], "% a year").times
    (Fraction(1, 100), 'C')
    """
    text = ", ".join(filter(None, (header, cell.replace("fraction", "%").strip())))
    own = units.parse(cell)
    words = as_typed = _combined(q, units.parse(header), own)
    inverse = _is_time_per_item(q, words)
    if inverse:
        words = tuple(word._replace(under=not word.under) for word in words)
    emitted, doubts = _mass_emitted(q, words), of_kind(words, "unknown")

    misfits = [word for word in words if not _fits(q, word, is_emission=emitted is not None)]
    noise = [word for word in misfits if _is_noise(word, in_prose=bool(doubts), cell=own)]
    if any(word.kind == "money" for word in noise):
        doubts.append("its currency sign")
    words = tuple(word for word in words if word not in noise)
    times = of_kind(words, "time")
    money = frozenset(units.CODES).intersection(*of_kind(words, "money"))
    if len(misfits) > len(noise) or len(times) > 1 or not money or any(map(_may_be_a_scale, words)):
        wanted = _IN_WORDS.get(q.unit, q.unit.replace("/", " per "))
        raise ParameterError(f"is given in {text!r}, but it must be {wanted}")

    is_percentage = min(of_kind(words, "share"), default=0) == Fraction(1, 100)
    return Meaning(
        text=text,
        factor=_factor(q, words, emitted),
        times=_priced_by(q, words, emitted),
        time="".join(times),
        money=money,
        measure=_measure(q, words, emitted),
        inverse=inverse,
        percent=is_percentage and not of_kind(own, "share"),
        doubts=tuple(doubts),
        working=bool(of_kind(words, "working")) or times == ["shift"],
        words=as_typed if inverse else words,
    )


def is_per_item(q: Parameter) -> bool:
    """Whether an input is an amount of money for one item, as a unit cost and a holding cost are."""
    return q.unit.split("/")[:2] == ["$", "item"]
