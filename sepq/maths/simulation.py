"""An independent referee: step through a cycle, count the items, and pay each cost when it occurs.

It shares no area or cost formula with the models, and so imports none of them.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from math import ceil, inf, sqrt

import numpy as np

from .notation import COUNT
from .params import Params, require_one_plant
from .validation import ParameterError, checked

MAX_STEPS = 1_000_000


@dataclass
class Run:
    """One simulated cycle: the corners of the plant's stock path, item counts, and costs in $."""

    time: list[float] = field(default_factory=lambda: [0.0])
    stock: list[float] = field(default_factory=lambda: [0.0])
    made: float = 0
    scrapped: float = 0
    reworked: float = 0
    shipped: float = 0
    served: float = 0  # handed straight from stock to demand, in Case II
    production_ends: float = 0
    shipping_starts: float = 0
    costs: dict[str, float] = field(default_factory=lambda: defaultdict(float))

    def move(self, duration: float, change: float) -> float:
        """Let time pass while stock changes steadily. Returns the item·time held meanwhile."""
        self.time.append(self.time[-1] + duration)
        self.stock.append(self.stock[-1] + change)
        return duration * (self.stock[-2] + self.stock[-1]) / 2

    def pay(self, **amounts: float) -> None:
        for name, amount in amounts.items():
            self.costs[name] += amount


def simulate(
    p: Params, case: int, x: int, *, luck: float = 0, vehicles: int = 1, as_paper: bool = False
) -> Run:
    """One cycle of x sub-cycles, for a lot whose defect share is `luck` above the usual.

    `as_paper` scraps a share of the stock on hand, as the paper's Case II does, and not of the output.
    """
    require_one_plant(p, "the simulation")
    x = checked("x", x, COUNT)
    # Without a stop between them, any number of runs is one stretch of work.
    stretches = x if p.t_m else 1
    shipments = p.n if p.n < inf else 1
    if stretches + shipments > MAX_STEPS:
        raise ParameterError(f"x = {x} and n = {p.n}, but the simulation takes {MAX_STEPS:,} steps at most")
    run = Run()

    def wait(duration: float, output: float = 0, serving: bool = case == 2) -> None:
        taken = p.D * duration if serving else 0
        held = run.move(duration, output - taken)
        run.served += taken
        run.pay(holding=p.h * held, holding_emission=p.C_ei * held)

    run.pay(setup=p.K, setup_emission=p.C_ek)
    defective = 0.0
    between_stops = p.P * p.t_p
    if p.lot_multiple:
        step = p.lot_multiple
    elif between_stops < inf:
        step = between_stops
    else:
        step = 1
    batch = x / stretches * step
    stop = batch / between_stops  # the share of a stop that a batch bears
    fresh = p.theta + luck
    worn = fresh + p.wear * p.t_p if p.wear else fresh
    for _ in range(stretches):
        wait(batch / p.P, batch)
        run.made += batch
        defective += batch * (fresh + worn) / 2
        run.pay(setup=stop * p.K_s, procurement=p.C * batch, production_emission=p.C_ep * batch)
        wait(stop * p.t_m)
        run.pay(maintenance=stop * p.K_m, maintenance_emission=stop * p.C_em)
    run.production_ends = run.time[-1]

    if as_paper:
        defective *= run.stock[-1] / run.made
    run.reworked = p.rework_share * defective
    run.scrapped = defective - run.reworked
    run.move(0, -run.scrapped)
    run.pay(disposal=p.C_s * run.scrapped, rework=p.C_r * run.reworked)
    wait(run.reworked / p.P_r)
    run.shipping_starts = run.time[-1]

    # The next cycle starts when demand has had time to use all that this one delivers.
    gap = ((run.served + run.stock[-1]) / p.D - run.time[-1]) / shipments
    load = run.stock[-1] / shipments
    at_once, flowing = (load, 0.0) if p.n < inf else (0.0, load)
    customer = Run()
    for _ in range(shipments):
        run.move(0, -at_once)
        customer.move(0, at_once)
        run.shipped += load
        run.pay(transport=vehicles * p.K_T, transport_emission=vehicles * p.C_et)
        wait(gap, -flowing, serving=False)
        run.pay(customer_holding=p.h_b * customer.move(gap, flowing - p.D * gap))
    left = customer.stock[-1]
    run.pay(customer_holding=p.h_b * customer.move(left / p.D, -left))
    for name in run.costs:
        if name.endswith("_emission"):
            run.costs[name] *= p.carbon_tax / p.carbon_price
    return run


def _lots(p: Params) -> tuple[float, list[tuple[float, float]]]:
    """The luck of the best lot; and a few lots that stand for all, each as its luck and its weight."""
    if not p.theta_sd:
        return 0, [(0, 1)]
    usual = p.theta + p.wear * p.t_p / 2 if p.wear else p.theta
    reach = sqrt(12) * p.theta_sd / 2
    if reach <= usual:
        best, worst, flawed = -reach, reach, 1.0
    else:  # skewed: only the `flawed` share of the lots has any defects
        flawed = 4 / 3 * usual**2 / (usual**2 + p.theta_sd**2)
        best, worst = -usual, 2 * usual / flawed - usual
    nodes, weights = np.polynomial.legendre.leggauss(4)  # on [-1, 1], so the weights sum to 2
    spread = zip(best + (worst - best) * (nodes + 1) / 2, flawed * weights / 2, strict=True)
    return best, [(best, 1 - flawed), *spread]


def long_run_costs(p: Params, case: int, x: int) -> dict[str, float]:
    """Each cost per unit time, over lots from the whole range of defect shares."""
    best_luck, lots = _lots(p)
    largest_load = simulate(p, case, x, luck=best_luck).shipped / p.n
    vehicles = max(1, ceil(round(largest_load / p.vehicle_capacity, 9)))
    paid: Counter[str] = Counter()
    elapsed = 0.0
    for luck, weight in lots:
        run = simulate(p, case, x, luck=luck, vehicles=vehicles)
        paid.update({name: weight * cost for name, cost in run.costs.items()})
        elapsed += weight * run.time[-1]
    return {name: float(cost / elapsed) for name, cost in paid.items()}
