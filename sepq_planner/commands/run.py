"""From the parsed flags to the command that they ask for."""

import argparse
import sys
from pathlib import Path

from sepq.common.files import message_of
from sepq.common.words import printable
from sepq.maths.model import MODELS
from sepq.maths.notation import CASES
from sepq.maths.validation import ParameterError

from ..loading.columns_file import unsaved
from ..plans.questions import Inquiry, Trials
from ..reading.notes import Flag, Refusal
from ..reading.request import IN_A_COLUMNS_FILE, Request, later_wins, subject
from ..reading.sources.numerals import Numeral, parse
from .command_line import to_paste, typed_flags, words
from .flags import parse as parse_flags
from .printing import OFFER_TO_ASK, Options, check_targets

_IN_A_COLUMNS_FILE = (*IN_A_COLUMNS_FILE, "--sheet", "--encoding", "--save-columns")
_Setting = str | list[str]  # as typed; only --free gives a list


def _repeats(old: _Setting, new: _Setting) -> bool:
    """Whether `new` is the figure `old` again, or that figure with more of a unit, as in a pasted remedy."""
    if not (isinstance(old, str) and isinstance(new, str)):
        return False
    first, second = parse(old), parse(new)
    if not (isinstance(first, Numeral) and isinstance(second, Numeral)):
        return False
    return first.values.get(".") == second.values.get(".") and second.unit.startswith(first.unit)


def settings_in(arguments: argparse.Namespace) -> dict[str, _Setting]:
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


def _models(arguments: argparse.Namespace) -> list[str]:
    return [arguments.model] if arguments.model else sorted(MODELS)


def _cases(arguments: argparse.Namespace) -> list[int]:
    return [arguments.case] if arguments.case else list(CASES)


def _request(arguments: argparse.Namespace) -> Request:
    """What the flags say about how to read the file."""
    request = Request(arguments.file, whole=arguments.command == "solve", columns=arguments.columns)
    all_but_settings = [flag for flag in typed_flags(arguments) if flag[0] != "--set"]
    return request.answered(all_but_settings).with_settings(settings_in(arguments))


def _options(arguments: argparse.Namespace) -> Options:
    return Options(
        out=arguments.out,
        report=arguments.report,
        timetable=getattr(arguments, "timetable", None),
        save_columns=arguments.save_columns,
        explain=arguments.explain,
        strict=arguments.strict,
        offer_to_ask=not arguments.ask,
    )


def _plan(arguments: argparse.Namespace) -> bool:
    """Run `sepq solve` or `sepq schedule`. Each loads only what it needs."""
    request, options = _request(arguments), _options(arguments)
    if arguments.command == "schedule":
        from .schedule import schedule

        return schedule(
            request, options, arguments.case or 2, arguments.span, arguments.start, arguments.day_starts
        )
    from .solve import solve

    return solve(request, options, _models(arguments), _cases(arguments))


def _inquiry(arguments: argparse.Namespace) -> Inquiry:
    """The questions that this command would print."""
    if arguments.command == "schedule":
        from .schedule import inquiry_with_time

        trials = Trials(_request(arguments), ["balanced"], [arguments.case or 2])
        return inquiry_with_time(trials, arguments.span, arguments.start, arguments.day_starts)
    return Trials(_request(arguments), _models(arguments), _cases(arguments)).inquiry()


def _by_columns_file(flags: list[Flag], path: Path, not_saved: list[Flag]) -> list[Flag]:
    """The flags with that file in place of all that it holds."""
    still_needed = set(map(subject, not_saved))
    settings = [flag for flag in later_wins(flags) if subject(flag) in still_needed]
    others = [flag for flag in flags if flag[0] not in _IN_A_COLUMNS_FILE]
    return [*others, ("--columns", str(path)), *settings]


def _ask_and_plan(arguments: argparse.Namespace) -> bool:
    """Ask all before anything is written. What runs is a command line, so the one printed does the same."""
    from .ask import ask, where_to_save

    typed = typed_flags(arguments)

    def adding(more: list[Flag]) -> argparse.Namespace:
        return parse_flags(words(arguments, [*typed, *more]))

    check_targets(_request(arguments), _options(arguments))  # before the user spends time on answers
    answers, inquiry = ask(lambda answers: _inquiry(adding(answers)))
    flags, save = [*typed, *answers], arguments.save_columns

    def saving(path: Path) -> argparse.Namespace:
        return adding([*answers, ("--save-columns", str(path))])

    if answers and inquiry.products and not save:
        usual = arguments.file.with_name(f"{arguments.file.stem}.columns.yaml")
        save = where_to_save(
            usual, lambda path: check_targets(_request(saving(path)), _options(saving(path)))
        )
    try:
        succeeded = _plan(saving(save) if save else adding(answers))
    except (ParameterError, OSError) as error:
        if isinstance(error, BrokenPipeError) or not answers:
            raise
        so_far = f"Your answers are in this command:\n  {to_paste(arguments, flags)}"
        raise ParameterError(f"{message_of(error)}\n{so_far}") from None
    if save and inquiry.products and inquiry.products.request:
        flags = _by_columns_file(flags, save, unsaved(inquiry.columns, inquiry.products.request))
    pasted = to_paste(arguments, [flag for flag in flags if flag[0] != "--ask"])
    print(printable(f"To repeat this without questions:\n  {pasted}"), file=sys.stderr)
    return succeeded


def run_command(arguments: argparse.Namespace) -> bool:
    """Run any command but `reproduce`, and return whether it succeeded."""
    if arguments.command == "template":
        from .template import write_template

        return write_template(arguments.file)
    if arguments.ask:
        return _ask_and_plan(arguments)
    try:
        return _plan(arguments)
    except Refusal as refusal:
        if not refusal.note.answers:
            raise
        raise ParameterError(f"{refusal}\n{OFFER_TO_ASK}") from None
