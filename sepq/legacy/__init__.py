"""What only the notebooks and docs of release 1.0 import. Users hold copies of those, so it stays.

The folders here are on the search paths of the packages of the same name: `present/charts.py` is imported
as `sepq.present.charts`. Nothing else in the package may use them.
"""

from pathlib import Path


def folder(package: str) -> str:
    return str(Path(__file__).with_name(package.rpartition(".")[2]))
