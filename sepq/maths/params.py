"""A plant's parameters, as one validated and immutable value."""

from collections.abc import Collection, Hashable, Iterable
from dataclasses import FrozenInstanceError

import numpy as np

from .arrays import Plant, Value, threaded
from .notation import COST_EXTENSIONS, DEFAULTS, LOT_RULES, OWN, PARAMETERS, REQUIRED, declared
from .validation import ParameterError, checked, common_shape, consistent, missing, reason, require, unknown


class Params:
    """The paper's 17 parameters and the optional extensions, by symbol.

    Each is a number or an array, and the arrays must broadcast together.

    >>> import sepq
    >>> sepq.example().replace(theta=7)
    Traceback (most recent call last):
    sepq.maths.validation.ParameterError: theta = 7, but it must be a share in [0, 1) (for 7 %, write 0.07)
    """

    __slots__ = ("__dict__", "is_the_papers", "underived")  # so that `vars` gives the values alone
    is_the_papers: bool  # its example, or made from that by `replace`: the paper's model is then the default
    underived: dict[Hashable, dict[str, Value]]  # by a model's `derive`: the values that it replaced

    def __init__(self, **values: Value) -> None:
        require_known(values, PARAMETERS)
        self._fill(DEFAULTS, values)

    def _fill(
        self,
        trusted: dict[str, Value],
        new: dict[str, Value],
        is_the_papers: bool = False,
        underived: Value = None,
    ) -> None:
        """Check the `new` values, alone and together with the `trusted` ones, and store them all."""
        if absent := [name for name in REQUIRED if name not in trusted and name not in new]:
            raise ParameterError(missing(absent))
        domains = [declared(name).domain for name in new]
        size = max((v.size for v in new.values() if isinstance(v, np.ndarray)), default=0)
        numbers = threaded(checked, new, new.values(), domains, size=size)
        values = trusted | dict(zip(new, numbers, strict=True))
        common_shape(values)
        require(consistent(values), lambda at: reason(values, at))
        vars(self).update({name: values[name] for name in PARAMETERS if name in values} | values)
        object.__setattr__(self, "is_the_papers", is_the_papers)
        object.__setattr__(self, "underived", underived or {})

    def with_values(self, new: dict[str, Value], underived: Value = None) -> "Params":
        """A new plant with these values, whether or not this one has their names."""
        return plant_of(vars(self), new, self.is_the_papers, underived or self.underived_but(new))

    def underived_but(self, names: Collection[str]) -> dict[Hashable, dict[str, Value]]:
        return {
            by: {k: v for k, v in values.items() if k not in names} for by, values in self.underived.items()
        }

    def replace(self, **changes: Value) -> "Params":
        """A new plant with these values changed."""
        require_known(changes, PARAMETERS | vars(self))
        return self.with_values(changes)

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
        plant = self.with_values(own)
        OWN.update({name: declared(name) for name in own})
        return plant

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

    def __getattr__(self, name: str) -> Value:
        if name == "carbon_tax":  # unless it is given
            return self.carbon_price
        raise AttributeError(f"the plant has no {name}", name=name, obj=self)

    def __reduce__(self) -> tuple[Value, ...]:
        return plant_of, (vars(self), {}, self.is_the_papers, self.underived)


def plant_of(trusted: dict[str, Value], new: dict[str, Value], *origin: Value) -> Params:
    """A plant of which only the `new` values need a check."""
    plant = object.__new__(Params)
    plant._fill(trusted, new, *origin)
    return plant


def as_the_papers(p: Params) -> Params:
    """The same plant, for which the paper's model is the default."""
    return plant_of(vars(p), {}, True)


def require_known(names: Iterable[str], known: Collection[str]) -> None:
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
    OWN[name] = declared(name)._replace(tex=symbol, meaning=meaning, unit=unit)


def extensions_used(p: Plant, among: Iterable[str] = COST_EXTENSIONS) -> list[str]:
    """Those not at their defaults: of the parameters that change the cost and that the paper lacks."""
    values, price = vars(p), p.carbon_price
    return [name for name in among if name in values and differs(values[name], DEFAULTS.get(name, price))]


def differs(value: Value, default: Value) -> bool:
    different = value != default
    return bool(different.any() if isinstance(different, np.ndarray) else different)


def without(p: Params, names: Collection[str]) -> Params:
    kept = DEFAULTS | {name: value for name, value in vars(p).items() if name not in names}
    return plant_of(kept, {}, p.is_the_papers, p.underived)


def without_extensions(p: Params) -> Params:
    """The same plant, less all that the paper's model lacks."""
    return without(p, COST_EXTENSIONS + LOT_RULES)


def require_one_plant(p: Params, user: str) -> None:
    if p.shape:
        raise ParameterError(f"{user} takes one plant, but the parameters are arrays of shape {p.shape}")
