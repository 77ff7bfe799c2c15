"""The runner, on two small notebooks, and then on the whole book for another plant."""

import os
import re
import signal
import socket
import subprocess
import sys
import time

import matplotlib
import nbformat
import pytest
from matplotlib.figure import Figure
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from samples import down, renamed
from without_ports import PAPERMILL

import sepq
from sepq.book import kernels, reproduce
from sepq.book.reproduce import same
from sepq.cli import main
from sepq.common import files as resources

KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
SETTINGS = "params_file = None\noverrides = {}\nout_dir = None"
WRITE = """import pathlib, sepq
pathlib.Path(out_dir).mkdir(exist_ok=True)
p = sepq.load(params_file) if params_file else sepq.example()
pathlib.Path(out_dir, "K.csv").write_text(str(p.K))"""


def notebook(name, code, settings=SETTINGS):
    cells = [new_code_cell(settings, metadata={"tags": ["parameters"]}), new_code_cell(code)]
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": KERNEL}), resources.NOTEBOOKS / name)
    if (stem := name.removesuffix(".ipynb"))[:2].isdecimal() and stem not in reproduce.CHAPTERS:
        reproduce.CHAPTERS.append(stem)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    (tmp_path / "notebooks").mkdir()
    (tmp_path / "figures").mkdir()
    (tmp_path / "figures" / "K.csv").write_text("earlier")
    monkeypatch.setattr(resources, "CHECKOUT", tmp_path)
    monkeypatch.setattr(resources, "NOTEBOOKS", tmp_path / "notebooks")
    monkeypatch.setattr(reproduce, "CHAPTERS", [])
    monkeypatch.chdir(tmp_path)
    notebook("00_a.ipynb", WRITE)
    return tmp_path


def test_check_names_stale_files_and_a_rerun_changes_nothing(checkout, capsys):
    stale = contents(checkout)
    assert main(["reproduce", "--check"]) == 1 and contents(checkout) == stale
    assert "K.csv is out of date" in capsys.readouterr().err
    assert main(["reproduce"]) == 0 and (checkout / "figures" / "K.csv").read_text() == "1500.0"
    assert "314 of 316 printed values match" in capsys.readouterr().out
    first = contents(checkout)
    assert main(["reproduce"]) == main(["reproduce", "--check"]) == 0 and contents(checkout) == first
    (checkout / "figures" / "K.csv").rename(checkout / "figures" / "old.csv")
    assert main(["reproduce", "--check"]) == 1
    assert re.search("K.csv is missing\n.*old.csv comes from no notebook", capsys.readouterr().err)


def test_another_plant_gets_its_own_folder(checkout, p):
    before = contents(checkout)
    assert main(["reproduce", "--set", "K=1e3"]) == 0 and before.items() <= contents(checkout).items()
    run = checkout / "runs" / "paper_K=1e3"
    assert (run / "figures" / "K.csv").read_text() == "1000.0"
    assert sepq.load(run / "params" / "run.yaml") == p.replace(K=1000)
    assert "../params/run.yaml" in (run / "notebooks" / "00_a.ipynb").read_text()


def test_a_columns_file_says_how_to_read_the_plant(checkout, save, capsys):
    mine = save(renamed(down(h=None), K="Fee"))
    columns = save("Fee: K\n", ".yaml")
    arguments = ["reproduce", "--set", "h=3", "--out", "run", "--columns", str(columns)]
    assert main(arguments) == 1 and "--params" in capsys.readouterr().err
    assert main([*arguments, "--params", str(mine)]) == 0
    assert sepq.load("run/params/run.yaml") == sepq.example().replace(h=3)


def test_a_rerun_keeps_the_users_edits(checkout):
    for name in ("notebooks/00_a.ipynb", "params/template.yaml"):
        (checkout / "out" / name).parent.mkdir(parents=True)
        (checkout / "out" / name).write_text("mine")
    assert main(["reproduce", "--out", "out"]) == 0
    mine = [path.name for path, content in contents(checkout / "out").items() if content == b"mine"]
    assert sorted(mine) == ["00_a.ipynb", "template.yaml"]


