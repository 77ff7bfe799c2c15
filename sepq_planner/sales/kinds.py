"""Ask about each column that sorts a product's rows into a few kinds, by its values or their prefixes."""

import re
from collections.abc import Callable, Iterator, Sequence

import numpy as np
import pandas as pd

from ..reading import units
from ..reading.guess.headers import recognise
from ..reading.guess.statements import header_of
from ..reading.inputs import NUMERIC
from ..reading.keeping import keeping, plainly
from ..reading.notes import Answer, Note, question, remark
from ..reading.replies import offered
from ..reading.sources.cells import listed, text_of
from ..reading.sources.numerals import is_value
from ..reading.types import Raw
from .cells import Coded, coded
from .history import History
from .layout import mostly
from .sales import Sales, is_total
from .spelling import is_plainly_a_date
from .words import (
    CREDITS,
    KINDS,
    MEASURES,
    NO_PRODUCTS,
    NO_SALES,
    PLACES,
    QUANTITIES,
    adds_up,
    has_word,
    numbers_documents,
    tells_an_amount,
)

_FEW = 12  # kinds
_MOST_PLACES = 1000  # different cells, among which one that sums the others is looked for
_FEW_CODES = 6  # where they are bare numbers, which may as well be amounts
_BEFORE_A_DIGIT = re.compile(r"\D*(?=\d)")
MOST_RETURNS = 0.25  # of the rows; more that are below 0 may be what left the stock


def _beginning(cell: Raw) -> str:
    """As `--keep` takes it: "INV-*" for INV-5000. A cell without digits stays whole."""
    text = cell if type(cell) is str else text_of(cell)
    found = _BEFORE_A_DIGIT.match(text)
    return f"{found[0] or '[0-9]'}*" if found else text


def _by(cells: Coded, kind_of: Callable[[Raw], str]) -> Coded:
    """The column with each cell as its kind, spelt as it first is."""
    first: dict[str, Raw] = {}
    spellings = coded(list(map(kind_of, cells.values)))
    kinds = coded([first.setdefault(plainly(kind), kind) for kind in spellings.values])
    return Coded(kinds.codes[spellings.codes][cells.codes], kinds.values)


def _series(numbers: Coded) -> Coded | None:
    """The first digit of each document's number, if they fall into ranges that lie far apart."""
    known = np.sort(pd.to_numeric(pd.Series(numbers.values), errors="coerce").to_numpy(float))
    is_split = len(known) > _FEW and np.diff(known).max() > 0.9 * np.ptp(known)
    return _by(numbers, lambda cell: f"{text_of(cell)[0]}*") if is_split else None


def _kinds_in(history: History, j: int, cells: Coded) -> Coded | None:
    """The kind of each row by column j; None if it has many, or holds amounts or dates."""
    entry, count, rows = history.layout.entries[j], len(cells.values), len(cells.codes)
    is_headed_so = has_word(entry.header, KINDS | NO_SALES) or recognise(entry.header).name == "lot_multiple"
    is_numbered = numbers_documents(entry.header)
    if mostly(entry, is_plainly_a_date):  # such as "Cancelled on", which few rows have
        return _by(cells, _beginning) if is_headed_so else None
    if j in history.layout.figures and is_numbered and (series := _series(cells)):
        return series
    if j in history.layout.figures and not (is_headed_so or is_numbered):
        are_codes = count <= min(_FEW_CODES, rows / 4) and not tells_an_amount(entry.header)
        return _by(cells, text_of) if are_codes else None
    are_values = count <= _FEW and count < rows and not (is_numbered and count > rows / 4)
    kinds = _by(cells, text_of if are_values else _beginning)
    if count > _FEW and not is_headed_so:  # a blank among many different cells is no kind
        kinds = Coded(np.where(kinds.is_blank, np.bincount(kinds.codes).argmax(), kinds.codes), kinds.values)
    return kinds if len(kinds.values) <= (4 * _FEW if is_headed_so else _FEW) else None


def _choices(kinds: Coded, amounts: np.ndarray) -> list[list[int]]:
    """The sets of kinds that may be the sales. One that is all below 0 is of returns, and joins each."""
    sold = np.bincount(kinds.codes, amounts > 0, len(kinds.values)) > 0
    are_returns = ~sold & ((amounts < 0).mean() < MOST_RETURNS)
    open_kinds = np.flatnonzero(~are_returns).tolist()
    likely = [k for k in open_kinds if not has_word(kinds.values[k], NO_SALES)] or open_kinds
    filled = [k for k in likely if kinds.values[k] != ""]  # the blanks are asked about next
    together = [filled] if len(filled) > 1 and len(likely) < len(open_kinds) else []
    return [[*own, *np.flatnonzero(are_returns).tolist()] for own in together + [[k] for k in likely[:_FEW]]]


def _is_a_pack(cell: Raw) -> bool:
    return not {"box", "pallet", "dozen", "pair"}.isdisjoint(
        units.of_kind(units.parse(text_of(cell)), "measure")
    )


def _is_a_unit(header: Raw) -> bool:
    return recognise(header).name == "lot_multiple" or (
        has_word(header, MEASURES) and not has_word(header, KINDS)
    )


