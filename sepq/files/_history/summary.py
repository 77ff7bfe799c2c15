"""A table of products with the demand and the spread that a history gives, as two more entries."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..apply._checks import some
from ..apply._faults import joined
from ..apply.products import Products
from ..guess.columns import title
from ..notes import Answer, Level, Note, Refusal, question, remark, warning
from ..reading import Column
from ..sources.cells import listed, text_of
from ..table import Entry, Table
from .demand import Demand, demand_of
from .history import History
from .joining import Join
from .own import product_of_each_row
from .sales import Sales
from .screening import screened

_SHOWN = 5  # names in one message


class Summary(NamedTuple):
    table: Table
    columns: list[Column]
    faults: dict[int, list[Note]]
    mostly_zero: np.ndarray

    def only(self, kept: list[int]) -> "Summary":
        """The same for some of the products."""
        faults = {new: self.faults[old] for new, old in enumerate(kept) if old in self.faults}
        return self._replace(table=self.table.only(kept), faults=faults, mostly_zero=self.mostly_zero[kept])

    def added_to(self, products: Products) -> Products:
        """The products, less those with a fault in their sales, and with a warning of rare sales."""
        products = replace(products, faults=joined(products.faults, self.faults))
        exposed = products.given("lead_time") + np.nan_to_num(products.given("review_period"))
        # Where the spread is wider than this, the plan's own warning of lumps says it.
        is_steady = products.given("demand_sd") * np.sqrt(exposed) <= products.values["D"] * exposed
        rare = self.mostly_zero & is_steady & (exposed > 0) & np.isnan(products.given("safety_stock"))
        rare[list(products.faults)] = False
        if not (rare := rare & ~products.idle).any():
            return products
        text = f"most periods have no sale of {some(products, rare)}, so the service level may not hold"
        return replace(products, remarks=[*products.remarks, warning(text)])


def _names(table: Table, columns: Sequence[Column]) -> list[str]:
    j = title(columns, table.entries) if columns else None
    cells = table.entries[j].cells if j is not None else [""] * len(table.places)
    if len(cells) != len(table.places):
        cells = [""] * len(table.places)
    return [text_of(cell) or place or "the product" for cell, place in zip(cells, table.places, strict=True)]


def _require_a_match(history: History, join: Join, names: Sequence[str]) -> None:
    if join.product_of or (join.column is None and len(names) == 1):
        return
    text = f"no column names a product of this file, such as {names[0]!r}"
    if join.column is not None:
        sold = [repr(text_of(cell)) for cell in history.cells_in(join.column).values[:3]]
        text += f"; {history.called(history.column(join.column, 'name'))} has {listed(sold)}"
    text += ". Both files need the same names or codes. A history can also be planned alone, with --set"
    raise Refusal(history.says(text), ["name"])


def _given(table: Table, columns: Sequence[Column], name: str) -> np.ndarray:
    """Which products have a cell of this input in their own file."""
    given = np.zeros(len(table.places), bool)
    for column, entry in zip(columns, table.entries, strict=True):
        if column.name == name:
            given |= np.array([cell != "" for cell in entry.cells])
    return given


def _giving_way(
    table: Table, columns: Sequence[Column], has_sales: np.ndarray
) -> tuple[Table, list[Note], np.ndarray]:
    """The table with its own demand only where that counts, a question, and whose demand the history gives.

    A demand that the user has stated is kept, and one that is guessed only fills in for the history.
    """
    own = [column for column in columns if column.name == "D"]
    given = _given(table, columns, "D")
    if any(column.stated or column.for_all for column in own):
        return table, [], ~given
    found = [
        entry._replace(
            cells=["" if sold else cell for cell, sold in zip(entry.cells, has_sales, strict=True)]
        )
        if column.name == "D"
        else entry
        for column, entry in zip(columns, table.found, strict=False)  # the other columns are settings
    ]
    notes = []
    if (given & has_sales).any():
        text = f"is the demand that of the history, or {own[0].header!r}? The history's is taken."
        answers = [
            Answer("the history's", tuple(column.ignored() for column in own)),
            Answer(f"{own[0].header!r}, with the history's spread", tuple(column.told() for column in own)),
        ]
        notes.append(question(text, answers, ["D"]))
    return replace(table, found=found), notes, has_sales | ~given


def _entry(history: History, name: str, figures: np.ndarray, unit: str) -> tuple[Entry, Column]:
    """Figures of the history as a column of the table; NaN is a blank."""
    header = "Mean demand" if name == "D" else "Spread of demand"
    place = history.quantity.place
    cells = [figure if figure == figure else "" for figure in figures.tolist()]
    entry = Entry(header=header, header_place=place, cells=cells, place=lambda _: place, kind="history")
    column = history.quantity._replace(
        header=header, name=name, unit=unit, stated=True, history=False, or_none=False, gives_way=name != "D"
    )
    return entry, column


def _notes(history: History, demand: Demand, gives: Sequence[str], unsold: Sequence[str]) -> list[Note]:
    source = history.called(history.quantity) + (f" in {history.label}" if history.label else "")
    notes = []
    if "D" in gives:
        notes.append(remark(f"the demand is the past's mean, and no forecast: {source}, over {demand.basis}"))
    if "demand_sd" in gives:
        over = "those periods" if "D" in gives else f"{source}, over {demand.basis}"
        notes.append(remark(f"the demand's spread is the standard deviation of {over}"))
    if unsold:
        notes.append(
            warning(history.says(f"there are no sales of {listed(unsold, _SHOWN)}, so no lot is planned"))
        )
    if history.label:
        ignored = [
            history.called(column) for column, _ in history.as_read() if not (column.name or column.stated)
        ]
        if ignored:
            notes.append(remark(history.says(f"ignored {listed(ignored)}")))
        notes += [note._replace(text=history.says(note.text)) for note in history.cells.head.remarks]
    return notes


def summed_up(history: History, sales: Sales, join: Join, table: Table, columns: Sequence[Column]) -> Summary:
    """The table with the history's demand and spread as its last entries with a cell for each product."""
    names = _names(table, columns)
    _require_a_match(history, join, names)
    product = product_of_each_row(history, join)[sales.rows]
    sound, faults, notes = screened(history, sales, product, names)
    if not sound.any():
        why = next(
            (own[0].text.partition(", so there")[0] for own in faults.values()),
            history.says("there are none"),
        )
        raise Refusal(f"no sale can be read: {why}", ["D"])
    demand = demand_of(history, sales, sound, product, len(names))
    mean, spread, has_sales = (a[join.same_as] for a in (demand.mean, demand.spread, demand.has_sales))
    faults = {i: faults[first] for i, first in enumerate(join.same_as.tolist()) if first in faults}
    for i in np.flatnonzero(mean < 0).tolist():
        text = history.says(f"the returns of {names[i]} exceed its sales, so its demand would be below 0")
        faults.setdefault(i, []).append(Note(Level.FAULT, text, inputs=("D",)))

    table, questions, from_history = _giving_way(table, columns, has_sales)
    added = []
    if from_history.any():
        added.append(_entry(history, "D", np.where(from_history, mean.clip(0), np.nan), demand.unit))
    needs_spread = has_sales & _given(table, columns, "lead_time") & ~_given(table, columns, "demand_sd")
    if (needs_spread := needs_spread & ~np.isnan(spread)).any():
        added.append(_entry(history, "demand_sd", np.where(needs_spread, spread, np.nan), demand.unit))
    unsold = [names[i] for i in np.flatnonzero(from_history & ~has_sales).tolist() if i not in faults]
    notes += demand.notes + questions + _notes(history, demand, [str(c.name) for _, c in added], unsold)
    if len(twice := np.flatnonzero(has_sales & (join.same_as != np.arange(len(names))))):
        several = listed(list(dict.fromkeys(names[i] for i in twice.tolist())), _SHOWN)
        notes.append(warning(f"each of the rows of {several} gets all the sales under that name"))

    count = len(table.found)
    return Summary(
        table=replace(
            table, found=table.found + [entry for entry, _ in added], remarks=table.remarks + notes
        ),
        columns=[*columns[:count], *(column for _, column in added), *columns[count:]],
        faults=faults,
        mostly_zero=demand.mostly_zero[join.same_as] & needs_spread,
    )
