"""Whether a file that is given alone is a history, or a list of products that happens to have dates."""

from collections.abc import Callable, Sequence
from enum import Enum, auto

from ..reading import units
from ..reading.guess.headers import recognise
from ..reading.guess.statements import DATE
from ..reading.inputs import NEEDED, NUMERIC
from ..reading.reading import FROM_ABOVE
from ..reading.types import Raw
from .days import units_between
from .layout import Layout
from .spelling import as_heading
from .words import NO_NAMES, has_word

CellsIn = Callable[[int], list[Raw]]  # gives all of one column, below its header
# Of a history's rows, a quarter at least repeat a name. Fewer may be a product that is listed twice.
_MOST_DIFFERENT_NAMES = 0.75
_FEWEST_OWN_PERIODS = 6  # in a file of products; fewer numbered columns may be anything


class Verdict(Enum):
    PRODUCTS = auto()
    HISTORY = auto()
    IN_DOUBT = auto()


def name_column(layout: Layout, cells_in: CellsIn) -> int | None:
    """Which column names the products of a file that is its own history: the one that tells most apart."""
    if "name" in layout.told:
        return layout.maybe_names[0]
    headed = layout.surely_names
    if len(headed) == 1:
        return headed[0]
    if headed:
        return max(headed, key=lambda j: len(set(cells_in(j))))
    unused = [j for j in layout.maybe_names if recognise(layout.entries[j].header).name is None]
    unused = [j for j in unused if not has_word(layout.entries[j].header, NO_NAMES)]
    return unused[0] if len(unused) == 1 or (unused and layout.periods) else None


def has_other_inputs(layout: Layout) -> bool:
    """Whether it has figures for a plan beside its quantities."""
    others = [entry for j, entry in enumerate(layout.entries) if j not in layout.quantities]
    return any(recognise(entry.header).name in NUMERIC for entry in others)


def _is_sold_on_its_date(layout: Layout, dates: Sequence[Raw]) -> bool:
    """Whether the quantity may be what was sold then. An "Annual demand" is a product's own."""
    times = units.of_kind(units.parse(layout.unit_of_quantity(layout.quantities[0])), "time")
    between = units_between(dates, layout.unit_headed(layout.dates[0]) or "")
    if "year" in (*times, *between):
        return False
    is_for_another_period = bool(times) and times[0] not in between  # as "per week" beside monthly dates
    return not is_for_another_period


def _has_one_date_for_each(names: Sequence[Raw], dates: Sequence[Raw]) -> bool:
    first: dict[Raw, Raw] = {}
    return all(
        first.setdefault(name, date) == date for name, date in zip(names, dates, strict=True) if name != ""
    )


def _by_repeated_names(layout: Layout, cells_in: CellsIn) -> Verdict:
    """For a table with a date and a quantity: whether its names repeat beside different dates."""
    dates, name = cells_in(layout.dates[0]), name_column(layout, cells_in)
    if name is None:
        is_bare = not (layout.maybe_names or has_other_inputs(layout))
        if is_bare and len(dates) > 1 and _is_sold_on_its_date(layout, dates):
            return Verdict.HISTORY  # of one product
        return Verdict.IN_DOUBT if len(set(dates)) > 1 and _names_repeat(layout) else Verdict.PRODUCTS
    names = cells_in(name)
    if _has_one_date_for_each(names, dates):
        return Verdict.PRODUCTS
    if len(set(names)) <= _MOST_DIFFERENT_NAMES * len(names) and _is_sold_on_its_date(layout, dates):
        return Verdict.HISTORY
    return Verdict.IN_DOUBT


def _has_periods_of_its_own(layout: Layout) -> bool:
    """Whether it has periods side by side other than months and quarters, which any table may have."""
    if len(layout.periods) < _FEWEST_OWN_PERIODS:
        return False
    others = [entry for j, entry in enumerate(layout.entries) if j not in layout.periods]
    if any(recognise(entry.header).name == "D" for entry in others):
        return False
    if any(len({recognise(cell).name for cell in entry.cells} & NEEDED.keys()) > 1 for entry in others):
        return False  # the numbers head products in columns
    headers = [layout.entries[j].header for j in layout.periods]
    if numbered := as_heading(headers[0]):
        return numbered.unit == "" or (numbered.unit in ("week", "day") and "D" not in layout.told)
    return units_between(headers, "") <= {"week", "day"}


def _names_repeat(layout: Layout) -> bool:
    """Whether the first column that may hold names fails to tell the first rows apart, if there is one."""
    first_names = [layout.entries[j].cells for j in layout.maybe_names[:1]]
    return all(len(set(names)) < len(names) for names in first_names)


def could_be_sales(layout: Layout) -> bool:
    """Whether a table is worth offering as a history, though its headers or its names do not prove it."""
    has_more = layout.figures or layout.maybe_names
    return layout.is_a_list_of_sales or bool(layout.dates and has_more and _names_repeat(layout))


def verdict_on(layout: Layout, cells_in: CellsIn) -> Verdict:
    said = layout.stated("name")
    if said and said.unit == FROM_ABOVE:
        return Verdict.HISTORY
    if DATE in layout.told or _has_periods_of_its_own(layout):
        return Verdict.HISTORY
    return _by_repeated_names(layout, cells_in) if layout.is_a_list_of_sales else Verdict.PRODUCTS
