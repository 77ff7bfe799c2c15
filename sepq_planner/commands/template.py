"""`sepq template`: a file to fill in."""

import csv
import errno
from pathlib import Path

from sepq.common.files import replacing
from sepq.maths.validation import ParameterError

from ..reading.notes import quoted
from ..reports.results import workbook, write_row

# Header, a made-up value, and what to put there. Only the first three numbers are needed.
NEEDED = (
    ("Product", "Example", "any name"),
    ("Demand (per year)", 24000, "items"),
    ("Set-up cost", 300, "for each lot or order"),
    ("Holding cost (per year)", 1.5, "for one item; or write 20% and give the unit cost"),
)
OPTIONAL = (
    ("Production rate (per year)", 120000, "while running; inf if it is bought in"),
    ("Unit cost", 0, "of making or buying an item; 0 if you do not know"),
    ("Scrap rate", 0, "the defective share, such as 2%"),
    ("Pack size", None, "the lot is a multiple of this"),
    ("Min batch", None, "the smallest lot allowed"),
    ("Max batch", None, "the largest lot allowed"),
    ("Shelf life (months)", None, "the longest that a lot may last"),
    ("Current lot size", None, "to price today's lot beside the best"),
    ("Lead time (days)", None, "from releasing a lot until it meets demand"),
    ("Demand standard deviation (per week)", None, "of one week's demand, for a safety stock"),
    ("Service level", None, "the share of cycles with no shortage; 95% if blank"),
    ("Machine", None, "products on one machine are scheduled together"),
    ("Changeover (hours)", None, "the machine's time to change to this product"),
    ("Maintenance interval (hours)", None, "of running, between two stops"),
    ("Maintenance time (hours)", None, "the length of a stop; needed with an interval"),
    ("Maintenance cost", None, "of one stop; needed with an interval"),
    ("Deliveries", None, "for each lot; blank if demand draws on the stock steadily"),
    ("Delivery cost", None, "of one trip; needed with deliveries"),
)
CALENDAR = (("Working hours per day", 8), ("Working days per year", 250))
HEADERS, VALUES, HINTS = zip(*NEEDED, *OPTIONAL, strict=True)


def _write_yaml(path: Path) -> None:
    def line(header: str, value: object, hint: str) -> str:
        entry = f"# {header}:" if value is None else f"{header}: {value}"
        return f"{entry:<40}  # {hint}"

    lines = ["# Put in your own numbers, and run: sepq solve FILE", *(line(*row) for row in NEEDED)]
    lines += ["", "# Optional. Remove the # to use a line.", *(line(*row) for row in OPTIONAL)]
    lines += [
        "",
        "# Your working calendar, for times in hours.",
        *(f"# {name}: {value}" for name, value in CALENDAR),
    ]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def _write_csv(path: Path) -> None:
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([*CALENDAR, (), HEADERS, VALUES])


def _write_xlsx(path: Path) -> None:
    """Write a sheet of products, whose cells show their hints when selected, and one for the calendar."""
    with workbook(path) as book:
        sheet = book.add_worksheet("Products")
        head = {"bold": True, "text_wrap": True, "valign": "top", "bottom": 1}
        needed, optional = (book.add_format(head | {"bg_color": fill}) for fill in ("#FCE4D6", "#EDEDED"))
        sheet.set_column(0, 0, 18, book.add_format({"num_format": "@"}))
        sheet.set_column(1, len(HEADERS), 16)
        sheet.set_row(0, 48)
        write_row(sheet, 0, HEADERS, [needed] * len(NEEDED) + [optional] * len(OPTIONAL))
        write_row(sheet, 1, VALUES, [None] * len(VALUES))
        sheet.freeze_panes(1, 1)
        for column, hint in enumerate(HINTS):
            title = "Needed" if column < len(NEEDED) else "Optional"
            prompt = {"validate": "any", "input_title": title, "input_message": hint}
            sheet.data_validation(
                first_row=0, first_col=column, last_row=1000, last_col=column, options=prompt
            )
        calendar = book.add_worksheet("Calendar")
        calendar.set_column(0, 0, 26)
        for number, row in enumerate(CALENDAR):
            write_row(calendar, number, row, [None, None])


WRITERS = {".xlsx": _write_xlsx, ".csv": _write_csv, ".yaml": _write_yaml, ".yml": _write_yaml}


def write_template(path: Path) -> bool:
    """Write a new file of the kind that its name ends in, and print what to do next."""
    if path.suffix.lower() not in WRITERS:
        raise ParameterError(f"{path}: a template needs a name that ends in {', '.join(WRITERS)}")
    if path.exists() or path.is_symlink():
        raise FileExistsError(errno.EEXIST, "it exists, and a template replaces nothing", str(path))
    with replacing(path) as draft:
        WRITERS[path.suffix.lower()](draft)
    print(f"Wrote {path}. Put in your numbers; only demand, set-up cost and holding cost are needed.")
    print(
        f"Check the working calendar, leave the rest blank or at 0, and run: sepq solve {quoted([str(path)])}"
    )
    return True
