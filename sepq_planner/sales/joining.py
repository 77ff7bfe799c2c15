"""Which product of a table each name in a history means."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ..reading.guess.headers import key, recognise
from ..reading.inputs import NUMERIC
from ..reading.keeping import plainly
from ..reading.reading import Column
from ..reading.sources.cells import text_of
from ..reading.table import Entry, Table
from ..reading.types import Raw
from .cells import Cells, Coded, side_by_side
from .layout import Layout
from .screening import NO_PRODUCT
from .words import PLACES, has_word


class Join(NamedTuple):
    column: int | None  # of the history, which names the product; None if it is all of one
    product_of: dict[Raw, int]  # by each of that column's cells
    same_as: np.ndarray  # for each product, the first with its name


def loosely(name: Raw) -> str:
    """A name without what a spreadsheet or a typist may change: case, width, spaces and leading zeros."""
    text = plainly(name)
    return (text.lstrip("0") or "0") if text.isdecimal() else text


class _Index:
    """The first product with each name in one column."""

    def __init__(self, entry: Entry) -> None:
        self.texts = [text_of(cell) for cell in entry.cells]
        named = [(text, i) for i, text in enumerate(self.texts) if text][::-1]
        self.exact = dict(named)
        self.loose = {loosely(text): i for text, i in named}

    def find(self, name: Raw) -> int:
        text = text_of(name)
        return self.exact[text] if text in self.exact else self.loose.get(loosely(text), NO_PRODUCT)


def _indexes(table: Table, columns: Sequence[Column]) -> list[_Index]:
    """Of the column that names the products, and then of any other with their codes or descriptions."""
    pairs = [pair for pair in zip(columns, table.entries, strict=True) if not pair[0].for_all]
    named = [entry for column, entry in pairs if column.name == "name"]
    for column, entry in pairs:
        is_headed_so = recognise(column.header).name in ("name", "description")
        if column.name == "description" or (column.name is None and is_headed_so):
            named.append(entry)
    if not named:  # a lone product's name may stand as a setting
        named = [e for column, e in zip(columns, table.entries, strict=True) if column.name == "name"]
    return [_Index(entry) for entry in named]


class _Match(NamedTuple):
    """A column of the history, held against one of the products."""

    column: int
    names: _Index
    products: list[int]  # for each different cell of the history's column
    score: float  # the share of the sales that find a product, plus that of the products that are found


def _match(cells: Cells, j: int, names: _Index) -> _Match:
    sold = cells.columns[j]
    rows = np.bincount(sold.codes, minlength=len(sold.values))
    products = np.array([names.find(name) for name in sold.values])
    found = products != NO_PRODUCT
    score = rows[found].sum() / rows.sum() + len(set(products[found].tolist())) / len(names.texts)
    return _Match(column=j, names=names, products=products.tolist(), score=score)


def _best_match(cells: Cells, layout: Layout, indexes: Sequence[_Index]) -> _Match | None:
    """Among the columns that are headed as names; or else, the first other column that matches at all."""
    others = [[j] for j in layout.maybe_names if j not in layout.headed_as_names]
    for columns in (layout.headed_as_names, *others):
        matches = [_match(cells, j, index) for j in columns for index in indexes]
        if any(match.score for match in matches):
            return max(matches, key=lambda match: match.score)
    return None


def _unmatched_column(cells: Cells, layout: Layout, is_one_nameless_plant: bool) -> int | None:
    """The column of names that match no product. None if there is none, or if no name is needed."""
    if not layout.headed_as_names:
        return None
    j = layout.headed_as_names[0]
    sold = set(cells.columns[j].values) - {"", layout.entries[j].header}
    return None if is_one_nameless_plant and len(sold) == 1 else j


def _by_any_name(name: Raw, indexes: Sequence[_Index]) -> int:
    found = (index.find(name) for index in indexes)
    return next((i for i in found if i != NO_PRODUCT), NO_PRODUCT)


def join(cells: Cells, layout: Layout, table: Table, columns: Sequence[Column]) -> Join:
    """By the pair of columns, one in each file, that matches the most sales and the most products."""
    count, indexes = len(table.places), _indexes(table, columns)
    best = _best_match(cells, layout, indexes)
    if best is None:
        column = _unmatched_column(cells, layout, is_one_nameless_plant=count == 1 and not indexes)
        return Join(column=column, product_of={}, same_as=np.arange(count))

    same_as = np.array([best.names.exact.get(text, i) for i, text in enumerate(best.names.texts)])
    product_of = dict(zip(cells.columns[best.column].values, best.products, strict=True))
    unknown = [name for name, i in product_of.items() if i == NO_PRODUCT and not text_of(name).isdecimal()]
    for name in unknown:  # some rows may have the description for the code
        if (i := _by_any_name(name, indexes)) != NO_PRODUCT:
            product_of[name] = int(same_as[i])
    return Join(column=best.column, product_of=product_of, same_as=same_as)


def _shared_place(cells: Cells, layout: Layout, table: Table, found: Join) -> tuple[int, Entry] | None:
    """A column that both tables have, such as Site: one of places, or one that tells equal names apart."""
    names_repeat = len(set(found.same_as.tolist())) < len(found.same_as)
    for j, entry in product([j for j in (*layout.texts, *layout.figures) if j != found.column], table.found):
        header = layout.entries[j].header
        are_places = has_word(header, PLACES) and has_word(entry.header, PLACES)
        tells_apart = (
            names_repeat and key(header) == key(entry.header) and recognise(header).name not in NUMERIC
        )
        if (are_places or tells_apart) and set(map(loosely, entry.cells)) & set(
            map(loosely, cells.columns[j].values)
        ) - {""}:
            own = set(zip(found.same_as.tolist(), map(loosely, entry.cells), strict=True))
            if are_places or len(own) == len(entry.cells):
                return j, entry
    return None


def by_place(
    cells: Cells, layout: Layout, table: Table, columns: Sequence[Column], found: Join
) -> tuple[Cells, Table, Join]:
    """If both tables say where, each sale goes to the product at its place, whose name then has that too."""
    shared = _shared_place(cells, layout, table, found)
    if found.column is None or not shared:
        return cells, table, found
    j, entry = shared
    listed_at = list(zip(found.same_as.tolist(), map(loosely, entry.cells), strict=True))
    first = {pair: i for i, pair in reversed(list(enumerate(listed_at)))}
    codes, pairs = side_by_side([cells.columns[found.column], cells.columns[j]])
    names: list[Raw] = []
    product_of = {}
    for name, place in pairs:
        i = found.product_of.get(name, NO_PRODUCT)
        with_place = f"{text_of(name)} at {text_of(place)}" if place != "" else ""  # a blank is asked about
        names.append(name if i == NO_PRODUCT else with_place)
        product_of[names[-1]] = first.get((i, loosely(place)), NO_PRODUCT)
    sold = list(cells.columns)
    sold[found.column] = Coded(codes, names)
    entries, rows_named_so = list(table.found), Counter(found.same_as.tolist())
    for k in (k for k, column in enumerate(columns[: len(entries)]) if column.name == "name"):
        rows = zip(entries[k].cells, entry.cells, found.same_as.tolist(), strict=True)
        entries[k] = entries[k]._replace(
            cells=[
                f"{text_of(name)} at {text_of(place)}" if rows_named_so[i] > 1 else name
                for name, place, i in rows
            ]
        )
    same_as = np.array([first[pair] for pair in listed_at])
    return (
        cells._replace(columns=sold),
        replace(table, found=entries),
        Join(found.column, product_of, same_as),
    )
