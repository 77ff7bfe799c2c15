"""What the first cells of a column show."""

from itertools import islice

from ..sources.cells import text_of
from ..sources.numerals import Numeral, is_number, parse
from ..table import Entry
from ..types import Raw

LOOKED_AT = 200  # cells: enough to tell what a column holds, at no cost in a large file


def _filled(entry: Entry) -> list[Raw]:
    return list(islice((cell for cell in entry.cells if cell != ""), LOOKED_AT))


def has_figures(entry: Entry) -> bool:
    """Whether at least half of its filled cells are numbers."""
    cells = _filled(entry)
    return bool(cells) and sum(map(is_number, cells)) >= len(cells) / 2


def numerals(entry: Entry) -> list[Numeral]:
    parsed = map(parse, _filled(entry))
    return [numeral for numeral in parsed if isinstance(numeral, Numeral)]


def figures(entry: Entry) -> list[float]:
    """Its numbers. Where the decimal mark is open, the smaller reading counts."""
    return [min(numeral.values.values()) for numeral in numerals(entry)]


def samples(entry: Entry) -> tuple[str, ...]:
    """The first three filled cells, as text."""
    return tuple(map(text_of, _filled(entry)[:3]))
