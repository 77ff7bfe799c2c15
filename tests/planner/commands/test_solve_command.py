import csv
import errno
import io
import json
import os
import subprocess
import sys
import tomllib

import openpyxl
import pandas as pd
import pytest
from samples import across, delimited, down, yaml_text

import sepq
from sepq.book.tables import Table
from sepq.cli import main
from sepq.common.files import PARAMS, replacing
from sepq_planner.plans import batch
from sepq_planner.reading.sources import cells
from sepq_planner.reports import results


def test_prints_both_models_and_cases_unless_narrowed(solve):
    costs = ["549,913.41", "535,475.52", "471,897.21", "257,421.09"]
    code, out, err = solve(PARAMS / "paper.yaml")
    assert (code, err) == (0, "") and all(cost in out for cost in costs)
    assert "Plan with the balanced model" in out
    _, out, _ = solve(PARAMS / "paper.yaml", "--case", 2, "--model", "paper")
    assert [cost in out for cost in costs] == [False, False, False, True]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_results_hold_every_product_model_and_case(solve, tmp_path, monkeypatch, suffix):
    monkeypatch.setattr(batch, "CHUNK", 12)  # so that the last product is solved alone
    out = tmp_path / "new" / f"plans{suffix}"
    assert solve(PARAMS / "products.csv", "--out", out)[0] == 0
    table = {".csv": pd.read_csv, ".xlsx": pd.read_excel, ".json": pd.read_json}[suffix](out)
    assert list(table.columns[:6]) == ["name", "model", "case", "Q", "TCU", "x"] and len(table) == 16
    for (model, case), rows in table.groupby(["model", "case"]):
        s = sepq.solve(sepq.load(PARAMS / "products.csv"), case, model)
        assert rows.name.tolist() == ["Housing", "Lid", "Gearbox", "007"]
        for name, values in ({"TCU": s.TCU, "x": s.x, "t_T": s.t_T} | s.costs).items():
            assert rows[name].tolist() == pytest.approx(values.tolist(), rel=1e-12)


def test_bad_products_are_all_listed_and_the_rest_solved(solve, save, tmp_path):
    path = save(across({}, {"K": "many"}, {"P": "1"}, {"C": "1e308"}, {"K": "1"}))
    code, _, err = solve(path, "--out", tmp_path / "out.csv")
    assert code == 1 and "3 of 5 products could not be planned" in err
    assert all(
        f"{path}, {at}" in err for at in ("row 3, column I: K", "row 4: output", "row 5: the parameters")
    )
    assert pd.read_csv(tmp_path / "out.csv").name.tolist() == ["row 2"] * 4 + ["row 6"] * 4


def test_an_extension_leaves_the_papers_model_out_for_that_product(solve, save, tmp_path):
    path = save(across({"h_b": "25"}, {"h_b": ""}))
    code, out, _ = solve(path, "--out", tmp_path / "out.csv")
    assert code == 0 and "understates" in out and "paper" not in solve(save(down(h_b="25"), ".tsv"))[1]
    assert pd.read_csv(tmp_path / "out.csv").model.tolist() == ["balanced"] * 4 + ["paper"] * 2
    code, _, err = solve(path, "--model", "paper")
    assert code == 1 and "row 2: the model paper cannot take h_b" in err


def test_choices_come_from_flags_or_from_the_file(solve, save):
    flags = solve(save(down(wear="0.2")), "--free", "t_p", "--t-p-bounds", 0.024, 2)
    assert flags == solve(save(yaml_text(wear=0.2, free="[t_p]", t_p_min=0.024, t_p_max=2), ".yaml"))
    assert "546,262.48" in flags[1] and "interval is the shortest allowed" in flags[1].split("Case II,")[1]
    assert "595,035.20" in solve(save(down()), "--set", "h_b=25", "--free", "n")[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--set", "thetta=1"], "did you mean theta?"),
        (["--set", "K=1", "K=2"], "K is given twice"),
        (["--set", "K=1,500"], "could mean"),
        (["--emission-cap", "1"], "the lowest emission that can be reached"),
        (["--free", "t_p"], "t_p_min and t_p_max"),
        (["--free", "n", "--model", "paper"], "only the balanced model"),
        (["--out", "plans.pdf"], "ends in .csv"),
        (["--out", PARAMS / "paper.yaml" / "plans.csv"], "paper.yaml"),
        (["--sheet", "A"], "only a workbook"),
    ],
)
def test_a_mistake_gets_a_message_and_no_traceback(solve, arguments, message):
    code, _, err = solve(PARAMS / "paper.yaml", *arguments)
    assert code == 1 and message in err and "Traceback" not in err


NAMES = ["=1+1", "007", "1e3", "@x", "<b>&_%$a$", 'a "b", c']


