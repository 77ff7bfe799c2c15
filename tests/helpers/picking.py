"""Work the column picker without a browser."""

import re
import shlex
from datetime import datetime
from html import unescape
from pathlib import Path

FLAG = re.compile(r"(?<![\w-])--[a-z]")


def send(button, path, text=None):
    """Upload a file, or this text under its name."""
    assert not button.disabled
    content = memoryview(Path(path).read_bytes() if text is None else text.encode())
    about = {"name": Path(path).name, "type": "", "size": len(content), "last_modified": datetime.now()}
    button.value = [about | {"content": content}]


def menus(picker, header):
    """The drop-downs for a column's input and its unit."""
    (row,) = [row for row in picker.rows.children if f"<b>{header}</b>" in row.children[0].value]
    return row.children[1:]


def words_in(widget):
    """All that a widget shows as text."""
    if hasattr(widget, "children"):
        return " ".join(map(words_in, widget.children))
    labels = [option if isinstance(option, str) else option[0] for option in getattr(widget, "options", ())]
    value = getattr(widget, "value", "")
    return " ".join([*labels, unescape(re.sub("<.*?>", "", value)) if isinstance(value, str) else ""])


def answer(picker, words, *typed):
    """Choose the answer that starts with these words, and type what it lacks."""
    row, label = next(
        (row, label)
        for row in picker.questions.children
        for label in row.menu.options
        if label.startswith(words)
    )
    row.menu.value = label
    for text in typed:
        row.box.value = text


def printed_command(picker):
    """Press Save, and return the words that follow `sepq` in the command that it prints."""
    picker.saver.button.click()
    if picker.saver.may_overwrite:
        picker.saver.button.click()
    return shlex.split(words_in(picker.saver.status).partition("To use it: sepq ")[2])
