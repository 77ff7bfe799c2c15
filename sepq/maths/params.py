"""A plant's parameters, as one validated and immutable value."""

from collections.abc import Collection, Iterable
from dataclasses import FrozenInstanceError
from typing import TYPE_CHECKING

import numpy as np

from .arrays import Value, threaded
from .notation import COST_EXTENSIONS, DEFAULTS, DESCRIBED, LOT_RULES, PARAMETERS, REQUIRED, declared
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
        _require_known(values, PARAMETERS)
        self._fill(DEFAULTS, values)

    def _fill(self, trusted: dict[str, Value], new: dict[str, Value]) -> None:
        """Check the `new` values, alone and together with the `trusted` ones, and store them all."""
        if absent := [name for name in REQUIRED if name not in trusted and name not in new]:
            raise ParameterError(missing(absent))
        domains = [declared(name).domain for name in new]
        size = max((v.size for v in new.values() if isinstance(v, np.ndarray)), default=0)
        numbers = threaded(checked, new, new.values(), domains, size=size)
        values = trusted | dict(zip(new, numbers, strict=True))
        common_shape(values)
        require(consistent(values), lambda at: reason(values, at))
        vars(self).update({name: values[name] for name in PARAMETERS} | values)

    def replace(self, **changes: Value) -> "Params":
        """A new plant with these values changed."""
        _require_known(changes, vars(self))
        return _plant_of(vars(self), changes)

    def add(self, /, **own: Value) -> "Params":
        """A new plant with these parameters of your own, for a `Model` to read. `replace` then changes them.

        >>> import sepq
        >>> sepq.example().add(G=10_000).replace(G=500).G
        500.0
        """
        for name in own:
            if name in vars(self):
                raise ParameterError(f"the plant has {name} already: change it with replace({name}=...)")
            _require_a_free_name(name)
        return _plant_of(vars(self), own)

    def to_dict(self) -> dict[str, Value]:
        """The required parameters, each extension that is not at its default, and any of your own."""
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
        mine, theirs = vars(self), vars(other)
        return mine.keys() == theirs.keys() and all(np.array_equal(mine[name], theirs[name]) for name in mine)

    def __hash__(self) -> int:
        return hash(tuple(v.shape if isinstance(v, np.ndarray) else v for _, v in sorted(vars(self).items())))

    def __repr__(self) -> str:
        usual = [f"{name}={value!r}" for name, value in self.to_dict().items() if name in PARAMETERS]
        own = [f"{name}={value!r}" for name, value in vars(self).items() if name not in PARAMETERS]
        return f"Params({', '.join(usual)})" + (f".add({', '.join(own)})" if own else "")

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Value: ...


def _plant_of(trusted: dict[str, Value], new: dict[str, Value]) -> Params:
    plant = object.__new__(Params)
    plant._fill(trusted, new)
    return plant


def _require_known(names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise ParameterError(unknown(name, known))


def _require_a_free_name(name: str) -> None:
    """x, Q and TCU are a plan's, and stand beside the parameters in formulas and tables."""
    is_taken = name in (*PARAMETERS, "x", "Q", "TCU") or hasattr(Params, name)
    if is_taken or not name.isidentifier() or name.startswith("_"):
        raise ParameterError(
            f"{name!r} cannot name a parameter of your own: choose a name that sepq does not use"
        )


def describe(name: str, symbol: str, meaning: str = "", unit: str = "") -> None:
    """Give a parameter of your own a LaTeX symbol, a meaning and a unit, for tables, axes and formulas."""
    _require_a_free_name(name)
    symbol = symbol.strip("$")
    if symbol in ("", "x", "Q", *(PARAMETERS[other].tex for other in REQUIRED)):
        raise ParameterError(f"symbol = {symbol!r}, but {name} needs one that the paper does not use")
    DESCRIBED[name] = declared(name)._replace(tex=symbol, meaning=meaning, unit=unit)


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
