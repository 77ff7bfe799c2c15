"""How many of one time unit make another. Only what holds in every plant is assumed."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import combinations
from math import ceil, nan

from sepq.maths.notation import POSITIVE, Parameter

from ..notes import Refusal

# In hours, at their longest: no working calendar fits more of one into another than the clock does.
CLOCK = {"second": 1 / 3600, "minute": 1 / 60, "hour": 1, "shift": 24, "day": 24, "week": 168, "month": 744}
CLOCK |= {"quarter": 2232, "year": 8928}
HOURS = {"second": Fraction(1, 3600), "minute": Fraction(1, 60), "hour": Fraction(1), "day": Fraction(24)}
HOURS |= {"week": Fraction(168), "month": Fraction(730), "quarter": Fraction(2190), "year": Fraction(8760)}
LEAP_YEAR = 8784  # hours
CERTAIN = {("second", "minute"): 60, ("minute", "hour"): 60, ("month", "year"): 12, ("quarter", "year"): 4}
EXAMPLES = {
    ("hour", "shift"): 8,
    ("hour", "day"): 8,
    ("shift", "day"): 1,
    ("day", "week"): 5,
    ("hour", "week"): 40,
    ("shift", "week"): 5,
    ("day", "year"): 250,
    ("hour", "year"): 2000,
    ("shift", "year"): 250,
    ("week", "year"): 50,
    ("day", "month"): 21,
    ("hour", "month"): 168,
    ("shift", "month"): 21,
    ("week", "month"): 4,
    ("minute", "shift"): 480,
    ("minute", "day"): 480,
}
STEPS = {f"{small}s_per_{large}": (small, large) for small, large in EXAMPLES}
SETTINGS = {
    name: Parameter(name, "", f"Working {small}s per {large}", "count", POSITIVE, nan)
    for name, (small, large) in STEPS.items()
}
TOLERANCE = 0.01  # 366 days are 52 weeks of 7


class Calendar:
    """A plant's working calendar, which converts between the time units that its settings link.

    Linked units form a `family`, and `size` is the length of each in terms of its family.
    """

    def __init__(self, settings: Mapping[str, float]) -> None:
        self.settings = settings
        self.family = {unit: unit for unit in CLOCK}
        self.size = dict.fromkeys(CLOCK, Fraction(1))
        for step, whole_number in CERTAIN.items():
            self._join(*step, Fraction(whole_number))
        for name, value in settings.items():
            known = self.ratio(*STEPS[name])
            if known and abs(value / known - 1) > TOLERANCE:
                self._refuse(f"the others make {name} {float(known):.4g}")
            self._join(*STEPS[name], Fraction(str(value)))
        self._join("week", "year", Fraction(52))
        for small, large in combinations(CLOCK, 2):
            count = self.ratio(small, large)
            if count and count > self._most(small, large):
                self._refuse(f"that is {float(count):.4g} {small}s per {large}")

    def _most(self, small: str, large: str) -> float:
        """How many of one unit the clock fits in another. One that is derived may be rounded."""
        is_stated = f"{small}s_per_{large}" in self.settings
        hours = LEAP_YEAR if is_stated and large == "year" and small != "week" else CLOCK[large]
        shortest = 1 if small == "shift" else CLOCK[small]
        return hours / shortest * (1 + 1e-9 if is_stated else 1 + TOLERANCE)

    @property
    def days_a_week(self) -> int:
        """A year of 250 days has 4.8 a week: five, less the holidays. One of 261 has five too."""
        return min(max(ceil((self.ratio("day", "week") or 7) - 0.05), 1), 7)

    @property
    def states_a_year(self) -> bool:
        return any(STEPS[name][1] in ("month", "year") for name in self.settings)

    def _refuse(self, why: str) -> None:
        stated = ", ".join(f"{name} = {value:g}" for name, value in self.settings.items())
        raise Refusal(f"the calendar contradicts itself with {stated}: {why}", self.settings)

    def _join(self, small: str, large: str, count: Fraction) -> None:
        """Make two families one, with `count` of `small` in one `large`, unless they are one already."""
        if not self.ratio(small, large):
            old, factor = self.family[large], count * self.size[small] / self.size[large]
            for unit in [unit for unit in CLOCK if self.family[unit] == old]:
                self.family[unit], self.size[unit] = self.family[small], self.size[unit] * factor

    def ratio(self, unit: str, whole: str) -> Fraction | None:
        """How many of `unit` make one `whole`, if that is known.

        >>> Calendar({"days_per_week": 5}).ratio("day", "year"), Calendar({}).ratio("hour", "day")
        (Fraction(260, 1), None)
        """
        return self.size[whole] / self.size[unit] if self.family[unit] == self.family[whole] else None

    def on_the_clock(self, unit: str, base: str) -> Fraction | None:
        """How many `base`s of work fall in one `unit` of the clock.

        >>> Calendar({"days_per_year": 250}).on_the_clock("day", "year")
        Fraction(1, 365)
        """
        if unit not in HOURS or max(CLOCK[unit], CLOCK[base]) < CLOCK["day"]:
            return self.ratio(base, unit)
        # The first span for which the calendar knows the work gives the share of the time that is worked.
        spans = ["week", "year", "day", base]
        if self.states_a_year or CLOCK[unit] > CLOCK["week"]:
            spans.insert(0, "year")
        for span in spans:
            if span in HOURS and CLOCK[span] >= CLOCK[base] and (work := self.ratio(base, span)):
                return HOURS[unit] / HOURS[span] * work
        return None

    def lacks(self, units: set[str]) -> list[str]:
        """The settings to add, with example figures, so that all these units convert."""
        lines = []
        trial = Calendar(self.settings)
        ordered = [unit for unit in CLOCK if unit in units]
        for unit, whole in zip(ordered, ordered[1:], strict=False):
            if not trial.ratio(unit, whole):
                families = {trial.family[unit], trial.family[whole]}
                fitting = [step for step in EXAMPLES if {trial.family[u] for u in step} == families]
                small, large = max(fitting, key=lambda step: step[1] == whole)
                lines.append(f"{small}s_per_{large}={EXAMPLES[small, large]}")
                trial._join(small, large, Fraction(EXAMPLES[small, large]))
        return lines
