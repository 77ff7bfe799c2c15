"""What each figure plots. nbval cannot see inside a picture."""

import numpy as np
import pandas as pd
import pytest

import sepq
from sepq.analysis import audit, published, uncertainty, whatif
from sepq.present import charts, diagrams, studies


def texts(ax):
    return " ".join(text.get_text() for text in ax.texts)


def area(line):
    time, stock = line.get_data()
    return np.diff(time) @ np.add(stock[1:], stock[:-1]) / 2


@pytest.fixture(scope="module")
def printed(p):
    card = published.scorecard(p)
    return lambda query: card.query(query).printed.astype(float).tolist()


@pytest.mark.parametrize(
    ("draw", "case", "peak", "labels"),
    [
        (diagrams.figure_1, 1, 18_000, ["= 2.79", "= 1.56", "= 1.23", "= 6,000", "= 3,348", "1,260"]),
        (diagrams.figure_2, 2, 11_640, ["= 3.87", "= 2.08", "= 1.79", "= 3,000", "= 2,143", "11,520"]),
    ],
)
def test_figures_1_and_2_show_table_3s_cycle(p, draw, case, peak, labels):
    (ax,), s = draw(p).axes, sepq.solve(p, case, audit.with_eq_34)
    time, stock = ax.lines[0].get_data()
    assert (time[-1], max(stock), stock[0], stock[-1]) == pytest.approx((s.T, peak, 0, 0), abs=1e-6)
    assert p.h * area(ax.lines[0]) == pytest.approx(s.costs["holding"] * s.T)
    assert np.isclose(np.diff(stock), -s.Q_T).sum() == p.n
    assert all(label in texts(ax) for label in labels)


def test_figure_3_leads_each_answer_to_its_step():
    (ax,) = diagrams.figure_3().axes
    boxes = {text.get_position(): text.get_text() for text in ax.texts if text.get_bbox_patch()}
    marks = [text for text in ax.texts if not text.get_bbox_patch()]
    answers = zip(marks[::2], marks[1::2], strict=True)
    steps = {(boxes[arrow.xyann], answer.get_text()): boxes[arrow.xy] for arrow, answer in answers}
    assert steps["Is $TCU_u < TCU_l$?", "yes"] == "Take $x_u$"
    assert steps["Is $TCU_u < TCU_l$?", "no"] == "Take $x_l$"
    assert r"\max(1," in steps["Is $x^*$ a whole number?", "no"]


@pytest.mark.parametrize(("draw", "case"), [(charts.figure_4, 1), (charts.figure_5, 2)])
def test_figures_4_and_5_mark_the_printed_optima(p, printed, draw, case):
    lines = {line.get_gid(): line.get_xydata() for line in draw(p).axes[0].lines}
    for name, table in (("continuous", 2), ("integer", 3)):
        optimum = printed(f"table == {table} and case == {case} and quantity in ('Q', 'TCU')")
        assert lines[name][0] == pytest.approx(optimum, abs=0.005)
    Q, TCU = lines["curve"].T
    np.testing.assert_allclose(TCU, sepq.evaluate(p, case, Q=Q).TCU)
    assert Q[0] < lines["continuous"][0, 0] < Q[-1]


@pytest.mark.parametrize("number", range(6, 16))
def test_figures_6_to_15_plot_the_printed_costs(p, printed, number):
    change, TCU = charts.sensitivity_figure(p, number).axes[0].lines[0].get_data()
    assert list(change) == list(range(-30, 31, 10))
    costs = printed(f"table == {number // 2 + 1} and case == {number % 2 + 1} and quantity == 'TCU'")
    assert pytest.approx(costs, abs=0.005) == TCU


def test_an_infeasible_point_is_marked(p):
    (ax,) = charts.sensitivity_figure(p.replace(P=6750), 6).axes
    assert np.isnan(ax.lines[0].get_ydata()).sum() == texts(ax).count("infeasible") == 3


def test_figure_a1_has_the_areas_of_eq_16(p):
    for x, ax in enumerate(diagrams.figure_a1(p).axes, 1):
        assert area(ax.lines[0]) == pytest.approx(x * 6000 * (x * 0.52 + 0.02) / 2)


