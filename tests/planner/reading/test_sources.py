"""Python objects, workbooks and text files give what their user sees in them."""

import csv
import zipfile
from datetime import timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.worksheet.formula import ArrayFormula
from samples import workbook

import sepq
from sepq_planner.loading.plants import read
from sepq_planner.reading.guess.statements import statement
from sepq_planner.reading.sources.delimited import read_delimited
from sepq_planner.reading.sources.workbooks import Workbook

HEADERS = ["Product", "Annual demand", "Setup cost", "Holding cost"]
ROWS = [["Lid", 1200, 50, 2], ["Tub", 2400, 80, 3], ["Cap", 3600, 20, 4]]
FIGURES = {name: figures for name, *figures in ROWS}
FRAME = pd.DataFrame(ROWS, columns=HEADERS)
BY_NAME = FRAME.set_index("Product")
TEXT = ",".join(HEADERS) + ",Comment\nLid,1200,50,2,{}\nTub,2400,80,3\nCap,3600,20,4{}\n"


def figures(source, **how):
    """The demand, set-up cost and holding cost of each product, in order."""
    products = read(source, **how)
    products.require_valid()
    return [(name, [products.values[q][i] for q in ("D", "K", "h")]) for i, name in enumerate(products.names)]


OBJECTS = {
    "to_dict": FRAME.to_dict(),
    "to_dict of names": BY_NAME.to_dict(),
    "a mapping for each product": BY_NAME.to_dict("index"),
    "Series in other orders": {**FRAME, "Setup cost": FRAME["Setup cost"][::-1]},
    "Series by name": {**BY_NAME, "Holding cost": BY_NAME["Holding cost"].sort_index()},
    "Series and a list": {**BY_NAME, "Setup cost": [50, 80, 20]},
    "an Index": {"Product": BY_NAME.index, **BY_NAME.to_dict("list")},
    "values": {header: FRAME[header].values for header in FRAME},
    "categories": {**FRAME, "Product": pd.Categorical(FRAME["Product"])},
    "an index that is a column too": FRAME.set_index("Product", drop=False),
    "an index of two levels": FRAME.set_index(["Product", "Setup cost"]).assign(Product=FRAME.Product.values),
}


@pytest.mark.parametrize("form", OBJECTS)
def test_every_form_of_a_frame_gives_its_products(form):
    assert figures(OBJECTS[form]) == list(FIGURES.items())


def test_a_label_that_one_series_lacks_is_a_blank_cell():
    products = read({**BY_NAME, "Setup cost": BY_NAME["Setup cost"].drop("Tub")})
    assert (products.names, list(products.faults)) == (list(FIGURES), [1])


def test_series_that_cannot_be_paired_are_refused():
    with pytest.raises(sepq.ParameterError, match="that of K repeats a label"):
        read({"D": pd.Series([1, 2], ["a", "b"]), "K": pd.Series([1, 2], ["a", "a"]), "h": 1})
    with pytest.raises(sepq.ParameterError, match="the index has 2, K has 3"):
        read({"D": {"a": 1, "b": 2}, "K": [1, 2, 3], "h": 1})


@pytest.mark.parametrize("kind", [pd.Series, np.array, lambda spans: [span.item() for span in spans]])
def test_spans_of_time(kind):
    """A changeover of 24 hours is not one working day."""
    spans = {"Lead time": np.array([14, 7, 21], "m8[D]"), "Setup time": np.array([90, 1440, 30], "m8[m]")}
    spans = {
        header: kind(values.astype("m8[ns]" if kind is np.array else "m8[s]"))
        for header, values in spans.items()
    }
    typed = {"Lead time (days)": [14, 7, 21], "Setup time (hours)": [1.5, 24, 0.5]}
    calendar = {"hours_per_day": 8, "days_per_year": 250}
    expected = read(FRAME.assign(**typed), calendar)
    for source in (FRAME.assign(**spans), {**FRAME, **spans}):
        products = read(source, calendar)
        for name in ("lead_time", "setup_time"):
            assert products.given(name) == pytest.approx(expected.given(name))
            assert products.given(name).all()


