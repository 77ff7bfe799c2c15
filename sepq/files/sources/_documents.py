"""Read YAML, JSON and Python objects: one plant as a mapping, or products as a list of mappings."""

import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import yaml

from ...maths.validation import ParameterError
from .._types import Raw
from ..notes import Note
from ..table import Entry, Table
from . import cells
from .cells import Grid, Unreadable, check_rows, check_size, filled, letters
from .delimited import read_text

if TYPE_CHECKING:
    from pandas import DataFrame

TakesList = Callable[[str], bool]  # whether a list under some key is one value
MAX_YAML_BYTES = 1_000_000
MAX_DEPTH = 3  # a list of products, a product, and its list of free parameters
TOO_DEEP = "the file is nested too deeply: expected a plain list of names and values"
LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class Pairs(list[tuple[Raw, Raw, str]]):
    """A mapping as (key, value, place), with repeated keys kept so that they can be refused."""


def _check_shape(text: str) -> None:
    """Look at the event stream first: nothing has been built or expanded yet."""
    depth, collections = 0, set()
    for event in yaml.parse(text, LOADER):
        if isinstance(event, yaml.CollectionStartEvent):
            depth += 1
            collections.add(event.anchor)
        elif isinstance(event, yaml.CollectionEndEvent):
            depth -= 1
        if depth > MAX_DEPTH:
            raise ParameterError(f"{_place(event)}: {TOO_DEEP}")
        if isinstance(event, yaml.AliasEvent) and event.anchor in collections:
            raise ParameterError(
                f"{_place(event)}: *{event.anchor} repeats a list or mapping, which lets a file expand "
                "without limit; write the values out"
            )


def _place(item: yaml.Event | yaml.Node) -> str:
    return f"line {item.start_mark.line + 1}, column {item.start_mark.column + 1}"


def _unwrap(node: yaml.Node | None) -> Raw:
    """Scalars stay text, since YAML itself would read 010 as 8 and `no` as false."""
    if isinstance(node, yaml.MappingNode):
        return Pairs((_unwrap(name), _unwrap(value), _place(value)) for name, value in node.value)
    if isinstance(node, yaml.SequenceNode):
        return [_unwrap(item) for item in node.value]
    return "" if node is None or node.tag.endswith(":null") else node.value


def yaml_table(path: Path, encoding: str | None, takes_a_list: TakesList) -> Table:
    document, remarks = yaml_document(path, encoding)
    return _table(document, remarks, takes_a_list)


def yaml_document(path: Path, encoding: str | None) -> tuple[Raw, list[Note]]:
    """A YAML file as text, lists and `Pairs`, and a remark if its encoding is a guess."""
    text, remarks = read_text(path, encoding, MAX_YAML_BYTES)
    text = text.replace("\xa0", " ")  # as pasted from a web page
    text = re.sub("[\x80-\x9f]", "?", text)  # what a wrongly guessed encoding leaves, and YAML refuses
    try:
        _check_shape(text)
        return _unwrap(yaml.compose(text, LOADER)), remarks
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"line {mark.line + 1}, column {mark.column + 1}: " if mark else ""
        problem = " ".join(filter(None, (getattr(error, part, None) for part in ("context", "problem"))))
        raise ParameterError(f"{place}not valid YAML ({problem or error})") from None


def json_table(path: Path, encoding: str | None, takes_a_list: TakesList) -> Table:
    """Whole numbers stay text until they are needed, as one may be a name, or too long to convert."""
    check_size(path.stat().st_size, cells.MAX_BYTES, "bytes")
    with path.open("rb") as file:
        check_rows(sum(block.count(b"{") for block in iter(partial(file.read, 2**22), b"")))
    text, remarks = read_text(path, encoding, cells.MAX_BYTES)

    def pairs(items: list[tuple[str, Raw]]) -> Pairs:
        return Pairs((name, value, "") for name, value in items)

    try:
        document = json.loads(text, object_pairs_hook=pairs, parse_int=str, parse_constant=str)
    except RecursionError:
        raise ParameterError(TOO_DEEP) from None
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise ParameterError(f"{place}: not valid JSON ({error.msg})") from None
    return _table(document, remarks, takes_a_list)


