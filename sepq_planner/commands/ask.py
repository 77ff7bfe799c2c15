"""`--ask`: put a file's questions in the terminal, and turn the answers into flags. It writes no file."""

import sys
from collections.abc import Callable
from pathlib import Path

from sepq.common.words import printable
from sepq.maths.validation import ParameterError

from ..plans.questions import Inquiry
from ..reading.notes import Answer, Flag, Level, Note, Refusal
from ..reading.sources.cells import listed

Inquire = Callable[[list[Flag]], Inquiry]  # what is known of the file, given the flags of some answers
_PROMPTS = {
    "<amount>": "The amount, such as 40 or 2.50",
    "<number>": "The number",
    "<time>": "The unit of time, such as day, week, month or year",
    "<input>": "The input, such as demand, set-up cost, holding cost, unit cost or lead time",
    "<file>": "The file's name, such as sales.csv",
    "<header>": "The column's header, or its letter",
    "<unit>": "The unit, such as per year",
}
_MOST_COLUMNS = 40  # listed for a choice of header


def _say(text: str = "", end: str = "\n") -> None:
    """On stderr, so that the plan alone can be sent to a file."""
    print(printable(text), end=end, file=sys.stderr, flush=True)


def _reply(prompt: str) -> str:
    try:
        _say(f"{prompt}: ", end="")
        line = sys.stdin.readline() if sys.stdin else ""
    except UnicodeDecodeError:
        _say("That is not text in this terminal's encoding.")
        return _reply(prompt)
    except KeyboardInterrupt:
        _say()
        raise
    if not line.endswith("\n") or not sys.stdin.isatty():  # no Enter was echoed
        _say()
    if not line:
        raise ParameterError("the input ended before the questions did, so nothing is planned or written")
    return line.strip()


def _inquiry(inquire: Inquire, flags: list[Flag]) -> Inquiry:
    """What is known with these flags. A refusal with answers, such as which sheet, becomes a question."""
    try:
        return inquire(flags)
    except Refusal as refusal:
        if not refusal.note.answers:
            raise
        return Inquiry(products=None, columns=(), samples=(), questions=[refusal.note], refusal=refusal.note)


def _show(question: Note) -> None:
    _say()
    _say(f"{question.place}: {question.text}" if question.place else question.text)
    if question.samples:
        _say(f"  In the file: {listed([repr(sample) for sample in question.samples])}")
    for number, answer in enumerate(question.answers, 1):
        _say(f"  {number}. " + ": ".join(filter(None, (answer.words, answer.effect))))


def _show_columns(inquiry: Inquiry) -> None:
    columns = [pair for pair in zip(inquiry.columns, inquiry.samples, strict=True) if not pair[0].for_all]
    for column, samples in columns[:_MOST_COLUMNS]:
        _say(f"  {column.header or column.address}: {listed([repr(sample) for sample in samples])}")


def _filled(answer: Answer, inquiry: Inquiry) -> Answer | None:
    """The answer with what the user types for each placeholder; None if they type nothing."""
    while placeholder := answer.placeholder:
        flag, value = next(flag for flag in answer.flags if placeholder in flag[1])
        if placeholder == "<header>":
            _show_columns(inquiry)
        text = _reply(f"{_PROMPTS[placeholder]}, in `{value}` (Enter goes back)")
        if not text:
            return None
        answer = answer.filled(text)
    return answer


def _chosen(question: Note, inquiry: Inquiry) -> Answer | None:
    """The answer that the user picks, filled in; None if they skip the question."""
    by_number = {str(number): answer for number, answer in enumerate(question.answers, 1)}
    numbers = f"1 to {len(by_number)}" if len(by_number) > 1 else "1"
    while reply := _reply(f"Type {numbers}, or Enter to skip"):
        if reply.rstrip(".") not in by_number:
            _say(f"{reply!r} is not the number of an answer.")
        elif answer := _filled(by_number[reply.rstrip(".")], inquiry):
            return answer
    return None


def _require_usable(answer: Answer, after: Inquiry) -> None:
    """Refuse a figure that causes a fault which no later question could mend, such as 900 days a year."""
    names = {value.partition("=")[0] for flag, value in answer.flags if flag == "--set"}
    notes = after.products.said() if after.products else filter(None, [after.refusal])
    for note in notes:
        if note.level is Level.FAULT and not note.answers and names & set(note.inputs):
            raise ParameterError(note.text)


def _identity(question: Note) -> tuple[tuple[Flag, ...], ...]:
    """What tells a question from others: its flags, since its words and lots change with other answers."""
    return tuple(answer.flags for answer in question.answers)


def ask(inquire: Inquire) -> tuple[list[Flag], Inquiry]:
    """Put each question once. Returns the flags of the answers, and what is known with them."""
    flags: list[Flag] = []
    inquiry, asked = _inquiry(inquire, flags), set()
    while question := next((q for q in inquiry.questions if _identity(q) not in asked), None):
        asked.add(_identity(question))
        _show(question)
        while answer := _chosen(question, inquiry):
            try:
                after = _inquiry(inquire, [*flags, *answer.flags])
                _require_usable(answer, after)
            except ParameterError as error:
                _say(f"That cannot be used: {error}")
            else:
                flags, inquiry = [*flags, *answer.flags], after
                break
    if not asked and not inquiry.refusal:
        _say("There is nothing to ask about this file.")
    return flags, inquiry


def _is_yes(reply: str) -> bool:
    return reply.lower() in ("y", "yes")


def where_to_save(usual: Path, check: Callable[[Path], None]) -> Path | None:
    """Offer to save the answers as a columns file. `check` refuses a path that cannot be used."""
    _say()
    while True:
        reply = _reply(f"Save the answers as {usual}? Type y, another name, or Enter for no")
        if reply.lower() in ("", "n", "no"):
            return None
        try:
            path = usual if _is_yes(reply) else Path(reply.strip("\"'")).expanduser()
            check(path)
        except (ParameterError, OSError, ValueError, RuntimeError) as error:  # the last for ~nobody
            _say(f"That cannot be used: {error}")
            continue
        if not path.exists() or _is_yes(_reply(f"{path} exists. Type y to replace it")):
            return path
