"""The values that formulas take, and how a formula is run over large arrays, a block at a time."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import FrozenInstanceError
from typing import TYPE_CHECKING, Any, Protocol, Self, TypeAlias, TypeVar

import numpy as np

# What plain arithmetic works on: a float, an array, a Polynomial or a SymPy symbol. Comparing two gives a
# bool or an array of them, which counts too. They share no base class, so a type checker cannot know more.
Value: TypeAlias = Any


class Plant(Protocol):
    """A plant's parameters as attributes: a checked `Params`, or `Values`."""

    def __getattribute__(self, name: str, /) -> Value: ...


if TYPE_CHECKING:
    from numpy.typing import DTypeLike

BLOCK = 32_768  # elements: a formula's few arrays of this size fit in the processor's cache
HUGE_PAGE = 2**21  # bytes

_Result = TypeVar("_Result")


class Values:
    """A plant as the formulas get it: values that are not checked, and that cannot be assigned to."""

    def __init__(self, **values: Value) -> None:
        vars(self).update(values)

    @classmethod
    def of(cls, values: Mapping[str, Value]) -> Self:
        """In NumPy's numbers, for which 1/0 is no error."""
        return cls(**{name: np.float64(v) if type(v) in (int, float) else v for name, v in values.items()})

    def replace(self, **changes: Value) -> "Values":
        return self.of(vars(self) | changes)

    def __getattr__(self, name: str) -> Value:
        if name == "carbon_tax":  # unless it is given
            return self.carbon_price
        raise AttributeError(f"the plant has no {name}", name=name, obj=self)

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(
            f"a model cannot assign to p.{name}, since the change would compound from call to call: "
            f"give the Model derive=lambda p: p.replace({name}=...)"
        )


def empty(size: int, dtype: "DTypeLike" = float) -> np.ndarray:
    """Like `np.empty`, but a large array lies on whole huge pages: faults on small ones dominate a copy."""
    length = size * np.dtype(dtype).itemsize
    if length < 2 * HUGE_PAGE:
        return np.empty(size, dtype)
    room = np.empty(length + 2 * HUGE_PAGE, np.uint8)
    start = -room.ctypes.data % HUGE_PAGE
    return room[start : start + length].view(dtype)


def threaded(function: Callable[..., _Result], *arguments: Iterable[object], size: int) -> list[_Result]:
    """`map`, on two threads if the arrays have a `size` that pays for them. NumPy lets both run at once."""
    if size < 4 * BLOCK:
        return list(map(function, *arguments))
    from concurrent.futures import ThreadPoolExecutor  # slow to load

    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(function, *arguments))


def in_blocks(function: Callable[[Values], Sequence[Value]], values: Mapping[str, Value]) -> list[np.ndarray]:
    """The results of `function(namespace of values)`, each in the shape the values broadcast to.

    Overflow is silent here, so callers check that what they hand out is finite.
    """
    arrays = {name: v for name, v in values.items() if isinstance(v, np.ndarray) and v.ndim}
    scalars = {name: np.float64(v) for name, v in values.items() if name not in arrays}
    shape = np.broadcast_shapes(*(v.shape for v in arrays.values()))
    size = math.prod(shape)
    if size <= BLOCK:
        with np.errstate(all="ignore"):
            return [np.full(shape, result) for result in function(Values(**scalars, **arrays))]
    operands = [*arrays.values(), np.zeros((), bool)]  # the spare one makes even one array come in a tuple
    results: list[np.ndarray] = []

    def fill(start: int, stop: int) -> None:
        """Compute the results at these positions of the flattened arrays."""
        # NumPy's own annotations do not know that `iterrange` can be set.
        blocks: Any = np.nditer(
            operands, ["external_loop", "buffered", "ranged"], order="C", buffersize=BLOCK
        )
        blocks.iterrange = start, stop
        for block in blocks:
            with np.errstate(all="ignore"):
                parts = function(Values(**scalars, **dict(zip(arrays, block, strict=False))))
            if not results:
                results.extend(empty(size, np.result_type(part)) for part in parts)
            for result, part in zip(results, parts, strict=True):
                result[start : start + len(block[0])] = part
            start += len(block[0])

    fill(0, BLOCK)  # shows how many results there are, and their types
    middle = (BLOCK + size) // 2
    threaded(fill, (BLOCK, middle), (middle, size), size=size)
    return [result.reshape(shape) for result in results]


def is_zero(value: Value) -> bool:
    """True for a plain zero, whose terms can be skipped; never for an array or a symbol."""
    return isinstance(value, (int, float)) and value == 0


def everywhere(condition: Value) -> bool:
    """`np.all`, which for one plant takes longer than the formulas."""
    return bool(np.all(condition) if isinstance(condition, np.ndarray) and condition.ndim else condition)


def has_inf(value: Value) -> bool:
    """True if a number, or any element of an array, is infinite; never for a symbol."""
    return (
        bool(np.any(value == np.inf))
        if isinstance(value, np.ndarray)
        else isinstance(value, float) and value == np.inf
    )


def inf_as_zero(value: Value) -> Value:
    """For a factor whose partner is 0 wherever it is infinite: the product must be 0, and not NaN."""
    return np.where(value == np.inf, 0, value)[()] if has_inf(value) else value