def _plain(value: Raw) -> Raw:
    """A NumPy or pandas value as Python's own, and "" for a missing one."""
    if isinstance(value, (np.generic, np.ndarray)) or (hasattr(value, "iloc") and hasattr(value, "tolist")):
        value = value.tolist()
    if isinstance(value, (list, tuple, set, dict)):
        return list(value)
    if value is None or type(value).__name__ in ("NAType", "NaTType") or value != value:
        return ""
    return value.strip() if isinstance(value, str) else value


def _pairs(plant: Mapping[str, Raw]) -> Pairs:
    return Pairs((key, _plain(value), "") for key, value in plant.items())


def objects_table(source: Mapping[str, Raw] | Iterable[Raw], takes_a_list: TakesList) -> Table:
    """A mapping of values, a mapping of equally long lists, or a list of mappings."""
    if not isinstance(source, Mapping):
        plants = [_pairs(plant) if isinstance(plant, Mapping) else plant for plant in source]
        return _table(plants, [], takes_a_list)
    one = _pairs(source)
    lists = {
        str(key): value for key, value, _ in one if isinstance(value, list) and not takes_a_list(str(key))
    }
    if len({len(values) for values in lists.values()}) > 1:
        lengths = ", ".join(f"{key} has {len(values)}" for key, values in lists.items())
        raise ParameterError(f"the lists must be equally long, but {lengths}")
    common = {str(key): value for key, value, _ in one}
    rows = zip(*lists.values(), strict=True)
    products = [_pairs({**common, **dict(zip(lists, row, strict=True))}) for row in rows]
    return _table(products or one, [], takes_a_list)


def frame_grid(frame: "DataFrame") -> Grid:
    """A DataFrame as the sheet that it would be saved to."""
    if frame.index.name is not None or frame.index.dtype.kind not in "iu":
        frame = frame.reset_index()
    rows = [frame.columns, *frame.itertuples(index=False)]
    plain = ([_cell(_plain(value), list_allowed=False) for value in row] for row in rows)
    return Grid(filled(enumerate(plain, 1)))


def _cell(value: Raw, list_allowed: bool) -> Raw:
    if value is None:
        return ""
    if isinstance(value, str):
        return value.strip()
    if not isinstance(value, list):
        return value
    if list_allowed and all(isinstance(item, str) for item in value):
        return " ".join(value)
    return Unreadable("is a list or mapping, but it must be one value")


class _Key:
    """One key's cell for each product, and where each stands."""

    def __init__(self, first_place: str, items: Sequence[str]) -> None:
        self.first_place, self.places = first_place, list(items)
        self.cells: list[Raw] = [""] * len(items)

    def entry(self, header: str, j: int) -> Entry:
        return Entry(
            header=header,
            header_place=self.first_place,
            cells=self.cells,
            place=self.places.__getitem__,
            kind="key",
            position=f"column {letters(j)}",
        )


def _table(document: Raw, remarks: list[Note], takes_a_list: TakesList) -> Table:
    """An entry for each key of one plant, or of a list of products."""
    is_one_plant = isinstance(document, Pairs)
    plants = [document] if is_one_plant else document
    if not plants or not isinstance(plants, list) or not all(isinstance(plant, Pairs) for plant in plants):
        raise ParameterError("no parameters found: expected names and values, such as `theta: 0.07`")
    items = [""] if is_one_plant else [f"item {i + 1}" for i in range(len(plants))]
    keys: dict[str, _Key] = {}
    faults = {}
    for i, plant in enumerate(plants):
        seen: dict[str, str] = {}
        for key, value, place in plant:
            header = str(key)
            place = place or f"{items[i]}, key {header!r}".removeprefix(", ")
            if header in seen:
                faults[i] = f"{header} is given twice, first at {seen[header]}"
                if is_one_plant:
                    raise ParameterError(f"{place}: {faults[i]}")
            seen[header] = place
            if header not in keys:
                check_size(len(keys) + 1, cells.MAX_COLUMNS, "different keys")
                keys[header] = _Key(place, items)
            keys[header].cells[i] = _cell(
                value, list_allowed=isinstance(value, list) and takes_a_list(header)
            )
            keys[header].places[i] = place
    entries = [key.entry(header, j) for j, (header, key) in enumerate(keys.items())]
    return Table(places=items, found=entries, remarks=remarks, faults=faults, strict=True, where="the keys")
