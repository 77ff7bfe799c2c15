"""From a file of plants to printed plans, results and a report."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from ..plans.batch import Planning
from ..plans.cautions import Findings
from ..plans.plan import COLUMNS, Chunk, Plan
from ..plans.questions import Trials
from ..reading.apply.products import Products
from ..reading.notes import Note, warning
from ..reading.request import Request
from ..reading.sources.cells import listed
from ..reports import results
from ..reports.orders import opening_lines
from ..reports.plan_text import ADVICE
from ..reports.printout import IN_SENTENCES, by_product, plans_text
from ..wording.words import counted
from .printing import Options, check_targets, finish, read_or_draft, settle

PRINTED_WITH_OUT = 10  # past this many, a file that was asked for is the place to read them


def _notes_on_shared_machines(products: Products) -> list[Note]:
    """A warning if several products name one machine."""
    users = Counter(name for i, name in enumerate(products.machines) if name and not products.idle[i])
    shared = [machine for machine, count in users.items() if count > 1]
    if not shared:
        return []
    text = f"products share {listed(shared)}, but each is planned as if alone, so their lots may collide"
    return [warning(f"{text}; `sepq schedule` fits them together")]


def _write_results(out: Path | None, chunks: Iterator[Chunk]) -> int:
    """Write the plans as they come, and return how many products are to be ordered now.

    If there are no plans, earlier results stay as they are.
    """
    to_order: set[int] = set()

    def block(chunk: Chunk) -> list[np.ndarray]:
        to_order.update(chunk.columns["product"][chunk.columns["order_now"].astype(bool)].tolist())
        return [chunk.columns[name] for name in COLUMNS]

    if out and (first := next(chunks, None)):
        results.write_blocks(out, COLUMNS, map(block, chain([first], chunks)))
    return len(to_order)


def _write_report(path: Path, plans: Sequence[Sequence[Plan]], findings: Findings, trials: Trials) -> None:
    from ..reports import report  # most runs need none, and start sooner without
    from ..reports.plan_report import plan_report

    products = trials.with_lots(findings.noted())
    cautions = findings.lines(each_told=False)
    report.write(path, plan_report(plans, products, cautions))


def solve(request: Request, options: Options, models: Sequence[str], cases: Sequence[int]) -> bool:
    """Plan every product that can be planned, and list the others. Returns whether all were."""
    check_targets(request, options)
    out, report = options.out, options.report
    trials = Trials(request, models, cases)
    products = read_or_draft(trials, options)
    if shared_machines := _notes_on_shared_machines(products):
        products = products.with_notes(shared_machines)
    planning, findings = Planning(products, models, cases), Findings(products)
    if out:
        results.check_target(out, Path(request.label), planning.most_rows())
    count = len(products.names)
    printed = not (out or report) or count <= PRINTED_WITH_OUT

    chunks = (chunk for chunk in findings.watch(planning) if chunk.columns["product"].size)
    if printed or report or options.strict:
        kept = list(chunks)
        products = trials.with_lots(findings.noted())
        settle(products, options)
        to_order = _write_results(out, iter(kept))
        plans = by_product(kept) if printed or report else []
    else:  # they only go to a file, and are written as they come, so that a million need not stay in memory
        to_order, plans = _write_results(out, chunks), []
        products = trials.with_lots(findings.noted())
    if plans and report:
        _write_report(report, plans, findings, trials)

    lines = []
    if printed:
        lines += plans_text(plans, products)
    elif report:
        lines += opening_lines(plans, products, most=PRINTED_WITH_OUT)
    elif to_order:
        lines.append(f"Order {counted(to_order, 'product')} now: see the column order_now.")
    if not printed and out and findings.has_papers_plan.any():
        lines.append(ADVICE)
    lines += findings.lines(each_told=count <= IN_SENTENCES)
    if planned := count - len(products.faults):
        lines += [f"Wrote {planned:,} of {count:,} products to {file}" for file in (out, report) if file]
    return finish(products, lines, options)
