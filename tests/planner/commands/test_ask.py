"""`--ask` in a real terminal. An answer is chosen by its flags, and found on the screen by its number."""

import os
import re
import select
import shlex
import signal
import subprocess
import sys
import time

import psutil  # ipykernel brings it
import pytest

from sepq_planner.commands import command_line, flags
from sepq_planner.plans.questions import Trials
from sepq_planner.reading.request import Request

pty = pytest.importorskip("pty", reason="Windows has no pseudo-terminal")
termios, fcntl = pytest.importorskip("termios"), pytest.importorskip("fcntl")

DAILY = "Product,Demand (per day),Set-up cost,Holding cost (per year),Machine,Production rate (per day)\n"
DAILY += "Board,40,50,5,Saw,80\n"
NO_COSTS = "Product,Annual demand,Unit cost\nBoard,5000,2\n"
PROMPT = re.compile(r"(Enter to skip|goes back\)|Enter for no|replace it): $")
PATIENCE = 60  # seconds


def take_the_terminal():
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job starts with it ignored


class Terminal:
    """A running `sepq`, whose terminal sends it Ctrl-C and Ctrl-D as a real one does."""

    def __init__(self, folder, *words):
        self.end, own = pty.openpty()
        self.process = subprocess.Popen(
            [sys.executable, "-m", "sepq", *words],
            cwd=folder,
            stdin=own,
            stdout=own,
            stderr=own,
            start_new_session=True,
            preexec_fn=take_the_terminal,
        )
        os.close(own)
        self.request, self.skipped = Request(folder / words[1]), 0
        self.screen = self.read()

    def read(self):
        """What is printed up to the next prompt, or to the end."""
        data = b""
        while not PROMPT.search(data.decode(errors="replace")):
            assert select.select([self.end], [], [], PATIENCE)[0], data
            try:
                more = os.read(self.end, 4096)
            except OSError:  # how Linux says that the program has ended
                more = b""
            if not more:
                break
            data += more
        return data.decode().replace("\r\n", "\n")

    def type(self, keys):
        # Python overlooks a Ctrl-C that comes between its prompt and its wait for the answer.
        while psutil.Process(self.process.pid).status() == psutil.STATUS_RUNNING:
            time.sleep(0.01)
        os.write(self.end, keys.encode())
        self.screen = self.read()
        return self.screen

    def choose(self, flag):
        """Type the number of the first answer that has this text in a flag, and return that answer."""
        answers = Trials(self.request).inquiry().questions[0].answers
        number = next(k for k, a in enumerate(answers, 1) if any(flag in value for _, value in a.flags))
        self.type(f"{number}\n")
        return answers[number - 1]

    def answer(self, flag, *fillings):
        answer = self.choose(flag)
        for text in fillings:
            answer = answer.filled(text)
            self.type(f"{text}\n")
        self.request = self.request.answered(answer.flags)

    def status(self):
        return self.process.wait(PATIENCE)


@pytest.fixture
def terminal(tmp_path):
    started = []

    def start(text, *words, command="solve", name="sheet.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        started.append(Terminal(tmp_path, command, name, *words))
        return started[-1]

    yield start
    for each in started:
        each.process.kill()
        each.process.wait()
        os.close(each.end)


def pasted(screen, folder):
    """Run the last line of the screen in a shell that has no input, and return the plan."""
    line = screen.splitlines()[-1].strip()
    assert "--ask" not in line
    line = re.sub("^sepq", f"{shlex.quote(sys.executable)} -m sepq", line)
    run = subprocess.run(
        line, shell=True, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    return run.stdout


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize("command", ["solve", "schedule"])
def test_it_asks_plans_and_prints_a_command_that_does_the_same(terminal, tmp_path, command):
    session = terminal(DAILY, "--ask", command=command, name="Bob's $heet.csv")
    assert "  1. " in session.screen
    session.answer("days_per_year=250")
    screen = session.type("\n")
    assert session.status() == 0
    assert "632" in screen  # √(2 · 10,000 · 50 / (5 · (1 − 40/80)))
    assert pasted(screen, tmp_path) in screen
    assert names_in(tmp_path) == ["Bob's $heet.csv"]


def test_the_saved_answers_need_nothing_retyped(terminal, tmp_path):
    session = terminal(DAILY, "--ask", "--set", "K=200", "--case", "II")
    session.answer("days_per_year=250")
    assert "cannot be used" in session.type("sheet.csv\n")
    screen = session.type("y\n")
    assert "days_per_year" not in screen.splitlines()[-1]
    assert "1,265" in pasted(screen, tmp_path)
    assert names_in(tmp_path) == ["sheet.columns.yaml", "sheet.csv"]


def test_a_file_is_not_replaced_unasked(terminal, tmp_path):
    (tmp_path / "sheet.columns.yaml").write_text("Mine: ignore")
    session = terminal(DAILY, "--ask")
    session.answer("days_per_year=250")
    assert "exists" in session.type("y\n")
    session.type("\n")
    session.type("other.yaml\n")
    assert session.status() == 0
    assert (tmp_path / "sheet.columns.yaml").read_text() == "Mine: ignore"
    assert "days_per_year" in (tmp_path / "other.yaml").read_text()


@pytest.mark.parametrize(("key", "status"), [("\x03", 130), ("\x04", 1)], ids=["Ctrl-C", "Ctrl-D"])
@pytest.mark.parametrize("answered", [False, True])
def test_stopping_leaves_no_file(terminal, tmp_path, key, status, answered):
    saving = [] if answered else ["--save-columns", "c.yaml"]
    session = terminal(DAILY, "--ask", "--out", "plans.csv", "--report", "plan.html", *saving)
    if answered:
        session.answer("days_per_year=250")
    assert "Traceback" not in session.type(key)
    assert (session.status(), names_in(tmp_path)) == (status, ["sheet.csv"])


def test_a_wrong_number_is_asked_again_and_enter_skips(terminal):
    session = terminal(DAILY, "--ask")
    assert "not the number of an answer" in session.type("99\n")
    assert "--ask" not in session.type("\n")
    assert session.status() == 1


@pytest.mark.parametrize("text", [DAILY, NO_COSTS, DAILY.replace("Demand", "Zeug")])
@pytest.mark.parametrize("more", [[], ["--strict"]])
def test_without_the_flag_nothing_waits_and_a_refusal_mentions_it(terminal, text, more):
    session = terminal(text, *more)
    assert session.status() == 1
    assert session.screen.count("--ask") == 1


def test_a_fault_that_no_question_mends_does_not_mention_it(solve, save):
    status, _, err = solve(save("Product,Annual demand,Set-up cost,Holding cost\nBoard,-1,50,2\n"))
    assert status == 1 and "--ask" not in err


def test_a_clean_file_is_planned_at_once(terminal):
    session = terminal(NO_COSTS, "--ask", "--set", "K=40", "h=0.4 per year")
    assert session.status() == 0
    assert "nothing to ask" in session.screen and "1,000" in session.screen


def test_a_command_is_rebuilt_with_every_flag():
    line = "solve --set K=1 a.csv --free n t_p --t-p-b 0.1 2 --em 9 --ca II --ignore=-x --strict --out b.csv"
    typed = flags.parse(line.split())
    assert flags.parse(command_line.words(typed, command_line.typed_flags(typed))) == typed


def test_asking_is_offered_only_where_a_question_is_open(solve, save):
    _, _, err = solve(
        save("Item,Annual demand,Order cost,Annual holding cost,Lead time (days)\nA,900,40,2,7")
    )
    assert "review_period" in err and "--ask" not in err
