"""A reader's own file: told in notebook 20, and then read everywhere with nothing retyped."""

import re
from math import sqrt
from pathlib import Path
from unittest.mock import patch

import pytest
from chapters import chapter
from picking import FLAG, answer, menus, printed_command, send, words_in

import sepq
from sepq.book import Book, ColumnPicker, Explorer
from sepq_planner.loading import plants

DATA = Path(__file__).parent.parent / "data/readings"
QUESTIONS, HISTORIES = DATA.parent / "questions", DATA.parent / "histories"
EXPORT = DATA.parent / "export.csv"
# 1,000 sold a month, made at 30 an hour for 2,000 hours a year; 80 a set-up; 25 % a year of 12.50
LOT = round(sqrt(2 * 12_000 * 80 / (0.25 * 12.5 * (1 - 12_000 / 60_000))))


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def told():
    picker = ColumnPicker()
    send(picker.upload, EXPORT)
    for header, name in (("Moved/mo", "D"), ("Line pace/hr", "P"), ("Fee", "K")):
        menus(picker, header)[0].value = name
    picker.settings.value = "hours_per_year = 2000"
    assert f"Make {LOT}" in picker.plans.value
    return picker


def test_a_chosen_column_takes_the_unit_in_its_header(told):
    units = [menus(told, header)[1].value for header in ("Moved/mo", "Line pace/hr", "Fee")]
    assert units == ["per month", "per hour", ""]


def test_a_file_in_another_language_is_told_column_by_column_and_saved():
    picker = ColumnPicker(DATA / "unknown_language.csv")
    assert "No plan" in words_in(picker) and "12000" in picker.rows.children[1].children[0].value
    for j, name in enumerate("DKh", 1):
        picker.rows.children[j].children[1].value = name
    picker.rows.children[1].children[2].value = "per month"
    picker.rows.children[3].children[2].value = "per year"
    assert "Order 6,197" in picker.plans.value
    picker.saver.button.click()
    assert sepq.plan(DATA / "unknown_language.csv", columns=picker.saver.path.value).Q.tolist() == [6197]
    picker.forget.click()
    picker.forget.click()
    assert "No plan" in words_in(picker)
    picker.use.click()
    assert "Order 6,197" in picker.plans.value
    picker.path.value = "nowhere.csv"
    assert "nowhere.csv" in picker.plans.value and not picker.rows.children


def below_the_picker(path, capsys):
    """What the next cells of notebook 20 print, or their refusals."""
    book = Book(None, {}, None, read_later=True)
    for cell in (book.advise, book.read):
        try:
            cell(path)
        except sepq.ParameterError as refusal:
            print(refusal)
    return capsys.readouterr().out


@pytest.fixture(scope="module")
def explorer(p):
    return Explorer(p)


@pytest.mark.parametrize(
    "path", sorted([*DATA.iterdir(), *QUESTIONS.iterdir(), *HISTORIES.iterdir()]), ids=lambda path: path.name
)
def test_the_widgets_print_no_flag_and_the_picker_asks_what_the_command_line_asks(
    path, explorer, solve, capsys
):
    picker = ColumnPicker(path)
    send(explorer.upload, path)
    assert not FLAG.search(words_in(picker) + words_in(explorer))
    assert not FLAG.search(below_the_picker(path, capsys))
    printed = re.findall(r"^  (\S.*?) {3,}--", solve(path, "--model", "balanced")[2], re.MULTILINE)
    assert [label for row in picker.questions.children for label in row.menu.options[1:]] == printed


@pytest.mark.parametrize(
    ("name", "answers", "plan"),
    [
        ("no_costs", [("give one set-up cost", "40"), ("give one holding rate", "20")], "Order 1,000"),
        ("no_costs", [("give one holding rate", "20 %"), ("give one set-up cost", "40")], "Order 1,000"),
        ("moulding", [("your own", "4000")], "225,000"),
        (
            "rate_or_amount",
            [
                ("the demand is 'Procura_mensal'", "month"),
                ("the set-up cost is 'Custo_encomenda'",),
                ("the holding rate is 'Taxa_posse_anual'",),
                ("the unit cost is 'Preco' (8): a lot of 900",),
            ],
            "Order 900",
        ),
    ],
)
def test_the_answers_in_the_drop_downs_lead_to_the_plan_and_are_saved(name, answers, plan, command):
    picker = ColumnPicker(QUESTIONS / f"{name}.csv")
    for words in answers:
        answer(picker, *words)
    assert plan in picker.plans.value and not picker.questions.children
    status, out, _ = command(*printed_command(picker), "--strict")
    assert status == 0 and plan in out


