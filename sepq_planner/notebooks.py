"""What the book asks of the planner: a plant that is not plain, the explorer's presets, and a printout."""

import io
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path

from sepq.common.plain_plant import EXAMPLE, PlantRead
from sepq.maths.notation import CASES
from sepq.maths.params import Params
from sepq.maths.validation import ParameterError

from .commands.printing import Options
from .loading.lapses import LAPSED
from .loading.plants import position_of, read_request, to_yaml
from .reading.apply.products import Products
from .reading.inputs import NUMERIC
from .reading.notes import Level, Note, Refusal, ended
from .reading.request import Request
from .reading.sources.cells import listed
from .widgets.my_files import as_told, described, keep, on_screen, remember, remembered, require_no_new_sheet
from .widgets.question_rows import with_the_box_for_set
from .wording.words import capitalised


def _form_for(path: str | Path) -> str:
    """Where the reader tells how to read this file."""
    return "in the form above" if Path(path) in on_screen else "under 'Your own file' in notebook 20"


def _without_flags(text: str) -> str:
    """What the command line says, for a reader who answers in the picker."""
    text = re.sub(r"(?m)^(  \S.*?) {3,}--[a-z].*$", r"\1", text)  # those of an answer
    text = re.sub(r': --set "([^"]*)"', r", under 'For every product': \1", text)  # those of a remedy
    text = text.replace(" --explain says more.", "").replace("--product or product=", "`product`")
    return with_the_box_for_set(text)


def _asked(note: Note, path: str | Path | None) -> str:
    """A question, and where to answer it. Without a file, only a setting can."""
    if path:
        return f"{_without_flags(note.text)}\nAnswer {_form_for(path)}, and then try again."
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
    usable = (i for i in range(len(products.names)) if not products.idle[i] and i not in products.faults)
    return products.names[next(usable, 0)]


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
        require_no_new_sheet(request)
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
        i = position_of(products, None if product is None else _name_of(product, products))
        if products.waits(i):
            raise ParameterError(_asked(products.faults[i][0], path))
        products.require_valid([i])
    except ParameterError as error:
        raise ParameterError("\n".join([_without_flags(str(error)), *remarks])) from None
    if request.flags():
        remarks.append(f"Read as you told it {_form_for(request.label)}: `{described(request)}`.")
    remarks += [f"{capitalised(note.text)}." for note in products.remarks if LAPSED in note.text]
    choices = products.choices(i)
    if "t_p" not in choices["free"]:  # a file may keep the range of a fixed t_p, which `optimize` refuses
        choices["t_p_bounds"] = None
    return PlantRead(products.plant(i), choices, products.about(i), remarks)


def remembered_paths() -> list[Path]:
    """The files that were chosen in a widget, the latest first."""
    return [Path(request.label) for request in remembered()]


def keep_upload(upload: Path) -> Path:
    """Keep a file beside the notebooks, and return its new path."""
    path = keep(upload)
    with suppress(OSError):  # only notebook 20 needs it, to open with this file
        remember(as_told(path))
    return path


def product_names(path: Path) -> list[str]:
    """A bad file has one, which explains itself if it is chosen."""
    try:
        return read_request(as_told(path)).names
    except ParameterError:
        return [""]


def read_preset(path: Path, name: str) -> PlantRead | None:
    """A file's product of this name, or with "" its only one, read afresh; None if the file has lost it."""
    request = as_told(path)
    with _in_a_notebook(path):
        require_no_new_sheet(request)
        products = read_request(request)
        positions = {own: i for i, own in enumerate(products.names)}
        i = 0 if not name and len(products.names) == 1 else positions.get(name)
        if i is None:
            return None
        if faults := products.faults.get(i):
            raise Refusal(
                f"{path.name}, {products.names[i]}: {' '.join(ended(note.text) for note in faults)}"
            )
        products.require_valid([i])
    routine = [note.text for note in products.said() if note.level < Level.FAULT and not note.remedy]
    remarks = [f"From {described(request)}.", *map(capitalised, map(with_the_box_for_set, routine))]
    return PlantRead(products.plant(i), products.choices(i), products.about(i), remarks)


def _printout(request: Request, command: Callable[[], bool]) -> str:
    """A command's plans and notes together, without the folder of its file."""
    path = Path(request.label)
    with _in_a_notebook(path), redirect_stdout(io.StringIO()) as text, redirect_stderr(text):
        require_no_new_sheet(request)
        command()
    return text.getvalue().replace(str(path), path.name)


def advise(path: str | Path, overrides: Mapping[str, object], columns_file: str | None) -> str:
    """What `sepq solve` prints of the balanced plans, below the names of the files that they are for."""
    from .commands.solve import solve  # reading a plant needs neither command

    request = as_told(path, columns_file).with_settings(overrides)
    text = _printout(request, lambda: solve(request, Options(), ["balanced"], list(CASES)))
    return f"For {described(request)}:\n\n{_without_flags(text)}"


def advise_schedule(path: str | Path, overrides: Mapping[str, object], columns_file: str | None) -> str:
    """What `sepq schedule` prints."""
    from .commands.schedule import schedule

    request = as_told(path, columns_file).with_settings(overrides)
    return _printout(request, lambda: schedule(request, Options(), case=2))


def plant_to_reproduce(
    params: Path | None, overrides: Mapping[str, object], product: str | None, columns: Path | None
) -> tuple[Params, str | None, list[str]]:
    """The plant that `sepq reproduce` is asked for, the same as YAML, and the notes on its file."""
    products = read_request(Request(params or EXAMPLE, overrides, columns=columns))
    i = position_of(products, product)
    products.require_valid([i])
    text = to_yaml(products.plant(i), products.choices(i), products.about(i) | {"name": products.names[i]})
    return products.plant(i), text, products.notes()
