"""The questions about which column of a history holds the date, and which the quantity."""

from collections.abc import Sequence

from ..reading.guess.headers import recognise
from ..reading.guess.statements import DATE
from ..reading.inputs import NUMERIC
from ..reading.notes import Answer, Note, Refusal, question
from ..reading.replies import offered
from ..reading.sources.cells import text_of
from ..reading.sources.numerals import Numeral, parse
from ..reading.types import Raw
from .history import History
from .layout import mostly
from .reshaping import may_have_products_as_columns
from .spelling import is_a_period, is_a_quantity
from .words import MAYBE_MONEY, QUANTITIES, has_word, numbers_documents

_WHAT = {DATE: "the date", "D": "the quantity sold"}
_FORMS = (
    "A history has a row for each sale, with its quantity and a date as in 2026-01-31, "
    "or a column for each period, headed as in 2026-01"
)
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


def _has_cents(cell: Raw) -> bool:
    numeral = parse(cell)
    return isinstance(numeral, Numeral) and not numeral.unit and all(v % 1 for v in numeral.values.values())


def _ask_if_money(history: History) -> list[Note]:
    """The question for a column such as "Sales", if it has no unit and its figures are not whole."""
    layout, column = history.layout, history.quantity
    j = layout.quantities[0]
    header = layout.entries[j].header
    is_open = has_word(header, MAYBE_MONEY) and not has_word(header, QUANTITIES) and not column.stated
    if not is_open or history.measure or not mostly(layout.entries[j], _has_cents):
        return []
    text = f"{history.called(column)} looks like money. "
    text += "If it is, the history needs a column of quantities."
    others = [k for k in layout.figures if k != j and recognise(layout.entries[k].header).name is None]
    answers = [*_answers(history, others, "D"), Answer("it is no money, but a quantity", (column.told(),))]
    return [question(history.says(text), answers, ["D"])]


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
    _choice(history, DATE, layout.dates, could_be_dates)
    numbers = [j for j in spare if j in layout.figures or mostly(layout.entries[j], is_a_quantity)]
    amounts = [j for j in numbers if not numbers_documents(layout.entries[j].header)]
    by_columns, by_counting = offered("layout")
    other_layout = by_columns if may_have_products_as_columns(layout) else by_counting
    _choice(history, "D", layout.quantities, amounts, other_layout)
    _require_a_name(history)
    return _ask_if_money(history)