def test_a_fault_in_a_setting_names_its_box_and_no_flag(explorer):
    picker = ColumnPicker()
    send(picker.upload, EXPORT)
    picker.settings.value = "D=100 per week; K=40; P=50 per hour"
    send(explorer.upload, EXPORT)
    for shown in (words_in(picker), words_in(explorer)):
        assert "'For every product'" in shown and not FLAG.search(shown)


def test_an_answer_that_makes_no_sense_is_not_kept():
    picker = ColumnPicker(QUESTIONS / "rate_or_amount.csv")
    answer(picker, "the demand is 'Procura_mensal'", "moon")
    assert "moon is no unit" in picker.plans.value
    answer(picker, "the demand is 'Procura_mensal'", "month")
    assert menus(picker, "Procura_mensal")[1].value == "per month"


def test_an_uploaded_history_gives_todays_orders_everywhere(command, capsys, p):
    picker = ColumnPicker()
    send(picker.upload, HISTORIES / "items.csv")
    send(picker.history, HISTORIES / "sales.csv")
    picker.settings.value = "K=40; holding_rate=25%"
    assert "order 200 now" in picker.plans.value and "review_period=" in picker.plans.value
    assert [menus(picker, header)[0].value for header in ("Invoice date", "Qty sold")] == ["date", "D"]
    assert "order 200 now" in command(*printed_command(picker))[1]
    assert "Qty sold: D" in Path(picker.saver.path.value).read_text("utf-8")
    book = Book(picker.file, {}, None)
    book.advise(picker.file)
    assert "order 200 now" in capsys.readouterr().out and sepq.solve(book.plant, 2, "balanced").Q == 200
    explorer = Explorer(p)
    explorer.preset.value = "items.csv: V-1"
    assert ">200.00<" in explorer.plans.value


def test_a_history_on_a_sheet_of_the_same_workbook(command):
    picker = ColumnPicker(HISTORIES / "two_sheets.xlsx")
    picker.history_sheet.value = "Demand"
    answer(picker, "a month: a lot of 158")
    status, out, _ = command(*printed_command(picker), "--strict")
    assert "Order 158" in picker.plans.value and status == 0 and "Order 158" in out


def test_a_history_with_no_file_of_products_is_planned_alone():
    picker = ColumnPicker(sample=DATA / "bare_holding_cost.csv")
    assert "Sales that have no list go under 'Your file'" in words_in(picker)
    send(picker.upload, HISTORIES / "long_alone.csv")
    assert "Order 219" in picker.plans.value


def test_of_many_products_the_most_urgent_are_shown(save):
    rows = [[f"P{i}", 3650, 40, 2, 10, 500] for i in range(30)] + [["Last", 3650, 40, 2, 10, 5]]
    header = [
        "Product",
        "Annual demand",
        "Order cost",
        "Holding cost (per year)",
        "Lead time (days)",
        "On hand",
    ]
    assert "Last: order 382 now" in ColumnPicker(save([header, *rows])).plans.value


def test_a_told_file_outlasts_the_kernel_and_is_read_by_the_explorer_and_any_notebook(told, p):
    assert f"Make {LOT}" in ColumnPicker().plans.value
    explorer = Explorer(p)
    explorer.preset.value = "export.csv: Bracket"
    assert f">{LOT}.00<" in explorer.plans.value
    assert sepq.solve(Book(told.file, {}, None).plant, 2, "balanced").Q == LOT


