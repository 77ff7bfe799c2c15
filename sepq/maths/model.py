"""A model: a cycle and its costs. The paper's, the balanced one and a user's own are all of this one kind."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from . import balanced, paper
from .arrays import Plant, Value, Values
from .cycle import Cycle, costs
from .validation import ParameterError

Named = Mapping[str, Value]
Formulas = Callable[[Plant, int, Value], Cycle]


@dataclass(frozen=True, repr=False)
class Model:
    """The functions of a model. Only `cycle` is needed. It may be another Model, whose functions are kept.

    >>> import sepq
    >>> rented = Model(balanced.cycle, lambda p, x, cycle, usual: usual | {"rent": p.R * cycle.T})
    >>> sepq.solve(sepq.example().add(R=1000), 1, rented)
    Solution(case=1, x=1, Q=6000.00, TCU=550913.41)
    """

    cycle: Formulas
    costs: Callable[[Plant, Value, Cycle, dict[str, Value]], Named] | None = None  # of one cycle
    name: str = "(unnamed)"  # in messages and titles
    derive: Callable[[Plant], Named | Values] | None = None  # the parameters that follow from others
    revenue: Callable[[Plant, Value, Cycle], Value] | None = None  # of one cycle; profit is then maximised
    measures: Callable[[Plant, Value, Cycle], Named] | None = None  # further figures of a plan

    def __post_init__(self) -> None:
        optional = (self.costs, self.derive, self.revenue, self.measures)
        if not callable(self.cycle) or not all(part is None or callable(part) for part in optional):
            raise ParameterError("a Model takes functions, as in Model(sepq.maths.balanced.cycle, costs)")

    def parts(self, name: str) -> list[Callable[..., Value]]:
        """The functions of this name: those of the model that this one is built on, and then its own."""
        inherited = self.cycle.parts(name) if isinstance(self.cycle, Model) else []
        return [*inherited, own] if (own := getattr(self, name)) else inherited

    @cached_property
    def is_proved(self) -> bool:
        """Whether notebooks 02 and 05 have proved its closed form, so that no call need check it again."""
        return self.cycle in (paper.cycle, balanced.cycle) and not (self.costs or self.derive or self.revenue)

    def _returned(self, function: str, found: Value, kind: type, example: str) -> Value:
        if not isinstance(found, kind):
            raise ParameterError(
                f"the {function} of the model {self.name} returned {type(found).__name__}, "
                f"but it must return {example}"
            )
        return found

    def __call__(self, p: Plant, case: int, x: Value) -> Cycle:
        example = "a Cycle, such as balanced.cycle(p, case, x)._replace(...)"
        return self._returned("cycle", self.cycle(p, case, x), Cycle, example)

    def derived(self, p: Values) -> dict[str, Value]:
        """The parameters that follow from the others."""
        derived: dict[str, Value] = {}
        for derive in self.parts("derive"):
            given = p.replace(**derived)
            found = derive(given)
            if isinstance(found, Values):  # from `p.replace(...)`
                found = {name: v for name, v in vars(found).items() if v is not vars(given).get(name)}
            derived |= self._returned("derive", found, Mapping, 'a dict, such as {"D": p.a - p.b * p.s}')
        return derived

    def costs_of(self, p: Plant, x: Value, cycle: Cycle, vehicles: Value = 1) -> Named:
        """The costs of one cycle, with its emissions at `carbon_price`."""
        found: Named = costs(p, x, cycle, vehicles)
        for own in self.parts("costs"):
            example = 'a dict, such as usual | {"investment": p.G * cycle.T}'
            found = self._returned("costs", own(p, x, cycle, dict(found)), Mapping, example)
        return found

    def revenue_of(self, p: Plant, x: Value, cycle: Cycle) -> Value:
        """The revenue of one cycle; None if the model has none."""
        return revenues[-1](p, x, cycle) if (revenues := self.parts("revenue")) else None

    def measures_of(self, p: Plant, x: Value, cycle: Cycle) -> dict[str, Value]:
        found: dict[str, Value] = {}
        for own in self.parts("measures"):
            found |= self._returned(
                "measures", own(p, x, cycle), Mapping, 'a dict, such as {"space": cycle.Q}'
            )
        return found

    def __repr__(self) -> str:
        return f"<the model {self.name}>"


PAPER = Model(paper.cycle, name="paper", measures=paper.measures)
BALANCED = Model(balanced.cycle, name="balanced")
MODELS = {model.name: model for model in (PAPER, BALANCED)}
AnyModel = str | Formulas  # as a caller may give it: by its name, as a Model, or as a cycle alone


def as_model(model: AnyModel) -> Model:
    if isinstance(model, Model):
        return model
    for known in MODELS.values():
        if model is known.cycle or (isinstance(model, str) and model == known.name):
            return known
    if not callable(model):
        raise ParameterError(f"model = {model!r}, but it must be 'paper', 'balanced' or a sepq.Model")
    return Model(model, name=getattr(model, "__name__", type(model).__name__))
