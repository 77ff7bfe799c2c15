"""Which of the user's statements are about the products, and which about their history."""

from collections.abc import Sequence

from sepq.maths.validation import ParameterError

from ..reading.guess.statements import DATE, IN_HISTORY, KEEP, Statement, entries_meant, header_of
from ..reading.sources.cells import listed
from ..reading.table import Entry
from .layout import ROLES, Layout

_MOST_HEADERS = 50  # in one message


def about_the_products(told: Sequence[Statement]) -> list[Statement]:
    """Those that may be about the table of products, though they need not be."""
    return [s._replace(optional=True) for s in told if s.name != DATE and not s.header.startswith(IN_HISTORY)]


def about_the_history(told: Sequence[Statement], of_products: Sequence[Entry] = ()) -> list[Statement]:
    """Those that say so, those about a date, and those whose header the products do not have.

    Rows are kept in both tables, if both have the header.
    """
    in_both = [
        s._replace(optional=True) for s in told if s.name == KEEP and entries_meant(s.header, of_products)
    ]
    return in_both + [
        s._replace(header=s.header.removeprefix(IN_HISTORY).strip())
        for s in told
        if s.header.startswith(IN_HISTORY) or s.name == DATE or not entries_meant(s.header, of_products)
    ]


def require_headers(told: Sequence[Statement], layout: Layout, of_products: Sequence[Entry]) -> None:
    """Refuse a statement that is about no column of the history, or about an input that it cannot give."""
    for said in told:
        if not entries_meant(said.header, layout.entries):
            if said.is_kept:  # it lapses
                continue
            headers = [repr(header_of(e)) for e in (*of_products, *layout.entries) if e.header != ""]
            known = listed(list(dict.fromkeys(headers)), _MOST_HEADERS)
            raise ParameterError(f"no header is {said.header!r}; the headers are {known}")
        if said.name not in (None, KEEP, *ROLES):
            raise ParameterError(
                f"{said.header!r} is in the history, which gives only name, {DATE} and D: put "
                f"{said.name} in the file of products"
            )
