"""The plants that the explorer offers: the products of the sample files, and of a reader's own."""

from contextlib import suppress
from pathlib import Path

from sepq.common.plain_plant import PlantRead
from sepq.maths.validation import ParameterError

from ..loading.plants import read_request
from ..reading.notes import Level, Refusal
from .my_files import as_told, keep, remember, remembered

_WHERE_TO_ANSWER = "Notebook 20 asks about this, under 'Your own file'. Then choose the file here again."


def with_the_box_for_set(text: str) -> str:
    """The reader calls a setting's place by its flag. In a widget, it was typed in the picker's box."""
    return text.replace("--set", "'For every product'")


def remembered_paths() -> list[Path]:
    """The files that were chosen in a widget, the latest first."""
    return [Path(request.label) for request in remembered()]


def keep_upload(upload: Path) -> Path:
    """Keep a file beside the notebooks, and return its new path."""
    path = keep(upload)
    with suppress(OSError):  # only notebook 20 needs it, to open with this file
        remember(as_told(path))
    return path


def product_names(path: Path) -> list[str]:
    """A bad file has one, which explains itself if it is chosen."""
    try:
        return read_request(as_told(path)).names
    except ParameterError:
        return [""]


def _read(path: Path, name: str) -> PlantRead | None:
    products = read_request(as_told(path))
    positions = {own: i for i, own in enumerate(products.names)}
    i = 0 if not name and len(products.names) == 1 else positions.get(name)
    if i is None:
        return None
    if faults := products.faults.get(i):
        raise Refusal(f"{path.name}, {products.names[i]}: {'; '.join(note.text for note in faults)}.")
    products.require_valid([i])
    doubts = [with_the_box_for_set(f"In doubt: {note.text} {_WHERE_TO_ANSWER}") for note in products.doubts]
    routine = [note for note in products.said() if note.level < Level.FAULT and not note.remedy]
    remarks = [with_the_box_for_set(f"{path.name}: {note.text}") for note in routine]
    return PlantRead(products.plant(i), products.choices(i), products.about(i), remarks, doubts)


def read_preset(path: Path, name: str) -> PlantRead | None:
    """A file's product of this name, or with "" its only one, read afresh; None if the file has lost it.

    A fault is put in a widget's words.
    """
    try:
        return _read(path, name)
    except ParameterError as error:
        text = f"{error.note.text} {_WHERE_TO_ANSWER}" if isinstance(error, Refusal) else str(error)
        raise ParameterError(with_the_box_for_set(text.replace(str(path), path.name))) from None
