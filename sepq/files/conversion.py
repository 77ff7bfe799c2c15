"""Hold stated units against the declared ones: convert what can be, and refuse what cannot be right."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from ..maths.notation import Parameter
from ..maths.validation import ParameterError
from . import units
from .headers import NUMERIC
from .units import TONNES, Word, of_kind
from .working_calendar import Calendar

# What else each declared basis may be called.
BASES = {
    "$/cycle": {"cycle", "lot", "order", "setup", "run"},
    "$/run": {"run", "stop", "setup", "cycle"},
    "$/stop": {"stop", "run", "cycle"},
    "$/trip": {"trip", "order"},
    "count": {"trip", "cycle", "lot", "order", "run"},
}
EMISSION_COSTS = ("C_ep", "C_ei", "C_et", "C_em")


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


def _fits(q: Parameter, word: Word, carbon: bool) -> bool:
    declared, over = q.unit, not word.under
    if word.kind == "time":
        return "time" in declared
    if word.kind in ("money", "coin"):
        return "$" in declared
    if word.kind == "share":
        return "share" in declared or q.name in ("h", "h_b")
    if word.kind == "carbon":
        return "tonne" in declared or (q.name in EMISSION_COSTS and carbon)
    if word.kind == "event":
        anything = declared in ("time", "items", "share") and word.under
        return word.value in BASES.get(declared, ()) or anything or (declared == "time" and over)
    if word.kind == "measure":
        if word.value in TONNES and ("tonne" in declared or (carbon and over)):
            return True
        return (
            declared.startswith(("$/item", "share")) or declared == "items" or ("items/" in declared and over)
        )
    return True


def meaning(q: Parameter, header: str, cell: str = "") -> Meaning:
    """A cell's own unit replaces what its header says of the same kind.

    >>> meaning(NUMERIC["C"], "$ per 100 pcs").factor, meaning(NUMERIC["h"], "% a year").times
    (Fraction(1, 100), 'C')
    """
    text = ", ".join(filter(None, (header, cell.replace("fraction", "%").strip())))
    own = units.parse(cell)
    replaced = {word.kind for word in own} | ({"coin"} if of_kind(own, "money") else set())
    words = (*(w for w in units.parse(header) if w.kind not in replaced or w.kind == "money"), *own)
    doubts = of_kind(words, "unknown")
    per_item = any(w.kind == "measure" and w.under for w in words)
    inverse = q.unit == "items/time" and per_item and any(w.kind == "time" and not w.under for w in words)
    if inverse:
        words = tuple(w._replace(under=not w.under) for w in words)
    masses = [w for w in words if w.kind == "measure" and w.value in TONNES]
    emitted = (
        [w for w in masses if not w.under] if q.name in EMISSION_COSTS and not of_kind(words, "money") else []
    )

    misfits = [w for w in words if not _fits(q, w, bool(emitted))]
    # A word in prose, or a currency format run over a whole row, is likelier noise than a unit.
    noise = [
        w
        for w in misfits
        if (doubts and not w.under and w.kind != "share") or (w.kind == "money" and w in own)
    ]
    words = tuple(w for w in words if w not in noise)
    times, money = of_kind(words, "time"), frozenset(units.CODES).intersection(*of_kind(words, "money"))
    measures = [w.value for w in words if w.kind == "measure" and w not in emitted[:1]]
    vague = any(
        w.kind == "unknown" and (w.value == "m" or (w.under and w.value[0].isdecimal())) for w in words
    )
    if len(misfits) > len(noise) or len(times) > 1 or not money or vague:
        wanted = {"count": "a count per lot", "time": "a length of time", "share": "a share"}.get(
            q.unit, q.unit
        )
        raise ParameterError(f"is given in {text!r}, but it must be {wanted.replace('/', ' per ')}")

    factor, times_input = Fraction(1), ""
    for w in words:
        if w.kind in ("scale", "coin", "share"):
            factor *= 1 / w.value if w.under and w.kind == "scale" else w.value
    if len(shares := [w.value for w in words if w.kind == "share"]) > 1:  # said twice, and meant once
        factor = min(shares)
    if emitted:
        factor, times_input = factor * TONNES[emitted[0].value], "carbon_price"
    elif "tonne" in q.unit and masses:
        factor *= TONNES[masses[0].value] ** (-1 if "$" in q.unit else 1)
    elif shares and "$" in q.unit:
        times_input = "C"
    counted = "item" in q.unit and not shares
    return Meaning(
        text,
        factor,
        times_input,
        "".join(times),
        money,
        next((m for m in measures if m != "unit"), "") if counted else "",
        inverse,
        min(shares, default=0) == Fraction(1, 100) and "share" not in replaced,
        (*doubts, *(["its currency sign"] if any(w.kind == "money" for w in noise) else [])),
    )


class Agreement(NamedTuple):
    """One product's inputs, brought to the units of its demand."""

    factors: dict[str, Fraction]
    time_unit: str
    currency: str
    measure: str
    remarks: list[str]


