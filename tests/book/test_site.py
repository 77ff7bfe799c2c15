"""The site as `make site` builds it, opened from disk in Chromium."""

import os
import re
import runpy
from importlib.util import find_spec
from urllib.parse import urlencode

import lab
import numpy as np
import pytest
from playwright.sync_api import expect
from random_plants import each, random_plants

import sepq
from sepq.common.files import CHECKOUT
from sepq.maths import paper

pytestmark = pytest.mark.skipif(
    not (lab.BROWSER and find_spec("myst_nb")) and not os.environ.get("CI"),
    reason="it needs Chromium and MyST-NB",
)
TYPE_AND_READ = """([plants, model, lots]) => plants.map((values) => {
    const set = (menu, value, event) => { menu.value = value; menu.dispatchEvent(new Event(event)); };
    for (const [name, value] of Object.entries(values)) document.getElementById(`box-${name}`).value = value;
    document.querySelector("[name=lots]").value = lots;
    set(document.querySelector("[name=model]"), model, "change");
    return [...document.querySelectorAll("#live-plans td")].slice(0, 4).map((cell) => cell.textContent);
})"""
# What a box or the window cuts off at the side, unless the box scrolls and a sign above it says so.
CUT_OFF = """() => {
    const article = document.querySelector("article");
    const harmless = "mjx-assistive-mml, mjx-stretchy-h, mjx-stretchy-v, svg, input, pre .w";  // .w: spaces
    const overflow = (box) => getComputedStyle(box).overflowX;
    const signed = (box) => box.previousElementSibling?.matches(".scroll-sign")
        && box.previousElementSibling.checkVisibility() && /auto|scroll/.test(overflow(box));
    const cuts = (box) => overflow(box) !== "visible" && box.scrollWidth > box.clientWidth + 1;
    const sticksOut = (part) => part.getBoundingClientRect().right > innerWidth;
    const inSignedBox = (part) => part !== article && (signed(part) || inSignedBox(part.parentElement));
    return [...article.querySelectorAll("*")]
        .filter((part) => part.checkVisibility() && !part.closest(harmless))
        .filter((part) => cuts(part) ? !signed(part) : sticksOut(part) && !inSignedBox(part))
        .map((part) => part.outerHTML.slice(0, 120));
}"""


def typeset(page, path):
    page.goto(path.as_uri())
    page.evaluate("""async () => {
        await window.MathJax?.startup?.promise;
        await document.fonts.ready;
        for (const fold of document.querySelectorAll("details")) fold.open = true;
        for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame);
    }""")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return tmp_path_factory.mktemp("site")


@pytest.fixture(scope="module")
def live(site):
    """Opens the live page with a scenario."""
    url = lab.built_site(site)
    with lab.browser_page() as page:
        elsewhere, errors = [], []
        page.on(
            "request",
            lambda request: (
                request.url.startswith(("file:", "blob:", "data:")) or elsewhere.append(request.url)
            ),
        )
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))

        def opened(**query):
            page.goto(f"{url}?{urlencode(query)}")
            return page

        yield opened
    assert elsewhere == errors == []


@pytest.mark.parametrize("model", ["paper", "balanced"])
@pytest.mark.parametrize("lots", ["whole", "any"])
def test_the_page_agrees_with_the_package(live, model, lots):
    plants = list(each(random_plants(200, seed=22)))
    on_the_page = live().evaluate(TYPE_AND_READ, [[p.to_dict() for p in plants], model, lots])
    for p, shown in zip(plants, on_the_page, strict=True):
        q = p.replace(lot_multiple=1) if (model, lots) == ("balanced", "any") else p
        plans = [sepq.solve(q, case, model, integer=(model, lots) != ("paper", "any")) for case in (1, 2)]
        expected = [plan.TCU for plan in plans] + [plan.Q for plan in plans]
        assert [float(text.replace(",", "")) for text in shown] == pytest.approx(expected, abs=0.00501)


def test_a_changed_formula_changes_the_script(monkeypatch):
    script = runpy.run_path(str(CHECKOUT / "docs/live/formulas.py"))["javascript"]
    before = script()
    monkeypatch.setattr(paper, "shipping_area", lambda shipped, T_D, n: shipped * T_D)
    assert script() != before


