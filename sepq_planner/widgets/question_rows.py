"""A question of the column picker: its text, above a drop-down of its answers."""

from collections.abc import Callable, Sequence

import ipywidgets as w

from sepq.common.words import to_html

from ..reading.notes import Answer, Flag, Level, Note

WARNING_COLOUR = "#D55E00"
_OPENINGS = {Level.FAULT: "No plan: ", Level.DOUBT: "Question: ", Level.WARNING: "Warning: "}
_HINTS = {
    "<amount>": "such as 40 or 2.50",
    "<time>": "day, week, month or year",
    "<input>": "such as demand or unit cost",
    "<header>": "a header, or its letter",
    "<unit>": "such as per year",
    "<file>": "the path of your sales",
}


def with_the_box_for_set(text: str) -> str:
    """The reader calls a setting's place by its flag. In a widget, it was typed in the picker's box."""
    return text.replace("--set", "'For every product'")


def without_flags(note: Note) -> str:
    """A note as a widget shows it. Its answers are left to the drop-down."""
    place = f"{note.place}: " if note.place else ""
    text = with_the_box_for_set(f"{_OPENINGS.get(note.level, '')}{place}{note.text}")
    settings = [value for flag, value in note.remedy if flag == "--set" and not note.answers]
    return f"{text}, under 'For every product': {'; '.join(settings)}" if settings else text


class QuestionRow(w.VBox):
    """The chosen answer's flags are handed to `tell`. One that lacks a figure asks for it in a box."""

    def __init__(self, question: Note, tell: Callable[[Sequence[Flag]], None]) -> None:
        self.question, self.tell = question, tell
        self.unfinished: Answer | None = None
        labels = [": ".join(filter(None, (answer.words, answer.effect))) for answer in question.answers]
        self.menu = w.Dropdown(options=["Choose an answer…", *labels], layout={"width": "440px"})
        self.prompt = w.Label()
        self.box = w.Text(continuous_update=False, layout={"width": "220px", "display": "none"})
        text = w.HTML(f'<div style="line-height:18px">{to_html(without_flags(question))}</div>')
        frame = {"flex": "none", "border_left": f"4px solid {WARNING_COLOUR}", "margin": "4px 0"}
        controls = w.HBox([self.menu, self.prompt, self.box], layout={"flex_flow": "row wrap"})
        super().__init__([text, controls], layout=frame | {"padding": "0 6px"})
        self.add_class("sepq-question")
        self.menu.observe(self._chosen, "index")
        self.box.observe(self._typed, "value")

    def _chosen(self, _: object) -> None:
        self.unfinished, self.prompt.value, self.box.layout.display = None, "", "none"
        if self.menu.index:
            self._take(self.question.answers[self.menu.index - 1])

    def _typed(self, _: object) -> None:
        if self.unfinished and (text := self.box.value.strip()):
            self._take(self.unfinished.filled(text))

    def _take(self, answer: Answer) -> None:
        """Tell a whole answer, or ask for the first thing that it lacks."""
        if not answer.placeholder:
            self.tell(answer.flags)
            return
        self.unfinished = answer
        self.prompt.value = next(value for _, value in answer.flags if answer.placeholder in value)
        self.box.value = ""
        self.box.placeholder = f"{_HINTS.get(answer.placeholder, 'a number')}, then Enter"
        self.box.layout.display = None
