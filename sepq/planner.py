"""The one door to `sepq_planner`. What is behind it is loaded on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sepq_planner.commands.run import run_command, settings_in
    from sepq_planner.frames import plan, schedule, timetable
    from sepq_planner.loading.plants import InputNote, load, to_yaml
    from sepq_planner.notebooks import (
        advise,
        advise_schedule,
        is_told,
        names_an_input,
        plant_to_reproduce,
        read_plant,
    )
    from sepq_planner.reading.apply.quantities import typed_number
    from sepq_planner.reading.guess.headers import recognise
    from sepq_planner.reading.guess.source import SUFFIXES
    from sepq_planner.widgets.column_picker import ColumnPicker
    from sepq_planner.widgets.presets import keep_upload, product_names, read_preset, remembered_paths

_NAMES_IN = {
    "commands.run": ["run_command", "settings_in"],
    "frames": ["plan", "schedule", "timetable"],
    "loading.plants": ["InputNote", "load", "to_yaml"],
    "notebooks": [
        "advise",
        "advise_schedule",
        "is_told",
        "names_an_input",
        "plant_to_reproduce",
        "read_plant",
    ],
    "reading.apply.quantities": ["typed_number"],
    "reading.guess.headers": ["recognise"],
    "reading.guess.source": ["SUFFIXES"],
    "widgets.column_picker": ["ColumnPicker"],
    "widgets.presets": ["keep_upload", "product_names", "read_preset", "remembered_paths"],
}


def __getattr__(name: str) -> Any:
    for module, names in _NAMES_IN.items():
        if name in names:
            return getattr(import_module(f"sepq_planner.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
