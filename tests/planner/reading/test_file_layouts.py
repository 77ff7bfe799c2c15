"""Every filled cell is used, or named in a note, or refused."""

import datetime
import zipfile

import openpyxl
import pytest
import xlsxwriter
from samples import across, delimited, down, workbook

import sepq
from sepq_planner.loading.plants import read

HEAD, A, B = ["Product", "Demand", "Setup cost", "Holding cost"], ["Cap", 900, 40, 2], ["Lid", 500, 70, 3]
SUMS = [1400, 110, 5]
both = pytest.mark.parametrize("suffix", [".csv", ".xlsx"])


def demands(products):
    assert not products.complaints()
    return dict(zip(products.names, products.values["D"].tolist(), strict=True))


def notes(products):
    return "\n".join(products.notes())


@both
@pytest.mark.parametrize(
    "rows",
    [
        [["Max batch", 50], [], HEAD, A, B],
        [["Max batch", 50], HEAD, A, B],
        [["Max batch", "Largest lot", 50, "items"], HEAD, A, B],
        [["Max batch: 50"], HEAD, A, B],
        [["Max batch"], [50], [], HEAD, A, B],
        [HEAD, A, B, ["Max batch", 50]],
        [HEAD, A, B, [], ["Settings"], ["", "Max batch", 50]],
        [[*HEAD, "", "Max batch", 50], A, B],
        [[*HEAD, "Max batch", 50], A, B],
        [[*HEAD, "", "Setting", "Value"], [*A, "", "Max batch", 50], B],
        [["", "", "", *HEAD], ["Max batch", 50, "", *A], ["", "", "", *B]],
        [HEAD, A, B, [""] * 5 + ["Max batch", 50]],
        [["Max batch", 50], [], *map(list, zip(HEAD, A, B, strict=True))],
        [*map(list, zip(HEAD, A, B, strict=True)), [], ["Max batch", 50]],
    ],
)
def test_a_setting_anywhere_holds_for_every_product(save, suffix, rows):
    products = read(save(rows, suffix))
    assert demands(products) == {"Cap": 900, "Lid": 500} and products.values["max_lot"].tolist() == [50, 50]
    assert "for every product: Max batch = 50" in notes(products)


def test_a_products_own_cell_beats_a_setting_and_an_empty_one_takes_it(save):
    products = read(save([["Setup cost", 9], [], HEAD, A, ["Lid", 500, "", 3]]))
    assert products.values["K"].tolist() == [40, 9] and "fills the empty cells" in notes(products)
    assert "ignored Setup cost = 9" in notes(read(save([["Setup cost", 9], [], HEAD, A, B])))


def test_more_settings_than_columns(save):
    rows = [["K", 50], ["h", 2], ["P", 5000], [], HEAD[:2], A[:2], B[:2]]
    assert demands(read(save(rows))) == {"Cap": 900, "Lid": 500}


def test_products_may_be_named_like_symbols(save):
    rows = [[name, 100 + 7**i, 5, 1] for i, name in enumerate("CDKPHN")]
    assert read(save([HEAD, *rows])).names == list("CDKPHN")
    assert read(save(list(map(list, zip(HEAD, *rows, strict=True))))).names == list("CDKPHN")


def test_two_blocks_are_both_read(save, p):
    rows = down()[1:]
    rows[0] += ["", "vehicle_capacity", "500"]
    rows[1] += ["", "h_b", "0.09"]
    assert sepq.load(save(rows)) == p.replace(vehicle_capacity=500, h_b=0.09)


def test_a_half_filled_column_says_what_it_lacks(save):
    products = read(save([["name", "Cap", "Lid"], ["D", 900, 500], ["K", 40], ["h", 2], ["C", 9]]))
    assert list(products.faults) == [1] and "row 3, column C: K is empty" in products.complaints()[0]


