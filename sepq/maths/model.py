"""A model of one's own: a cycle, and its costs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from .arrays import Plant, Value
from .cycle import Cycle, costs
from .validation import ParameterError

_Costs = Mapping[str, Value]


def _calling(function: Callable[..., Value], *arguments: Value) -> Value:
    """Call a user's function. Its traceback stays, with a word on the likely cause."""
    try:
        return function(*arguments)
    except TypeError as error:
        error.add_note(
            "sepq calls cycle(p, case, x) and costs(p, x, cycle, usual) with numbers, arrays and symbols. "
            "Plain arithmetic takes them all: write math.e ** y for exp(y), and y ** 0.5 for sqrt(y)."
        )
        raise


@dataclass(frozen=True)
class Model:
    """`cycle(p, case, x)` gives a `Cycle`. `costs(p, x, cycle, usual)` gives that cycle's costs, by name.

    `usual` holds the costs that the package would charge. One whose name ends in `_emission` is an emission.

    >>> import sepq
    >>> from sepq.maths import balanced
    >>> rented = Model(balanced.cycle, lambda p, x, cycle, usual: usual | {"rent": p.R * cycle.T})
    >>> sepq.solve(sepq.example().add(R=1000), 1, rented)
    Solution(case=1, x=1, Q=6000.00, TCU=550913.41)
    """

    cycle: Callable[[Plant, int, Value], Cycle]
    costs: Callable[[Plant, Value, Cycle, dict[str, Value]], _Costs] | None = None
    name: str = "(unnamed)"  # in messages and titles

    def __post_init__(self) -> None:
        if not callable(self.cycle) or not (self.costs is None or callable(self.costs)):
            raise ParameterError("a Model takes two functions, as in Model(sepq.maths.balanced.cycle, costs)")

    def __call__(self, p: Plant, case: int, x: Value) -> Cycle:
        return _calling(self.cycle, p, case, x)


def name_of(model: object) -> str:
    if isinstance(model, Model):
        return model.name
    return model if isinstance(model, str) else getattr(model, "__name__", type(model).__name__)


def costs_of(model: object, p: Plant, x: Value, cycle: Cycle, vehicles: Value = 1) -> _Costs:
    """What any model charges for one cycle. A Model that is built on another starts from that one's costs."""
    if not isinstance(model, Model):
        return costs(p, x, cycle, vehicles)
    usual = dict(costs_of(model.cycle, p, x, cycle, vehicles))
    found = _calling(model.costs, p, x, cycle, usual) if model.costs else usual
    if not isinstance(found, Mapping):
        raise ParameterError(
            f"the costs of the model {model.name} came as {type(found).__name__}, but they must be a dict, "
            'such as usual | {"investment": p.G * cycle.T}'
        )
    return found
