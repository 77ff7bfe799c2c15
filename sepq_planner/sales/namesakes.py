"""Names that differ only in punctuation, as "Flour." does from "Flour", may be one product."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..reading.guess.headers import key
from ..reading.notes import Note
from ..reading.replies import asked_of_each
from ..reading.sources.cells import text_of
from ..reading.types import Raw
from .history import History
from .joining import Join
from .screening import NO_PRODUCT


def with_one_spelling(
    history: History, join: Join, names: Sequence[str], spellings: Sequence[Sequence[Raw]]
) -> tuple[Join, list[Note]]:
    """The join with each such name as its product's, if its user says that they are one; and the questions.

    `names` are those of the products, and `spellings` the columns that hold what they may be called.
    """
    listed_as = {key(text_of(cell)): i for cells in spellings for i, cell in reversed(list(enumerate(cells)))}
    alike: dict[int, list[Raw]] = defaultdict(list)
    for name in history.cells_in(history.name).values:
        own, i = join.product_of.get(name, NO_PRODUCT), listed_as.get(key(text_of(name)) or "?", NO_PRODUCT)
        if i not in (own, NO_PRODUCT) and (own == NO_PRODUCT or not history.label):
            alike[int(join.same_as[i])].append(name)

    def text(i: int) -> str:
        return history.says(f"{names[i]!r} and {text_of(alike[i][0])!r} differ only in punctuation")

    where = np.isin(np.arange(len(names)), list(alike))
    replied, notes = asked_of_each(history.replies, "spelling", where, names, text)
    product_of = {**join.product_of, **{name: i for i in alike if replied[i] == "same" for name in alike[i]}}
    twins = {i: {join.product_of.get(name, NO_PRODUCT) for name in alike[i]} - {NO_PRODUCT} for i in alike}
    notes = [
        note.about(note.concerns.union(*map(twins.__getitem__, note.concerns))) if note.concerns else note
        for note in notes
    ]
    return join._replace(product_of=product_of), notes
