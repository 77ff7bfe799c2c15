"""Which sales count, and a word for each row that does not."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..reading.answers import decimal_marks
from ..reading.guess.statements import header_of
from ..reading.notes import Answer, Level, Note, Refusal, question, remark, warning
from ..reading.reading import FROM_ABOVE, Column
from ..reading.replies import offered
from ..reading.sources.cells import letters, listed, text_of
from ..reading.sources.numerals import Numeral, has_two_readings, parse
from . import periods
from .cells import Coded
from .history import History
from .sales import Sales, is_total

NO_PRODUCT = -1
SHOWN = 5  # rows or names in one message
_MOST_LEFT_OUT, _FEW = 0.2, 3  # a share of a product's rows, or so many: an answer holds for no more
_LONGEST_CELL = 40  # characters that are quoted


class Screened(NamedTuple):
    sound: np.ndarray  # which sales can be read, of a known product or not
    dated: np.ndarray  # those too whose date alone can be read: the history covers them
    unknown: np.ndarray  # those that leave their product's sales in that period unknown
    undated: np.ndarray  # the sales of known products that no period can be found for
    faults: dict[int, list[Note]]  # by product
    notes: list[Note]
    gap: str  # what a reply about a wide gap is tied to; "" if there is none


class _Kinds(NamedTuple):
    """What each row is, as masks. An empty row and a repeated header are in none."""

    ours: np.ndarray  # a sale of a product that is planned, whether it can be read or not
    of_unknown_products: np.ndarray
    nameless: np.ndarray
    no_sale: np.ndarray  # such as a total or a footer

    @property
    def any_sale(self) -> np.ndarray:
        return self.ours | self.of_unknown_products | self.nameless


def _kinds(history: History, sales: Sales, product: np.ndarray) -> _Kinds:
    """Sort the rows by their names. Without names, only its date tells a sale from a footer."""
    is_empty = sales.quantities.is_blank
    if not history.layout.periods:
        is_empty &= sales.dates.is_blank
    if history.name is None:
        is_footer = ~sales.has_period & (sales.quantities.is_blank | sales.dates.each(is_total))
        none = np.zeros_like(is_empty)
        return _Kinds(
            ours=~is_empty & ~is_footer,
            of_unknown_products=none,
            nameless=none,
            no_sale=~is_empty & is_footer,
        )
    header = history.layout.entries[history.name].header
    repeats_the_header = sales.names.each(lambda name: name == header != "")
    others = (product == NO_PRODUCT) & ~is_empty & ~repeats_the_header
    is_sale = (sales.is_readable | sales.too_long) & ~sales.names.each(is_total)
    has_a_name = ~sales.names.is_blank & ~sales.too_long
    return _Kinds(
        ours=(product != NO_PRODUCT) & ~is_empty,
        of_unknown_products=others & is_sale & has_a_name,
        nameless=others & is_sale & ~has_a_name,
        no_sale=others & ~is_sale,
    )


def rows_named(history: History, sales: Sales, where: np.ndarray, cells: Coded | None = None) -> str:
    """The first few of some rows, each with its cell of one column."""
    found = np.flatnonzero(where)
    found = found[np.argsort(sales.rows[found], kind="stable")]
    if cells is None:
        found = found[np.unique(sales.rows[found], return_index=True)[1]]
    places = []
    for k in found[:SHOWN].tolist():
        place = f"row {history.cells.numbers[history.body[sales.rows[k]]]}"
        if cells is not None and history.layout.periods:
            place += f", column {letters(history.layout.periods[sales.dates.codes[k]])}"
        if cells is not None:
            place += f" ({text_of(cells.at(k))[:_LONGEST_CELL]!r})" if cells.at(k) != "" else " (blank)"
        places.append(place)
    more = f" and {len(found) - SHOWN:,} more" if len(found) > SHOWN else ""
    return ", ".join(places) + more


def _leaving_rows_out(column: Column) -> Answer:
    return Answer("leave such rows out", (column._replace(or_none=True).told(),))


class _Screen:
    """Gathers the faults and the notes on a history's rows."""

    def __init__(self, history: History, sales: Sales, product: np.ndarray, names: Sequence[str]) -> None:
        self.history, self.sales, self.product, self.names = history, sales, product, names
        self.faults: dict[int, list[Note]] = {}
        self.notes: list[Note] = []
        self.rows = partial(rows_named, history, sales)
        self.flaws: list[tuple[str, tuple[Answer, ...]]] = []  # with the answers that leave out no row

    def refuse(
        self, where: np.ndarray, flaw: str, advice: str, column: Column | None, *answers: Answer
    ) -> None:
        """Refuse the products of these sales, unless they have few, and their user lets those be left out.

        Without a column, only the other `answers` are offered.
        """
        flaw, ours = self.history.says(flaw), self.product[self.product != NO_PRODUCT]
        self.flaws.append((flaw, answers))
        bad, rows = (np.bincount(own, minlength=len(self.names)) for own in (self.product[where], ours))
        are_few = (bad <= np.maximum(np.minimum(_FEW, rows - 1), _MOST_LEFT_OUT * rows)) & (
            column is not None
        )
        few, many = (
            np.flatnonzero((bad > 0) & are_few).tolist(),
            np.flatnonzero((bad > 0) & ~are_few).tolist(),
        )
        if few and column and column.or_none:
            names = listed([self.names[i] for i in few], SHOWN)
            self.notes.append(warning(f"{flaw}. That is left out of the demand of {names}"))
        elif column:
            self._add_fault(few, flaw, advice, _leaving_rows_out(column), *answers)
        self._add_fault(many, flaw, advice, *answers)

    def _add_fault(self, products: Sequence[int], flaw: str, advice: str, *answers: Answer) -> None:
        names = listed([self.names[i] for i in products], SHOWN)
        text = f"{flaw}, so there is no plan for {names}. {advice}{', or else:' if answers else ''}"
        fault = question(text, answers, ["D"], Level.FAULT)._replace(place="its sales").about(products)
        for i in products:
            self.faults.setdefault(i, []).append(fault)

    def _refuse_quantities(self, unread: np.ndarray) -> None:
        """A number with two readings is a sale all the same, so leaving it out would be wrong."""
        cells, column = self.sales.quantities, self.history.quantity
        called, unsettled = self.history.called(column), np.zeros_like(unread)
        unsettled[unread] = cells.of(unread).each(has_two_readings)
        if unsettled.any():
            flaw = (
                f"{called} may have a decimal mark or a thousands separator in {self.rows(unsettled, cells)}"
            )
            answers = decimal_marks(cells.at(int(unsettled.argmax())))
            self.refuse(unsettled, flaw, "Leave out the separator", None, *answers)
        if (blank := unread & cells.is_blank).any():
            none = Answer("a blank means no sale", (column._replace(or_none=True).told(),))
            unknown = Answer("a blank is not known", (column._replace(skips_blanks=True).told(),))
            self.refuse(
                blank,
                f"{called} has no quantity in {self.rows(blank, cells)}",
                "Fill it in",
                None,
                none,
                unknown,
            )
        if (bad := unread & ~unsettled & ~blank).any():
            first = parse(cells.at(int(bad.argmax())))
            advice = "Write it with no unit" if isinstance(first, Numeral) and first.unit else "Correct that"
            self.refuse(bad, f"{called} has no clear quantity in {self.rows(bad, cells)}", advice, column)

    def refuse_unsound(self, ours: np.ndarray, stray: np.ndarray) -> None:
        """Name each sale of a known product that cannot be read."""
        history, sales = self.history, self.sales
        if (bad := ours & sales.too_long).any():
            flaw = f"there are more cells than headers in {self.rows(bad)}"
            self.refuse(bad, flaw, "Correct that", history.quantity)
        ours = ours & ~sales.too_long
        if (bad := ours & ~sales.has_period).any():
            flaw = f"{history.called(history.date)} has no date in {self.rows(bad, sales.dates)}"
            headers = [header_of(history.layout.entries[j]) for j in history.layout.dates[:1]]
            above = offered("blanks", headers)[:1] if headers and sales.dates.is_blank[bad].any() else []
            self.refuse(bad, flaw, "Correct that", history.date, *above)
        if (bad := ours & stray).any():
            flaw = f"the date in {self.rows(bad, sales.dates)} lies far from all the others"
            self.refuse(bad, flaw, "Correct that", history.date)
        unread = ours & np.isnan(sales.amounts)
        if history.layout.periods or history.quantity.or_none or history.quantity.skips_blanks:
            unread &= ~sales.quantities.is_blank
        if unread.any():
            self._refuse_quantities(unread)

    def ask_about_gap(self, beyond: np.ndarray, are_few: bool) -> str:
        """Ask about the sales that a wide gap cuts off from the others. Returns the first one's date."""
        history, first = self.history, text_of(self.sales.dates.at(int(beyond.argmax())))
        text = f"a wide gap parts {self.rows(beyond, self.sales.dates)} from the other sales. "
        text += "If a date is wrong, correct it"
        others = [_leaving_rows_out(history.date)] if are_few else []
        self.notes.append(history.doubt(text, "gap", *others, what=first))
        return first

    def _ask_whose(self, nameless: np.ndarray, column: Column) -> None:
        """The question on sales without a name. A pivot table names a product only in its first row."""
        text = self.history.says(f"no product is named in {self.rows(nameless)}")
        are_few = nameless.sum() <= max(SHOWN, _MOST_LEFT_OUT * len(nameless))
        if column.or_none and are_few:
            self.notes.append(remark(f"{text}, so those sales are left out"))
            return
        answers = offered("nameless")
        if are_few:
            answers = [answers[0]._replace(flags=(column._replace(or_none=True).told(),))]
        above = self.product[: nameless.argmax()]
        above = above[above != NO_PRODUCT]
        if above.size and column.unit != FROM_ABOVE:
            answers.append(
                Answer("each is of the product above it", (column._replace(unit=FROM_ABOVE).told(),))
            )
        for j in self.history.layout.surely_names:
            if (
                j != self.history.name
                and not self.history.cells_in(j).is_blank[self.sales.rows[nameless]].any()
            ):
                other = self.history.column(j, "name")
                words = f"{self.history.called(other)} names the products"
                answers.append(Answer(words, (other.told(), column.ignored())))
        product = int(above[-1]) if above.size else 0
        self.notes.append(question(f"{text}.", answers, ["D"])._replace(product=product))

    def name_the_others(self, kinds: _Kinds) -> None:
        """Say what is left out as no product's."""
        history = self.history
        if kinds.nameless.any() and history.name is not None:
            self._ask_whose(kinds.nameless, history.column(history.name, "name"))
        if kinds.of_unknown_products.any():
            names = listed(list(map(text_of, self.sales.names.of(kinds.of_unknown_products).values)), SHOWN)
            text = f"{history.label} has sales of {names}, but this file has no such product"
            self.notes.append(warning(text))
        if kinds.no_sale.any() and history.label:  # or else the table of products names them
            self.notes.append(remark(history.says(f"ignored {self.rows(kinds.no_sale)}, with no sale")))


