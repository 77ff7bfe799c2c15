"""The one door to `sepq_planner`, which is loaded on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sepq_planner import *  # noqa: F403


def __getattr__(name: str) -> Any:
    if name.startswith("__"):  # Python's own import machinery asks for such names
        raise AttributeError(name)
    return getattr(import_module("sepq_planner"), name)
