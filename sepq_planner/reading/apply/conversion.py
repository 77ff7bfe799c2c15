"""Turn each column's figures into the units of each product's demand.

Products whose cells state the same units are converted together, so a plain table is converted once.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sepq.common.words import Units
from sepq.maths.notation import CHANCE, FRACTION, SHARE
from sepq.maths.validation import ParameterError, outside

from .. import units
from ..answers import another_column, called, leaving_out, one_for_all, telling, time_to_fill_in
from ..inputs import NEEDED, NUMERIC
from ..notes import Answer, Note, Refusal, question, remark
from ..reading import Column
from ..replies import offered
from ..sources.cells import listed
from ..units.calendar import SETTINGS, Calendar
from ..units.meaning import Meaning, meaning
from .agreement import Meanings, common_measure, currency
from .faults import Faults, joined
from .figures import Figures
from .time_units import TimeUnits

NO_CALENDAR = Calendar({})


class Quantity(NamedTuple):
    """One column in the units of each product's demand."""

    figures: Figures
    values: np.ndarray
    priced_by: Mapping[str, np.ndarray]  # by input: where a value is yet to be multiplied by that
    in_packs: Sequence[int] = ()  # the products whose value is yet to be converted by their pack size


class Converted(NamedTuple):
    quantities: list[Quantity]
    units: list[Units]  # by product
    calendars: list[Calendar]
    faults: Faults
    notes: list[Note]


class Group(NamedTuple):
    """Products whose cells state the same units, and the columns that count for them."""

    products: np.ndarray
    figures: Sequence[Figures]


@dataclass
class Conversion:
    """How one group converts. A column with no factor stays as it was typed."""

    units: Units = Units()
    calendar: Calendar = NO_CALENDAR
    meanings: Meanings = field(default_factory=dict)
    factors: Mapping[Figures, Fraction] = field(default_factory=dict)
    in_packs: Sequence[Figures] = ()
    notes_on_words: list[Note] = field(default_factory=list)
    notes_on_time: list[Note] = field(default_factory=list)

    def values(self, f: Figures, products: np.ndarray) -> np.ndarray:
        """These products' figures of one column, converted."""
        typed = f.typed[products]
        if f not in self.factors:
            return typed
        factor = self.factors[f]
        with np.errstate(all="ignore"):
            rate = 1 / typed if self.meanings[f].inverse else typed
            return rate * float(factor.numerator) / float(factor.denominator)

    def changes(self, f: Figures) -> bool:
        """Whether it does more to a column than to read a percentage."""
        sense = self.meanings[f]
        only_a_percentage = sense.percent and self.factors[f] == sense.factor
        return (
            sense.inverse or sense.times == "carbon_price" or not (self.factors[f] == 1 or only_a_percentage)
        )


def _positions_alike(traits: Sequence[np.ndarray], count: int) -> list[np.ndarray]:
    """The positions 0 to `count` - 1, split into those that agree in every trait."""
    label = np.zeros(count, int)
    for trait in traits:
        if (trait != trait[0]).any():
            _, kind = np.unique(trait, return_inverse=True)
            _, label = np.unique(label * count + kind, return_inverse=True)  # one for each pair
    order = np.argsort(label, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(label[order])) + 1)


def _groups_alike(figures: Sequence[Figures], time_units: Sequence[str]) -> list[Group]:
    """The products, grouped by their calendar, their time unit, and the units and blanks of their cells."""
    traits = []
    for f in figures:
        if f.name in SETTINGS:
            traits.append(np.nan_to_num(f.typed))
        elif "time" in NUMERIC[f.name].unit or f.column.unit or any(f.cell_units):
            traits.append(np.where(f.matters, f.codes, -1))
    if any(time_units):
        traits.append(np.array(time_units))
    return [Group(products, figures) for products in _positions_alike(traits, len(time_units))]


def time_unit_in(text: str) -> str:
    """The unit that a cell of the column `time_unit` names."""
    words = [word for word in units.parse(text) if word.kind != "working"]
    if text and [word.kind for word in words] != ["time"]:
        raise Refusal(f"time_unit is {text!r}, but it must be one of {', '.join(units.TIMES)}", ["time_unit"])
    return words[0].value if words else ""


def _despite_its_unit(f: Figures, cell_unit: str) -> list[Answer]:
    """The answers for a header with a unit that its input cannot have, such as "Annual ordering cost"."""
    if cell_unit or f.column.kind == "flag":
        return []
    flag, statement = f.column._replace(unit="").told()
    without_unit = Answer(
        f"it is the {called(f.name)} all the same", ((flag, statement + time_to_fill_in(f.name)),)
    )
    answers = [one_for_all(f.name), without_unit, another_column(f.name)]
    if f.name not in NEEDED:
        answers.append(leaving_out(f"leave out {f.header!r}", [f.column]))
    return answers


