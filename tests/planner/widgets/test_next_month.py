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
from samples import workbook

import sepq
from sepq.book import Book, ColumnPicker
from sepq_planner.notebooks import read_preset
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


def plan_of(name):
    """What a list shows after a restart."""
    return ColumnPicker(f"my_files/{name}").plans.value


def tea(each_day):
    return lot(365 * each_day, 50, 2)


def sold(each_day):
    return "sales.csv", sales("Tea", each_day=each_day)


NORTH, SOUTH = ("north.csv", items("Tea")), ("south.csv", items("Tea"))


def test_each_list_keeps_its_own_history_though_they_have_one_name_and_one_product():
    with_uploads(NORTH, sold(10), SOUTH, sold(40))
    assert tea(10) in plan_of("north.csv") and tea(40) in plan_of("south.csv")


def test_a_new_history_stays_with_its_list_when_another_is_opened():
    with_uploads(SOUTH, sold(40), NORTH, sold(10))
    picker = with_uploads(sold(20))  # next month
    picker.path.value = "my_files/south.csv"
    assert tea(40) in picker.plans.value and tea(20) in plan_of("north.csv")


def test_a_history_that_was_meant_for_another_list_destroys_no_file():
    picker = with_uploads(NORTH, sold(10), sold(40), sold(40), SOUTH)
    assert "missing D" in words_in(picker)
    assert {path.read_text() for path in Path("my_files").rglob("sales*.csv")} == {sold(10)[1], sold(40)[1]}
    picker.path.value = "my_files/north.csv"
    picker.history_path.value = "my_files/north.csv.sales/sales.1.csv"
    assert tea(10) in picker.plans.value


def test_the_form_asks_for_the_list_first_and_then_says_whose_a_history_will_be():
    picker = ColumnPicker()
    assert picker.history.disabled and picker.history_path.disabled
    assert "Choose your list of products first" in words_in(picker)
    send(picker.upload, *NORTH)
    assert not picker.history.disabled and "A history that you add now is for north.csv" in words_in(picker)


def by_month(**demands):
    """A workbook with a sheet for each month."""
    header = ["Product", "Annual demand", "Order cost", "Holding cost (per year)"]
    return workbook(Path("book.xlsx"), **{month: [header, ["Tea", D, 50, 2]] for month, D in demands.items()})


@pytest.mark.parametrize("is_uploaded", [True, False])
@pytest.mark.parametrize(("month", "D"), [("Jan", 9000), ("Dec", 4000)])
def test_a_new_sheet_brings_the_question_back_and_a_plan_names_its_sheet(is_uploaded, month, D, capsys):
    def opened(**demands):
        picker = ColumnPicker()
        if is_uploaded:
            send(picker.upload, by_month(**demands))
        else:
            picker.path.value = str(by_month(**demands))
        return picker

    answer(opened(Nov=1000, Dec=3000), "sheet 'Dec'")
    picker = opened(Nov=1000, Dec=4000)
    assert lot(4000, 50, 2) in picker.plans.value and "sheet 'Dec'" in picker.title.value

    picker = opened(Nov=1000, Dec=4000, Jan=9000)
    for shown in (picker, ColumnPicker()):
        assert "has gained 'Jan'" in words_in(shown) and "Order" not in shown.plans.value
    for elsewhere in (lambda: Book(picker.file, {}, None), lambda: read_preset(picker.file, "")):
        with pytest.raises(sepq.ParameterError, match="has lapsed"):
            elsewhere()

    answer(picker, f"sheet {month!r}")
    assert lot(D, 50, 2) in picker.plans.value and lot(D, 50, 2) in ColumnPicker().plans.value
    Book(picker.file, {}, None).advise(picker.file)
    assert f"For book.xlsx, sheet {month!r}:" in capsys.readouterr().out


