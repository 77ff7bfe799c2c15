"""What is wrong with each product."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from ..notes import Note

Faults = dict[int, list[Note]]  # by product


def joined(*parts: Mapping[int, Sequence[Note]]) -> Faults:
    """Each product's faults from all the parts, in a new mapping to which more can be appended."""
    faults: Faults = defaultdict(list)
    for part in parts:
        for i, notes in part.items():
            if notes:
                faults[i] += notes
    return faults
