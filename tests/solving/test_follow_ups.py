"""Typical follow-up papers. The reference values come from separate programs that walk the stock path."""

import pickle

import numpy as np
import pytest
from greener import FREE, MODEL, PLANT

import sepq
from sepq.book import layouts, lowest_emission, plot, symbolic
from sepq.maths import balanced, exp, log

MARKET = sepq.example().add(s=150, alpha=15_000, beta=60)
PRICED = sepq.Model(
    balanced.cycle,
    derive=lambda p: {"D": p.alpha - p.beta * p.s},
    revenue=lambda p, x, cycle: p.s * p.D * cycle.T,
    measures=lambda p, x, cycle: {"spend": p.C * cycle.Q},
)
PRICES = {"s": (70, 250)}
UNTAXED = PLANT.replace(carbon_price=50, carbon_tax=0)


@pytest.mark.parametrize(("case", "s", "profit"), [(1, 168.938, 371_605.96), (2, 167.640, 383_138.63)])
def test_a_price(case, s, profit):
    best = sepq.optimize(MARKET, case, PRICES, model=PRICED)
    assert (round(best.params.s, 3), round(best.profit, 2)) == (s, profit) and "profit=" in repr(best)
    assert 15_000 - 60 * best.params.s == best.params.D and best.measures == {"spend": 50 * best.Q}
    assert best.model is PRICED and best.profit == pytest.approx(best.params.s * best.params.D - best.TCU)


def test_an_investment_in_the_set_up():
    model = sepq.Model(
        balanced.cycle,
        lambda p, x, cycle, usual: usual | {"interest": 0.1 * p.I * cycle.T},
        derive=lambda p: {"K": 400_000 * exp(-p.I / 100_000)},
    )
    best = sepq.optimize(sepq.example().add(I=0), 1, {"I": (0, 1e6)}, model=model)
    assert (best.x, round(best.params.I), round(best.TCU, 2)) == (1, 376_145, 595_915.00)


@pytest.mark.parametrize("derive", [lambda p: {"C_ep": 0.9 * p.C_ep}, lambda p: p.replace(C_ep=0.9 * p.C_ep)])
def test_a_derived_value_is_derived_once_however_often_its_plant_is_used(p, derive):
    model = sepq.Model(balanced.cycle, derive=derive)
    plan = sepq.solve(p, 1, model)
    again = [sepq.solve(plan.params.replace(K=1500), 1, model), sepq.solve(plan.params, 1, "balanced")]
    assert {round(each.TCU, 2) for each in (plan, *again)} == {530_558.57} and plan.params.C_ep == 27
    assert sepq.solve(plan.params.replace(C_ep=10), 1, model).params.C_ep == 9


def test_a_plant_need_only_be_valid_once_it_is_derived():
    rows = sepq.sensitivity(MARKET.replace(s=220), "P", [-75], PRICED)  # 3,000 is below the D that was given
    assert rows.feasible.all()


@pytest.mark.parametrize(("case", "n", "TCU"), [(1, 6, 557_523.16), (2, 4, 504_293.45)])
@pytest.mark.parametrize("shipments", [range(1, 21), range(2, 5000)])
def test_an_investment_and_the_shipments(case, n, TCU, shipments):
    best = sepq.optimize(PLANT.replace(h_b=25), case, FREE | {"n": shipments}, model=MODEL)
    assert (best.params.n, round(best.TCU, 2)) == (n, TCU) and (case == 2 or round(best.params.G) == 18_939)


@pytest.mark.parametrize(("tax", "plan"), [(0, (3, 326_794.77, 5482.69)), (100, (1, 770_963.08, 4420.99))])
def test_a_carbon_tax(p, tax, plan):
    best = sepq.solve(p.replace(carbon_price=50, carbon_tax=tax), 1, "balanced")
    assert (best.x, round(best.TCU, 2), round(best.emissions, 2)) == plan
    assert (
        best.emissions == sepq.evaluate(p.replace(carbon_price=50), 1, x=best.x, model="balanced").emissions
    )


