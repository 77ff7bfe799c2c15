"""The plans that the column picker shows."""

import re

from sepq.common.words import to_html
from sepq.maths.notation import CASES

from ..plans.batch import Planning
from ..plans.cautions import Findings
from ..reading.apply.products import Products
from ..reports.orders import by_urgency, unplanned, urgent_first
from ..reports.printout import IN_SENTENCES, by_product, plans_text

MOST_SHOWN = 20  # products, questions and notes
_BLOCK = "word-break:normal;overflow:auto;contain:inline-size;margin:0;line-height:1.3"


def plan_lines(products: Products) -> list[str]:
    """The balanced plans as `sepq solve` prints them. Of many, the most urgent or else the first."""
    findings = Findings(products)
    plans = by_product(findings.watch(Planning(products, ["balanced"], list(CASES))))
    warnings = findings.lines(each_told=len(products.names) <= IN_SENTENCES)
    if len(plans) > MOST_SHOWN:
        urgent = by_urgency(plans, products)
        which = f"{MOST_SHOWN} most urgent" if urgent else f"first {MOST_SHOWN}"
        warnings = [f"These are the {which} of {len(plans):,} products.", *warnings]
        plans = [list(own) for own in urgent_first(plans, urgent)[:MOST_SHOWN]]
    lines = plans_text(plans, products)
    return [*(f"{line}\n" for line in unplanned(products) if line not in lines), *lines, *warnings]


def as_html(printout: str) -> str:
    """Its tables scroll, and its sentences wrap between words. JupyterLab would break any line anywhere."""
    blocks = []
    for block in re.split(r"(?<=\n\n)", printout):
        wrapping = "pre" if re.search(r"\S {2,}\S", block) else "pre-wrap"  # only a table has wide gaps
        blocks.append(f'<pre style="white-space:{wrapping};{_BLOCK}">{to_html(block)}</pre>')
    return "".join(blocks)
