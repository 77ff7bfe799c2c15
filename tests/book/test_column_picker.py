"""A reader's own file: told in notebook 07, and then read everywhere with nothing retyped."""

import re
import shlex
from datetime import datetime
from html import unescape
from math import sqrt
from pathlib import Path

import pytest
from chapters import chapter

import sepq
from sepq.book import Book, ColumnPicker, Explorer
from sepq.files._request import Request
from sepq.planner._questions import inquire

DATA = Path(__file__).parent.parent / "data/readings"
EXPORT = DATA.parent / "export.csv"
# 1,000 sold a month, made at 30 an hour for 2,000 hours a year; 80 a set-up; 25 % a year of 12.50
LOT = round(sqrt(2 * 12_000 * 80 / (0.25 * 12.5 * (1 - 12_000 / 60_000))))
FLAG = re.compile(r"(?<![\w-])--[a-z]")


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def send(button, path):
    content = memoryview(Path(path).read_bytes())
    about = {"name": Path(path).name, "type": "", "size": len(content), "last_modified": datetime.now()}
    button.value = [about | {"content": content}]


def menus(picker, header):
    """The drop-downs for a column's input and its unit."""
    (row,) = [row for row in picker.rows.children if f"<b>{header}</b>" in row.children[0].value]
    return row.children[1:]


def words_in(widget):
    """All that a widget shows as text."""
    if hasattr(widget, "children"):
        return " ".join(map(words_in, widget.children))
    labels = [option if isinstance(option, str) else option[0] for option in getattr(widget, "options", ())]
    value = getattr(widget, "value", "")
    return " ".join([*labels, unescape(re.sub("<.*?>", "", value)) if isinstance(value, str) else ""])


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
    assert sepq.plan(DATA / "unknown_language.csv", columns="columns.yaml").Q.tolist() == [6197]
    picker.forget.click()
    assert "No plan" in words_in(picker)
    picker.use.click()
    assert "Order 6,197" in picker.plans.value
    picker.path.value = "nowhere.csv"
    assert "nowhere.csv" in picker.plans.value and not picker.rows.children


@pytest.mark.parametrize("path", sorted(DATA.iterdir()), ids=lambda path: path.name)
def test_the_widgets_print_no_flag_and_the_picker_asks_what_the_command_line_asks(path, p):
    picker, explorer = ColumnPicker(path), Explorer(p)
    send(explorer.upload, path)
    assert not FLAG.search(words_in(picker) + words_in(explorer))
    asked = [question.answers for question in inquire(Request(path)).questions]
    assert [row.question.answers for row in picker.questions.children] == asked


def test_the_command_that_save_prints_gives_the_same_lot(told, command):
    told.saver.button.click()
    printed = words_in(told.saver.status).partition("To use it: sepq ")[2]
    status, out, _ = command(*shlex.split(printed), "--strict")
    assert status == 0 and f"Make {LOT}" in out


def test_a_told_file_outlasts_the_kernel_and_is_read_by_the_explorer_and_any_notebook(told, p):
    assert f"Make {LOT}" in ColumnPicker().plans.value
    explorer = Explorer(p)
    explorer.preset.value = "export.csv: Bracket"
    assert f">{LOT}.00<" in explorer.plans.value
    assert sepq.solve(Book(told.file, {}, None).plant, 2, "balanced").Q == LOT


def test_the_rest_of_notebook_07_plans_the_chosen_file(told):
    notebook = chapter.__wrapped__(7)  # not a run that other tests have kept
    assert notebook.best.Q == LOT and f"Make {LOT}" in notebook.made.text


def test_a_notebook_is_given_a_columns_file_with_its_settings(told):
    told.saver.button.click()
    assert sepq.solve(Book(EXPORT, {}, None, columns_file="columns.yaml").plant, 2, "balanced").Q == LOT
    doubled = Book(EXPORT, {"hours_per_year": 4000}, None, columns_file="columns.yaml").plant
    assert pytest.approx(10) == doubled.P / doubled.D


def test_a_file_that_is_not_told_yet_points_to_notebook_07_without_a_traceback():
    with pytest.raises(sepq.ParameterError) as refusal:
        Book(EXPORT, {}, None)
    (shown,) = refusal.value._render_traceback_()
    assert "notebook 07" in shown and not FLAG.search(shown)


def test_a_damaged_record_or_a_file_that_is_gone_is_passed_over(told):
    told.file.unlink()
    assert ColumnPicker(sample=DATA / "bare_holding_cost.csv").file.name == "bare_holding_cost.csv"
    Path("my_files/.told.json").write_text("[{")
    assert ColumnPicker(sample=DATA / "bare_holding_cost.csv").file.name == "bare_holding_cost.csv"