def test_the_tax_is_the_price_until_it_is_given(p):
    assert p.replace(carbon_price=50).carbon_tax == 50 and "carbon_tax" not in p.to_dict()
    taxed = p.replace(carbon_tax=7).replace(carbon_price=50)
    assert taxed.carbon_tax == 7 and pickle.loads(pickle.dumps(taxed)) == taxed


@pytest.mark.parametrize(
    ("tax", "plan"), [(25, (11_987, 428_217.94, 3494.70)), (100, (25_850, 674_183.04, 3194.70))]
)
def test_an_investment_under_a_tax(tax, plan):
    best = sepq.optimize(UNTAXED.replace(carbon_tax=tax), 1, FREE, model=MODEL)
    assert (round(best.params.G), round(best.TCU, 2), round(best.emissions, 2)) == plan


@pytest.mark.parametrize(("cap", "plan"), [(3600, (1, 9649.9, 338_513.59)), (4800, (2, 1073.0, 328_185.43))])
def test_an_investment_under_a_cap(cap, plan):
    for limit in ({"limits": {"emissions": cap}}, {"emission_cap": cap}):
        best = sepq.optimize(UNTAXED, 1, FREE, model=MODEL, **limit)
        assert (best.x, round(best.params.G, 1), round(best.TCU, 2)) == plan and best.emissions <= cap


def test_a_cap_out_of_reach_is_refused_with_one_that_can_be_kept():
    with pytest.raises(sepq.ParameterError, match="emissions = 3,094.76, against a limit of 3,000"):
        sepq.optimize(UNTAXED, 1, FREE, model=MODEL, limits={"emissions": 3000})
    assert sepq.optimize(UNTAXED, 1, FREE, model=MODEL, limits={"emissions": 3094.76}).emissions <= 3094.76


def test_a_limit_may_fix_a_figure():
    best = sepq.optimize(PLANT, 1, FREE, model=MODEL, integer=False, limits={"Q": (6000, 6000)})
    assert pytest.approx((6000, 512_516.80), abs=0.01) == (best.Q, best.TCU)


@pytest.mark.parametrize(
    ("problem", "proved"),
    [
        ({}, True),
        ({"free": {"n": range(1, 21), "t_p": (0.1, 2)}, "limits": {"emissions": 3e5}}, True),
        ({"free": {"n": range(3, 21)}, "model": "paper"}, True),
        ({"limits": {"Q": 7000}}, True),  # which the best plan keeps anyway
        ({"limits": {"Q": (7000, 30_000)}}, False),
        ({"free": ["n"], "integer": False}, False),
    ],
)
def test_a_plan_says_whether_it_is_proved(p, problem, proved):
    assert sepq.optimize(p.replace(h_b=0 if "model" in problem else 25), **problem).proved is proved


def test_the_short_forms_take_a_continuous_lot(p):
    plant = p.replace(h_b=25, wear=0.2, K=40_000)
    cap = 1.001 * lowest_emission(plant, 1, ["n", "t_p"], (0.03, 2))
    whole, any_lot = (sepq.optimize(plant, 1, ["n", "t_p"], (0.03, 2), cap, integer=i) for i in (True, False))
    assert 0.98 * whole.TCU < any_lot.TCU < whole.TCU and any_lot.emissions <= cap


def test_a_sweep_solves_the_same_problem_in_each_row_and_says_profit():
    problem = {"model": PRICED, "free": PRICES, "limits": {"spend": 1e5}, "integer": False}
    rows = sepq.sensitivity(MARKET, "beta", [-10, 10], case=1, **problem)
    best = sepq.optimize(MARKET.replace(beta=66), 1, **problem)
    found = rows.loc[10, ["profit_1", "s_1", "spend_1"]].tolist()
    assert found == pytest.approx([best.profit, best.params.s, 1e5]) and "Q_2" not in rows
    assert "Optimal value Profit Case I" in layouts.sweep(rows).csv()
    assert plot.sweep(rows).axes[0].get_ylabel().startswith("Profit")
    assert plot.sweep(rows).axes[0].lines[0].get_ydata().tolist() == rows.profit_1.tolist()