def _meanings(group: Group) -> tuple[dict[Figures, Meaning], dict[Figures, str]]:
    """The meaning of each unit that matters to a group, and how a message should name its column."""
    meanings, who, i = {}, {}, int(group.products[0])
    demand = max((f for f in group.figures if f.name == "D"), key=lambda f: f.matters[i])
    for f in group.figures:
        if f.name in SETTINGS or not (f is demand or f.matters[i]):
            continue
        cell_unit = f.unit_in_cell(i)
        place = f.entry.place(i) if cell_unit and len(group.products) == 1 else f.column.place
        who[f] = f"{f.header!r} at {place}"
        try:
            meanings[f] = meaning(NUMERIC[f.name], f.column.unit, cell_unit)
        except ParameterError as error:
            raise Refusal(f"{who[f]} {error}", [f.name], answers=_despite_its_unit(f, cell_unit)) from None
    return meanings, who


def _words_not_understood(meanings: Meanings) -> list[Note]:
    """A question on each strange word in a cell's unit. The reading asks about those in a header."""
    notes = []
    for f, sense in meanings.items():
        in_header = units.of_kind(units.parse(f.column.unit), "unknown")
        if strange := [word for word in sense.doubts if word not in in_header]:
            text = f"in {f.header}'s unit {sense.text!r}, {listed(strange)} is not understood"
            notes.append(question(text, offered("word", strange), [f.name]))
    return notes


def _conversion(group: Group, time_unit: str) -> Conversion:
    """How to convert a group. It raises `Refusal` if the units do not fit together."""
    i = int(group.products[0])
    meanings, who = _meanings(group)
    settings: dict[str, float] = {}
    for f in group.figures:
        if f.name in SETTINGS and f.given[i]:
            settings.setdefault(f.name, float(f.typed[i]))
    if not all(0 < value < np.inf for value in settings.values()):
        return Conversion()  # the setting's own fault says why
    calendar = Calendar(settings)
    money = currency(meanings, who)
    measure = common_measure(meanings, who)
    times = TimeUnits(meanings, who, calendar, time_unit_in(time_unit))
    time_factors, conventions = times.factors()
    return Conversion(
        units=Units(time=times.base, currency=money, measure=measure.name),
        calendar=calendar,
        meanings=meanings,
        factors={
            f: m.factor * measure.factors.get(f, 1) * time_factors.get(f, 1) for f, m in meanings.items()
        },
        in_packs=measure.in_packs,
        notes_on_words=measure.notes + _words_not_understood(meanings),
        notes_on_time=times.notes + conventions,
    )


def _as_a_fraction(column: Column) -> Column:
    """A column without the percent sign of its header. A holding cost that is a share is a holding rate."""
    unit = units.spelled(tuple(word for word in units.parse(column.unit) if word.kind != "share"))
    return column._replace(name="holding_rate" if column.name == "h" else column.name, unit=unit)


def _unlikely_figures(f: Figures, products: np.ndarray, conversion: Conversion) -> dict[int, Note]:
    """A fault for each product whose figure is too likely to be in another unit than it seems."""
    sense, typed = conversion.meanings[f], f.typed[products]
    faults = {}
    in_this_unit = f.given & (f.codes == f.codes[products[0]])
    if sense.percent and not f.column.stated and not (f.typed[in_this_unit] >= 1).any():
        for i in products.tolist():  # percentages that are all below 1 might be shares already
            value = f.typed[i]
            text = f"{f.header} = {value:g} is headed as a percentage: write {value:g}% or {100 * value:g}%"
            answers = [
                telling(f"{value:g} %", f.column),
                telling(f"{100 * value:g} %", _as_a_fraction(f.column)),
            ]
            faults[i] = f.fault(i, f"{text}. Which is it?", *answers)
    elif sense.times == "C" or f.name == "holding_rate":
        for i in products[typed * float(sense.factor) > 1].tolist():
            value = f.typed[i]
            text = f"{f.header} is {100 * value:g} % of the unit cost: for {value:g} %, write {value:g}%"
            if sense.factor == 1:
                answers = [
                    telling(f"{value:g} %", f.column, "percent"),
                    telling("an amount of money for each item", f.column._replace(name="h")),
                ]
                faults[i] = f.fault(i, f"{text}. What is it?", *answers)
            else:
                faults[i] = f.fault(i, text)
    return faults


