"""Steps that could give a wrong number. Each gives the right one, or an error that names its cause."""

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from greener import MODEL, PLANT

import sepq
from sepq.book import PARAMS, Book, Table, symbolic
from sepq.maths import balanced, exp, log, maximum, minimum, sqrt, where


def adding(cost, **more):
    return sepq.Model(balanced.cycle, lambda p, x, c, usual: usual | {"own": cost(p, c)}, **more)


def refused(message):
    return pytest.raises(sepq.ParameterError, match=message)


def test_a_model_cannot_assign_to_its_plant_or_hide_a_change_from_its_costs(p):
    def assigning(p, case, x):
        p.C_ep = 0.9 * p.C_ep
        return balanced.cycle(p, case, x)

    for cycle in (assigning, lambda p, case, x: balanced.cycle(p.replace(C_ep=0.9 * p.C_ep), case, x)):
        with refused(r"derive=lambda p: p.replace\(C_ep="):
            sepq.solve(p, 1, cycle)
    slower = sepq.solve(p, 1, lambda p, case, x: balanced.cycle(p.replace(P=9000), case, x))
    assert pytest.approx(sepq.solve(p.replace(P=9000), 1, "balanced").TCU) == slower.TCU


def test_only_the_papers_plant_has_the_papers_model_by_default(p):
    for plant in (sepq.Params(**p.to_dict()), sepq.load(PARAMS / "template.yaml")):
        for call in (sepq.solve, lambda q: sepq.evaluate(q, x=1), lambda q: sepq.sensitivity(q, "K")):
            with refused('model="balanced" pays for every item.*model="paper" is the published'):
                call(plant)
        assert sepq.optimize(plant, 2).model.name == "balanced"
    for plant in (p, p.replace(K=9), Book(str(PARAMS / "template.yaml"), {}, None).p.replace(K=9)):
        assert sepq.solve(plant, 2).model.name == "paper"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda p: sepq.solve(p.add(G=1)), "the plant has G, which only your own model reads"),
        (lambda p: sepq.optimize(p.add(G=1)), "the plant has G, which only your own model reads"),
        (lambda p: sepq.sensitivity(PLANT, "xi", model="balanced"), "does not read xi"),
        (lambda p: sepq.sensitivity(PLANT.add(z=1), "z", model=MODEL), "greener does not read z"),
        (lambda p: sepq.sensitivity(p, "carbon_price", model="balanced"), "vary carbon_tax"),
        (
            lambda p: sepq.sensitivity(p, "D", model=adding(lambda p, c: 0, derive=lambda p: {"D": 9})),
            "derives D",
        ),
        (lambda p: sepq.optimize(p, t_p_bounds=(0.1, 2)), "t_p_bounds is the range of a free t_p"),
        (lambda p: sepq.sensitivity(p, "t_p", model=adding(lambda p, c: np.sum([c.Q, c.scrapped]))), "mixes"),
        (lambda p: sepq.solve(p.replace(K=[1, 9]), 1, adding(lambda p, c: np.max(p.K) * c.Q)), "mixes"),
        (lambda p: sepq.evaluate(p, x=[1, 2], model=adding(lambda p, c: np.mean(c.Q))), "mixes"),
        (lambda p: sepq.solve(p, 1, adding(lambda p, c: p.h_b / p.h_b)), "'own' comes to nan"),
    ],
)
def test_a_slip_is_refused(p, call, message):
    with refused(message):
        call(p)


def test_a_zero_over_zero_is_not_blamed_on_an_endless_run(p):
    plant = p.replace(t_p=np.inf, t_m=0, K_s=0, K_m=0, C_em=0)
    with refused("^in the model .*'own' comes to nan$"):
        sepq.solve(plant, 1, adding(lambda p, c: p.t_m / p.K_m))


def test_an_infinite_cost_at_one_end_of_a_range_is_no_plan_and_no_error():
    best = sepq.optimize(PLANT, 1, {"G": (0, 1e5)}, model=adding(lambda p, c: (1e8 / p.G + p.G) * c.T))
    assert pytest.approx(10_000, rel=1e-5) == best.params.G


@pytest.mark.parametrize("model", ["paper", lambda p, case, x: balanced.cycle(p, case, x)])
def test_every_model_keeps_a_lot_rule(p, model):
    assert sepq.solve(p.replace(K=400_000, max_lot=6000), 1, model).Q == 6000
    with refused("the rules leave no lot"):
        sepq.solve(p.replace(max_lot=5000), 1, model)


def test_no_row_of_the_results_breaks_a_lot_rule(solve, tmp_path):
    for flags in ([], ["--model", "paper"]):
        solve(PARAMS / "paper.yaml", "--set", "K=400000", "max_lot=6000", "--out", tmp_path / "a.csv", *flags)
        assert pd.read_csv(tmp_path / "a.csv").Q.tolist() == [6000, 6000]


def test_a_cost_at_one_lot_alone_is_found_and_not_called_exact(p):
    plan = sepq.solve(p, 1, adding(lambda p, c: np.where(c.Q == 24000, -20 * c.Q, 0)))
    assert (plan.x, round(plan.TCU), plan.proved) == (4, 498_534, False)


