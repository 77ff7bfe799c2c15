"""The lots of a machine through time."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from matplotlib.axes import Axes

from .style import COLOURS, GREY


class _Lot(Protocol):
    """A row of `sepq.schedule(...).lots`."""

    name: str
    setup_start: float
    start: float
    end: float
    horizon: float


def gantt(ax: Axes, lots: Sequence[_Lot], names: Sequence[str]) -> None:
    """A row for each of `names`, with the changeover in grey before each lot."""
    rows = {name: row for row, name in enumerate(dict.fromkeys(names))}
    y = [rows[lot.name] for lot in lots]
    starts, setups = [lot.start for lot in lots], [lot.setup_start for lot in lots]
    ax.barh(y, np.subtract(starts, setups), height=0.6, left=setups, color=GREY, label="changeover")
    ax.barh(
        y, [lot.end - lot.start for lot in lots], height=0.6, left=starts, color=COLOURS[2], label="making"
    )
    ax.set_yticks(range(len(rows)), [name[:24] for name in rows], parse_math=False)
    ax.set(xlim=(0, lots[0].horizon), ylim=(len(rows) - 0.5, -0.5))
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2)
