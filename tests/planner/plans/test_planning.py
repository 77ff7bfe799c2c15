"""Plants as planners state them: the plan, its wording, the reports and the Python calls."""

import json
import re
from math import sqrt

import openpyxl
import pandas as pd
import pytest
from samples import across, down, yaml_text

import sepq
from sepq_planner.loading.plants import InputNote
from sepq_planner.plans.plan import COLUMNS

RULES = """Product,Demand,Production rate,Setup cost,Holding cost,Pack size,Min batch,Max batch
Punched,70,1000,40,0.2,50,,
Mixed,70,1000,40,0.2,,400,
Baked,70,1000,40,0.2,25,,110
Boxed,70,1000,40,0.2,500,,
Odd,70,1000,40,0.2,50,110,140
Dead,0,,,,,,
"""
TODAY = "Product,Annual demand,P,Setup cost (€),h,Scrap %,Current lot size\nValve,50000,140000,1900,16,3,9000"
PRESS = {"P": 600, "D": 100, "t_p": 500, "t_m": 4, "theta": 0.02, "n": 4, "C": 2, "K": 150, "K_m": 400}
PRESS |= {"h": 0.00025, "K_T": 30}


@pytest.mark.parametrize(
    ("plant", "Q", "TCU"),
    [
        ({"Demand": 900_000, "P": 2_400_000, "Setup cost": 4200, "Holding cost": 2.5}, 69_559, 108_685.33),
        ({"Annual_Demand": 6800, "Ordering_Cost": 25, "Holding_Cost": 1.6}, 461, 737.56),
        ({"days_per_year": 250, "D/year": 14_000, "P/day": 120, "K": 60, "h/year": 0.2}, 3969, 423.32),
        ({"D/month": 300, "P/month": 1200, "K": 180, "C": 40, "h (% per year)": 18}, 490, 12_220.45),
        ({"Annual demand": 120, "K": 50, "Annual holding cost": 0.5, "Shelf life (months)": 6}, 60, 115),
        (PRESS, 300_000, 228.63),
        (PRESS | {"lot_multiple": 500}, 18_500, 207.20),
    ],
)
def test_reference_plants(plant, Q, TCU):
    (row,) = sepq.plan(plant, case=2, model="balanced").itertuples()
    assert (row.Q, round(row.TCU, 2)) == (Q, TCU)


def test_each_rule_is_named_and_priced(save, solve, tmp_path):
    code, out, err = solve(save(RULES), "--out", tmp_path / "plans.json")
    rows = json.loads((tmp_path / "plans.json").read_text(), parse_constant=pytest.fail)
    assert [(r["name"], r["case"], r["Q"], round(r["TCU"], 2), r["limited_by"]) for r in rows] == [
        ("Punched", 2, 200, 32.60, ""),
        ("Mixed", 2, 400, 44.20, "min_lot"),
        ("Baked", 2, 100, 37.30, "max_lot"),
        ("Boxed", 2, 500, 52.10, "lot_multiple"),
        ("Dead", 2, 0, 0, ""),
    ]
    unruled = sqrt(2 * 70 * 40 * 0.2 * 0.93)
    assert re.search(rf"Mixed +400 .* smallest lot +{44.2 - unruled:.2f}", out) and "no demand" in out
    assert code == 1 and "row 6: the rules leave no lot" in err and "paper" not in out + err
    assert err.count("carbon is counted") == 1


def test_a_plan_reads_as_an_instruction(save, solve):
    code, out, _ = solve(save(TODAY))
    assert code == 0 and "Make 4,430 every 31 days" in out and "€44,219.05 a year" in out
    assert "9,000 costs €55,803.02 a year: this plan saves €11,583.97" in out
    assert f"Stock peaks at {4430 * (1 - 50 / 140):,.0f}" in out
    assert solve(save("name,D,K,h\nDead,0,5,1"))[:2] == (0, "Dead\n  Make none: there is no demand.\n")


def test_dear_whole_runs_come_with_the_line_to_add(save, solve):
    text = "".join(f"{name}: {value}\n" for name, value in PRESS.items())
    out = solve(save(text, ".yaml"), "--case", 2)[1]
    assert "A lot of 18,454 would cost 207.20" in out
    (line,) = re.findall("`(.*?)`", out)
    code, out, err = solve(save(text + line, ".yaml"), "--case", 2)
    assert "Make 18,454" in out and "Warning" not in out and "paper" not in out + err
    many = save([list(PRESS), *[list(PRESS.values())] * 12])
    assert "dear for 12 of the products" in solve(many, "--out", many.with_name("out.csv"))[1]
    assert "Warning" not in solve(save(down(K="1e6")))[1]


