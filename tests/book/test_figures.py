"""What each figure plots. nbval cannot see inside a picture."""

import numpy as np
import pytest
from chapters import chapter, figure

import sepq
from sepq.book import published
from sepq.common.files import PARAMS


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
    ("case", "peak", "labels"),
    [
        (1, 18_000, ["= 2.79", "= 1.56", "= 1.23", "= 3,348", "peak 18,000", "scrap: 1,260", "= 0.02"]),
        (2, 11_640, ["= 3.87", "= 2.08", "= 1.79", "= 2,143", "peak 11,640", "scrap: 806", "= 0.02"]),
    ],
)
def test_figures_1_and_2_show_table_3s_cycle(p, case, peak, labels):
    ax, stop, _ = axes = figure(1, f"fig0{case}_stock_case{case}").axes
    s, (time, stock) = sepq.solve(p, case, chapter(5).with_eq_34), ax.lines[0].get_data()
    assert (time[-1], max(stock), stock[0], stock[-1]) == pytest.approx((s.T, peak, 0, 0), abs=1e-6)
    assert p.h * area(ax.lines[0]) == pytest.approx(s.costs["holding"] * s.T)
    assert np.isclose(np.diff(stock), -s.Q_T).sum() == p.n
    assert all(label in " ".join(map(texts, axes)) for label in labels)
    assert stop.get_xlim() == pytest.approx((0.48, 0.54))


def test_the_plants_stock_marks_its_true_peak():
    ax = figure(20, "plant_stock").axes[0]
    assert max(ax.lines[0].get_ydata()) == pytest.approx(10_320) and "peak 10,320" in texts(ax)


def test_figure_3_leads_each_answer_to_its_step():
    (ax,) = figure(2, "fig03_algorithm").axes
    boxes = {text.get_position(): text.get_text() for text in ax.texts if text.get_bbox_patch()}
    marks = [text for text in ax.texts if not text.get_bbox_patch()]
    answers = zip(marks[::2], marks[1::2], strict=True)
    steps = {(boxes[arrow.xyann], answer.get_text()): boxes[arrow.xy] for arrow, answer in answers}
    assert steps["Is $TCU_u < TCU_l$?", "yes"] == "Take $x_u$"
    assert steps["Is $TCU_u < TCU_l$?", "no"] == "Take $x_l$"
    assert r"\max(1," in steps["Is $x^*$ an integer?", "no"]
    for text in ax.texts:
        if box := text.get_bbox_patch():
            corners = box.get_path().vertices[:4].round(6)
            assert (len(set(corners[:, 0])) == 3) == text.get_text().endswith("?")  # a diamond


@pytest.mark.parametrize(
    ("case", "marks"),
    [(1, [r"\tan\beta = D"]), (2, [r"\tan\gamma = D", "I_{i1}", "I_{i2}", "I_{max}"])],
)
def test_the_schematics_have_stops_that_can_be_seen_and_the_papers_marks(case, marks):
    (ax,) = figure(1, f"fig0{case}_schematic_case{case}").axes
    assert all(mark in texts(ax) for mark in [*marks, "t_p", "t_m", "Q_{sc}", r"\tan\alpha"])
    path, demand = (line.get_xydata() for line in ax.lines[:2])
    assert path[2, 0] - path[1, 0] > 0.05 * path[-1, 0]
    assert np.diff(demand[:, 1]) / np.diff(demand[:, 0]) == pytest.approx(-chapter(1).toy.D)


def test_figure_2_marks_the_peak_above_i_max():
    (ax,), toy = figure(1, "fig02_schematic_case2").axes, chapter(1).toy
    heights = {text.get_text(): text.xy[1] for text in ax.texts if "I_{max}" in text.get_text()}
    peak = heights[r"peak, $I_{max} + D\,t_m$"]
    assert peak == max(ax.lines[0].get_ydata()) == heights["$I_{max}$"] + toy.D * toy.t_m


def test_every_dropped_box_has_its_number():
    assert len(figure(8, "extension_boxes").axes[0].texts) == len(chapter(8).boxes)


