"""A table of products with the demand and the spread that a history gives, as two more entries."""

from collections.abc import Sequence
from dataclasses import replace
from math import isnan
from typing import NamedTuple

import numpy as np

from ..reading.apply.faults import Faults, joined
from ..reading.apply.figures import marks_stated
from ..reading.apply.products import Products
from ..reading.apply.steadiness import Steadiness
from ..reading.guess.columns import title
from ..reading.keeping import keeping
from ..reading.notes import Answer, Level, Note, Refusal, question, remark, warning
from ..reading.reading import Column
from ..reading.replies import held_by
from ..reading.sources.cells import listed, text_of
from ..reading.table import Entry, Table
from .demand import Demand, demand_of
from .doubts import (
    ask_about_blanks,
    ask_about_packs,
    copies_among,
    less_credits,
    less_returns,
    with_signs_settled,
)
from .history import History
from .joining import Join
from .kinds import notes_on_kinds
from .namesakes import with_one_spelling
from .own import product_of_each_row
from .sales import Sales, sales_of
from .screening import NO_PRODUCT, SHOWN, Screened, screened


class Summary(NamedTuple):
    table: Table
    columns: list[Column]
    faults: Faults
    steadiness: Steadiness

    def only(self, kept: list[int]) -> "Summary":
        """The same for some of the products."""
        faults = {new: self.faults[old] for new, old in enumerate(kept) if old in self.faults}
        return self._replace(
            table=self.table.only(kept),
            faults=faults,
            steadiness=Steadiness(*(own[kept] for own in self.steadiness)),
        )

    def added_to(self, products: Products) -> Products:
        """The products that were read from its table, with what only the history knows of them."""
        return replace(
            products,
            faults=joined(products.faults, self.faults),
            steadiness=self.steadiness,
        )


def _names(table: Table, columns: Sequence[Column]) -> list[str]:
    """What messages call each product."""
    j = title(columns, table.entries) if columns else None
    cells = table.entries[j].cells if j is not None else [""] * len(table.places)
    if len(cells) != len(table.places):
        cells = [""] * len(table.places)
    return [text_of(cell) or place or "the product" for cell, place in zip(cells, table.places, strict=True)]


def _require_a_match(
    history: History, join: Join, names: Sequence[str], on_spellings: Sequence[Note]
) -> None:
    """Refuse a history that is about none of the products."""
    if join.product_of or (join.column is None and len(names) == 1):
        return
    text = f"no column names a product of this file, such as {names[0]!r}"
    if join.column is not None:
        sold = [repr(text_of(cell)) for cell in history.cells_in(join.column).values[:3]]
        text += f"; {history.called(history.column(join.column, 'name'))} has {listed(sold)}"
    text += ". Both files need the same names or codes. A history can also be planned alone"
    raise Refusal(
        history.says(text), ["name"], answers=[a for note in on_spellings for a in note.answers[:1]]
    )


def _given(table: Table, columns: Sequence[Column], name: str) -> np.ndarray:
    """Which products have a cell of this input in their own file."""
    given = np.zeros(len(table.places), bool)
    for column, entry in zip(columns, table.entries, strict=True):
        if column.name == name:
            given |= np.array([cell != "" for cell in entry.cells])
    return given


def _keeps_its_own_demand(columns: Sequence[Column]) -> bool:
    """Whether the user has stated one. A demand that is only guessed fills in where there are no sales."""
    return any(column.name == "D" and (column.stated or column.for_all) for column in columns)


def _without_own_demand(table: Table, columns: Sequence[Column], has_sales: np.ndarray) -> Table:
    """The table with a blank demand for each product that has sales."""
    found = list(table.found)
    for j, entry in enumerate(found):
        if columns[j].name == "D":
            cells = ["" if sold else cell for cell, sold in zip(entry.cells, has_sales, strict=True)]
            found[j] = entry._replace(cells=cells)
    return replace(table, found=found)


def _ask_which_demand(columns: Sequence[Column], has_both: np.ndarray) -> list[Note]:
    if not has_both.any():
        return []
    own = [column for column in columns if column.name == "D"]
    text = f"is the demand that of the history, or {own[0].header!r}?"
    answers = [
        Answer("the history's", tuple(column.ignored() for column in own)),
        Answer(f"{own[0].header!r}, with the history's spread", tuple(column.told() for column in own)),
    ]
    return [question(text, answers, ["D"]).about(np.flatnonzero(has_both))]


