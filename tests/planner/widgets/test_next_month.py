"""The picker's answers over several uploads, saves and restarts."""

import random
import re
import shutil
from html import unescape
from pathlib import Path

import pytest
from chapters import chapter
from exports import NO_COST, SUMMER, WITH_COST, items, lot, months, sales
from picking import answer, menus, printed_command, send, words_in

import sepq
from sepq.book import Book, ColumnPicker
from sepq_planner.widgets import my_files

STORED = Path(__file__).parents[2] / "stored/1.3_files/picker"
TEA = lot(3650, 50, 2)


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def with_uploads(*uploads):
    picker = ColumnPicker()
    for name, text in uploads:
        send(picker.history if "Qty sold" in text else picker.upload, name, text)
    return picker


def test_the_settings_cell_shows_that_it_overrules_and_is_not_kept(save):
    picker = ColumnPicker(save(WITH_COST), {"K": 40})
    assert "The settings cell sets K = 40, which overrules 'Order cost'" in words_in(picker)
    assert "Order 312" in picker.plans.value and "Order cost overruled" in words_in(picker)
    picker.settings.value = "days_per_year=250"
    assert "Order 987" in ColumnPicker().plans.value


def test_a_wrong_upload_loses_no_answer():
    picker = with_uploads(("a.csv", months(*SUMMER)))
    answer(picker, "the demand is the mean of")
    send(picker.upload, "a.csv", NO_COST)
    send(picker.upload, "a.csv", months(*SUMMER))
    assert lot(1500, 50, 2) in picker.plans.value


def test_an_answer_follows_its_header_though_a_flag_would_give_its_place():
    picker = with_uploads(("a.csv", "Product,Annual demand,Fee $,Rent $ (per year)\nValve,3650,400,3\n"))
    for j, name in ((2, "K"), (3, "h")):
        picker.rows.children[j].children[1].value = name
    send(picker.upload, "a.csv", "Product,Annual demand,Rent $ (per year),Fee $\nValve,3650,3,400\n")
    assert "Order 987" in picker.plans.value


def test_other_notebooks_say_what_has_lapsed(capsys):
    picker = with_uploads(("a.csv", NO_COST))
    picker.settings.value = "K=40"
    send(picker.upload, "a.csv", WITH_COST)
    assert Book(picker.file, {}, None).plant.K == 400 and "has lapsed" in capsys.readouterr().out


@pytest.mark.parametrize("restarts", [False, True])
def test_sales_that_come_first_go_to_their_products(restarts):
    picker = with_uploads(("other.csv", WITH_COST), ("sales.csv", sales("Tea")))
    picker = ColumnPicker() if restarts else picker
    send(picker.upload, "items.csv", items("Tea"))
    assert TEA in picker.plans.value and "Order 987" in ColumnPicker("my_files/other.csv").plans.value


def test_each_file_keeps_its_sales_though_they_have_one_name():
    uploads = [("tea.csv", items("Tea")), ("sales.csv", sales("Tea"))]
    picker = with_uploads(*uploads, ("sales.csv", sales("Rice", each_day=40)), ("rice.csv", items("Rice")))
    assert lot(40 * 365, 50, 2) in picker.plans.value and TEA in ColumnPicker("my_files/tea.csv").plans.value


def test_sales_that_follow_their_products_stay_with_them():
    picker = with_uploads(("a.csv", items("Valve")), ("sales.csv", sales("Valve")), ("b.csv", WITH_COST))
    assert "sales.csv" not in words_in(picker) and TEA in ColumnPicker("my_files/a.csv").plans.value


def test_an_answer_on_a_history_that_is_taken_off_lapses():
    products = "Product,Date,Annual demand,Order cost,Holding cost (per year)\nValve,2026-11-30,3650,400,3\n"
    picker = with_uploads(("a.csv", products), ("sales.csv", sales("Valve")))
    menus(picker, "history:Date")[1].value = "year first"
    picker.take_off.click()
    assert "Order 987" in picker.plans.value and "'Date' has lapsed" in words_in(picker)


def test_a_file_that_is_out_of_reach_for_a_while_keeps_its_answers(save):
    path = save(NO_COST)
    ColumnPicker(path).settings.value = "K=40"
    away = path.rename("away.csv")
    with_uploads(("b.csv", WITH_COST))
    away.rename(path)
    assert "Order 312" in ColumnPicker(path).plans.value


def test_a_sample_can_be_typed_as_the_notebook_names_it():
    picker = ColumnPicker()
    picker.path.value = "params/products.csv"
    assert "Make " in picker.plans.value


