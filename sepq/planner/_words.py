"""Small pieces of grammar."""


def counted(count: float | str, noun: str) -> str:
    """A count, as a number or as text, with its noun.

    >>> counted(1, "lot"), counted(1200, "lot"), counted("2.5", "day")
    ('1 lot', '1,200 lots', '2.5 days')
    """
    digits = count if isinstance(count, str) else f"{count:,}"
    return f"1 {noun}" if digits == "1" else f"{digits} {noun}s"


def capitalised(text: str) -> str:
    """With a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]
