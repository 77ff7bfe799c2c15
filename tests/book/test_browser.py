"""The explorer as a user meets it."""

import os
import re
from importlib.metadata import version

import lab
import pytest
from playwright.sync_api import expect

import sepq
from sepq.common.files import PARAMS

pytestmark = pytest.mark.skipif(
    not lab.BROWSER and not os.environ.get("CI"), reason="no Chromium on PATH; SEPQ_BROWSER can name one"
)


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    assert lab.BROWSER, "CI must have a browser"
    expect.set_options(timeout=30_000)
    with lab.explorer_page(tmp_path_factory.mktemp("lab")) as page:
        yield page


@pytest.fixture
def explorer(page, p):
    explorer = page.locator(".sepq-explorer")
    explorer.get_by_role("button", name="Reset").click()
    shows_costs(explorer, p)
    return explorer


def shows_costs(explorer, p, model="paper"):
    for case in (1, 2):
        expect(explorer.get_by_text(f"{sepq.solve(p, case, model).TCU:,.2f}", exact=True)).to_be_visible()


@pytest.mark.skipif(version("jupyterlab").startswith("4.2."), reason="its Run All does not scroll to the end")
def test_run_all_ends_on_the_explorer_and_the_plan_stays_in_sight(page, p):
    explorer = page.locator(".sepq-explorer")
    in_sight = explorer.get_by_text(f"{sepq.solve(p).TCU:,.2f}", exact=True), explorer.locator("img")
    for name in ("", "P", "C_em"):
        if name:
            page.locator(f".sepq-{name} .noUi-handle").focus()
        for part in in_sight:
            expect(part).to_be_in_viewport(ratio=0.95)


def test_slide_then_break_then_recover(page, explorer, p):
    picture = explorer.locator("img").get_attribute("src")
    page.locator(".sepq-C .noUi-handle").press("ArrowRight")
    expect(page.locator(".sepq-C input")).to_have_value("52")
    shows_costs(explorer, p.replace(C=52))
    expect(explorer.locator("img")).not_to_have_attribute("src", picture)

    lab.type_into(page, "P", "6100")
    expect(explorer.get_by_text("output cannot meet demand")).to_be_visible()
    expect(explorer.locator("img")).to_be_hidden()

    lab.type_into(page, "P", "15000")
    shows_costs(explorer, p.replace(C=52, P=15000))
    expect(explorer.get_by_text("output cannot meet demand")).to_be_hidden()


def test_sliders_do_not_round_or_clamp_what_was_typed_or_loaded(page, explorer):
    press = sepq.load(PARAMS / "worn_press.yaml")
    explorer.locator("select").first.select_option("worn_press.yaml")
    shows_costs(explorer, press, "balanced")
    lab.type_into(page, "K", "123.4567")
    shows_costs(explorer, press.replace(K=123.4567), "balanced")
    lab.type_into(page, "h", "0.0417")  # by now any echo from the sliders has come back
    shows_costs(explorer, press.replace(K=123.4567, h=0.0417), "balanced")


def test_fits_the_window_with_results_beside_the_sliders(page, explorer):
    picture, slider = explorer.locator("img").bounding_box(), page.locator(".sepq-P").bounding_box()
    assert slider["x"] + slider["width"] <= picture["x"] < picture["x"] + picture["width"] < 1366
    assert explorer.evaluate("e => e.scrollWidth <= e.clientWidth")


def test_a_file_of_ones_own(page, explorer, tmp_path):
    (tmp_path / "mine.csv").write_text("demand,1300\nset-up cost,8\nholding cost,0.225\n")
    lab.upload(page, explorer, tmp_path / "mine.csv")
    expect(explorer.get_by_text("68.41", exact=True).first).to_be_visible()
    expect(explorer.get_by_role("button", name="Your file (1)")).to_be_visible()

    explorer.get_by_role("button", name="Reset").click()
    shows_costs(explorer, sepq.example())
    lab.upload(page, explorer, tmp_path / "mine.csv")  # the very same file
    expect(explorer.get_by_text("68.41", exact=True).first).to_be_visible()


def test_every_control_is_in_sight_after_one_click(page, explorer):
    for panel, last in (("Extensions", "t_p_max"), ("Lot rules", "setup_time"), ("Plant", "C_em")):
        button = explorer.get_by_role("button", name=panel)
        expect(button).to_be_in_viewport(ratio=0.95)
        button.click()
        expect(page.locator(f".sepq-{last}")).to_be_in_viewport(ratio=0.95)


def test_the_advice_on_the_lot_multiple_works_and_its_changes_stand_out_in_the_dark(page, explorer, p):
    explorer.get_by_role("button", name="Lot rules").click()
    lab.type_into(page, "lot_multiple", "1")
    expect(explorer.get_by_text(re.compile("lot_multiple: use the balanced model$"))).to_be_visible()
    explorer.locator("select", has_text="balanced model").select_option(label="balanced model")
    shows_costs(explorer, p.replace(lot_multiple=1), "balanced")
    page.evaluate("jupyterapp.commands.execute('apputils:change-theme', {theme: 'JupyterLab Dark'})")
    expect(explorer.get_by_text(re.compile(r"^-[\d.]+ %$")).first).to_have_css("color", "rgb(255, 255, 255)")
