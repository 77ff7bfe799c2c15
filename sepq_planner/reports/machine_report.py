"""What a report on a schedule holds."""

from collections import Counter
from collections.abc import Sequence

from ..machine.timetable import Timetable, clock_of
from ..reading.apply.products import Products
from ..wording.names import name_columns
from ..wording.tables import Columns, stacked, without_empty
from ..wording.words import capitalised
from .machine_charts import chart
from .machine_text import below_safety, comparisons, heading, how_it_starts, product_table, shortages, verdict
from .orders import unplanned
from .report import Detail, Report, Section, checks_and_notes, inputs_of

MOST_MACHINES = 20  # drawn


def _every_product(found: Sequence[Timetable], products: Products) -> Columns:
    machines: Columns = {"Machine": [t.pattern.summary.machine for t in found for _ in t.pattern.members]}
    return without_empty(machines | stacked([product_table(t, products) for t in found]))


def _activities(t: Timetable, products: Products) -> Columns:
    """One machine's timetable, with its times as people read them."""
    rows, clock = t.activities, clock_of(t, products)
    lead_in = Counter(job.product for job in t.start.lead_in) if t.start else Counter[int]()
    return {
        "Machine": [t.pattern.summary.machine] * len(rows),
        **name_columns(products, [t.pattern.members[row.product] for row in rows]),
        "Activity": [row.activity for row in rows],
        "Start": [clock.cell(row.start) for row in rows],
        "End": [clock.cell(row.end, is_end=row.end > row.start) for row in rows],
        "Quantity": [row.quantity or None for row in rows],
        "Lot number": [row.lot for row in rows],
        "Part of": ["lead-in" if row.lot <= lead_in[row.product] else "" for row in rows],
    }


def _about_the_times(found: Sequence[Timetable], products: Products) -> str:
    clocks = [clock_of(t, products) for t in found]
    if clocks[0].start:
        assumed = dict.fromkeys(note.text for clock in clocks for note in clock.notes())
        return " ".join(f"{capitalised(text)}." for text in assumed)
    if all(clocks[0].working):
        return "A time is the working day, and the hours and minutes worked on it."
    return "Times count from the start."


def _timetables(found: Sequence[Timetable], products: Products) -> list[Section]:
    """Every activity: on one sheet, and on the page in a table for each machine, unless there are many."""
    working = [t for t in found if t.activities]
    if not working:
        return []
    tables = [_activities(t, products) for t in working]
    together = Section(
        sheet="Timetable",
        heading="Every changeover, run and stop",
        about=_about_the_times(working, products),
        columns=without_empty(stacked(tables)),
    )
    if not 1 < len(working) <= MOST_MACHINES:
        return [together]
    apart = [
        Section(
            sheet="",
            heading=f"{heading(t)}: every changeover, run and stop",
            about=_about_the_times([t], products),
            columns=without_empty(table | {"Machine": []}),
        )
        for t, table in zip(working, tables, strict=True)
    ]
    return [together._replace(on_the_page=False), *apart]


def _what_to_make(found: Sequence[Timetable], products: Products) -> Section:
    if any(t.start for t in found):
        about = (
            "The opening stock is the stock on hand, where that is given, and the first lot is fitted to it."
        )
    else:
        about = "Have the opening stock on hand when the timetable starts: "
        about += "it is the least with which nothing runs out."
    return Section(
        sheet="Summary",
        heading="What to make, and what to start with",
        about=f"{about} Some lots may be a pack larger, to keep up with demand.",
        columns=_every_product(found, products),
        scrolls=False,
    )


def _decision(t: Timetable, products: Products) -> str:
    """One machine, in a paragraph."""
    outcome = "does not make everything in time" if t.shortages else "can make its products in time"
    if t.start:  # the figures of the pattern come later
        return " ".join([f"{heading(t)} {outcome}.", *how_it_starts(t, products)])
    return " ".join([f"{heading(t)} {outcome}.", *verdict(t, products)])


def _how_good(t: Timetable, products: Products) -> Detail:
    lines = verdict(t, products) if t.start else []
    return Detail(
        title=f"{heading(t)}: how good is the plan?", sentences=lines + comparisons(t, products), figures=[]
    )


def schedule_report(found: Sequence[Timetable], refusals: Sequence[str], products: Products) -> Report:
    """The report on the machines' timetables, and on the machines that were refused."""
    checks, notes = checks_and_notes(products)
    lead = [_decision(t, products) for t in found]
    if refusals:
        lead.append(f"{len(refusals)} of {len(refusals) + len(found)} machines could not be scheduled.")

    if not any(t.start_time for t in found):
        lead.append('For real dates, give the start of work, as in --start "2027-01-04 06:00".')

    low_stocks = [line for t in found for line in below_safety(t, products)]
    return Report(
        title=f"Schedule for {products.path.name}",
        lead=lead,
        first=[_what_to_make(found, products)],
        checks=[*refusals, *checks, *low_stocks],
        tables=_timetables(found, products),
        details=lambda: [_how_good(t, products) for t in found],
        notes=notes,
        inputs=inputs_of(products, [i for t in found for i in t.pattern.members]),
        charts=[chart(heading(t), t, products) for t in found[:MOST_MACHINES] if t.activities],
        alerts=unplanned(products) + shortages(found, products),
    )
