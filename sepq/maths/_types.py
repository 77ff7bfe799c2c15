"""The two kinds of thing that the formulas take."""

from typing import Any, Protocol, TypeAlias

# What plain arithmetic works on: a float, an array, a Polynomial or a SymPy symbol. Comparing two gives a
# bool or an array of them, which counts too. They share no base class, so a type checker cannot know more.
Value: TypeAlias = Any


class Plant(Protocol):
    """A plant's parameters as attributes: a checked `Params`, or a namespace of array blocks or symbols."""

    def __getattribute__(self, name: str, /) -> Value: ...
