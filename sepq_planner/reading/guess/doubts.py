"""The questions on columns that are used, but may not mean what they are taken for."""

import re
from collections.abc import Iterator, Sequence
from statistics import fmean

from sepq.maths.validation import ParameterError

from ..answers import another_column, leaving_out, one_for_all, own_figure, telling
from ..inputs import NUMERIC
from ..notes import Answer, Note, question, remark
from ..reading import Column, Rank
from ..sources.cells import listed, text_of
from ..table import Entry, Table
from ..units import time_in
from ..units.meaning import meaning
from .headers import basis_in, key
from .rivals import may_be_a_selling_price
from .samples import LOOKED_AT, figures, has_figures
from .unused import of_items
from .words import TABLE, has_a_word_of, word_set

PERIODS = ("t", "period", "time", "day", "week", "month", "quarter", "year")


def _from_a_hidden_sheet(column: Column, entry: Entry) -> Iterator[Note]:
    if column.name and entry.hidden_on and not column.stated:
        text = (
            f"{column.header} = {text_of(entry.cells[0])} comes from the hidden sheet {entry.hidden_on!r}. "
        )
        answers = [telling("it holds", column), leaving_out("it does not", [column])]
        yield question(f"{text}Does it hold?", answers, [column.name])


def _with_strange_words(column: Column) -> Iterator[Note]:
    """A question if the unit in a header has a word that is not known."""
    if column.name not in NUMERIC:
        return
    try:
        words = meaning(NUMERIC[column.name], column.unit).doubts
    except ParameterError:  # applying the reading says why
        return
    if words:
        flag, statement = column.told()
        answers = [
            telling("no, the figures hold as they are", column),
            Answer("yes, it is a unit", ((flag, f"{statement} <unit>"),)),
            another_column(column.name),
        ]
        text = f"{column.header!r} has {listed(list(map(repr, words)))}, "
        yield question(f"{text}which is no unit that sepq knows. Does that matter?", answers, [column.name])


def _stated_without_its_basis(column: Column) -> Iterator[Note]:
    """A question if a statement drops the "per 100" of its header, since it replaces the whole header."""
    if not column.stated or column.kind == "flag" or column.name not in ("C", "h"):
        return
    basis = of_items(basis_in(column.header))
    if basis and not of_items(column.unit):
        answers = [telling(basis, column, basis), telling("for one item", column, "per item")]
        yield question(f"is {column.header!r} {basis}, or for one item?", answers, [column.name])


def _price_as_cost(columns: Sequence[Column]) -> Iterator[Note]:
    """A question if a "price" is taken as the unit cost; only a remark if no holding rate rests on it.

    Stock is held at what it cost, so a selling price under a holding rate gives too small a lot.
    """
    costs = [column for column in columns if column.name == "C"]
    if len(costs) != 1:
        return
    (cost,) = costs
    if cost.stated or cost.rank < Rank.LOOSE or not may_be_a_selling_price(cost):
        return
    if not any(c.name == "holding_rate" or (c.name == "h" and "%" in c.unit) for c in columns):
        yield remark(f"{cost.header!r} is taken as the unit cost")
        return
    answers = [
        telling("what it costs you", cost),
        Answer("what it sells for; give one cost for all", (own_figure("C"),)),
        Answer("what it sells for; another column has the cost", (("--column", "<header>=C"),)),
    ]
    yield question(f"is {cost.header!r} what an item costs you, or what it sells for?", answers, ["C"])


def _often_something_else(column: Column, columns: Sequence[Column]) -> Iterator[Note]:
    """A question on a header such as "Production time", by the section [often_else] of words.toml."""
    rule, given = TABLE["often_else"][column.name], {other.name for other in columns}
    stocks = [other.header for other in columns if other.name == "on_hand"]
    fits_the_stock = any(re.search(rule.get("beside_a_stock", ""), header) for header in stocks)
    is_borne_out = has_a_word_of(column.header, word_set(rule["own"])) or given & word_set(
        rule["borne_out_by"]
    )
    if column.stated or is_borne_out or ("beside_a_stock" in rule and not fits_the_stock):
        return
    time = f"{time_in(column.unit) or 'hour'}s"
    answers = [
        telling(words, column._replace(name=name, unit=unit.format(time=time)))
        for name, unit, words in rule.get("instead", ())
        if name not in given
    ]
    answers += [telling(rule["taken_as"], column), leaving_out(rule["or_else"], [column])]
    yield question(f"{column.header!r} may be {rule['taken_as']}. What is it?", answers, [str(column.name)])


def _rows_as_periods(table: Table, columns: Sequence[Column]) -> Iterator[Note]:
    """A question if the first column counts periods, in a table that names no products."""
    first, steps = columns[0], figures(table.entries[0])
    demands = [entry for c, entry in zip(columns, table.entries, strict=True) if c.name == "D"]
    is_counted = len(steps) > 1 and all(b == a + 1 for a, b in zip(steps, steps[1:], strict=False))
    counts_periods = key(re.sub(r"(?i)\b(no|nr|number)\b", "", first.header)) in PERIODS and is_counted
    if not counts_periods or first.stated or any(column.name == "name" for column in columns):
        return
    if len(demands) != 1 or demands[0].kind != "column":
        return
    steady = one_for_all("D")._replace(words="periods; give the mean demand")
    if len(table.places) <= LOOKED_AT and (each := figures(demands[0])):
        steady = Answer("periods; plan for the mean demand", (("--set", f"D={fmean(each):.6g}"),))
    text = f"{first.header!r} seems to count periods. "
    text += "sepq plans for a steady demand. Are the rows products, or periods of one product?"
    yield question(text, [steady, telling("products", first._replace(name="name"))], ["D"])


def questions_on_used(table: Table, columns: Sequence[Column]) -> Iterator[Note]:
    for column, entry in zip(columns, table.entries, strict=True):
        yield from _from_a_hidden_sheet(column, entry)
        yield from _with_strange_words(column)
        yield from _stated_without_its_basis(column)
        if column.name in TABLE["often_else"] and has_figures(entry):
            yield from _often_something_else(column, columns)
    yield from _price_as_cost(columns)
    yield from _rows_as_periods(table, columns)
