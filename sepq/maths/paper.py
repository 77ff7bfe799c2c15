"""The paper's model, from its component equations, modelling faults included (see notebook 05)."""

from .arrays import Plant, Value
from .cycle import Cycle, production_area, shipping_area
from .functions import minimum


def cycle(p: Plant, case: int, x: Value) -> Cycle:
    return case_1(p, x) if case == 1 else case_2(p, x)


def case_1(p: Plant, x: Value) -> Cycle:
    """Nothing leaves the plant until production ends (§3.1).

    >>> import sepq
    >>> round(case_1(sepq.example(), x=3).T, 2)  # Table 3
    2.79
    """
    Q = x * p.P * p.t_p  # Eqs. 3-4
    shipped = (1 - p.theta) * Q  # Eq. 10
    T_P = x * (p.t_p + p.t_m)  # Eq. 5
    T = shipped / p.D  # Eq. 6
    T_D = T - T_P  # Eq. 7
    area = production_area(p, x, Q) + shipping_area(shipped, T_D, p.n)  # Eqs. 16-17
    scrapped = p.theta * Q  # Eq. 14
    return Cycle(Q, scrapped, shipped, T_P, T_D, T, area, emitting=p.D)  # Eq. 18


def case_2(p: Plant, x: Value) -> Cycle:
    """Demand is served from stock while production goes on (§3.2).

    >>> import sepq
    >>> round(case_2(sepq.example(), x=4).T, 2)  # Table 3
    3.87
    """
    Q = x * (p.P - p.D) * p.t_p  # Eqs. 30-31
    I_max = Q - x * p.D * p.t_m  # Eq. 43 at i = x
    shipped = (1 - p.theta) * I_max  # Eq. 36
    T_P = x * (p.t_p + p.t_m)  # Eq. 32
    T_D = shipped / p.D  # Eq. 34
    # Eq. 47 holds the stock for I_max / D and not for T_D; the printed tables need it so.
    area = production_area(p, x, I_max) + shipping_area(shipped, I_max / p.D, p.n)  # Eqs. 44, 47
    scrapped = p.theta * I_max  # Eq. 40
    T = T_P + T_D
    return Cycle(Q, scrapped, shipped, T_P, T_D, T, area, emitting=p.D)  # Eq. 48


def measures(p: Plant, x: Value, cycle: Cycle) -> dict[str, Value]:
    """The stock peaks before the last stop, in which Case II still serves demand."""
    I_max = cycle.shipped + cycle.scrapped
    return {"peak_stock": I_max + (cycle.Q - I_max) * minimum(x, 1) / x}
