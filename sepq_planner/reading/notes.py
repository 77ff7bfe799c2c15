"""What the program says of a file, as plain values."""

import re
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from sepq.maths.validation import ParameterError

# What bash, cmd or PowerShell would act on, even between double quotes.
UNSAFE = re.compile(r"""["'$%`!\\‘-‟\x00-\x1f\x7f-\x9f]|^-""")
_NEEDS_NO_QUOTES = re.compile(r"--[a-z-]+|[a-z_]+=\d+|[A-Za-z][\w./]*\.[a-z]+|[a-z]+")
_PLACEHOLDER = re.compile(r"<(amount|number|time|input|header|file|unit)>")
_WIDEST_LABEL = 60  # a longer one would push every answer's flags off the screen
Flag = tuple[str, str]  # such as ("--ignore", "Buyer")


class Level(IntEnum):
    NOTE = 1  # something was left out, assumed or converted
    WARNING = 2  # the plan is right for the file, but has a limit
    FAULT = 3  # there is no plan
    DOUBT = 4  # the products that it concerns have no plan until it is answered


class Answer(NamedTuple):
    """One likely answer to a question, and the flags that give it."""

    words: str
    flags: tuple[Flag, ...]
    lot: float | None = None  # what it gives the first product concerned, where that is known
    effect: str = ""  # the same in words

    @property
    def placeholder(self) -> str:
        """What the user has to fill in, such as "<amount>"; or ""."""
        found = _PLACEHOLDER.search(" ".join(value for _, value in self.flags))
        return found.group() if found else ""

    def filled(self, text: str) -> "Answer":
        """The answer with `text` for its first placeholder."""
        for k, (flag, value) in enumerate(self.flags):
            if self.placeholder and self.placeholder in value:
                mended = flag, value.replace(self.placeholder, text, 1)
                return self._replace(flags=(*self.flags[:k], mended, *self.flags[k + 1 :]))
        return self


class Note(NamedTuple):
    """Something to say of a file. With answers, it is a question."""

    level: Level
    text: str
    place: str = ""
    inputs: tuple[str, ...] = ()  # those that it is about
    remedy: tuple[Flag, ...] = ()  # the first answer's flags, for programs that know no answers
    answers: tuple[Answer, ...] = ()
    product: int = 0  # the first that it concerns
    samples: tuple[str, ...] = ()  # the cells that it is about, of the first few products
    brief: str = ""  # a routine note in fewer words
    concerns: frozenset[int] | None = None  # the products that a doubt holds back; None for all

    def about(self, products: Iterable[int]) -> "Note":
        """The same note, for these products only."""
        concerned = frozenset(map(int, products))
        return self._replace(product=min(concerned, default=0), concerns=concerned)

    def sentence(self, in_python: bool = False) -> str:
        """The text, and below it a line for each answer."""
        written = as_arguments if in_python else as_flags
        if not self.answers:
            return f"{self.text}: {written(self.remedy)}" if self.remedy else self.text
        labels = [": ".join(filter(None, (answer.words, answer.effect))) for answer in self.answers]
        width = min(max(map(len, labels)), _WIDEST_LABEL)
        lines = [
            f"  {label:<{width}}   {written(answer.flags)}"
            for label, answer in zip(labels, self.answers, strict=True)
        ]
        return "\n".join([self.text, *lines])

    def line(self, source: object, in_python: bool = False) -> str:
        """The note as it is printed: its source and place, its level, and its `sentence`."""
        label = {Level.WARNING: "warning: ", Level.DOUBT: "question: "}.get(self.level, "")
        where = f"{source}, {self.place}" if self.place else source
        return f"{where}: {label}{self.sentence(in_python)}"

    def answered_by(self, answers: Iterable[Answer]) -> "Note":
        """The same note with these answers."""
        answers = tuple(answers)
        return self._replace(answers=answers, remedy=answers[0].flags if answers else ())


class Refusal(ParameterError):
    """A fault that knows its inputs, and the answers that may mend it."""

    def __init__(
        self,
        text: str,
        inputs: Iterable[str] = (),
        remedy: Iterable[Flag] = (),
        answers: Iterable[Answer] = (),
    ) -> None:
        self.note = Note(Level.FAULT, text, inputs=tuple(inputs), remedy=tuple(remedy))
        if answers := tuple(answers):
            self.note = self.note.answered_by(answers)
        super().__init__(self.note.sentence())


def question(
    text: str, answers: Iterable[Answer], inputs: Iterable[str] = (), level: Level = Level.DOUBT
) -> Note:
    return Note(level, text, inputs=tuple(inputs)).answered_by(answers)


def ended(text: str) -> str:
    """A text with a full stop, unless it ends a sentence already."""
    return text if text.endswith((".", "?")) else f"{text}."


def refuse_placeholder(text: str) -> None:
    if found := _PLACEHOLDER.search(text):
        raise ParameterError(
            f"{text!r} is not filled in: put your own {found.group()[1:-1]} for {found.group()}"
        )


def remark(text: str, brief: str = "") -> Note:
    return Note(Level.NOTE, text, brief=brief)


def warning(text: str) -> Note:
    return Note(Level.WARNING, text)


def quoted(words: Iterable[str]) -> str:
    """Words of a command, as bash, cmd and PowerShell all take them.

    >>> quoted(["--column", "Units/hr=P per hour", "--set", "hours_per_year=2000"])
    '--column "Units/hr=P per hour" --set hours_per_year=2000'
    """
    return " ".join(word if _NEEDS_NO_QUOTES.fullmatch(word) else f'"{word}"' for word in words)


def as_flags(flags: Iterable[Flag]) -> str:
    return quoted(word for flag in flags for word in flag if word)


def as_arguments(remedy: Iterable[Flag]) -> str:
    """The same remedy for `sepq.load`, `plan` or `schedule`.

    >>> as_arguments([("--ignore", "Buyer"), ("--set", "days_per_year=250")])
    "columns={'Buyer': None}, days_per_year=250"
    """
    mappings: dict[str, dict] = {"columns": {}, "keep": {}, "answers": {}}
    arguments = []
    for flag, value in remedy:
        left, _, right = value.rpartition("=")
        if flag == "--column":
            mappings["columns"][left] = right
        elif flag == "--ignore":
            mappings["columns"][value] = None
        elif flag == "--keep":
            mappings["keep"].setdefault(left, []).append(right)
        elif flag == "--answer":
            mappings["answers"][left] = right
        elif flag == "--set":
            arguments.append(f"{left}={right if right.isdecimal() else repr(right)}")
        else:
            arguments.append(f"{flag.removeprefix('--').replace('-', '_')}={value or True!r}")
    return ", ".join([*(f"{name}={own}" for name, own in mappings.items() if own), *arguments])
