"""The columns of numbers that no input uses, and what each of them could be."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .. import units
from ..answers import called, leaving_out, telling
from ..inputs import NUMERIC
from ..keeping import keeping
from ..notes import Answer, Note, question, remark, warning
from ..reading import Column
from ..sources.cells import listed, text_of
from ..table import Entry, Table
from ..units import time_in
from ..units.calendar import SETTINGS
from ..units.meaning import is_per_item
from .headers import basis_in, candidates, is_a_price_quantity, key, near_miss, split_note
from .history import period
from .matching import STARTS_A_DENOMINATOR, Match
from .samples import LOOKED_AT, figures, has_figures, numerals, samples
from .totals import SURE
from .words import TABLE, has_a_word_of, word_set, words_of

NO_INPUT, LABELS, SUMS = (word_set(TABLE[name]) for name in ("no_input", "labels", "sums"))
NOT_PLANNED = {name: word_set(words) for name, words in TABLE["not_planned"].items()}
_IN_A_UNIT = {*STARTS_A_DENOMINATOR, "last", "this", "next"}  # before "year", which is else a label
_PRICE_BASES = {1, 10, 100, 1000}  # items that one price is for
MOST_KINDS = 12  # in a column such as Status
MOST_INPUTS = 4  # that are offered for one column
# The time units in which people give an input, where its header has none.
USUAL_TIMES = {
    "D": ("year", "month", "week", "day"),
    "holding_rate": ("year",),
    "P": ("hour", "day", "year"),
    "demand_sd": ("day", "week", "month"),
    "setup_time": ("hour", "minute"),
    "t_m": ("hour", "day"),
    "max_cycle": ("day", "week", "month"),
}


def of_items(unit: str) -> str:
    """The part of a unit that says how many items, or what amount, a figure is for."""
    words = [word for word in units.parse(unit) if word.under and word.kind in ("scale", "measure")]
    return units.spelled(tuple(words))


class Spare(NamedTuple):
    """A column that is neither used nor told."""

    column: Column
    entry: Entry

    @property
    def shown(self) -> str:
        return repr(self.column.header) if self.column.header else self.entry.position

    def has_a_word_of(self, words: frozenset[str]) -> bool:
        return has_a_word_of(self.column.header, words)

    def as_input(self, name: str, unit: str) -> Column:
        """The column as an input. A share that is above 1 can only be a percentage."""
        is_a_bare_share = "share" in NUMERIC[name].unit and not units.of_kind(units.parse(unit), "share")
        if is_a_bare_share and max(figures(self.entry), default=0) > 1:
            unit = f"percent, {unit}"
        if name == "P" and self.has_a_word_of(frozenset(["cycle", "time"])):
            stated = units.parse(unit)
            if not (units.of_kind(stated, "measure") or any(word.under for word in stated)):
                unit = f"{unit or 'seconds'} per item"  # the time that one item takes, and no rate
        if is_per_item(NUMERIC[name]) and not of_items(unit):
            unit = f"{unit}, {of_items(basis_in(self.column.header))}"  # as in "Case price"
        return self.column._replace(name=name, unit=unit)

    @property
    def unit_in_cells(self) -> str:
        return next((numeral.unit for numeral in numerals(self.entry)), "").replace("fraction", "%")

    def _matches(self) -> Sequence[Match]:
        notes = "".join(f" ({unit})" for unit in (self.entry.unit, self.unit_in_cells) if unit.strip())
        return candidates(self.column.header + notes)

    def by_its_words(self) -> list[Match]:
        """The inputs that its header suggests, and not just its unit."""
        return [match for match in self._matches() if match.needed]

    def could_be(self) -> list[Column]:
        """The column as each input that its words, its unit or a slip of the pen suggest."""
        found = {match.rule.name: match.unit for match in self.by_its_words() or self._matches()}
        if meant := near_miss(self.column.header):
            found = {meant: ", ".join(split_note(self.column.header)[1])} | found
        is_too_low = any(0 < x < 0.5 or 1 < x < 50 for x in figures(self.entry))  # as 1.65 is, which is a z
        absurd = ["service_level"] if is_too_low else []
        return [
            self.as_input(name, unit)
            for name, unit in found.items()
            if name in NUMERIC and name not in absurd
        ]


def spare_columns(table: Table, columns: Sequence[Column]) -> list[Spare]:
    pairs = zip(columns, table.entries, strict=True)
    return [Spare(c, entry) for c, entry in pairs if not (c.name or c.stated or c.recognised)]


def _counts_rows(entry: Entry) -> bool:
    """Whether it is the first column, and starts with 0, 1, 2 or with 1, 2, 3."""
    if entry.position != "column A":
        return False
    length = min(len(entry.cells), 3)
    return any(figures(entry)[:3] == list(range(first, first + length)) for first in (0, 1))


def _is_a_label_or_result(spare: Spare) -> bool:
    """Such as "Bin no", "EOQ" or a first column that counts the rows."""
    words = words_of(split_note(spare.column.header)[0])
    is_a_label = bool(words) and words[-1] in LABELS and not _IN_A_UNIT.intersection(words[-2:-1])
    is_a_total = spare.column.for_all and key(spare.column.header) in SURE
    return _counts_rows(spare.entry) or is_a_label or is_a_total or spare.has_a_word_of(NO_INPUT)


def unused_numbers(table: Table, columns: Sequence[Column]) -> list[Spare]:
    """The spare columns that may hold an input."""
    found = [
        s for s in spare_columns(table, columns) if has_figures(s.entry) and not _is_a_label_or_result(s)
    ]
    if any(column.history for column in columns):
        found = [s for s in found if not (s.has_a_word_of(SUMS) or period(s.column.header))]
    return found


def in_likely_units(words: str, meant: Column) -> Iterator[Answer]:
    """The answers that state a column as one input: one for each usual time unit, if it needs one."""
    name = str(meant.name)
    declared = NUMERIC[name].unit
    if "time" not in declared or time_in(meant.unit):
        yield telling(words, meant)
    elif declared == "time":
        for time in USUAL_TIMES.get(name, ("day", "week")):
            yield telling(f"{words} in {time}s", meant, f"{time}s")
    else:
        for time in USUAL_TIMES.get(name, ("year", "month")):
            yield telling(f"{words} per {time}", meant, f"per {time}")


def _ask_what_it_is(spare: Spare, inputs: Sequence[Column], advice: str = "") -> Note:
    """It holds back the products that have a figure in that column."""
    shown, words = samples(spare.entry), "another input, such as `pack size`, `max lot` or `P per hour`"
    answers = [
        *(answer for meant in inputs for answer in in_likely_units(f"the {called(str(meant.name))}", meant)),
        Answer(words, (("--column", f"{spare.column.address}=<input>"),)),
        leaving_out("nothing that the plan needs", [spare.column]),
    ]
    text = f"{advice}what are the numbers of {spare.shown} ({', '.join(shown)})?"
    asked = question(text, answers)._replace(samples=shown)
    return (
        asked if spare.column.for_all else asked.about(i for i, c in enumerate(spare.entry.cells) if c != "")
    )


def _is_a_price_basis(spare: Spare) -> bool:
    header = spare.column.header
    return (
        is_a_price_quantity(header)
        or spare.has_a_word_of(NOT_PLANNED["price_basis"])
        or key(header) in ("per", "priceper")
    )


def _questions_on_status(table: Table, columns: Sequence[Column]) -> Iterator[Note]:
    """For a column by which some products are no longer to be ordered."""
    for column, entry in spare_columns(table, columns):
        kinds = (
            list(map(text_of, dict.fromkeys(entry.cells)))
            if len(set(entry.cells[:LOOKED_AT])) <= MOST_KINDS
            else []
        )
        ended = [kind for kind in kinds[:LOOKED_AT] if key(kind) in NOT_PLANNED["status"]]
        if ended and column.kind == "column":
            others = keeping("no; plan only the others", column.address, [k for k in kinds if k not in ended])
            answers = [answer for answer in (others, leaving_out("yes", [column])) if answer.flags]
            asked = question(
                f"is a product whose {column.header!r} is {listed(ended)} still to be ordered?", answers
            )
            yield asked.about(i for i, cell in enumerate(entry.cells) if cell in ended)


def _questions_on_measures(table: Table, columns: Sequence[Column]) -> Iterator[Note]:
    """For products that have two units of measure, as one for the stock and one for buying."""
    measures = [
        s
        for s in spare_columns(table, columns)
        if s.has_a_word_of(frozenset(["uom"])) and s.column.kind == "column"
    ]
    rows = zip(*(spare.entry.cells for spare in measures), strict=True) if len(measures) > 1 else ()
    if differing := [i for i, cells in enumerate(rows) if len(set(map(key, cells)) - {""}) > 1]:
        text = (
            f"{listed([spare.shown for spare in measures])} differ. Give a product's inputs in one unit, or:"
        )
        answer = leaving_out("they are in one unit already", [spare.column for spare in measures])
        yield question(text, [answer]).about(differing)


def _questions_on_currencies(table: Table, columns: Sequence[Column]) -> Iterator[Note]:
    """For products that are priced in different currencies, which no one cost or total can serve."""
    for spare in spare_columns(table, columns):
        if spare.has_a_word_of(frozenset(["currency", "curr", "ccy"])) and spare.column.kind == "column":
            codes = [code for code in dict.fromkeys(map(text_of, spare.entry.cells)) if code]
            if len(codes) > 1:
                each = [
                    keeping(f"plan only those in {code}", spare.column.address, [code])
                    for code in codes[:MOST_KINDS]
                ]
                same = leaving_out("all the costs are in one currency", [spare.column])
                yield question(
                    f"{spare.shown} has {listed(codes)}, but a plan needs one currency.", [*each, same]
                )


def _price_bases(spare: Spare, columns: Sequence[Column]) -> list[Answer]:
    """The answers for a column that may say how many items each price is for, as SAP's "Price unit" does."""
    prices = [column for column in columns if column.name == "C" and column.kind != "flag"]
    cells = list(dict.fromkeys(spare.entry.cells))
    counts = {max(numeral.values.values()) for numeral in numerals(spare.entry._replace(cells=cells))}
    looks_so = prices and counts <= _PRICE_BASES and not spare.has_a_word_of(NOT_PLANNED["stock_level"])
    if counts == {1} or not (_is_a_price_basis(spare) or looks_so):
        return []
    flags = ("--column", "<header>=C"), spare.column.ignored()
    answers = [Answer("a price basis; a new column has the unit cost", flags)]
    if len(prices) == len(cells) == 1 and counts <= _PRICE_BASES:
        (price,), basis = prices, f"per {max(counts):.0f}"
        if of_items(price.unit) == of_items(basis):
            return []
        if not of_items(price.unit):
            answers.insert(0, telling(f"{price.header!r} is the cost {basis} items", price, basis))
    elif len(prices) == 1 and counts <= _PRICE_BASES and not of_items(prices[0].unit):
        for cell in cells:
            for numeral in numerals(spare.entry._replace(cells=[cell])):
                basis = f"per {max(numeral.values.values()):.0f}"
                only = keeping(f"plan only those priced {basis}", spare.column.address, [text_of(cell)])
                answers.append(only._replace(flags=(*only.flags, prices[0].told(basis))))
    return answers


