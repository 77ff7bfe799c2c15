"""The planner's commands, their flags and their help."""

import argparse
import re
from collections.abc import Sequence
from pathlib import Path

from sepq.maths.model import MODELS
from sepq.maths.notation import CASES

TERMS = """
A case says when items leave the plant. In Case I nothing ships until the lot is made;
in Case II demand is served while it is made. A model says how a plan is priced:
"balanced" pays for every item made, and is the one to plan with; "paper" is the
published one, with its faults."""
EXAMPLES = {
    "template": ["mine.xlsx"],
    "schedule": ['mine.xlsx --timetable next.xlsx --span "12 weeks" --report machine.html'],
    "solve": [
        "mine.xlsx --report plan.html",
        "export.csv --ask",
        "items.csv --history sales.csv",
        'export.csv --column "Units/hr=P per hour" --set hours_per_year=2000',
    ],
}


_PAIRS = {
    "set": "theta=0.1",
    "column": '"Units/hr=P per hour"',
    "keep": "Status=Shipped",
    "answer": "copies=drop",
}


def _case(text: str) -> int:
    numbers = {"1": 1, "2": 2, "I": 1, "II": 2}
    word = text.upper().removeprefix("CASE").strip()
    if word not in numbers:
        raise argparse.ArgumentTypeError(f"{text!r} must be 1 or 2, or I or II")
    return numbers[word]


def _add_file(command: argparse.ArgumentParser, flag: str, help: str) -> None:
    command.add_argument(flag, type=Path, metavar="FILE", help=help)


def _add_set(command: argparse.ArgumentParser, help: str) -> None:
    command.add_argument("--set", nargs="+", action="extend", default=[], metavar="NAME=VALUE", help=help)


def _add_repeatable(command: argparse.ArgumentParser, flag: str, metavar: str, help: str) -> None:
    command.add_argument(flag, action="append", default=[], metavar=metavar, help=help)


def _add_planning_flags(command: argparse.ArgumentParser) -> None:
    """The flags that `solve` and `schedule` share."""
    add = command.add_argument
    file = add("file", type=Path, metavar="FILE", help="YAML, JSON, CSV, TSV or XLSX")
    file.required = False  # a list of values may have taken it; `parse` looks there
    _add_file(command, "--out", "write results for programs: .csv, .xlsx or .json")
    _add_file(command, "--report", "write a report for people: .xlsx or .html")
    add("--case", type=_case, choices=CASES, help="only this case; I and II work too")
    _add_set(command, "change an input, or give the working calendar")
    add("--ask", action="store_true", help="put the questions about the file here, one at a time")
    add("--explain", action="store_true", help="show how each column and each figure was read")
    _add_repeatable(command, "--column", "HEADER=INPUT", "say what a column gives, and its unit")
    _add_repeatable(command, "--ignore", "HEADER", "leave a column out")
    _add_repeatable(
        command, "--keep", "HEADER=VALUE", "keep only the rows with this value; INV* is a beginning"
    )
    _add_repeatable(
        command, "--answer", "CHECK=REPLY", "answer a question on the data, as the question shows"
    )
    _add_file(command, "--save-columns", "save your answers as YAML that you can edit")
    _add_file(command, "--columns", "read the columns as such a file says")
    add("--strict", action="store_true", help="plan all or nothing: write nothing if any product has no plan")
    add("--sheet", metavar="NAME", help="the sheet to read, where a workbook has several")
    _add_file(command, "--history", "past sales, whose mean is the demand: product, date and quantity")
    add("--history-sheet", metavar="NAME", help="the sheet of past sales; alone, it is one of FILE's")
    add("--encoding", metavar="NAME", help="a text file's encoding, such as shift_jis or cp1250")


def _add_schedule_flags(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    _add_planning_flags(command)
    _add_file(command, "--timetable", "write every changeover, run and stop: .csv or .xlsx")
    add("--span", metavar="TIME", help='how long the timetable is, such as "12 weeks" (default: a year)')
    add("--start", metavar="WHEN", help='when work begins, such as "2027-01-04 06:00"; it gives real dates')
    add("--day-starts", metavar="HOUR", help="when each working day begins (default: the hour of --start)")


def _add_solve_flags(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    _add_planning_flags(command)
    add("--model", choices=MODELS, help="only this model")
    free = "choose the shipments (n) or the maintenance interval (t_p) too"
    add("--free", nargs="+", action="extend", metavar="NAME", help=free)
    add("--t-p-bounds", nargs=2, metavar=("LOW", "HIGH"), help="the range of a free maintenance interval")
    add("--emission-cap", metavar="TONNES", help="the most emission allowed per unit time")


def add_commands(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Add `template`, `schedule` and `solve` to a program's commands."""

    def command(name: str, purpose: str, terms: str = "") -> argparse.ArgumentParser:
        examples = "".join(f"  sepq {name} {words}\n" for words in EXAMPLES[name])
        return commands.add_parser(
            name,
            help=purpose,
            description=purpose,
            epilog=f"For example:\n{examples}{terms}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )

    _add_file(command("template", "write a file to fill in"), "file", "a new .xlsx, .csv or .yaml file")
    _add_schedule_flags(
        command("schedule", "fit the products that share a machine into one timetable", TERMS)
    )
    _add_solve_flags(command("solve", "plan the plant or the products in a file", TERMS))


def _take_file_from_a_list(arguments: argparse.Namespace) -> Path | None:
    """In `solve --set K=1 mine.csv`, --set has taken the file's name for one of its values."""
    for words in (arguments.set, getattr(arguments, "free", None) or []):
        file_names = [word for word in words if re.search(r"\.[A-Za-z]{3,4}$", word)]
        if file_names:
            words.remove(file_names[-1])
            return Path(file_names[-1])
    return None


def parse(argv: Sequence[str] | None, main: argparse.ArgumentParser | None = None) -> argparse.Namespace:
    """The flags' values, by `main` or for the planner's commands alone. A bad flag ends the program."""
    if main is None:
        main = argparse.ArgumentParser("sepq")
        add_commands(main.add_subparsers(dest="command"))
    arguments = main.parse_args(argv)
    if arguments.command in ("solve", "schedule") and arguments.file is None:
        arguments.file = _take_file_from_a_list(arguments)
        if arguments.file is None:
            main.error("the following arguments are required: FILE")
    for flag, example in _PAIRS.items():
        for text in getattr(arguments, flag, ()):
            if "=" not in text or (flag == "column" and text.endswith("=")):
                main.error(f"argument --{flag}: {text!r} must look like {example}")
    return arguments
