"""The commands' results for a Python program: DataFrames, with notes and faults as warnings."""

from typing import Any

import pandas as pd

from ..files.plants import read, warn
from ..maths.notation import CASES
from ..maths.solver import MODELS
from ..maths.validation import ParameterError
from .batch import COLUMNS, Batch


def plan(
    source: Any,
    case: int | None = None,
    model: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """The results of `sepq solve` for a file, a mapping or a DataFrame. `settings` are those of `--set`.

    A product that cannot be planned is named in a warning; if none can, that is an error.

    >>> plan({"demand": 1300, "set-up cost": 8, "holding cost": 0.225})[["Q", "TCU"]].round(2)
           Q    TCU
    0  304.0  68.41
    """
    if case not in (None, *CASES) or model not in (None, *MODELS):
        raise ParameterError(f"case = {case!r} and model = {model!r}: choose from {[*CASES]} and {[*MODELS]}")
    products = read(source, settings, sheet, encoding)
    batch = Batch(products, [model] if model else sorted(MODELS), [case] if case else list(CASES))
    rows = [row for rows in batch for row in rows]
    if not rows:
        products.require_valid()
    warn(products.notes() + products.complaints())
    return pd.DataFrame(rows, columns=COLUMNS).astype({"current_lot": float, "current_TCU": float})