@pytest.mark.parametrize(
    ("code", "settings", "cause"),
    [
        ("share = 1 / 0\nprint(share)", SETTINGS, "starts with `share = 1 / 0` raised ZeroDivisionError"),
        ("import time; time.sleep(600)", SETTINGS, "timed out"),
        ("import os; os._exit(1)", SETTINGS, "Kernel died"),
        ("pass", "params_file = None", "lacks out_dir, overrides"),
    ],
    ids=["error", "timeout", "crash", "parameters"],
)
def test_a_failure_names_notebook_and_cause_and_changes_nothing(checkout, capsys, code, settings, cause):
    notebook("00_a.ipynb", "import os; os.mkdir(out_dir); open(out_dir + '/K.csv', 'w')")
    notebook("01_b.ipynb", code, settings)
    before = contents(checkout)
    assert main(["reproduce", "--timeout", "3" if "sleep" in code else "60"]) == 1
    assert contents(checkout) == before and re.search(
        f"01_b.ipynb failed: .*{cause}", capsys.readouterr().err
    )


LATE_OUTPUT = """import time
kernel = get_ipython().kernel
publish = kernel._publish_status
def publish_late(state, *more, **options):
    time.sleep(5 * (state == "idle"))
    publish(state, *more, **options)
kernel._publish_status = publish_late"""


def test_a_kernel_may_be_slow_to_hand_over_its_output_and_a_comment_may_hold_an_equals_sign(checkout):
    notebook("01_b.ipynb", LATE_OUTPUT, SETTINGS.replace("{}", "{}  # such as dict(K=5)"))
    assert main(["reproduce"]) == 0


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_stops_the_kernels_and_changes_nothing(checkout, tmp_path_factory, number):
    pid = tmp_path_factory.mktemp("kernel") / "pid"
    notebook(
        "01_b.ipynb",
        f"import os, pathlib, time\npathlib.Path('{pid}').write_text(str(os.getpid()))\ntime.sleep(600)",
    )
    before = contents(checkout)
    program = """import pathlib, signal, sepq.common.files as r, sepq.cli as cli
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
r.NOTEBOOKS = pathlib.Path("notebooks")
import sepq.book.reproduce as book; book.CHAPTERS = [path.stem for path in r.NOTEBOOKS.iterdir()]
raise SystemExit(cli.main(["reproduce", "--out", "."]))"""
    with subprocess.Popen([sys.executable, "-c", program], stderr=subprocess.PIPE, text=True) as run:
        while run.poll() is None and not (pid.exists() and pid.read_text()):
            time.sleep(0.1)
        run.send_signal(number)
        err = run.communicate(timeout=120)[1]
    assert run.returncode == 130 and re.search("interrupted while running .*01_b.ipynb", err)
    assert "Traceback" not in err, err
    assert contents(checkout) == before
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--set", "theta=7"], "write 0.07"),
        (["--set", "thetta=0.1"], "did you mean theta?"),
        (["--set", "K=1", "--out", "."], "holds the paper's own results"),
        (["--params", str(resources.PARAMS / "products.csv")], "one plant is needed"),
        (["notebooks/00_a.ipynb", "--check"], "--check is for the whole book"),
        (["nowhere/mine.ipynb"], "there is no such file in "),
        (["--out", "figures/K.csv"], "needs a folder"),
    ],
)
def test_a_mistake_is_refused_before_anything_runs(checkout, capsys, arguments, message):
    assert main(["reproduce", *arguments]) == 1
    out, err = capsys.readouterr()
    assert message in err and not out


@pytest.mark.parametrize("suffix", [".png", ".pdf"])
def test_figures_may_differ_by_rounding_only(tmp_path, suffix):
    def drawn(height, title="a"):
        figure = Figure(figsize=(2, 2))
        figure.text(0.5, height, title)
        figure.add_subplot(ylim=(0, 1)).plot([0.1, height])
        path = tmp_path / f"{height}{title}{suffix}"
        figure.savefig(path, metadata={"CreationDate": None} if suffix == ".pdf" else {})
        return path

    assert same(drawn(0.43), drawn(0.43 + 1e-8))
    assert not same(drawn(0.43), drawn(0.432)) and not same(drawn(0.43), drawn(0.43, "b"))
    damaged = drawn(0.43 + 1e-8)
    damaged.write_bytes(damaged.read_bytes()[:200])
    assert not same(drawn(0.43), damaged)


