"""Which product of a table each name in a history means."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._types import Raw
from ..guess.headers import recognise
from ..reading import Column
from ..sources.cells import text_of
from ..table import Entry, Table
from .cells import Cells
from .layout import Layout
from .screening import NO_PRODUCT


class Join(NamedTuple):
    column: int | None  # of the history, which names the product; None if it is all of one
    product_of: dict[Raw, int]  # by each of that column's cells
    same_as: np.ndarray  # for each product, the first with its name


def loosely(name: Raw) -> str:
    """A name without what a spreadsheet or a typist may change: case, spaces and leading zeros."""
    text = " ".join(text_of(name).casefold().split())
    return text.lstrip("0") or text if text.isdecimal() else text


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


def join(cells: Cells, layout: Layout, table: Table, columns: Sequence[Column]) -> Join:
    """By the pair of columns, one in each file, that matches the most sales and the most products."""
    count, indexes = len(table.places), _indexes(table, columns)
    best, most = None, 0.0
    for j in layout.names:
        names = cells.columns[j]
        if best and j not in layout.headed_as_names:
            break
        rows = np.bincount(names.codes, minlength=len(names.values))
        for index in indexes:
            found = np.array([index.find(name) for name in names.values])
            matched = found != NO_PRODUCT
            score = rows[matched].sum() / rows.sum() + len(set(found[matched].tolist())) / count
            if score > most:
                best, most = (j, index, found.tolist()), score
    if best is None:
        unnamed = next(iter(layout.headed_as_names), None)
        if count == 1 and not indexes and unnamed is not None:
            sold = set(cells.columns[unnamed].values) - {"", layout.entries[unnamed].header}
            unnamed = None if len(sold) == 1 else unnamed
        return Join(column=unnamed, product_of={}, same_as=np.arange(count))

    j, index, products = best
    same_as = np.array([index.exact.get(text, i) for i, text in enumerate(index.texts)])
    product_of = dict(zip(cells.columns[j].values, products, strict=True))
    for name, i in product_of.items():
        if i == NO_PRODUCT and not text_of(name).isdecimal():  # some rows may have the name for the code
            i = next((k for other in indexes if (k := other.find(name)) != NO_PRODUCT), NO_PRODUCT)
            product_of[name] = NO_PRODUCT if i == NO_PRODUCT else int(same_as[i])
    return Join(column=j, product_of=product_of, same_as=same_as)
