"""A name such as "Flour.", "Fluor" or "[F-1] Flour" may be another spelling of a product's."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from difflib import get_close_matches

import numpy as np

from ..reading.guess.headers import key
from ..reading.notes import Note
from ..reading.replies import asked_of_each
from ..reading.sources.cells import text_of
from ..reading.types import Raw
from .history import History
from .joining import Join
from .sales import is_total
from .screening import NO_PRODUCT

_FEW_ROWS = 3
_MOST_PAIRS = 1_000_000  # of names, that are compared letter by letter


def _like(name: str, listed_as: Mapping[str, int], may_be_a_slip: bool) -> list[int]:
    """The products whose name is a part of this one, or differs from it by a slip in its letters."""
    parts = [key(part) for part in (*re.split(r"[][()<>|:/]| - ", name), *name.split()[:1])]
    if may_be_a_slip and not any(map(str.isdigit, name)):
        parts += get_close_matches(key(name), listed_as, n=1, cutoff=0.8)
    return [listed_as[part] for part in parts if part in listed_as]


def with_one_spelling(
    history: History, join: Join, names: Sequence[str], spellings: Sequence[Sequence[Raw]]
) -> tuple[Join, list[Note]]:
    """The join with each such name as its product's, if its user says that they are one; and the questions.

    `names` are those of the products, and `spellings` the columns that hold what they may be called.
    """
    listed_as = {key(text_of(cell)): i for cells in spellings for i, cell in reversed(list(enumerate(cells)))}
    listed_as.pop("", None)
    sold = history.cells_in(history.name)
    rows, has_sales = np.bincount(sold.codes), set(map(join.product_of.get, sold.values))
    alike: dict[int, list[Raw]] = defaultdict(list)
    for k, name in enumerate(sold.values):
        own, i = join.product_of.get(name, NO_PRODUCT), listed_as.get(key(text_of(name)), NO_PRODUCT)
        if own == i == NO_PRODUCT and history.label and not is_total(name):
            # A product that is not listed may have a like name. But then both have many rows.
            like = _like(text_of(name), listed_as, may_be_a_slip=len(listed_as) * len(rows) <= _MOST_PAIRS)
            i = next((i for i in like if i not in has_sales or rows[k] <= _FEW_ROWS < rows.max()), NO_PRODUCT)
        if i not in (own, NO_PRODUCT) and (own == NO_PRODUCT or not history.label):
            alike[int(join.same_as[i])].append(name)

    def text(i: int) -> str:
        return history.says(f"{text_of(alike[i][0])!r} may be another spelling of {names[i]!r}")

    where = np.isin(np.arange(len(names)), list(alike))
    replied, notes = asked_of_each(history.replies, "spelling", where, names, text)
    product_of = {**join.product_of, **{name: i for i in alike if replied[i] == "same" for name in alike[i]}}
    twins = {i: {join.product_of.get(name, NO_PRODUCT) for name in alike[i]} - {NO_PRODUCT} for i in alike}
    notes = [
        note.about(note.concerns.union(*map(twins.__getitem__, note.concerns))) if note.concerns else note
        for note in notes
    ]
    return join._replace(product_of=product_of), notes
