"""`sepq reproduce`: run copies of the notebooks, then publish or compare what they made."""

import ast
import io
import re
import shutil
import signal
import sys
from base64 import b64decode
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import numpy as np
import pypdfium2
from nbformat import NotebookNode
from PIL import Image

from .. import planner
from ..common import files
from ..common.files import replacing, signal_handled
from ..common.plain_plant import example
from ..common.words import printable
from ..maths.validation import ParameterError
from .chapter import as_in_the_paper
from .kernels import NotebookError, execute_all, take_outputs
from .notebook_settings import _names_set_by, sets_the_plant
from .published import scorecard

CHAPTERS = [
    "00_overview",
    "01_model",
    "02_derivation",
    "03_numerical_example",
    "04_sensitivity",
    "05_audit",
    "06_explorer",
    "07_misprints",
    "08_extensions",
    "09_uncertainty",
    "10_carbon",
    "11_textbook_models",
    "12_maintenance_on_condition",
    "13_your_own_model",
    "14_published_follow_ups",
    "20_your_plant",
    "21_shared_machine",
]
SHADES = 8  # of 255, by which two pictures may differ: another processor rounds differently
RUN_FILE = Path("params", "run.yaml")  # the plant of a run that is not the paper's
UNCHANGED: dict[str, object] = {  # a notebook's parameters, as it ships
    "params_file": None,
    "overrides": {},
    "out_dir": None,
    "product": None,
    "columns_file": None,
}


def _files(root: Path, folder: str) -> set[Path]:
    """The files under `root / folder` that are not hidden, as paths from `root`."""
    found = (path.relative_to(root) for path in (root / folder).rglob("*") if path.is_file())
    return {path for path in found if not any(part.startswith(".") for part in path.parts)}


def _pixels(figure: bytes) -> np.ndarray:
    """A PNG or a PDF as it looks. A PDF's fonts are stored differently by each build of a library."""
    if figure.startswith(b"%PDF"):
        return np.asarray(pypdfium2.PdfDocument(figure)[0].render(scale=3).to_pil(), int)
    return np.asarray(Image.open(io.BytesIO(figure)), int)


def _look_alike(first: bytes, second: bytes) -> bool:
    try:
        return first == second or bool(np.abs(_pixels(first) - _pixels(second)).max() <= SHADES)
    except (OSError, ValueError, pypdfium2.PdfiumError):  # one is damaged, or has another size
        return False


def same(a: Path, b: Path) -> bool:
    """Whether both files exist and are the same, but for line ends or for the rounding in a figure."""
    if not (a.is_file() and b.is_file()):
        return False
    first, second = a.read_bytes(), b.read_bytes()
    return (
        _look_alike(first, second)
        if a.suffix in (".png", ".pdf")
        else first.splitlines() == second.splitlines()
    )


def _pictures(notebook: Path) -> list[bytes]:
    """The PNG images in a notebook's outputs, in order."""
    outputs = (output for cell in _cells(notebook) for output in cell.get("outputs", ()))
    return [
        b64decode(output.data["image/png"]) for output in outputs if "image/png" in output.get("data", ())
    ]


def _target(params: Path | None, overrides: Mapping[str, object], out: Path | None) -> Path:
    """The folder that a run writes to. Another plant never replaces the paper's results."""
    if not (params or overrides):
        return out or files.CHECKOUT or Path("runs", "paper")
    name = "_".join([params.stem if params else "paper", *(f"{k}={v}" for k, v in overrides.items())])
    target = out or Path("runs", re.sub(r"[^\w.=+-]", "_", name)[:120])
    if target.resolve() == files.CHECKOUT:
        raise ParameterError(f"{out} holds the paper's own results: choose another folder for another plant")
    if params and overrides and params.resolve() == (target / RUN_FILE).resolve():
        raise ParameterError(f"{params} would be overwritten by this run: choose another --out")
    return target