@both
@pytest.mark.parametrize(
    "rows",
    [
        [HEAD, A, B, ["Kokku", *SUMS]],
        [HEAD, A, B, ["", *SUMS]],
        [HEAD, A, B, ["Gesamt", 1400, 55, 2.5]],
        [HEAD, A, B, ["All", 1400]],
        [HEAD, ["Alle", *SUMS], A, B],
        [
            HEAD,
            ["Plastics"],
            A,
            ["Plastics total", *A[1:]],
            ["Metals"],
            B,
            ["Metals total", *B[1:]],
            ["X", *SUMS],
        ],
        [HEAD, A, B, ["Total", *SUMS], ["Source: ERP, 2026"]],
        list(map(list, zip(HEAD, A, B, ["Kokku", *SUMS], strict=True))),
    ],
)
def test_a_total_is_known_by_being_a_sum(save, suffix, rows):
    products = read(save(rows, suffix))
    assert demands(products) == {"Cap": 900, "Lid": 500} and "the total in" in notes(products)


def test_a_sum_named_like_its_neighbours_is_a_product(save):
    products = read(save([HEAD, ["P1", 100, 10, 1], ["P2", 200, 20, 2], ["P3", 300, 30, 3]]))
    assert len(demands(products)) == 3 and "row 4 is the sum of other rows" in notes(products)
    assert len(demands(read(save([HEAD, A, B, ["Pot", 1400, 25, 1]])))) == 3


@both
def test_titles_headings_comments_and_footers_are_named(save, suffix):
    rows = [["Spring plan"], HEAD, ["Plastics"], A, ["# old"], HEAD, B, [], ["Page", 1]]
    products = read(save(rows, suffix))
    assert demands(products) == {"Cap": 900, "Lid": 500}
    assert all(text in notes(products) for text in ("Spring plan", "Plastics", "# old", "Page"))


@both
@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!", "#WERT!"])
def test_a_row_of_errors_is_a_bad_product(save, suffix, error):
    (complaint,) = read(save([HEAD, A, [error] * 4, B], suffix)).complaints()
    assert "row 3" in complaint and error in complaint


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["vehicle_capacty", 500], *down()[1:]], "did you mean vehicle_capacity?"),
        ([HEAD, A, B, ["Max bacth", 50]], "did you mean max_lot?"),
        ([HEAD, A, [], ["Product", "Setup cost", "Demand", "h"], B], "row 4 starts a second table"),
        ([["", "D", "Q", "Interval"], [0, 3, 1500, 120]], "missing K (set-up cost) and h"),
        ([["Product", "Qty", "Unit cost($)", "Outlay"], A], "not understood: column 'Qty' ("),
    ],
)
def test_refusals_name_the_cause(save, rows, message):
    with pytest.raises(sepq.ParameterError) as error:
        sepq.load(save(rows))
    assert message in str(error.value) and "comma" not in str(error.value)


@pytest.mark.parametrize("header", ["Material", "Part number", "Item code", "Artikel"])
def test_what_names_a_product(save, header):
    plant = [["Plant"], [1000], [1000]] if header != "Artikel" else [[]] * 3
    rows = [row + more for row, more in zip([[header, *HEAD[1:]], A, B], plant, strict=True)]
    assert read(save(rows)).names == ["Cap", "Lid"]


def test_a_repeated_name_is_noted(save):
    assert "several products are named 'Cap'" in notes(read(save([HEAD, A, ["Cap", *B[1:]]])))


@pytest.mark.parametrize(("name", "encoding"), [("ハウジング、蓋", "shift_jis"), ("Ťažký", "cp1250")])
def test_no_file_is_refused_for_a_names_sake(save, solve, name, encoding):
    path = save(delimited([HEAD, [name, *A[1:]]]).encode(encoding))
    assert solve(path)[0] == 0 and "--encoding" in solve(path)[2]
    assert solve(path, "--encoding", encoding)[1].startswith(name)


@pytest.mark.parametrize(("cell", "value"), [(" $-  ", 0), ("900.-", 900), ("۹۰۰٫۵", 900.5), ("1.5k", 1500)])
def test_numerals(save, cell, value):
    assert sepq.load(save([HEAD, ["Cap", 900, cell, 2]])).to_dict()["K"] == value


