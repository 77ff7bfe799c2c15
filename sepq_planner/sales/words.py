"""What the words of a header say of a history's column, by the section [history] of words.toml."""

from ..reading.guess.headers import split_note
from ..reading.guess.words import TABLE, forms, word_set, words_of
from ..reading.sources.cells import text_of
from ..reading.types import Raw

_SECTION = TABLE["history"]
UNIT_OF_PERIOD = {word: unit for unit, words in _SECTION["periods"].items() for word in words.split()}
DATES = word_set(_SECTION["date"]) | {word for word in UNIT_OF_PERIOD if len(word) > 1}
PRODUCTS = word_set(_SECTION["product"])
NAMES = PRODUCTS | {"name"}  # which may also be a customer's
QUANTITIES = word_set(_SECTION["quantity"])
MAYBE_QUANTITIES = word_set(_SECTION["maybe_quantity"])
MAYBE_MONEY = word_set(_SECTION["maybe_money"])
PLACES = word_set(_SECTION["place"])
KINDS = word_set(_SECTION["kind"])
ADDS_UP = word_set(_SECTION["adds_up"])
NO_NAMES = word_set(_SECTION["no_name"])
NO_KINDS = word_set(_SECTION["no_kind"])
MEASURES = word_set(_SECTION["measure"])
NO_SALES = word_set(_SECTION["no_sale"])
RUNNING = word_set(_SECTION["running"])
CREDITS = word_set(_SECTION["credit"])
NET = word_set(_SECTION["net"])
_RETURNS = word_set(_SECTION["returns"])
_DOCUMENTS = word_set(_SECTION["document"]) | word_set(TABLE["labels"])
SUMS = word_set(TABLE["sums"])
NO_PRODUCTS = word_set(_SECTION["no_product"])
BESIDE_A_PERIOD = word_set(_SECTION["beside_a_period"])
_NO_QUANTITIES = word_set(_SECTION["no_quantity"])
_AMOUNTS = QUANTITIES | MAYBE_QUANTITIES | SUMS | word_set(_SECTION["amount"])
_NUMBERING = word_set(_SECTION["numbering"])


def _with_singulars(text: str) -> set[str]:
    return {form for word in words_of(text) for form in forms(word)}


def has_word(header: Raw, words: frozenset[str]) -> bool:
    """Whether a header has one of these words, outside its brackets."""
    return not words.isdisjoint(_with_singulars(split_note(header)[0]))


def rules_out_a_quantity(header: Raw) -> bool:
    """Whether it is about money, a stock or a code. Its brackets count, as in "Sales (EUR)"."""
    return not _NO_QUANTITIES.isdisjoint(_with_singulars(text_of(header)))


def tells_an_amount(header: Raw) -> bool:
    """Whether its numbers are money, a stock or a quantity, and no codes."""
    return not numbers_documents(header) and (rules_out_a_quantity(header) or has_word(header, _AMOUNTS))


def counts_returns(header: Raw) -> bool:
    """Whether it counts the items that came back, as "Qty returned" and "Returns" do, and not their money."""
    others = _with_singulars(text_of(header)) - _RETURNS
    return (
        has_word(header, _RETURNS)
        and (has_word(header, QUANTITIES) or others <= {"returns"})
        and others.isdisjoint(_NO_QUANTITIES)
    )


def adds_up(header: Raw) -> bool:
    """Whether its kinds of row are all sales, as those of "Customer" and "Payment type" are."""
    words = NO_KINDS if has_word(header, KINDS) else ADDS_UP
    return has_word(header, words) and not has_word(header, NO_SALES | {"status"})


def numbers_documents(header: Raw) -> bool:
    """Whether its numbers count nothing, as under "Order" or "Invoice no"."""
    return not _DOCUMENTS.isdisjoint(words_of(split_note(header)[0])[-1:])


def names_a_document(header: Raw) -> bool:
    """Whether it says which order, invoice or line a row is of."""
    return numbers_documents(header) and has_word(header, word_set(_SECTION["document"]))


def unit_numbered(header: Raw) -> str | None:
    """The unit of the periods that a header counts; "" if it names none, and None if it counts none.

    >>> [unit_numbered(header) for header in ("Week no", "YearWeek", "Period", "Day of week")]
    ['week', 'week', '', None]
    """
    words = [word for word in words_of(split_note(header)[0]) if word not in _NUMBERING]
    if len(words) == 2 and "year" in words:
        words.remove("year")
    if len(words) != 1:
        return None
    singular = forms(words[0])[-1]
    return UNIT_OF_PERIOD.get(singular) if singular in DATES else None