def test_a_pdf_is_judged_by_how_it_looks_and_not_by_how_it_is_stored(tmp_path):
    def saved(name, heights, **settings):
        figure = Figure(figsize=(2, 2))
        figure.add_subplot(title="a").imshow([heights], vmin=0, vmax=1)
        with matplotlib.rc_context(settings):
            figure.savefig(tmp_path / name)
        return tmp_path / name

    original = saved("a.pdf", [0, 1])
    assert same(original, saved("b.pdf", [0, 1], **{"pdf.compression": 0}))
    assert not same(original, saved("c.pdf", [0, 0.9]))


@pytest.mark.skipif(os.name != "posix", reason="sets a POSIX limit")
@pytest.mark.slow
def test_many_cores_need_no_more_than_160_descriptors(checkout):
    for i in range(1, 14):
        notebook(f"{i:02d}_b.ipynb", "pass")
    program = """import os, pathlib, resource, sepq.common.files as r, sepq.cli as cli
resource.setrlimit(resource.RLIMIT_NOFILE, (160, 160))
os.cpu_count, r.NOTEBOOKS = lambda: 64, pathlib.Path("notebooks")
import sepq.book.reproduce as book; book.CHAPTERS = [path.stem for path in r.NOTEBOOKS.iterdir()]
raise SystemExit(cli.main(["reproduce", "--out", "."]))"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=200)
    assert (run.returncode, run.stderr) == (0, "")


def test_a_readers_cells_answers_and_metadata_stay_as_they_are(checkout):
    path = checkout / "notebooks" / "00_a.ipynb"
    chapter, answers = nbformat.read(path, 4), list(map(new_code_cell, ["for x in", "print(7)"]))
    answers[1].outputs = [new_output("stream", text="7")]
    solution = new_markdown_cell("It is 7.", metadata={"tags": ["solution"]})
    question = new_markdown_cell("What is x?", metadata={"slideshow": {"slide_type": "slide"}})
    chapter.cells += [new_code_cell("6 * 7"), question, *answers, solution]
    chapter.metadata |= {"title": "Mine", "authors": [{"name": "Me"}]}
    nbformat.write(chapter, path)
    assert main(["reproduce"]) == 0 and (checkout / "figures" / "K.csv").read_text() == "1500.0"
    saved = nbformat.read(path, 4)
    assert saved.cells[2].outputs.pop().data["text/plain"] == "42"
    for cell in (*saved.cells, *chapter.cells):
        if cell.cell_type == "code":
            cell.execution_count = None
    assert saved.cells[1].outputs.pop() and saved == chapter


def test_a_chapter_with_the_readers_settings_is_left_as_it_is(checkout, capsys):
    edited = (
        'params_file = "mine.yaml"\noverrides = {\n    "K": 9,\n}  # mine\nout_dir = None\nK = 8\nextra = 1'
    )
    notebook("00_a.ipynb", WRITE, edited)
    before = contents(checkout / "notebooks")
    assert main(["reproduce"]) == 0 and "00_a.ipynb is left as it is" in capsys.readouterr().out
    assert (checkout / "figures" / "K.csv").read_text() == "1500.0"
    assert main(["reproduce", "--set", "K=7", "--out", "run"]) == 0
    assert contents(checkout / "notebooks") == before
    shown = {}
    exec(nbformat.read(checkout / "run/notebooks/00_a.ipynb", 4).cells[0].source, None, shown)
    assert shown == {"params_file": "../params/run.yaml", "overrides": {}, "out_dir": None, "extra": 1}


SAVE = """from sepq.book import Book
book = Book(params_file, overrides, out_dir)
book.save("{}.csv", str(book.p.K))
book.p.K"""


def test_named_notebooks_run_with_their_own_settings_and_never_write_one_file(checkout, capsys):
    for name, saved, K in (("mine", "a", 7), ("other", "b", 8), ("copy", "a", 9)):
        settings = f"params_file = None\noverrides = {{'K': {K}}}\nout_dir = 'results'"
        notebook(f"{name}.ipynb", SAVE.format(saved), settings)
    results = checkout / "notebooks/results"
    assert main(["reproduce", "notebooks/mine.ipynb"]) == main(["reproduce", "notebooks/other.ipynb"]) == 0
    assert nbformat.read("notebooks/mine.ipynb", 4).cells[1].outputs[-1].data["text/plain"] == "7.0"
    assert main(["reproduce", "notebooks/copy.ipynb"]) == 1
    assert "a.csv was written by the notebook mine: choose another out_dir" in capsys.readouterr().err
    assert (results / "a.csv").read_text() == "7.0" and (checkout / "figures/K.csv").read_text() == "earlier"
    assert [sepq.load(results / f"plant_used{end}.yaml").K for end in ("", "_other")] == [7, 8]


def test_check_sees_into_the_notebooks_pictures_and_past_windows_line_ends(checkout, capsys):
    draw = """from sepq.book import Book, plot
