"""What a report on a schedule holds."""

from collections.abc import Sequence

from ...files.apply.products import Products
from .._tables import Columns, stacked, without_empty
from ..report import Detail, Report, Section, checks_and_notes, inputs_of
from .charts import chart
from .text import comparisons, heading, product_table, verdict
from .timetable import Timetable, columns_of, rows_of

MOST_MACHINES = 20  # drawn


def _every_product(found: Sequence[Timetable], products: Products) -> Columns:
    machines: Columns = {"Machine": [t.pattern.summary.machine for t in found for _ in t.pattern.members]}
    return without_empty(machines | stacked([product_table(t, products) for t in found]))


def _every_activity(found: Sequence[Timetable], products: Products) -> Columns:
    """The timetable's file, with titles in words."""
    times = {t.pattern.summary.time_unit or "time unit" for t in found}
    unit = f"{times.pop()}s" if len(times) == 1 else "demand's time unit"
    titles = {"name": "Product", "lot": "Lot number", "start": f"Start ({unit})", "end": f"End ({unit})"}
    columns = zip(*rows_of(found, products), strict=True)
    table: Columns = {}
    for name, cells in zip(columns_of(found, products), columns, strict=False):
        title = titles.get(name, name.replace("_", " ").capitalize())
        if name == "quantity":
            table[title] = [quantity or None for quantity in cells]
        elif name != "opening_stock":
            table[title] = list(cells)
    return without_empty(table)


def schedule_report(found: Sequence[Timetable], refusals: Sequence[str], products: Products) -> Report:
    """The report on the machines' timetables, and on the machines that were refused."""
    checks, notes = checks_and_notes(products)
    lead = [f"{heading(t)} can make its products in time. {' '.join(verdict(t, products))}" for t in found]
    if refusals:
        lead.append(f"{len(refusals)} of {len(refusals) + len(found)} machines could not be scheduled.")
    if products.doubts:
        lead.append("Part of the file is in doubt: check that before you act.")

    what_to_make = Section(
        sheet="Summary",
        heading="What to make, and what to start with",
        about="Have the opening stock on hand when the timetable starts: it is the least with which "
        "nothing runs out. Some lots may be a pack larger, to keep up with demand.",
        columns=_every_product(found, products),
    )
    timetable = Section(
        sheet="Timetable",
        heading="Every changeover, run and stop",
        about="Times count from the start.",
        columns=_every_activity(found, products),
    )
    details = [
        Detail(title=f"{heading(t)}: how good is the plan?", sentences=comparisons(t, products), figures=[])
        for t in found
    ]
    return Report(
        title=f"Schedule for {products.path.name}",
        lead=lead,
        first=[what_to_make],
        checks=[*refusals, *checks],
        tables=[timetable] if timetable.columns else [],
        details=lambda: details,
        notes=notes,
        inputs=inputs_of(products, [i for t in found for i in t.pattern.members]),
        charts=[chart(heading(t), t, products) for t in found[:MOST_MACHINES] if t.activities],
    )