def test_a_sweep_of_several_parameters_is_their_sweeps_and_makes_a_tornado(p):
    rows = sepq.sensitivity(p, ["K", "n", "C"], [-30, 30], "balanced")
    assert rows.loc["C"].equals(sepq.sensitivity(p, "C", [-30, 30], "balanced"))
    assert layouts.sweep(rows).csv().splitlines()[3].startswith("n,-20,4")
    ax = plot.tornado(rows).axes[0]
    assert [tick.get_text() for tick in ax.get_yticklabels()] == [
        "Unit cost $C$",
        "Shipments $n$ (−20 %, +40 %)",
        "Set-up cost $K$",
    ]
    widths = [bar.get_width() for bar in ax.patches]
    assert widths == pytest.approx(np.ravel([rows.TCU_change_pct_1[k].tolist() for k in "CnK"], "F"))


def test_a_sweep_uses_the_proved_search_and_goes_on_past_a_cap_out_of_reach(p):
    plant = p.replace(carbon_price=50, h_b=25)
    rows = sepq.sensitivity(plant, "C_ep", [0, 30], "balanced", True, ["n"], emission_cap=4500, case=1)
    assert rows.TCU_1[0] == pytest.approx(sepq.optimize(plant, 1, ["n"], emission_cap=4500).TCU)
    assert rows.proved.all() and "the lowest emission that can be reached" in rows.reason[30]


def decaying(p, case, x):
    """An EPQ whose stock decays at the rate d, as textbooks write it. It loses its digits as d nears 0."""
    T_P = x / p.P
    T = log(1 + p.P / p.D * (exp(p.d * T_P) - 1)) / p.d
    lost = x - p.D * T
    cycle = balanced.cycle(p, case, x)
    return cycle._replace(T=T, T_D=T - T_P, scrapped=lost, shipped=p.D * (T - T_P), area=lost / p.d)


PERISHABLE = sepq.load({"D": 1000, "P": 2500, "K": 200, "h": 2, "C": 20, "C_s": 1}).add(d0=0.4, k=0.004, G=0)
PRESERVED = sepq.Model(
    decaying,
    lambda p, x, cycle, usual: usual | {"preservation": p.G * cycle.T},
    derive=lambda p: {"d": p.d0 * exp(-p.k * p.G)},
    measures=lambda p, x, cycle: {"waste": cycle.scrapped / cycle.Q},
)


@pytest.mark.parametrize("most", [2000, 7000, 9000, 10_000, 100_000])
def test_decay_has_one_optimum_even_where_rounding_gives_a_negative_stock(most):
    best = sepq.optimize(
        PERISHABLE, 2, {"G": (0, most)}, model=PRESERVED, integer=False, limits={"waste": 0.01}
    )
    assert round(best.TCU, 2) == 21_342.78  # by quadrature of the stock path


@pytest.mark.parametrize("most", [500, 2000, 5000])
def test_a_minimum_that_is_rounding_error_is_never_given(most):
    plant, limits = PERISHABLE.replace(k=0.05), {"waste": 0.01}
    try:
        best = sepq.optimize(plant, 2, {"G": (0, most)}, model=PRESERVED, integer=False, limits=limits)
    except sepq.ParameterError as error:
        assert "rounding error" in str(error)
    else:
        assert round(best.TCU, 2) == 20_798.35


def test_a_fault_in_a_model_of_an_eoq_is_not_blamed_on_its_infinite_run():
    with pytest.raises(sepq.ParameterError, match="has no finite scrapped"):
        sepq.solve(PERISHABLE.replace(d0=0), 2, PRESERVED, integer=False)


@pytest.mark.parametrize(("name", "cause"), [("T", "limits"), ("d", "derives d"), ("F", r"p\.add\(F=")])
def test_a_decision_that_is_no_parameter_gets_its_remedy(name, cause):
    with pytest.raises(sepq.ParameterError, match=cause):
        sepq.optimize(PERISHABLE, 2, {name: (0, 1)}, model=PRESERVED)


def test_formulas_give_no_number_for_an_eoq():
    with pytest.raises(sepq.ParameterError, match="take t_p, n as finite"):
        symbolic.at(symbolic.TCU(2, "balanced"), PERISHABLE)