def test_the_papers_rows_get_their_caution_wherever_they_stand_in_a_long_file(save, solve):
    plain = PRESS | {"lot_multiple": 0, "h_b": 0}
    path = save([list(plain), [*PRESS.values(), 1, 2], *[list(plain.values())] * 12])
    assert "Plan with the balanced model" in solve(path, "--out", path.with_name("out.csv"))[1]


def test_a_free_n_that_nobody_pays_for(save, solve):
    assert "nobody pays for the customer's stock" in solve(save(down()), "--free", "n")[1]
    assert "nobody pays" not in solve(save(down(h_b="25")), "--free", "n")[1]


def test_a_search_names_what_holds_it(save, p):
    assert set(sepq.plan(p, free="n", min_lot=20_000).limited_by) == {"min_lot"}
    q = p.replace(K=1e6, carbon_price=50)
    cap = 0.99 * sepq.optimize(q).emissions
    assert sepq.plan(q, 1, emission_cap=cap).limited_by.tolist() == ["emission_cap"]


def test_shared_machines_point_to_the_schedule(save, solve):
    assert "sepq schedule" in solve(save(across({"Machine": "M1"}, {"Machine": "M1"})))[2]
    assert "schedule" not in solve(save(across({"Machine": "M1"}, {"Machine": "M2"})))[2]


def test_python_sources_follow_the_files_rules(save, solve, tmp_path):
    path = save(RULES)
    solve(path, "--out", tmp_path / "out.csv")
    written = pd.read_csv(tmp_path / "out.csv")
    frame = pd.read_csv(path)
    for source in (path, frame, frame.set_index("Product"), frame.to_dict("list"), frame.to_dict("records")):
        with pytest.warns(InputNote) as notes:
            plans = sepq.plan(source)
        assert tuple(plans) == COLUMNS and plans.name.tolist() == written.name.tolist()
        assert plans.TCU.tolist() == pytest.approx(written.TCU.tolist())
        assert any("leave no lot" in str(note.message) for note in notes)
    assert sepq.load(frame.iloc[0]).lot_multiple == 50 and sepq.load(frame[:3]).shape == (3,)
    for bad, why in (
        ({"D": 1, "K": 1, "h": None}, "h is empty"),
        ({"D": [1], "K": [1, 2], "h": 1}, "equally"),
    ):
        with pytest.raises(sepq.ParameterError, match=why):
            sepq.plan(bad)
    with pytest.raises(sepq.ParameterError, match="missing P"):
        sepq.Params(D=1, K=1, h=1)


def test_the_papers_model_refuses_what_it_cannot_state(save, solve):
    code, _, err = solve(save(TODAY), "--model", "paper")
    assert code == 1 and "the model paper gives no cycle for t_p = inf" in err


NASTY = '=1+1<script>alert("x")</script>'


def test_the_workbook_for_people(save, solve, tmp_path):
    solve(save(TODAY.replace("Valve", NASTY)), "--report", tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames == ["Summary", "Notes", "Inputs"]
    sheet = book["Summary"]
    header = int(sheet.freeze_panes[1:]) - 1
    cells = {title.value: cell for title, cell in zip(sheet[header], sheet[header + 1], strict=True)}
    assert (cells["Product"].value, cells["Product"].data_type, cells["Lot"].value) == (NASTY, "s", 4430)
    assert round(cells["Saving (€ a year)"].value, 2) == 11_583.97
    assert (
        cells["Cost (€ a year)"].number_format == "#,##0.00" and sheet.sheet_properties.pageSetUpPr.fitToPage
    )
    assert "Scrap % = 3" in [cell.value for cell in book["Inputs"]["D"]]
    assert any("none is counted" in cell.value for cell in book["Notes"]["A"])


def test_the_page_stands_alone_and_keeps_text_as_text(save, solve, tmp_path):
    solve(save(yaml_text(name=f"'{NASTY}'", current_lot=9000), ".yaml"), "--report", tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert "<script" not in page and "&lt;script&gt;" in page and not re.search("https?:", page)
    assert page.count('src="data:image/png') == 4 and "535,475.52" in page and "257,421.09" not in page


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".yaml"])
def test_a_template_is_planned_as_it_is_and_replaces_nothing(command, tmp_path, suffix):
    path = tmp_path / f"mine{suffix}"
    assert command("template", path)[0] == 0
    code, out, err = command("solve", path)
    assert code == 0 and f"Make {sqrt(2 * 24000 * 300 / 1.5 / 0.8):,.0f} " in out and "ignored" not in err
    path.write_text("mine")
    assert command("template", path)[0] == 1 and path.read_text() == "mine"


def test_sharing_a_stop_among_lots_is_said_to_be_assumed(p):
    with pytest.warns(UserWarning, match="a reserve for the demand meanwhile"):
        sepq.plan(p, model="balanced", lot_multiple=1)
