"""Who may import whom."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import nbformat
import pytest

import sepq
from sepq import book

ROOT = Path(__file__).parent.parent
FLOORS = {
    "sepq": ["maths", "solving", "common", "planner", "book", "cli"],
    "sepq_planner": [
        "reading",
        "sales wording",
        "loading",
        "plans",
        "machine",
        "reports",
        "commands widgets frames",
        "notebooks",
    ],
}
MODULES = {  # where a package has a stub, that is where its imports are
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in [*ROOT.glob("sepq*/**/*.py"), *ROOT.glob("sepq*/__init__.pyi")]
}
IN_A_ROOM = [module for module in MODULES if "." in module and "__" not in module]


def imported(source, package=""):
    names = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            names |= {f"{base}.{alias.name}" for alias in node.names}
    return names


def imports(module):
    """Modules of ours, and anything from other packages."""
    path = MODULES[module]
    names = imported(path.read_text("utf-8"), ".".join(path.parent.relative_to(ROOT).parts))
    return {name if name in MODULES or "." not in name else name.rpartition(".")[0] for name in names}


def room(module):
    return module.split(".")[1]


@pytest.mark.parametrize("package", FLOORS)
def test_a_room_imports_only_from_itself_and_from_floors_below(package):
    floor = {name: k for k, rooms in enumerate(FLOORS[package]) for name in rooms.split()}
    own = {module for module in MODULES if module.startswith(f"{package}.")}
    graph = {module: imports(module) & own for module in IN_A_ROOM if module in own}
    assert set(map(room, graph)) == floor.keys()
    for module, used in graph.items():
        others = set(map(room, used)) - {room(module)}
        assert all(floor[r] < floor[room(module)] for r in others), module


def test_the_planner_stands_between_the_common_code_and_the_door():
    used = set().union(*(imports(module) for module in MODULES if module.startswith("sepq_planner")))
    assert {room(f"{name}.") for name in used if name.split(".")[0] == "sepq"} == {
        "maths",
        "solving",
        "common",
    }


def test_no_files_import_each_other_in_a_circle_even_through_the_door():
    graph = {module: imports(module) & MODULES.keys() - {module} for module in MODULES}
    assert "sepq_planner.frames" in graph["sepq_planner"] and "sepq_planner" in graph["sepq.planner"]
    TopologicalSorter(graph).prepare()


def test_only_the_door_names_the_planner():
    own = [module for module in MODULES if module.split(".")[0] == "sepq"]
    naming = [module for module in own if "sepq_planner" in MODULES[module].read_text("utf-8")]
    assert naming == ["sepq.planner"]


def test_modules_have_plain_names():
    assert [module for module in MODULES if "._" in module] == ["sepq.__main__"]


def test_the_mathematics_needs_only_numpy():
    roots = {
        name.split(".")[0]
        for module in MODULES
        if module.startswith("sepq.maths")
        for name in imports(module)
    }
    assert roots - sys.stdlib_module_names == {"numpy", "sepq"}


def test_the_simulation_imports_no_formula():
    used = {name.rpartition(".")[2] for name in imports("sepq.maths.simulation") & MODULES.keys()}
    assert used == {"notation", "params", "validation"}


@pytest.mark.parametrize(
    ("program", "unwanted"),
    [
        (
            "import sepq; sepq.solve(sepq.example())",
            {"pandas", "matplotlib", "scipy", "sympy", "sepq_planner"},
        ),
        ("import sepq.book", {"ipywidgets", "scipy", "sympy", "papermill", "sepq_planner"}),
    ],
)
def test_slow_libraries_load_when_used(program, unwanted):
    loaded = subprocess.check_output([sys.executable, "-c", f"{program}; import sys; print(*sys.modules)"])
    assert b"numpy" in loaded and not unwanted & set(loaded.decode().split())


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("notebooks/[0-9][0-9]_*.ipynb")), ids=lambda path: path.stem
)
def test_a_notebook_imports_only_promised_names(path):
    code = "\n".join(cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code")
    promised = {f"{room.__name__}.{name}" for room in (book, sepq.maths) for name in room.__all__}
    assert {name for name in imported(code) if name.startswith("sepq.")} <= promised


def test_the_promised_names_are_in_the_docs():
    page = (ROOT / "docs/interface.md").read_text("utf-8")
    names = [*sepq.__all__, *book.__all__, *book.plot.__all__, *sepq.maths.__all__]
    assert [name for name in names if f"`{name}`" not in page and f"`{name}(" not in page] == []
