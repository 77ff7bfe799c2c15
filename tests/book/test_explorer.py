"""The explorer's logic, without a browser."""

import re
from datetime import datetime

import pytest

import sepq
from sepq.book import Book
from sepq.book.explorer import Explorer
from sepq.common.files import PARAMS
from sepq.maths.notation import PARAMETERS
from sepq_planner.loading.plants import read


@pytest.fixture
def explorer(p, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Explorer(p)


def shows(explorer, plan):
    return explorer.results.layout.display is None and f">{plan.TCU:,.2f}<" in explorer.plans.value


def test_every_slider_moves_its_own_parameter(explorer):
    explorer.model.value = "balanced"
    for name in PARAMETERS:
        before, slider = vars(explorer.scenario()[0]), explorer.controls[name].slider
        slider.value += 1 if slider.value < slider.max else -1
        after = explorer.scenario()[0]
        assert [k for k, value in vars(after).items() if value != before.get(k)] == [name]
        assert shows(explorer, sepq.solve(after, 2, "balanced"))


def test_model_continuous_x_and_reset(explorer, p):
    assert "understates Case II" in explorer.message.value
    explorer.controls["theta"].box.value = "12%"
    explorer.model.value, explorer.integer.value = "balanced", False
    assert (
        shows(explorer, sepq.solve(p.replace(theta=0.12), 1, "balanced", False))
        and not explorer.message.value
    )
    explorer.reset.click()
    assert shows(explorer, sepq.solve(p)) and explorer.scenario()[0] == p


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("P", "1", "cannot meet demand"),
        ("K", "<b>", "K is '&lt;b&gt;'"),
        ("h_b", "2", "the model paper cannot take h_b"),
    ],
)
def test_a_reason_replaces_the_results_until_the_next_valid_value(explorer, p, name, text, reason):
    box = explorer.controls[name].box
    valid, box.value = box.value, text
    assert reason in explorer.message.value and explorer.results.layout.display == "none"
    box.value = valid
    assert shows(explorer, sepq.solve(p))


def test_a_box_takes_values_far_beyond_its_slider(explorer, p):
    explorer.controls["K"].box.value = "1.234e15"
    assert shows(explorer, sepq.solve(p.replace(K=1.234e15)))
    assert explorer.picture.remarks[1].get_text() == "too many steps to draw"


def test_presets_load_exactly(explorer):
    for name in list(explorer.presets):  # a file's products are listed once it is chosen
        explorer.preset.value = name
    assert len(explorer.presets) == 17
    for label, path in dict(explorer.presets).items():
        explorer.preset.value = label
        products = read(path)
        plant = products.plant(products.names.index(label.partition(": ")[2] or products.names[0]))
        assert explorer.scenario()[0] == plant and shows(explorer, sepq.solve(plant, 1, explorer.model.value))


def test_any_plant_but_the_papers_opens_under_the_balanced_model(explorer, p):
    own = p.replace(K=40_000, theta=0.2).to_dict()
    upload(explorer, "mine.yaml", "".join(f"{name}: {value}\n" for name, value in own.items()))
    assert shows(explorer, sepq.solve(sepq.Params(**own), 2, "balanced"))
    assert Explorer(sepq.Params(**own)).model.value == "balanced"
    assert Explorer(Book(None, {}, None).plant).model.value == "paper"  # as notebook 06 starts it


def test_the_range_of_t_p_counts_only_while_t_p_is_free(explorer):
    press = sepq.load(PARAMS / "worn_press.yaml")
    explorer.load(press, {"t_p_bounds": (0.1, 0.2)})
    assert shows(explorer, sepq.solve(press, 2, "balanced"))
    explorer.free["t_p"].value = True
    assert explorer.scenario()[1]["t_p_bounds"] == (0.1, 0.2) and "No plan" not in explorer.message.value
    explorer.free["t_p"].value = False
    assert shows(explorer, sepq.solve(press, 2, "balanced"))


def test_a_free_n(explorer):
    explorer.model.value, explorer.controls["h_b"].box.value, explorer.free["n"].value = (
        "balanced",
        "25",
        True,
    )
    assert "595,035.20" in explorer.plans.value


def test_a_saved_scenario_reads_back_whole(explorer, tmp_path):
    explorer.load(
        sepq.load(PARAMS / "worn_press.yaml").replace(h=1.125, C_ei=1e-7 / 3), {"free": ("n", "t_p")}
    )
    explorer.controls["emission_cap"].box.value = "1e3"
    explorer.save.click()
    saved = read(tmp_path / "scenario.yaml")
    assert (saved.plant(0), saved.choices(0)) == explorer.scenario() and saved.choices(0)[
        "emission_cap"
    ] == 1000


def test_saving_asks_before_it_overwrites(explorer, tmp_path, p):
    path = tmp_path / "scenario.yaml"
    path.write_text("mine")
    explorer.save.click()
    explorer.controls["K"].box.value = "1"  # a change withdraws the question
    explorer.save.click()
    assert path.read_text() == "mine" and "exists" in explorer.status.value
    explorer.save.click()
    assert sepq.load(path) == p.replace(K=1)


