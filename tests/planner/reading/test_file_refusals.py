"""What a file leaves in doubt is refused, with its place."""

import datetime
import json

import pytest
from samples import PLANT, across, delimited, down, renamed, workbook, yaml_text

import sepq
from sepq_planner.loading.plants import read
from sepq_planner.reading.sources import cells

WHOLE = {"t_p": "1", "t_m": "0", "theta": "0", "h": "1"}  # no decimal mark anywhere


def refusal(path):
    with pytest.raises(sepq.ParameterError) as error:
        sepq.load(path)
    assert str(error.value).startswith(str(path))
    return str(error.value)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (down(**WHOLE, P="12,000"), "row 2, column B: P = '12,000' could mean 12000 or 12"),
        (across(WHOLE | {"D": "6.000"}), "row 2, column B: D = '6.000' could mean 6000 or 6"),
        (down(P="12,000", theta="0,07"), "row 2, column B: P = '12,000' could mean"),
        (down(K=None), "missing K (set-up cost"),
        (across({"K": None}), "missing K (set-up cost"),
        (down(K=""), "row 10, column B: K is empty"),
        (across({}, {"K": " "}), "row 3, column I: K is empty"),
        (down(tp="1"), "t_p is given twice: as 't_p' at row 4, column A and as 'tp' at row 19, column A"),
        (
            across({"Demand rate": "1"}),
            "D is given twice: as 'D' at row 1, column B and as 'Demand rate' at row 1",
        ),
        (
            renamed(down(), t_p="t_p (hours)", D="D (per year)"),
            "year for 'D (per year)' at row 3, column A and hour for 't_p (hours)' at row 4",
        ),
        (
            renamed(across({}), t_p="t_p (hours)", D="D (per year)"),
            "hour for 't_p (hours)' at row 1, column C",
        ),
        (
            down(t_p="0.5 years", t_m="3 days"),
            "year for 't_p' at row 4, column B and day for 't_m' at row 5, column B",
        ),
        (renamed(across({"t_m": "2 h"}), D="D per week"), "different time units"),
        ([across({})[0], ["per day", "per month"], across({})[1]], "different time units"),
        (
            [
                ["name", "value", "unit"],
                *([*r, {"t_p": "days", "h": "$/year"}.get(r[0], "")] for r in down()[1:]),
            ],
            "state the time unit of D",
        ),
        (down(C="$50", K="1500 €"), "different currencies"),
        (renamed(down(theta="0.7"), theta="theta (%)"), "write 0.7% or 70%"),
        (down(K="(50)"), "which is not a number"),
        (down(K="1,2,3"), "which is not a number"),
        (down(K="#DIV/0!"), "which is not a number"),
        (down(K="1e999"), "K = inf"),
        (
            down(theta="7"),
            "row 6, column B: theta = 7, but it must be a share in [0, 1) (for 7 %, write 0.07)",
        ),
        (across({}, {"P": "6000"}), "row 3: output cannot meet demand"),
        (across({"vehicle_capacty": "400"}), "did you mean vehicle_capacity?"),
        (across({"free": "K"}), "row 2, column R: free = 'K'"),
        (across({})[:1], "no product below the header"),
        ([["hello"]], "no parameters found"),
    ],
)
def test_tables(save, suffix, rows, message):
    assert message in refusal(save(rows, suffix))


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("=3*500", "is a formula with no stored value"),
        (True, "is True"),
        (datetime.date(2026, 1, 5), "is 2026"),
    ],
)
def test_workbook_cells(save, cell, message):
    assert f"row 10, column B: K {message}" in refusal(save(down(K=cell), ".xlsx"))


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60))
THREE = delimited(across({}, {}, {}))


@pytest.mark.parametrize(
    ("suffix", "content", "message"),
    [
        (".csv", delimited(down()).replace("12000", "12,000"), "row 2, column B: a comma has split a value"),
        (
            ".csv",
            delimited(across({})).replace("0.07", "0,07"),
            "row 2: it has 18 cells and the header has 17",
        ),
        (".csv", THREE.replace("\n", '\n"', 1), "row 2 opens a quote"),
        (".csv", "", "no parameters found"),
        (".csv", bytes(range(256)), "not text"),
        (".xlsx", "P,D", "not a readable XLSX"),
        (".xls", "", "save it as .xlsx"),
        (".ods", "", "save it as .xlsx"),
        (".csv", "D,100,5\nK,50,2\nh,1,5", "columns B and C could each hold"),
        (".yaml", yaml_text(P="12,000", **WHOLE), "line 1, column 4: P = '12,000' could mean"),
        (".yaml", yaml_text(K=""), "K is empty"),
        (".yaml", yaml_text(K="no"), "K is 'no', which is not a number"),
        (".yaml", yaml_text(K="[1, 2]"), "must be one value"),
        (".yaml", yaml_text(K=None), "missing K "),
        (".yaml", yaml_text() + "K: 2", "line 18, column 4: K is given twice, first at line 9"),
        (".yaml", yaml_text(thetta=1), "did you mean theta?"),
        (".yaml", "P: [1", "not valid YAML"),
        (".yaml", "- 1", "no parameters found"),
        (".yaml", "[" * 500, "nested too deeply"),
        (".yaml", LAUGHS, "expand without limit"),
        (".yaml", "a: &a [*a]", "expand without limit"),
        (".json", json.dumps(PLANT)[:-1] + ', "K": 2}', "K is given twice"),
        (".json", json.dumps(PLANT | {"K": True}), "K is True"),
        (".json", json.dumps(PLANT | {"K": None}), "K is empty"),
        (".json", "[" * 100_000, "nested too deeply"),
        (".json", "{", "line 1, column 2: not valid JSON"),
    ],
    ids=lambda value: ascii(value)[:24],
)
def test_text_files(save, suffix, content, message):
    assert message in refusal(save(content, suffix))


def test_a_file_that_is_not_there(tmp_path):
    assert "cannot be read" in refusal(tmp_path / "none.yaml")


def test_two_sheets_of_parameters_need_a_choice(tmp_path, p):
    path = workbook(tmp_path / "plant.xlsx", Old=down(K="1"), New=down())
    assert "choose one of the sheets 'Old', 'New'" in refusal(path)
    assert sepq.load(path, sheet="New") == p


def test_a_bad_row_spares_the_others(save, p):
    products = read(save(across({"K": "x", "h": "-1"}, {}, {"P": "1"})))
    assert sorted(products.faults) == [0, 2] and len(products.complaints()) == 3
    assert products.plant(1) == p


def test_more_than_a_million_rows(save):
    assert "limit of 1,000,000 rows" in refusal(save(THREE + "1\n" * 1_001_000))


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_the_row_limit_is_exact(save, monkeypatch, suffix):
    monkeypatch.setattr(cells, "MAX_ROWS", 3)

    def file(count):
        return save(json.dumps([PLANT] * count) if suffix == ".json" else across(*[{}] * count), suffix)

    assert sepq.load(file(3)).shape == (3,)
    assert "limit of 3 rows" in refusal(file(4))


def test_the_byte_and_column_limits(save, monkeypatch):
    assert "limit of 1,000,000 bytes" in refusal(save("#" * 1_000_001, ".yaml"))
    assert "limit of 1,000 columns" in refusal(save(THREE + "1," * 1001))
    monkeypatch.setattr(cells, "MAX_BYTES", 20_000)
    assert "bytes unpacked" in refusal(save([["a" * 30_000]], ".xlsx"))
