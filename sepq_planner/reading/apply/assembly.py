"""Apply a reading to a table: cells to figures, to the units of demand, to one value of each input.

What is absent takes its neutral value.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from math import inf
from pathlib import Path

import numpy as np

from sepq.maths.notation import DEFAULTS, MAY_BE_INFINITE, PARAMETERS, REQUIRED

from ..answers import called, one_of_each
from ..inputs import NUMERIC
from ..notes import Level, Note, Refusal, remark
from ..reading import Column, Reading
from ..sources.cells import listed, text_of
from ..table import Entry, Table
from .checks import faults_that_count, invalid_plants, notes_on_plants, rule_broken_by
from .conversion import Converted, to_demands_units
from .faults import joined
from .figures import figures_of, marks_stated
from .machine_names import in_one_spelling
from .merging import Inputs, Merger
from .periods import faults_in_periods, with_periods_summed_up
from .products import Products
from .steadiness import Steadiness
from .texts import Pairs, Texts, texts_of


def _columns_in_use(table: Table, reading: Reading) -> Pairs:
    """The columns that give an input, the plainest first and the settings last. A flag replaces any other."""
    flags = {column.name for column in reading.columns if column.kind == "flag"}
    pairs = [
        (column, entry)
        for column, entry in zip(reading.columns, table.entries, strict=True)
        if column.name and (column.kind == "flag" or column.name not in flags)
    ]
    return sorted(pairs, key=lambda pair: (pair[0].for_all, pair[0].rank))


def _with_settings_spread(pairs: Pairs, table: Table) -> tuple[Pairs, list[Note], list[str]]:
    """The columns, with each setting copied to the products that lack a cell of their own.

    Also the notes on that, and in words the settings that no product needs.
    """
    columns = [pair for pair in pairs if not pair[0].for_all]
    settings: list[tuple[Column, Entry]] = []
    notes, ignored, for_all = [], [], []
    for setting, entry in pairs[len(columns) :]:
        said = f"{setting.header} = {text_of(entry.cells[0])}"
        rivals = [pair for pair in columns if pair[0].name == setting.name]
        cells = [entry.cells[0]] * len(table.places)
        for _, rival in rivals:
            cells = [cell if theirs == "" else "" for cell, theirs in zip(cells, rival.cells, strict=True)]
        if rivals:
            first = rivals[0][0]
            if cells.count("") == len(cells):
                ignored.append(f"{said} ({setting.place}), since {first.header!r} at {first.place} gives it")
                continue
            notes.append(remark(f"{said} ({setting.place}) fills the empty cells of {first.header!r}"))
        elif setting.kind != "flag":
            for_all.append(said)
        settings.append((setting, entry._replace(cells=cells)))
    if for_all and table.places != [""]:
        notes.append(remark(f"for every product: {listed(for_all, 50)}"))
    return columns + settings, notes, ignored


def _quantities(
    pairs: Pairs, texts: Texts, table: Table, names: list[str]
) -> tuple[Converted, Steadiness | None]:
    """The numeric columns in the units of demand, with the notes and faults of all the steps to there."""
    numeric = [pair for pair in pairs if pair[0].name in NUMERIC]
    figures, faults = figures_of(numeric, table.strict, marks_stated(pairs))
    faults = joined(texts.faults, faults, faults_in_periods(figures))
    figures, steadiness, notes = with_periods_summed_up(figures, names, table.replies)
    converted = to_demands_units(figures, texts.time_units, faults)
    return converted._replace(notes=notes + converted.notes), steadiness


def _plant_values(inputs: Inputs, free: list[tuple[str, ...]]) -> dict[str, np.ndarray]:
    """The 17 parameters, and the extensions and lot rules that the file gives."""
    values = {name: np.full(len(free), inf if name in MAY_BE_INFINITE else 0.0) for name in REQUIRED}
    values |= {name: column for name, column in inputs.values.items() if name in PARAMETERS}
    if "carbon_tax" in values:  # a blank is the price that the emission costs contain
        price = values.get("carbon_price", DEFAULTS["carbon_price"])
        values["carbon_tax"] = np.where(np.isnan(values["carbon_tax"]), price, values["carbon_tax"])
    if any(free):  # a search for n needs a start
        values["n"][[i for i, own in enumerate(free) if "n" in own and not inputs.source("n", i)]] = 1
    return values


def _refuse_if_all_fail_alike(products: Products) -> None:
    """Refuse the file for a fault that every product has, and that is in no single cell."""
    faults = products.faults
    if len(faults) < len(products.names):
        return
    for fault in faults[0]:
        if fault.inputs and not fault.place and all(fault in own for own in faults.values()):
            raise Refusal(fault.text, fault.inputs, answers=fault.answers)


def _which_column_first(guessed: Sequence[Column], note: Note) -> Note:
    """A statement beats the other columns for its input, so no answer may choose one in passing."""
    flags = {(flag, value.rpartition("=")[0]) for answer in note.answers for flag, value in answer.flags}
    for name in (str(column.name) for column in guessed if ("--column", column.address) in flags):
        if len(rivals := [column for column in guessed if column.name == name]) > 1:
            headers = listed([repr(column.header) for column in rivals])
            text = f"{headers} may each be the {called(name)}. Which holds?"
            return note._replace(text=text).answered_by(one_of_each(rivals))
    return note


def apply(label: Path | str, table: Table, reading: Reading, whole: bool) -> Products:
    """The products of a table. `whole`: the lot rules must leave a whole number of runs or packs."""
    pairs, notes_on_settings, unused_settings = _with_settings_spread(_columns_in_use(table, reading), table)
    texts = texts_of(pairs, len(table.places))
    stem = label.stem if isinstance(label, Path) else "plant"
    names = [name or place or stem for name, place in zip(texts.names, table.places, strict=True)]
    converted, steadiness = _quantities(pairs, texts, table, names)
    guessed = [c for c, _ in pairs if c.name in NUMERIC and not (c.stated or c.for_all or c.history)]
    in_turn = cache(partial(_which_column_first, guessed))
    merger = Merger(converted.quantities, names, converted.faults, reading.offers)
    values = _plant_values(merger.inputs, texts.free)
    machines, notes_on_machines = in_one_spelling(texts.machines, values["D"] != 0)
    notes = [*reading.notes, *notes_on_settings, *texts.notes, *converted.notes, *merger.notes]

    notes = list(map(in_turn, notes + notes_on_machines))
    faults = {i: list(map(in_turn, own)) for i, own in merger.faults.items()}
    if whole:  # each product is planned alone, so its machine changes no figure
        notes = [note for note in notes if not (note.level is Level.DOUBT and note.inputs == ("machine",))]
    products = Products(
        path=label,
        reading=reading,
        names=names,
        places=list(table.places),
        values=values,
        inputs=merger.inputs,
        free=texts.free,
        machines=machines,
        descriptions=texts.descriptions,
        units=converted.units,
        calendars=converted.calendars,
        ignored=[*table.ignored, *reading.ignored, *unused_settings],
        faults=faults_that_count(
            faults, {**table.faults, **reading.faults}, values["D"], names, table.places
        ),
        remarks=list(dict.fromkeys(notes)),
        steadiness=steadiness,
        replies=table.replies,
    )
    broken = {i: rule_broken_by(products, i, whole) for i in invalid_plants(products, whole)}
    products = replace(products, faults=joined(products.faults, {i: [f] for i, f in broken.items() if f}))
    _refuse_if_all_fail_alike(products)
    return replace(products, remarks=products.remarks + notes_on_plants(products, whole))
