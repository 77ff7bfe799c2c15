"""The checks of the data, and what their user has replied to each, as in `--answer copies=drop`.

A reply may be about one thing, such as a product or a month: `--answer "start:B=launched"`. It then says
nothing of another that fails the same check next month.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from sepq.maths.validation import ParameterError

from .notes import UNSAFE, Answer, Flag, Level, Note, ended, question, remark
from .sources.cells import listed

Replies = Mapping[str, str]  # by a check, or by "check:what"
_RIGHT = {"right": "these figures are right"}
_COPIES = {"drop": "they are copies; leave them out", "count": "each is a sale of its own"}
CHECKS = {  # the replies to each check, and their words
    "layout": {"columns": "each column of numbers is a product", "count": "each row is one item sold"},
    "headings": {"products": "each names the product of the rows below", "groups": "they name no products"},
    "dates": {
        "right": "the dates are right, and nothing was sold between them",
        "week": "each date stands for its week",
        "month": "each date stands for its month",
    },
    "gap": {"missing": "its rows are missing; leave the gap out", "empty": "nothing was sold in the gap"},
    "blanks": {"above": "each continues the row above, and shares its cells", "none": "they are no sales"},
    "years": {"one": "they are of one year"},
    "copies": _COPIES,
    "few_copies": _COPIES,
    "negatives": {"sales": "they are what left the stock; count only them", "returns": "they are returns"},
    "returned": {"subtract": "take them off the sales", "ignore": "the sales are the demand as they stand"},
    "credits": {"subtract": "take them off the sales"},
    "rising": {"totals": "they are running totals", "sales": "each is one period's sales"},
    "falling": {"stocks": "they are stocks; a fall is what was sold", "sales": "each is one period's sales"},
    "peak": {"slip": "it is a slip or will not recur; leave it out", "real": "it is ordinary demand"},
    "twice": {"apart": "each row has its own demand and its own stock"},
    "spelling": {"same": "they are one product", "different": "they are different products"},
    "nameless": {"none": "they belong to none of the products"},
    "shared": {"evenly": "the sales divide evenly among the rows"},
    "latest": {"last": "the last of those rows holds", "first": "the first of those rows holds"},
    "earlier": {"holds": "the earlier figure holds"},
    "period": {"unfinished": "it is incomplete; leave it out", "finished": "it is complete"},
    "start": {"launched": "it is new; plan from its first sale", "mean": "plan for the mean of all periods"},
    "stop": {
        "discontinued": "it is no longer sold",
        "resumes": "it will sell again as it did until then",
        "mean": "plan for the mean of all periods",
    },
    "pause": {
        "unavailable": "it was out of stock; leave those out",
        "mean": "plan for the mean of all periods",
    },
    "trend": {"recent": "demand stays as in the last third", "mean": "plan for the mean of all periods"},
    "cycle": _RIGHT,
    "current_lot": _RIGHT,
    "service_level": _RIGHT,
    "holding": _RIGHT,
    "word": {"item": "it is no other unit, and the figures hold as they are"},
    "machines": {"different": "they are different machines"},
    "no_machine": {"own": "they share a machine of their own"},
    "days_off": {"wait": "what is sold on those days leaves on a working day"},
}
_MOST_NAMED = 5  # things in one answer. An answer for more is for all.


def checked_reply(key: str, reply: str) -> dict[str, str]:
    """One of `Replies`. It refuses a check or a reply that is not known."""
    check, reply = key.partition(":")[0].strip(), reply.strip().lower()
    if check not in CHECKS:
        raise ParameterError(f"no check is called {check!r}; there are {', '.join(CHECKS)}")
    if reply not in CHECKS[check]:
        raise ParameterError(
            f"the answer to {check} is {reply!r}, but it must be {' or '.join(CHECKS[check])}"
        )
    return {key.strip(): reply}


def _key(check: str, what: str) -> str:
    """With "?" for each sign that a shell would act on."""
    return f"{check}:{UNSAFE.sub('?', what).strip()}" if what else check


def reply_to(replies: Replies, check: str, what: str = "") -> str:
    """What was replied about this thing, or else about all; "" if nothing."""
    return replies.get(_key(check, what)) or replies.get(check, "")


def offered(check: str, things: Sequence[str] = ()) -> list[Answer]:
    """An answer for each reply to a check."""
    keys = [_key(check, what) for what in things] if 0 < len(things) <= _MOST_NAMED else [check]
    return [
        Answer(words, tuple(("--answer", f"{key}={reply}") for key in keys))
        for reply, words in CHECKS[check].items()
    ]


def asked_of_each(
    replies: Replies, check: str, where: np.ndarray, names: Sequence[str], text: Callable[[int], str]
) -> tuple[np.ndarray, list[Note]]:
    """Each product's reply to a check that some fail, and the notes on that. `text` is about one of them."""
    replied = np.full(len(where), "", object)
    replied[where] = [reply_to(replies, check, names[i]) for i in np.flatnonzero(where).tolist()]
    notes = []
    for reply in dict.fromkeys(replied[where]):
        group = np.flatnonzero(where & (replied == reply)).tolist()
        own = list(dict.fromkeys(names[i] for i in group))
        said = text(group[0]) + (f". Likewise {listed(own[1:], _MOST_NAMED)}" if own[1:] else "")
        if reply:
            notes.append(remark(f"{said}. You answered: {CHECKS[check][reply]}"))
        else:
            notes.append(question(said, offered(check, own), ["D"]).about(group))
    return replied, notes


def _is_given(flag: Flag, replies: Replies) -> bool:
    key, _, reply = flag[1].rpartition("=")
    return flag[0] == "--answer" and reply_to(replies, *key.split(":", 1)) == reply


def settled(note: Note, replies: Replies) -> Note:
    """A question that has its reply is a remark, which says what that was."""
    for answer in note.answers:
        if answer.flags and all(_is_given(flag, replies) for flag in answer.flags):
            return remark(f"{ended(note.text)} You answered: {answer.words}")
    return note


def held_by(notes: Iterable[Note], replies: Replies, count: int) -> np.ndarray:
    """Which of so many products the open questions among these notes hold back."""
    held = np.zeros(count, bool)
    for note in notes:
        if settled(note, replies).level is Level.DOUBT:
            held[slice(None) if note.concerns is None else list(note.concerns)] = True
    return held
