"""Any result of `sensitivity` as a table and a figure, and notebook 04's one call."""

import io

import pandas as pd
import pytest
from chapters import chapter

import sepq
from sepq.book import Book, layouts, plot


def saved(table):
    return pd.read_csv(io.StringIO(table.csv()), dtype=str)


def test_a_table_keeps_the_digits_of_the_changes_and_the_values(p):
    rows = saved(layouts.sweep(sepq.sensitivity(p, "h", [-50, 7.5]), "h"))
    assert rows["Change in h (%)"].tolist() == ["-50.0", "+7.5"]
    assert rows["h"].tolist() == ["0.07500", "0.16125"]


@pytest.mark.parametrize("layout", [layouts.sweep, layouts.as_in_tables_4_to_8])
def test_extra_columns_stand_under_their_case(p, layout):
    extra = {"G_2": 18253.2, "t_p_1": 0.05021, "G_1": 18918.4, "G_change_pct_1": 1.5, "note": "on a bound"}
    results = sepq.sensitivity(p, "h", [10]).assign(**extra)
    results.attrs.clear()  # as in a frame that was put together by hand
    table = layout(results, "speed_up")
    row = saved(table).iloc[0]
    assert row.index[0] == "Change in speed_up (%)"
    assert list(row.items())[-10:-7] == [
        ("Optimal value TCU Case II", "257350.80"),
        ("Optimal value G Case I", "18918"),
        ("Optimal value G Case II", "18253"),
    ]
    assert row["Optimal value t_p Case I"] == "0.05021" and row["Change percentage G Case I"] == "+1.50"
    assert row["note"] == "on a bound" and r"speed\_up" in table.latex()


@pytest.mark.parametrize("changes", [range(-90, 201, 10), [50, -100, 5], [20]])
def test_a_figure_shows_every_change_and_no_printed_value(p, changes):
    results = sepq.sensitivity(p, "P", changes)
    for case, ax in enumerate(plot.sweep(results, "P").axes, 1):
        (line,) = ax.lines
        low, high = ax.get_xlim()
        assert low < min(changes) and max(changes) < high and ax.get_legend() is None
        assert list(line.get_xdata()) == sorted(changes) and len(ax.texts) == (~results.feasible).sum()
        best = sepq.solve(p.replace(P=p.P * (1 + max(changes) / 100)), case, integer=False)
        assert line.get_ydata()[-1] == pytest.approx(best.TCU)


def test_a_figure_names_a_parameter_of_ones_own_and_refuses_a_third_case(p):
    rented = sepq.Model(sepq.maths.paper.cycle, lambda p, x, cycle, usual: usual | {"rent": p.u * cycle.T})
    results = sepq.sensitivity(p.add(u=0.15), "u", model=rented)
    assert plot.sweep(results, "u", 2).axes[0].get_xlabel() == "Change in $u$ from 0.15 (%)"
    with pytest.raises(sepq.ParameterError, match="case = 3"):
        plot.sweep(results, "u", 3)


@pytest.mark.parametrize("settings", [{"changes": [-50, 0, 50]}, {"model": "balanced"}])
def test_only_the_papers_own_sweep_is_compared_with_it(tmp_path, capsys, settings):
    chapter(4).study("theta", **settings, book=Book(None, {}, tmp_path))
    assert {path.stem.rpartition("_")[0] for path in tmp_path.rglob("*.*")} == {"sweep_theta", "plant"}
    assert "printed" not in capsys.readouterr().out


def test_the_menus_draw_again_and_save_what_they_show(tmp_path):
    page = chapter(4)
    pictures = [page.picture.value]
    for choice, value in ((page.parameter, "h"), (page.model, "balanced"), (page.ends, (-50, 100))):
        choice.value = value
        pictures.append(page.picture.value)
    assert len(set(pictures)) == 4
    page.folder.value = str(tmp_path)
    page.button.click()
    rows = pd.read_csv(tmp_path / "tables/sweep_h_balanced.csv")
    assert rows.h.iloc[[0, -1]].tolist() == [0.075, 0.3] and (tmp_path / "sweep_h_balanced.pdf").exists()
    page.folder.value = str(tmp_path / "sweep_h_balanced.pdf")
    page.button.click()
    assert page.status.value.startswith("Not saved") and page.book.out_dir is None