@pytest.mark.filterwarnings("ignore::sepq.InputNote")
def test_what_release_1_3_kept_opens_with_all_its_answers():
    shutil.copytree(STORED / "kept", "my_files")
    picker = ColumnPicker()
    assert "Order 729" in picker.plans.value and picker.settings.value == "K=40; C=6"
    assert not picker.questions.children and "lapsed" not in words_in(picker)
    plant = sepq.load(picker.file, columns=STORED / "columns.yaml", strict=True)
    assert pytest.approx((1000, 40, 3, 0.05)) == (plant.D, plant.K, plant.C, plant.theta)

    assert "Tea: order 468 now" in ColumnPicker("my_files/shop.csv").plans.value
    send(picker.upload, "shop.csv", "Product,Unit cost,Order cost\nTea,4,300\n")
    assert lot(3650, 300, 1) in picker.plans.value and "K = 30, has lapsed" in words_in(picker)


def test_what_release_1_4_kept_opens_with_its_sales_and_its_answer():
    shutil.copytree(STORED.parents[1] / "1.4_files/picker/kept", "my_files")
    picker = ColumnPicker()
    assert TEA in picker.plans.value and picker.settings.value == "K=50"


def random_export(rng):
    """Of Tea or of Valve, with some of its columns, in any order."""
    first = rng.randrange(3)
    dated = [(month, rng.randint(50, 90)) for month in SUMMER[first : first + rng.choice([3, 4])]]
    groups = [
        rng.choice([[("Annual demand", 3650)], dated, []]),
        rng.choice([[("Order cost", 400)], [("Fee $", 90)], []]),
        rng.choice([[("Holding cost (per year)", 3)], [("Unit cost", 8)]]),
        rng.choice([[(f"Stock {rng.choice(['30 Nov', '31 Dec'])}", 70), ("Lead time (days)", 7)], []]),
    ]
    rng.shuffle(groups)
    columns = [("Product", rng.choice(["Tea", "Valve"])), *(pair for group in groups for pair in group)]
    return "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def give_an_answer(picker, rng):
    if not picker.questions.children:
        return
    row = rng.choice(picker.questions.children)
    k = rng.randrange(len(row.question.answers))
    row.menu.index = k + 1
    if row.question.answers[k].placeholder in ("<amount>", "<number>"):
        row.box.value = str(rng.randint(10, 30))
    if row.unfinished and row.unfinished.placeholder == "<time>":
        row.box.value = "week"


def act(picker, action, rng):
    name = rng.choice(["export.csv", "other.csv"])
    if action == "upload":
        send(picker.upload, name, random_export(rng))
    elif action == "sales":
        send(picker.history, name, sales(rng.choice(["Tea", "Valve"]), each_day=rng.randint(5, 20)))
    elif action == "answer":
        give_an_answer(picker, rng)
    elif action == "type":
        picker.settings.value += rng.choice(["; K=25", "; h=2 per year", "; D=900 per year"])
    elif action == "save":
        printed_command(picker)
    elif action != "restart":
        getattr(picker, action).click()
    return ColumnPicker() if action == "restart" else picker


def answers_by_file():
    """What each answer is about: a header, or an input. A later answer may change what it says."""
    return {
        Path(request.label): {*(told.header.split(":")[-1] for told in request.told), *request.settings}
        for request in my_files.remembered()
    }


def lapsed(picker):
    """The words on the screen that tell of an answer's loss."""
    return " ".join(re.findall(r"(?:what you told of|earlier value for all,) .*", words_in(picker)))


ACTIONS = {"upload": 4, "answer": 8, "sales": 2, "type": 2, "save": 1, "use": 1, "restart": 1}
ACTIONS |= {"take_off": 1, "forget": 0.3}


@pytest.mark.parametrize("seed", range(3))
def test_the_screen_shows_the_printed_commands_plan_and_no_answer_goes_without_a_word(seed, command):
    rng = random.Random(seed)
    picker = with_uploads(("export.csv", WITH_COST))
    for action in rng.choices(list(ACTIONS), list(ACTIONS.values()), k=30):
        before, said_before = answers_by_file(), lapsed(picker)
        picker = act(picker, action, rng)
        after = answers_by_file()
        for path, subjects in before.items():
            if not (action == "forget" and path == picker.file):
                lost = subjects - after[path]
                assert all(subject in said_before + lapsed(picker) for subject in lost), (action, lost)

        on_screen = unescape(re.search("<pre.*?>(.*)</pre>", picker.plans.value, re.DOTALL)[1]).strip()
        offered, picker.saver.path.value = picker.saver.path.value, "check.yaml"
        printed = command(*printed_command(picker), "--model", "balanced")[1]
        picker.saver.path.value = offered
        assert printed.strip() == on_screen, action


def test_notebook_09_takes_a_plant_with_no_run_time_and_no_shipments():
    picker = with_uploads(("a.csv", WITH_COST))
    notebook = chapter.__wrapped__(9, str(picker.file))
    assert "987 items in Case I" in notebook.made.text and not re.search(r"\b(nan|inf)\b", notebook.made.text)
    r = (0.7 * 0.7 / 1.3) ** 0.5  # the best lot over the plan's, with D and K 30 % down and h 30 % up
    worst = 100 * ((r + 1 / r) / 2 - 1)
    assert 0.75 * worst < notebook.compared[0][-1] <= 1.01 * worst
