"""Execute notebooks with papermill, in parallel, so that a rerun is byte-identical."""

import logging
import os
import re
import time
from collections.abc import Collection, Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, as_completed, wait
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
import papermill
from jupyter_client.client import KernelClient
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbformat import NotebookNode

from ..maths.validation import ParameterError
from .chapter import SESSION, WHOLE_BOOK

OPTIONAL = {"product", "columns_file"}  # a notebook need not have these parameters
WIDGET = "application/vnd.jupyter.widget-view+json"
_SKIP = "skip-execution"  # the tag of a cell that nbclient passes over

MOST_KERNELS = 4  # each needs some 30 file descriptors, and macOS allows 256
_ENVIRONMENT = {
    "PYDEVD_DISABLE_FILE_VALIDATION": "1",  # or ipykernel 6.29.0 warns of its debugger
    "OPENBLAS_NUM_THREADS": "1",  # the kernels fill the cores already
}


def address_in(folder: str) -> dict[str, str]:
    """Where a kernel is to listen: on files in this folder, since two kernels can be given one TCP port.

    Windows has only ports, and so has a folder whose path is too long for a socket.
    """
    takes_sockets = os.name == "posix" and len(os.fsencode(folder)) < 90
    return {"transport": "ipc", "ip": str(Path(folder, "k"))} if takes_sockets else {}


class Kernel(AsyncKernelManager):
    """nbclient leaves the sockets of a kernel that it was handed open. This one closes them."""

    connected: KernelClient | None = None
    environment: Mapping[str, str] = {}

    async def start_kernel(self, **settings: Any) -> None:  # type: ignore[override]
        await super().start_kernel(env={**_ENVIRONMENT, **os.environ, **self.environment}, **settings)

    def client(self, **settings: Any) -> Any:
        self.connected = super().client(**settings)
        return self.connected

    def close(self) -> None:
        if self.connected:
            self.connected.stop_channels()
        if self.has_kernel:
            run_sync(self.shutdown_kernel)(now=True)


class NotebookError(ParameterError):
    """A notebook failed. The message names it and the cause."""


def _tidy_outputs(cell: NotebookNode) -> list[NotebookNode]:
    """A code cell's outputs without live widgets, and with its printed pieces joined."""
    outputs: list[NotebookNode] = []
    for output in cell.outputs:
        if "execution_count" in output:
            output.execution_count = cell.execution_count
        if output.output_type == "stream" and outputs and outputs[-1].get("name") == output.name:
            outputs[-1].text += output.text
        elif WIDGET not in output.get("data", ()):
            outputs.append(output)
    return outputs


def take_outputs(notebook: NotebookNode, ran: Iterable[NotebookNode]) -> None:
    """Give a notebook the outputs of these cells, and nothing else of theirs. An answer keeps its own."""
    answers, count = set(map(id, _answer_cells(notebook))), 0
    for cell, executed in zip(notebook.cells, ran, strict=True):
        if cell.cell_type == "code":
            count += 1
            cell.execution_count = count
            if id(cell) not in answers:
                cell.outputs = executed.outputs
                cell.outputs = _tidy_outputs(cell)


def _answer_cells(notebook: NotebookNode) -> list[NotebookNode]:
    """Where a reader answers the exercises: the code cells between a question and its solution."""
    answers: list[NotebookNode] = []
    since_the_last_text: list[NotebookNode] = []
    for cell in notebook.cells:
        if cell.cell_type == "code":
            since_the_last_text.append(cell)
            continue
        if "solution" in cell.metadata.get("tags", ()):
            answers += since_the_last_text
        since_the_last_text = []
    return answers


@contextmanager
def _without_answers(path: Path) -> Iterator[Path]:
    """A copy of a notebook whose answer cells will not be run: an unfinished one must not stop the book."""
    notebook = nbformat.read(path, as_version=4)
    for cell in _answer_cells(notebook):
        cell.metadata.tags = list(dict.fromkeys([*cell.metadata.get("tags", ()), _SKIP]))
    with TemporaryDirectory(prefix="sepq-") as folder:
        copy = Path(folder, path.name)
        nbformat.write(notebook, copy)
        yield copy


def _cause(error: Exception) -> str:
    """Why a notebook failed. A cell goes by its first line, as JupyterLab shows no cell numbers."""
    if isinstance(error, papermill.PapermillExecutionError):
        first_line = error.source.strip().partition("\n")[0]
        return f"the cell that starts with `{first_line}` raised {error.ename}: {error.evalue}"
    return f"{type(error).__name__}: " + re.sub(r"\s+", " ", str(error))[:400]


