"""Reports as they are read: on a screen, on a phone and on paper."""

import os
from datetime import date
from pathlib import Path

import lab
import pytest

DATA = Path(__file__).parent.parent / "data/misread"
A4_WIDTH = 703  # pixels, between the margins
OVERFLOWS = """[document.documentElement, ...document.querySelectorAll('.scroll')]
    .some(box => box.scrollWidth > box.clientWidth + 1)"""
OVERPRINTS = """[...document.querySelectorAll('.ticks')].some(axis => {
    const boxes = [...axis.children].map(tick => tick.getBoundingClientRect()).filter(box => box.width);
    return boxes.some((box, k) => k && box.left < boxes[k - 1].right);
})"""


def test_the_headline_counts_those_to_chase_and_those_not_checked(solve, tmp_path):
    solve(DATA / "nothing_now.csv", "--report", tmp_path / "a.html")
    page, today = (tmp_path / "a.html").read_text("utf-8"), date.today()
    assert "Chase what is on order for 1 product. 3 products could not be checked: Valve blank" in page
    assert "Order nothing now" not in page and "to make" not in page
    assert f"made on {today.day} {today:%b %Y}" in page


@pytest.mark.parametrize("start", [[], ["--start", "2027-01-04 06:00"]])
def test_a_timetable_without_dates_says_how_to_get_them(command, tmp_path, start):
    command("schedule", DATA / "friday_evening.csv", "--report", tmp_path / "a.html", *start)
    assert ("For real dates" in (tmp_path / "a.html").read_text("utf-8")) == (not start)


@pytest.mark.slow
@pytest.mark.skipif(not lab.BROWSER and not os.environ.get("CI"), reason="no Chromium on PATH")
def test_all_is_in_sight_on_a_screen_a_phone_and_paper(command, tmp_path, monkeypatch):
    monkeypatch.setattr("sepq_planner.reports.plan_report.MOST_DRAWN", 2)
    orders, timetable = tmp_path / "orders.html", tmp_path / "timetable.html"
    command("solve", DATA / "sixty_long_names.csv", "--answer", "current_lot=right", "--report", orders)
    command("schedule", DATA / "friday_evening.csv", "--start", "2027-01-04 06:00", "--report", timetable)
    with lab.browser_page() as page:
        page.goto(orders.as_uri())
        today = page.locator(".scroll").first
        assert today.evaluate("box => box.scrollHeight <= box.clientHeight")
        assert today.locator("tbody tr").count() == 21 + 4  # to order, and to chase
        most_urgent = today.locator("td").first.inner_text()
        assert page.locator("section h2").first.inner_text().startswith(most_urgent)
        for report in (orders, timetable):
            page.goto(report.as_uri())
            for media, width in (("screen", 390), ("print", A4_WIDTH)):
                page.emulate_media(media=media)
                page.set_viewport_size({"width": width, "height": 800})
                assert not page.evaluate(OVERFLOWS) and not page.evaluate(OVERPRINTS), (report.name, media)
            style = page.locator("tbody tr").first.evaluate("row => ({...getComputedStyle(row)})")
            assert float(style["fontSize"].removesuffix("px")) >= 8 * 96 / 72
            assert style["breakInside"] == "avoid"