def _currency(meanings: Mapping[str, Meaning], who: Mapping[str, str]) -> str:
    stated = {name: m.money for name, m in meanings.items() if len(m.money) < len(units.CODES)}
    if not stated:
        return ""
    if not (common := frozenset.intersection(*stated.values())):
        each = {money: f"{meanings[name].text!r} for {who[name]}" for name, money in reversed(stated.items())}
        raise ParameterError(f"different currencies: {' and '.join(reversed(each.values()))}; convert to one")
    signs = (words.split()[0] for words, codes in units.CURRENCIES.items() if set(codes.split()) == common)
    return next((sign for sign in signs if len(sign) == 1 or len(common) > 1), min(common))


def _measures(meanings: Mapping[str, Meaning], who: Mapping[str, str], agreed: Agreement) -> str:
    """Items may be kilograms or pallets, as long as all inputs count the same thing."""
    stated = {name: m.measure for name, m in meanings.items() if m.measure}
    special = {name: measure for name, measure in stated.items() if measure != "item" or name == "D"}
    if not special:
        return ""
    first = "D" if "D" in special else next(iter(special))
    base = special[first]
    if first != "D":
        agreed.remarks.append(f"warning: {first} counts by the {base} and D does not say, so D is taken to")
    for name, measure in special.items():
        if measure in TONNES and base in TONNES:
            power = -1 if "$" in NUMERIC[name].unit else 1
            agreed.factors[name] *= (TONNES[measure] / TONNES[base]) ** power
        elif measure != base:
            raise ParameterError(
                f"{who[name]} counts by the {measure} and {who[first]} by the {base}: use one"
            )
    return "" if base == "item" else base


def _times(
    meanings: Mapping[str, Meaning],
    who: Mapping[str, str],
    calendar: Calendar,
    default: str,
    agreed: Agreement,
) -> str:
    timed = {name: m.time or default for name, m in meanings.items() if "time" in NUMERIC[name].unit}
    named = {unit: name for name, unit in reversed(timed.items()) if unit}
    bare = [name for name, unit in timed.items() if not unit]
    if len(named) < 2:
        unit = "".join(named)
        if unit and bare:
            warning = "warning: " * ("D" in bare)
            agreed.remarks.append(
                f"{warning}no time unit for {', '.join(bare)}: the {unit} of {named[unit]} is assumed"
            )
        return unit
    needs = []
    if lines := calendar.lacks(set(named)):
        flags = " ".join(lines).replace(",", "=")
        needs.append(f"add the line `{'` and `'.join(lines)}`, with your own figure (or --set {flags})")
    if bare:
        needs.append(f"state the time unit of {', '.join(bare)} too")
    if needs:
        each = " and ".join(f"{unit} for {who[name]}" for unit, name in reversed(named.items()))
        raise ParameterError(f"different time units, {each}: {'; '.join(needs)}")
    base = timed["D"]
    for name, unit in timed.items():
        per_base = calendar.ratio(unit, base) or 1
        agreed.factors[name] *= Fraction(per_base) ** (-1 if NUMERIC[name].unit == "time" else 1)
    shelf = timed.get("max_cycle", base)
    if Calendar({}).ratio(shelf, base) != calendar.ratio(shelf, base):
        agreed.remarks.append(
            f"warning: max_cycle is converted by the working calendar, so its {shelf}s count as working "
            "time; state a shelf life in months or years"
        )
    if calendar.assumes_weeks and named.keys() & {"month", "quarter", "year"}:
        through = Calendar({**calendar.settings, "weeks_per_year": 50})
        if any(through.ratio(unit, base) != calendar.ratio(unit, base) for unit in named):
            agreed.remarks.append("a year is taken as 52 weeks")
    return base


def agree(
    meanings: Mapping[str, Meaning], who: Mapping[str, str], calendar: Mapping[str, float], time_unit: str
) -> Agreement:
    """`who` names each input in a message, and `time_unit` is that of the inputs that state none."""
    agreed = Agreement({name: m.factor for name, m in meanings.items()}, "", "", "", [])
    return agreed._replace(
        currency=_currency(meanings, who),
        measure=_measures(meanings, who, agreed),
        time_unit=_times(meanings, who, Calendar(calendar), time_unit, agreed),
    )
