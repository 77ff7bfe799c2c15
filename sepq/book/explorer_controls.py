"""One parameter's label, slider and box."""

from collections.abc import Callable
from contextlib import suppress
from math import floor, inf, isnan, log10

import ipywidgets as w

from .. import planner
from ..common.plain_plant import PLAIN_NUMBER
from ..common.words import UNKNOWN, Units, to_html
from ..maths.notation import FRACTION, MAY_BE_INFINITE, SHARE, WHOLE, Parameter
from ..maths.validation import ParameterError, checked

# A slider's range never changes. If it did, the browser would clamp and round the value, and send that back.
POSITIONS = 60


class Control:
    """The box holds the value, which may be anything valid. The slider covers a range around it."""

    def __init__(self, q: Parameter, changed: Callable[[], None]) -> None:
        self.q, self.changed = q, changed
        self.quiet = False  # true while we move the slider or fill the box, and the user does not
        self.step = 1.0  # the value of one position of the slider
        self.may_be_endless = q.name in MAY_BE_INFINITE or q.default == inf
        self.label = w.HTML()
        lowest = 1 if q.domain in WHOLE else 0
        self.slider = w.IntSlider(min=lowest, max=POSITIONS, readout=False, tooltip=q.meaning)
        when_empty = "none" if self.may_be_endless else ""
        self.box = w.Text(continuous_update=False, tooltip=q.domain.allowed, placeholder=when_empty)
        for widget, width in ((self.label, 156), (self.slider, 88), (self.box, 72)):
            widget.layout = w.Layout(width=f"{width}px", height="28px", margin="0 1px")
        self.row = w.HBox([self.label, self.slider, self.box], layout={"overflow": "hidden"})
        self.row.add_class(f"sepq-{q.name}")
        self.slider.observe(self._slid, "value")
        self.box.observe(self._typed, "value")

    @property
    def value(self) -> float:
        text = self.box.value.strip()
        if not text and self.q.default is not None:
            return self.q.default
        if not text and self.may_be_endless:
            return inf
        number = float(text) if PLAIN_NUMBER.fullmatch(text) else planner.typed_number(self.q.name, text)
        return checked(self.q.name, number, self.q.domain)

    @property
    def is_valid(self) -> bool:
        with suppress(ParameterError):
            return self.value is not None
        return False

    def set(self, value: float, typical: float = 1, units: Units = UNKNOWN) -> None:
        """Show a value without a redraw. `typical` sizes the slider where the value cannot."""
        base, _, index = self.q.name.replace("theta", "θ").partition("_")
        symbol = f"<i>{base}</i><sub>{index}</sub>" if len(base) == 1 else self.q.name
        text = (
            f'{self.q.meaning}<br><span style="opacity:.7">{symbol}, {to_html(units.of(self.q.unit))}</span>'
        )
        self.label.value = f'<div style="font-size:11px;line-height:12px;white-space:nowrap">{text}</div>'
        self.quiet = True
        self.box.value = "" if isnan(value) or value == inf else repr(float(value)).removesuffix(".0")
        self._fit(value, typical)
        self.quiet = False

    def move_to(self, value: float) -> None:
        """Show a value that follows from another control's, without a redraw."""
        self.quiet = True
        self.box.value = f"{value:.12g}"
        self._fit(value, typical=1)
        self.quiet = False

    def _fit(self, value: float, typical: float) -> None:
        """Choose a round step that puts the value about a third of the way along."""
        size = value if 0 < value < inf else typical or 1
        size = min(max(size, 1e-300), 1e300)  # so that the steps stay finite and above 0
        least = 2.4 * size / POSITIONS
        round_steps = [digit * 10.0 ** floor(log10(least)) for digit in (1, 2, 5, 10)]
        self.step = min(step for step in round_steps if step >= least)
        if self.q.domain in WHOLE:
            self.step = max(self.step, 1)
        if self.q.domain in (FRACTION, SHARE):
            self.step = min(self.step, 0.02)
        self.slider.value = 0 if isnan(value) else round(min(value / self.step, POSITIONS))

    def _slid(self, _: object) -> None:
        if not self.quiet:
            self.quiet = True
            self.box.value = f"{self.slider.value * self.step:.12g}"
            self.quiet = False
            self.changed()

    def _typed(self, _: object) -> None:
        if self.quiet:
            return
        self.quiet = True
        with suppress(ParameterError):  # the redraw shows the reason
            self._fit(self.value, self.step * POSITIONS / 3)
        self.quiet = False
        self.changed()
