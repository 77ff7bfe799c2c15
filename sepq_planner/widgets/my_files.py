"""The files that a reader has chosen in a widget, and what was told of each. Both outlast the kernel."""

import json
import shutil
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from zlib import crc32

from sepq.common.files import MY_FILES, PARAMS, replacing
from sepq.maths.validation import ParameterError

from ..loading.lapses import columns_by_gap
from ..loading.plants import survey_request
from ..loading.survey import Survey
from ..reading.request import Request, input_named, same_gap

_RECORD = MY_FILES / ".told.json"


def _path(request: Request) -> Path:
    return Path(request.label).resolve()


def as_kept(request: Request) -> Request:
    """With statements that lapse if their header is gone."""
    return replace(request, told=[told._replace(saved=False, optional=True) for told in request.told])


def anchored(request: Request, survey: Survey) -> Request:
    """With each answer tied to what it was about, so that it can lapse in the next export.

    A statement by position gets its column's header, and a setting that no column rivals is a stopgap.
    """
    counts = Counter(column.header for column in survey.columns)
    headers = {c.address: c.header for c in survey.columns if c.header and counts[c.header] == 1}
    told = [told._replace(header=headers.get(told.header, told.header)) for told in request.told]
    given = columns_by_gap(survey)
    stopgaps = {name for name in map(input_named, request.settings) if same_gap(name) not in given}
    return as_kept(replace(request, told=told, stopgaps=request.stopgaps | stopgaps))


def _recorded() -> list[Request]:
    """The latest first. A damaged record counts as none."""
    requests = []
    with suppress(OSError, ValueError, TypeError, KeyError):
        for entry in json.loads(_RECORD.read_text("utf-8")):
            columns = Path(entry["columns"]) if entry["columns"] else None
            request = Request(Path(entry["path"]), columns=columns).answered(entry["flags"])
            requests.append(as_kept(replace(request, stopgaps=frozenset(entry.get("stopgaps", ())))))
    return requests


def remembered() -> list[Request]:
    """The chosen files that are still there, the latest first."""
    return [request for request in _recorded() if _path(request).is_file()]


def _write_record(requests: Iterable[Request]) -> None:
    entries = [
        {"path": one.label, "columns": one.columns, "flags": one.flags(), "stopgaps": sorted(one.stopgaps)}
        for one in requests
    ]
    with replacing(_RECORD) as draft:
        draft.write_text(json.dumps(entries, indent=1, default=str), encoding="utf-8")


def all_but(path: Path) -> list[Request]:
    """The other chosen files, also those that are out of reach today."""
    return [request for request in _recorded() if _path(request) != path.resolve()]


def remember(request: Request) -> None:
    """Make this the latest file."""
    _write_record([request, *all_but(_path(request))])


def forget(path: Path) -> None:
    """Drop what was told of a file. The file itself stays."""
    if _RECORD.exists():
        _write_record(all_but(path))


def as_told(path: str | Path, columns_file: str | Path | None = None) -> Request:
    """A file with what is remembered of it. Another columns file than its own replaces what that holds."""
    path = Path(path).expanduser()
    request = Request(path)
    for known in _recorded():
        if _path(known) == path.resolve():
            request = replace(known, source=path)
    if columns_file and Path(columns_file).resolve() != request.columns:
        return request.by_columns_file(Path(columns_file))
    return request


def keep(upload: Path, folder: Path = MY_FILES) -> Path:
    """Copy an upload into a folder. It replaces an earlier one of its name, and is read as that was."""
    kept = folder / upload.name
    if (earlier := as_told(kept)).flags():
        with suppress(OSError, ParameterError):  # release 1.3 did not record what an answer was about
            remember(anchored(earlier, survey_request(earlier)))
    try:
        with replacing(kept) as draft:
            shutil.copyfile(upload, draft)
    except OSError:  # in a folder that cannot be written, it lasts as long as the kernel
        return upload
    return kept


def located(typed: str) -> Path:
    """A path from the notebooks' folder; or else from the project's, as the notebooks name their samples."""
    path = Path(typed).expanduser()
    return next((place for place in (path, ".." / path, PARAMS.parent / path) if place.exists()), path)


def columns_file_of(path: Path) -> Path:
    """The name to offer for a file's answers. A file from elsewhere gets a mark, as its name may recur."""
    folder = path.resolve().parent
    mark = "" if folder == MY_FILES.resolve() else f".{crc32(bytes(folder)):08x}"
    return MY_FILES / f"{path.name}{mark}.columns.yaml"
