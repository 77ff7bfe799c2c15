"""The reader can be told what each column means, and keeps to it."""

import random
import string

import pandas as pd
import pytest
from samples import delimited, workbook

import sepq
from sepq_planner.reading.units import parse, spelled

GERMAN = "Artikel;Jahresbedarf;Bestellkosten;Lagerkosten;Käufer\nScharnier;12000;200;1,5;7\n"
TOLD = [
    "--column",
    "Jahresbedarf=D per year",
    "--column",
    "C=K",
    "--column",
    "lagerkosten=h",
    "--ignore",
    "Käufer",
]
PLAIN = {  # the header, the statement, and the range
    "Demand (per week)": ("D per week", 50, 900),
    "Set-up cost": ("K", 20, 500),
    "Holding cost (per year)": ("h per year", 1, 9),
    "Production rate (per month)": ("P per month", 9000, 20_000),
    "Scrap (%)": ("theta percent", 1, 9),
    "Pack size": ("lot_multiple", 1, 9),
    "Shelf life (days)": ("max_cycle days", 20, 90),
    "Lead time (days)": ("lead_time days", 1, 30),
}


@pytest.mark.parametrize("seed", range(150))
def test_nonsense_headers_that_are_explained_give_the_plain_tables_plans(tmp_path, seed):
    rng = random.Random(seed)
    headers = [*list(PLAIN)[:3], *rng.sample(list(PLAIN)[3:], rng.randint(0, 5))]
    columns = [[header, *(rng.randint(*PLAIN[header][1:]) for _ in range(3))] for header in headers]
    columns = rng.sample([["Product", "Cap", "Production", "D"], *columns], len(columns) + 1)
    plain = sepq.plan(pd.DataFrame({column[0]: column[1:] for column in columns}))

    # Some of the nonsense is misleading: another input's name, or a unit that is not the column's.
    misleading = rng.sample(
        ["Demand", "Unit cost", "MOQ", "Setup cost (k€)", "h per day", "Jan", "x=y", "a..b", "Total"], 9
    )
    letters = string.ascii_lowercase + "äжд需要$%`'"
    told, by_letter = {}, rng.random() < 0.3
    for j, column in enumerate([*columns, ["Notes", 1, 5, 2]]):
        said = {"Product": "name", "Notes": None}.get(column[0], PLAIN.get(column[0], [None])[0])
        column[0] = (
            misleading.pop()
            if misleading and rng.random() < 0.3
            else "q" + "".join(rng.choices(letters, k=6))
        )
        told[chr(65 + j) if by_letter else column[0]] = said
        columns[j : j + 1] = [column]
    rows = columns if rng.random() < 0.3 and not by_letter else list(map(list, zip(*columns, strict=True)))
    rows = [["Export"], []] * rng.randint(0, 1) + rows
    path = workbook(tmp_path / "a.xlsx", A=rows) if seed % 5 == 0 else tmp_path / "a.csv"
    if seed % 5:
        path.write_text(delimited(rows, rng.choice(",;\t")), encoding="utf-8")
    pd.testing.assert_frame_equal(sepq.plan(path, columns=told), plain)


def test_a_saved_reading_serves_next_months_export(save, solve, tmp_path):
    saved = tmp_path / "columns.yaml"
    assert "Order 1,789" in solve(save(GERMAN), *TOLD, "--save-columns", saved)[1]
    assert "Jahresbedarf: D per year\n" in saved.read_text("utf-8")
    later = save("Lagerkosten;Bestellkosten;Jahresbedarf;Artikel\n1,5;200;3000;Riegel\n")
    assert solve(later, "--columns", saved, "--strict")[1].startswith("Riegel\n  Order 894")
    assert sepq.load(later, columns=saved).D == 3000
    assert (
        "Order 3,098"
        in solve(
            later, "--columns", saved, "--column", "Jahresbedarf=D per month", "--column", "A=h per year"
        )[1]
    )


@pytest.mark.parametrize(
    "unit",
    [
        "k€ per 100 pcs",
        "% p.a.",
        "kg CO2e/item",
        "pence",
        "min per piece",
        "working days",
        "per 8 hours",
        "90 days",
        "$/item/yr",
        "‰",
    ],
)
def test_a_unit_means_the_same_when_spelled_for_a_shell(unit):
    def sense(text):
        return sorted((word.kind, str(word.value), word.under) for word in parse(text))

    assert sense(spelled(parse(unit))) == sense(unit)


