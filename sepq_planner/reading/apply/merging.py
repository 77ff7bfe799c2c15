"""One value of each input for each product, where a file gives it twice or leaves it blank."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import inf, nan
from typing import NamedTuple

import numpy as np

from sepq.maths.notation import MAY_BE_INFINITE, REQUIRED
from sepq.maths.validation import MAINTENANCE

from ..answers import called, leaving_out, one_for_all, one_of_each, own_figure, telling
from ..inputs import NUMERIC
from ..notes import Answer, Level, Note, question, remark
from ..reading import Offers
from ..sources.cells import listed
from .conversion import Quantity
from .faults import Faults, joined
from .figures import Figures

AGREE = 0.01  # two figures this close are one, rounded
# A cost may be blank where the product has none of what it pays for.
NEEDLESS_WITHOUT = dict.fromkeys(MAINTENANCE, "t_p") | {"K_T": "n", "C_et": "n"}
PRICES = ("C", "carbon_price")  # the inputs that turn a share or a weight into money
NONE = -1  # the origin of a value that no column gives


class Choice(NamedTuple):
    """One input's value for each product, and the position of the column that gave it."""

    values: np.ndarray
    origin: np.ndarray


@dataclass(frozen=True)
class Inputs:
    """By input: its columns, each product's value, and which of the columns gave that."""

    figures: Mapping[str, list[Figures]]
    values: dict[str, np.ndarray]
    origin: dict[str, np.ndarray]
    holding_share: np.ndarray  # the share of the unit cost that each product's h includes

    def source(self, name: str, i: int) -> Figures | None:
        """The column that gave product i this input, if any did."""
        if name not in self.origin or self.origin[name][i] == NONE:
            return None
        return self.figures[name][self.origin[name][i]]