@pytest.mark.parametrize(("draw", "case"), [(diagrams.figure_b1, 1), (diagrams.figure_c1, 2)])
def test_figures_b1_and_c1_have_the_staircase_areas(p, draw, case):
    s = sepq.solve(p, case)
    areas = [area(ax.lines[0]) / (p.n * s.Q_T * s.T_D) for ax in draw(p).axes]
    assert areas == pytest.approx([0, 1 / 4, 1 / 3])


def widths(bars):
    return [bar.get_width() for bar in bars]


def test_the_breakdown_labels_each_bar_with_its_cost(p):
    (ax,) = charts.cost_breakdown(p).axes
    names = [label.get_text().lower().replace(" ", "_") for label in ax.get_yticklabels()]
    for case, bars in enumerate(ax.containers, 1):
        assert dict(zip(names, widths(bars), strict=True)) == pytest.approx(sepq.solve(p, case).costs)


def test_the_ranking_has_table_4s_changes(p, printed):
    axes = charts.tornado(p).axes
    row = [label.get_text() for label in axes[0].get_yticklabels()].index(r"Defect share $\theta$")
    for case, ax in enumerate(axes, 1):
        ends = printed(f"table == 4 and case == {case} and quantity == 'TCU_change_pct'")[::6]
        assert [widths(bars)[row] for bars in ax.containers] == pytest.approx(ends, abs=0.005)


def test_the_walk_of_the_saving(p):
    (ax,) = charts.saving_walk(audit.savings(p)).axes
    one, two = np.array([widths(bars) for bars in ax.containers])
    assert (100 * (1 - two / one)).round(1).tolist() == [45.4, 10.0, 2.6]
    assert "45.4 % 10.0 % 2.6 %" in texts(ax)


def test_the_explorers_still_shows_the_balanced_plans(p):
    axes = charts.both_cases(p).axes
    for case in (1, 2):
        s = sepq.solve(p, case, "balanced")
        assert axes[case - 1].lines[1].get_xydata().tolist() == [[s.Q, s.TCU]]
        assert p.h * area(axes[case + 1].lines[0]) == pytest.approx(s.costs["holding"] * s.T)


def test_sweeps_put_each_case_on_its_own_side(p):
    figure = studies.sweeps({"cost": whatif.best_cost(p, "n", [1, 4])})
    for case, ax in enumerate(figure.axes, 1):
        assert ax.lines[0].get_ydata() == pytest.approx(sepq.solve(p.replace(n=[1, 4]), case, "balanced").TCU)


def test_the_carbon_figures():
    table = pd.DataFrame({"emission": [10, 8, 7], "cost": [100, 102, 107], "Q": [5, 4, 3]}, [1, 2, 4])
    top, _, bottom, _ = studies.carbon_frontier({1: table, 2: table}).axes
    assert top.lines[0].get_xydata().tolist() == [[10, 100], [8, 102], [7, 107]]
    assert bottom.lines[0].get_xydata().tolist() == [[9, 1], [7.5, 5]]
    top, _, bottom, _ = studies.tax_paths({1: table, 2: table}).axes
    assert top.lines[0].get_xydata().tolist() == [[1, 5], [2, 4], [4, 3]]
    assert list(bottom.lines[0].get_ydata()) == [10, 8, 7]


def test_the_uncertainty_figures(p):
    maps = {case: uncertainty.best_x_map(p, case, K=[1e5, 1e6], t_p=[0.1, 0.15, 0.2]) for case in (1, 2)}
    for table, ax in zip(maps.values(), studies.best_x_maps(maps, (0.1, 1e5)).axes, strict=False):
        np.testing.assert_array_equal(ax.collections[0].get_array(), table)

    indices = uncertainty.sobol(p, 1, 0.2, n=64)
    cost = studies.sobol_bars({1: indices, 2: indices}, shown=2).axes[0]
    assert [label.get_text() for label in cost.get_yticklabels()] == ["$D$", "$C$"]
    assert widths(cost.containers[1]) == pytest.approx(indices["TCU"].total[["D", "C"]].tolist())

    losses = {0.1: np.array([np.nan, 0, 0, 1, 3])}
    loss, share = studies.regret_curves({1: losses, 2: losses}).axes[0].lines[0].get_data()
    np.testing.assert_array_equal(share, np.where(loss < 1, 50, 25))
