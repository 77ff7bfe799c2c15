"""A report for people, as a workbook or as one self-contained page."""

from base64 import b64encode
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from sepq.common.files import replacing
from sepq.common.words import printable

from ..reading.apply.products import Products
from ..reading.notes import Level, Note
from ..wording.tables import Cells, Columns, Kind, kind_of, shown
from ..wording.words import capitalised, counted
from .plan_tables import understood
from .results import workbook
from .sheets import add_sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .machine_charts import Chart

MOST_EXPLAINED = 10_000  # products; their inputs then fit on a sheet
MOST_ROWS_ON_A_PAGE = 2_000
_CHECKS_ON_THE_FIRST_SHEET = 3
_LABELS = {Level.FAULT: "Not planned", Level.DOUBT: "Question", Level.WARNING: "Warning"}


class Detail(NamedTuple):
    """One product or one machine on the page."""

    title: str
    sentences: Sequence[str]
    figures: Sequence[tuple[str, "Figure"]]  # each after its text for a reader who cannot see it


class Section(NamedTuple):
    """A table under its heading."""

    sheet: str  # its name in the workbook; "" for one that is only on the page
    heading: str
    about: str
    columns: Columns
    on_the_page: bool = True
    scrolls: bool = True  # on a screen, if it is long


class Report(NamedTuple):
    """What a report holds, in the order in which it is read."""

    title: str
    lead: Sequence[str]  # the decision
    first: Sequence[Section]
    checks: Sequence[str]  # doubts, faults and warnings
    tables: Sequence[Section]
    details: Callable[[], Iterable[Detail]]  # drawn only for the page
    notes: Sequence[str]
    inputs: Section
    charts: Sequence["Chart"] = ()  # of machines, straight after the decision
    alerts: Sequence[str] = ()  # what has no plan, or goes wrong even with one; these come before all else


def _sentence(note: Note) -> str:
    text = f"{note.place}: {note.sentence()}" if note.place else note.sentence()
    return f"{_LABELS[note.level]}: {text}" if note.level in _LABELS else capitalised(text)


def checks_and_notes(products: Products) -> tuple[list[str], list[str]]:
    """What to check, the gravest first, and the routine notes."""
    said = sorted(products.said(), key=lambda note: -note.level)
    checks = [_sentence(note) for note in said if note.level > Level.NOTE]
    notes = [_sentence(note) for note in said if note.level is Level.NOTE]
    return checks, notes


def inputs_of(products: Products, which: Sequence[int]) -> Section:
    """The closing section: how each figure of these products was read."""
    about = "Each figure of the file, and the value that the plan uses for it."
    if len(which) > MOST_EXPLAINED:
        about += f" Only the first {MOST_EXPLAINED:,} products are listed."
    columns = understood(products, which[:MOST_EXPLAINED], everything=False)
    return Section(sheet="Inputs", heading="How the file was read", about=about, columns=columns)


def _made_on() -> str:
    today = date.today()
    return f"made on {today.day} {today:%b %Y}"


def _write_workbook(path: Path, report: Report) -> None:
    """A sheet for each table. The first also holds the decision, and the gravest things to check."""
    opening, *others = (section for section in (*report.first, *report.tables) if section.sheet)
    notes = Section(
        sheet="Notes",
        heading="What to check, and what was assumed",
        about="",
        columns={"Note": Cells([*report.checks, *report.notes] or ["None."], Kind.PROSE)},
    )
    top = [
        f"{report.title}, {_made_on()}",
        *report.alerts,
        *report.lead,
        *report.checks[:_CHECKS_ON_THE_FIRST_SHEET],
    ]
    if more := report.checks[_CHECKS_ON_THE_FIRST_SHEET:]:
        top.append(f"The sheet Notes has {counted(len(more), 'more thing')} to check.")
    with workbook(path) as book:
        add_sheet(book, opening.sheet, top, opening.columns)
        for section in (*others, notes, report.inputs):
            top = [line for line in (section.heading, section.about) if line]
            add_sheet(book, section.sheet, top, section.columns)


def _base64_png(figure: "Figure") -> str:
    from sepq.common.style import png  # matplotlib is slow to load

    return b64encode(png(figure, dpi=130)).decode()


def _write_page(path: Path, report: Report) -> None:
    from jinja2 import Template  # slow to load

    source = Path(__file__).with_name("report.html").read_text("utf-8")
    text = Template(source, autoescape=True, trim_blocks=True).render(
        report=report,
        made_on=_made_on(),
        shown=shown,
        kind_of=kind_of,
        png=_base64_png,
        zip=zip,
        most=MOST_ROWS_ON_A_PAGE,
    )
    path.write_text(printable(text), encoding="utf-8", errors="replace")


WRITERS = {".xlsx": _write_workbook, ".html": _write_page}


def write(path: Path, report: Report) -> None:
    """Write the report in the form that the file's name asks for, replacing the file in one step."""
    with replacing(path) as draft:
        WRITERS[path.suffix.lower()](draft, report)
