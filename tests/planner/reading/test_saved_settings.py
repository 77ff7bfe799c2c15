"""A file that was told and saved is read again with nothing retyped."""

import pytest
import yaml
from samples import workbook

import sepq
from sepq_planner.loading.plants import InputNote

ROWS = [["Item", "Sold", "Unit cost"], ["Łożysko", "40", "10"]]
TOLD = ["--column", "Sold=D per day", "--set", "K=50", "holding_rate=20% per year", "days_per_year=250"]
LOT = (2 * 40 * 250 * 50 / (0.2 * 10)) ** 0.5


def lot(path, **arguments):
    return sepq.plan(path, **arguments).query("model == 'balanced' and case == 2").Q.item()


@pytest.fixture
def saved(solve, save, tmp_path):
    path, columns = save(ROWS), tmp_path / "columns.yaml"
    assert solve(path, *TOLD, "--save-columns", columns)[0] == 0
    return path, columns


def test_the_command_line_and_python_need_nothing_retyped(solve, saved):
    path, columns = saved
    status, out, err = solve(path, "--columns", columns, "--strict")
    assert (status, out) == solve(path, *TOLD)[:2]
    assert "taken from the columns file: K = 50, holding_rate = 20% per year, days_per_year = 250" in err
    with pytest.warns(InputNote) as notes:
        assert lot(path, columns=columns) == pytest.approx(LOT, abs=1)
    assert any("taken from the columns file" in str(note.message) for note in notes)


def test_what_is_given_beats_the_file(solve, saved, save):
    path, columns = saved
    assert lot(path, columns=columns, K=200) == pytest.approx(2 * LOT, abs=1)
    assert lot(path, columns=columns, h="8 per year") == pytest.approx(LOT / 2, abs=1)
    assert "file: holding_rate" in solve(path, "--columns", columns, "--set", "Setup cost=200")[2]
    save([[*ROWS[0], "Fee"], [*ROWS[1], "200"]])
    assert "1,414" in solve(path, "--columns", columns, "--column", "Fee=K")[1]


def test_a_mapping_says_the_same(saved):
    path, columns = saved
    assert lot(path, columns=yaml.safe_load(columns.read_text("utf-8"))) == pytest.approx(LOT, abs=1)


def test_saving_again_loses_nothing(solve, saved):
    path, columns = saved
    before = columns.read_text("utf-8")
    solve(path, "--columns", columns, "--save-columns", columns)
    assert columns.read_text("utf-8") == before


def test_a_choice_and_a_trial_are_not_saved(solve, save, tmp_path):
    columns = tmp_path / "columns.yaml"
    solve(save(ROWS), *TOLD, "C=12", "--emission-cap", "9", "--save-columns", columns)
    text = columns.read_text("utf-8")
    assert list(yaml.safe_load(text)["--set"]) == ["K", "holding_rate", "days_per_year"]
    assert "# Not saved" in text and "C=12" in text


def test_a_refused_file_keeps_what_was_told_so_far(solve, save, tmp_path):
    columns = tmp_path / "columns.yaml"
    assert solve(save(ROWS), *TOLD[:4], "--save-columns", columns)[0] == 1
    assert solve(save(ROWS), "--columns", columns, "--set", *TOLD[4:])[0] == 0


def test_the_sheet_and_the_encoding(solve, save, tmp_path):
    columns = tmp_path / "columns.yaml"
    book = workbook(tmp_path / "a.xlsx", **{"2025": [ROWS[0], ["Old", 1, 1]], "2026": ROWS})
    text = save("\n".join(map(",".join, ROWS)).encode("cp1250"))
    for path, flags in ((text, ["--encoding", "cp1250"]), (book, ["--sheet", "2026"])):
        columns.unlink(missing_ok=True)
        solve(path, *TOLD, *flags, "--save-columns", columns)
        assert "Łożysko" in solve(path, "--columns", columns)[1]
    assert "Old" in solve(book, "--columns", columns, "--sheet", "2025")[1]
    assert solve(save(ROWS), "--columns", columns)[0] == 0  # the next export has no sheets
    workbook(book, **{"2025": ROWS, "2026": ROWS, "2027": ROWS})
    code, out, err = solve(book, "--columns", columns)
    assert (code, out) == (1, "") and "'2027' is new" in err and '--sheet "2027"' in err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("--set: K=50", "needs an indented line"),
        ("--set: {Kay: 50}", "Kay"),
        ("--set: {K: 1, k: 2}", "K is given twice"),
        ("--set: {K: [1, 2]}", "must be one value"),
        ("--sheet: [a]", "--sheet needs one name"),
        ("--sheet: a\n--sheet: b", "--sheet is given twice"),
    ],
)
def test_a_bad_line_names_the_columns_file(solve, save, text, cause):
    status, _, err = solve(save(ROWS), "--columns", save(text, ".yaml"))
    assert status == 1 and "plant.yaml: " in err and cause in err
