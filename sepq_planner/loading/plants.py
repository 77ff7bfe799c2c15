"""Plants from files and to files."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import yaml

from sepq.common.words import Units
from sepq.maths.params import Params
from sepq.maths.validation import ParameterError, checked, unknown

from ..reading.apply.checks import doubts_on_plants
from ..reading.apply.products import Products
from ..reading.apply.texts import parse_free
from ..reading.guess.headers import recognise
from ..reading.guess.statements import Statement
from ..reading.inputs import NO_LIMIT_AT_0, NUMERIC
from ..reading.notes import Refusal, refuse_placeholder
from ..reading.replies import Replies
from ..reading.request import Request
from ..reading.sources.cells import Shown, listed
from ..reading.sources.numerals import MARKS, settle
from ..reading.types import Columns, Keep, Raw, Settings, Source
from .columns_file import completed, notes_on_saved
from .lapses import standing, survey_with_lapses
from .survey import Survey, survey_of


class InputNote(UserWarning):
    """Something in a file was left out, assumed or converted."""


def _number_as_cell(name: str, given: Raw) -> Shown:
    """One setting's value. With a unit it is checked once it is converted, and else at once."""
    value, unit = given, ""
    if isinstance(given, str):
        refuse_placeholder(f"{name}={given}")
        value, unit = settle(NUMERIC[name], given, set(), point_by_default=True)
    means_no_limit = name in NO_LIMIT_AT_0 and type(value) in (int, float) and value == 0
    if not (unit or means_no_limit):
        value = checked(name, value, NUMERIC[name].domain)
    if not isinstance(value, (int, float)):
        raise ParameterError(f"{name} is an array, but it must be one number")
    return Shown(value, unit, str(given))


def parse_settings(settings: Settings) -> dict[str, Raw]:
    """Values given by name outside a file, on the command line or to a notebook, as cells."""
    parsed: dict[str, Raw] = {}
    for header, given in settings.items():
        name, unit, _ = recognise(header)
        if name is None or name == "name" or unit:
            raise ParameterError(unknown(header, NUMERIC))
        if name in parsed:
            raise ParameterError(f"{name} is given twice")
        if name in NUMERIC:
            parsed[name] = _number_as_cell(name, given)
        elif name == "free":
            if isinstance(given, Iterable) and not isinstance(given, str):
                given = " ".join(given)
            parsed[name] = " ".join(parse_free(given))
        elif name == "decimal_mark" and str(given) not in MARKS:
            raise ParameterError(f"decimal_mark is {given!r}, but it must be point or comma")
        else:
            parsed[name] = str(given)
    return parsed


def read(
    source: Source,
    overrides: Mapping[str, Raw] = {},
    sheet: str | None = None,
    encoding: str | None = None,
    whole: bool = True,
    told: Sequence[Statement] = (),
) -> Products:
    """Every product of a source, good and bad, with `overrides` in place of what it says.

    `whole`: the lot rules must leave a whole number of runs or packs, which a schedule does not need.
    """
    return read_request(Request(source, overrides, sheet, encoding, told, whole))


def survey_request(request: Request) -> Survey:
    """A source's table and what its columns are taken for, whether or not that is enough for a plan."""
    request = completed(request)
    return survey_with_lapses(request, lambda left: survey_of(left, parse_settings(left.settings)))


@contextmanager
def naming_the_source(request: Request) -> Iterator[None]:
    """Put the source's name before each fault that is found in it."""
    parse_settings(request.settings)  # a fault in a flag is none of the file
    label = request.label
    try:
        yield
    except Refusal as refusal:
        note = refusal.note
        text = "; ".join(said.text for said in (*request.lapsed, note))
        raise Refusal(f"{label}: {text}", note.inputs, note.remedy, note.answers) from None
    except ParameterError as error:
        raise ParameterError(f"{label}: {error}") from None
    except OSError as error:
        raise ParameterError(f"{label}: cannot be read ({error.strerror})") from None


