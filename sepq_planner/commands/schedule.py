"""From a file of products to a timetable for each machine."""

from dataclasses import replace

from sepq.maths.validation import ParameterError

from ..machine.clock import Hour, Moment, parse_day_starts, parse_start, require_a_calendar
from ..machine.patterns import Lot, find_patterns
from ..machine.selling_days import doubts_on_selling_days
from ..machine.spans import stated_length
from ..machine.timetable import Timetable, columns_of, roll_out_patterns, rows_of
from ..plans.questions import Inquiry, Trials
from ..reading.apply.products import Products
from ..reading.notes import Refusal
from ..reading.replies import settled
from ..reading.request import Request
from ..reports import results
from ..reports.machine_text import heading, product_table, sentences, shortages, stop_at_a_shortage
from ..wording.tables import as_text, without_empty
from .printing import Options, check_targets, finish, read_or_draft, settle


def _machine_text(t: Timetable, products: Products) -> list[str]:
    """One machine's part of the printout."""
    table = as_text(without_empty(product_table(t, products))).split("\n")
    return [heading(t), *(f"  {line}".rstrip() for line in (*sentences(t, products), "", *table, ""))]


def inquiry_with_time(trials: Trials, span: str | None, start: Moment, day_starts: Hour) -> Inquiry:
    """The questions of a file, and those on the calendar that the dates or the span need."""
    parse_day_starts(day_starts, parse_start(start))  # a slip is refused before any time goes on answers
    inquiry = trials.inquiry()
    if not (products := inquiry.products):
        return inquiry
    sound = [i for i in range(len(products.names)) if i not in products.faults and not products.idle[i]]
    firsts = {products.machines[i]: i for i in reversed(sound)}  # a machine goes by its first product
    try:
        for i in firsts.values():
            if start is not None:
                require_a_calendar(products.units[i].time, products.calendars[i])
            if span is not None and products.units[i].time:
                stated_length(span, products.units[i].time, products.calendars[i])
    except Refusal as refusal:
        return inquiry._replace(questions=[*inquiry.questions, refusal.note])
    selling = [
        settled(note, products.replies) for note in doubts_on_selling_days(trials.survey, products, start)
    ]
    return inquiry._replace(questions=[*inquiry.questions, *(note for note in selling if note.answers)])


def schedule(
    request: Request,
    options: Options,
    case: int,
    span: str | None = None,
    start: Moment = None,
    day_starts: Hour = None,
) -> bool:
    """Schedule every machine that can be scheduled, and name the others. Returns whether all were."""
    start_time, hour = parse_start(start), parse_day_starts(day_starts, start)
    check_targets(request, options)
    out, report, timetable = options.out, options.report, options.timetable
    trials = Trials(replace(request, whole=False))
    products = read_or_draft(trials, options)
    products = trials.with_lots(products.with_notes(doubts_on_selling_days(trials.survey, products, start)))
    patterns = find_patterns(products, case)
    settle(products, options)
    if options.strict and patterns.refusals:
        raise ParameterError("\n".join(patterns.refusals))
    found, notes = roll_out_patterns(
        patterns.found, products, span, wanted=bool(timetable or span), start_time=start_time, day_starts=hour
    )
    running_out = shortages(found, products)
    if options.strict:
        stop_at_a_shortage(running_out)
    products = trials.with_lots(products.with_notes(patterns.notes + notes))

    lines = [*running_out, ""] if running_out else []
    lines += [line for t in found for line in _machine_text(t, products)]
    if found and out:
        results.write(out, Lot._fields, (lot for pattern in patterns.found for lot in pattern.lots))
        lines.append(f"Wrote the pattern to {out}")
    if found and timetable:
        results.write(timetable, columns_of(found, products), rows_of(found, products))
        lines.append(f"Wrote the timetable to {timetable}")
    if found and report:
        from ..reports import report as reports  # most runs need none, and start sooner without
        from ..reports.machine_report import schedule_report

        reports.write(report, schedule_report(found, patterns.refusals, products))
        lines.append(f"Wrote the report to {report}")
    return finish(products, lines, options, patterns.refusals)
