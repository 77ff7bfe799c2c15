"""The questions about which column of a history holds the date, and which the quantity."""

import re
from collections.abc import Sequence

from ..reading.guess.headers import recognise
from ..reading.guess.samples import figures
from ..reading.guess.statements import DATE
from ..reading.inputs import NUMERIC
from ..reading.notes import Answer, Note, Refusal, question
from ..reading.replies import offered, reply_to
from ..reading.sources.cells import text_of
from ..reading.sources.numerals import Numeral, parse
from ..reading.types import Raw
from .history import History
from .layout import Layout, mostly
from .reshaping import headings_among, may_have_products_as_columns
from .spelling import is_a_period, is_a_quantity
from .words import MAYBE_MONEY, PRODUCTS, QUANTITIES, has_word, numbers_documents

_WHAT = {DATE: "the date", "D": "the quantity sold"}
_FORMS = (
    "A history has a row for each sale, with its quantity and a date as in 2026-01-31, "
    "or a column for each period, headed as in 2026-01"
)
_ROLLING = re.compile(r"(?i)rolling|moving|trailing|\b(mat|ltm|ttm|l\d+[dwm])\b|(last|past)[ _]?\d")
_MOST_OFFERED = 8  # columns for the date; more are likelier periods whose headers are not understood
_LONGEST_SAMPLE = 30  # characters


def _answers(history: History, columns: Sequence[int], role: str) -> list[Answer]:
    """An answer for each column that could have this role, with one of its cells."""
    answers = []
    for j in columns:
        column = history.column(j, role)
        sample = next((text_of(cell) for cell in history.layout.entries[j].cells if cell != ""), "blank")
        answers.append(
            Answer(f"{history.called(column)}, as in {sample[:_LONGEST_SAMPLE]}", (column.told(),))
        )
    return answers


def _choice(
    history: History, role: str, likely: Sequence[int], possible: Sequence[int], *others: Answer
) -> None:
    """Refuse a history unless just one column is likely for a role."""
    if len(likely) != 1:
        text = f"which column has {_WHAT[role]}?" + ("" if likely else f" {_FORMS}")
        answers = _answers(history, likely or possible, role)
        raise Refusal(history.says(text), [role], answers=answers if likely else [*answers, *others])


def _require_a_name(history: History) -> None:
    """Refuse a file that is its own history, if no column names the products and some column may."""
    layout = history.layout
    columns = [j for j in layout.maybe_names if len(history.cells_in(j).values) > 1]
    if columns and history.name is None and not history.label:
        alike = Answer("all rows are of one product", tuple(history.column(j, None).told() for j in columns))
        raise Refusal(
            "which column names the product?", ["name"], answers=[*_answers(history, columns, "name"), alike]
        )


def _ask_what_names(history: History) -> list[Note]:
    """The question where the products may be in headings, or "Name" may hold customers."""
    layout, j = history.layout, history.name
    if history.label:  # its names are matched with those of the products
        return []
    headings = headings_among(history.cells, layout)
    if headings.size and not reply_to(history.replies, "headings"):
        text = f"headings stand between the sales, first in row {history.cells.numbers[headings[0]]}"
        return [history.doubt(text, "headings")]
    header = "" if j is None or layout.stated("name") else layout.entries[j].header
    if has_word(header, frozenset({"name", "id"})) and not has_word(header, PRODUCTS):
        text = f"{header!r} may hold customers or orders. Which column names the product?"
        return [question(text, _answers(history, layout.maybe_names, "name"), ["D"])]
    return []


def _has_cents(cell: Raw) -> bool:
    numeral = parse(cell)
    return isinstance(numeral, Numeral) and not numeral.unit and all(v % 1 for v in numeral.values.values())


def _are_multiples_of_a_price(layout: Layout, j: int) -> bool:
    prices = [figures(entry) for entry in layout.entries if recognise(entry.header).name == "C"]
    pairs = list(zip(figures(layout.entries[j]), prices[0], strict=False)) if prices else []
    return sum(price > 1 and sold % price == 0 for sold, price in pairs) > 0.9 * len(pairs)


def _ask_if_sold(history: History) -> list[Note]:
    """The question for a column that may hold money, as "Sales" with cents, or a rolling sum."""
    layout, column = history.layout, history.quantity
    j = layout.quantities[0]
    header = layout.entries[j].header
    may_be_money = has_word(header, MAYBE_MONEY) and not has_word(header, QUANTITIES) and not history.measure
    if may_be_money and (mostly(layout.entries[j], _has_cents) or _are_multiples_of_a_price(layout, j)):
        text, words = "looks like money", "it is no money, but a quantity"
    elif _ROLLING.search(text_of(header)):
        text, words = "seems to cover several periods", "each figure is one period's own"
    else:
        return []
    others = [k for k in layout.figures if k != j and recognise(layout.entries[k].header).name is None]
    answers = [*_answers(history, others, "D"), Answer(words, (column._replace(unit="").told(),))]
    text = f"{history.called(column)} {text}. If so, the history needs a column of each period's quantity."
    return [] if column.stated else [question(history.says(text), answers, ["D"])]


def questions_on_columns(history: History) -> list[Note]:
    """What is in doubt about a history with a row for each sale. It refuses one that lacks a column."""
    layout = history.layout
    if layout.periods:
        return []
    if not len(history.body):
        raise Refusal(history.says("there are no sales"))
    spare = [j for j in range(len(layout.entries)) if j not in (history.name, *history.in_use)]
    no_inputs = [j for j in spare if recognise(layout.entries[j].header).name not in NUMERIC]
    could_be_dates = [j for j in no_inputs if mostly(layout.entries[j], is_a_period)]
    _choice(history, DATE, layout.dates, could_be_dates if len(could_be_dates) <= _MOST_OFFERED else [])
    numbers = [j for j in spare if j in layout.figures or mostly(layout.entries[j], is_a_quantity)]
    amounts = [j for j in numbers if not numbers_documents(layout.entries[j].header)]
    by_columns, by_counting = offered("layout")
    other_layout = by_columns if may_have_products_as_columns(layout) else by_counting
    _choice(history, "D", layout.quantities, amounts, other_layout)
    _require_a_name(history)
    return _ask_what_names(history) + _ask_if_sold(history)