def _outside_the_domain(f: Figures, products: np.ndarray, values: np.ndarray) -> dict[int, Note]:
    """A fault for each product whose value its input cannot take."""
    domain = NUMERIC[f.name].domain
    allowed = domain.contains(values)
    if f.name == "D":
        allowed = allowed | (values == 0)  # there is then nothing to make
    faults = {}
    for k in np.flatnonzero(f.given[products] & ~allowed).tolist():
        i, value = int(products[k]), values[k]
        text = outside(f.header, value, domain)
        if domain in (CHANCE, FRACTION, SHARE) and 1 < f.typed[i] == value < 100:
            faults[i] = f.fault(
                i, f"{text}. Correct it, or:", telling("all are percentages", f.column, "percent")
            )
        else:
            faults[i] = f.fault(i, text)
    return faults


class _Converter:
    """Gathers the groups' conversions into whole columns."""

    def __init__(self, figures: Sequence[Figures], time_units: Sequence[str], earlier: Faults) -> None:
        self.time_units, self.earlier = time_units, earlier
        self.units, self.calendars = [Units()] * len(time_units), [NO_CALENDAR] * len(time_units)
        self.values: dict[Figures, np.ndarray] = {}  # only of the columns that change, to spare memory
        self.priced_by: dict[Figures, dict[str, np.ndarray]] = {f: {} for f in figures}
        self.in_packs: dict[Figures, list[int]] = {f: [] for f in figures}
        self.faults: Faults = {}
        self.notes: dict[Note, list[int]] = defaultdict(list)  # with the products that each concerns
        self.changed: dict[str, None] = {}  # headers, in order

    def convert(self, group: Group) -> None:
        faults: Faults = defaultdict(list)
        try:
            conversion = _conversion(group, self.time_units[group.products[0]])
        except Refusal as refusal:
            conversion = Conversion()
            faults |= {i: [refusal.note] for i in group.products.tolist()}
        for f in conversion.meanings:
            for i, fault in _unlikely_figures(f, group.products, conversion).items():
                faults[i].append(fault)
        unconverted = set(faults)
        for f in group.figures:
            values = conversion.values(f, group.products)
            for i, fault in _outside_the_domain(f, group.products, values).items():
                # With its unit in question, a value's size says nothing.
                if not (f.column.unit and (i in unconverted or i in self.earlier)):
                    faults[i].append(fault)
        self.faults |= faults
        self._keep(group.products, conversion, is_sound=len(unconverted) < len(group.products))

    def _keep(self, products: np.ndarray, conversion: Conversion, is_sound: bool) -> None:
        """Enter these products' values. If none `is_sound`, notes on their conversion would mislead."""
        for i in products.tolist():
            self.units[i], self.calendars[i] = conversion.units, conversion.calendar
        notes = conversion.notes_on_words + (conversion.notes_on_time if is_sound else [])
        for note in notes:
            self.notes[note] += products.tolist() if note.answers else ()
        for f, sense in conversion.meanings.items():
            if conversion.factors[f] != 1 or sense.inverse:
                if f not in self.values:
                    self.values[f] = f.typed.copy()
                self.values[f][products] = conversion.values(f, products)
            if f in conversion.in_packs:
                self.in_packs[f] += products.tolist()
            if sense.times:
                self.priced_by[f].setdefault(sense.times, np.zeros(len(f.typed), bool))[products] = True
            if is_sound and conversion.changes(f):
                unit = f.unit_in_cell(products[0]) or f.entry.unit
                self.changed[f"{f.header} from {unit!r}" if unit else f.header] = None

    def quantity(self, f: Figures) -> Quantity:
        return Quantity(
            figures=f,
            values=self.values.get(f, f.typed),
            priced_by=self.priced_by[f],
            in_packs=self.in_packs[f],
        )


def to_demands_units(figures: Sequence[Figures], time_units: Sequence[str], faults: Faults) -> Converted:
    """Each column's value for every product, and the `faults` so far with those of the units."""
    converter = _Converter(figures, time_units, faults)
    for group in _groups_alike(figures, time_units):
        converter.convert(group)
    notes = [note.about(own) if note.answers else note for note, own in converter.notes.items()]
    if converter.changed:
        text = f"converted to the units of the demand: {listed(list(converter.changed))}"
        notes.append(remark(text, brief="units converted to the demand's"))
    return Converted(
        quantities=[converter.quantity(f) for f in figures],
        units=converter.units,
        calendars=converter.calendars,
        faults=joined(faults, converter.faults),
        notes=notes,
    )