def _ask_about_totals(history: History, j: int, totals: Sequence[Raw], products: np.ndarray) -> Note:
    """The question for a column such as Store, where some rows seem to sum the others."""
    column, total = history.column(j, None), text_of(totals[0])
    answers = [
        keeping("they do; count only them", column.address, map(text_of, totals)),
        Answer("every row is a sale", (column.ignored(),)),
    ]
    text = f"do the rows whose {history.called(column)} is {total!r} sum up others?"
    return question(history.says(text), answers, ["D"]).about(products)


def _ask(history: History, j: int, kinds: Coded, amounts: np.ndarray, product: np.ndarray) -> Note:
    """The question for column j. It concerns the products that some answer would take a row from."""
    column, totals = history.column(j, None), np.bincount(kinds.codes, amounts, len(kinds.values))
    shown = [str(kind) or "blank" for kind in kinds.values]
    each = listed([f"{kind} ({total:,.0f})" for kind, total in zip(shown, totals, strict=True)], _FEW)
    text = f"{history.called(column)} has several kinds of row: {each}. "
    adding_up = Answer("each product's rows add up all the same", (column.ignored(),))
    if j in history.layout.headed_as_names:
        answers = [adding_up, Answer("it names the product", (history.column(j, "name").told(),))]
        return question(history.says(text.strip()), answers, ["D"]).about(kinds.differs_within(product))
    if _is_a_unit(column.header):
        text += "Give each product's quantities in one unit, that of its costs and its stock, or:"
        concerned = np.append(kinds.differs_within(product), product[kinds.each(_is_a_pack)])
        answer = adding_up._replace(words="they are in that unit already")
        unused = column.ignored(), history.quantity.ignored()
        others = [
            Answer(f"{history.called(other)} has them in one unit", (other.told(), *unused))
            for other in (history.column(k, "D") for k in history.layout.figures if k not in history.in_use)
            if has_word(other.header, QUANTITIES) and not has_word(other.header, NO_PRODUCTS)
        ]
        return question(history.says(text), [*others, answer], ["D"]).about(np.unique(concerned))
    choices = _choices(kinds, amounts)
    answers = [
        keeping(
            f"only {listed([shown[k] for k in own], 4)}", column.address, [str(kinds.values[k]) for k in own]
        )
        for own in choices
    ]
    credits = [k for k, kind in enumerate(kinds.values) if has_word(kind, CREDITS) and totals[k] > 0]
    if credits and (sold := [k for k in choices[0] if k not in credits]):
        words = f"{listed([shown[k] for k in sold], 4)} less {listed([shown[k] for k in credits], 4)}"
        both = keeping(words, column.address, [str(kinds.values[k]) for k in sold + credits])
        (subtract,) = offered("credits", [header_of(history.layout.entries[j])])
        answers.append(both._replace(flags=both.flags + subtract.flags))
    answers.append(Answer("every row is a sale", (column.ignored(),)))
    always_kept = list(set.intersection(*map(set, choices)))
    if len(kinds.values) > 2:
        text += "Several may be kept together. "
    asked = question(history.says(f"{text}Which are the sales?"), answers, ["D"])
    return asked.about(np.unique(product[~np.isin(kinds.codes, always_kept)]))


def notes_on_kinds(history: History, sales: Sales, product: np.ndarray, ours: np.ndarray) -> Iterator[Note]:
    """A question for each such column, or a remark where stores are added up. Only `ours` count."""
    layout, amounts, product = history.layout, sales.amounts[ours], product[ours]
    is_counted = amounts > 0 if (amounts < 0).mean() < MOST_RETURNS else amounts != 0
    explained = {history.name, *history.in_use, *history.kept_by, *layout.parts_of_date().values()}
    for j in (j for j in layout.open_columns if j not in explained):
        header = layout.entries[j].header
        is_an_input = (
            recognise(header).name in (*NUMERIC, "machine") and recognise(header).name != "lot_multiple"
        )
        if is_an_input or len(history.cells.columns[j].values) < 3:  # its header and one cell
            continue
        cells = history.cells.columns[j].of(history.body[sales.rows[ours]])
        is_text = j in layout.texts and len(cells.values) <= _MOST_PLACES
        totals = [cell for cell in cells.values if is_text and is_total(cell)]
        if totals and (mixed := coded(cells.each(totals.__contains__).tolist()).differs_within(product)).size:
            yield _ask_about_totals(history, j, totals, mixed)
            continue
        if has_word(header, PLACES) and cells.differs_within(product).size:
            yield remark(history.says(f"the sales of every {header_of(layout.entries[j])!r} are added up"))
        says_so = (
            is_text and len(cells.values) <= _FEW and any(has_word(cell, NO_SALES) for cell in cells.values)
        )
        says_so |= (
            bool(history.label) and is_text and _is_a_unit(header) and any(map(_is_a_pack, cells.values))
        )
        # Words under a header such as "Price point" are no money, and may name a product's variants.
        names_variants = has_word(header, NO_PRODUCTS) and not mostly(layout.entries[j], is_value)
        is_exempt = adds_up(header) and not (says_so or names_variants)
        if is_exempt or not (kinds := _kinds_in(history, j, cells)):
            continue
        counted = kinds.of(is_counted)
        if counted.differs_within(product[is_counted]).size or (says_so and len(counted.values) > 1):
            yield _ask(history, j, kinds, amounts, product)
