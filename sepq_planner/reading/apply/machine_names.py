"""Which names mean the same machine. A slip in one would hide a part of its load."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import compress

from ..notes import Note, question, remark
from ..replies import offered


def _without_case_and_spaces(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def _skeleton(name: str) -> str:
    """Without punctuation too, or the zeros that a spreadsheet adds and drops."""
    return re.sub(r"\.0+$|(?<!\d)0+(?=\d)|[\W_]", "", _without_case_and_spaces(name))


def _questions_on_similar(machines: list[str]) -> list[Note]:
    """A question on each name that differs from an earlier one by little, or that lists another."""
    first_with = {_skeleton(name): name for name in reversed(machines)}
    notes = []
    for name in machines:
        for part in (name, *re.split(r"[,;/+&]", name)):
            other = first_with.get(_skeleton(part), name)
            if other != name:
                text = f"{other!r} and {name!r} look alike. If they are one machine, spell it one way"
                notes.append(question(text, offered("machines", [name]), ["machine"]))
                break
    return notes


def in_one_spelling(typed: list[str], is_made: Iterable[bool]) -> tuple[list[str], list[Note]]:
    """Each product's machine as it is first spelled, whatever its case and spaces; and notes."""
    first: dict[str, str] = {}
    spelled = {name: first.setdefault(_without_case_and_spaces(name), name) for name in dict.fromkeys(typed)}
    notes = [
        remark(f"read {name!r} as machine {known!r}") for name, known in spelled.items() if name != known
    ]
    notes += _questions_on_similar([name for name in first.values() if name])
    if len(first) > 1 and "" in compress(typed, is_made):
        text = "some products name no machine. Fill that in, unless they share one of their own"
        notes.append(question(text, offered("no_machine"), ["machine"]))
    return [spelled[name] for name in typed], notes
