"""The command line: flags in, exit status out. Each command loads its own heavy libraries."""

import argparse
import gc
import io
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from . import __version__, planner
from .common.files import message_of, signal_handled
from .common.words import printable
from .maths.validation import ParameterError


def _seconds(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} must be a whole number of seconds, at least 1")
    return int(text)


def parser() -> argparse.ArgumentParser:
    """The parser of `sepq`: its own command `reproduce`, and then the planner's."""
    main = argparse.ArgumentParser(
        "sepq",
        description="Reproduce the paper, or plan your own plant.",
        epilog="To start:\n  sepq template mine.xlsx\n  sepq solve mine.xlsx\n" + planner.TERMS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    main.add_argument("--version", action="version", version=f"sepq {__version__}")
    commands = main.add_subparsers(dest="command")
    purpose = "run the book's notebooks; write every table and figure"
    example = "For example:\n  sepq reproduce\n  sepq reproduce --params mine.xlsx --product Lid --out lid"
    add = commands.add_parser(
        "reproduce", help=purpose, description=purpose, epilog=example, formatter_class=main.formatter_class
    ).add_argument
    add("notebooks", nargs="*", type=Path, metavar="NOTEBOOK", help="run only these, with their own settings")
    add("--params", type=Path, metavar="FILE", help="a plant other than the paper's example")
    add("--columns", type=Path, metavar="FILE", help="read that file as this columns file says")
    add("--product", metavar="NAME", help="which one, where the file has several")
    add("--set", nargs="+", action="extend", default=[], metavar="NAME=VALUE", help="change a parameter")
    add("--out", type=Path, metavar="DIR", help="write DIR/notebooks, DIR/figures and DIR/params")
    add("--check", action="store_true", help="write nothing; fail if a table or figure is out of date")
    add("--timeout", type=_seconds, default=300, metavar="SECONDS", help="for each cell (default: 300)")
    planner.add_commands(commands)
    return main


@contextmanager
def printing_any_letter() -> Iterator[None]:
    """Redirected output is UTF-8, and a terminal gets `?` for a letter that it cannot show."""
    streams = [stream for stream in (sys.stdout, sys.stderr) if isinstance(stream, io.TextIOWrapper)]
    earlier = [(stream.encoding, stream.errors) for stream in streams]
    for stream in streams:
        stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    try:
        yield
    finally:
        for stream, (encoding, errors) in zip(streams, earlier, strict=True):
            with suppress(OSError):  # this flushes, and the stream's reader may have gone
                stream.reconfigure(encoding=encoding, errors=errors)


def _run(arguments: argparse.Namespace) -> bool:
    """Run the command, and return whether it succeeded."""
    if arguments.command != "reproduce":
        return planner.run_command(arguments)
    from .book.reproduce import reproduce, rerun

    if arguments.notebooks:
        if given := [
            k for k in ("params", "columns", "product", "set", "out", "check") if getattr(arguments, k)
        ]:
            raise ParameterError(f"--{given[0]} is for the whole book: a named notebook has its own settings")
        rerun(arguments.notebooks, arguments.timeout)
        return True
    return reproduce(
        params=arguments.params,
        overrides=planner.settings_in(arguments) if arguments.set else {},
        out=arguments.out,
        check=arguments.check,
        timeout=arguments.timeout,
        product=arguments.product,
        columns=arguments.columns,
    )


def _exit_status(arguments: argparse.Namespace) -> int:
    """Run the command. Bad input and an interrupt get one message, and no traceback."""
    try:
        succeeded = _run(arguments)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (ParameterError, OSError) as error:
        print(printable(f"sepq: {message_of(error)}"), file=sys.stderr)
        return 1
    except KeyboardInterrupt as stop:
        during = f" while running {stop}" if stop.args else ""
        print(f"sepq: interrupted{during}", file=sys.stderr)
        return 130
    return 0 if succeeded else 1


def main(argv: Sequence[str] | None = None) -> int:
    """Do what these words of a command line say, and return the exit status."""
    arguments = planner.parse(argv, parser())
    if not arguments.command:
        parser().print_help()
        return 0
    gc.set_threshold(200_000)  # the collector would else walk a large table again and again
    ending_as_after_ctrl_c = signal_handled(signal.SIGTERM, signal.default_int_handler)
    with ending_as_after_ctrl_c, printing_any_letter():
        return _exit_status(arguments)
