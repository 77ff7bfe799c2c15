"""Check each product as a whole, and say what it is taken to lack."""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import inf

import numpy as np

from sepq.maths import lot_rules
from sepq.maths.arrays import in_blocks
from sepq.maths.notation import DEFAULTS, REQUIRED
from sepq.maths.validation import broken_rule, one_of, reason, valid

from .. import units
from ..answers import leave_out, leaving_out, one_for_all, own_figure, telling
from ..notes import Answer, Level, Note, question, remark, warning
from ..reading import Column
from ..sources.cells import listed
from ..sources.numerals import ERROR
from ..units.calendar import HOURS
from .faults import Faults, joined
from .merging import NONE
from .products import Products

# What it means that a parameter is absent, and so infinite.
ENDLESS = {"P": "the lot arrives at once", "t_p": "no maintenance", "n": "demand draws steadily on the stock"}
TOPICS = {"scrap": "theta", "maintenance": "t_p", "deliveries": "n", "carbon": "C_ep C_ei C_et C_em C_ek"}


def some(products: Products, where: np.ndarray) -> str:
    """The first few names of the products that a message is about."""
    return listed([products.names[i] for i in np.flatnonzero(where)], 3)


def figures_of_product(products: Products, names: Sequence[str], i: int) -> str:
    """These inputs of product i as the file has them, such as "Setup = 40, Holding = 2"."""
    return ", ".join(products.as_typed(names, i).values())


def unlikely(
    products: Products, text: str, names: Sequence[str], i: int, answers: Sequence[Answer] = ()
) -> Note:
    """A doubt on product i's figures of these inputs. Once its user has stated them all, it is a warning."""
    sources = filter(None, (products.inputs.source(name, i) for name in names))
    flags = tuple(flag for f in sources if not f.column.stated for flag in f.told(""))
    text += f" Check {figures_of_product(products, names, i)}"
    if not flags:
        return warning(text)
    return question(text, [*answers, Answer("these figures are right", flags)], names[:1])._replace(product=i)


def per_year(products: Products) -> np.ndarray:
    """How many of its time unit each product has in a year; NaN where that unit is not known."""
    pairs = list(zip((units.time for units in products.units), products.calendars, strict=True))
    counts = {}
    for time, calendar in set(pairs):
        count = calendar.on_the_clock("year", time) if time else None
        counts[time, calendar] = float(count) if count else np.nan
    return np.array([counts[pair] for pair in pairs])


def faults_that_count(
    of_cells: Faults,
    of_rows: Mapping[int, str],
    demand: np.ndarray,
    names: Sequence[str],
    places: Sequence[str],
) -> Faults:
    """The faults worth saying: none for a product with no demand, and one for a row wrong as a whole."""
    faults = {}
    for i, own in of_cells.items():
        if demand[i] == 0:
            continue
        if ERROR.fullmatch(names[i]) and len(own) > 1:
            own = [Note(Level.FAULT, f"the product's cells show the error {names[i]}")]
        faults[i] = own
    for i, why in of_rows.items():
        faults[i] = [Note(Level.FAULT, why, place=places[i])]
    return joined(faults)


def invalid_plants(products: Products, whole: bool) -> list[int]:
    """The products whose inputs are each allowed, and yet make no plant or leave no lot."""
    everything = DEFAULTS | products.values
    sound = valid(everything)
    if products.values.keys() & set(lot_rules.UPPER):
        sound = sound & in_blocks(lambda p: [lot_rules.leave_a_lot(p, whole)], everything)[0]
    return [i for i in np.flatnonzero(~sound & ~products.idle).tolist() if i not in products.faults]


def _ways_to_complete(products: Products, needed: str, given: Sequence[str]) -> list[Answer]:
    """The answers for inputs that lack the `needed` one, as a cost of shipments lacks their number."""
    if needed in products.inputs.figures:
        return []
    answers = [*products.reading.offers.get(needed, ()), one_for_all(needed)]
    columns = [f.column for name in given if name != needed for f in products.inputs.figures[name]]
    without_them = leave_out(columns, most=3)
    return [*answers, without_them] if without_them.flags else answers