def test_an_invalid_plant_is_not_saved(explorer, tmp_path):
    explorer.controls["P"].box.value = "1"
    explorer.save.click()
    assert "Not saved" in explorer.status.value and not list(tmp_path.iterdir())


def test_a_move_is_shown_against_the_starting_plant(explorer, p):
    assert " %<" not in explorer.plans.value
    explorer.controls["C"].box.value = "60"
    before, after = sepq.solve(p, 1), sepq.solve(p.replace(C=60), 1)
    assert f">{100 * (after.TCU / before.TCU - 1):+.2f} %<" in explorer.plans.value
    dots = [line.get_ydata()[0] for line in explorer.picture.lines[1][1::3]]
    assert dots == pytest.approx([before.TCU, after.TCU])


def test_a_lot_rule_is_not_passed_over_by_the_papers_model(explorer):
    explorer.controls["max_lot"].box.value = "7000"
    assert shows(explorer, sepq.evaluate(sepq.example(), 1, Q=6000))


def upload(explorer, name, text):
    content = memoryview(text.encode())
    explorer.upload.value = [
        {"name": name, "type": "", "size": len(content), "content": content, "last_modified": datetime.now()}
    ]


def test_an_uploaded_file_is_loaded_and_its_notes_are_shown(explorer):
    upload(explorer, "../mine.csv", "item,demand,set-up cost,holding cost\nA,1300,8,0.225\nB,2600,8,0.225\n")
    assert ">68.41<" in explorer.plans.value and "none is counted" in explorer.status.value.lower()
    explorer.preset.value = "mine.csv: B"
    assert ">96.75<" in explorer.plans.value
    upload(explorer, "mine.csv", "item,demand,set-up cost,holding cost\nA,5200,8,0.225\nB,1,8,0.225\n")
    assert ">136.82<" in explorer.plans.value


@pytest.mark.parametrize(("name", "reason"), [("bad.csv", "bad.csv: "), ("plant.pdf", "must end in")])
def test_a_bad_upload_says_why_by_the_users_own_name(explorer, name, reason):
    upload(explorer, name, "demand,1300\n")
    assert reason in explorer.message.value and "sepq-" not in explorer.message.value


def test_a_files_name_units_and_lot_are_shown_and_saved(explorer, tmp_path):
    text = "Item,Weekly demand (kg),Order cost (€),Holding cost (per year),Lot size,Lead time (days)\n"
    upload(explorer, "mine.csv", text + "Résine,100,50,2,800,14\n")
    shown = explorer.plans.value + explorer.message.value + explorer.controls["h"].label.value
    assert all(text in shown for text in ("Résine", "(€/week)", "€/kg/week", "Today's lot of 800 costs €"))
    assert not re.search(r"\binf\b|per shipment", shown) and explorer.controls["n"].box.value == ""
    explorer.save.click()
    (saved,) = sepq.plan(tmp_path / "scenario.yaml").itertuples()
    assert (saved.name, saved.Q, saved.current_lot, saved.reorder_point) == ("Résine", 510, 800, 200)
    assert read(tmp_path / "scenario.yaml").units == [("week", "€", "kg")]


def test_the_box_with_a_bad_value_is_marked(explorer):
    def marked():
        return {name for name, control in explorer.controls.items() if control.box.layout.border}

    explorer.controls["K"].box.value = "-1"
    assert marked() == {"K"}
    explorer.controls["K"].box.value, explorer.controls["P"].box.value = "1", "1"
    assert {"P", "D"} <= marked() and "K" not in marked()
    explorer.reset.click()
    assert not marked()


def test_x_is_shown_only_where_it_counts_runs_or_packs(explorer):
    assert "Sub-cycles per lot" in explorer.plans.value
    upload(explorer, "mine.csv", "demand,1300\nset-up cost,8\nholding cost,0.225\n")
    assert "per lot" not in explorer.plans.value
    explorer.controls["lot_multiple"].box.value = "50"
    assert re.search(r"Packs per lot, x</td><td[^>]*>6<", explorer.plans.value)


@pytest.mark.parametrize("holding", ["holding rate,20%", "holding cost,20%"])
def test_a_holding_rate_follows_the_unit_cost_until_h_is_set(explorer, save, holding):
    text = f"demand per year,1300\nset-up cost,8\nunit cost,4\n{holding}\n"
    upload(explorer, "mine.csv", text)
    explorer.controls["C"].box.value = "10"
    assert explorer.scenario()[0].h == pytest.approx(sepq.load(save(text), C=10).h)
    assert "follows the unit cost, at 20 % per year" in explorer.message.value
    explorer.controls["h"].box.value = "3"
    explorer.controls["C"].box.value = "20"
    assert explorer.scenario()[0].h == 3 and "follows" not in explorer.message.value