def screened(history: History, sales: Sales, product: np.ndarray, names: Sequence[str]) -> Screened:
    """The sales that count. `product` gives each one's position among `names`, or NO_PRODUCT."""
    kinds, screen = _kinds(history, sales, product), _Screen(history, sales, product, names)
    dated = sales.has_period  # side by side, a period counts even if nothing is filled in
    if not history.layout.periods:
        dated = dated & kinds.any_sale & ~sales.too_long
    cut_off = periods.apart(np.sort(pd.unique(sales.times[dated])))
    lets_strays_go = cut_off.are_few and history.date.or_none
    stray = np.isin(sales.times, cut_off.times if lets_strays_go else cut_off.slips)
    beyond = dated & ~stray & np.isin(sales.times, cut_off.times)
    screen.name_the_others(kinds)
    screen.refuse_unsound(kinds.ours, stray)
    gap = screen.ask_about_gap(beyond, cut_off.are_few) if beyond.any() else ""
    sound = kinds.any_sale & sales.is_readable & ~stray
    if not sound.any():
        why, answers = screen.flaws[0] if screen.flaws else (history.says("there are none"), ())
        raise Refusal(f"no sale can be read: {why}", ["D"], answers=answers)
    return Screened(
        sound=sound,
        dated=dated & ~stray,
        unknown=(product != NO_PRODUCT)
        & dated
        & ~stray
        & ~sound
        & ~(sales.quantities.is_blank & history.quantity.or_none),
        undated=kinds.ours & ~(dated & ~stray),
        faults=screen.faults,
        notes=screen.notes,
        gap=gap,
    )
