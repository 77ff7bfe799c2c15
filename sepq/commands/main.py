"""The command line: flags in, exit status out. Each command loads its own heavy libraries."""

import argparse
import os
import re
import signal
import sys
from collections.abc import Sequence

from ..files.guess.statements import statement
from ..files.notes import UNSAFE, Refusal, quoted
from ..files.sources.numerals import Numeral, parse
from ..maths.notation import CASES
from ..maths.solver import MODELS
from ..maths.validation import ParameterError
from ..planner.request import Telling
from ..planner.wording import printable
from . import flags
from ._process import printing_any_letter, rare_collections, signal_handled

_Setting = str | list[str]  # as typed; only --free gives a list


def _repeats(old: _Setting, new: _Setting) -> bool:
    """Whether `new` is the figure `old` again, or that figure with more of a unit, as in a pasted remedy."""
    if not (isinstance(old, str) and isinstance(new, str)):
        return False
    first, second = parse(old), parse(new)
    if not (isinstance(first, Numeral) and isinstance(second, Numeral)):
        return False
    return first.values.get(".") == second.values.get(".") and second.unit.startswith(first.unit)


def _overrides(arguments: argparse.Namespace) -> dict[str, _Setting]:
    """The values of --set, and of the flags that are short for a setting, by name."""
    pairs: list[tuple[str, _Setting]] = []
    for text in arguments.set:
        name, _, typed = text.partition("=")
        pairs.append((name.strip(), typed.strip()))
    if arguments.command == "solve":
        if arguments.t_p_bounds:
            pairs += zip(("t_p_min", "t_p_max"), arguments.t_p_bounds, strict=True)
        if arguments.free is not None:
            pairs.append(("free", arguments.free))
        if arguments.emission_cap is not None:
            pairs.append(("emission_cap", arguments.emission_cap))
    overrides: dict[str, _Setting] = {}
    for name, value in pairs:
        if name in overrides and not _repeats(overrides[name], value):
            raise ParameterError(f"{name} is given twice")
        overrides[name] = value
    return overrides


def _telling(arguments: argparse.Namespace) -> Telling:
    """What the flags say about how to read the file."""
    told = []
    for text in arguments.column:
        header, _, said = text.rpartition("=")
        told.append(statement(header, said))
    told += [statement(header, None) for header in arguments.ignore]
    return Telling(told=told, columns=arguments.columns, save=arguments.save_columns, strict=arguments.strict)


def _reproduce(arguments: argparse.Namespace) -> bool:
    """Run `sepq reproduce`."""
    from .reproduce import reproduce

    return reproduce(
        params=arguments.params,
        overrides=_overrides(arguments),
        out=arguments.out,
        check=arguments.check,
        timeout=arguments.timeout,
        product=arguments.product,
    )


def _template(arguments: argparse.Namespace) -> bool:
    """Run `sepq template`."""
    from .template import write_template

    return write_template(arguments.file)


def _schedule(arguments: argparse.Namespace) -> bool:
    """Run `sepq schedule`."""
    from ..planner._machine.printout import schedule_file

    return schedule_file(
        arguments.file,
        case=arguments.case or 2,
        telling=_telling(arguments),
        overrides=_overrides(arguments),
        sheet=arguments.sheet,
        encoding=arguments.encoding,
        explain=arguments.explain,
        out=arguments.out,
        report=arguments.report,
        timetable=arguments.timetable,
        span=arguments.span,
        start=arguments.start,
    )


def _solve(arguments: argparse.Namespace) -> bool:
    """Run `sepq solve`."""
    from ..planner.printout import plan_file

    return plan_file(
        arguments.file,
        models=[arguments.model] if arguments.model else sorted(MODELS),
        cases=[arguments.case] if arguments.case else list(CASES),
        telling=_telling(arguments),
        overrides=_overrides(arguments),
        sheet=arguments.sheet,
        encoding=arguments.encoding,
        explain=arguments.explain,
        out=arguments.out,
        report=arguments.report,
    )


# Each returns whether it succeeded.
_COMMANDS = {"reproduce": _reproduce, "template": _template, "schedule": _schedule, "solve": _solve}


def _is_safe_in_any_shell(word: str) -> bool:
    """A flag's own dashes and the backslashes of a Windows path do no harm."""
    return not UNSAFE.search(re.sub(r"^--|\\(?=\w)", "", word))


def _message(error: Exception, argv: Sequence[str]) -> str:
    """What went wrong. Where the user must name a column, it ends with the whole command to complete."""
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    if isinstance(error, Refusal) and any("HEADER=" in value for _, value in error.note.remedy):
        words = [*argv, *(word for flag in error.note.remedy for word in flag)]
        if all(map(_is_safe_in_any_shell, words)):
            return f"{error.note.text}:\n  sepq {quoted(words)}"
    return str(error)


def _exit_status(arguments: argparse.Namespace, argv: Sequence[str]) -> int:
    """Run the command. Bad input and an interrupt get one message, and no traceback."""
    try:
        succeeded = _COMMANDS[arguments.command](arguments)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (ParameterError, OSError) as error:
        print(printable(f"sepq: {_message(error, argv)}"), file=sys.stderr)
        return 1
    except KeyboardInterrupt as stop:
        during = f" while running {stop}" if stop.args else ""
        print(f"sepq: interrupted{during}", file=sys.stderr)
        return 130
    return 0 if succeeded else 1


def main(argv: Sequence[str] | None = None) -> int:
    """Do what these words of a command line say, and return the exit status."""
    argv = sys.argv[1:] if argv is None else argv
    arguments = flags.parse(argv)
    if not arguments.command:
        flags.parser().print_help()
        return 0
    ending_as_after_ctrl_c = signal_handled(signal.SIGTERM, signal.default_int_handler)
    with ending_as_after_ctrl_c, printing_any_letter(), rare_collections():
        return _exit_status(arguments, argv)
