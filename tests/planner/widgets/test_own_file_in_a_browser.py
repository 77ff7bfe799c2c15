"""A messy file in JupyterLab: told, saved, and the same lot after a restart and in the explorer."""

import os
import shlex
from pathlib import Path

import lab
import pytest
from playwright.sync_api import expect

DATA = Path(__file__).parent.parent / "data"
LOT = "876"  # sqrt(2 * 12,000 * 80 / (3.125 * (1 - 12,000 / 60,000)))

pytestmark = pytest.mark.skipif(not lab.BROWSER and not os.environ.get("CI"), reason="no Chromium on PATH")


def choose(picker, header, meaning, unit):
    menus = picker.locator(".sepq-column", has_text=header).locator("select")
    menus.first.select_option(label=meaning)
    expect(menus.last).to_have_value(unit)


def type_into(box, text):
    box.fill(text)
    box.press("Enter")


@pytest.mark.slow
def test_the_lot_is_the_same_everywhere(tmp_path, command):
    expect.set_options(timeout=60_000)
    with lab.server(tmp_path, "20_your_plant.ipynb") as url, lab.browser_page() as page:
        lab.run_all(page, url)
        lab.scroll_to(page, "picker = ")
        picker, question = page.locator(".sepq-columns"), page.locator(".sepq-question").first
        settings = picker.get_by_placeholder("such as K=40")

        lab.upload(page, picker, DATA / "histories/items.csv")
        expect(picker).to_contain_text("Valve")
        lab.upload(page, picker, DATA / "histories/sales.csv", "Sales history")
        expect(picker).to_contain_text("Qty sold")
        type_into(settings, "K=40; holding_rate=25%")
        expect(picker).to_contain_text("order 200 now")

        lab.upload(page, picker, DATA / "export.csv")
        choose(picker, "Moved/mo", "Demand rate", "per month")
        expect(question).to_contain_text("missing K")
        question.locator("select").select_option(label="give one set-up cost for all")
        type_into(question.locator("input"), "80")
        expect(settings).to_have_value("K=80")
        choose(picker, "Line pace/hr", "Production rate", "per hour")
        expect(question).to_contain_text("168 hours a month: a lot of 875")
        type_into(settings, "K=80; hours_per_year=2000")
        expect(picker).to_contain_text(f"Make {LOT}")
        expect(picker).not_to_contain_text("--")
        picker.get_by_role("button", name="Save", exact=True).click()
        printed = picker.get_by_text("To use it:").inner_text().partition("To use it: sepq ")[2]

        lab.restart_and_run_all(page)
        lab.scroll_to(page, "book.advise")
        expect(page.locator(".jp-Cell", has_text="book.advise")).to_contain_text(f"Make {LOT}")
        lab.scroll_to(page, "picker = ")
        expect(picker).to_contain_text(f"Make {LOT}")

        explorers_url = url.replace("20_your_plant", "06_explorer")
        lab.open_notebook(page, explorers_url)
        expect(page.locator("strong", has_text="To start the sliders")).to_be_in_viewport(ratio=0.95)
        lab.run_all(page, explorers_url)
        explorer = page.locator(".sepq-explorer")
        explorer.locator("select").first.select_option("export.csv: Bracket")
        expect(explorer.get_by_text(f"{LOT}.00", exact=True)).to_be_visible()
        expect(explorer).not_to_contain_text("per lot, x")  # it has no maintenance, and no packs
        lab.type_into(page, "C", "50")  # at a rate, four times the holding cost halves the lot
        expect(explorer.get_by_text("438.00", exact=True)).to_be_visible()
    status, out, _ = command(*shlex.split(printed))
    assert status == 0 and f"Make {LOT}" in out