class Merger:
    """Merges the columns of each input. `inputs`, `faults` and `notes` are its results."""

    def __init__(
        self,
        quantities: Sequence[Quantity],
        names: Sequence[str],
        faults: Faults,
        offers: Offers | None = None,
    ) -> None:
        self.names, self.offers = names, offers or {}
        self.faults = joined(faults)
        self.notes: list[Note] = []
        self.columns: dict[str, list[Quantity]] = defaultdict(list)
        for quantity in quantities:
            self.columns[quantity.figures.name].append(quantity)
        figures = {name: [q.figures for q in own] for name, own in self.columns.items()}
        self.inputs = Inputs(figures=figures, values={}, origin={}, holding_share=np.zeros(len(names)))

        # The pack size converts a price, and a price converts other inputs.
        for name in sorted(figures, key=lambda name: (name != "lot_multiple", name not in PRICES)):
            self._merge(name)
        for name in figures:
            self._fill_blanks(name)
        if "holding_rate" in figures:
            self._add_holding_rate()

    def _for_some(self, where: np.ndarray) -> str:
        """The products that a message is about, unless it is about all."""
        if where.all():
            return ""
        return f" for {listed([self.names[i] for i in np.flatnonzero(where).tolist()], 3)}"

    def _refuse(self, f: Figures, where: np.ndarray, text: str, *answers: Answer) -> None:
        for i in np.flatnonzero(where).tolist():
            self._add_fault(f.name, i, f.fault(i, text, *answers))

    def _add_fault(self, name: str, i: int, fault: Note) -> None:
        """Record product i's first fault in an input."""
        if not any(name in earlier.inputs for earlier in self.faults.get(i, ())):
            self.faults[i].append(fault)

    def _for_single_items(self, quantity: Quantity) -> tuple[np.ndarray, list[tuple[int, Note]]]:
        """A column's values, with those that count packs converted; and a fault where no size is given."""
        f, packed = quantity.figures, np.array(quantity.in_packs, int)
        if not packed.size:
            return quantity.values, []
        values, size = quantity.values.copy(), np.nan_to_num(self.inputs.values["lot_multiple"][packed])
        text = f"{f.header} counts packs, so it needs the pack size above 0"
        faults = [(i, f.fault(i, text)) for i in packed[size == 0].tolist()]
        size[size == 0] = 1
        values[packed] *= 1 / size if "$" in NUMERIC[f.name].unit else size
        return values, faults

    def _in_money(self, quantity: Quantity) -> tuple[np.ndarray, list[tuple[int, Note]]]:
        """A column's values, with a share or a weight times its price; and a fault where that is missing."""
        f = quantity.figures
        values, faults = self._for_single_items(quantity)
        for name, where in quantity.priced_by.items():
            price = np.nan_to_num(self.inputs.values.get(name, np.zeros(len(values))))
            text = f"{f.header} is given as a share or a weight, so it needs the {called(name)} above 0"
            answers = self._ways_to_price(name, f)
            faults += [(i, f.fault(i, text, *answers)) for i in np.flatnonzero(where & (price == 0)).tolist()]
            values = np.where(where, values * price, values)
        return values, faults

    def _choose(self, name: str) -> tuple[Choice, list[tuple[int, Note]]]:
        """Each product's value among an input's columns, and the faults where they disagree.

        A 0 or a blank yields.
        """
        count, figures = len(self.names), self.inputs.figures[name]
        values, origin = np.full(count, nan), np.full(count, NONE, np.int16)
        faults: list[tuple[int, Note]] = []
        for k, (f, quantity) in enumerate(zip(figures, self.columns[name], strict=True)):
            own, unpriced = self._in_money(quantity)
            faults += unpriced
            has_a_figure = (values != 0) & np.isfinite(values)
            differs = has_a_figure & f.matters & ~np.isclose(own, values, rtol=AGREE, atol=0)
            differs[[*self.faults, *(i for i, _ in faults)]] = False
            for j in np.unique(origin[differs]).tolist():
                fault = self._given_twice(figures[j], f)
                faults += [(i, fault) for i in np.flatnonzero(differs & (origin == j)).tolist()]
            taken = f.given & ((origin == NONE) | (f.matters & ~has_a_figure))
            values[taken], origin[taken] = own[taken], k
        return Choice(values, origin), faults

    def _given_twice(self, first: Figures, second: Figures) -> Note:
        what = first.name if first.header == first.name else "one input"
        both = " and as ".join(f"{f.header!r} at {f.column.place}" for f in (first, second))
        text = f"{what} is given twice: as {both}. Which holds?"
        answers = one_of_each([f.column for f in self.inputs.figures[first.name] if not f.parts])
        return question(text, answers, [first.name], Level.FAULT)

    def _ways_to_price(self, price: str, f: Figures) -> list[Answer]:
        """The answers for a share or a weight whose price no column gives."""
        if price in self.inputs.figures:
            return []
        answers = [*self.offers.get(price, ()), one_for_all(price)]
        if f.column.kind == "flag":
            return answers
        if f.name == "h" or (f.name == "holding_rate" and "h" not in self.inputs.figures):
            return [
                *answers,
                Answer("give the holding cost as an amount", (f.column.ignored(), own_figure("h"))),
            ]
        return [*answers, leaving_out(f"leave out {f.header!r}", [f.column])]

    def _merge(self, name: str) -> None:
        """Enter an input's value for each product, with the faults of choosing it."""
        choice, faults = self._choose(name)
        self.inputs.values[name], self.inputs.origin[name] = choice
        for k, quantity in enumerate(self.columns[name]):
            if name == "h" and "C" in quantity.priced_by:
                as_a_share = quantity.priced_by["C"] & (choice.origin == k)
                self.inputs.holding_share[as_a_share] = quantity.values[as_a_share]
        for i, fault in faults:
            self._add_fault(name, i, fault)

    def _has_none(self, name: str) -> np.ndarray:
        """Which products have no maintenance, for `t_p`, or no shipments, for `n`."""
        if name not in self.inputs.origin:
            return np.ones(len(self.names), bool)
        return (self.inputs.origin[name] == NONE) | (self.inputs.values[name] == inf)

    def _fill_blanks(self, name: str) -> None:
        """Give each blank its neutral value, and say so or refuse it where that may be wrong."""
        origin, f = self.inputs.origin, self.inputs.figures[name][0]
        blank = origin[name] == NONE
        needs_a_figure = name == "D" and not f.column.or_none
        self.inputs.values[name][blank] = nan if needs_a_figure else _if_blank(name)
        if name not in REQUIRED or f.column.or_none or not blank.any():
            return
        if name in NEEDLESS_WITHOUT:
            blank &= ~self._has_none(NEEDLESS_WITHOUT[name])
        elif name == "h" and "holding_rate" in origin:
            blank &= origin["holding_rate"] == NONE
        self._report_blanks(f, blank)

    def _report_blanks(self, f: Figures, blank: np.ndarray) -> None:
        """Ask about, remark on or refuse the blanks of a required input, by what a blank can mean there."""
        name, origin = f.name, self.inputs.origin
        as_none = f.column._replace(or_none=True)
        empty = f"{f.header} is empty, but it must be {NUMERIC[name].domain.allowed}"
        if name == "P":
            blank[list(self.faults)] = False
            if blank.any():
                text = f"{f.header!r} is blank{self._for_some(blank)}. Is the lot bought in?"
                answers = [telling("yes; if it is made, fill in its cell", as_none)]
                self.notes.append(question(text, answers, ["P"]).about(np.flatnonzero(blank)))
        elif name in (*MAY_BE_INFINITE, "theta"):
            if not blank.all():
                self.notes.append(remark(f"{f.header!r} is blank{self._for_some(blank)}, so none is counted"))
        elif name == "h" or f.parts:
            self._refuse(f, blank, empty)
        elif name == "D":
            self._refuse(f, blank, f"{empty}. Fill it in, or:", telling("a blank means no demand", as_none))
        else:
            answers = []
            if not (name == "C" and "holding_rate" in origin):  # holding would then cost nothing
                answers.append(telling("a blank means 0", as_none))
            if blank.all():  # or else it would replace the figures that are there
                answers.append(one_for_all(name))
            self._refuse(f, blank, f"{empty}. Fill it in, or:" if answers else empty, *answers)

    def _add_holding_rate(self) -> None:
        """Add the holding rate times the unit cost to h, unless that is h already, and ask if both count."""
        values, nothing = self.inputs.values, np.zeros(len(self.names))
        rate = self.inputs.figures["holding_rate"][0]
        C, h = values.get("C", nothing), values.get("h", nothing)
        text = f"{rate.header} is a share of the unit cost, so it needs the unit cost above 0"
        blamed = self.inputs.figures["C"][0] if "C" in values else rate  # so that the fault has its row
        self._refuse(blamed, (values["holding_rate"] > 0) & (C == 0), text, *self._ways_to_price("C", rate))
        of_the_rate = values["holding_rate"] * C
        added = np.where(np.isclose(of_the_rate, h, rtol=AGREE, atol=0), 0, of_the_rate)
        values["h"] = h + added
        share = self.inputs.holding_share
        share[:] = np.where(added > 0, share + values["holding_rate"], np.fmax(share, values["holding_rate"]))
        both = (added > 0) & (h > 0)
        if not both.any():
            return
        amount = self.inputs.figures["h"][0]
        text = f"{rate.header!r} times the unit cost comes on top of {amount.header!r}{self._for_some(both)}"
        if rate.column.stated and amount.column.stated:
            self.notes.append(remark(text))
        else:
            answers = [
                leaving_out(f"only {amount.header!r}", [rate.column]),
                leaving_out(f"only {rate.header!r}", [amount.column]),
                Answer("both", tuple(f.column.told() for f in (rate, amount) if not f.column.stated)),
            ]
            asked = question(f"{text}. Which counts?", [answer for answer in answers if answer.flags], ["h"])
            self.notes.append(asked.about(np.flatnonzero(both)))


def _if_blank(name: str) -> float:
    """The value of an input that a product does not have: no limit, its default, or 0."""
    return inf if name in MAY_BE_INFINITE else NUMERIC[name].default or 0
