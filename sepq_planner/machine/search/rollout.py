"""From a repeating pattern, with mean lots and shares of stops, to whole packs and whole stops."""

from collections import defaultdict
from collections.abc import Sequence
from math import ceil, inf
from typing import Literal, NamedTuple

import numpy as np

from sepq.maths.cycle import with_tax_included
from sepq.maths.defects import mean_share
from sepq.maths.params import Params

Doing = Literal["changeover", "run", "maintenance"]


class Made(NamedTuple):
    """A product in the pattern."""

    plant: Params
    Q: float
    T: float
    first: float  # the time of its first changeover

    def lots_in(self, span: float) -> int:
        """How many of its lots start in a span: at least one."""
        return max(ceil((span - self.first - self.plant.setup_time) / self.T - 1e-9), 1)


class Activity(NamedTuple):
    """One row of a timetable. Rework is a run that adds good items and no new ones."""

    product: int
    activity: Doing
    lot: int
    start: float
    end: float
    quantity: float = 0
    good: float = 0


class Stock(NamedTuple):
    """What a timetable means for one product."""

    opening: float
    lots: list[float]  # as the pattern has them
    added_cost: float  # per unit time, of holding more than the pattern does
    time: np.ndarray  # the corners of the path of the good items
    level: np.ndarray


class Job(NamedTuple):
    """A lot that is to be made."""

    product: int
    lot: int  # its number, from 1
    Q: float
    due: float  # the time before which its changeover does not start


def rows_needed(made: Sequence[Made], span: float) -> float:
    """At most: a changeover, a run and rework for each lot, and a stop and another run for each interval."""
    rows = 0.0
    for m in made:
        lots = m.lots_in(span)
        items = lots * m.Q + max(m.plant.lot_multiple, 1)
        stops = items / (m.plant.P * m.plant.t_p)
        rows += lots * (3 if m.plant.rework_share else 2) + 2 * stops
    return rows


def _whole_lots(m: Made, span: float) -> list[float]:
    """A product's lots in whole packs. The output so far is rounded up, so that errors do not add up."""
    pack = m.plant.lot_multiple or 1
    packs_so_far = np.ceil(np.arange(m.lots_in(span) + 1) * m.Q / pack - 1e-7)
    return (pack * np.diff(packs_so_far)).tolist()


class Shop:
    """A machine at work: it makes one lot after another, stops for maintenance, and keeps the `rows`."""

    def __init__(self, made: Sequence[Made]) -> None:
        self.plants = [m.plant for m in made]
        self.rows: list[Activity] = []
        self.now = 0.0
        # Products that share one interval and length of stop count the machine's running; others their own.
        self.has_one_clock = len({(p.t_p, p.t_m) for p in self.plants}) == 1
        self.since_a_stop: dict[int, float] = defaultdict(float)  # the running time, by clock

    def make(self, job: Job) -> None:
        """A lot's changeover, runs, stops and rework, from when it is due or the machine is free."""
        p, clock = self.plants[job.product], 0 if self.has_one_clock else job.product
        theta, left = mean_share(p), job.Q
        self.now = max(self.now, job.due)
        self._do(job, "changeover", p.setup_time)
        while left:
            before_the_stop = (p.t_p - self.since_a_stop[clock]) * p.P
            part = left if left <= before_the_stop + 1e-9 * job.Q else before_the_stop
            self._do(job, "run", part / p.P, quantity=part, good=(1 - theta) * part)
            left -= part
            self.since_a_stop[clock] += part / p.P
            if p.t_p < inf and self.since_a_stop[clock] >= p.t_p * (1 - 1e-9):
                self._do(job, "maintenance", p.t_m)
                self.since_a_stop[clock] = 0
        if reworked := p.rework_share * theta * job.Q:
            self._do(job, "run", reworked / p.P_r, good=reworked)

    def _do(self, job: Job, activity: Doing, lasting: float, quantity: float = 0, good: float = 0) -> None:
        start, self.now = self.now, self.now + lasting
        self.rows.append(
            Activity(
                product=job.product,
                activity=activity,
                lot=job.lot,
                start=start,
                end=self.now,
                quantity=quantity,
                good=good,
            )
        )


