"""What a reader should know about the plans as a whole. These checks look at results, and not at words."""

from collections.abc import Iterator

import numpy as np

from sepq.common.words import money
from sepq.maths import defects
from sepq.maths.arrays import Values
from sepq.maths.model import BALANCED
from sepq.maths.notation import DEFAULTS

from ..reading.answers import called, leaving_out, telling
from ..reading.apply.checks import per_year, some, unlikely
from ..reading.apply.products import Products
from ..reading.notes import Note, remark
from ..reading.sources.cells import with_progress
from ..reading.units.calendar import HOURS
from ..wording.amounts import items
from .batch import Planning
from .notes import with_notes
from .ordering import notes_on_ordering
from .plan import Chunk, Plan

FAR = 10  # times the best lot, or that part of it
LONGEST, SHORTEST = 5, 1 / float(HOURS["year"])  # years that a lot may last
_LOT_INPUTS = ("D", "K", "h", "holding_rate", "C")
_MISREAD = "so a figure or a unit may be misread."


def finer_line(products: Products) -> str:
    """How to allow lots that are not whole runs, in the form of the user's own file."""
    suffix = getattr(products.path, "suffix", "").lower()
    name = "lot_multiple" if products.reading.in_symbols else "Pack size"
    lines = {".yaml": f"{name}: 1", ".yml": f"{name}: 1", ".json": f'"{name}": 1'}
    return f"add the line `{lines.get(suffix, f'{name},1')}`, or your pack size"


def _cost_of_whole_runs(row: Plan) -> float:
    return row.TCU - (row.finer_TCU or 0)


class Findings:
    """Watches the plans go by, and then says what it saw. It keeps no rows, as there can be millions."""

    def __init__(self, products: Products) -> None:
        self.products = products
        self.per_year = per_year(products)
        self.faults: dict[int, Note] = {}
        self.dearest_in_whole_runs: Plan | None = None
        # Each of these marks some of the products.
        count = len(products.names)
        self.far_from_today = np.zeros(count, bool)
        self.lasts_too_long = np.zeros(count, bool)
        self.lasts_too_briefly = np.zeros(count, bool)
        self.dear_in_whole_runs = np.zeros(count, bool)
        self.has_papers_plan = np.zeros(count, bool)

    def watch(self, planning: Planning) -> Iterator[Chunk]:
        """The plans, handed on as they come, with a progress bar. Findings are complete after the last."""
        count = len(self.products.names)
        judged_model = (BALANCED if BALANCED in planning.models else planning.models[0]).name
        bar = iter(with_progress(range(count), "Solving", "products", count))
        next(bar, None)  # a bar counts a step when the next is asked for
        for chunk in planning.chunks():
            for _ in chunk.products:
                next(bar, None)
            self._see(chunk, judged_model)
            yield chunk

    def _see(self, chunk: Chunk, judged_model: str) -> None:
        """Mark the products whose plans in this chunk call for a word."""
        self.faults |= chunk.faults
        product, model = chunk.columns["product"], chunk.columns["model"]
        Q = chunk.columns["Q"].astype(float)
        years = chunk.columns["T"].astype(float) / self.per_year[product]
        today = self.products.current_lots[product]
        judged = (model == judged_model) & (Q > 0)
        far = (today > 0) & ((today >= FAR * Q) | (FAR * today <= Q))
        self.far_from_today[product[judged & far]] = True
        self.lasts_too_long[product[judged & (years > LONGEST)]] = True
        self.lasts_too_briefly[product[judged & (years < SHORTEST)]] = True
        self.has_papers_plan[product[(model == "paper") & (Q > 0)]] = True
        dear = chunk.columns["finer_Q"].astype(bool)
        if dear.any():
            self.dear_in_whole_runs[product[dear]] = True
            rows = [row for row in (self.dearest_in_whole_runs, *chunk.plans()) if row and row.finer_TCU]
            self.dearest_in_whole_runs = max(rows, key=_cost_of_whole_runs)

    def noted(self) -> Products:
        """A copy of the products with the faults and notes found."""
        return with_notes(self.products, self.notes(), self.faults)

    def notes(self) -> list[Note]:
        return [
            *self._doubts_on_cycles(),
            *self._doubts_on_todays_lot(),
            *notes_on_ordering(self.products),
            *self._remarks_on_skew(),
        ]

    def _doubts_on_cycles(self) -> Iterator[Note]:
        spans = {"over five years": self.lasts_too_long, "under an hour": self.lasts_too_briefly}
        for span, where in spans.items():
            if where.any():
                text = f"a lot lasts {span} for {some(self.products, where)}, "
                yield unlikely(self.products, text + _MISREAD, _LOT_INPUTS, int(where.argmax()))

    def _doubts_on_todays_lot(self) -> Iterator[Note]:
        """A question if today's lot is far from the best: its column may be a rule."""
        products, far = self.products, self.far_from_today
        i = int(far.argmax())
        today = products.inputs.source("current_lot", i)
        if not far.any() or not today:
            return
        text = f"today's lot is ten times the best or a tenth of it for {some(products, far)}, "
        answers = []
        if not today.column.stated:
            for name in ("min_lot", "lot_multiple"):
                if name not in products.inputs.figures:
                    answers.append(
                        telling(f"{today.header!r} is the {called(name)}", today.column._replace(name=name))
                    )
            answers.append(leaving_out("it is something else", [today.column]))
        yield unlikely(products, text + _MISREAD, ["current_lot", *_LOT_INPUTS], i, answers)

    def _remarks_on_skew(self) -> Iterator[Note]:
        """What is assumed of the worst lot, where no even spread has the defect share's variance."""
        products = self.products
        if "theta_sd" not in products.values:
            return
        plants = Values(**DEFAULTS | products.values)
        with np.errstate(all="ignore"):
            skewed = defects.is_skewed(plants) & ~products.idle
            skewed[[*products.faults, *self.faults]] = False
            if not skewed.any():
                return
            worst = defects.highest_share(plants)[skewed].max()
        yield remark(
            f"for {some(products, skewed)}, the share of bad items varies too much to be spread evenly about "
            f"its average, so we assume that some lots have none and the worst has {100 * worst:.3g} % at "
            "most. Only the vehicles, and whether output meets demand in time, depend on that"
        )

    def lines(self, each_told: bool) -> list[str]:
        """Warnings to print below the plans. `each_told`: the plans were in sentences, with their own."""
        lines = [] if each_told else self._whole_runs_warning()
        return lines + self._free_shipments_warning()

    def _whole_runs_warning(self) -> list[str]:
        worst = self.dearest_in_whole_runs
        if not (worst and worst.finer_Q and worst.finer_TCU):
            return []
        units = self.products.units[worst.product]
        return [
            f"Warning: whole runs are dear for {self.dear_in_whole_runs.sum():,} of the products. "
            f"For {worst.name}, {items(worst.finer_Q, units)} would cost {money(worst.finer_TCU, units)} "
            f"in place of {money(worst.TCU, units)}; to allow such lots, {finer_line(self.products)}."
        ]

    def _free_shipments_warning(self) -> list[str]:
        products = self.products
        unpaid = np.flatnonzero(products.searched & ~products.idle & (products.given("h_b") == 0)).tolist()
        planned = (i for i in unpaid if i not in products.faults and i not in self.faults)
        if not any("n" in products.free[i] for i in planned):
            return []
        missing = "h_b" if products.reading.in_symbols else "customer holding cost"
        return [
            "Warning: the number of shipments is free and nobody pays for the customer's stock, so one "
            f"shipment always wins. Give the {missing}."
        ]
