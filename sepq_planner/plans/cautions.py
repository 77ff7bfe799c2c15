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
from .ordering import notes_on_ordering
from .plan import Chunk, Plan

FAR = 10  # times the best lot, or that part of it
LONGEST, SHORTEST = 5, 1 / float(HOURS["year"])  # years that a lot may last
_LOT_INPUTS = ("D", "K", "h", "holding_rate", "C")
_MISREAD = "so a figure or a unit may be misread"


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
            likely = self._without_the_unlikely(chunk, judged_model)
            self._see(likely)
            yield likely

    def _without_the_unlikely(self, chunk: Chunk, judged_model: str) -> Chunk:
        """The chunk without the plans of the products whose results raise a question."""
        product, Q = chunk.columns["product"], chunk.columns["Q"].astype(float)
        years = chunk.columns["T"].astype(float) / self.per_year[product]
        today = self.products.current_lots[product]
        judged = (chunk.columns["model"] == judged_model) & (Q > 0)
        far = judged & (today > 0) & ((today >= FAR * Q) | (FAR * today <= Q))
        self.far_from_today[product[far]] = True
        self.lasts_too_long[product[judged & (years > LONGEST)]] = True
        self.lasts_too_briefly[product[judged & (years < SHORTEST)]] = True

        here = np.zeros_like(self.far_from_today)
        here[product] = True
        if not (here & (self.far_from_today | self.lasts_too_long | self.lasts_too_briefly)).any():
            return chunk
        kept = ~np.isin(product, [i for note in self._doubts(here) for i in note.concerns or ()])
        return chunk._replace(columns={name: column[kept] for name, column in chunk.columns.items()})

    def _see(self, chunk: Chunk) -> None:
        """Mark the products whose plans in this chunk call for a word."""
        self.faults |= chunk.faults
        product, model = chunk.columns["product"], chunk.columns["model"]
        self.has_papers_plan[product[(model == "paper") & chunk.columns["Q"].astype(bool)]] = True
        dear = chunk.columns["finer_Q"].astype(bool)
        if dear.any():
            self.dear_in_whole_runs[product[dear]] = True
            rows = [row for row in (self.dearest_in_whole_runs, *chunk.plans()) if row and row.finer_TCU]
            self.dearest_in_whole_runs = max(rows, key=_cost_of_whole_runs)

    def noted(self) -> Products:
        """A copy of the products with the faults and notes found."""
        products = self.products.with_notes(self._doubts(among=True), self.faults)
        return products.with_notes([*notes_on_ordering(products), *self._remarks_on_skew()])

    def _doubts(self, among: np.ndarray | bool) -> list[Note]:
        """The questions on a lot that lasts very long or briefly, or is far from today's."""
        products, notes = self.products, []
        for span, where in {
            "over five years": self.lasts_too_long,
            "under an hour": self.lasts_too_briefly,
        }.items():
            notes += unlikely(
                products, "cycle", where & among, f"a lot lasts {span}, {_MISREAD}", _LOT_INPUTS
            )

        answers, far = [], self.far_from_today & among
        today = products.inputs.source("current_lot", int(far.argmax()))
        if today and not today.column.stated:  # its column may be a rule
            for name in ("min_lot", "lot_multiple"):
                if name not in products.inputs.figures:
                    answers.append(
                        telling(f"{today.header!r} is the {called(name)}", today.column._replace(name=name))
                    )
            answers.append(leaving_out("it is something else", [today.column]))
        text = f"today's lot is ten times the best or a tenth of it, {_MISREAD}"
        return notes + unlikely(products, "current_lot", far, text, ["current_lot", *_LOT_INPUTS], *answers)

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