def _entry(history: History, name: str, figures: np.ndarray, unit: str) -> tuple[Entry, Column]:
    """Figures of the history as a column of the table; NaN is a blank."""
    header = "Mean demand" if name == "D" else "Spread of demand"
    place = history.quantity.place
    cells = ["" if isnan(figure) else figure for figure in figures.tolist()]
    entry = Entry(header=header, header_place=place, cells=cells, place=lambda _: place, kind="history")
    column = history.quantity._replace(
        header=header, name=name, unit=unit, stated=True, history=False, or_none=False
    )
    return entry, column


def _what_it_gives(history: History, inputs: Sequence[str]) -> list[Note]:
    """That the demand, its spread or both are those of the past."""
    column = history.called(history.quantity)
    of_the_past = {
        "D": f"the demand is the past's mean of {column}, and no forecast",
        "demand_sd": "the demand's spread is the standard deviation of its periods",
    }
    return [remark(history.says(of_the_past[name]), brief=of_the_past[name]) for name in inputs]


def _what_it_leaves_out(history: History) -> list[Note]:
    """Of a history in a table of its own. Otherwise the table of products says it."""
    if not history.label:
        return []
    notes = [note._replace(text=history.says(note.text)) for note in history.cells.head.remarks]
    unused = [history.called(column) for column, _ in history.as_read() if not (column.name or column.stated)]
    if unused:
        notes.append(remark(history.says(f"ignored {listed(unused)}"), f"ignored {listed(unused, SHOWN)}"))
    return notes


def _shared_out(demand: Demand, join: Join) -> Demand:
    """The same for each row of the products. Those with one name have equal and independent shares."""
    first, rows = join.same_as, np.bincount(join.same_as)[join.same_as]
    return demand._replace(
        mean=demand.mean[first] / rows,
        spread=demand.spread[first] / np.sqrt(rows),
        has_sales=demand.has_sales[first],
        steadiness=Steadiness(*(own[first] for own in demand.steadiness)),
    )


def _faults(history: History, of_rows: Faults, demand: Demand, join: Join, names: Sequence[str]) -> Faults:
    """Each product's faults: those in the rows of its name, and a demand below 0."""
    faults = {i: list(of_rows[first]) for i, first in enumerate(join.same_as.tolist()) if first in of_rows}
    below_zero = np.flatnonzero(demand.mean < 0).tolist()
    text = f"the returns of {listed([names[i] for i in below_zero], SHOWN)} exceed the sales. "
    text += "Write a sale as above 0, and a return as below"
    for i in below_zero:
        faults.setdefault(i, []).append(Note(Level.FAULT, history.says(text), "its sales", inputs=("D",)))
    return faults


def _ask_how_shared(
    history: History,
    table: Table,
    columns: Sequence[Column],
    names: Sequence[str],
    shared: np.ndarray,
    join: Join,
) -> list[Note]:
    """The question on products that are listed twice, where the history does not say which row sold."""
    if not shared.any():
        return []
    rows = np.flatnonzero(join.same_as == shared.argmax()).tolist()
    answers: list[Answer] = []
    for column, entry in zip(columns, table.found, strict=False):
        cells = {text_of(entry.cells[i]): None for i in rows}
        if not answers and column.name is None and len(cells) == len(rows):
            answers = [
                keeping(f"all the sales are those of {cell}", column.address, [cell]) for cell in cells
            ]
    several = listed(list(dict.fromkeys(names[i] for i in np.flatnonzero(shared).tolist())), SHOWN)
    text = f"the sales of {several} do not say which of the rows with that name they belong to"
    return [history.doubt(text, "shared", *answers[:SHOWN]).about(np.flatnonzero(shared))]


def _for_namesakes(note: Note, join: Join) -> Note:
    """A question on a product's sales concerns each row with its name."""
    return note.about(np.flatnonzero(np.isin(join.same_as, list(note.concerns)))) if note.concerns else note