def _cells(path: Path) -> list[NotebookNode]:
    """A notebook's cells; none if the file is no notebook."""
    try:
        return nbformat.read(path, as_version=4).cells
    except (ValueError, nbformat.ValidationError):
        return []


def _notebook(path: Path) -> NotebookNode:
    if not _cells(path):
        raise NotebookError(f"{path.name} failed: it is empty, or is not a notebook")
    return nbformat.read(path, as_version=4)


def _is_settings(cell: NotebookNode) -> bool:
    return "parameters" in cell.metadata.get("tags", ())


def _showing(source: str, settings: Mapping[str, object]) -> str:
    """A parameters cell with these values in place of its own, and without lines such as `K = 9`."""
    lines = source.encode().split(b"\n")  # ast counts columns in bytes
    with suppress(SyntaxError):  # running the cell will report it
        for node in reversed(ast.parse(source).body):
            if not isinstance(node, ast.Assign | ast.AnnAssign) or node.value is None:
                continue
            names, old = _names_set_by(node), node.value
            first, last = old.lineno - 1, (old.end_lineno or old.lineno) - 1
            if any(map(sets_the_plant, names)):
                del lines[node.lineno - 1 : node.end_lineno]
            elif len(names) == 1 and names[0] in settings:
                before, after = lines[first][: old.col_offset], lines[last][old.end_col_offset :]
                new = repr(settings[names[0]]).replace("'", '"').encode()
                lines[first : last + 1] = [before + new + after]
    return b"\n".join(lines).decode()


def _run_book(scratch: Path, plant: str | None, timeout: int) -> None:
    """Copy the book to `scratch` and run it there, for the plant in this YAML text or the paper's."""
    shutil.copytree(files.PARAMS, scratch / "params", copy_function=shutil.copyfile)
    (scratch / "notebooks").mkdir()
    settings = dict(UNCHANGED)
    if plant:
        settings["params_file"] = f"../{RUN_FILE.as_posix()}"
        (scratch / RUN_FILE).write_text(plant, encoding="utf-8")
    copies = [scratch / "notebooks" / f"{name}.ipynb" for name in CHAPTERS]
    for copy in copies:
        notebook = _notebook(files.NOTEBOOKS / copy.name)
        for cell in filter(_is_settings, notebook.cells):  # a notebook shows the inputs that made its outputs
            cell.source = _showing(cell.source, settings)
        nbformat.write(notebook, copy)
    execute_all(dict.fromkeys(copies, scratch / "notebooks"), settings | {"out_dir": "../figures"}, timeout)


def out_of_date(scratch: Path, target: Path) -> list[str]:
    """A line for each table, figure or notebook in `target` that differs from the one just made."""
    made, kept = _files(scratch, "figures"), _files(target, "figures")
    faults = {path: "is out of date" for path in made & kept if not same(scratch / path, target / path)}
    faults |= dict.fromkeys(made - kept, "is missing") | dict.fromkeys(kept - made, "comes from no notebook")
    for path in _files(scratch, "notebooks") & _files(target, "notebooks"):
        new, old = _pictures(scratch / path), _pictures(target / path)
        if len(new) != len(old) or not all(map(_look_alike, new, old)):
            faults[path] = "shows a picture that is out of date"
    return [f"{target / path} {fault}" for path, fault in sorted(faults.items())]


def _sources(path: Path) -> list[str]:
    """The cells' text. That `params_file` names a run's own plant is no edit of the user's."""
    own_plant = re.compile(rf"params_file = ['\"]\.\./{RUN_FILE.as_posix()}['\"]")
    return [own_plant.sub("params_file = None", cell.source) for cell in _cells(path)]


