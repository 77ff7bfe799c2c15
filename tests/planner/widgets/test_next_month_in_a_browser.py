"""The second month in JupyterLab. One kernel of notebook 20 serves all the tests, each with its own files."""

import os
import shlex

import lab
import pytest
from exports import NO_COST, QUESTIONED, SUMMER, WITH_COST, items, lot, months, sales
from playwright.sync_api import expect

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not lab.BROWSER and not os.environ.get("CI"), reason="no Chromium on PATH"),
]


class Picker:
    def __init__(self, page):
        self.page, self.all = page, page.locator(".sepq-columns")
        self.settings = self.all.get_by_placeholder("such as K=40")

    def upload(self, name, text, button="Your file"):
        lab.upload(self.page, self.all, {"name": name, "mimeType": "", "buffer": text.encode()}, button)

    def shows(self, *texts):
        for text in texts:
            expect(self.all).to_contain_text(text)

    def answer(self, words, typed=None):
        question = self.all.locator(".sepq-question", has_text=words)
        label = question.locator("option", has_text=words).inner_text()
        question.locator("select").select_option(label=label)
        if typed:
            type_into(question.locator("input"), typed)

    def press(self, button):
        self.all.get_by_role("button", name=button, exact=True).click()

    def save(self):
        self.press("Save")
        return shlex.split(self.all.get_by_text("To use it:").inner_text().partition("To use it: sepq ")[2])


def type_into(box, text):
    box.fill(text)
    box.press("Enter")


@pytest.fixture(scope="module")
def picker(tmp_path_factory):
    """Below it stands an explorer, which shares `my_files` with it as that of notebook 06 does."""
    expect.set_options(timeout=60_000)
    folder = tmp_path_factory.mktemp("lab")
    with lab.server(folder, "20_your_plant.ipynb") as url, lab.browser_page(height=2600) as page:
        lab.open_notebook(page, url)
        page.evaluate("""() => {
            const notebook = jupyterapp.shell.currentWidget.content.model.sharedModel;
            const at = notebook.cells.findIndex(cell => cell.source.includes("picker = "));
            notebook.deleteCellRange(at + 3, notebook.cells.length);
            notebook.deleteCellRange(3, at);
            notebook.addCell({cell_type: "code", source: "sepq.book.Explorer(sepq.example())"});
            jupyterapp.commands.execute("notebook:run-all-cells");
        }""")
        expect(page.locator(".sepq-explorer img")).to_be_visible()
        yield Picker(page)


def test_the_cell_below_names_its_file_and_is_withdrawn(picker):
    below = picker.page.locator(".jp-Cell", has_text="book.advise").locator(".jp-OutputArea")
    expect(below).to_contain_text("For template.yaml")
    picker.upload("first.csv", WITH_COST)
    expect(below).to_contain_text("Run this cell, and those below it, again")
    expect(below).not_to_contain_text("Make")


def test_a_value_for_all_lapses_and_one_typed_now_overrules(picker):
    picker.upload("costs.csv", NO_COST)
    picker.answer("give one set-up cost for all", "40")
    picker.shows("Order 312")
    picker.upload("costs.csv", WITH_COST)
    picker.shows("Order 987", "K = 40, has lapsed")
    lapse, plan = picker.all.get_by_text("has lapsed"), picker.all.get_by_text("Order 987")
    assert lapse.bounding_box()["y"] < plan.bounding_box()["y"]
    expect(lapse).to_have_css("font-size", "13px")
    type_into(picker.settings, "K=40")
    picker.shows("Order 312", "overrules 'Order cost'", "Order cost overruled")


def test_headers_that_move_on_are_asked_about_again(picker):
    picker.upload("months.csv", months(*SUMMER))
    picker.answer("the mean of 'Jun 26' to 'Nov 26'")
    picker.shows(lot(125 * 12, 50, 2))
    picker.upload("months.csv", months(*SUMMER[1:], "Dec 26", sold=200))
    picker.answer("the mean of 'Jul 26' to 'Dec 26'")
    picker.shows(lot(225 * 12, 50, 2))
    expect(picker.all).not_to_contain_text("Jun 26")