def test_a_new_sheet_of_sales_brings_its_question_back():
    def sheets(**rates):
        rows = {
            name: [line.split(",") for line in sold(rate)[1].splitlines()] for name, rate in rates.items()
        }
        return workbook(Path("sales.xlsx"), **rows)

    picker = with_uploads(NORTH)
    send(picker.history, sheets(Nov=10, Dec=20))
    answer(picker, "sheet 'Dec'")
    assert tea(20) in picker.plans.value and "sales.xlsx, sheet 'Dec'" in picker.title.value
    send(picker.history, sheets(Nov=10, Dec=20, Jan=40))
    assert "Order" not in picker.plans.value
    picker.history_sheet.value = "Jan"
    assert tea(40) in picker.plans.value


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
    earlier = Path("my_files/sales/export.csv").read_bytes()
    send(picker.history, "export.csv", sold(40)[1])
    assert tea(40) in plan_of("export.csv") and Path("my_files/sales/export.csv").read_bytes() == earlier


def test_what_release_2_0_kept_opens_with_each_lists_sales_and_its_sheet():
    shutil.copytree(STORED.parents[1] / "2.0_my_files", "my_files")
    picker = ColumnPicker()
    assert lot(3000, 50, 2) in picker.plans.value and "book.xlsx, sheet 'Dec'" in picker.title.value
    assert tea(20) in plan_of("north.csv") and lot(365 * 40, 80, 2) in plan_of("south.csv")
    send(picker.upload, by_month(Nov=1000, Dec=3000, Jan=9000))
    assert "has gained 'Jan'" in words_in(picker)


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
    name = rng.choice(LISTS)
    if action == "upload":
        send(picker.upload, name, random_export(rng))
    elif action == "sales":
        send(picker.history, name, sales(rng.choice(["Tea", "Valve"]), each_day=rng.randint(5, 20)))
    elif action == "open":
        picker.path.value = ""
        picker.path.value = f"my_files/{name}"
    elif action == "forget":
        picker.forget.click()
        picker.forget.click()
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


def histories_by_file():
    return {Path(one.label): Path(one.history).read_text() for one in my_files.remembered() if one.history}


def lapsed(picker):
    """The words on the screen that tell of an answer's loss."""
    return " ".join(re.findall(r"(?:what you told of|earlier value for all,) .*", words_in(picker)))


WAITING = re.compile("No plan until .*\n?")  # the command may say this among its errors
LISTS = ["export.csv", "other.csv"]
ACTIONS = {"upload": 4, "answer": 8, "sales": 5, "type": 2, "save": 1, "use": 1, "restart": 1}
ACTIONS |= {"open": 3, "take_off": 1, "forget": 0.3}


@pytest.mark.parametrize("seed", range(3))
def test_of_two_lists_each_keeps_its_answers_and_history_and_shows_its_commands_plan(seed, command):
    rng = random.Random(seed)
    picker = with_uploads(*((name, WITH_COST) for name in LISTS))
    for action in rng.choices(list(ACTIONS), list(ACTIONS.values()), k=30):
        before, said_before = answers_by_file(), lapsed(picker)
        histories, on_the_screen = histories_by_file(), picker.file
        picker = act(picker, action, rng)
        changed = {path for path, _ in histories.items() ^ histories_by_file().items()}
        assert changed <= ({on_the_screen} if action in ("sales", "take_off", "forget") else set()), action
        after = answers_by_file()
        for path, subjects in before.items():
            if not (action == "forget" and path == picker.file):
                lost = subjects - after[path]
                assert all(subject in said_before + lapsed(picker) for subject in lost), (action, lost)

        blocks = re.findall("<pre.*?>(.*?)</pre>", picker.plans.value, re.DOTALL)
        on_screen = unescape("".join(blocks)).strip()
        offered, picker.saver.path.value = picker.saver.path.value, "check.yaml"
        printed = command(*printed_command(picker), "--model", "balanced")[1]
        picker.saver.path.value = offered
        assert WAITING.sub("", printed).strip() == WAITING.sub("", on_screen).strip(), action


def test_notebook_09_takes_a_plant_with_no_run_time_and_no_shipments():
    picker = with_uploads(("a.csv", WITH_COST))
    notebook = chapter.__wrapped__(9, str(picker.file))
    assert "987 items in Case I" in notebook.made.text and not re.search(r"\b(nan|inf)\b", notebook.made.text)
    r = (0.7 * 0.7 / 1.3) ** 0.5  # the best lot over the plan's, with D and K 30 % down and h 30 % up
    worst = 100 * ((r + 1 / r) / 2 - 1)
    assert 0.75 * worst < notebook.compared[0][-1] <= 1.01 * worst
