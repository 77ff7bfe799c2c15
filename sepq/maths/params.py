"""A plant's parameters, as one validated and immutable value."""

from collections.abc import Iterable
from dataclasses import FrozenInstanceError
from typing import TYPE_CHECKING

import numpy as np

from ._types import Value
from .blocks import threaded
from .notation import COST_EXTENSIONS, DEFAULTS, LOT_RULES, PARAMETERS, REQUIRED
from .validation import ParameterError, checked, common_shape, consistent, missing, reason, require, unknown


class Params:
    """The paper's 17 parameters and the optional extensions, by symbol.

    Each is a number or an array, and the arrays must broadcast together.

    >>> import sepq
    >>> sepq.example().replace(theta=7)
    Traceback (most recent call last):
    sepq.maths.validation.ParameterError: theta = 7, but it must be a share in [0, 1) (for 7 %, write 0.07)
    """

    def __init__(self, **values: Value) -> None:
        self._fill(DEFAULTS, values)

    def _fill(self, trusted: dict[str, Value], new: dict[str, Value]) -> None:
        """Check the `new` values, alone and together with the `trusted` ones, and store them all."""
        for name in new:
            if name not in PARAMETERS:
                raise ParameterError(unknown(name))
        if absent := [name for name in REQUIRED if name not in trusted and name not in new]:
            raise ParameterError(missing(absent))
        domains = [PARAMETERS[name].domain for name in new]
        size = max((v.size for v in new.values() if isinstance(v, np.ndarray)), default=0)
        numbers = threaded(checked, new, new.values(), domains, size=size)
        values = trusted | dict(zip(new, numbers, strict=True))
        common_shape(values)
        require(consistent(values), lambda at: reason(values, at))
        vars(self).update({name: values[name] for name in PARAMETERS})

    def replace(self, **changes: Value) -> "Params":
        """A new plant with these values changed."""
        plant = object.__new__(Params)
        plant._fill(vars(self), changes)
        return plant

    def to_dict(self) -> dict[str, Value]:
        """The required parameters, and each extension that is not at its default."""
        return {k: v for k, v in vars(self).items() if k not in DEFAULTS or differs(v, DEFAULTS[k])}

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape that the parameters broadcast to: () for one plant."""
        return common_shape(vars(self))

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"Params is frozen: use p.replace({name}=...)")

    def __delattr__(self, name: str) -> None:
        raise FrozenInstanceError("Params is frozen")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Params):
            return NotImplemented
        return all(np.array_equal(value, vars(other)[name]) for name, value in vars(self).items())

    def __hash__(self) -> int:
        return hash(tuple(v.shape if isinstance(v, np.ndarray) else v for v in vars(self).values()))

    def __repr__(self) -> str:
        return f"Params({', '.join(f'{name}={value!r}' for name, value in self.to_dict().items())})"

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Value: ...


def extensions_used(p: Params, among: Iterable[str] = COST_EXTENSIONS) -> list[str]:
    """Those not at their defaults: of the parameters that change the cost and that the paper lacks."""
    return [name for name in among if differs(getattr(p, name), DEFAULTS[name])]


def differs(value: Value, default: float) -> bool:
    return bool((value != default).any()) if isinstance(value, np.ndarray) else value != default


def without(p: Params, names: Iterable[str]) -> Params:
    return p.replace(**{name: DEFAULTS[name] for name in names})


def without_extensions(p: Params) -> Params:
    """The same plant, less all that the paper's model lacks."""
    return without(p, COST_EXTENSIONS + LOT_RULES)


def require_one_plant(p: Params, user: str) -> None:
    if p.shape:
        raise ParameterError(f"{user} takes one plant, but the parameters are arrays of shape {p.shape}")
