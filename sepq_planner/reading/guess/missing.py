"""Refuse a table that lacks a needed input or misspells one, with the columns that could give it."""

import re
from collections.abc import Iterator, Sequence

from sepq.maths.validation import unknown

from .. import units
from ..answers import another_column, called, leaving_out, one_for_all, telling, time_to_fill_in
from ..inputs import NEEDED, NUMERIC
from ..notes import Answer, Refusal
from ..reading import Column
from ..sources.cells import listed
from ..table import Entry, Table
from ..units import time_in
from .columns import absent_inputs, is_full
from .headers import CLASSIC, NEVER_PLAIN, basis_in, near_miss, recognise, split_note
from .history import periods_as_demand
from .matching import fits
from .samples import figures, has_figures, samples
from .unused import NOT_PLANNED, Spare, in_likely_units, spare_columns, unused_numbers
from .words import TABLE, word_set

MOST_COLUMNS = 4  # that are offered for one input. A few of many that are equally likely would mislead.
HIGHEST_RATE = 50  # % a year: a column with a larger figure is no holding rate
_MONEY = re.compile("[$€£¥₹]")
_COSTS = word_set("@cost")
_LONGEST_SYMBOL = 3  # letters, as in "Co"
_MOST_NAMED = 6  # of the columns that are not understood


def refuse_slips(table: Table, columns: Sequence[Column]) -> dict[int, str]:
    """Refuse a header that nearly spells an input. Returns a document's unknown keys, by product."""
    given = {column.name for column in columns}
    among = CLASSIC if is_full(table, columns) else None
    faults: dict[int, str] = {}
    for column, entry in spare_columns(table, columns):
        meant = near_miss(column.header, among)
        answers = [leaving_out("leave it out", [column])]
        if meant:
            as_meant = column._replace(name=meant, unit=", ".join(split_note(column.header)[1]))
            answers.insert(0, telling(f"it is the {called(meant)}", as_meant))
        if table.strict:
            text = unknown(column.header, NUMERIC)
            if table.places == [""]:
                raise Refusal(f"{column.place}: {text}", answers=answers)
            faults |= {i: text for i, cell in enumerate(entry.cells) if cell != ""}
        elif meant and meant not in given and meant not in NEVER_PLAIN and has_figures(entry):
            text = f"{column.place}: unknown {column.header!r}; did you mean {meant}?"
            raise Refusal(text, [meant], answers=answers)
    return faults


def _could_hold(name: str, spare: Spare) -> bool:
    """Whether no word rules an input out, and a column's figures and signs are of its size and kind."""
    if spare.has_a_word_of(word_set(TABLE["inputs"].get(name, {}).get("without", ""))):
        return False
    highest = max(figures(spare.entry))
    texts = " ".join([spare.column.header, spare.entry.unit, *samples(spare.entry)])
    is_money = bool(_MONEY.search(texts))
    in_brackets = units.parse(", ".join(split_note(spare.column.header)[1]))
    is_an_amount = any(word.kind in ("measure", "time") and not word.under for word in in_brackets)
    if name == "holding_rate":
        return 0 < highest <= HIGHEST_RATE and not (is_money or is_an_amount)
    if "%" in texts:
        return False
    if "$" in NUMERIC[name].unit:
        return highest > 0 and (is_money or not is_an_amount)
    return not is_money and (highest >= 1 if name == "D" else highest > 0)


def _column_as(name: str, spare: Spare) -> Column:
    """A spare column as an input, in the unit that its header or its figures show."""
    for meant in spare.could_be():
        if meant.name == name:
            return meant
    words = units.parse(f"{basis_in(spare.column.header)}, {spare.entry.unit}, {spare.unit_in_cells}")
    times = units.of_kind(tuple(word for word in words if word.under), "time")
    if len(times) == 1:
        return spare.as_input(name, f"per {times[0]}")
    return spare.as_input(name, "per year" if name == "holding_rate" else "")


def _costs_among(spares: Sequence[Spare], columns: Sequence[Column]) -> list[Spare]:
    """The columns that may be a cost of an unknown kind. Where sepq knows the language, they say so."""
    knows_the_language = any(recognise(c.address).name in NUMERIC for c in columns if c.kind != "flag")
    found = []
    for spare in spares:
        header, suggested = spare.column.header, spare.by_its_words()
        is_money = spare.has_a_word_of(_COSTS) or _MONEY.search(" ".join([header, *samples(spare.entry)]))
        is_another_cost = spare.has_a_word_of(NOT_PLANNED["shortage"]) or any(
            not m.strange for m in suggested
        )
        has_no_words = len(split_note(header)[0].strip()) <= _LONGEST_SYMBOL or not knows_the_language
        if (is_money and not is_another_cost) or (has_no_words and not suggested):
            found.append(spare)
    return found


def columns_for(name: str, table: Table, columns: Sequence[Column], alone: bool = True) -> Iterator[Answer]:
    """The unused columns that could give an input, the likeliest first.

    If it is not missing `alone`, no answer can show a lot, and so time units are left to fill in.
    """
    unused = unused_numbers(table, columns)
    fitting = [
        spare for spare in unused if _could_hold(name, spare) and fits(name, _column_as(name, spare).unit)
    ]
    offered = [spare for spare in fitting if any(meant.name == name for meant in spare.could_be())]
    if not offered and "$" in NUMERIC[name].unit:
        offered = _costs_among(fitting, columns)
    elif not offered:  # then those whose words suggest nothing else
        offered = [spare for spare in fitting if not spare.by_its_words()]
    if len(offered) > MOST_COLUMNS:
        offered = []
    for spare in offered:
        meant = _column_as(name, spare)
        words = f"the {called(name)} is {spare.shown} ({samples(spare.entry)[0]})"
        flag, statement = meant.told()
        if alone:
            yield from in_likely_units(words, meant)
        else:
            yield Answer(
                words, ((flag, statement if time_in(meant.unit) else statement + time_to_fill_in(name)),)
            )
    if len(unused) > len(offered):
        yield another_column(name)


def _named_with_a_sample(column: Column, entry: Entry) -> str:
    called_so = f"{column.kind} {column.header!r}" if column.header else entry.position
    return f"{called_so} ({samples(entry)[0]})" if has_figures(entry) else called_so


def require_needed(table: Table, columns: Sequence[Column]) -> None:
    """Refuse a table without a demand, a set-up cost, or a holding cost as an amount or a rate."""
    absent = absent_inputs(columns)
    if not absent:
        return
    *others, last = (f"{name} ({NEEDED[name]})" for name in absent)
    text = f"missing {', '.join(others)} and {last}" if others else f"missing {last}"
    pairs = zip(columns, table.entries, strict=True)
    unused = [
        _named_with_a_sample(column, entry)
        for column, entry in pairs
        if not (column.name or column.recognised)
    ]
    if unused or table.ignored:
        text += f"; not understood: {listed(unused + table.ignored, _MOST_NAMED)}"
    if "K" in absent and len(unused_numbers(table, columns)) > 1:
        text += ". If a cost has to be worked out, as hours times a rate, do that in a new column of the file"
    text += ". Where is it?" if len(absent) == 1 else ". Where are they? Take one answer for each."
    wanted = [*absent, "holding_rate"] if "h" in absent else absent
    answers = periods_as_demand(columns) if "D" in absent else []
    for name in wanted:
        answers += [*columns_for(name, table, columns, alone=len(absent) == 1), one_for_all(name)]
        if name == "D":
            answers.append(Answer("it is in a file of past sales", (("--history", "<file>"),)))
    raise Refusal(text, absent, answers=answers)
