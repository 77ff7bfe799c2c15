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


@pytest.mark.slow
def test_the_lot_is_the_same_everywhere(tmp_path, command):
    expect.set_options(timeout=60_000)
    with lab.server(tmp_path, "07_your_plant.ipynb") as url, lab.browser_page(height=20_000) as page:
        lab.run_all(page, url)
        picker = page.locator(".sepq-columns")
        expect(picker).to_contain_text("10 MB")

        lab.upload(page, picker, DATA / "export.csv")
        for header, meaning, unit in (
            ("Moved/mo", "Demand rate", "per month"),
            ("Line pace/hr", "Production rate", "per hour"),
        ):
            menus = picker.locator(".sepq-column", has_text=header).locator("select")
            menus.first.select_option(label=meaning)
            expect(menus.last).to_have_value(unit)
        settings = picker.get_by_placeholder("such as K=40")
        settings.fill("K=80; hours_per_year=2000")
        settings.press("Enter")
        expect(picker).to_contain_text(f"Make {LOT}")
        expect(picker).not_to_contain_text("--")
        picker.get_by_role("button", name="Save", exact=True).click()
        printed = picker.get_by_text("To use it:").inner_text().partition("To use it: sepq ")[2]

        lab.restart_and_run_all(page)
        expect(page.locator(".jp-RenderedText", has_text=f"Make {LOT}")).to_have_count(1)  # the cell below
        expect(picker).to_contain_text(f"Make {LOT}")

        lab.run_all(page, url.replace("07_your_plant", "06_explorer"))
        explorer = page.locator(".sepq-explorer")
        explorer.locator("select").first.select_option("export.csv: Bracket")
        expect(explorer.get_by_text(f"{LOT}.00", exact=True)).to_be_visible()
    status, out, _ = command(*shlex.split(printed))
    assert status == 0 and f"Make {LOT}" in out
