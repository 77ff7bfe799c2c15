"""Timing, and one line of results."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from statistics import median
from typing import Any


def side_by_side(*tasks: Callable[[], Any], rounds: int) -> list[float]:
    """Each task's median seconds. They take turns, so that a slow spell of the machine hits them all."""

    def seconds(task: Callable[[], Any]) -> float:
        start = time.perf_counter()
        task()
        return time.perf_counter() - start

    times = [[seconds(task) for task in tasks] for _ in range(rounds)]
    return [median(column) for column in zip(*times, strict=True)]


def python(*arguments: Any, cwd: str | None = None) -> int:
    """Run a fresh interpreter. Returns its peak memory in bytes."""
    silent: Any = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    child = subprocess.Popen([sys.executable, *map(str, arguments)], cwd=cwd, **silent)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, child.args)
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def report(what: str, value: float, detail: str, least: float = 0, most: float = 0) -> None:
    target = f"at least {least:g}" if least else f"at most {most:g}" if most else ""
    missed = "MISSED" if value < least or 0 < most < value else ""
    print(f"{what:<52}{value:8.2f}  {target:<12} {missed:<6} {detail}", flush=True)
