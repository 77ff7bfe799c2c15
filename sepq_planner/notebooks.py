"""What the book asks of the planner: a plant that is not plain, and the printout for a file."""

import io
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path

from sepq.common.plain_plant import EXAMPLE, PlantRead
from sepq.maths.notation import CASES
from sepq.maths.params import Params
from sepq.maths.validation import ParameterError

from .commands.printing import Options
from .loading.lapses import LAPSED
from .loading.plants import pick, read_request, to_yaml
from .reading.apply.products import Products
from .reading.inputs import NUMERIC
from .reading.notes import Note, Refusal
from .reading.request import Request
from .reading.sources.cells import listed
from .widgets.my_files import as_told
from .widgets.presets import with_the_box_for_set
from .wording.words import capitalised

_WHERE_TO_ANSWER = "To answer, choose this file under 'Your own file' in notebook 20."


def _without_flags(text: str) -> str:
    """What the command line says, for a reader who answers in the picker."""
    text = re.sub(r"(?m)^(  \S.*?) {3,}--[a-z].*$", r"\1", text)  # those of an answer
    text = re.sub(r': --set "([^"]*)"', r", under 'For every product': \1", text)  # those of a remedy
    text = text.replace(" --explain says more.", "").replace("--product or product=", "`product`")
    return with_the_box_for_set(text)


def _asked(note: Note, path: str | Path | None) -> str:
    """A question, and where to answer it. Without a file, only a setting can."""
    if path:
        return f"{_without_flags(note.text)}\n{_WHERE_TO_ANSWER}"
    settings = [answer for answer in note.answers if all(flag == "--set" for flag, _ in answer.flags)]
    return note.answered_by(settings).sentence(in_python=True)


@contextmanager
def _in_a_notebook(path: str | Path | None) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise ParameterError(_asked(refusal.note, path)) from None
    except ParameterError as error:
        raise ParameterError(_without_flags(str(error))) from None


def is_an_input(name: str) -> bool:
    """Whether this is the very name of an input."""
    return name in NUMERIC


def is_told(path: str | Path) -> bool:
    """Whether notebook 20 remembers anything on how to read this file."""
    request = as_told(path)
    return bool(request.flags() or request.columns)


def _first_to_plan(products: Products) -> str:
    """The name of the first product that has a demand and no fault; failing that, of the very first."""
    for i, name in enumerate(products.names):
        if not products.idle[i] and i not in products.faults:
            return name
    return products.names[0]


def _name_of(product: str | float, products: Products) -> str:
    """papermill makes one number of 1.1 and 1.10, so a number must fit one name and no other."""
    if not isinstance(product, str):
        numerals = (name for name in products.names if re.fullmatch(r"[+-]?\d*\.?\d+([eE][+-]?\d+)?", name))
        alike = [name for name in numerals if float(name) == product]
        if set(alike) - {str(product)}:
            raise ParameterError(
                f"product is the number {product}, which may stand for {listed(list(map(repr, alike)))}. "
                f"Give the name in quotes, or to papermill with -r, as in: -r product {alike[-1]}"
            )
    return str(product)


def read_plant(
    path: str | Path | None,
    overrides: Mapping[str, object],
    product: str | float | None,
    columns_file: str | None,
    ignored: Iterable[str] = (),
) -> PlantRead:
    """One product of a file, as it was told in notebook 20; with no file, the paper's example."""
    request = as_told(path, columns_file) if path else Request(EXAMPLE)
    with _in_a_notebook(path):
        products = read_request(
            request.with_settings(overrides).answered(("--ignore", key) for key in ignored)
        )
    remarks = []
    if product is None and len(products.names) > 1:
        product = _first_to_plan(products)
        remarks.append(
            f"The file has {len(products.names):,} products, "
            f"and this is for `{product}`. Set `product` to pick another."
        )
    try:
        i = pick(products, None if product is None else _name_of(product, products))
    except ParameterError as error:
        raise ParameterError("\n".join([_without_flags(str(error)), *remarks])) from None
    if request.flags():
        remarks.append(f"`{Path(request.label).name}` is read as you told it in notebook 20.")
    remarks += [f"{capitalised(note.text)}." for note in products.remarks if LAPSED in note.text]
    doubts = [f"In doubt: {_asked(doubt, path)}" for doubt in products.doubts]
    return PlantRead(products.plant(i), products.choices(i), products.about(i), remarks, doubts)


def _printout(path: str | Path, command: Callable[[], bool]) -> str:
    """A command's plans and notes together, without the folder of its file."""
    with _in_a_notebook(path), redirect_stdout(io.StringIO()) as text, redirect_stderr(text):
        command()
    return text.getvalue().replace(str(Path(path)), Path(path).name)


def advise(path: str | Path, overrides: Mapping[str, object], columns_file: str | None) -> str:
    """What `sepq solve` prints of the balanced plans, below the names of the files that they are for."""
    from .commands.solve import solve  # reading a plant needs neither command

    request = as_told(path, columns_file).with_settings(overrides)
    text = _printout(path, lambda: solve(request, Options(), ["balanced"], list(CASES)))
    sales = f", with the sales in {Path(str(request.history)).name}" if request.history else ""
    return f"For {Path(path).name}{sales}:\n\n{_without_flags(text)}"


def advise_schedule(path: str | Path, overrides: Mapping[str, object], columns_file: str | None) -> str:
    """What `sepq schedule` prints."""
    from .commands.schedule import schedule

    request = as_told(path, columns_file).with_settings(overrides)
    return _printout(path, lambda: schedule(request, Options(), case=2))


def plant_to_reproduce(
    params: Path | None, overrides: Mapping[str, object], product: str | None, columns: Path | None
) -> tuple[Params, str | None, list[str]]:
    """The plant that `sepq reproduce` is asked for, the same as YAML, and the notes on its file."""
    products = read_request(Request(params or EXAMPLE, overrides, columns=columns))
    i = pick(products, product)
    text = to_yaml(products.plant(i), products.choices(i), products.about(i) | {"name": products.names[i]})
    return products.plant(i), text, products.notes()