def test_the_rest_of_notebook_20_plans_the_chosen_file(told):
    notebook = chapter.__wrapped__(20)  # not a run that other tests have kept
    assert notebook.best.Q == LOT and f"Make {LOT}" in notebook.made.text


def test_a_notebook_is_given_a_columns_file_with_its_settings(told):
    told.saver.path.value = "columns.yaml"
    told.saver.button.click()
    assert sepq.solve(Book(EXPORT, {}, None, columns_file="columns.yaml").plant, 2, "balanced").Q == LOT
    doubled = Book(EXPORT, {"hours_per_year": 4000}, None, columns_file="columns.yaml").plant
    assert pytest.approx(10) == doubled.P / doubled.D


def test_a_file_that_is_not_told_yet_points_to_notebook_20_without_a_traceback():
    with pytest.raises(sepq.ParameterError) as refusal:
        Book(EXPORT, {}, None)
    (shown,) = refusal.value._render_traceback_()
    assert "notebook 20" in shown and not FLAG.search(shown)


def test_in_notebook_20_itself_an_open_question_points_to_the_form():
    picker = ColumnPicker()
    send(picker.upload, EXPORT)
    book = Book(None, {}, None, read_later=True)
    for cell in (book.advise, book.read):
        with pytest.raises(sepq.ParameterError, match="Answer in the form above") as refusal:
            cell(picker.file)
        assert "notebook 20" not in str(refusal.value) and not refusal.typename.startswith("_")


@pytest.mark.parametrize("mark", [", ", ",", "; ", " "])
def test_a_setting_whose_name_has_several_words_is_kept_whole(save, mark):
    picker = ColumnPicker(save("Product,Annual demand,Holding cost (per year)\nHinge,10400,2\n"))
    picker.settings.value = mark.join(["set-up cost = 50", "service level = 99%", "lead time = 2 weeks"])
    assert picker.settings.value == "set-up cost=50; service level=99%; lead time=2 weeks"
    assert "Order 721" in picker.plans.value


def test_start_afresh_asks_first_and_any_change_withdraws_the_question(told):
    told.forget.click()
    assert "Press again" in words_in(told) and f"Make {LOT}" in ColumnPicker().plans.value
    told.settings.value = "hours_per_year=2000; C_s=0"
    told.forget.click()
    assert f"Make {LOT}" in ColumnPicker().plans.value
    told.forget.click()
    assert "No plan" in words_in(told) and "No plan" in words_in(ColumnPicker(told.file))


def test_the_range_of_a_fixed_t_p_does_not_stop_notebook_20(save):
    path = save("D: 100\nK: 5\nh: 1\nP: 500\nt_p: 0.1\nt_p_min: 0.05\nt_p_max: 1\n", ".yaml")
    book = Book(path, {}, None)
    assert sepq.optimize(book.plant, case=2, **book.choices).Q == 50  # one run


def test_a_damaged_record_or_a_file_that_is_gone_is_passed_over(told):
    told.file.unlink()
    assert ColumnPicker(sample=DATA / "bare_holding_cost.csv").file.name == "bare_holding_cost.csv"
    Path("my_files/.told.json").write_text("[{")
    assert ColumnPicker(sample=DATA / "bare_holding_cost.csv").file.name == "bare_holding_cost.csv"


def test_a_setting_replaces_an_earlier_one_for_its_input_however_that_was_spelt(save):
    path = save("Product,Annual demand,Holding cost (per year)\nHinge,10400,2\n")
    picker = ColumnPicker(path)
    picker.settings.value = "set-up cost=40; K=50"
    assert "Order 721" in picker.plans.value and picker.settings.value == "K=50"
    picker.settings.value = "set-up cost=40"
    assert "Order 721" in ColumnPicker(path, {"K": 50}).plans.value


def test_a_file_is_surveyed_once_for_its_questions_rows_and_plans(save):
    path = save("Product,Annual demand,Set-up cost,Holding cost (per year)\nHinge,10400,50,2\n")
    with patch.object(plants, "survey_of", wraps=plants.survey_of) as surveyed:
        assert "Order 721" in ColumnPicker(path).plans.value
    assert surveyed.call_count == 1
