"""Plan every product of a file, under each model and case, going on past those that fail."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import Any

import numpy as np

from ..files.plants import Products
from ..maths.cycle import EMISSION_COSTS, EXTENSION_COSTS
from ..maths.notation import COST_EXTENSIONS, DEFAULTS
from ..maths.solution import PLAN_FIGURES, Solution
from ..maths.solver import solve
from ..maths.validation import ParameterError
from .optimize import optimize
from .plant_grid import subset

COSTS = (
    *("setup", "maintenance", "procurement", "disposal", "transport", "holding"),
    *EMISSION_COSTS,
    *EXTENSION_COSTS,
)
COLUMNS = ("name", "model", "case", *PLAN_FIGURES, "n", "t_p", *COSTS, "on_bound")
CHUNK = 2048


def _figures(s: Solution) -> list[Any]:
    costs = s.costs
    plan = [getattr(s, name) for name in PLAN_FIGURES]
    return [*plan, np.int64(s.params.n), s.params.t_p, *(costs.get(name, 0.0) for name in COSTS)]


class Batch:
    """Yields each product's result rows, in file order. One that fails has none, and joins the faults."""

    def __init__(self, products: Products, models: Sequence[str], cases: Sequence[int]) -> None:
        self.products, self.models, self.cases = products, models, cases
        self.beyond_paper: set[str] = set()  # why the paper's model was left out for some product

    def __iter__(self) -> Iterator[list[tuple[Any, ...]]]:
        products = self.products
        searched = np.flatnonzero(products.searched).tolist()  # each of these is a chunk of its own
        count = len(products.names)
        for start, stop in pairwise(
            sorted({*range(0, count, CHUNK), *searched, *(i + 1 for i in searched), count})
        ):
            chunk = range(start, stop)
            found: dict[int, list[tuple[Any, ...]]] = {i: [] for i in chunk if i not in products.faults}
            for model, case in product(self.models, self.cases):
                which = np.array([i for i in found if i not in products.faults], int)
                for i, row in self._rows(self._suited(which, model), model, case):
                    found[i].append((products.names[i], model, case, *row))
            yield from ([] if i in products.faults else found[i] for i in chunk)

    def _suited(self, which: np.ndarray, model: str) -> np.ndarray:
        """Leave out of the paper's model what it cannot take, unless it alone was asked for."""
        if model == "balanced" or "balanced" not in self.models:
            return which
        values = self.products.values
        beyond = {name: values[name][which] != DEFAULTS[name] for name in COST_EXTENSIONS if name in values}
        beyond["a free n, a free t_p or an emission cap"] = self.products.searched[which]
        self.beyond_paper |= {name for name, used in beyond.items() if used.any()}
        return which[~np.any(list(beyond.values()), axis=0)]

    def _rows(self, which: np.ndarray, model: str, case: int) -> Iterator[tuple[int, tuple[Any, ...]]]:
        if not which.size:
            return
        try:
            if which.size > 1:
                columns = _figures(solve(subset(self.products.values, which), case, model))
                lists = (np.broadcast_to(column, which.shape).tolist() for column in columns)
                rows = list(zip(*lists, [""] * which.size, strict=True))
            else:
                rows = [self._row(int(which[0]), model, case)]
        except ParameterError as error:
            if which.size == 1:
                self.products.refuse(int(which[0]), str(error))
            else:  # find the culprits by halving
                for half in np.array_split(which, 2):
                    yield from self._rows(half, model, case)
        else:
            yield from zip(which.tolist(), rows, strict=True)

    def _row(self, i: int, model: str, case: int) -> tuple[Any, ...]:
        p = self.products.plant(i)
        if not self.products.searched[i]:
            s = solve(p, case, model)
        elif model == "balanced":
            s = optimize(p, case, **self.products.choices(i))
        else:
            raise ParameterError("only the balanced model can take a free n, a free t_p or an emission_cap")
        return *(np.asarray(value).item() for value in _figures(s)), getattr(s, "on_bound", None) or ""
