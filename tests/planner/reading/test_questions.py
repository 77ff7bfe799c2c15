"""Where the reader does not know, it asks; and every answer gives the lot that it shows."""

import json
import re
from pathlib import Path

import pytest
from answers import answers_in, chosen, questions_in

import sepq
from sepq_planner.loading.plants import read
from sepq_planner.reading.notes import Level, Note

DATA = Path(__file__).parent.parent / "data"
HEAD = "Item,Annual demand,Order cost,Holding cost"


@pytest.fixture
def run(solve, tmp_path):
    """The cheapest plan of each product, or None; and what is said."""

    def run(path, *flags):
        out = tmp_path / "out.json"
        out.unlink(missing_ok=True)
        _, _, err = solve(DATA / "questions" / path, "--out", out, "--model", "balanced", *flags)
        if not out.exists():
            return None, err
        rows = sorted(json.loads(out.read_text("utf-8")), key=lambda row: -row["TCU"])
        cheapest = {row["name"]: row for row in rows}
        return {row["name"]: cheapest[row["name"]] for row in json.loads(out.read_text("utf-8"))}, err

    return run


def lots(plans):
    return plans and [round(plan["Q"]) for plan in plans.values()]


@pytest.mark.parametrize(
    ("name", "right"),
    {
        "price_beside_cost.csv": [408, 67],
        "total_beside_unit.csv": [490, 548],
        "size_minimum.csv": [600, 200],
        "zero_beside_annual.csv": [645, 322],
        "counted_nouns.csv": [4243],
        "in_plain_words.csv": [1366],
    }.items(),
)
def test_what_the_file_settles_is_not_asked(run, name, right):
    plans, said = run(name, "--strict")
    assert lots(plans) == right and not questions_in(said)


def test_two_demands_give_the_working_days(run):
    assert "a year has 300 working days" in run("counted_nouns.csv")[1]
    plans, said = run("daily_mean.csv", "--strict")
    assert [round(plan["reorder_point"] + 0.5) for plan in plans.values()] == [110, 97]
    assert "a year has 365 working days" in said


RATE_OR_AMOUNT = [
    ("Procura_mensal=D", "month"),
    ("Custo_encomenda=K",),
    ("Taxa_posse_anual=holding_rate",),
    ("Preco=C",),
]
NO_HEADER = [("column C=D", "year"), ("K=<amount>", 50), ("holding_rate=<number>", 20), ("column D=C",)]


@pytest.mark.parametrize(
    ("name", "choices", "right"),
    [
        ("daily_beside_annual.csv", [("h per year",)], [382, 135]),
        ("rate_or_amount.csv", RATE_OR_AMOUNT, [900, 268]),
        ("moulding.csv", [("your own", 4000)], [225_000, 148_000, 79_200, 92_400, 18_720, 32_000]),
        ("no_costs.csv", [("K=<amount>", 40), ("holding_rate=", 20)], [1000, 2530]),
        ("annual_ordering_cost.csv", [("K=<amount>", 50)], [490, 548]),
        ("shipping_costs.csv", [("--ignore",)], [283, 300]),
        ("no_header.csv", NO_HEADER, [632, 65, 39]),
    ],
)
def test_the_printed_answers_alone_lead_to_the_right_lots(run, name, choices, right):
    flags = []
    for choice in choices:
        flags += chosen(run(name, *flags)[1], *choice)
    assert lots(run(name, *flags, "--strict")[0]) == right


def test_rows_that_are_periods_are_doubted_and_are_no_tonnes(solve):
    code, out, err = solve(DATA / "questions/periods_of_one.csv")
    assert code == 1 and "tonne" not in out + err and "seems to count periods" in err
    assert chosen(err, "mean demand") == ["--set", f"D={(20 + 5 + 40 + 10) / 4}"]


FILES = sorted([*DATA.glob("questions/*.*"), *DATA.glob("readings/*.*"), *DATA.glob("machines/*.*")])
FILES = [path for path in FILES if path.suffix != ".md"]
ODD_FILES = [
    f"{HEAD},Speed\nA,12000,200,1.5,120\nB,900,20,1,50",
    f"{HEAD},Scrap rate (%),Unit cost,Holding rate\nA,12000,200,1.5,0.5,6,10%",
    f"{HEAD},MOQ,Min batch\nA,12000,200,1.5,,\nB,12000,200,1.5,2500,3000",
    "Item,Weekly demand,Order cost,Price,Holding rate,Lead time,Buffer\nA,0,9,9,0.2,1,1\nB,200,90,8,0.2,3,40",
    "Item,Annual demand,Order cost,Storage,Rest\nA,12000,200,1.5,7",
    "Item,Qty,Order cost,Holding cost (per year)\nA,1000,200,1.5",
    f"{HEAD},Speed\n" + "".join(f"P{i},{900 + i},20,1,{'' if i < 250 else 90}\n" for i in range(400)),
    f"{HEAD},MOQ,Min batch\n" + "".join(f"P{i},900,20,1,300,{300 + 50 * (i == 350)}\n" for i in range(400)),
]


