"""Read YAML and JSON: one plant as a mapping, or products as a list of mappings."""

import json
from pathlib import Path
from typing import Any

import yaml

from ..maths.validation import ParameterError, unknown
from .grids import MAX_ROWS, check_size, read_text
from .headers import NUMERIC, recognise
from .layout import Entry, Table
from .numbers import Unreadable

MAX_YAML_BYTES = 1_000_000
MAX_DEPTH = 3  # a list of products, a product, and its list of free parameters
TOO_DEEP = "the file is nested too deeply: expected a plain list of names and values"
LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class Pairs(list[tuple[Any, Any, str]]):
    """A mapping as (key, value, place), with repeated keys kept so that they can be refused."""


def _check_shape(text: str) -> None:
    """Look at the event stream first: nothing has been built or expanded yet."""
    depth, collections = 0, set()
    for event in yaml.parse(text, LOADER):
        if isinstance(event, yaml.CollectionStartEvent):
            depth += 1
            collections.add(event.anchor)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_DEPTH:
            raise ParameterError(f"{_place(event)}: {TOO_DEEP}")
        if isinstance(event, yaml.AliasEvent) and event.anchor in collections:
            raise ParameterError(
                f"{_place(event)}: *{event.anchor} repeats a list or mapping, which lets a file expand "
                "without limit; write the values out"
            )


def _place(item: Any) -> str:
    return f"line {item.start_mark.line + 1}, column {item.start_mark.column + 1}"


def _unwrap(node: Any) -> Any:
    """Scalars stay text, since YAML itself would read 010 as 8 and `no` as false."""
    if isinstance(node, yaml.MappingNode):
        return Pairs((_unwrap(name), _unwrap(value), _place(value)) for name, value in node.value)
    if isinstance(node, yaml.SequenceNode):
        return [_unwrap(item) for item in node.value]
    return "" if node is None or node.tag.endswith(":null") else node.value


def read_yaml(path: Path) -> Table:
    text, encoding = read_text(path, MAX_YAML_BYTES)
    text = text.replace("\xa0", " ")  # as pasted from a web page
    try:
        _check_shape(text)
        return _table(_unwrap(yaml.compose(text, LOADER)), encoding)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"line {mark.line + 1}, column {mark.column + 1}: " if mark else ""
        problem = " ".join(filter(None, (getattr(error, part, None) for part in ("context", "problem"))))
        raise ParameterError(f"{place}not valid YAML ({problem or error})") from None


def read_json(path: Path) -> Table:
    text, encoding = read_text(path)
    check_size(text.count("{"), MAX_ROWS, "rows")

    def pairs(items: list[tuple[str, Any]]) -> Pairs:
        return Pairs((name, value, "") for name, value in items)

    try:
        return _table(json.loads(text, object_pairs_hook=pairs, parse_int=str, parse_constant=str), encoding)
    except RecursionError:
        raise ParameterError(TOO_DEEP) from None
    except json.JSONDecodeError as error:
        raise ParameterError(
            f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg})"
        ) from None


def _cell(name: str | None, value: Any) -> Any:
    if not isinstance(value, list):
        return "" if value is None else value.strip() if isinstance(value, str) else value
    if name == "free" and all(isinstance(item, str) for item in value):
        return " ".join(value)
    return Unreadable("is a list or mapping, but it must be one value")


def _table(document: Any, encoding: str) -> Table:
    one = isinstance(document, Pairs)
    plants = [document] if one else document
    if not plants or not isinstance(plants, list) or not all(isinstance(plant, Pairs) for plant in plants):
        raise ParameterError("no parameters found: expected names and values, such as `theta: 0.07`")
    items = [""] if one else [f"item {i + 1}" for i in range(len(plants))]
    table = Table(items, point_by_default=True, encoding=encoding)

    # Products may spell a name differently, but share its entry as long as the note agrees.
    found: dict[tuple[str, str], tuple[str, str, list[Any], list[str]]] = {}
    for i, plant in enumerate(plants):
        seen: dict[str, str] = {}
        for header, value, place in plant:
            place = place or f"{table.places[i]}, key {header!r}".removeprefix(", ")
            name, note = recognise(header if isinstance(header, str) else "")
            if name is None or name in seen:
                fault = f"{name} is given twice, first at {seen[name]}" if name else unknown(header, NUMERIC)
                if one:
                    raise ParameterError(f"{place}: {fault}")
                table.faults[i] = fault
                continue
            seen[name] = place
            if (name, note) not in found:
                found[name, note] = header, place, [""] * len(plants), list(table.places)
            _, _, cells, places = found[name, note]
            cells[i], places[i] = _cell(name, value), place
    entries = [
        Entry(header, first, cells, places.__getitem__) for header, first, cells, places in found.values()
    ]
    return table.collect(entries, "key")