def test_saved_answers_are_each_files_own_and_a_missing_file_loses_none(picker, command):
    commands = []
    for name, cost in (("a.csv", 40), ("b.csv", 400)):
        picker.upload(name, NO_COST)
        picker.answer("give one set-up cost for all", str(cost))
        picker.shows(lot(3650, cost, 3))
        picker.press("Use saved")
        picker.shows("no such file", lot(3650, cost, 3))
        commands.append(picker.save())
    picker.upload("a.csv", NO_COST)
    picker.shows("Order 312")
    assert "Order 312" in command(*commands[0])[1] and "Order 987" in command(*commands[1])[1]


def test_sales_follow_their_list_may_have_its_name_and_can_be_taken_off(picker):
    picker.upload("last.csv", WITH_COST)
    picker.shows("Order 987")
    picker.upload("export.csv", items("Tea"))
    picker.shows("A history that you add now is for export.csv")
    picker.upload("export.csv", sales("Tea"), "Sales history")
    picker.shows("export.csv, with the sales in export.csv", lot(3650, 50, 2))
    picker.press("Take off")
    picker.shows("missing D")
    type_into(picker.all.get_by_placeholder("or the path of a file"), "my_files/last.csv")
    picker.shows("Order 987")


@pytest.mark.parametrize("kind", ["status", "launch"])
def test_a_question_holds_its_product_back_until_it_is_answered(picker, kind):
    history, (words,), each_day = QUESTIONED[kind]
    picker.upload(f"{kind}.csv", items("Tea", "Rice"))
    picker.shows(f"is for {kind}.csv")
    picker.upload("sales.csv", history, "Sales history")
    picker.shows("No plan until a question is answered: Tea")
    expect(picker.all).not_to_contain_text("Tea Order")
    picker.answer(words)
    picker.shows(f"Tea {lot(365 * each_day, 50, 2)}")


# The words of a box that are drawn on more than one line.
BROKEN_WORDS = """box => {
    const text = box.firstChild, range = document.createRange();
    return [...text.data.matchAll(/[\\w,.]+/g)].filter((word) => {
        range.setStart(text, word.index);
        range.setEnd(text, word.index + word[0].length);
        return range.getClientRects().length > 1;
    }).map((word) => word[0]);
}"""


def test_a_wide_table_scrolls_and_no_number_is_broken(picker):
    header = "Product,Annual demand,Order cost,Holding cost (per year),Lead time (days),On hand,Lot size"
    header += ",Unit cost,Demand sd (per week)\n"
    rows = [f"Stainless steel hinge {'long ' * k}no. {k}" + ",36500,40,2,10,50,700,4,9\n" for k in range(15)]
    picker.upload("wide.csv", header + "".join(rows))
    picker.shows("order 1,208 now")
    picker.page.evaluate("""() => {
        const notebook = jupyterapp.shell.currentWidget.content;
        const isIt = (cell) => cell.model.sharedModel.source.includes("book.advise");
        notebook.activeCellIndex = notebook.widgets.findIndex(isIt);
        jupyterapp.commands.execute("notebook:run-cell");
    }""")
    below = picker.page.locator(".jp-Cell", has_text="book.advise").locator(".jp-OutputArea")
    expect(below).to_contain_text("For wide.csv")
    for place in (picker.all, below):
        assert place.locator("pre", has_text="order 1,208 now").evaluate(BROKEN_WORDS) == []
        table = place.locator("pre", has_text="Reorder at")
        assert table.evaluate("box => { box.scrollLeft = 50; return box.scrollLeft; }") == 50
        assert table.bounding_box()["height"] < 18 * (table.inner_text().count("\n") + 1)


def test_a_preset_loads_the_product_that_it_names_or_is_let_go(picker):
    header, rows = "Product,Annual demand,Order cost,Holding cost (per year)\n", ["A,3650,40,3\n"]
    rows += ["B,3650,400,3\n", "Bad,3650,x,3\n"]
    explorer = picker.page.locator(".sepq-explorer")
    presets = explorer.locator("select").first
    lab.upload(
        picker.page, explorer, {"name": "p.csv", "mimeType": "", "buffer": (header + "".join(rows)).encode()}
    )
    expect(explorer.get_by_text("312.00", exact=True).first).to_be_visible()
    picker.upload("p.csv", header + "".join(rows[1:] + rows[:1]))
    picker.shows("p.csv")
    presets.select_option("p.csv: B")
    expect(explorer.get_by_text("987.00", exact=True).first).to_be_visible()
    presets.select_option("p.csv: Bad")
    expect(explorer).to_contain_text("No plan: p.csv, Bad")
    expect(presets).to_have_value("Presets…")