def pattern_jobs(made: Sequence[Made], span: float) -> list[Job]:
    """The lots of a span, in whole packs and in their order."""
    jobs = [
        Job(product=i, lot=k + 1, Q=Q, due=m.first + k * m.T)
        for i, m in enumerate(made)
        for k, Q in enumerate(_whole_lots(m, span))
    ]

    def turn(job: Job) -> tuple[float, float]:
        """Of two that are due at once, one takes no time, and goes first."""
        p = made[job.product].plant
        return job.due, p.setup_time + job.Q / p.P

    return sorted(jobs, key=turn)


def roll_out(made: Sequence[Made], span: float) -> list[Activity]:
    """The activities. Each changeover starts at its time in the pattern, or when the machine is free."""
    shop = Shop(made)
    for job in pattern_jobs(made, span):
        shop.make(job)
    return shop.rows


def runs_by_product(rows: Sequence[Activity], count: int) -> list[list[Activity]]:
    runs: list[list[Activity]] = [[] for _ in range(count)]
    for row in rows:
        if row.activity == "run":
            runs[row.product].append(row)
    return runs


def _in_the_pattern(m: Made, count: int) -> list[Activity]:
    """A product's first runs as the pattern has them: of the mean lot, and with their shares of a stop."""
    p, theta = m.plant, mean_share(m.plant)
    making, reworked = m.Q / p.P * (1 + p.t_m / p.t_p), p.rework_share * theta * m.Q
    rows = []
    for k in range(count):
        end = m.first + k * m.T + p.setup_time + making
        run = Activity(
            product=0,
            activity="run",
            lot=k,
            start=end - making,
            end=end,
            quantity=m.Q,
            good=(1 - theta) * m.Q,
        )
        rows += [run, run._replace(start=end, end=end + reworked / p.P_r, quantity=0, good=reworked)]
    return rows


def stock_path(runs: Sequence[Activity], D: float, case: int, until: float) -> tuple[np.ndarray, np.ndarray]:
    """The times and levels of the corners of a stock that starts at 0 and goes below it.

    It counts the good items that can meet demand. In Case I a lot's can only once it is finished.
    """
    lot = np.array([run.lot for run in runs])
    start, end = np.array([run.start for run in runs]), np.array([run.end for run in runs])
    good = np.array([run.good for run in runs])
    if case == 1:
        last_run_of_the_lot = np.searchsorted(lot, lot, side="right") - 1
        start = end = end[last_run_of_the_lot]
    total = np.cumsum(good)
    time = np.append(0, np.column_stack([start, end]))
    supplied = np.append(0, np.column_stack([total - good, total]))
    time, supplied = np.append(time, max(until, time[-1])), np.append(supplied, supplied[-1])
    return time, supplied - D * time


def _held(runs: Sequence[Activity], opening: float, window: float) -> float:
    """The mean stock in a window, but for a part that demand makes the same in any timetable."""
    return opening + sum(run.good * (window - (run.start + run.end) / 2) for run in runs) / window


def stock_of(m: Made, runs: Sequence[Activity], span: float, case: int) -> Stock:
    """The least opening stock with which these runs never run out, and what it adds to the cost."""
    p, lots = m.plant, _whole_lots(m, span)
    ideal_runs = _in_the_pattern(m, len(lots))
    _, level = stock_path(runs, p.D, case, span)
    _, ideal_level = stock_path(ideal_runs, p.D, case, span)
    opening, ideal_opening = ceil(round(-level.min(), 6)), -ideal_level.min()
    window = m.first + p.setup_time + len(lots) * m.T
    more_stock = _held(runs, opening, window) - _held(ideal_runs, ideal_opening, window)
    time, level = stock_path(runs, p.D, case=2, until=span)  # every good item, its lot finished or not
    return Stock(
        opening=opening,
        lots=lots,
        added_cost=(p.h + with_tax_included(p).C_ei) * more_stock,
        time=time,
        level=opening + level,
    )
