"""Names for what the reader is given."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, TypeAlias, Union

if TYPE_CHECKING:
    from pandas import DataFrame

    from sepq.maths.params import Params

# What a cell holds: "" if it is blank, text, a number, a date, `Shown` or `Unreadable`. A DataFrame's
# cell can hold any other object too.
Raw: TypeAlias = object
Source: TypeAlias = Union[
    str, PathLike[str], Mapping[str, Raw], Sequence[Mapping[str, Raw]], "DataFrame", "Params"
]
Settings: TypeAlias = Mapping[str, Raw]  # values by input, as `--set` gives them
Columns: TypeAlias = Mapping[str, Raw] | str | PathLike[str]  # what a columns file holds, or its path


Keep: TypeAlias = Mapping[str, Raw] | None  # by header: the value, or a list of them, whose rows are kept
