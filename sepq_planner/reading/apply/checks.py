"""Check each product as a whole, and say what it is taken to lack."""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import inf

import numpy as np

from sepq.maths import lot_rules
from sepq.maths.arrays import in_blocks
from sepq.maths.notation import DEFAULTS, REQUIRED
from sepq.maths.validation import broken_rule, one_of, reason, valid

from ..answers import leave_out, leaving_out, one_for_all, own_figure, telling
from ..notes import Answer, Level, Note, remark, warning
from ..replies import asked_of_each
from ..sources.cells import listed
from ..sources.numerals import ERROR
from .faults import Faults, joined
from .merging import NONE
from .products import Products

# What it means that a parameter is absent, and so infinite.
ENDLESS = {"P": "the lot arrives at once", "t_p": "no maintenance", "n": "demand draws steadily on the stock"}
TOPICS = {"scrap": "theta", "maintenance": "t_p", "deliveries": "n", "carbon": "C_ep C_ei C_et C_em C_ek"}


def some(products: Products, where: np.ndarray) -> str:
    """The first few names of the products that a message is about."""
    return listed([products.names[i] for i in np.flatnonzero(where)], 3)


def unlikely(
    products: Products, check: str, where: np.ndarray, text: str, inputs: Sequence[str], *answers: Answer
) -> list[Note]:
    """The question on some products' figures of these inputs. It is a warning if no cell gave any of them."""

    def said(i: int) -> str:
        return f"for {products.names[i]}, {text}. Check {', '.join(products.as_typed(inputs, i).values())}"

    where = where & ~products.idle
    where[list(products.faults)] = False
    if all(
        f.column.kind in ("flag", "history") for name in inputs for f in products.inputs.figures.get(name, ())
    ):
        return [warning(said(int(where.argmax())))] if where.any() else []
    _, notes = asked_of_each(products.replies, check, where, products.names, said)
    return [
        note._replace(inputs=tuple(inputs[:1])).answered_by([*answers, *note.answers])
        if note.answers
        else note
        for note in notes
    ]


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


def _dear_to_hold(products: Products) -> list[Note]:
    """A doubt if holding an item for a year costs more than the item, with the likeliest slips."""
    h, C = products.values["h"], products.values["C"]
    if not C.any():
        return []
    dear = (C > 0) & (h * np.fmax(per_year(products), 1) > C)
    dear[list(products.faults)] = False
    i = int(dear.argmax())
    amount, rate = products.inputs.source("h", i), products.inputs.source("holding_rate", i)
    if amount and not rate and amount.column.stated and "per item" in amount.column.statement():
        return []  # its user has answered this very question
    answers = []
    if amount and rate and not amount.column.for_all:
        answers.append(leaving_out(f"{amount.header!r} is not the cost of one item", [amount.column]))
    if (
        amount
        and not amount.unit_in_cell(i)
        and amount.typed[i] <= 100
        and "percent" not in amount.column.statement()
    ):
        answers.append(telling(f"{amount.header!r} is a percentage", amount.column, "percent"))
    if amount and not rate and amount.column.kind != "flag":
        flags = amount.column.ignored(), own_figure("holding_rate")
        answers.append(Answer(f"{amount.header!r} is a total; give a holding rate", flags))
    text = "holding an item for a year costs more than the item itself"
    return unlikely(products, "holding", dear, text, ["h", "holding_rate", "C"], *answers)


def _low_service_levels(products: Products) -> list[Note]:
    """A doubt on a level that is too low to be meant, where it sets a safety stock."""
    varies = (products.given("demand_sd") > 0) | (products.given("lead_time_sd") > 0)
    low = varies & (products.given("service_level") < 0.5) & np.isnan(products.given("safety_stock"))
    text = "most cycles run short at a service level below 50 %"
    return unlikely(products, "service_level", low, text, ["service_level"], one_for_all("service_level"))


def _listed_twice(products: Products) -> list[Note]:
    """A doubt on rows with one name and one demand, as an export has for each bin of a stock."""
    names_repeat = "on_hand" in products.inputs.values and len(set(products.names)) < len(products.names)
    if not names_repeat or any(f.column.kind == "history" for f in products.inputs.figures["D"]):
        return []
    rows = list(zip(products.names, products.values["D"].tolist(), strict=True))
    counts = Counter(rows)
    where = np.array([counts[row] > 1 for row in rows]) & ~products.idle
    text = "has several rows with the same demand. If they share it, add up their stock in one row"
    return asked_of_each(
        products.replies, "twice", where, products.names, lambda i: f"{products.names[i]} {text}"
    )[1]


def doubts_on_plants(products: Products) -> list[Note]:
    """What looks wrong in the figures of the products that wait for no other answer."""
    return _dear_to_hold(products) + _low_service_levels(products) + _listed_twice(products)


def notes_on_plants(products: Products, whole: bool) -> list[Note]:
    """What is assumed of the products as a whole."""
    notes, values = _what_is_absent(products), DEFAULTS | products.values
    if whole and np.any((values["lot_multiple"] > 0) & (values["t_m"] > 0)):
        text = (
            "a maintenance stop may fall anywhere in a lot: idle time, or a reserve for the demand meanwhile"
        )
        notes.append(remark(f"{text}, is taken to cover it"))
    if len(set(products.names)) < len(products.names):
        twice = [repr(name) for name, count in Counter(products.names).items() if count > 1]
        notes.append(remark(f"several products are named {listed(twice)}"))
    return notes