@pytest.mark.parametrize("case", [1, 2])
def test_figures_4_and_5_mark_the_printed_optima(p, printed, case):
    (ax,) = figure(3, f"fig0{case + 3}_cost_case{case}").axes
    lines = dict(
        zip(
            ("curve", "plans", "continuous", "integer"), (line.get_xydata() for line in ax.lines), strict=True
        )
    )
    for name, table in (("continuous", 2), ("integer", 3)):
        optimum = printed(f"table == {table} and case == {case} and quantity in ('Q', 'TCU')")
        assert lines[name][0] == pytest.approx(optimum, abs=0.005)
    Q, TCU = lines["curve"].T
    np.testing.assert_allclose(TCU, sepq.evaluate(p, case, Q=Q).TCU)
    assert Q[0] < lines["continuous"][0, 0] < Q[-1]


@pytest.mark.parametrize("number", range(6, 16))
def test_figures_6_to_15_plot_the_printed_costs(p, printed, number):
    (name,) = [name for name in chapter(4).made.figures if name.startswith(f"fig{number:02d}")]
    ours, rings = figure(4, name).axes[0].lines
    change, TCU = ours.get_data()
    assert list(change) == list(range(-30, 31, 10))
    costs = printed(f"table == {number // 2 + 1} and case == {number % 2 + 1} and quantity == 'TCU'")
    assert pytest.approx(costs, abs=0.005) == TCU
    assert list(rings.get_ydata()) == costs


def test_an_infeasible_point_is_marked(p):
    (ax,) = figure(4, "fig06_theta_case1", P=6750).axes
    assert len(ax.lines) == 1  # the paper prints nothing for this plant
    assert np.isnan(ax.lines[0].get_ydata()).sum() == texts(ax).count("infeasible") == 3


def test_figure_a1_has_the_areas_of_eq_16(p):
    for x, ax in enumerate(figure(1, "figA1_production_case1").axes[:3], 1):
        assert area(ax.lines[0]) == pytest.approx(x * 6000 * (x * 0.52 + 0.02) / 2)


@pytest.mark.parametrize(("name", "case"), [("figB1_shipping_case1", 1), ("figC1_shipping_case2", 2)])
def test_figures_b1_and_c1_have_the_staircase_areas(p, name, case):
    s = sepq.solve(p, case)
    areas = [area(ax.lines[0]) / (p.n * s.Q_T * s.T_D) for ax in figure(1, name).axes]
    assert areas == pytest.approx([0, 1 / 4, 1 / 3])


def widths(bars):
    return [bar.get_width() for bar in bars]


def test_the_breakdown_labels_each_bar_with_its_cost(p):
    (ax,) = figure(3, "cost_breakdown").axes
    names = [label.get_text().lower().replace(" ", "_") for label in ax.get_yticklabels()]
    for case, bars in enumerate(ax.containers, 1):
        assert dict(zip(names, widths(bars), strict=True)) == pytest.approx(sepq.solve(p, case).costs)


def test_the_ranking_has_table_4s_changes(p, printed):
    axes = figure(4, "sensitivity_ranking").axes
    row = [label.get_text() for label in axes[0].get_yticklabels()].index(r"Defect share $\theta$")
    for case, ax in enumerate(axes, 1):
        ends = printed(f"table == 4 and case == {case} and quantity == 'TCU_change_pct'")[::6]
        assert [widths(bars)[row] for bars in ax.containers] == pytest.approx(ends, abs=0.005)


def test_the_walk_of_the_saving(p):
    (ax,) = figure(5, "audit_savings").axes
    one, two = np.array([widths(bars) for bars in ax.containers])
    assert (100 * (1 - two / one)).round(1).tolist() == [45.4, 10.0, 2.6]
    assert "45.4 % 10.0 % 2.6 %" in texts(ax)


def test_the_explorers_still_shows_the_balanced_plans(p):
    axes = figure(6, "explorer_still").axes
    for case in (1, 2):
        s = sepq.solve(p, case, "balanced")
        assert axes[case - 1].lines[1].get_xydata().tolist() == [[s.Q, s.TCU]]
        assert p.h * area(axes[case + 1].lines[0]) == pytest.approx(s.costs["holding"] * s.T)