def test_move_a_slider_reopen_the_address_and_solve_the_saved_file(live, p, solve, tmp_path):
    page = live(model="balanced", theta=0.1, K=3000)
    page.get_by_role("slider", name="Unit cost").press("ArrowRight")
    cost = f"{sepq.solve(p.replace(theta=0.1, K=3000, C=51), 2, 'balanced').TCU:,.2f}"
    expect(page.locator("#live-plans")).to_contain_text(cost)
    page.goto(page.url)
    expect(page.locator("#live-plans")).to_contain_text(cost)
    page.locator("[name=lots]").select_option("any")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save as YAML").click()
    download.value.save_as(tmp_path / "scenario.yaml")
    shown = page.locator("#live-plans td").nth(1).text_content()
    assert shown != cost and shown in solve(tmp_path / "scenario.yaml", "--model", "balanced")[1]


def test_a_bad_address_is_named_as_text_and_a_short_plant_gets_a_sentence(live):
    page = live(theta="<img src=x>", model="best", K="", n=2.5, Q=1)
    for text in ('theta is "<img src=x>"', 'model is "best"', 'K is ""', 'n is "2.5"', '"Q" is no parameter'):
        expect(page.locator("#live-address")).to_contain_text(text)
    assert (
        page.locator("#live img").count() == 0 and "471,897.21" in page.locator("#live-plans").text_content()
    )
    expect(live(P=6100).locator("#live-verdict")).to_contain_text("cannot meet demand")


def test_an_address_says_what_it_falls_back_on(live):
    page = live(theta=2, model="best")
    for text in ("uses the paper's 0.07.", "uses paper."):
        expect(page.locator("#live-address")).to_contain_text(text)
    page.goto(page.url.partition("?")[0] + "?K=1&K=2#h=3")
    for text in ('"K" is given again, as "2"', "What follows # is not read"):
        expect(page.locator("#live-address")).to_contain_text(text)


def test_the_live_pages_scripts_are_small(live, site):
    scripts = [site / f"html/_static/{name}.js" for name in ("formulas", "plans", "drawing", "live")]
    assert sum(script.stat().st_size for script in scripts) < 150_000


def test_the_pages_are_edited_for_the_site_and_nothing_is_cut_off_without_a_sign_on_a_phone(live, site):
    page = live()
    page.set_viewport_size({"width": 375, "height": 700})
    for path in [site / "html/README.html", *sorted(site.glob("html/[ndp]*/**/*.html"))]:
        typeset(page, path)
        texts = page.eval_on_selector_all("article img", "images => images.map(image => image.alt)")
        assert all(len(text) > 15 and ".png" not in text for text in texts), path
        assert "Previous:" not in page.locator("article").text_content()
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, path
        assert page.evaluate(CUT_OFF) == [] and page.locator("mjx-merror").count() == 0, path
    typeset(page, site / "html/notebooks/02_derivation.html")
    page.add_style_tag(content=".scroll-sign { display: none; }")
    assert page.evaluate(CUT_OFF)


def test_the_map_leads_to_the_very_place_of_each_equation_table_and_figure(live, site):
    links = re.findall(
        r"href='\.\./(\S+)#((?:eq|table|figure)-\w+)'", (site / "html/docs/paper.html").read_text("utf-8")
    )
    assert len(set(links)) == (56 + 13) + 8 + (15 + 3)
    for file, place in links:
        assert (site / "html" / file).read_text("utf-8").count(f'id="{place}"') == 1, place


@pytest.mark.parametrize(
    ("query", "hit", "shown"),
    [
        ("Table 3", "Table 3", "Table 3."),
        ("Figure 14", "Figure 14", "Figure 14."),
        ("Figure 1", "Figure 1", "Figure 1."),
        ("Eq. 5", "Eq. 5", "(5)"),
        ("equation A.2", "Eq. A.2", "(A.2)"),
    ],
)
def test_a_search_finds_it_first_and_names_it(live, site, query, hit, shown):
    page = live()
    page.goto(f"{(site / 'html/search.html').as_uri()}?{urlencode({'q': query})}")
    first = page.locator("#search-results li a").first
    expect(first).to_contain_text(f"{hit}, in ")
    first.click()
    page.wait_for_url("**/notebooks/*")
    expect(page.locator("article :is(strong, td)").filter(has_text=shown).first).to_be_in_viewport()


