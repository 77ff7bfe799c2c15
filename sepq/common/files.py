"""Where the shipped notebooks and parameters are: inside an installed wheel, or beside a checkout."""

import errno
import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
CHECKOUT = None if (_PACKAGE / "data").is_dir() else _PACKAGE.parent
NOTEBOOKS = (CHECKOUT or _PACKAGE / "data") / "notebooks"
PARAMS = (CHECKOUT or _PACKAGE / "data") / "params"
MY_FILES = Path("my_files")  # beside the notebooks: the files that a reader has chosen in a widget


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
