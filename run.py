"""`make`, `make test` and the like for a machine without make, such as Windows: `py run.py test`."""

import shlex
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
TOOLS = ROOT / ".tools"
PYTHON = TOOLS / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
ON_ALL_CORES = "-n auto --maxprocesses 8 --dist loadgroup"
QUICK = (
    "sepq tests/maths tests/solving tests/book/test_next_paper.py tests/book/test_settings_cell.py "
    "tests/book/test_without_the_planner.py"
)
TASKS = {
    "reproduce": "sepq reproduce",
    "test": f"pytest {ON_ALL_CORES} --nbval --nbval-current-env",
    "quick": f'pytest {ON_ALL_CORES} -m "not slow" {QUICK}',
    "lab": "jupyterlab notebooks/00_overview.ipynb --ServerApp.root_dir=.",
}

if __name__ == "__main__":
    task = " ".join(sys.argv[1:]) or "reproduce"
    if task not in TASKS:
        sys.exit(f"choose one of {', '.join(TASKS)}")
    if not PYTHON.exists():
        venv.create(TOOLS, with_pip=True)
    subprocess.run([PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "uv"], check=True)
    command = f"-m uv run --locked --group site --python >=3.11,<3.15 python -m {TASKS[task]}"
    sys.exit(subprocess.run([PYTHON, *shlex.split(command)], cwd=ROOT).returncode)
