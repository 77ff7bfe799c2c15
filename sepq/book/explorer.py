"""The explorer's controls, and what they do."""

import warnings
from collections.abc import Iterable, Mapping
from contextlib import suppress
from math import inf, isnan, nan
from pathlib import Path
from typing import Any

import ipywidgets as w

from .. import planner
from ..common.files import MY_FILES, PARAMS, SUFFIXES
from ..common.plain_plant import example
from ..common.widgets import Saver, Upload, small
from ..common.words import BOUND_NOTES, UNDERSTATED, Units, money, to_html
from ..maths.model import MODELS
from ..maths.notation import CASES, CHOICES, COST_EXTENSIONS, GROUPS, LOT_RULES, MAY_BE_INFINITE, PARAMETERS
from ..maths.params import Params, extensions_used
from ..maths.validation import ParameterError, broken_rule, one_of
from ..solving.grid import run_time_bounds, trial_values
from ..solving.solution import Solution
from ..solving.solve import evaluate, optimize, solve
from .explorer_controls import Control
from .explorer_results import WIDTH, Picture, costs_html, plans_html

PRESETS_PER_FILE = 200
HEIGHT = 555  # pixels: what JupyterLab leaves of a screen that is 768 high


def _plants_in(path: Path) -> dict[str, Path]:
    """A label for each product of a file."""
    names = planner.product_names(path)[:PRESETS_PER_FILE]
    return {path.name: path} if len(names) == 1 else {f"{path.name}: {name}": path for name in names}


def _presets() -> dict[str, Path]:
    """The reader's own plants, and then the sample files, whose products are listed once one is chosen."""
    beside = Path("..", "params")  # as `sepq reproduce --out` lays it out
    folder = beside if (beside / "paper.yaml").is_file() else PARAMS
    samples = {path.name: path for path in sorted(folder.iterdir()) if path.suffix.lower() in SUFFIXES}
    found: dict[str, Path] = {}
    for plants in (*map(_plants_in, planner.remembered_paths() if MY_FILES.is_dir() else ()), samples):
        found |= {label: path for label, path in plants.items() if label not in found}
    return found


def _is_beyond_the_paper(p: Params, choices: Mapping[str, Any]) -> bool:
    """Whether this is a reader's own plant, or one that the paper's model cannot take with these choices."""
    is_own = not (p.is_the_papers or p == example())
    endless = any(getattr(p, name) == inf for name in MAY_BE_INFINITE)
    extended = bool(extensions_used(p, COST_EXTENSIONS + LOT_RULES))
    searched = bool(choices.get("free")) or choices.get("emission_cap") is not None
    return is_own or endless or extended or searched


