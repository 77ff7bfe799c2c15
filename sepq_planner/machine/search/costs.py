"""Products on one machine: the cost of making each every T, a lower bound, and the best basic period."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from sepq.maths import balanced, fleet, lot_rules
from sepq.maths.arrays import Plant, Value, in_blocks
from sepq.maths.curve import cost_curve
from sepq.maths.params import Params

MOST_JUMPS = 200  # vehicle counts looked at on each side, for each product
Progress = Callable[[list], Iterable]  # hands a list's items on, perhaps with a bar


class Machine(NamedTuple):
    """Arrays by product. One made every T costs (a + fare·vehicles)/T + b·T + c."""

    a: np.ndarray
    b: np.ndarray
    c: np.ndarray
    fare: np.ndarray  # for one vehicle in each shipment
    loads: np.ndarray  # vehicle loads in a shipment, per unit of T
    share: np.ndarray  # of the machine's time, changeovers apart
    setup: np.ndarray
    shortest: np.ndarray  # T, by the lot rules
    longest: np.ndarray
    rate: np.ndarray  # the lot, per unit of T

    def cost(self, T: Value) -> np.ndarray:
        """Per unit time, of each product."""
        return (self.a + self.fare * fleet.vehicles(self.loads * T)) / T + self.b * T + self.c

    def work(self, T: Value) -> np.ndarray:
        """The machine's time for a changeover and its lot."""
        return self.setup + self.share * T

    @property
    def fixed(self) -> np.ndarray:
        """Whose rules leave one cycle."""
        return self.longest <= self.shortest * (1 + 1e-9)

    @property
    def load(self) -> float:
        """The share of the machine's time that making takes."""
        return float(self.share.sum())


class Pattern(NamedTuple):
    """Product i is made every `multiples[i]` periods, and its first changeover is at `starts[i]`."""

    period: float
    multiples: np.ndarray
    starts: np.ndarray
    cost: float


def in_whole_packs(m: Machine, packs: Value) -> Machine:
    """With the rules narrowed, so that they hold when a lot is rounded up or down to whole packs."""
    pack_lasts = packs / m.rate
    fewest_packs = np.maximum(np.ceil(m.shortest / pack_lasts - 1e-9), 1)
    most_packs = np.floor(m.longest / pack_lasts + 1e-9)
    return m._replace(shortest=fewest_packs * pack_lasts, longest=most_packs * pack_lasts)


def in_any_lots(p: Params) -> Params:
    """The plants with maintenance shared out among their lots, so that a lot may have any size."""
    return p.replace(lot_multiple=np.where(p.lot_multiple > 0, p.lot_multiple, 1))


def _by_cycle(p: Plant, case: int) -> Machine:
    """The balanced model, which counts a lot in packs, restated in the lot's cycle T."""
    curve = cost_curve(p, case, balanced.cycle, 0)  # without vehicles, which `fare` pays for
    one_pack, pack_lasts = balanced.cycle(p, case, 1), curve.period
    in_packs = lot_rules.bounds(p)
    fare = fleet.fare(p)
    best_lot_is_empty = (p.K + p.C_ek + fare + p.setup_time == 0) & (p.min_lot == 0)
    return Machine(
        a=curve.fixed,
        b=curve.quadratic / pack_lasts**2,
        c=curve.linear / pack_lasts,
        fare=fare,
        loads=fleet.loads(p, case, 1) / p.n / pack_lasts,
        share=np.maximum(1 - one_pack.T_D / pack_lasts, 0),
        setup=p.setup_time,
        shortest=pack_lasts * np.where(best_lot_is_empty, 1, in_packs["min_lot"]),
        longest=pack_lasts * np.minimum(in_packs["max_lot"], in_packs["max_cycle"]),
        rate=one_pack.Q / pack_lasts,
    )


def machine(p: Params, case: int) -> Machine:
    """The machine that makes these plants' products."""
    fields = in_blocks(lambda block: _by_cycle(block, case), vars(in_any_lots(p)))
    return Machine._make(map(np.atleast_1d, fields))


def lower_bound(m: Machine) -> tuple[float, np.ndarray]:
    """The least cost, and its cycles, if changeovers had to fit on average only and vehicles left full."""
    from scipy.optimize import brentq  # slow to load

    def cycles(price: float) -> np.ndarray:
        """Each product's best cycle, if a unit of the machine's time has this price."""
        paid = m.a + price * m.setup
        with np.errstate(divide="ignore"):
            T = np.clip(1 / m.loads, np.sqrt(paid / m.b), np.sqrt((paid + m.fare) / m.b))
        return np.clip(T, np.maximum(m.shortest, 1e-150), m.longest)

    def overload(price: float) -> float:
        return (m.setup / cycles(price)).sum() - (1 - m.load)

    # Raise the price until the changeovers fit, and then find the least at which they do.
    price = 0.0
    while overload(price) > 1e-12:
        price = 4 * price if price else 1e-12
    if overload(price) < 0 < overload(price / 4):
        price = brentq(overload, price / 4, price, xtol=1e-300)
    T = cycles(price)
    return float((m.a / T + m.fare * np.maximum(1 / T, m.loads) + m.b * T + m.c).sum()), T


def best_period(m: Machine, multiples: np.ndarray, at_least: float) -> float | None:
    """The cheapest basic period, if the rules allow one, with product i made every `multiples[i]`."""
    low, high = max(at_least, (m.shortest / multiples).max()), (m.longest / multiples).min()
    if low > high * (1 + lot_rules.SLACK):
        return None

    def best_with(vehicles: Value) -> Value:
        return np.sqrt(((m.a + m.fare * vehicles) / multiples).sum(-1) / (m.b * multiples).sum())

    # The cost is smooth between the periods at which some product needs one more vehicle.
    centre, steps = np.clip(best_with(0), low, high), np.arange(-MOST_JUMPS, MOST_JUMPS)
    jumps = [(np.ceil(centre * rate) + steps) / rate for rate in m.loads * multiples if rate]
    edges = np.unique(np.clip(np.concatenate([[low, high], *jumps]), low, high))
    left, right = (edges[:-1], edges[1:]) if len(edges) > 1 else (edges, edges)
    inside = np.where(right < np.inf, right, 2 * left + 1)[:, None] * multiples
    periods = np.clip(best_with(fleet.vehicles(m.loads * inside)), left, right)
    periods = periods[periods > 0]
    return float(periods[np.argmin(m.cost(periods[:, None] * multiples).sum(-1))])
