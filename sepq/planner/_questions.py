"""A file's questions, with the lot that each answer gives."""

from collections.abc import Sequence
from typing import NamedTuple

from ..files._history.surveying import survey_of
from ..files._request import Request
from ..files.apply.products import Products
from ..files.notes import Answer, Note, Refusal
from ..files.plants import parse_settings, read_request
from ..files.reading import Column
from ..maths.curve import Model
from ..maths.notation import CASES
from .batch import Planning
from .cautions import Findings


class Inquiry(NamedTuple):
    """What is known of a file, and what is still to be asked."""

    products: Products | None  # None if the file is refused
    columns: Sequence[Column]
    samples: Sequence[tuple[str, ...]]  # the first few cells of each column
    questions: list[Note]  # what stands in the way of a plan comes first
    refusal: Note | None


def inquire(
    request: Request, models: Sequence[str | Model] = ("balanced",), cases: Sequence[int] = tuple(CASES)
) -> Inquiry:
    """The questions that `sepq solve` would print. It raises if no answer could make the file readable."""
    settings = parse_settings(request.settings)
    columns, samples = survey_of(request, settings).as_read()
    products, refusal = None, None
    try:
        findings = Findings(read_request(request))
        for _ in findings.watch(Planning(findings.products, models, cases)):
            pass
        products = findings.noted()
        notes = products.said()
    except Refusal as error:
        refusal = error.note
        notes = [refusal]
    questions = [n if n.answers else n.answered_by([Answer("yes", n.remedy)]) for n in notes if n.remedy]
    return Inquiry(products, columns, samples, questions, refusal)