def rule_broken_by(products: Products, i: int, whole: bool) -> Note | None:
    """Why product i is no plant or has no lot, in the file's own words; None if all is well."""
    own = DEFAULTS | {name: column[i : i + 1] for name, column in products.values.items()}
    p, in_symbols = one_of(own, 0), products.reading.in_symbols
    answers = []
    if not valid(own).all():
        rule = broken_rule(p)
        typed = products.as_typed(rule.inputs, i) if rule else {}
        answers = _ways_to_complete(products, rule.needed, list(typed)) if rule and rule.needed else []
        if in_symbols or not rule:
            text = reason(own, 0)
        elif typed:
            text = f"{rule.in_words}: {', '.join(typed.values())}"
        else:
            text = rule.in_words
    elif "t_p" in products.free[i] or in_blocks(lambda q: [lot_rules.leave_a_lot(q, whole)], own)[0].all():
        return None
    else:
        typed = products.as_typed([*lot_rules.tightest(lot_rules.bounds(p)), "lot_multiple"], i)
        text = lot_rules.clash(p, {} if in_symbols else typed)
    return Note(Level.FAULT, text, place=products.places[i], inputs=tuple(typed)).answered_by(answers)


def _what_is_absent(products: Products) -> list[Note]:
    """What is assumed for the parameters that no product has."""
    given = {name for name, origin in products.inputs.origin.items() if (origin != NONE).any()}
    absent = [name for name in REQUIRED if name not in given and name != "h"]
    endless = [name for name in absent if name in ENDLESS and inf in products.values[name]]
    if products.reading.in_symbols:
        assumed = [f"{ENDLESS[name]} (no {name})" for name in endless]
        if zeros := [name for name in absent if name not in ENDLESS]:
            assumed.append(f"0 for {listed(zeros)}")
        return [remark(f"assumed: {'; '.join(assumed)}")] if assumed else []

    notes = []
    if "P" not in products.inputs.values:
        notes.append(
            remark("with no production rate, a lot is taken to arrive whole", brief="a lot arrives whole")
        )
    topics = [topic for topic, names in TOPICS.items() if not given & set(names.split())]
    if "deliveries" in topics and "n" not in endless:  # their number is free
        topics.remove("deliveries")
    if topics:
        either = f"{', '.join(topics[:-1])} or {topics[-1]}" if len(topics) > 1 else topics[0]
        notes.append(
            remark(f"the file gives no {either}, so none is counted", brief=f"no {either} is counted")
        )
    return notes


def _is_stated_for_one_item(column: Column) -> bool:
    """Whether the user has said that a cost is per item, in a statement or in a value of `--set`."""
    unit = column.address.partition("=")[2] if column.kind == "flag" else column.unit
    return column.stated and any(word.under and word.value == "item" for word in units.parse(unit))


def _dear_to_hold(products: Products) -> Note | None:
    """A doubt if holding an item for a year costs more than the item, with the likeliest slip."""
    h, C = products.values["h"], products.values["C"]
    if not C.any():
        return None
    dear = (C > 0) & (h * np.fmax(per_year(products), 1) > C) & ~products.idle
    dear[list(products.faults)] = False
    i = int(dear.argmax())
    amount, rate = products.inputs.source("h", i), products.inputs.source("holding_rate", i)
    f = amount or rate
    if not (dear.any() and f):
        return None
    text = f"holding an item for a year costs more than the item itself, for {some(products, dear)}. "
    if amount and not rate and _is_stated_for_one_item(f.column):
        return warning(text.removesuffix(". "))
    answers, time = [], products.units[i].time
    states_a_unit = f.unit_in_cell(i)
    if amount and rate and not amount.column.for_all:
        answers.append(leaving_out("not the cost of one item", [f.column]))
    if time in HOURS.keys() - {"year"} and not f.column.unit and not states_a_unit:
        answers.append(telling("per year", f.column, "per year"))
    if amount and not states_a_unit and f.typed[i] <= 100 and "percent" not in f.column.statement():
        answers.append(telling("a percentage", f.column, "percent"))
    if amount and not rate and f.column.kind != "flag":
        answers.append(
            Answer("a total; give a holding rate", (f.column.ignored(), own_figure("holding_rate")))
        )
    if amount and not rate and not states_a_unit:
        answers.append(telling("the cost of holding one item, as it is taken", f.column, "per item"))
    if not answers:
        return unlikely(products, text.strip(), ["h", "holding_rate", "C"], i)
    return question(f"{text}What is {f.header!r}?", answers, ["h"])._replace(product=i)


def notes_on_plants(products: Products, whole: bool) -> list[Note]:
    """What is assumed of the products as a whole, and what looks wrong in them."""
    notes, values = _what_is_absent(products), DEFAULTS | products.values
    if dear := _dear_to_hold(products):
        notes.append(dear)
    if whole and np.any((values["lot_multiple"] > 0) & (values["t_m"] > 0)):
        text = (
            "a maintenance stop may fall anywhere in a lot: idle time, or a reserve for the demand meanwhile"
        )
        notes.append(remark(f"{text}, is taken to cover it"))
    if len(set(products.names)) < len(products.names):
        twice = [repr(name) for name, count in Counter(products.names).items() if count > 1]
        notes.append(remark(f"several products are named {listed(twice)}"))
    return notes
