"""A file's questions, with the lot that each answer gives. Every answer is tried before it is shown."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from sepq.maths.model import AnyModel
from sepq.maths.notation import CASES
from sepq.maths.validation import ParameterError

from ..loading.columns_file import completed
from ..loading.plants import naming_the_source, read_request, survey_request, surveyed_products
from ..loading.survey import Survey
from ..reading.apply.products import Products
from ..reading.guess.samples import LOOKED_AT, samples
from ..reading.notes import Answer, Level, Note, Refusal, ended
from ..reading.reading import Column
from ..reading.request import Request
from ..reading.units.calendar import SETTINGS
from ..wording.amounts import at_least, items, whole
from .batch import Planning
from .cautions import Findings
from .plan import Plan

MOST_TRIED = 30  # questions of one file: each answer costs a reading


class _Outcome(NamedTuple):
    """What comes of an answer for one product."""

    answer: Answer
    products: Products | None = None
    plan: Plan | None = None
    asks: Sequence[Note] = ()  # the questions that then stand between the product and its plan
    works: bool = False  # it leads to a plan or to a further question, or has yet to be filled in


def _asks_for_a_calendar(note: Note) -> bool:
    return any(value.partition("=")[0] in SETTINGS for _, value in note.remedy)


def _product_to_show(note: Note, products: Products) -> int:
    """The first that a question concerns; or, for a doubt, the next that an answer may give a plan."""
    if note.level is Level.FAULT:
        return note.product
    concerned = range(note.product, len(products.names)) if note.concerns is None else sorted(note.concerns)
    sound = (i for i in concerned if all(own.level is Level.DOUBT for own in products.faults.get(i, ())))
    return next((i for i in sound if products.values["D"][i] > 0), note.product)


def _with_samples(note: Note, products: Products) -> Note:
    """The note with the first cells of the column that it is about."""
    figures = [f for name in note.inputs for f in products.inputs.figures.get(name, ())]
    figures = [f for f in figures if f.column.kind != "flag"]
    return note if note.samples or not figures else note._replace(samples=samples(figures[0].entry))


class Inquiry(NamedTuple):
    """What is known of a file, and what is still to be asked."""

    products: Products | None  # None if the file is refused
    columns: Sequence[Column]
    samples: Sequence[tuple[str, ...]]  # the first few cells of each column
    questions: list[Note]  # what stands in the way of a plan comes first
    refusal: Note | None


class Trials:
    """Reads a file, and then plans one of its products again for each answer to a question."""

    def __init__(
        self,
        request: Request,
        models: Sequence[AnyModel] = ("balanced",),
        cases: Sequence[int] = tuple(CASES),
    ) -> None:
        self.request, self.models, self.cases = completed(request), models, cases
        self.model = "balanced" if "balanced" in models else models[0]
        self.tried: dict[Note, Note] = {}

    @cached_property
    def survey(self) -> Survey:
        return survey_request(self.request)

    def read(self) -> Products:
        """The file's products. A refusal shows the lot of each of its answers."""
        try:
            with naming_the_source(self.request):
                return surveyed_products(self.request, self.survey)
        except Refusal as refusal:
            note = self._with_answers_tried(refusal.note, 0)
            raise Refusal(note.text, note.inputs, answers=note.answers) from None

    def with_lots(self, products: Products) -> Products:
        """The products with the lot of each answer. Planning raises questions too, so call this after it."""
        for note in replace(products, with_lots=None).said():
            if note.answers and note not in self.tried and len(self.tried) < MOST_TRIED:
                tried = self._with_answers_tried(note, _product_to_show(note, products))
                self.tried[note] = _with_samples(tried, products)
        return replace(products, with_lots=self.tried)

    def inquiry(self) -> Inquiry:
        """The questions that `sepq solve` would print. It raises if no answer could mend the file."""
        try:
            columns, cells = self.survey.as_read()
        except Refusal:  # such as a choice of sheets, which is asked below
            columns, cells = [], []
        try:
            products = self.read()
        except Refusal as refusal:
            return Inquiry(None, columns, cells, [refusal.note] if refusal.note.answers else [], refusal.note)
        if self.request.whole:
            findings = Findings(products)
            for _ in findings.watch(Planning(products, self.models, self.cases)):
                pass
            products = findings.noted()
        products = self.with_lots(products)
        asked = [note for note in products.said() if note.answers]
        return Inquiry(
            products, columns, cells, sorted(asked, key=lambda note: note.level < Level.FAULT), None
        )

    @cached_property
    def _quick_request(self) -> Request:
        """The request with its table already found, if that is too large to read for every answer."""
        try:
            survey = self.survey
        except ParameterError:
            return self.request
        if survey.history or len(survey.table.places) <= LOOKED_AT:  # a request keeps its history's cells
            return self.request
        return replace(self.request, found=survey.table)

    def _outcome(self, answer: Answer, i: int) -> _Outcome:
        """Read the file with an answer, and plan product i alone."""
        if answer.placeholder:
            return _Outcome(answer, works=True)
        try:
            request = self._quick_request.answered(answer.flags)
            nearby = (*range(min(i, LOOKED_AT)), *range(i, i + LOOKED_AT))  # they settle its decimal mark
            products = read_request(replace(request, only=nearby))
        except Refusal as refusal:
            return _Outcome(answer, asks=[refusal.note], works=bool(refusal.note.answers))
        except ParameterError:
            return _Outcome(answer)
        i = min(i, LOOKED_AT, len(products.names) - 1)  # its position among those that were read
        if faults := products.faults.get(i):
            return _Outcome(answer, asks=faults, works=all(fault.answers for fault in faults))
        plan = min(
            Planning(products, [self.model], self.cases).plans_of(i), key=lambda p: p.TCU, default=None
        )
        return _Outcome(answer, products, plan, works=plan is not None or not self.request.whole)

    def _outcomes(self, note: Note, i: int) -> Iterator[_Outcome]:
        """The outcome of each answer. One that needs a calendar is tried with each of the usual ones."""
        for answer in note.answers:
            outcome = self._outcome(answer, i)
            if not outcome.asks or _asks_for_a_calendar(note) or not _asks_for_a_calendar(outcome.asks[0]):
                yield outcome
                continue
            for calendar in outcome.asks[0].answers:
                if not calendar.placeholder and calendar.flags[0][0] == "--set":
                    both = Answer(f"{answer.words}, at {calendar.words}", answer.flags + calendar.flags)
                    yield self._outcome(both, i)

    def _with_effect(self, outcome: _Outcome, lots_differ: bool, name: str) -> Answer:
        """The answer with its lot in words, and its reorder point too if all answers give one lot."""
        if not (outcome.plan and outcome.products):
            return outcome.answer._replace(effect="then one more question" if outcome.asks else "")
        plan, units = outcome.plan, outcome.products.units[outcome.plan.product]
        effect = f"a lot of {items(plan.Q, units)}" if plan.Q else "no order"
        if not self.request.whole:
            effect += " if made alone"
        elif plan.reorder_point is not None and not lots_differ:
            effect += f", reorder at {items(at_least(plan.reorder_point, units), units)}"
        if plan.name != name:  # the answer leaves other products than the first did
            effect += f", for {plan.name}"
        return outcome.answer._replace(lot=plan.Q, effect=effect)

    def _with_answers_tried(self, note: Note, i: int) -> Note:
        """A question without the answers that lead nowhere, and with the others' lots for product i."""
        outcomes = [outcome for outcome in self._outcomes(note, i) if outcome.works]
        planned = [(one.products, one.plan) for one in outcomes if one.products and one.plan]
        if not any(one.plan or one.asks for one in outcomes):  # the file has another fault as well
            return note
        if not planned:
            return note.answered_by(outcome.answer for outcome in outcomes)
        products, plan = planned[0]
        lots_differ = len({whole(p.Q, own.units[p.product]) for own, p in planned}) > 1
        if len(products.names) > 1:
            lead_in = f"{note.text[:-1]}, for" if note.text.endswith(":") else f"{ended(note.text)} For"
            note = note._replace(text=f"{lead_in} {plan.name}:")
        return note.answered_by(self._with_effect(outcome, lots_differ, plan.name) for outcome in outcomes)