def test_one_span_of_time_for_every_product():
    assert read({**FRAME, "Lead time": timedelta(days=73)}).about(2)["lead_time"] == pytest.approx(0.2)


@pytest.mark.parametrize("blank", ["", "Unnamed: 0_level_1"])
def test_headers_of_two_levels(blank):
    frame = FRAME.copy()
    frame.columns = [["Product", "Demand", "Setup cost", "Holding cost"], [blank, "per month", "$", "$/year"]]
    products = read(frame)
    assert products.names == list(FIGURES)
    assert (products.plant(0).D, products.plant(0).h) == (1200, pytest.approx(2 / 12))


@pytest.mark.parametrize("header", ["free", "Free (choice)"])
def test_a_list_of_free_parameters_is_one_value(p, header):
    plant = {**p.to_dict(), "t_p_min": 0.01, "t_p_max": 1}
    assert read({**plant, header: ["n", "t_p"]}).free == [("n", "t_p")]
    assert read({**plant, header: [["n"], ["n", "t_p"]]}).free == [("n",), ("n", "t_p")]


def with_shared_text(path, stored):
    """The workbook with its first product's name in the table of shared texts, as Excel keeps it."""
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    with zipfile.ZipFile(path) as source:
        parts = {name: source.read(name).decode() for name in source.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = parts[sheet].replace('t="inlineStr"><is><t>Lid</t></is>', 't="s"><v>0</v>')
    parts["xl/sharedStrings.xml"] = f'<sst xmlns="{space}"><si><t>{stored}</t></si></sst>'
    listed = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace("</Types>", listed)
    with zipfile.ZipFile(path, "w") as saved:
        for name, content in parts.items():
            saved.writestr(name, content)
    return path


@pytest.mark.parametrize(
    ("stored", "typed"),
    [("BOX_x005F_x1200_A", "BOX_x1200_A"), ("BOX_x005F_x0040_A", "BOX_x0040_A"), ("A_x000A_B", "A\nB")],
)
def test_a_workbooks_text_is_unescaped_once(save, stored, typed):
    book = Workbook(with_shared_text(save([HEADERS, *ROWS], ".xlsx"), stored))
    assert book.whole("Plant").rows[1][1][0] == typed


def test_a_part_number_that_its_writer_did_not_escape(save):
    assert read(save([HEADERS, ["BOX_x1200_A", 1, 2, 3]], ".xlsx")).names == ["BOX_x1200_A"]


@pytest.mark.parametrize("column", "BD")
def test_every_cell_of_an_array_formula_that_was_never_computed_is_refused(tmp_path, column):
    path = workbook(tmp_path / "a.xlsx", Plant=[HEADERS, *ROWS])
    book = openpyxl.load_workbook(path)
    book["Plant"][f"{column}2"] = ArrayFormula(f"{column}2:{column}3", "=C2:C3*2")
    book["Plant"][f"{column}3"] = None
    book.save(path)
    faults = read(path).faults
    assert list(faults) == [0, 1]
    assert "formula with no stored value" in str(faults[1])


@pytest.mark.parametrize(
    ("form", "value", "shown"),
    [
        ('[=1]0" day";0" weeks"', 7, "7 weeks"),
        ('[=1]0" day";0" weeks"', 1, "1 day"),
        ('[<2]0" day";[Red][<=7]0" days";0" hours"', 7, "7 days"),
        ('[<2]0" day";[<=7]0" days";0" hours"', 7.5, "7.5 hours"),
        ('[=0]"none";0" days"', 0, "0 days"),
        ('[Blue]0" days";-0" weeks"', 7, "7 days"),
    ],
)
def test_a_number_format_with_conditions(tmp_path, form, value, shown):
    book = openpyxl.Workbook()
    book.active.cell(1, 1, value).number_format = form
    book.save(tmp_path / "a.xlsx")
    assert Workbook(tmp_path / "a.xlsx").whole("Sheet").rows[0][1][0].text == shown


def test_a_long_cell_is_read_and_the_limit_of_the_process_stays(save):
    before = csv.field_size_limit()
    assert figures(save(TEXT.format("x" * 140_000, ""))) == list(FIGURES.items())
    with pytest.raises(sepq.ParameterError, match="limit of 1,000,000 characters"):
        read(save(TEXT.format("x" * 1_400_000, "")))
    assert csv.field_size_limit() == before


@pytest.mark.parametrize(
    "text",
    [
        TEXT.format('"6 inch', ""),
        TEXT.format('"6 inch', "").rstrip(),
        TEXT.format('"6 inch', ',"8 inch'),
        TEXT.format('"6 inch', ',8"').replace("Comment", "Comment,Buyer,Bin"),
        TEXT.format("", "").replace("Lid", '"Lid'),
    ],
)
def test_a_quote_left_open_is_refused(save, text):
    with pytest.raises(sepq.ParameterError, match="row 2 opens a quote"):
        read(save(text))


@pytest.mark.parametrize("cell", ['"6 inch,\nor 8"', '"sizes\n10,20,30"', '"say ""when""\n\nlater"'])
def test_a_cell_of_several_lines_is_read(save, cell):
    assert figures(save(TEXT.format(cell, f",{cell}").rstrip())) == list(FIGURES.items())


def test_an_open_quote_that_hides_no_row_does_no_harm(save):
    assert figures(save(TEXT.format("", ',"6 inch\n'))) == list(FIGURES.items())


def test_without_headers_the_delimiter_is_the_one_that_gives_numbers(save):
    path = save("1;Spoke;400;0,50;7\n2;Rim;100;12,00;14\n")
    assert read_delimited(path).rows[0] == (1, ["1", "Spoke", "400", "0,50", "7"])
    told = [statement("B", "name"), statement("C", "D per year"), statement("D", "C")]
    settings = {"K": 50, "holding_rate": "25%"}
    assert figures(path, told=told, overrides=settings) == [
        ("Spoke", [400, 50, 0.125]),
        ("Rim", [100, 50, 3]),
    ]


def test_yaml_merges_earlier_products(save):
    text = """
- &lid {name: Lid, D: 1200, K: 50, h: 2, P: +.inf}
- &tub {<<: *lid, name: Tub, D: 2400}
- {name: Cap, <<: [*tub, *lid], h: 4}
- {name: Pot, <<: {D: 1, K: 2}, h: 3}
"""
    expected = {"Lid": [1200, 50, 2], "Tub": [2400, 50, 2], "Cap": [2400, 50, 4], "Pot": [1, 2, 3]}
    assert figures(save(text.replace(", P: +.inf", ""), ".yaml")) == list(expected.items())
    assert np.inf == read(save(text, ".yaml")).plant(1).P


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("- &a {D: 1, <<: *a}", "repeats a list or mapping"),
        ("- &a {D: 1}\n- {<<: *a, K: *a}", "repeats a list or mapping"),
        ("D: 1\n<<: 5", "<< must be given an earlier mapping"),
        ("{D: 1, K: 1, h: 1, P: -.inf}", "-inf"),
    ],
)
def test_yaml_that_is_refused_for_its_true_cause(save, text, cause):
    with pytest.raises(sepq.ParameterError, match=cause):
        sepq.load(save(text, ".yaml"))


def test_commas_in_descriptions_do_not_make_the_comma_the_delimiter(save):
    path = save(
        "Product;D;K;h\nBolt, M6, zinc, hex, 20 mm, boxed;1200;50;2\nNut, M6, zinc, hex, thin;600;50;2\n"
    )
    assert sepq.load(path).D.tolist() == [1200, 600]


@pytest.mark.parametrize("name", ["CO₂", "°C", "™Stück"])
def test_a_short_utf8_file_is_not_taken_for_windows_1252(save, name):
    assert read(save(f"Product,D,K,h\n{name},331,£4,2\n")).names == [name]


def test_utf16_without_its_mark_needs_its_encoding(save):
    path = save("D,K,h\n1200,50,2\n".encode("utf-16-le"))
    with pytest.raises(sepq.ParameterError, match="or give its encoding"):
        sepq.load(path)
    assert sepq.load(path, encoding="utf-16-le").D == 1200