def formatted(path, rows, change):
    book = openpyxl.load_workbook(workbook(path, Plant=rows))
    change(book.active)
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("header", "cell", "form", "name", "value"),
    [
        ("theta", 0.5, r"0.0\%", "theta", 0.005),
        ("theta", 0.005, "0.0%", "theta", 0.005),
        ("Scrap %", 0.005, "0.0%", "theta", 0.005),
        ("Shelf life", 6, '0" months"', "max_cycle", 0.5),
        ("Changeover", datetime.time(1, 30), "h:mm", "setup_time", 1.5 / 2000),
        ("Unit cost", 1500, '0.0,"k"', "C", 1500),
        ("Unit cost", 7, r'_("$"* #,##0.00_);_("$"* \(#,##0.00\);_("$"* "-"??_);_(@_)', "C", 7),
    ],
)
def test_a_number_format_counts(tmp_path, header, cell, form, name, value):
    rows = [["name", "Annual demand", "K", "h per year", "hours_per_year", header], [*A, 2000, cell]]
    path = formatted(tmp_path / "a.xlsx", rows, lambda sheet: setattr(sheet["F2"], "number_format", form))
    assert getattr(sepq.load(path), name) == pytest.approx(value)


def test_codes_and_currencies_in_formats(tmp_path):
    def change(sheet):
        sheet["A2"].number_format, sheet["A3"].number_format = r"000\-0000", '"SKU-"0000'
        sheet["C3"].number_format, sheet["D3"].number_format = r"[$€-407]\ #,##0.00", "[$$-409]#,##0.00"

    products = read(formatted(tmp_path / "a.xlsx", [HEAD, [12345, *A[1:]], [42, *B[1:]]], change))
    assert products.names == ["001-2345", "SKU-0042"]
    assert "row 3: different currencies" in products.complaints()[0]


def test_merged_and_hidden_cells(tmp_path):
    def change(sheet):
        for cells in ("A1:A2", "B1:E1", "E3:E4"):
            sheet.merge_cells(cells)
        sheet.row_dimensions[4].hidden = True

    products = read(
        formatted(tmp_path / "a.xlsx", [["Product", "Data"], ["", *HEAD[1:], "MOQ"], [*A, 70], B], change)
    )
    assert demands(products) == {"Cap": 900, "Lid": 500} and products.values["min_lot"].tolist() == [70, 70]
    assert "hidden on sheet 'Plant', and read all the same: row 4" in notes(products)


def test_a_placeholder_is_not_a_formulas_value(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEAD)
        sheet.write_row(1, 0, ["Cap", 900, "=2*20", 2])
    assert "open the file in a spreadsheet and save it" in read(tmp_path / "a.xlsx").complaints()[0]


def test_sheets_of_settings_count_and_others_are_no_obstacle(tmp_path):
    sheets = {"Sales": [["date", *range(1100)]], "Products": [HEAD[:2], A[:2], B[:2]]}
    products = read(workbook(tmp_path / "a.xlsx", **sheets, Sheet3=[["K", 9], ["h", 1], ["C", 2]]))
    assert demands(products) == {"Cap": 900, "Lid": 500} and products.values["K"].tolist() == [9, 9]
    assert "ignored sheet 'Sales'" in notes(products)


def test_strict_open_xml_says_what_to_do(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as archive:
        archive.writestr(
            "xl/workbook.xml", '<workbook xmlns="http://purl.oclc.org/ooxml/spreadsheetml/main"/>'
        )
    with pytest.raises(sepq.ParameterError, match="save it as .xlsx"):
        sepq.load(tmp_path / "a.xlsx")


def test_a_full_file_is_not_refused_for_a_header_that_only_resembles_an_input(save, p):
    products = read(save(across({"Pack sise": "5"})))
    assert products.plant(0) == p and products.doubts


@pytest.mark.parametrize("header", ["Yield %", "OEE", "Line efficiency", "Uptime", "machine_availability"])
def test_a_loss_that_is_not_counted_is_asked_about(save, header):
    (doubt,) = read(save([[*HEAD, header], [*A, 70]])).doubts
    assert repr(header) in doubt.text


def test_a_limit_that_is_not_kept_gets_a_warning(save):
    assert "warning: the plan does not keep 'Max stock'" in notes(read(save([[*HEAD, "Max stock"], [*A, 5]])))