def test_a_peak_is_the_models_own_or_none(p):
    def backordered(p, case, x):
        cycle = balanced.cycle(p, case, x)
        return cycle._replace(area=0.64 * cycle.area)

    assert sepq.solve(p, 1, backordered).peak_stock is None
    measured = sepq.Model(backordered, measures=lambda p, x, cycle: {"peak_stock": 0.8 * cycle.Q})
    assert (sepq.solve(p, 1, measured).peak_stock, sepq.solve(PLANT, 1, MODEL).peak_stock) == (4800, 6000)


def test_a_change_of_a_negative_figure_has_the_sign_of_the_move(p):
    rows = sepq.sensitivity(p, "C", [10], adding(lambda p, c: 0, revenue=lambda p, x, c: c.T), case=1)
    assert rows.profit_1[10] < 0 and rows.profit_change_pct_1[10] < 0 < rows.TCU_change_pct_1[10]


def test_the_functions_take_numbers_arrays_and_symbols():
    def formula(y):
        return where(y < 2, minimum(exp(y), 5), maximum(log(y), sqrt(y) - 1))

    y, points = sp.Symbol("y"), [1.0, 1.9, 3.0, 100.0]
    expected = pytest.approx([np.e, 5, np.log(3), 9])
    assert [float(formula(y).subs(y, v)) for v in points] == expected
    assert formula(np.array(points)).tolist() == expected and list(map(formula, points)) == expected


def test_a_formula_at_a_plant_is_the_models_cost_or_is_refused(p):
    with refused("the formulas leave out h_b"):
        symbolic.at(symbolic.TCU(1, "balanced"), p.replace(h_b=12))
    plant = p.replace(carbon_price=50).add(mode=1)
    for test in (lambda p: p.mode == 1, lambda p: p.mode - 1, lambda p: p.theta > 0):
        with refused("branches on a value"):
            symbolic.TCU(1, adding(lambda p, c, test=test: c.Q if test(p) else 0))
    model = adding(
        lambda p, c: p.carbon_price * c.T, derive=lambda p: {"C": p.C / 2}, revenue=lambda p, x, c: c.Q
    )
    plan = sepq.evaluate(plant, 1, Q=7000, model=model)
    assert float(symbolic.at(symbolic.profit(1, model), plant).subs(symbolic.Q, 7000)) == pytest.approx(
        plan.profit
    )
    with refused("C is derived already"):
        symbolic.at(symbolic.TCU(1, model), plan.params)


def test_two_parameters_cannot_share_a_symbol(p):
    plant = p.add(fee_1=1, fee_2=2)
    sepq.describe("fee_1", r"\phi")
    sepq.describe("fee_2", r"\phi")
    with refused("fee_1 and fee_2 have one symbol"):
        symbolic.at(symbolic.TCU(1, adding(lambda p, c: p.fee_1 + p.fee_2)), plant)
    sepq.describe("fee_2", r"\phi_2")
    assert symbolic.at(symbolic.written("fee_1 + fee_2"), plant) == sp.Float(3)


def test_symbols_are_the_users_own():
    with refused("unknown parameter 'gG'"):
        _ = symbolic.plant.gG
    E, y = sp.symbols("E y", positive=True)
    assert symbolic.written("F/D", F="K+E") == (symbolic.plant.K + E) / symbolic.plant.D
    assert symbolic.equal(y**0.5, sp.sqrt(y))


@pytest.mark.parametrize(
    ("frame", "text"),
    [
        (pd.DataFrame({"Q": [1, 2]}, ["a", "b"]), ",Q\na,1\nb,2\n"),
        (
            pd.DataFrame({"Q": [1]}, pd.MultiIndex.from_tuples([("a", 2)], names=["Model", None])),
            "Model,,Q\na,2,1\n",
        ),
        (pd.DataFrame([[1, 2.5]], columns=["Q", "Q"]), "Q,Q\n1,2.50\n"),
        (pd.DataFrame({"m": [0.0001, 10_000]}), "m\n0.0001\n10000.00\n"),
        (
            pd.DataFrame({"Cost ($)": [1], "$Q$ ($/time), in $": [True]}),
            'Cost ($),"Q ($/time), in $"\n1,True\n',
        ),
    ],
)
def test_a_table_loses_nothing(frame, text):
    table = Table(frame)
    assert table.csv() == text
    for cell in text.splitlines()[1].split(","):
        assert cell in table.latex() and f">{cell}<" in table._repr_html_()
    assert ("Cost ($)" in frame) == (r"Cost (\$)" in table.latex())


def test_a_spreadsheets_column_is_the_carbon_tax_only_if_that_is_stated(save):
    path = save("D,K,h,C_ei,carbon_price,Carbon tax\n1000,50,1,2,40,80\n1000,50,1,2,40,\n")
    with pytest.warns(sepq.InputNote):
        assert sepq.load(path, columns={"Carbon tax": None}).carbon_tax.tolist() == [40, 40]
        plans = sepq.plan(path, columns={"Carbon tax": "carbon_tax"})
    assert plans.Q.tolist() == [round((1e5 / h) ** 0.5) for h in (5, 3)]
    assert sepq.plan(path).Q.tolist() == [183, 183]