def _merge(made: Path, own: Path) -> None:
    """Make `made` the reader's notebook with the new outputs; or just the reader's, if it has other cells."""
    if _sources(own) != _sources(made):
        print(f"{own} is left as it is, since it has other cells or settings than the notebook that ran")
        shutil.copyfile(own, made)
        return
    notebook, ran = _notebook(own), _cells(made)
    take_outputs(notebook, ran)
    for cell, executed in zip(notebook.cells, ran, strict=True):
        cell.source = executed.source  # which may differ in naming the run's own plant
    made.write_bytes((nbformat.writes(notebook) + "\n").encode())


def _move(places: Mapping[Path, Path]) -> None:
    """Put each file that was made in its place, if it has changed: all of them, or none."""
    # Every file is written beside its place before the first takes it, and then nothing interrupts.
    with ExitStack() as signals, ExitStack() as drafts:
        for made, place in places.items():
            if place.suffix == ".ipynb" and place.is_file():
                _merge(made, place)
            if not same(made, place):
                shutil.copyfile(made, drafts.enter_context(replacing(place)))
        for number in (signal.SIGINT, signal.SIGTERM):
            signals.enter_context(signal_handled(number, signal.SIG_IGN))


def _publish(scratch: Path, target: Path, source: Path | None) -> None:
    """Move the book from `scratch` to `target`. `source` is the plant's file."""
    paths = _files(scratch, "figures") | _files(scratch, "notebooks")
    # A parameter file that is there already may hold the user's own numbers.
    paths |= {path for path in _files(scratch, "params") if not (target / path).exists()}
    if (scratch / RUN_FILE).exists() and not (source and source.resolve() == (target / RUN_FILE).resolve()):
        paths.add(RUN_FILE)
    _move({scratch / path: target / path for path in sorted(paths)})


def rerun(notebooks: Sequence[Path], timeout: int) -> None:
    """Run these notebooks with their own settings, each in its own folder, and store their outputs."""
    with TemporaryDirectory(prefix="sepq-") as scratch:
        places = {Path(scratch, str(i), path.name): path for i, path in enumerate(dict.fromkeys(notebooks))}
        for copy, path in places.items():
            copy.parent.mkdir()
            nbformat.write(_notebook(path), copy)
        execute_all({copy: path.resolve().parent for copy, path in places.items()}, {}, timeout)
        _move(places)


def reproduce(
    params: Path | None,
    overrides: Mapping[str, object],
    out: Path | None,
    check: bool,
    timeout: int,
    product: str | None = None,
    columns: Path | None = None,
) -> bool:
    """Returns whether it succeeded. Nothing in the target folder changes unless every notebook ran."""
    if columns and not params:
        raise ParameterError("--columns says how to read the file of --params, so give that too")
    if params or overrides or product:
        p, plant, notes = planner.plant_to_reproduce(params, overrides, product, columns)
    else:
        p, plant, notes = example(), None, []
    as_in_the_paper(p)
    for note in notes:
        print(printable(note), file=sys.stderr)
    changes = dict(overrides)
    if params and product:
        changes["product"] = product
    target = _target(params, changes, out)
    if blocking := [path for path in (target, *target.parents) if path.is_file()]:
        raise ParameterError(f"{blocking[0]} is a file, but --out needs a folder")
    with TemporaryDirectory(prefix="sepq-") as folder:
        scratch = Path(folder)
        _run_book(scratch, plant if params or overrides else None, timeout)
        faults = []
        if check:
            faults = out_of_date(scratch, target)
        else:
            _publish(scratch, target, params)

    if p == example():
        card = scorecard(example())
        print(f"{card.matches.sum()} of {len(card)} printed values match; notebook 05 explains any others.")
    else:
        print("This plant is not the paper's example, so no printed value applies.")
    if faults:
        print(*faults, "Run `sepq reproduce` to regenerate them.", sep="\n", file=sys.stderr)
    elif check:
        print(f"Every table and figure in {target / 'figures'} is up to date.")
    else:
        print(f"Notebooks: {target / 'notebooks'}\nFigures and tables: {target / 'figures'}")
    return not faults
