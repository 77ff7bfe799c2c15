"""Parse a unit as people write it: `$/item/yr`, `kg CO2e per trip`, `% of unit cost a year`."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import Any, Literal, NamedTuple

# A symbol that several currencies share stands for them all.
CURRENCIES = {
    "$ dollar": "USD CAD AUD NZD MXN SGD HKD TWD ARS CLP COP BRL",
    "€ euro": "EUR",
    "£ sterling pence penny": "GBP",
    "¥": "JPY CNY",
    "yen": "JPY",
    "yuan rmb": "CNY",
    "₹ rs rupee": "INR PKR LKR NPR",
    "kr": "SEK NOK DKK ISK",
    "zł zloty": "PLN",
    "₩ won": "KRW",
    "₺ lira": "TRY",
    "₽ rouble ruble": "RUB",
    "fr franc": "CHF",
    "rial": "IRR SAR",
    "toman": "IRT",
    "৳ taka tk": "BDT",
    "peso": "MXN ARS CLP COP PHP",
    "krona krone kronor kroner": "SEK NOK DKK ISK",
    "dinar": "KWD JOD IQD DZD TND RSD",
    "dirham": "AED MAD",
    "riyal": "SAR QAR",
    "shilling ksh": "KES TZS UGX",
    "₦ naira": "NGN",
    "₴ hryvnia": "UAH",
    "₪ shekel": "ILS",
    "฿ baht": "THB",
    "₫ dong": "VND",
    "ringgit": "MYR",
    "rupiah rp": "IDR",
    "rand": "ZAR",
    "reais": "BRL",
    "forint": "HUF",
    "kč koruna": "CZK",
    "lei": "RON",
    "birr": "ETB",
    "cedi": "GHS",
}
CODES = set(" ".join([*CURRENCIES.values(), "EGP BGN KZT PEN"]).split())
TIMES = {
    "year": "year annum yr y a",
    "quarter": "quarter qtr",
    "month": "month mth mo",
    "week": "week wk w",
    "day": "day d",
    "shift": "shift",
    "hour": "hour hr h",
    "minute": "minute min",
    "second": "second sec s",
}
ADVERBS = {"annual": "year", "annually": "year", "pa": "year", "daily": "day"}
ADVERBS |= {f"{unit}ly": unit for unit in ("year", "quarter", "month", "week", "hour")}
EVENTS = {
    "lot": "lot batch batches",
    "order": "order",
    "cycle": "cycle",
    "setup": "setup changeover",
    "run": "run subcycle restart",
    "stop": "stop service maintenance pm visit",
    "trip": "trip shipment delivery deliveries vehicle truck load",
}
MEASURES = {
    "unit": "unit uom",  # whatever the demand is counted in
    "item": "item piece pc pce part ea",
    "kg": "kg kilo kilogram",
    "tonne": "tonne ton t mt",
    "g": "g gram",
    "lb": "lb",
    "litre": "litre liter l",
    "hectolitre": "hectolitre hectoliter hl",
    "metre": "metre meter m",
    "gallon": "gallon gal",
    "box": "box boxes case carton pack",
    "pallet": "pallet",
    "dozen": "dozen doz dz",
    "pair": "pair",
}
ITEMS = {"item": Fraction(1), "pair": Fraction(2), "dozen": Fraction(12)}
TONNES = {"tonne": Fraction(1), "kg": Fraction("1e-3"), "g": Fraction("1e-6"), "lb": Fraction("453.59237e-6")}
SHARES = {"% percent percentage pct": "0.01", "‰ permille": "0.001", "ppm": "1e-6", "fraction decimal": "1"}
SCALES = {"k thousand": 10**3, "million mn mio": 10**6, "hundred": 100, "lakh": 10**5}
FILLERS = """in of the x × us time period each share count number no qty quantity rate cost
    running production machine calendar metric average avg event e eq"""


_Kind = Literal[
    "time", "event", "measure", "money", "coin", "share", "scale", "period", "carbon", "working",
    "filler", "unknown"
]  # fmt: skip


class Word(NamedTuple):
    """One word of a unit. Its value is a name, a factor or a set of currencies, according to its kind."""

    kind: _Kind
    value: Any
    under: bool = False  # the line of the fraction: it follows "per"
    text: str = ""


def _spellings(kind: _Kind, value: object, texts: str) -> dict[str, Word]:
    return dict.fromkeys(texts.split(), Word(kind, value))


def _vocabulary() -> dict[str, Word]:
    """Every word that is known. Where a text has two meanings, the later one counts."""
    known = {code.lower(): Word("money", frozenset([code])) for code in CODES}
    for name, texts in TIMES.items():
        known |= _spellings("time", name, texts)
    for name, texts in EVENTS.items():
        known |= _spellings("event", name, texts)
    for name, texts in MEASURES.items():
        known |= _spellings("measure", name, texts)
    for texts, codes in CURRENCIES.items():
        known |= _spellings("money", frozenset(codes.split()), texts)
    known |= _spellings("money", frozenset(CODES), "cent ¢")
    for texts, share in SHARES.items():
        known |= _spellings("share", Fraction(share), texts)
    for texts, scale in SCALES.items():
        known |= _spellings("scale", Fraction(scale), texts)
    known |= _spellings("carbon", True, "co2 co2e co2eq carbon ghg")
    known |= _spellings("working", True, "working work operating business")
    known |= _spellings("filler", None, FILLERS)
    return known | {text: Word("time", unit, under=True) for text, unit in ADVERBS.items()}


VOCABULARY = _vocabulary()
_COINS = ("pence", "penny", "cent", "¢")
_END = ","  # the token before a unit's first word, and after its last
# Patterns that are rewritten, in this order, before a unit is split into words.
PHRASES = {
    r"\bp\.a\.?": " pa ",
    r"\(s\)": "",
    r"per ?mille": "‰",
    r"per cent": "%",
    r"\bworkday": "working day",
    r"\b(last|past|next|rolling|trailing) (?=\d)": "",
    r"(\bper |/ ?|\b(over|in|for) )?\b(12[ -]?(months?|mths?|mos?)|52[ -]?(weeks?|wks?))\b": " per year ",
    r"(?<!per )(?<![/\w.])l?12 ?m\b|\b[lt]tm\b": " per year ",
    r"(?<!per )(?<![/\w.])(3|6|24)m\b": r"\1 months",
    r"parts per million": "ppm",
    r"\b(set|sub)[- ](up|cycle)": r"\1\2",
    r"\b(k?g|t)(co2)": r"\1 \2",
    r"\b([km])(usd|eur|gbp|sek|chf)\b": r"\1 \2",
    r"\b(currency|monetary|money|time|cost) units?\b|\bunits? (of )?time\b": " ",
    r"\b(unit|item|stock|inventory|purchase) (cost|price|value)\b|\bof (c|price|value)\b": " ",
    r"(?<=\d)[,.' ](?=000s?\b)": "",
    r"(?<![\d.])\b000'?s?\b": " 1000 ",
    r"(?<=000)s\b|\b1 ?(?=/)": "",
    r"\bm ?(?=[$€£]|usd|eur|gbp|sek|chf)|(?<=[$€£]) ?m\b": " million ",
}


def _tokens(text: str) -> list[str]:
    text = unicodedata.normalize("NFKC", text).lower().replace("_", " ")
    for phrase, plain in PHRASES.items():
        text = re.sub(phrase, plain, text)
    return re.findall(r"co2e?q?|[^\W\d]+|\d+(?:\.\d+)?|[^\s()\[\].·*:'\"-]", text)


def _number(token: str, after: str, under: bool) -> Word | None:
    """A scale, as in "1000 pcs" or "per 8 hours"; or a period, as in "Usage (90 days)"."""
    is_round = re.fullmatch("10+" if under else "1(000)+", token)
    counted = VOCABULARY.get(after.removesuffix("s"))
    if is_round or (under and counted):
        return Word("scale", Fraction(token))
    if counted and counted.kind == "time" and float(token) <= 366:
        return Word("period", Fraction(token))
    return None


def _letter_is_a_unit(before: str, after: str) -> bool:
    """Whether a lone letter is a unit: by itself, after "per" or after a number, but not in prose."""
    alone = before == _END and (after in (_END, "per", "/") or after.startswith("co2"))
    return alone or before in ("per", "/") or before.isdecimal()


def _word(before: str, token: str, after: str, under: bool) -> Word | None:
    """What a token means between its neighbours; None if it is not understood."""
    if token[0].isdecimal() and float(token) > 0:
        return _number(token, after, under)
    word = VOCABULARY.get(token)
    if word is None and len(token) > 2:
        word = VOCABULARY.get(token.removesuffix("s"))
    is_letter = len(token) == 1 and token.isalpha()
    if word and is_letter and word.kind in ("time", "measure") and not _letter_is_a_unit(before, after):
        return None
    return word


@lru_cache(maxsize=4096)
def parse(text: str) -> tuple[Word, ...]:
    """The words of a unit. One that is not understood has the kind "unknown".

    >>> [(word.value, word.under) for word in parse("kg a week")], parse("Stunden")[0].kind
    ([('kg', False), ('week', True)], 'unknown')
    """
    tokens = [_END, *_tokens(text), _END]
    words, under = [], False
    for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if token in (",", ";"):
            under = False
            continue
        if token in ("per", "/", "every") or (token in ("a", "an", "each") and after != _END):
            under = True
            continue
        if token.removesuffix("s") in _COINS:
            words.append(Word("coin", Fraction(1, 100)))
        word = _word(before, token, after, under)
        if word is None:
            words.append(Word("unknown", token, under))
        elif word.kind != "filler":
            words.append(word._replace(under=under or word.under, text=token))
    return tuple(words)


def _in_letters(word: Word) -> str:
    if word.kind == "time" and not word.under:
        return f"{word.value}s"
    if word.kind in ("time", "measure"):
        return str(word.value)
    return {"%": "percent", "$": "dollar"}.get(word.text, word.text)


def spelled(words: tuple[Word, ...]) -> str:
    """The words that are understood, in letters that any shell leaves alone.

    >>> spelled(parse("Annual, $/100 pcs")), spelled(parse("% p.a.")), spelled(parse("hrs"))
    ('dollar per year per 100 item', 'percent per year', 'hours')
    """
    over: list[str] = []
    under: list[str] = []
    follows_per = False  # as the noun of "per 100 pcs" or "per working day" does
    for k, word in enumerate(words):
        is_said_twice = word.kind == "share" and word.value in of_kind(words[:k], "share")
        if word.kind not in ("unknown", "coin") and not is_said_twice:
            if not word.under:
                over.append(_in_letters(word))
            elif follows_per:
                under.append(_in_letters(word))
            else:
                under.append(f"per {_in_letters(word)}")
        follows_per = word.under and word.kind in ("scale", "working")
    return " ".join(over + under)


def of_kind(words: tuple[Word, ...], kind: str) -> list[Any]:
    """The different values of the words of one kind."""
    return list(dict.fromkeys(word.value for word in words if word.kind == kind))


def time_in(unit: str) -> str:
    """The time unit that a text states, or ""."""
    return next(iter(of_kind(parse(unit), "time")), "")


def is_unit(text: str) -> bool:
    """Whether the text holds units and nothing else."""
    return not of_kind(parse(text), "unknown")


def stated_in(cell: object) -> str:
    """The unit that a cell near a header states: all of it, or what it has in brackets."""
    if not isinstance(cell, str) or not cell or len(cell) > 100:
        return ""
    for text in (cell, *re.findall(r"[(\[](.+?)[)\]]", cell)):
        is_telling = any(
            word.under or word.kind in ("time", "money", "share", "carbon") for word in parse(text)
        )
        if is_telling and is_unit(text) and not text[0].isdecimal():
            return text
    return ""
