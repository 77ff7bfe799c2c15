"""Where the shipped files are, and how to write a file so that it appears whole or not at all."""

import errno
import os
import shutil
import signal
import stat
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).resolve().parent.parent
CHECKOUT = None if (_PACKAGE / "data").is_dir() else _PACKAGE.parent
NOTEBOOKS = (CHECKOUT or _PACKAGE / "data") / "notebooks"
PARAMS = (CHECKOUT or _PACKAGE / "data") / "params"
MY_FILES = Path("my_files")  # beside the notebooks: the files that a reader has chosen in a widget
SUFFIXES = (".yaml", ".yml", ".json", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm")  # of a plant's file


def require_writable(path: Path) -> None:
    """Refuse a read-only file. Renaming a draft would replace it, and root may write anywhere."""
    if path.is_file() and not (path.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise PermissionError(errno.EACCES, "it is read-only", str(path))


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft that takes the place of `path` if the block ends without error.

    It lies beside `path`, and so gets that folder's access rights on Windows.
    """
    require_writable(path)
    target = path.resolve()  # write through a link, and do not replace it
    draft = target.with_name(f".sepq-{os.urandom(6).hex()}{path.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        draft.touch()  # a library that fails to open it would raise an error of its own
        yield draft
        if target.exists():
            shutil.copymode(target, draft)
        try:
            draft.replace(target)
        except PermissionError as error:
            if os.name != "nt":
                raise
            why = (
                "it is open in another program, such as Excel, and is left as it was: close it and try again"
            )
            raise PermissionError(error.errno, why, str(path)) from None
    except OSError as error:
        if error.errno and error.filename in (None, draft, str(draft)):
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise
    finally:
        with suppress(OSError):
            draft.unlink()


def cause_of(error: OSError) -> str:
    """The system's reason. A notebook's folder is seldom what its reader thinks, so that is named."""
    if isinstance(error, FileNotFoundError) and error.filename:
        return f"there is no such file in {Path(error.filename).absolute().parent}"
    return str(error.strerror)


def message_of(error: Exception) -> str:
    """What went wrong. A fault of the system's names its file."""
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {cause_of(error)}"
    return str(error)


@contextmanager
def signal_handled(number: signal.Signals, handler: Any) -> Iterator[None]:
    """So that an interrupt leaves no draft behind. Only the main thread may say how signals are handled."""
    with ExitStack() as afterwards:
        if threading.current_thread() is threading.main_thread():
            earlier = signal.signal(number, handler)
            afterwards.callback(signal.signal, number, earlier)
        yield