def surveyed_products(request: Request, survey: Survey) -> Products:
    """The products of a request whose source has been surveyed."""
    request, on_kept = standing(request, survey)
    try:
        products = survey.products(request)
    except Refusal as refusal:  # a lapse may be why it asks again
        note = refusal.note
        text = "; ".join([*(lapse.text for lapse in on_kept if not lapse.answers), note.text])
        raise Refusal(text, note.inputs, note.remedy, note.answers) from None
    if request.only:  # a trial shows what its answer gives, whatever else is open
        return products
    notes = [*request.lapsed, *notes_on_saved(request), *on_kept, *products.remarks]
    products = replace(products, request=request, remarks=[]).with_notes(notes)
    return products.with_notes(doubts_on_plants(products))


def read_request(request: Request) -> Products:
    """Every product of a source, good and bad."""
    request = completed(request)
    with naming_the_source(request):
        return surveyed_products(request, survey_request(request))


def position_of(products: Products, name: str | None) -> int:
    """The position of the product with this name, or of the only one."""
    names = products.names
    if name is None:
        found = list(range(len(names)))
        fault = f"it lists {len(names):,} products, but one plant is needed here"
    else:
        found = [i for i, own in enumerate(names) if own == name]
        found = found or [i for i, own in enumerate(names) if own.casefold() == name.casefold()]
        fault = f"{len(found)} products are named {name!r}"
    if len(found) != 1:
        choices = listed([repr(own) for own in names])
        raise ParameterError(f"{products.path}: {fault}. Pick one with --product or product=: {choices}")
    return found[0]


def warn(lines: list[str]) -> None:
    """Issue each line as an `InputNote`, at the line that called our caller."""
    for line in lines:
        warnings.warn(line, InputNote, stacklevel=3)


@contextmanager
def remedies_as_arguments() -> Iterator[None]:
    """A Python program is told the arguments that mend a fault, and not the flags."""
    try:
        yield
    except Refusal as refusal:
        raise ParameterError(refusal.note.sentence(in_python=True)) from None


def load(
    path: Source,
    sheet: str | None = None,
    encoding: str | None = None,
    *,
    columns: Columns | None = None,
    keep: Keep = None,
    answers: Replies | None = None,
    strict: bool = False,
    history: Source | None = None,
    history_sheet: str | None = None,
    **settings: Raw,
) -> Params:
    """The plant in a file, a mapping or a DataFrame. Several products give arrays, in their order.

    What is left out, assumed or converted is named in a warning. It takes all products or none, so a fault or
    an open question is an error, whatever `strict` says.
    """
    request = Request(
        path, settings, sheet, encoding, history=history, history_sheet=history_sheet, columns=columns
    ).with_arguments(keep, answers)
    with remedies_as_arguments():
        products = read_request(request)
    products.require_valid()
    warn(products.notes(in_python=True))
    return products.plant(0) if len(products.names) == 1 else Params(**products.values)


def to_yaml(p: Params, choices: Mapping[str, Any] = {}, about: Mapping[str, Any] = {}) -> str:
    """One plant, its arguments for `optimize` and its `Products.about`, as a file that reads back exactly."""
    values = p.to_dict()
    if choices.get("t_p_bounds"):
        values["t_p_min"], values["t_p_max"] = choices["t_p_bounds"]
    if choices.get("emission_cap") is not None:
        values["emission_cap"] = choices["emission_cap"]
    values |= {name: value for name, value in about.items() if name in NUMERIC}
    time, currency, measure = about.get("units", Units())
    unit_of = {"D": measure, "K": currency, "h": currency}

    def line(header: str, value: Raw) -> str:
        return yaml.safe_dump({header: value}, allow_unicode=True, width=2**16).strip()

    lines = [line(key, text) for key, text in (("name", about.get("name")), ("time_unit", time)) if text]
    for name, value in values.items():
        header = f"{name} ({unit_of[name]})" if unit_of.get(name) else name
        lines.append(f"{line(header, value):<28}  # {NUMERIC[name].meaning}, {NUMERIC[name].unit}")
    if choices.get("free"):
        lines.append(f"free: [{', '.join(choices['free'])}]")
    return "\n".join(lines) + "\n"
