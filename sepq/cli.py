"""The command line: flags in, exit status out. Each command loads its own heavy libraries."""

import argparse
import gc
import io
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from types import FrameType

from sepq_planner.commands import flags

from . import planner
from .common.words import printable
from .maths.validation import ParameterError

Handler = Callable[[int, FrameType | None], object] | signal.Handlers


@contextmanager
def signal_handled(number: signal.Signals, handler: Handler) -> Iterator[None]:
    """Only the main thread receives signals, and only it may say how they are handled."""
    with ExitStack() as afterwards:
        if threading.current_thread() is threading.main_thread():
            earlier = signal.signal(number, handler)
            afterwards.callback(signal.signal, number, earlier)
        yield


@contextmanager
def rare_collections() -> Iterator[None]:
    """The garbage collector would else walk a large table again and again."""
    earlier = gc.get_threshold()
    gc.set_threshold(200_000)
    try:
        yield
    finally:
        gc.set_threshold(*earlier)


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


def message_of(error: Exception) -> str:
    """What went wrong. A fault of the system's names its file."""
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return str(error)


def _run(arguments: argparse.Namespace) -> bool:
    """Run the command, and return whether it succeeded."""
    if arguments.command != "reproduce":
        return planner.run_command(arguments)
    from .book.reproduce import reproduce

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
    argv = sys.argv[1:] if argv is None else argv
    arguments = flags.parse(argv)
    if not arguments.command:
        flags.parser().print_help()
        return 0
    ending_as_after_ctrl_c = signal_handled(signal.SIGTERM, signal.default_int_handler)
    with ending_as_after_ctrl_c, printing_any_letter(), rare_collections():
        return _exit_status(arguments)
