"""A model of one's own in tables, labels and SymPy, and as LaTeX for a journal."""

import shutil
from itertools import product

import nbformat
import pandas as pd
import pytest
import sympy as sp
from chapters import chapter, table
from greener import FREE, MODEL, PLANT

import sepq
from sepq.book import Book, Table, layouts, plot, reproduce, symbolic
from sepq.cli import main
from sepq.common import files
from sepq.maths import balanced


def test_a_parameter_goes_by_its_name_until_it_is_described(p):
    plant = p.add(screen_rate=5)
    screened = sepq.Model(balanced.cycle, lambda p, x, c, usual: usual | {"screening": c.Q / p.screen_rate})
    assert plot.parameter_label("screen_rate") == r"$\mathrm{screen\_rate}$"
    sepq.describe("screen_rate", r"\lambda_s", "Screening rate", "items/time")
    assert plot.parameter_label("screen_rate") == r"Screening rate $\lambda_s$ (items/time)"
    assert (
        layouts.notation(plant.to_dict()).csv().endswith("lambda_s,screen_rate,Screening rate,items/time,5\n")
    )
    assert (
        r"Change in $\lambda_s$"
        in layouts.sweep(sepq.sensitivity(plant, "screen_rate", model=screened)).latex()
    )
    assert (
        symbolic.written("screen_rate")
        == symbolic.plant.screen_rate
        == sp.Symbol(r"\lambda_s", positive=True)
    )


@pytest.mark.parametrize("case", [1, 2])
@pytest.mark.parametrize("model", ["paper", "balanced", MODEL], ids=["paper", "balanced", "greener"])
def test_the_symbolic_cost_and_its_short_equations_give_the_numbers(case, model):
    TCU = sepq.evaluate(PLANT, case, Q=7000, model=model).TCU
    assert float(symbolic.at(symbolic.TCU(case, model), PLANT).subs(symbolic.Q, 7000)) == pytest.approx(TCU)
    equations = symbolic._in_short_equations(case, model)
    a, b, c = (float(symbolic.at(formula.subs(equations[3:]), PLANT)) for _, formula in equations[:3])
    assert a / 7000 + b * 7000 + c == pytest.approx(TCU)
    text = symbolic.latex(case, model)
    assert max(map(len, text.splitlines())) < 200 and "2.718" not in text


def test_a_cost_of_another_form_has_no_a_b_and_c():
    ageing = sepq.Model(balanced.cycle, lambda p, x, c, usual: usual | {"ageing": c.area * c.T})
    for call in (symbolic.abc, symbolic.latex):
        with pytest.raises(sepq.ParameterError, match="is not a/Q"):
            call(1, ageing)
    with pytest.raises(sepq.ParameterError, match="must be 'paper', 'balanced' or"):
        symbolic.TCU(1, "balance")


def test_latex_has_rules_under_spanning_headers_and_true_minus_signs():
    lines = table(4, "table4").latex().splitlines()
    assert lines[3] == r"\cmidrule(lr){2-5}\cmidrule(lr){6-9}" and lines[5].count("cmidrule") == 4
    assert lines[8].startswith("$-$30 & ") and " -" not in "".join(lines)


def test_a_caption_and_a_label_put_the_table_in_a_float():
    plain = Table(pd.DataFrame({"Gain": [-1.0]}))
    text = plain.latex(caption="Up 5 % in $K_T$", label="tab:k_t")
    assert plain.latex() in text and text.endswith("\\end{table}\n")
    assert "\\caption{Up 5 \\% in $K_T$}\n\\label{tab:k_t}\n" in text


def test_the_formula_has_an_authors_signs():
    text = symbolic.latex(1, MODEL) + symbolic.latex(2, "paper")
    assert r"1 - \xi \left(1 - e^{- G m}\right)" in text
    assert not [wrong for wrong in (r"\left(-", r"- 1\right)", "&= -", "D - P") if wrong in text]


def test_every_published_value_matches_but_the_flat_investment():
    page = chapter(14)
    rows = pd.concat(each.frame for each in page.made.tables.values() if "Matches" in each.frame)
    others = rows[rows.Matches == "no"]
    assert len(rows) == 28 and others.Quantity.str.endswith("$G$").tolist() == [True] * 3
    assert (others.Ours.astype(float) - others.Printed.astype(float)).abs().max() < 0.003
    assert (page.best.x, page.best.params.x2, page.best.params.x3) == (3, 2, 4)
    assert round(page.best.TCU, 2) == 1_261_512.08


@pytest.mark.slow
def test_a_copy_of_the_template_is_its_readers_own(tmp_path, monkeypatch, capsys):
    for folder in ("notebooks", "figures"):
        shutil.copytree(files.CHECKOUT / folder, tmp_path / folder)
    monkeypatch.setattr(files, "CHECKOUT", tmp_path)
    monkeypatch.setattr(files, "NOTEBOOKS", tmp_path / "notebooks")
    monkeypatch.setattr(reproduce, "CHAPTERS", ["13_your_own_model"])
    assert main(["reproduce"]) == 0
    template, copy = files.NOTEBOOKS / "13_your_own_model.ipynb", files.NOTEBOOKS / "15_mine.ipynb"
    mine = nbformat.read(template, 4)
    edits = {
        "p.G * cycle.T}": 'p.G * cycle.T, "inspection": 2 * cycle.Q}',
        "overrides = {}": 'overrides = {"xi": 0.4}',
        "out_dir = None": 'out_dir = "mine"',
    }
    for cell, (old, new) in product(mine.cells, edits.items()):
        cell.source = cell.source.replace(old, new)
    mine.cells.append(nbformat.v4.new_code_cell("for unfinished in"))
    nbformat.write(mine, copy)

    def contents():
        return {path: path.read_bytes() for path in [copy, *tmp_path.glob("figures/**/*.*")]}

    before = contents()
    assert main(["reproduce"]) == 0 and contents() == before
    assert main(["reproduce", str(copy)]) == 1 and contents() == before
    assert "`for unfinished in`" in capsys.readouterr().err
    # The inspection is 2 for each item made, whatever the plan, and the baseline pays it too.
    plant, inspection = PLANT.replace(xi=0.4), 2 * 6000 / 0.93
    saved = 549_913.41 - sepq.optimize(plant, 1, FREE, model=MODEL).TCU
    optima = pd.read_csv(files.NOTEBOOKS / "mine/tables/own_optima.csv")
    assert optima["Gain (%)"][0] == round(100 * saved / (549_913.41 + inspection), 2)


def test_a_sweep_that_is_saved_as_it_comes_keeps_the_digits_of_its_values(p, tmp_path):
    Book(None, {}, str(tmp_path)).table("mine", sepq.sensitivity(p, "h", [-50, 0]), "Mine.")
    assert (tmp_path / "tables/mine.csv").read_text().splitlines()[1].startswith("-50,0.075,")


def test_small_numbers_are_not_saved_as_zero(tmp_path):
    frame = pd.DataFrame({"rate": [0.001, 0.014], "cost": [0.001, 7]})
    Book(None, {}, str(tmp_path)).table("mine", frame, "Mine.")
    assert (tmp_path / "tables/mine.csv").read_text() == "rate,cost\n0.001,0.001\n0.014,7.00\n"


@pytest.mark.parametrize("show", [layouts.sweep, plot.sweep])
def test_a_sweep_is_not_labelled_as_another(p, show):
    with pytest.raises(sepq.ParameterError, match="a sweep of h, and not of K"):
        show(sepq.sensitivity(p, "h").round(3), "K")
