"""The paper's example as rows of cells, and ways to save rows as files."""

import csv
import io

import openpyxl

import sepq

PLANT = {name: f"{value:g}" for name, value in sepq.example().to_dict().items()}


def down(**changes):
    """One plant in two columns. A change to None leaves the parameter out."""
    return [["parameter", "value"], *([k, v] for k, v in (PLANT | changes).items() if v is not None)]


def across(*products):
    """One row for each product, which is given as its changes."""
    rows = [{k: v for k, v in (PLANT | changes).items() if v is not None} for changes in products]
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def renamed(rows, **headers):
    return [[headers.get(cell, cell) for cell in row] for row in rows]


def delimited(rows, delimiter=",", end="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=end).writerows(rows)
    return text.getvalue()


def yaml_text(**changes):
    return "".join(f"{name}: {value}\n" for name, value in down(**changes)[1:])


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path
