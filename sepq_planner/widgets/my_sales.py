"""Where an uploaded history is kept, and which file of products it belongs to."""

from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import NamedTuple

from sepq.common.files import MY_FILES
from sepq.maths.validation import ParameterError

from ..loading.plants import survey_request
from ..reading.request import Request
from .my_files import all_but, as_told, keep

_SALES = MY_FILES / "sales"  # apart from the products, as an export of each may have one name


def is_sales(path: Path) -> bool:
    """Whether a file was uploaded as a history."""
    return path.is_relative_to(_SALES)


def with_sales(request: Request, sales: Path) -> Request:
    return replace(request, history=str(sales), opened={})


def belong_together(request: Request, sales: Path) -> bool:
    """Whether a history names a product of this file, as far as that can be told without a question."""
    try:
        join = survey_request(with_sales(request, sales)).join
    except (ParameterError, OSError):
        return True
    return not join or join.column is None or bool(join.product_of)


def keep_sales(upload: Path, products: Request | None) -> Path:
    """Keep a history. Of an earlier one with its name, it replaces only that of these same products."""
    is_theirs = products and belong_together(products, upload)
    others = all_but(Path(products.label) if products and is_theirs else Path())
    in_use = {Path(str(request.history)) for request in others}
    folders = (_SALES / str(number) if number > 1 else _SALES for number in count(1))
    return keep(upload, next(folder for folder in folders if folder / upload.name not in in_use))


class Turn(NamedTuple):
    """From one file of products to another."""

    request: Request
    left: Request | None = None  # the last file, if it gives up its history
    said: str = ""


class Pairing:
    """A history belongs to the products that were chosen just before it, or else to those that follow it."""

    def __init__(self) -> None:
        self.awaits_sales = False  # the last choice was of products
        self.before_sales: Request | None = None  # the products on the screen when a history came unawaited

    def sales_chosen(self, sales: Path, products: Request | None) -> Request:
        """What to show: the products with this history. With none, a history is planned alone."""
        self.before_sales = None if self.awaits_sales else self.before_sales or products
        self.awaits_sales = False
        return with_sales(products, sales) if products else as_told(sales)

    def _early_sales(self, last: Request) -> Path | None:
        """The history on the screen, if its products may be yet to come."""
        if is_sales(Path(last.label)):
            return Path(last.label)
        if not last.history:
            return None
        sales = Path(str(last.history))
        return sales if self.before_sales or not belong_together(last, sales) else None

    def products_chosen(self, request: Request, last: Request | None) -> Turn:
        """A file takes over a history that came before it, if that names its products."""
        is_another_file = last and last.label != request.label and Path(request.label).is_file()
        sales = self._early_sales(last) if last and is_another_file else None
        replaced = self.before_sales.history if self.before_sales else None
        self.awaits_sales, self.before_sales = True, None
        if not (last and sales):
            return Turn(request)
        if not belong_together(request, sales):
            return Turn(request, said=f"{sales.name} names none of these products, so it is not used.")
        self.awaits_sales = False
        said = f"{sales.name} names these products, so it is now their sales history."
        return Turn(with_sales(request, sales), replace(last, history=replaced), said)
