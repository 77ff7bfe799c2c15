"""A file as people really save it gives the same plant as a clean one."""

import json
import zipfile

import openpyxl
import pytest
from samples import PLANT, across, delimited, down, renamed, workbook, yaml_text

import sepq
from sepq.maths.notation import PARAMETERS
from sepq_planner.loading.plants import read

layouts = pytest.mark.parametrize("rows", [down, lambda **changes: across(changes)], ids=["down", "across"])
tables = pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"]


@layouts
@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(("delimiter", "end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_encodings_delimiters_and_line_ends(save, p, rows, encoding, delimiter, end):
    products = read(save(delimited(rows(name="Müller, €; café"), delimiter, end).encode(encoding)))
    assert (products.names, products.plant(0)) == (["Müller, €; café"], p)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_yaml_and_json_in_any_encoding(save, p, encoding):
    assert sepq.load(save(f"# café\r\n{yaml_text()}".replace(": ", ":\xa0").encode(encoding), ".yml")) == p
    assert sepq.load(save(json.dumps(p.to_dict()).encode(encoding), ".JSON")) == p


@layouts
@pytest.mark.parametrize("delimiter", ";,|\t")
def test_excels_sep_line(save, p, rows, delimiter):
    assert sepq.load(save(f"\ufeffsep={delimiter}\r\n" + delimited(rows(), delimiter))) == p


@layouts
@tables
def test_title_blank_rows_blank_columns_and_spaces(save, p, rows, suffix):
    padded = [["", *(f" {cell}\xa0" for cell in row[:1]), "", *row[1:], ""] for row in rows()]
    content = [["Plant data; 2026, draft"], [], padded[0], ["", ""], *padded[1:], [], [" "]]
    assert sepq.load(save(content, suffix)) == p


@layouts
@tables
def test_extra_columns_are_named(save, p, rows, suffix):
    header, *body = rows()
    path = save([[*header, "Checked by"], *([*row, "QA"] for row in body)], suffix)
    with pytest.warns(UserWarning, match="ignored column 'Checked by'"):
        assert sepq.load(path) == p


@layouts
@pytest.mark.parametrize(
    "headers",
    [
        {name: name.upper() for name in PLANT},
        {name: name.lower().replace("_", "") for name in PLANT},
        {name: PARAMETERS[name].meaning for name in PLANT},
        {name: f"{PARAMETERS[name].meaning.upper()} ({name})" for name in PLANT},
        {name: f"{name} [{PARAMETERS[name].unit}]" for name in PLANT},
        {
            "theta": "θ",
            "D": "Annual demand",
            "t_p": "tp (years)",
            "t_m": "tm (yr)",
            "h": "h ($/item/yr)",
            "P": "P（per year）",
        },
    ],
)
def test_headers(save, p, rows, headers):
    assert sepq.load(save(renamed(rows(), **headers))) == p


@pytest.mark.parametrize(
    ("name", "cell", "value"),
    [
        ("K", "1e3", 1000),
        ("h", "1e-3", 0.001),
        ("K", "1,5E+03", 1500),
        ("K", "010", 10),
        ("theta", "7%", 0.07),
        ("theta", "7,5 %", 0.075),
        ("theta", "0,07", 0.07),
        ("theta", "0,075", 0.075),
        ("theta", ".07", 0.07),
        ("P", "12,000.50", 12_000.5),
        ("P", "12.000,50", 12_000.5),
        ("P", "12 000", 12_000),
        ("P", "12\u202f000", 12_000),
        ("P", "12'000", 12_000),
        ("P", "１２０００", 12_000),
        ("P", "1,200,000", 1_200_000),
        ("P", "12000 items", 12_000),
        ("C", "$50", 50),
        ("C", "50,50 €", 50.5),
        ("n", "5.0", 5),
    ],
)
@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".yaml", ".json"])
def test_numbers(save, p, name, cell, value, suffix):
    documents = {".yaml": yaml_text(**{name: cell}), ".json": json.dumps(PLANT | {name: cell})}
    assert sepq.load(save(documents.get(suffix, down(**{name: cell})), suffix)) == p.replace(**{name: value})


@layouts
def test_other_numbers_settle_a_thousands_separator(save, p, rows):
    assert sepq.load(save(rows(P="12,000", K="1,500"))) == p
    german = [[cell.replace(".", ",") for cell in row] for row in rows(P="12_000", K_s="3.125")]
    assert sepq.load(save(delimited(german, ";").replace("12_000", "12.000"))) == p.replace(K_s=3.125)


@layouts
def test_a_share_headed_as_a_percentage(save, p, rows):
    assert sepq.load(save(renamed(rows(theta="7"), theta="Defect rate (%)"))) == p


def test_a_workbook_with_number_formats_notes_and_a_stored_formula(tmp_path, p):
    path = workbook(
        tmp_path / "a.xlsx", Notes=[["Read me"]], Plant=across(p.to_dict() | {"name": 7, "K": "=3*500"})
    )
    book = openpyxl.load_workbook(path)
    book["Plant"]["E2"].number_format, book["Plant"]["R2"].number_format = "0%", "000"
    book.save(path)
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as saved:
        for part in source.namelist():
            content = source.read(part).replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
            saved.writestr(part, content.replace(b"<v></v>", b"<v>1500</v>"))
    products = read(tmp_path / "b.xlsx")
    assert (products.plant(0), products.names, products.ignored) == (p, ["007"], ["sheet 'Notes'"])


@tables
def test_products_load_as_arrays_without_the_total(save, suffix):
    rows = across({"name": "a", "h_b": ""}, {"name": "b", "K": "9", "h_b": "2"})
    rows = [[row[-2], *row[:-2], row[-1]] for row in rows]
    with pytest.warns(UserWarning, match="ignored the total in row 4"):
        plants = sepq.load(save([*rows, ["Total", *rows[1][1:]]], suffix))
    assert (plants.K.tolist(), plants.h_b.tolist()) == ([1500, 9], [0, 2])


def test_a_list_of_products_in_json(save, p):
    products = read(save(json.dumps([PLANT | {"name": "007"}, PLANT | {"K": 9, "free": ["n"]}]), ".json"))
    assert (products.names, products.free) == (["007", "item 2"], [(), ("n",)])
    assert products.plant(1) == p.replace(K=9)