def _sound_sales(
    history: History, sales: Sales, product: np.ndarray, names: Sequence[str]
) -> tuple[Sales, Screened]:
    """The sales after every check of their rows, whose questions are among the notes."""
    rows = screened(history, sales, product, names)
    ours = rows.sound & (product != NO_PRODUCT)
    if not ours.any():
        return sales, rows
    copies, on_copies = copies_among(history, sales, product, ours)
    on_kinds = list(notes_on_kinds(history, sales, product, ours & ~copies))
    sales, on_signs = with_signs_settled(history, sales, product, ours)
    sales, on_credits = less_credits(history, sales)
    sales, on_returns = less_returns(history, sales, product, ours)
    notes = [*rows.notes, *on_copies, *on_kinds, *on_signs, *on_credits, *on_returns]
    return sales, rows._replace(sound=rows.sound & ~copies, notes=notes)


def summed_up(history: History, join: Join, table: Table, columns: Sequence[Column]) -> Summary:
    """The table with the history's demand and spread as its last entries with a cell for each product."""
    sales = sales_of(history, marks_stated(zip(columns, table.entries, strict=True)))
    names = _names(table, columns)
    spellings = [
        e.cells for c, e in zip(columns, table.found, strict=False) if c.name in ("name", "description")
    ]
    join, on_spellings = with_one_spelling(history, join, names, spellings)
    _require_a_match(history, join, names, on_spellings)
    product = product_of_each_row(history, join)[sales.rows]
    sales, rows = _sound_sales(history, sales, product, names)
    if history.kept_by:
        rows = rows._replace(notes=[*ask_about_blanks(history, join), *rows.notes])

    has_own_demand = _given(table, columns, "D")
    needs_spread = _given(table, columns, "lead_time") & ~_given(table, columns, "demand_sd")
    judged = needs_spread | ~(has_own_demand & _keeps_its_own_demand(columns))
    judged &= ~held_by([*rows.notes, *on_spellings], history.replies, len(names))
    judged[list(rows.faults)] = False
    demand = _shared_out(demand_of(history, sales, rows, product, names, judged), join)
    faults = _faults(history, rows.faults, demand, join, names)

    gets_mean, questions = ~has_own_demand, []
    if not _keeps_its_own_demand(columns):
        gets_mean |= demand.has_sales
        questions = _ask_which_demand(columns, has_own_demand & demand.has_sales)
        table = _without_own_demand(table, columns, demand.has_sales)
    gets_spread = needs_spread & demand.has_sales & ~np.isnan(demand.spread)
    figures = {}
    if gets_mean.any():
        figures["D"] = np.where(gets_mean, demand.mean.clip(0), np.nan)
    if gets_spread.any():
        figures["demand_sd"] = np.where(gets_spread, demand.spread, np.nan)
    added = [_entry(history, name, values, demand.unit) for name, values in figures.items()]

    shared = demand.has_sales & (np.bincount(join.same_as)[join.same_as] > 1)
    notes = [*demand.notes, *rows.notes, *on_spellings]
    notes = [_for_namesakes(note, join) for note in notes] if shared.any() else notes
    notes += [*questions, *_ask_how_shared(history, table, columns, names, shared, join)]
    if not history.label:
        notes += ask_about_packs(sales, product, table, columns)
    notes += _what_it_gives(history, list(figures)) + _what_it_leaves_out(history)
    waiting = held_by(notes, history.replies, len(names))
    if unsold := [
        names[i] for i in np.flatnonzero(gets_mean & ~demand.has_sales & ~waiting).tolist() if i not in faults
    ]:
        notes.append(
            warning(history.says(f"there are no sales of {listed(unsold, SHOWN)}, so no lot is planned"))
        )
    if history.kept_by:
        notes.append(remark(history.says(f"only {len(history.body):,} rows are kept, as you said")))

    count = len(table.found)  # the columns after these are settings
    return Summary(
        table=replace(table, found=table.found + [e for e, _ in added], remarks=table.remarks + notes),
        columns=[*columns[:count], *(column for _, column in added), *columns[count:]],
        faults=faults,
        steadiness=Steadiness(*(own & gets_spread for own in demand.steadiness)),
    )
