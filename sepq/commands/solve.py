"""`sepq solve`: from a file of plants to printed plans and a file of results."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from tqdm import tqdm

from ..analysis.batch import COLUMNS, Batch
from ..files import results
from ..files.plants import read
from ..maths.notation import CASES
from ..maths.solver import MODELS
from ..present.plan_text import ADVICE, plan_text, printable

PRINTED_WITH_OUT = 10  # past this many products, the results file is the place to read them


def plan_file(
    path: str | Path,
    models: Sequence[str] = tuple(sorted(MODELS)),
    cases: Sequence[int] = tuple(CASES),
    out: Path | None = None,
    overrides: Mapping[str, Any] = {},
    sheet: str | None = None,
) -> bool:
    """Plan every product that can be planned, and list the others. Returns whether all were."""
    if out:
        results.check_target(out, Path(path))
    # A bar is shown only on a terminal, and not among plans that scroll past.
    with tqdm(desc="Reading", unit=" products", disable=None if out else True, leave=False) as bar:
        products = read(path, overrides, sheet)
        count = len(products.names)
        if out:
            results.check_target(out, Path(path), count * len(models) * len(cases))
        bar.set_description("Solving", refresh=False)
        bar.reset(count)
        batch = Batch(products, models, cases)

        texts: list[str] = []  # printed last, so that a closed pipe cannot cost the results file

        def rows() -> Iterator[Sequence[Any]]:
            for plans in batch:
                if plans and (not out or count <= PRINTED_WITH_OUT):
                    texts.append(plan_text(plans) + "\n\n")
                bar.update()
                yield from plans

        solved = rows()
        first = next(solved, None)
        if first and out:  # with nothing solved, earlier results stay as they are
            results.write(out, COLUMNS, chain([first], solved))
        for _ in solved:
            pass

    if first:
        print("".join(texts) + ADVICE)
    if batch.beyond_paper:
        print(f"The paper's model is left out where it cannot take: {', '.join(sorted(batch.beyond_paper))}.")
    if first and out:
        print(f"Wrote {count - len(products.faults):,} of {count:,} products to {out}")
    if products.encoding == "cp1252" and not "".join(products.names).isascii():
        print(f"{path}: read as Windows-1252; if a name looks wrong, save it as UTF-8", file=sys.stderr)
    for line in products.notes() + products.complaints():
        print(printable(line), file=sys.stderr)
    if products.faults and count > 1:
        print(f"{len(products.faults):,} of {count:,} products could not be planned.", file=sys.stderr)
    return not products.faults