class Explorer(w.VBox):
    """A widget that starts from the plant `p`, its `choices` for `optimize`, and its name and units."""

    def __init__(self, p: Params, choices: Mapping[str, Any] = {}, about: Mapping[str, Any] = {}) -> None:
        self.start = (p, choices, about)
        self.loading = False  # true while many controls are set, which must not each redraw
        self.picture = Picture()
        self.first_plans: dict[tuple[str, bool], dict[int, Solution]] = {}
        self.presets = _presets()

        def sized(widget: w.DOMWidget, width: int) -> w.DOMWidget:
            widget.layout.width = f"{width}px"
            return widget

        self.preset = sized(w.Dropdown(options=["Presets…", *self.presets]), 150)
        self.upload = Upload(self._uploaded)
        self.model = sized(w.Dropdown(options=[(f"{name} model", name) for name in MODELS]), 140)
        self.integer = sized(w.Dropdown(options=[("integer x", True), ("continuous x", False)]), 120)
        self.reset = sized(w.Button(description="Reset"), 70)
        self.saver = Saver("scenario.yaml", self._saved, lambda: "sepq solve")
        self.save, self.path, self.status = self.saver.button, self.saver.path, self.saver.status
        self.status.layout.max_height, self.status.layout.overflow = "45px", "auto"
        self.controls = {name: Control(q, self.refresh) for name, q in (PARAMETERS | CHOICES).items()}
        self.controls["C"].changed = self._unit_cost_changed
        self.controls["h"].changed = self._holding_cost_changed
        self.free = {
            name: w.Checkbox(description=f"Choose {name} too", indent=False) for name in ("n", "t_p")
        }
        self.message, self.plans, self.costs = (w.HTML(layout={"margin": "0"}) for _ in range(3))
        self.image = w.Image(format="png", width=WIDTH, layout={"margin": "0"})
        self.results = w.VBox([self.plans, self.image, self.costs])
        super().__init__(self._arranged())
        self.add_class("sepq-explorer")

        for widget in (self.model, self.integer, *self.free.values()):
            widget.observe(lambda _: self.refresh(), "value")
        self.preset.observe(self._load_preset, "value")
        self.reset.on_click(self._reset)
        self._reset()

    def _arranged(self) -> list[w.DOMWidget]:
        """A bar of buttons and its status line, above the inputs on the left and the results on the right."""

        def rows(names: Iterable[str]) -> list[w.HBox]:
            return [self.controls[name].row for name in names]

        *groups, (_, extensions), (_, rules) = GROUPS.items()
        inputs: list[w.DOMWidget] = []
        for title, group in groups:
            if inputs:  # the first group's title is the panel's
                inputs.append(w.HTML(f'<div style="font-size:12px;line-height:18px"><b>{title}</b></div>'))
            inputs += rows(q.name for q in group)
        extras = w.VBox([*rows(q.name for q in extensions), *self.free.values(), *rows(CHOICES)])
        panels = {
            "Plant": w.VBox(inputs),
            "Extensions": extras,
            "Lot rules": w.VBox(rows(q.name for q in rules)),
        }
        self.panel = w.ToggleButtons(options=list(panels), style={"button_width": "106px"})
        stack = w.Stack(list(panels.values()), selected_index=0)
        w.link((self.panel, "index"), (stack, "selected_index"))
        for widget in (self.panel, stack, self.message, self.results, *self.results.children):
            widget.layout.flex = "none"
        # Each side scrolls by itself, so the plan stays in sight on a small screen.
        side = {"height": f"{HEIGHT}px", "overflow": "hidden auto"}
        left = w.VBox([self.panel, stack], layout={"flex": "1 1 345px", "max_width": "380px"} | side)
        right = w.VBox([self.message, self.results], layout={"flex": f"0 0 {WIDTH + 16}px"} | side)
        bar = w.HBox([self.preset, self.upload, self.model, self.integer, self.reset, self.path, self.save])
        return [bar, self.status, w.HBox([left, right], layout={"flex_flow": "row wrap"})]

    def load(self, p: Params, choices: Mapping[str, Any], about: Mapping[str, Any] = {}) -> None:
        """Put a plant in the controls."""
        has_runs = p.P * p.t_p < inf  # trial values are in proportion to a run
        low, high = choices.get("t_p_bounds") or (run_time_bounds(p) if has_runs else (nan, nan))
        cap = choices.get("emission_cap")
        values = (
            {"carbon_tax": nan}
            | vars(p)
            | {"t_p_min": low, "t_p_max": high, "emission_cap": nan if cap is None else cap}
        )
        typical = vars(example()) | trial_values(p if has_runs else example())
        typical["carbon_tax"] = p.carbon_price
        typical["emission_cap"] = solve(p, 1, "balanced").emissions
        self.loading, self.about, self.units = True, about, about.get("units", Units())
        self.holding_share = about.get("holding_share", 0.0)  # of C, where the file gives h as a rate
        self.fixed_holding_cost = max(p.h - self.holding_share * p.C, 0)
        self.picture.name_axes(self.units)
        for name, control in self.controls.items():
            control.set(values[name], typical.get(name, 1), self.units)
        for name, box in self.free.items():
            box.value = name in choices.get("free", ())
        if _is_beyond_the_paper(p, choices):
            self.model.value = "balanced"
        self.loaded, self.first_plans = self.scenario(), {}
        self.loading = False
        self.refresh()

    def _unit_cost_changed(self) -> None:
        """A holding cost that was given as a rate follows the unit cost."""
        unit_cost = self.controls["C"]
        if self.holding_share and unit_cost.is_valid:
            self.controls["h"].move_to(self.fixed_holding_cost + self.holding_share * unit_cost.value)
        self.refresh()

    def _holding_cost_changed(self) -> None:
        """A holding cost that is set by hand is an amount, and follows the unit cost no longer."""
        self.holding_share = 0.0
        self.refresh()

    def scenario(self) -> tuple[Params, dict[str, Any]]:
        """The plant and the choices that the controls hold."""
        values = {name: control.value for name, control in self.controls.items()}
        cap, low, high = (values.pop(name) for name in CHOICES)
        if isnan(values["carbon_tax"]):
            del values["carbon_tax"]
        free = tuple(name for name, box in self.free.items() if box.value)
        bounds = (low, high) if "t_p" in free and not isnan(low + high) else None
        return Params(**values), {
            "free": free,
            "t_p_bounds": bounds,
            "emission_cap": None if isnan(cap) else cap,
        }

    def _plan(self, p: Params, case: int, choices: Mapping[str, Any]) -> Solution:
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):  # a note names each bound
                return optimize(p, case, **choices, model=self.model.value, integer=self.integer.value)
        except ParameterError as error:
            reason = str(error).partition(", or one whose")[0]  # the explorer takes no model of one's own
            raise ParameterError(f"{CASES[case]}: {reason}") from None

    def _starting_plans(self) -> dict[int, Solution]:
        """Of the plant as it was loaded, under the model now chosen; none if that cannot take it."""
        view = self.model.value, self.integer.value
        if view not in self.first_plans:
            self.first_plans[view] = {}
            with suppress(ParameterError):
                self.first_plans[view] = self._plans(*self.loaded)
        return self.first_plans[view]

    def _plans(self, p: Params, choices: Mapping[str, Any]) -> dict[int, Solution]:
        return {case: self._plan(p, case, choices) for case in CASES}

    def refresh(self) -> None:
        """Show the plans for what the controls hold, or why there are none."""
        if self.loading:
            return
        self.saver.say()
        try:
            plans, start = self._plans(*self.scenario()), self._starting_plans()
            self.image.value = self.picture.png(plans, start, self.model.value)
            self.plans.value = plans_html(plans, start, self.about)
            self.costs.value = costs_html(plans, self.units)
        except ParameterError as error:
            self._refuse(error)
            return
        finally:
            self._mark_bad_boxes()
        self.message.value = "".join(map(small, self._notes(plans)))
        self.results.layout.display = None

    def _notes(self, plans: Mapping[int, Solution]) -> list[str]:
        """What to know beside the plans: the paper's fault, the cost of today's lot, a t_p on its bound."""
        notes = [UNDERSTATED] if self.model.value == "paper" else []
        if self.holding_share:
            rate = f"{100 * self.holding_share:.3g} % per {self.units.time or 'time unit'}"
            notes.append(f"The holding cost follows the unit cost, at {rate}, until you set it yourself.")
        if (today := self.about.get("current_lot")) and self.model.value == "balanced":
            costs = (
                money(evaluate(s.params, case, Q=today, model="balanced").TCU, self.units)
                for case, s in plans.items()
            )
            notes.append(f"Today's lot of {today:,.10g} costs {' in Case I, and '.join(costs)} in Case II.")
        bounds = {case: getattr(s, "on_bound", None) for case, s in plans.items()}
        notes += [f"{CASES[case]}: {BOUND_NOTES[bound]}" for case, bound in bounds.items() if bound]
        return notes

    def _mark_bad_boxes(self) -> None:
        """Outline those that hold a bad value, or else the values that break a rule together."""
        bad = [name for name, control in self.controls.items() if not control.is_valid]
        if not bad:
            values = {name: v for name in PARAMETERS if not isnan(v := self.controls[name].value)}
            if rule := broken_rule(one_of(values, ())):
                bad = [name for name in rule.inputs if values[name] != PARAMETERS[name].default]
        for name, control in self.controls.items():
            control.box.layout.border = "2px solid #D55E00" if name in bad else None

    def _refuse(self, error: Exception | str) -> None:
        box = "padding:12px;border-left:4px solid #D55E00;line-height:20px"
        reason = to_html(str(error))
        self.message.value = f'<div style="{box}"><b>No plan:</b> {reason}</div>'
        self.results.layout.display = "none"

    def _reset(self, _: object = None) -> None:
        self.loading = True
        self.preset.index, self.model.value, self.integer.value = 0, "paper", True
        self.load(*self.start)

    def _load_preset(self, _: object) -> None:
        """Read the chosen plant afresh, and show its notes, or why it cannot be planned."""
        label = self.preset.value
        if label not in self.presets:
            return
        path = self.presets[label]
        name = label.removeprefix(path.name).removeprefix(": ")  # its row may have moved since it was listed
        try:
            read = planner.read_preset(path, name)
            if read is None:
                self._list_and_load(path)
                if name:
                    self.status.value = small(f"{path.name} no longer has {name}.") + self.status.value
                return
            self.load(read.plant, read.choices, read.about)
        except ParameterError as error:
            self.preset.index = 0  # the controls still hold the last plant
            self._refuse(error)
            return
        self.saver.say(*read.remarks)

    def _list_and_load(self, path: Path) -> None:
        """The file's plants lead the presets, and the first is loaded."""
        found = _plants_in(path)
        others = {label: plant for label, plant in self.presets.items() if plant != path}
        self.presets = found | {label: plant for label, plant in others.items() if label not in found}
        self.preset.options = [self.preset.options[0], *self.presets]
        self.preset.index = 0  # so that a file sent again is read again
        self.preset.value = next(iter(found))

    def _uploaded(self, upload: Path) -> None:
        if upload.suffix.lower() not in SUFFIXES:
            self._refuse(f"{upload.name}: the name must end in one of {', '.join(SUFFIXES)}")
            return
        self._list_and_load(planner.keep_upload(upload))

    def _saved(self) -> str:
        view = f"{self.model.label}, {self.integer.label}"
        return f"# Saved from the sepq explorer ({view}).\n{planner.to_yaml(*self.scenario(), self.about)}"

    def __repr__(self) -> str:
        return "The explorer needs a running notebook."