def test_a_refused_file_shows_its_reading_and_saves_it_to_be_completed(save, solve, tmp_path):
    code, out, _ = solve(save(GERMAN), "--explain", "--save-columns", saved := tmp_path / "columns.yaml")
    assert code == 1 and "Jahresbedarf" in out and "Bestellkosten: ignore" in saved.read_text("utf-8")
    saved.write_text("mine")
    solve(save(GERMAN), "--save-columns", saved)
    assert saved.read_text() == "mine"


def test_explain_opens_with_a_line_for_each_column(save, solve):
    lines = [" ".join(line.split()) for line in solve(save(GERMAN), *TOLD, "--explain")[1].splitlines()]
    assert lines[2:4] == [
        "row 1, column A Artikel Product name name a guess",
        "row 1, column B Jahresbedarf Demand rate D per year you",
    ]
    assert lines[6:8] == ["row 1, column E Käufer ignored ignore you", ""]


def test_a_history_and_a_file_with_no_headers_can_be_told(save):
    told = {"KW1..KW3": "D per week", "Rüsten": "K", "Lager": "h per week", "Frist": "lead_time weeks"}
    (row,) = sepq.plan(
        save("Teil,KW1,KW2,KW3,Rüsten,Lager,Frist\nA,90,100,110,50,1,4"), columns=told
    ).itertuples()
    assert (row.Q, row.safety_stock) == (100, pytest.approx(1.6448536 * 10 * 2))
    bare = sepq.plan(
        save("A,12000,200,1.5\nB,3000,200,1.5"), columns={"B": "D", "column C": "K", "column D": "h"}
    )
    assert (bare.name.tolist(), bare.Q.tolist()) == (["A", "B"], [1789, 894])
    assert sepq.load({"Bedarf": 9, "K": 1, "h": 1, "Wer": "x"}, columns={"Bedarf": "D", "Wer": None}).D == 9


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--column", "Bedarf=D"], "no header is 'Bedarf'; the headers are 'Artikel', 'Jahresbedarf'"),
        (["--ignore", "Z"], "no header is 'Z'"),
        (["--column", "Käufer=thetta"], "did you mean theta?"),
        (["--column", "Käufer=P per fortnight"], "fortnight is no unit"),
        (["--column", "Käufer=K per year"], "must be $ per cycle"),
        (["--column", "Käufer=K"], "given twice"),
        (["--column", "C..D=K"], "can give only the demand"),
        (["--columns", "nowhere.yaml"], "nowhere.yaml: cannot be read"),
    ],
)
@pytest.mark.parametrize("name", ["solve", "schedule"])
def test_a_bad_statement_is_refused_and_nothing_is_written(save, command, tmp_path, name, flags, message):
    code, _, err = command(name, save(GERMAN), *TOLD[:6], *flags, "--out", tmp_path / "a.csv")
    assert code == 1 and message in err and len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("B: !!python/object/apply:os.getcwd []", "needs a header and a text"),
        ("a: &a [x]\nb: [*a]", "expand without limit"),
        ("- B", "expected a line for each header"),
        ("#" * 1_000_001, "too large"),
    ],
    ids=lambda text: text[:9],
)
def test_a_columns_file_is_plain_yaml(save, text, message):
    with pytest.raises(sepq.ParameterError, match=message):
        sepq.load(save(GERMAN), columns=save(text, ".yaml"))


@pytest.mark.parametrize("name", ["solve", "schedule"])
def test_a_strict_run_with_a_question_writes_nothing(save, command, tmp_path, name):
    path = save("Item,Machine,Monthly demand,Order cost,Holding cost\nA,1,900,50,2\nB,2,900,50,2 per year")
    page = tmp_path / "a.html"
    targets = "--out", tmp_path / "a.csv", "--report", page, "--save-columns", tmp_path / "a.yaml"
    code, out, err = command(name, path, *targets, "--strict")
    assert (code, out) == (1, "") and "Holding cost=h per year" in err and list(tmp_path.iterdir()) == [path]
    assert command(name, path, *targets)[0] == 1
    assert "No plan until a question is answered: A." in page.read_text("utf-8").partition('class="lead"')[0]
    for call in (sepq.load, sepq.plan, sepq.schedule, sepq.timetable):
        with pytest.raises(sepq.ParameterError, match="no time unit"):
            call(path, strict=True)


def test_a_statement_replaces_all_that_a_header_says(save):
    path = save("Item,Annual demand (000s),Order cost,Annual holding cost,Forecast\nA,12,200,1.5,7")
    assert sepq.load(path, columns={"Forecast": None}).D == 12_000
    assert sepq.load(path, columns={"B": "D per month"}).D == 12
    assert sepq.load(path, columns={"Forecast": "D per year"}).D == 7