book = Book(params_file, overrides, out_dir)
book.save("K.csv", "a\\nb\\n")
for width in (1, 2):
    book.figure(f"wide{width}", plot.canvas(width, 1)[0], "A picture.")"""
    notebook("00_a.ipynb", draw)
    assert main(["reproduce"]) == 0
    (checkout / "figures" / "K.csv").write_bytes(b"a\r\nb\r\n")
    path = checkout / "notebooks" / "00_a.ipynb"
    saved = nbformat.read(path, 4)
    saved.cells[1].outputs[0].data["image/png"] = saved.cells[1].outputs[2].data["image/png"]
    nbformat.write(saved, path)
    assert main(["reproduce", "--check"]) == 1
    err = capsys.readouterr().err
    assert "00_a.ipynb shows a picture that is out of date" in err and "K.csv" not in err


@pytest.mark.parametrize(
    ("parameters", "shown"),
    [
        (["-p", "theta", "0.3", "-p", "out_dir", "2026"], "theta is 0.3 in 2026"),
        (["-p", "thetta", "0.3"], "did you mean theta?"),
    ],
)
def test_plain_papermill_does_what_was_typed_or_says_what_to_type(checkout, parameters, shown):
    code = """from sepq.book import Book
book = Book(params_file, overrides, out_dir)
print("theta is", book.plant.theta, "in", book.out_dir)"""
    notebook("00_a.ipynb", code)
    command = [*PAPERMILL, "notebooks/00_a.ipynb", "a.ipynb", "--log-output"]
    run = subprocess.run([*command, *parameters], capture_output=True, text=True)
    assert shown in run.stderr and (run.returncode == 0) == shown.startswith("theta is")


@pytest.mark.slow
def test_the_whole_book_for_another_plant(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(reproduce, "CHAPTERS", reproduce.CHAPTERS[:-1])  # test_answers.py runs 21 for a file
    press = resources.PARAMS / "worn_press.yaml"
    assert main(["reproduce", "--params", str(press), "--set", "theta=0.1", "--out", str(tmp_path)]) == 0
    assert "no printed value applies" in capsys.readouterr().out
    assert len(list(tmp_path.glob("figures/fig*.png"))) == len(list(tmp_path.glob("figures/fig*.pdf"))) == 20
    assert "theta,theta,Defect share,share,0.1\n" in (tmp_path / "figures/tables/notation.csv").read_text()
    for path in tmp_path.glob("notebooks/*.ipynb"):
        outputs = [out for cell in nbformat.read(path, 4).cells for out in cell.get("outputs", ())]
        prose = " ".join(out.get("data", {}).get("text/markdown", "") for out in outputs)
        assert "another plant" in prose and not re.search(r"printed values match|\bnan\b", prose)
        warned = [out.text for out in outputs if out.get("name") == "stderr"]
        assert len(warned) == path.name.startswith("13")  # this plant emits too little to invest
        assert all("G is on its lower bound" in text for text in warned)


def test_a_plant_that_the_paper_cannot_state_is_refused_before_any_notebook_runs(command, save, tmp_path):
    status, out, err = command(
        "reproduce", "--params", save("D,1300\nK,8\nh,0.2\n"), "--out", tmp_path / "run"
    )
    assert (status, out) == (1, "") and "needs a finite P, t_p, n" in err


@pytest.mark.parametrize("has_sockets", [True, False])
def test_a_kernel_whose_port_is_taken_does_not_fail_the_run(checkout, monkeypatch, has_sockets):
    """The first kernel is given a port that another program holds."""
    start, started = kernels.Kernel.start_kernel, []
    if not has_sockets:
        monkeypatch.setattr(kernels, "address_in", lambda _: {})

    async def start_on_a_taken_port(kernel, **settings):
        if not started:
            kernel.cache_ports, kernel.shell_port = False, taken.getsockname()[1]
        started.append(kernel)
        await start(kernel, **settings)

    monkeypatch.setattr(kernels.Kernel, "start_kernel", start_on_a_taken_port)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["reproduce"]) == 0
    assert len(started) == (1 if has_sockets and os.name == "posix" else 2)
