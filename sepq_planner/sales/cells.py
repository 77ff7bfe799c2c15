"""A history's cells by column. A million rows hold few different cells, so each of those is read once."""

import io
import re
from collections.abc import Callable, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from sepq.maths.validation import ParameterError

from ..reading.sources.cells import MAX_BYTES, PREAMBLE, Grid, Row
from ..reading.sources.delimited import (
    LONGEST_LINE,
    STATED_DELIMITER,
    Known,
    head_of,
    read_delimited,
    read_text,
)
from ..reading.sources.objects import frame_grid
from ..reading.types import Raw

# Times to the second would make every date of a large history different, so there only their hour is kept.
_MANY_ROWS = 50_000
_MINUTES_AFTER_A_DATE = re.compile(r":(?:(?<=\d[ T]\d\d:)|(?<=\d \d:))\d\d(?::\d\d(?:\.\d+)?)?")


class Coded(NamedTuple):
    """A column as its different cells, and which of them each row has.

    >>> column = coded(["a", "b", "a"])
    >>> column.codes.tolist(), column.values
    ([0, 1, 0], ['a', 'b'])
    """

    codes: np.ndarray
    values: Sequence[Raw]

    def each(self, read: Callable[[Raw], object], dtype: type = bool) -> np.ndarray:
        """What a function gives for each row's cell."""
        return np.fromiter(map(read, self.values), object, len(self.values)).astype(dtype)[self.codes]

    @property
    def is_blank(self) -> np.ndarray:
        return self.each(lambda cell: cell == "")

    def of(self, rows: np.ndarray) -> "Coded":
        """The column of some rows, with only the cells that these have, in their order."""
        codes, kept = pd.factorize(self.codes[rows])
        return Coded(codes, [self.values[k] for k in kept.tolist()])

    def at(self, i: int) -> Raw:
        return self.values[self.codes[i]]

    def differs_within(self, group: np.ndarray) -> np.ndarray:
        """The groups, numbered from 0, whose rows have several different cells."""
        pairs = pd.unique((group * len(self.values) + self.codes)[group >= 0])
        groups = pd.Index(pairs // len(self.values))
        return groups[groups.duplicated()].unique().to_numpy()

    def filled_down(self, where: np.ndarray) -> "Coded":
        """The column in which each blank cell of some rows is the nearest filled one above it."""
        nearest = np.maximum.accumulate(np.where(self.is_blank, 0, np.arange(len(self.codes))))
        return self._replace(codes=np.where(where, self.codes[nearest], self.codes))


def end_to_end(columns: Sequence[Coded]) -> Coded:
    """The columns as one, each below the one before.

    >>> end_to_end([coded(["a", "b"]), coded(["b", "c"])]).codes.tolist()
    [0, 1, 1, 2]
    """
    different = coded([value for column in columns for value in column.values])
    parts, start = [], 0
    for column in columns:  # its own values stand from `start` on, among those of all
        parts.append(different.codes[start + column.codes])
        start += len(column.values)
    return Coded(np.concatenate(parts), different.values)


def side_by_side(columns: Sequence[Coded]) -> tuple[np.ndarray, list[list[Raw]]]:
    """The different rows that some columns make together, after which of them each row is.

    >>> side_by_side([coded([2026, 2026, 2026]), coded([1, 2, 1])])
    (array([0, 1, 0]), [[2026, 1], [2026, 2]])
    """
    different, codes = np.unique([column.codes for column in columns], axis=1, return_inverse=True)
    rows = [
        [column.values[k] for column, k in zip(columns, row, strict=True)] for row in different.T.tolist()
    ]
    return codes.ravel(), rows


def coded(cells: Sequence[Raw]) -> Coded:
    codes, values = pd.factorize(np.fromiter(cells, object, len(cells)), use_na_sentinel=False)
    return Coded(codes, values.tolist())


class Cells(NamedTuple):
    head: Grid  # the first filled rows
    numbers: np.ndarray  # of every row, as a spreadsheet shows them
    columns: list[Coded]

    def row(self, i: int) -> Row:
        return int(self.numbers[i]), [column.at(i) for column in self.columns]

    def below(self, header: Row, j: int) -> list[Raw]:
        """The cells of column j under a row."""
        return self.columns[j].each(lambda cell: cell, object)[self.numbers > header[0]].tolist()


def cells_of(grid: Grid) -> Cells:
    columns = zip_longest(*(cells for _, cells in grid.rows), fillvalue="")
    return Cells(
        head=grid._replace(rows=grid.rows[:PREAMBLE]),
        numbers=np.array([number for number, _ in grid.rows], int),
        columns=[coded(column) for column in columns],
    )


def _coded_series(series: pd.Series) -> Coded:
    """A column of a DataFrame, below its header."""
    if series.dtype.kind == "M" and len(series) > _MANY_ROWS:
        series = series.dt.tz_localize(None).dt.floor("h")
    codes, different = pd.factorize(series, use_na_sentinel=False)
    rows = dict(frame_grid(pd.DataFrame({series.name: different})).rows)  # it leaves out what is blank
    values = [rows.get(number, [""])[0] for number in range(1, len(different) + 2)]
    return Coded(np.append(0, codes + 1), values)


def cells_of_frame(frame: pd.DataFrame) -> Cells:
    head = frame_grid(frame.head(PREAMBLE))
    is_plain = frame.columns.nlevels == 1 and bool(head.rows) and len(head.rows[0][1]) == frame.shape[1]
    if not is_plain or len(frame) <= PREAMBLE:  # its index is a column too, or it is small
        return cells_of(frame_grid(frame))
    try:
        columns = [_coded_series(series) for _, series in frame.items()]
    except TypeError:  # a cell holds a list
        return cells_of(frame_grid(frame))
    return Cells(head=head, numbers=np.arange(len(frame) + 1) + 1, columns=columns)


def _regular_text(path: Path, encoding: str | None, known: Known) -> Cells | None:
    """A text file's cells by pandas, which is quick; None unless each line is one row of the usual width."""
    try:
        text, remarks = read_text(path, encoding, MAX_BYTES)
        head = head_of(text, known)._replace(remarks=remarks)
        data = (_MINUTES_AFTER_A_DATE.sub(":00", text) if text.count("\n") > _MANY_ROWS else text).encode()
        frame = pd.read_csv(
            io.BytesIO(data),
            sep=head.delimiter,
            header=None,
            names=range(max(len(cells) for _, cells in head.rows)),
            dtype="category",
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
        )
    except (ParameterError, ValueError):
        return None
    breaks = np.flatnonzero(np.frombuffer(data, np.uint8)[:-1] == ord("\n"))
    lengths = np.diff(breaks, prepend=0, append=len(data))
    if STATED_DELIMITER.match(text) or len(frame) != len(lengths) or lengths.max() > LONGEST_LINE:
        return None
    columns = [
        Coded(column.cat.codes.to_numpy(), [cell.strip() for cell in column.cat.categories.tolist()])
        for _, column in frame.items()
    ]
    return Cells(head=head, numbers=np.arange(len(frame)) + 1, columns=columns)


def cells_of_text(path: Path, encoding: str | None, known: Known) -> Cells:
    """The reader of every other file takes an irregular one, and can say what is wrong with it."""
    return _regular_text(path, encoding, known) or cells_of(read_delimited(path, encoding, known))
