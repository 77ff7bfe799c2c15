"""Which sales count, and a word for each row that does not."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..notes import Answer, Level, Note, question, remark, warning
from ..reading import Column
from ..sources.cells import letters, listed, text_of
from ..sources.numerals import is_number
from . import periods
from .cells import Coded
from .history import History
from .sales import Sales, is_total

NO_PRODUCT = -1
_SHOWN = 5  # rows or names in one message


class Screened(NamedTuple):
    sound: np.ndarray  # which sales can be read, of a known product or not
    faults: dict[int, list[Note]]  # by product
    notes: list[Note]


class _Screen:
    def __init__(self, history: History, sales: Sales, product: np.ndarray, names: Sequence[str]) -> None:
        self.history, self.sales, self.product, self.names = history, sales, product, names
        self.faults: dict[int, list[Note]] = {}
        self.notes: list[Note] = []

    def rows(self, where: np.ndarray, cells: Coded | None = None) -> str:
        """The first few of some rows, each with its cell of one column."""
        history, sales = self.history, self.sales
        found = np.flatnonzero(where)
        found = found[np.argsort(sales.rows[found], kind="stable")]
        if cells is None:
            found = found[np.unique(sales.rows[found], return_index=True)[1]]
        places = []
        for k in found[:_SHOWN].tolist():
            place = f"row {history.cells.numbers[history.body[sales.rows[k]]]}"
            if cells is not None and history.layout.periods:
                place += f", column {letters(history.layout.periods[sales.dates.codes[k]])}"
            if cells is not None:
                place += f" ({text_of(cells.at(k))[:40]!r})" if cells.at(k) != "" else " (blank)"
            places.append(place)
        more = f" and {len(found) - _SHOWN:,} more" if len(found) > _SHOWN else ""
        return ", ".join(places) + more

    def refuse(self, where: np.ndarray, column: Column, what: str, advice: str = "Correct that") -> None:
        """Refuse the products of these sales, unless their user lets such rows be left out."""
        products = pd.unique(self.product[where]).tolist()
        names = listed([self.names[i] for i in products], _SHOWN)
        if column.or_none:
            self.notes.append(
                warning(self.history.says(f"{what}. That is left out of the demand of {names}"))
            )
            return
        answer = Answer("leave such rows out", (column._replace(or_none=True).told(),))
        text = self.history.says(f"{what}, so there is no plan for {names}. {advice}, or else:")
        fault = question(text, [answer], ["D"], Level.FAULT)._replace(place="its sales", product=products[0])
        for i in products:
            self.faults.setdefault(i, []).append(fault)

    def refuse_unsound(self, ours: np.ndarray, stray: np.ndarray, blank: np.ndarray) -> None:
        """Name each sale of a known product that cannot be read."""
        history, sales = self.history, self.sales
        date, quantity = history.called(history.date), history.called(history.quantity)
        if (bad := ours & sales.too_long).any():
            self.refuse(bad, history.quantity, f"there are more cells than headers in {self.rows(bad)}")
        ours = ours & ~sales.too_long
        if (bad := ours & ~sales.has_period).any():
            self.refuse(bad, history.date, f"{date} has no date in {self.rows(bad, sales.dates)}")
        if (bad := ours & stray).any():
            what = f"the date in {self.rows(bad, sales.dates)} lies far from all the others"
            self.refuse(bad, history.date, what)
        unread = ours & np.isnan(sales.amounts)
        if history.layout.periods or history.quantity.or_none:
            unread &= ~blank
        if unread.any():
            what = f"{quantity} has no clear quantity in {self.rows(unread, sales.quantities)}"
            advice = "Correct that"
            if is_number(sales.quantities.at(int(unread.argmax()))):
                advice = "Write it with no unit and no thousands separator"
            self.refuse(unread, history.quantity, what, advice)

    def name_the_others(self, readable: np.ndarray, filled: np.ndarray) -> np.ndarray:
        """Say what is left out as no product's. Returns which of those are sales all the same."""
        history, sales = self.history, self.sales
        if history.name is None:
            return np.zeros_like(readable)
        others = (self.product == NO_PRODUCT) & filled
        header = history.layout.entries[history.name].header
        others &= sales.names.each(lambda name: name != header or name == "")  # the header of each page
        is_sale = others & (readable | sales.too_long) & ~sales.names.each(is_total)
        nameless = is_sale & (sales.names.each(lambda name: name == "") | sales.too_long)
        if nameless.any():
            column = history.column(history.name, "name")
            text = history.says(f"no product is named in {self.rows(nameless)}, so those sales are left out")
            answer = Answer("they belong to none of the products", (column._replace(or_none=True).told(),))
            self.notes.append(remark(text) if column.or_none else question(f"{text}.", [answer], ["D"]))
        if (unknown := is_sale & ~nameless).any():
            names = listed(list(map(text_of, sales.names.of(unknown).values)), _SHOWN)
            self.notes.append(
                warning(f"{history.label} has sales of {names}, but this file has no such product")
            )
        if history.label and (loose := others & ~is_sale).any():
            self.notes.append(remark(history.says(f"ignored {self.rows(loose)}, with no sale of a product")))
        return is_sale


def screened(history: History, sales: Sales, product: np.ndarray, names: Sequence[str]) -> Screened:
    """`product` gives each sale's position among `names`, or NO_PRODUCT."""
    screen = _Screen(history, sales, product, names)
    blank = sales.quantities.each(lambda cell: cell == "")
    filled = ~blank
    if not history.layout.periods:
        filled |= sales.dates.each(lambda cell: cell != "")
    readable = sales.has_period & ~np.isnan(sales.amounts) & ~sales.too_long
    ours = (product != NO_PRODUCT) & filled
    if history.name is None:  # no name tells a sale from a total or a footer
        footer = ours & ~sales.has_period & (blank | sales.dates.each(is_total))
        if footer.any() and history.label:
            screen.notes.append(remark(history.says(f"ignored {screen.rows(footer)}, with no sale")))
        ours &= ~footer
    sound = readable & (ours | screen.name_the_others(readable, filled))

    stray = np.zeros(len(sound), bool)
    if sales.days is not None and sound.any() and not history.layout.periods:
        days, codes = np.full(len(sales.dates.values), "NaT", "datetime64[D]"), sales.dates.codes[sound]
        days[codes] = sales.days[sound]
        stray = periods.strays(days, np.bincount(codes, minlength=len(days)))[sales.dates.codes]
    screen.refuse_unsound(ours, stray, blank)
    return Screened(sound=sound & ~stray, faults=screen.faults, notes=screen.notes)