def _declared(path: Path) -> set[str]:
    """The names that a notebook's settings cell sets. papermill's list loses a line with = in a comment."""
    cells = nbformat.read(path, as_version=4).cells
    settings = "\n".join(cell.source for cell in cells if "parameters" in cell.metadata.get("tags", ()))
    return set(re.findall(r"^(\w+) *[:=]", settings, re.MULTILINE))


def _run(
    path: Path,
    folder: Path,
    kernels: list[Kernel],
    parameters: Mapping[str, object],
    timeout: int,
    starts: int = 3,
) -> NotebookNode:
    """A notebook as it ran in `folder`. A kernel that loses its port to another starts again."""
    with TemporaryDirectory(prefix="sepq-") as sockets:
        specs = KernelSpecManager(kernel_dirs=[])  # with no folders to search, "python3" is this interpreter
        kernels.append(
            kernel := Kernel(kernel_name="python3", kernel_spec_manager=specs, **address_in(sockets))
        )
        kernel.environment = {SESSION: path.name} | ({WHOLE_BOOK: "1"} if parameters else {})
        try:
            return papermill.execute_notebook(
                str(path),
                None,
                dict(parameters),
                kernel_name="python3",
                language="python",
                km=kernel,
                execution_timeout=timeout,
                iopub_timeout=timeout,  # or a busy machine gets 4 s to hand over a cell's output
                start_timeout=max(timeout, 60),
                progress_bar=False,
                request_save_on_cell_execute=False,
                resources={"metadata": {"path": str(folder)}},  # `cwd` would move every thread
                extra_arguments=["--log-level=ERROR"],
            )
        except RuntimeError as error:
            if starts == 1 or kernel.transport == "ipc" or "died before replying" not in str(error):
                raise
        finally:
            kernel.close()
    return _run(path, folder, kernels, parameters, timeout, starts - 1)


def _execute(
    path: Path, folder: Path, kernels: list[Kernel], parameters: Mapping[str, object], timeout: int
) -> float:
    """Run one notebook in `folder`, and store the outputs in its file. Returns the seconds that it took."""
    started = time.perf_counter()
    try:
        # papermill only warns about a parameter that the notebook lacks, and runs on with the default.
        declared = _declared(path)
        if lacking := parameters.keys() - declared - OPTIONAL:
            raise ValueError(f"its parameters cell lacks {', '.join(sorted(lacking))}")
        with _without_answers(path) as copy:
            given = {name: value for name, value in parameters.items() if name in declared}
            ran = _run(copy, folder, kernels, given, timeout)
    except Exception as error:
        raise NotebookError(f"{path.name} failed: {_cause(error)}") from error
    notebook = nbformat.read(path, as_version=4)
    is_added = len(ran.cells) > len(notebook.cells)  # papermill's cell of parameters
    take_outputs(
        notebook, (c for c in ran.cells if not (is_added and "injected-parameters" in c.metadata.tags))
    )
    path.write_bytes((nbformat.writes(notebook) + "\n").encode())
    return time.perf_counter() - started


@contextmanager
def _quiet_papermill() -> Iterator[None]:
    logger = logging.getLogger("papermill")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        logger.setLevel(level)


def _stop(jobs: Iterable[Future[float]], kernels: Collection[Kernel]) -> None:
    """Cancel the jobs that wait, and kill kernels until the others have ended: one may be just starting."""
    started = [job for job in jobs if not job.cancel()]
    while wait(started, timeout=0.1).not_done:
        for kernel in kernels:
            if process := getattr(kernel.provisioner, "process", None):
                process.kill()


def execute_all(folders: Mapping[Path, Path], parameters: Mapping[str, object], timeout: int) -> None:
    """Run each notebook in its folder. The first failure, or an interrupt, stops them all."""
    kernels: list[Kernel] = []
    with _quiet_papermill(), ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_KERNELS)) as pool:
        last_first = reversed(list(folders))  # the later chapters take the longest
        jobs = {
            pool.submit(_execute, path, folders[path], kernels, parameters, timeout): path
            for path in last_first
        }
        try:
            for done, job in enumerate(as_completed(jobs), 1):
                print(f"[{done:2d}/{len(jobs)}] {jobs[job].name}  {job.result():.1f} s", flush=True)
        except KeyboardInterrupt:
            running = [path.name for job, path in jobs.items() if job.running()]
            raise KeyboardInterrupt(", ".join(running)) from None
        finally:
            _stop(jobs, kernels)