@pytest.mark.parametrize("case", [1, 2])
def test_each_sweep_plots_its_own_case(p, case):
    def plotted(name):
        return [line.get_data() for line in figure(8, f"extension_{name}").axes[case - 1].lines]

    def cost(**changes):
        return sepq.solve(p.replace(**changes), case, "balanced").TCU

    (n, any_load), (_, limited), (_, best) = plotted("shipments")
    np.testing.assert_allclose(
        [any_load, limited], [cost(n=n, h_b=25, vehicle_capacity=W) for W in (np.inf, 400)]
    )
    assert best == pytest.approx([597_940.79, 538_887.96][case - 1], abs=0.005)
    (t_p, worn), (_, new), _ = plotted("maintenance")
    np.testing.assert_allclose([worn, new], [cost(t_p=t_p, wear=wear) for wear in (0.2, 0)])
    (C_r, saving), _, (limit, _) = plotted("rework")
    np.testing.assert_allclose(saving, cost() - cost(rework_share=0.6, P_r=4000, C_r=C_r), atol=1e-5)
    assert cost(rework_share=0.6, P_r=4000, C_r=limit[0]) == pytest.approx(cost(), abs=1e-4)
    ((deviation, extra),) = plotted("defects")
    np.testing.assert_allclose(extra, cost(theta_sd=deviation) - cost(), atol=1e-5)


@pytest.mark.parametrize("case", [1, 2])
def test_the_carbon_figures_are_points_and_agree(case):
    capped, taxed = figure(10, "carbon_frontier").axes[case - 1].lines
    emission, cost = capped.get_data()
    assert capped.get_linestyle() == "None" and (np.diff(emission) < 0).all() and (np.diff(cost) > 0).all()
    for tax, tonnes in zip(chapter(10).taxes, taxed.get_xdata(), strict=True):
        i = np.argmin(cost + tax * emission)  # the tax's plan is next to the frontier's cheapest
        assert emission[min(i + 1, 14)] <= tonnes <= emission[max(i - 1, 0)]


def test_only_the_range_with_the_best_n_is_split():
    (ax,) = figure(8, "extension_bounds").axes
    assert [text.get_position()[0] for text in ax.texts if text.get_text() == "split"] == [14.5]
    assert min(ax.lines[0].get_ydata()) == pytest.approx(597_940.79, abs=0.005)


def test_the_uncertainty_figures(p):
    notebook = chapter(9)
    for case in (1, 2):
        drawn = figure(9, "uncertainty_map").axes[case - 1].collections[0].get_array()
        assert drawn.mask[:, 0].all()
        assert drawn[-1, 80] == sepq.solve(p.replace(K=150_000, t_p=notebook.t_p[80]), case, "balanced").x

    cost = figure(9, "uncertainty_sobol").axes[0]
    assert [label.get_text() for label in cost.get_yticklabels()[:2]] == ["$D$", "$C$"]
    assert widths(cost.containers[1]) == sorted(notebook.results[1].total_order[0], reverse=True)[:7]

    still_best = [row["Plan still best"] for row in notebook.rows[6:]]
    starts = [line.get_ydata()[0] for ax in figure(9, "uncertainty_regret").axes for line in ax.lines]
    np.testing.assert_allclose(np.add(starts, still_best), 100)


def test_lots_collide_alone_and_not_in_the_plan():
    def overlaps(name):
        bars = sorted((bar.get_x(), bar.get_width()) for bar in figure(21, name).axes[0].patches)
        starts, lengths = np.array(bars).T
        return (starts[1:] < (starts + lengths)[:-1] - 1e-9).sum()

    assert overlaps("machine_collisions") > 10 and overlaps("machine_plan") == 0


def test_each_price_band_has_its_best_lot():
    marks = [line.get_xdata()[0] for line in figure(11, "textbook_discounts").axes[0].lines[1::2]]
    assert marks == pytest.approx([(2 * 8 * 1300 / (0.3 * 0.75)) ** 0.5, 400, 800])


@pytest.mark.parametrize("plant", [None, PARAMS / "worn_press.yaml"], ids=["example", "worn press"])
def test_inspection_pays_where_it_is_cheap_and_wear_is_erratic(plant):
    notebook = chapter(12, plant)
    gains = notebook.made.figures["condition_map"].axes[0].collections[0].get_array()
    assert gains[-1, 0] == gains.max() > 0 > gains[0, -1] and (np.diff(gains) <= 0).all()
    fixed, on_condition = (
        np.diff(ax.lines[1].get_xdata()) for ax in notebook.made.figures["condition_paths"].axes
    )
    assert fixed == pytest.approx(notebook.fixed.params.t_p, rel=0.05) and np.ptp(on_condition) > 0