@pytest.fixture
def phone(live):
    page = live()
    page.set_viewport_size({"width": 375, "height": 700})
    yield live()
    page.set_viewport_size({"width": 1366, "height": 768})


@pytest.mark.parametrize("typed", ["6100", "12,000"])
def test_the_sliders_stay_put_on_a_phone_when_there_is_no_plan(phone, typed):
    box = phone.locator("#box-P")
    box.evaluate("box => scrollBy({top: box.getBoundingClientRect().top - 200, behavior: 'instant'})")
    before = box.bounding_box()
    box.fill(typed)
    expect(phone.locator("#live-plans")).to_have_count(0)
    assert box.bounding_box() == before
    expect(phone.locator("#live-verdict")).to_be_in_viewport(ratio=0.95)


def test_the_audits_verdicts_fit_a_phone(phone, site):
    typeset(phone, site / "html/notebooks/05_audit.html")
    box = phone.locator("table", has_text="Case II has the smaller lot").bounding_box()
    assert box["x"] + box["width"] <= 375


@pytest.mark.parametrize("name", ["README", "notebooks/03_numerical_example"])
def test_each_figure_says_that_it_opens_at_full_size(phone, site, name):
    typeset(phone, site / f"html/{name}.html")
    offers = """images => images.map((image) => image.parentElement.href === image.src
        && getComputedStyle(image.parentElement, "::after").content.includes("full size"))"""
    assert set(phone.eval_on_selector_all("article img", offers)) == {True}


def test_the_front_pages_first_screen_leads_to_the_sliders(phone, site):
    typeset(phone, site / "html/README.html")
    link = phone.locator("article").get_by_role("link", name="sliders").first
    expect(link).to_be_in_viewport()
    link.click()
    expect(phone.get_by_role("slider").first).to_be_visible()


def test_no_slider_ends_on_a_value_that_is_refused(live):
    page = live()
    for slider in page.get_by_role("slider").all():
        for key in ("Home", "End"):
            slider.press(key)
            assert page.locator("#live [aria-invalid=true]").count() == 0


@pytest.mark.parametrize(("name", "text"), [("theta", "0,1"), ("P", "12,000")])
def test_a_comma_is_named(live, name, text):
    expect(live(**{name: text}).locator("#live-address")).to_contain_text("comma")
    page = live()
    page.locator(f"#box-{name}").fill(text)
    expect(page.locator("#live-verdict")).to_contain_text("comma")


@pytest.mark.parametrize(("width", "least", "per_row"), [(1366, 340, 2), (375, 300, 1)])
def test_the_charts_are_large_and_fill_the_page(live, width, least, per_row):
    live().set_viewport_size({"width": width, "height": 768})
    page = live()  # afresh, since the sidebar slides when the width changes
    boxes = [chart.bounding_box() for chart in page.locator("#live svg").all()]
    assert min(box["width"] for box in boxes) >= least and len({box["x"] for box in boxes}) == per_row
    assert 0.88 * width < max(box["x"] + box["width"] for box in boxes) <= width


@pytest.mark.parametrize("changes", [{}, {"C": 1e7}, {"P": 12, "D": 6, "K": 1e-3, "t_p": 1e-3, "t_m": 0}])
def test_the_ticks_are_round_and_put_the_best_plan_where_it_is(live, p, changes):
    chart = live(**changes).locator("#live svg").first
    plan, factors = sepq.solve(p.replace(**changes)), {"K": "e3", "M": "e6", "B": "e9"}
    for side, value in (("x", plan.Q), ("y", plan.TCU)):
        ticks = chart.locator(f".{side}-ticks text").all()
        values = [float(tick.text_content().translate(str.maketrans(factors))) for tick in ticks]
        places = [float(tick.get_attribute(side)) for tick in ticks]
        step = values[1] - values[0]
        assert len(ticks) >= 3 and f"{step:.3e}"[:5] in ("1.000", "2.000", "5.000")
        assert np.diff(values) == pytest.approx(step, rel=1e-4)
        dot = float(chart.locator("circle").get_attribute(f"c{side}"))
        assert dot == pytest.approx(np.interp(value, values, places), abs=0.2)
