"""What `solve` and `schedule` share: checking the targets, reading the file, and the end of the printout."""

import sys
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from sepq.common.words import printable
from sepq.maths.validation import ParameterError

from ..loading.columns_file import contents_to_replace, save_columns
from ..plans.questions import Trials
from ..reading.apply.products import Products
from ..reading.notes import Level, Refusal
from ..reading.request import Request
from ..reports import results
from ..reports.orders import unplanned
from ..reports.plan_tables import as_read, understood
from ..wording.tables import as_text


class Options(NamedTuple):
    """What a command is to write and print, and whether a doubt stops it."""

    out: Path | None = None
    report: Path | None = None
    timetable: Path | None = None
    save_columns: Path | None = None
    explain: bool = False
    strict: bool = False
    offer_to_ask: bool = False  # the command has --ask, and is run without it


OFFER_TO_ASK = "Add the flags of your answer to the command, or add --ask to answer here, one at a time."


def check_targets(request: Request, options: Options) -> None:
    """Refuse, before any work is done, a file that cannot be written or that would replace another."""
    targets: list[tuple[Path | None, Collection[str]]] = [
        (options.out, results.WRITERS),
        (options.report, (".xlsx", ".html")),
        (options.save_columns, (".yaml", ".yml")),
        (options.timetable, (".csv", ".xlsx")),
    ]
    columns_file = Path(str(request.columns)).resolve() if request.columns else None
    history = Path(str(request.history)) if request.history else None
    taken = set()
    for path, suffixes in targets:
        if not path:
            continue
        results.check_target(path, Path(request.label), suffixes=suffixes)
        if history and history.exists():
            results.check_target(path, history, suffixes=suffixes)
        replaces_the_columns = path.resolve() == columns_file and path is not options.save_columns
        if path.resolve() in taken or replaces_the_columns:
            raise ParameterError(f"{path}: --out, --report and the like need a file each")
        taken.add(path.resolve())
    contents_to_replace(options.save_columns)


def read_or_draft(trials: Trials, options: Options) -> Products:
    """A file's products. One that is refused still shows its reading, and saves it to be completed."""
    try:
        return trials.read()
    except Refusal:
        draft = None if options.strict else options.save_columns
        if options.explain or draft:
            columns, _ = trials.survey.as_read()
            if draft:
                save_columns(draft, columns, (), trials.request)
            if options.explain:
                print(as_text(as_read(columns)))
            if draft:
                print(f"Wrote the columns so far to {draft}")
        raise


def _explain(products: Products) -> None:
    """Print how each column was read, and then the value of each input."""
    print(f"{products.path} is read from {products.reading.where}.")
    print(as_text(as_read(products.reading.columns)), end="\n\n")
    print(as_text(understood(products, range(len(products.names)))), end="\n\n")


def _offer_to_ask(products: Products, options: Options) -> list[str]:
    """A last line, if a question is open."""
    return (
        [OFFER_TO_ASK]
        if options.offer_to_ask and any(note.answers and note.level > Level.NOTE for note in products.said())
        else []
    )


def settle(products: Products, options: Options) -> None:
    """Decide whether the run goes on: a strict one ends at a doubt or a fault. Call it before any writing."""
    if options.strict and products.faults:
        if options.explain:
            _explain(products)
        try:
            products.require_sure()
        except ParameterError as error:
            raise ParameterError("\n".join([str(error), *_offer_to_ask(products, options)])) from None


def finish(products: Products, lines: Sequence[str], options: Options, refusals: Sequence[str] = ()) -> bool:
    """Print the `lines` and then the notes, and return whether all was planned.

    Call this once every other file is written: a closed pipe must not cost one.
    """
    if options.save_columns and products.request:
        kept = ", which keeps its earlier answers" if options.save_columns.exists() else ""
        save_columns(options.save_columns, products.reading.columns, products.doubts, products.request)
        lines = [*lines, f"Wrote the columns to {options.save_columns}{kept}"]
    if options.explain:
        _explain(products)
    if lines:
        print(printable("\n".join(lines).rstrip()), flush=True)
    for line in [*_closing_notes(products, refusals, options.explain), *_offer_to_ask(products, options)]:
        print(printable(line), file=sys.stderr)
    return not (products.faults or refusals)


def _closing_notes(products: Products, refusals: Sequence[str], explain: bool) -> list[str]:
    """All that there is to say of the file. The doubts come last, where they are seen."""
    said = products.said()
    notes = [note for note in said if note.level is Level.NOTE]
    # Any other note matters, and has its own line.
    routine = [note for note in notes if note.brief and not explain]
    lines = [note.line(products.path) for note in notes if note not in routine]
    if routine:
        lines.append(f"{products.path}: {'; '.join(note.brief for note in routine)}. --explain says more.")
    lines += [note.line(products.path) for note in said if Level.NOTE < note.level < Level.DOUBT]
    lines += refusals
    lines += unplanned(products)
    return lines + [note.line(products.path) for note in said if note.level is Level.DOUBT]
