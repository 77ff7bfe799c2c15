"""The files that a reader has chosen in a widget, and what was told of each. Both outlast the kernel."""

import json
import shutil
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from zlib import crc32

from sepq.common.files import MY_FILES, PARAMS, replacing
from sepq.maths.validation import ParameterError

from ..loading.lapses import LAPSED, columns_by_gap
from ..loading.plants import survey_request
from ..loading.survey import Survey
from ..reading.notes import Answer, Refusal
from ..reading.request import Request, input_named, same_gap
from ..reading.sources.cells import listed

SHEET_FLAGS = ("--sheet", "--history-sheet")
_RECORD = MY_FILES / ".told.json"
on_screen: list[Path] = []  # the file that this kernel's picker shows, if it has one
# A request, and for the flag of each chosen sheet, all the sheets that there were to choose from.
_Kept = tuple[Request, dict[str, list[str]]]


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


def _recorded() -> dict[Path, _Kept]:
    """The latest first, with those that are out of reach today. A damaged record counts as none."""
    record = {}
    with suppress(OSError, ValueError, TypeError, KeyError):
        for entry in json.loads(_RECORD.read_text("utf-8")):
            columns = Path(entry["columns"]) if entry["columns"] else None
            request = Request(Path(entry["path"]), columns=columns).answered(entry["flags"])
            request = as_kept(replace(request, stopgaps=frozenset(entry.get("stopgaps", ()))))
            record[_path(request)] = request, dict(entry.get("sheets", {}))
    return record


def remembered() -> list[Request]:
    """The chosen files that are still there, the latest first."""
    return [request for path, (request, _) in _recorded().items() if path.is_file()]


def _write_record(record: Iterable[_Kept]) -> None:
    entries = [
        {
            "path": request.label,
            "columns": request.columns,
            "flags": request.flags(),
            "stopgaps": sorted(request.stopgaps),
            "sheets": sheets,
        }
        for request, sheets in record
    ]
    with replacing(_RECORD) as draft:
        draft.write_text(json.dumps(entries, indent=1, default=str), encoding="utf-8")


def _sheets_now(request: Request) -> Iterator[tuple[str, list[str]]]:
    """For each sheet that is chosen, its flag and the filled sheets of its workbook."""
    for flag, path in zip(SHEET_FLAGS, (request.label, request.history or request.label), strict=True):
        if flag in dict(request.flags()):
            from ..reading.sources.workbooks import Workbook  # openpyxl is slow to load

            with suppress(OSError, ParameterError):  # reading the file will say what is wrong
                yield flag, [head.sheet for head in Workbook(Path(str(path))).heads if head.rows]


def require_no_new_sheet(request: Request) -> None:
    """The choice of a sheet lapses once its workbook has gained another, which may be next month's."""
    _, earlier = _recorded().get(_path(request), (request, {}))
    for flag, titles in _sheets_now(request):
        if new := [repr(title) for title in titles if title not in earlier.get(flag, titles)]:
            raise Refusal(
                f"the workbook has gained {listed(new)}, so your choice of the sheet "
                f"{dict(request.flags())[flag]!r} {LAPSED}. "
                f"Which sheet has the {'products' if flag == '--sheet' else 'sales'}?",
                answers=[Answer(f"sheet {title!r}", ((flag, title),)) for title in titles],
            )


def remember(request: Request) -> None:
    """Make this the latest file."""
    record = _recorded()
    _, earlier = record.pop(_path(request), (request, {}))
    sheets = {flag: earlier.get(flag, titles) for flag, titles in _sheets_now(request)}
    _write_record([(request, sheets), *record.values()])


def forget(path: Path) -> None:
    """Drop what was told of a file. The file itself stays."""
    record = _recorded()
    if record.pop(path.resolve(), None):
        _write_record(record.values())


def as_told(path: str | Path, columns_file: str | Path | None = None) -> Request:
    """A file with what is remembered of it. Another columns file than its own replaces what that holds."""
    path = Path(path).expanduser()
    known, _ = _recorded().get(path.resolve(), (Request(path), {}))
    request = replace(known, source=path)
    if columns_file and Path(columns_file).resolve() != request.columns:
        return request.by_columns_file(Path(columns_file))
    return request


def described(request: Request) -> str:
    """What a plan is made from.

    >>> described(Request("my_files/north.xlsx", sheet="Dec", history="exports/sales.csv"))
    "north.xlsx, sheet 'Dec', with the sales in sales.csv"
    """
    parts = [Path(request.label).name, request.sheet and f"sheet {request.sheet!r}"]
    if request.history or request.history_sheet:
        parts.append(f"with the sales in {Path(str(request.history or request.label)).name}")
        parts.append(request.history_sheet and f"sheet {request.history_sheet!r}")
    return ", ".join(filter(None, parts))


def _copied(upload: Path, kept: Path) -> Path:
    try:
        with replacing(kept) as draft:
            shutil.copyfile(upload, draft)
    except OSError:  # in a folder that cannot be written, it lasts as long as the kernel
        return upload
    return kept


def keep(upload: Path) -> Path:
    """Keep a list of products. It replaces an earlier one of its name, and is read as that was."""
    kept = MY_FILES / upload.name
    if (earlier := as_told(kept)).flags():
        with suppress(OSError, ParameterError):  # 1.3 and 1.4 recorded less of what an answer was about
            remember(anchored(earlier, survey_request(earlier)))
    return _copied(upload, kept)


def keep_sales(upload: Path, products: Path) -> Path:
    """Keep a history in its list's own folder. An earlier one of its name stays there, under a number."""
    kept = beside(products, "sales") / upload.name
    if kept.exists() and kept.read_bytes() != upload.read_bytes():
        numbered = (kept.with_stem(f"{kept.stem}.{number}") for number in count(1))
        _copied(kept, next(path for path in numbered if not path.exists()))
    return _copied(upload, kept)


def located(typed: str) -> Path:
    """A path from the notebooks' folder; or else from the project's, as the notebooks name their samples."""
    path = Path(typed).expanduser()
    return next((place for place in (path, ".." / path, PARAMS.parent / path) if place.exists()), path)


def beside(path: Path, ending: str) -> Path:
    """A name for what belongs to a file. A file from elsewhere gets a mark, as its name may recur."""
    folder = path.resolve().parent
    mark = "" if folder == MY_FILES.resolve() else f".{crc32(bytes(folder)):08x}"
    return MY_FILES / f"{path.name}{mark}.{ending}"