def _ask_if_price_basis(spare: Spare, answers: Sequence[Answer]) -> Note:
    text = f"{spare.shown} ({', '.join(samples(spare.entry))}) may say how many items each price is for. "
    text += "If that varies, give the file a column with the price of one item, and name that. What is it?"
    return question(text, [*answers, leaving_out("nothing about the price", [spare.column])], ["C"])


def _open_inputs(spare: Spare, columns: Sequence[Column]) -> list[Column]:
    """What a column could be, of the inputs that no other column gives beyond doubt."""
    given = {column.name for column in columns if units.is_unit(column.unit)}
    inputs = [meant for meant in spare.could_be() if meant.name not in given and meant.name not in SETTINGS]
    return inputs[:MOST_INPUTS]


def questions_on_unused(table: Table, columns: Sequence[Column]) -> Iterator[Note]:
    """A question for each column whose words suggest an input. The others are only named as ignored."""
    yield from _questions_on_status(table, columns)
    yield from _questions_on_measures(table, columns)
    yield from _questions_on_currencies(table, columns)
    given = {column.name for column in columns}
    for spare in unused_numbers(table, columns) if not table.strict else ():  # there, it is a fault
        bases = _price_bases(spare, columns)
        if inputs := _open_inputs(spare, columns):
            asked = _ask_what_it_is(spare, inputs)
            yield asked.answered_by([*asked.answers[:-1], *bases, asked.answers[-1]])
        elif any(match.rule.name == "service_level" not in given for match in spare.by_its_words()):
            yield _ask_what_it_is(spare, [], "a service level is a share, such as 95 %, and no z: ")
        elif spare.has_a_word_of(NOT_PLANNED["loss"]):
            yield _ask_what_it_is(
                spare, [], "a plan needs the scrap rate and the rate that is really reached: "
            )
        elif bases:
            yield _ask_if_price_basis(spare, bases)
        elif (
            "on_hand" in given
            and "lead_time" not in given
            and set(figures(spare.entry)) <= set(range(1, 366))
        ):
            advice = "today's orders need the lead time: "  # or they would be placed too late
            yield _ask_what_it_is(spare, [spare.column._replace(name="lead_time", unit="")], advice)
        elif spare.has_a_word_of(NOT_PLANNED["shortage"]):
            yield remark(f"{spare.shown} is not used, as shortages are not planned for")
        elif spare.has_a_word_of(NOT_PLANNED["limit"]):
            advice = "if that limits the lot, head it Min batch, Max batch, Pack size or Shelf life"
            yield warning(f"the plan does not keep {spare.shown}; {advice}")
