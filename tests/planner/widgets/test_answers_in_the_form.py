"""In notebook 20 an open question holds its product back, and each kind of answer is taken and kept."""

import pytest
from exports import AS_COLUMNS, QUESTIONED, items, lot
from picking import answer, menus, printed_command, send, words_in

import sepq
from sepq.book import Book, ColumnPicker, Explorer

LINES = "Tea,East,3650,50,2\nRice,West,3650,50,2\n"


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def asked(kind):
    picker = ColumnPicker()
    send(picker.upload, "items.csv", items("Tea", "Rice"))
    send(picker.history, "sales.csv", QUESTIONED[kind].sales)
    return picker


@pytest.mark.parametrize("kind", QUESTIONED)
def test_tea_has_no_figures_until_the_answer_which_is_kept_and_saved(kind, command, p):
    _, answers, each_day = QUESTIONED[kind]
    picker, explorer = asked(kind), Explorer(p)
    assert picker.questions.children and "Tea\n" not in picker.plans.value
    with pytest.raises(sepq.ParameterError, match="Answer in the form above"):
        Book(picker.file, {}, None, product="Tea")
    explorer.preset.value = next(label for label in explorer.presets if label.endswith(("Tea", "items.csv")))
    assert "No plan" in explorer.message.value and explorer.results.layout.display == "none"

    for words in answers:
        answer(picker, words)
    plan = f"Tea\n  {lot(365 * each_day, 50, 2)}"
    assert plan in picker.plans.value and plan in ColumnPicker().plans.value
    status, out, _ = command(*printed_command(picker))
    assert status == 0 and plan in out


def test_the_other_products_are_planned_and_the_one_that_waits_is_named():
    shown = asked("launch").plans.value
    assert "question is answered: Tea." in shown and f"Rice\n  {lot(3650, 50, 2)}" in shown


@pytest.mark.parametrize(
    ("kind", "flag", "told", "other", "each_day"),
    [
        ("status", "--keep", "Status=Shipped", "Status=Shipped; Status=Cancelled", 15),
        ("copies", "--answer", "copies=drop", "copies=count", 20),
    ],
)
def test_an_answer_is_shown_and_can_be_changed_or_taken_back(kind, flag, told, other, each_day):
    picker = asked(kind)
    answer(picker, *QUESTIONED[kind].answers)
    box = picker.boxes_by_flag[flag]
    assert box.value == told
    box.value = other
    assert f"Tea\n  {lot(365 * each_day, 50, 2)}" in ColumnPicker().plans.value
    box.value = ""
    assert picker.questions.children and "Tea\n" not in picker.plans.value


def test_a_misspelt_answer_is_refused_and_loses_none():
    picker = asked("copies")
    answer(picker, "they are copies")
    picker.boxes_by_flag["--answer"].value = "copies=dorp"
    assert "Not taken" in words_in(picker) and picker.boxes_by_flag["--answer"].value == "copies=drop"


def test_saying_what_a_column_is_leaves_the_choice_of_its_rows():
    picker = ColumnPicker()
    send(picker.upload, "a.csv", "Product,Line,Annual demand,Order cost,Holding cost (per year)\n" + LINES)
    picker.boxes_by_flag["--keep"].value = "Line=East"
    menus(picker, "Line")[0].value = "description"
    assert "Tea" in picker.plans.value and "Rice" not in picker.plans.value


def test_products_as_columns_need_no_list_once_the_layout_is_told(command):
    picker = ColumnPicker()
    send(picker.upload, "sales.csv", AS_COLUMNS)
    picker.settings.value = "K=50; h=2 per year"
    assert "Order" not in picker.plans.value
    answer(picker, "the rows are past sales")
    answer(picker, "each column of numbers is a product")
    for shown in (picker.plans.value, ColumnPicker().plans.value, command(*printed_command(picker))[1]):
        assert f"Tea\n  {lot(3650, 50, 2)}" in shown and f"Rice\n  {lot(4 * 365, 50, 2)}" in shown