def test_names_stay_text_in_results(solve, save, tmp_path):
    path = save(across(*({"name": name} for name in NAMES)))
    for suffix in ("csv", "xlsx", "json"):
        solve(path, "--case", 1, "--model", "paper", "--out", tmp_path / f"out.{suffix}")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file.readlines()[1:], quoting=csv.QUOTE_NONNUMERIC))
    assert [row[0] for row in rows] == ["'=1+1", "007", "1e3", "'@x", *NAMES[4:]]
    cells = openpyxl.load_workbook(tmp_path / "out.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in NAMES]
    assert [row["name"] for row in json.loads((tmp_path / "out.json").read_text())] == NAMES


def test_names_stay_text_in_tables():
    table = Table(pd.DataFrame({"name": NAMES}))
    assert "\n007 \\\\" in table.latex() and r"\textless{}b\textgreater{}\&\_\%\$a\$" in table.latex()
    assert ">007<" in table._repr_html_() and 'mathjax_ignore">&lt;b&gt;&amp;_%$a$<' in table._repr_html_()
    assert table.csv().startswith("name\n'=1+1\n007\n")


def test_a_guessed_encoding_is_said_and_control_codes_are_not_printed(solve, save):
    _, out, err = solve(save(delimited(down(name="Müller\x1b[2J")).encode("cp1252")))
    assert out.startswith("Müller [2J") and "read as Windows-1252" in err


def test_results_never_replace_the_input(solve, save, tmp_path):
    path = save(down())
    (tmp_path / "link.csv").hardlink_to(path)  # Windows lets few users make a symbolic one
    for out in (path, tmp_path / "link.csv"):
        code, _, err = solve(path, "--out", out)
        assert code == 1 and "this is the input file" in err
    assert path.read_text() == delimited(down())


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_an_interrupted_write_keeps_the_earlier_results(tmp_path, suffix):
    def rows():
        yield "a", 1
        raise KeyboardInterrupt

    out = tmp_path / f"out{suffix}"
    out.write_text("earlier")
    with pytest.raises(KeyboardInterrupt):
        results.write(out, ["name", "Q"], rows())
    assert list(tmp_path.iterdir()) == [out] and out.read_text() == "earlier"


def test_a_terminal_gets_a_progress_bar(tmp_path, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(cells, "PATIENCE", 0)
    monkeypatch.setattr(cells, "PREAMBLE", 2)
    main(["solve", str(PARAMS / "products.csv"), "--out", str(tmp_path / "out.csv")])
    assert all(text in sys.stderr.getvalue() for text in ("Reading", "0/5", "Solving", "0/4"))


def test_a_read_only_file_is_not_replaced(solve, tmp_path):
    out = tmp_path / "out.csv"
    out.write_text("earlier")
    out.chmod(0o444)
    code, _, err = solve(PARAMS / "paper.yaml", "--out", out)
    assert code == 1 and f"{out}: it is read-only" in err and out.read_text() == "earlier"


def test_the_draft_lies_beside_its_target_and_an_error_names_the_target(tmp_path):
    out = tmp_path / "out.csv"
    with pytest.raises(OSError) as error, replacing(out) as draft:
        draft.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device", str(draft))
    assert draft.parent == tmp_path and not list(tmp_path.iterdir())
    assert str(error.value.filename) == str(out) and draft.name not in str(error.value)


def test_a_closed_pipe_does_not_lose_the_results(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-um", "sepq", "solve", PARAMS / "products.csv", "--out", tmp_path / "out.csv"]
    run = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert b"Traceback" not in run.stderr and len(pd.read_csv(tmp_path / "out.csv")) == 16


def test_bare_sepq_helps_and_the_version_is_told(capsys):
    assert main([]) == 0 and "reproduce" in capsys.readouterr().out
    with pytest.raises(SystemExit) as stop:
        main(["--version"])
    project = tomllib.loads((PARAMS.parent / "pyproject.toml").read_text("utf-8"))["project"]
    assert stop.value.code == 0 and capsys.readouterr().out == f"sepq {project['version']}\n"


def test_redirected_output_is_utf_8(save):
    command = [sys.executable, "-m", "sepq", "solve", save("name,D,K,h,Żuraw\nŁożysko,900,5,1,2")]
    windows = os.environ | {"PYTHONIOENCODING": "cp1252"}
    run = subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, env=windows)
    assert "Łożysko" in run.stdout.decode() and "Żuraw" in run.stderr.decode()


@pytest.mark.skipif(os.name != "nt", reason="only Windows locks an open file")
def test_results_that_are_open_in_excel_stay_whole(solve, tmp_path):
    out = tmp_path / "out.csv"
    out.write_text("earlier")
    with out.open():
        code, _, err = solve(PARAMS / "paper.yaml", "--out", out)
    assert code == 1 and "open in another program" in err
    assert out.read_text() == "earlier" and list(tmp_path.iterdir()) == [out]
