"""Keep the rows whose cell in a column has a given value or beginning, as `--keep "Status=Shipped"` says."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import partial
from unicodedata import normalize

from sepq.maths.validation import ParameterError

from .guess.statements import KEEP, Statement, as_flag, entries_meant
from .notes import UNSAFE, Answer, as_flags, remark, warning
from .reading import Column
from .sources.cells import listed, text_of
from .table import Entry, Table
from .types import Raw

_UNSEEN = dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"))


def plainly(cell: Raw) -> str:
    """A cell's text, whatever its case, its width and its spaces."""
    return " ".join(normalize("NFKC", text_of(cell)).translate(_UNSEEN).casefold().split())


def _is_among(values: Sequence[str], cell: Raw) -> bool:
    text = plainly(cell)
    return text in values or any(fnmatchcase(text, value) for value in values if "*" in value)


def tests_of(told: Iterable[Statement], entries: Sequence[Entry]) -> dict[int, Callable[[Raw], bool]]:
    """By column: whether a cell keeps its row. Of several values for one column, any will do."""
    values: dict[int, list[str]] = {}
    for said in told:
        for j in entries_meant(said.header, entries) if said.name == KEEP else ():
            values.setdefault(j, []).append(plainly(said.unit))
    return {j: partial(_is_among, own) for j, own in values.items()}


def keeping(words: str, address: str, values: Iterable[str]) -> Answer:
    """The answer that keeps the rows with these values. A star stands for what a shell would act on."""
    return Answer(words, tuple(("--keep", address + UNSAFE.sub("*", f"={value}")) for value in values))


def require_rows(kept: int, told: Iterable[Statement]) -> None:
    if not kept:
        raise ParameterError(
            f"no row is left by {as_flags(as_flag(said) for said in told if said.name == KEEP)}"
        )


def with_rows_kept(table: Table, columns: Sequence[Column], told: Sequence[Statement]) -> Table:
    """A table of products, with only the rows that its user keeps."""
    tests = tests_of(told, table.found)
    if not tests:
        return table
    kept = [
        i for i in range(len(table.places)) if all(test(table.found[j].cells[i]) for j, test in tests.items())
    ]
    require_rows(len(kept), told)
    names = next(
        (e.cells for c, e in zip(columns, table.found, strict=False) if c.name == "name"), table.places
    )
    blank = [
        text_of(names[i]) or table.places[i]
        for i in sorted(set(range(len(table.places))) - set(kept))
        if all(table.found[j].cells[i] == "" or test(table.found[j].cells[i]) for j, test in tests.items())
    ]
    text = f"kept {len(kept):,} of {len(table.places):,} rows, as you said"
    note = warning(f"{text}. A blank cell leaves out {listed(blank, 20)}") if blank else remark(text)
    return replace(table.only(kept), remarks=[*table.remarks, note])
