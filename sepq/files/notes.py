"""What the program says of a file, as plain values."""

import re
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from ..maths.validation import ParameterError

# What bash, cmd or PowerShell would act on, even between double quotes.
UNSAFE = re.compile(r"""["'$%`!\\‘-‟\x00-\x1f\x7f-\x9f]|^-""")
_NEEDS_NO_QUOTES = re.compile(r"--[a-z-]+|[a-z_]+=\d+|[A-Za-z][\w./]*\.[a-z]+|[a-z]+")
Flag = tuple[str, str]  # such as ("--ignore", "Buyer")


class Level(IntEnum):
    NOTE = 1  # something was left out, assumed or converted
    WARNING = 2  # the plan is right for the file, but has a limit
    FAULT = 3  # there is no plan
    DOUBT = 4  # there is a plan, but it rests on a guess that may be wrong


class Note(NamedTuple):
    level: Level
    text: str
    place: str = ""
    inputs: tuple[str, ...] = ()  # those that it is about
    remedy: tuple[Flag, ...] = ()  # its text then ends in words that lead up to these

    def sentence(self, in_python: bool = False) -> str:
        remedy = as_arguments(self.remedy) if in_python else quoted(w for f in self.remedy for w in f if w)
        return f"{self.text}: {remedy}" if self.remedy else self.text

    def line(self, source: object, in_python: bool = False) -> str:
        label = {Level.WARNING: "warning: ", Level.DOUBT: "doubt: "}.get(self.level, "")
        where = f"{source}, {self.place}" if self.place else source
        return f"{where}: {label}{self.sentence(in_python)}"


class Refusal(ParameterError):
    """A fault that knows its inputs and its remedy."""

    def __init__(self, text: str, inputs: Iterable[str] = (), remedy: Iterable[Flag] = ()) -> None:
        self.note = Note(Level.FAULT, text, "", tuple(inputs), tuple(remedy))
        super().__init__(self.note.sentence())


def remark(text: str) -> Note:
    return Note(Level.NOTE, text)


def warning(text: str) -> Note:
    return Note(Level.WARNING, text)


def doubt(text: str, inputs: Iterable[str], remedy: Iterable[Flag]) -> Note:
    return Note(Level.DOUBT, text, "", tuple(inputs), tuple(dict.fromkeys(remedy)))


def quoted(words: Iterable[str]) -> str:
    """Words of a command, as bash, cmd and PowerShell all take them.

    >>> quoted(["--column", "Units/hr=P per hour", "--set", "hours_per_year=2000"])
    '--column "Units/hr=P per hour" --set hours_per_year=2000'
    """
    return " ".join(word if _NEEDS_NO_QUOTES.fullmatch(word) else f'"{word}"' for word in words)


def as_arguments(remedy: Iterable[Flag]) -> str:
    """The same remedy for `sepq.load`, `plan` or `schedule`.

    >>> as_arguments([("--ignore", "Buyer"), ("--set", "days_per_year=250")])
    "columns={'Buyer': None}, days_per_year=250"
    """
    columns: dict[str, str | None] = {}
    arguments = []
    for flag, value in remedy:
        left, _, right = value.rpartition("=")
        if flag == "--column":
            columns[left] = right
        elif flag == "--ignore":
            columns[value] = None
        elif flag == "--set":
            arguments.append(f"{left}={right if right.isdecimal() else repr(right)}")
        else:
            arguments.append(f"{flag.removeprefix('--')}={value or True!r}")
    if columns:
        arguments.insert(0, f"columns={columns}")
    return ", ".join(arguments)