def follow_every_answer(run, path):
    """Paste each answer that is printed, and compare its plan with the lot that it showed."""
    followed = 0
    for text, answers in questions_in(run(path)[1]).items():
        named = re.search(r"[Ff]or ([^.?,]*):$", text)
        for answer in answers:
            plans, said = run(path, *answer.flags)
            if re.search("<[a-z]+>", answer.written):
                assert plans is None and "not filled in" in said
            elif answer.lot is not None:
                plan = plans and (
                    plans.get(named and named[1]) or (not questions_in(said) and next(iter(plans.values())))
                )
                assert plan["Q"] == pytest.approx(answer.lot, abs=0.5) if plan else questions_in(said), (
                    text,
                    answer,
                )
                assert text not in said, "the answer leaves its question open"
                followed += 1
            else:
                assert questions_in(said) and text not in said, (text, answer)
    return followed


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_every_printed_answer_gives_the_lot_that_it_shows(run, path):
    follow_every_answer(run, path)


@pytest.mark.parametrize("text", ODD_FILES, ids=range(len(ODD_FILES)))
def test_so_does_every_answer_on_odd_and_large_files(run, save, text):
    assert follow_every_answer(run, save(text)) > 0


def test_an_answer_that_leads_nowhere_is_not_shown(solve, save):
    offered = [a.written for a in answers_in(solve(save(f"{HEAD},Speed\nA,12000,200,1.5,120"))[2])]
    assert any("P per day" in flags for flags in offered)
    assert not any("P per year" in flags for flags in offered)  # 120 a year is below the demand


def test_no_made_up_calendar_stands_alone(solve):
    answers = answers_in(solve(DATA / "questions/moulding.csv")[2])
    assert [answer.flags[1].partition("=")[2] for answer in answers] == ["2000", "8760", "<number>"]


def test_a_price_under_a_holding_rate_is_asked_about(run, save):
    path = save("Item,Annual demand,Order cost,Price,Holding rate\nA,12000,200,15,25%")
    assert lots(run(path, *chosen(run(path)[1], "one cost for all", 6), "--strict")[0]) == [1789]


def test_a_fault_of_3000_rows_is_said_once_with_its_rows_and_a_way_on(run, save):
    rows = [f"P{i},12000,{200 if i in (5, 3001) else f'see quote {i}'},1.5" for i in range(3002)]
    path = save("\n".join([HEAD, *rows]))
    plans, said = run(path)
    assert len(plans) == 2 and len(said.splitlines()) < 10
    assert "row 2, column C" in said and "row 3 to row 6, row 8 to row 3002: 3,000 products" in said
    assert lots(run(path, *chosen(said, "K=<amount>", 200), "--strict")[0]) == [1789] * 3002


def test_routine_notes_are_one_paragraph_and_explain_has_the_rest(solve):
    path = DATA / "questions/price_beside_cost.csv"
    *_, paragraph = solve(path)[2].splitlines()
    in_full = solve(path, "--explain")[2].splitlines()
    assert "selling price" in paragraph and len(in_full) > 4
    assert len(paragraph) < 0.7 * sum(map(len, in_full))


def test_in_python_an_answer_is_data_and_shows_arguments():
    path = DATA / "questions/daily_beside_annual.csv"
    (doubt,) = read(path).doubts
    assert [answer.flags for answer in doubt.answers] == [
        (("--column", "Holding cost=h per year"),),
        (("--column", "Holding cost=h per day"),),
    ]
    with pytest.raises(sepq.ParameterError) as error:
        sepq.plan(path)
    arguments = re.search(r"a lot of 382 +(.*)", str(error.value))[1]
    assert sepq.plan(path, strict=True, **eval(f"dict({arguments})")).Q.tolist() == [382, 135]


def test_a_note_of_one_s_own_keeps_its_remedy():
    note = Note(Level.DOUBT, "if so, add", "", ("D",), (("--ignore", "Buyer"),))
    assert note.line("a.csv") == 'a.csv: question: if so, add: --ignore "Buyer"'


@pytest.mark.parametrize(
    ("headers", "name", "description"),
    [
        ("Part No,Description", "x", "y"),
        ("Code,Item name", "y", "x"),
        ("Ref,Description", "y", ""),
        ("Product,Plant", "x", ""),
    ],
)
def test_a_code_and_a_description_are_both_kept(save, headers, name, description):
    products = read(save(f"{headers},Annual demand,Order cost,Holding cost\nx,y,12000,200,1.5"))
    assert (products.names, list(products.descriptions)) == ([name], [description])


def test_a_column_that_waits_for_a_calendar_is_not_called_blank(solve, save):
    _, _, err = solve(save(f"{HEAD} (per year),Units/hr\nBracket,12000,200,1.5,30"))
    (text,) = questions_in(err)
    assert "working calendar" in text


def test_a_report_and_a_columns_file_keep_each_answer_on_its_line(solve, save, tmp_path):
    page, saved = tmp_path / "a.html", tmp_path / "a.yaml"
    path = save("Item,Monthly demand,Order cost,Holding cost\nA,900,50,2\nB,900,50,2 per year")
    answers = answers_in(solve(path, "--report", page, "--save-columns", saved)[2])
    assert len(answers) == 2
    for words in (answer.words.partition(":")[0] for answer in answers):
        assert f"\n  {words}" in page.read_text("utf-8") and f"\n# {words}" in saved.read_text("utf-8")
