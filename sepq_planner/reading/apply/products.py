"""The products of a file: their values, and all that there is to say about them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from sepq.common.words import Units
from sepq.maths.notation import CHOICES, ORDERING, REQUIRED
from sepq.maths.params import Params
from sepq.maths.validation import ParameterError

from ..inputs import NUMERIC
from ..notes import Level, Note, remark
from ..reading import Reading
from ..replies import Replies, settled
from ..request import Request
from ..sources.cells import listed
from ..units.calendar import Calendar
from .faults import Faults, joined
from .grouping import grouped
from .merging import Inputs
from .steadiness import Steadiness

_MOST_FAULTS = 20  # in one error


@dataclass
class Products:
    """All the products of a source. `idle` ones have no demand.

    Those in `faults` get no plan: each has a fault, or a doubt that waits for an answer.
    """

    path: Any  # a Path; or words for a source that is no file
    reading: Reading
    names: list[str]
    places: list[str]
    values: dict[str, np.ndarray]  # the plant's parameters
    inputs: Inputs  # all that was read, and where
    free: list[tuple[str, ...]]
    machines: list[str]
    units: list[Units]
    calendars: list[Calendar]
    ignored: list[str]
    faults: Faults
    remarks: list[Note]
    request: Request | None = None  # what was read, and how
    descriptions: Sequence[str] = ()  # beside each name; "" where there is none
    with_lots: Mapping[Note, Note] | None = None  # for each question that was tried: the same, with its lots
    steadiness: Steadiness | None = None  # of their past demand, if that is known
    replies: Replies = field(default_factory=dict)

    def given(self, name: str) -> np.ndarray:
        """An input that is no parameter of the plant, at its default where the file has none.

        The stock on hand is what is free, so that no order and no timetable counts on what is reserved.
        """
        if name == "on_hand" and {"on_hand", "reserved"} <= self.inputs.values.keys():
            return self.inputs.values["on_hand"] - self.inputs.values["reserved"]
        default = np.broadcast_to(float(NUMERIC[name].default or 0), len(self.names))
        return self.inputs.values.get(name, default)

    @cached_property
    def idle(self) -> np.ndarray:
        idle = self.values["D"] == 0
        idle[list(self.faults)] = False  # a row whose cells are out of place may only seem to have none
        return idle

    @cached_property
    def limits(self) -> dict[str, np.ndarray]:
        """The CHOICES, NaN where not set."""
        return {name: self.given(name) for name in CHOICES}

    @cached_property
    def current_lots(self) -> np.ndarray:
        """The lot in which each product is made today; 0 where the file gives none."""
        return self.given("current_lot")

    def plant(self, i: int) -> Params:
        return Params(**{name: column[i] for name, column in self.values.items()})

    def about(self, i: int) -> dict[str, Any]:
        """What the file says of product i beside its plant: its name, units, lot today and lead time."""
        known = {
            name: float(self.inputs.values[name][i])
            for name in ("current_lot", *ORDERING)
            if self.inputs.source(name, i)
        }
        if share := float(self.inputs.holding_share[i]):
            known["holding_share"] = share
        is_named = any(column.name == "name" for column in self.reading.columns)
        name = self.names[i] if is_named else ""
        return {"name": name, "units": self.units[i], **self.calendars[i].settings, **known}

    def choices(self, i: int | np.ndarray) -> dict[str, Any]:
        """The arguments for `optimize` of product i, or of several that ask for the same things."""
        limits = (self.limits[name][i] for name in CHOICES)
        cap, low, high = (None if np.isnan(limit).any() else limit.tolist() for limit in limits)
        return {
            "free": self.free[np.ravel(i)[0]],
            "t_p_bounds": (low, high) if low and high else None,
            "emission_cap": cap,
        }

    @cached_property
    def searched(self) -> np.ndarray:
        """Which products ask for more than the best x."""
        return np.array([bool(free) for free in self.free]) | ~np.isnan(self.limits["emission_cap"])

    def called(self, name: str) -> str:
        """An input in the user's words."""
        if (figures := self.inputs.figures.get(name)) and figures[0].column.kind != "flag":
            return figures[0].header
        return name if self.reading.in_symbols else NUMERIC[name].meaning

    def as_typed(self, names: Sequence[str], i: int) -> dict[str, str]:
        """Those of these inputs that count for product i, as the file has them."""
        sources = {name: self.inputs.source(name, i) for name in names}
        return {name: f.as_typed(i) for name, f in sources.items() if f and f.matters[i]}

    def with_notes(self, notes: Iterable[Note], faults: Mapping[int, Note] = {}) -> "Products":
        """A copy that also holds these notes and faults. Each open doubt holds its products back."""
        remarks, held = list(self.remarks), joined(self.faults, {i: [fault] for i, fault in faults.items()})
        for note in (settled(note, self.replies) for note in notes):
            concerned = range(len(self.names)) if note.concerns is None else note.concerns
            waiting = (
                [i for i in concerned if not self.idle[i] or "D" in note.inputs]
                if note.level is Level.DOUBT
                else []
            )
            for i in waiting:
                held[i].append(note)
            remarks.append(
                note._replace(level=Level.NOTE) if note.level is Level.DOUBT and not waiting else note
            )
        return replace(self, remarks=remarks, faults=held)

    def waits(self, i: int) -> bool:
        """Whether product i has no plan only for want of an answer."""
        return i in self.faults and all(note.answers for note in self.faults[i])

    @property
    def doubts(self) -> list[Note]:
        return [note for note in self.remarks if note.level is Level.DOUBT]

    def said(self) -> list[Note]:
        """Every note, then every fault in file order, and then the doubts."""
        notes = self.remarks + grouped(self.faults, self.places, self.inputs)
        if self.ignored:
            notes.insert(
                0, remark(f"ignored {listed(self.ignored, 100)}", brief=f"ignored {listed(self.ignored, 5)}")
            )
        notes = sorted(dict.fromkeys(notes), key=lambda note: note.level)
        return [self.with_lots.get(note, note) for note in notes] if self.with_lots else notes

    def complaints(self, in_python: bool = False) -> list[str]:
        """The faults and the doubts, each as it is printed."""
        return [note.line(self.path, in_python) for note in self.said() if note.level >= Level.FAULT]

    def notes(self, in_python: bool = False) -> list[str]:
        """All that was left out, assumed or converted."""
        return [note.line(self.path, in_python) for note in self.said() if note.level < Level.FAULT]

    def require_valid(self, which: Sequence[int] | None = None) -> None:
        """Raise unless all the products, or these, are plants to compute with."""
        text = f"{self.called('D')} = 0, so there is nothing to make, and no plant to compute with"
        idle = {i: [Note(Level.FAULT, text)] for i in np.flatnonzero(self.idle).tolist()}
        faults = {i: own for i, own in joined(self.faults, idle).items() if which is None or i in which}
        notes = grouped(faults, self.places, self.inputs)
        notes += dict.fromkeys(note for own in faults.values() for note in own if note.level is Level.DOUBT)
        lines = [
            (self.with_lots or {}).get(n, n).line(self.path, in_python=True) for n in notes[:_MOST_FAULTS]
        ]
        if len(notes) > _MOST_FAULTS:
            lines.append(f"and {len(notes) - _MOST_FAULTS:,} more")
        if lines:
            raise ParameterError("\n".join(lines))

    def require_sure(self, in_python: bool = False) -> None:
        """Raise if there is any doubt or fault."""
        if lines := self.complaints(in_python):
            raise ParameterError("\n".join(["a strict run allows no open question and no fault", *lines]))

    def explain(self, i: int) -> list[tuple[str, str, str, float, str]]:
        """For each input of product i: its name, where it was found, as typed, the value used, its unit."""
        units = self.units[i]._replace(currency=self.units[i].currency or "money")
        values = self.inputs.values | self.values
        rows = []
        for name, declared in NUMERIC.items():
            if f := self.inputs.source(name, i):
                place, typed = f.entry.place(i), f.as_typed(i)
                if f.entry.unit:
                    typed += f" [{f.entry.unit}]"
            elif name in REQUIRED:
                place, typed = "from the holding rate" if name == "h" else "assumed", ""
            else:
                continue
            rows.append((name, place, typed, float(values[name][i]), units.of(declared.unit)))
        return rows
