"""Run scalar-looking arithmetic over large arrays, a cache-sized block at a time."""

from collections.abc import Callable, Mapping, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np

BLOCK = 16_384
HUGE_PAGE = 2**21


def empty(size: int, dtype: Any = float) -> np.ndarray:
    """Like `np.empty`, but a large array lies on whole huge pages: faults on small ones dominate a copy."""
    length = size * np.dtype(dtype).itemsize
    if length < 2 * HUGE_PAGE:
        return np.empty(size, dtype)
    room = np.empty(length + 2 * HUGE_PAGE, np.uint8)
    start = -room.ctypes.data % HUGE_PAGE
    return room[start : start + length].view(dtype)


def in_blocks(function: Callable[[Any], Sequence[Any]], values: Mapping[str, Any]) -> list[Any]:
    """The results of `function(namespace of values)`, each in the shape the values broadcast to.

    Overflow is silent here, so callers check that what they hand out is finite.
    """
    arrays = {name: v for name, v in values.items() if isinstance(v, np.ndarray) and v.ndim}
    scalars = {name: np.float64(v) for name, v in values.items() if name not in arrays}
    shape = np.broadcast_shapes(*(v.shape for v in arrays.values()))
    size = int(np.prod(shape))
    with np.errstate(all="ignore"):
        if size <= BLOCK:
            whole = function(SimpleNamespace(**scalars, **arrays))
            return [np.full(shape, result) for result in whole]
        # A spare operand makes the iterator yield tuples even for one array.
        operands = [*arrays.values(), np.zeros((), bool)]
        results: list[Any] = []
        start = 0
        for block in np.nditer(operands, ["external_loop", "buffered"], order="C", buffersize=BLOCK):
            parts = function(SimpleNamespace(**scalars, **dict(zip(arrays, block, strict=False))))
            results = results or [empty(size, np.result_type(part)) for part in parts]
            stop = start + len(block[0])
            for result, part in zip(results, parts, strict=True):
                result[start:stop] = part
            start = stop
    return [result.reshape(shape) for result in results]


def is_zero(value: Any) -> bool:
    """True for a plain zero, whose terms can be skipped; never for an array or a symbol."""
    return isinstance(value, (int, float)) and value == 0


def has_inf(value: Any) -> bool:
    return isinstance(value, (float, np.ndarray)) and bool(np.any(value == np.inf))


def inf_as_zero(value: Any) -> Any:
    """For a factor whose partner is 0 wherever it is infinite: the product must be 0, and not NaN."""
    return np.where(value == np.inf, 0, value)[()] if has_inf(value) else value
