"""A reader's own file: its columns to correct, the questions that it raises, and the plans that follow."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from pathlib import Path

import ipywidgets as w
from IPython.display import DisplayHandle

from sepq.common.files import PARAMS
from sepq.common.widgets import UPLOAD_LIMIT, Saver, Upload, small
from sepq.common.words import to_html
from sepq.maths.validation import ParameterError

from ..loading.columns_file import columns_text, completed, unsaved
from ..loading.lapses import LAPSED, standing
from ..loading.survey import Survey
from ..plans.questions import Trials
from ..reading.guess.headers import recognise
from ..reading.guess.statements import KEEP, Statement
from ..reading.notes import Flag, Level, Note, Refusal, as_flags
from ..reading.reading import Column
from ..reading.request import Request, input_named
from ..reading.sources.cells import listed
from . import my_files
from .column_rows import column_row
from .my_files import as_told
from .plan_lines import MOST_SHOWN, as_html, plan_lines
from .question_rows import WARNING_COLOUR, QuestionRow, without_flags

_OUT_OF_DATE = "The file or your answers have changed. Run this cell, and those below it, again."
_LIST_FIRST = "Choose your list of products first. Sales that have no list go under 'Your file'."


def _box(hint: str, width: int) -> w.Text:
    return w.Text(placeholder=hint, tooltip=hint, continuous_update=False, layout={"width": f"{width}px"})


def _split_settings(text: str) -> list[str]:
    """Each `name=value` in a line of them. Both a name and a value may have several words.

    >>> _split_settings("set-up cost = 1,200, service level = 99%; h=2 per year lead time=3 days P=9")
    ['set-up cost=1,200', 'service level=99%', 'h=2 per year', 'lead time=3 days', 'P=9']
    """

    def parted(found: re.Match[str]) -> str:
        """Between two signs stand a value and a name. With no mark, the name is the longest that we know."""
        between = found[0]
        marks = list(re.finditer(r"[,;](?=\s*[^\W\d])", between))[-1:]
        gaps = marks or list(re.finditer(r"\s+", between))
        for gap in gaps:
            name, unit, _ = recognise(between[gap.end() :])
            if (name and not unit) or gap is gaps[-1]:
                return f"{between[: gap.start()]};{between[gap.end() :]}"
        return between

    marked = re.sub(r"(?<==)[^=]*(?==)", parted, re.sub(r"\s*=\s*", "=", text))
    return [part.strip() for part in marked.split(";") if part.strip()]


def _values_in(typed: str, flag: str) -> list[str]:
    """Those in the box of a flag. Only a sheet's name is taken whole."""
    if flag == "--set":
        return _split_settings(typed)
    return [typed] if flag in my_files.SHEET_FLAGS else [part.strip() for part in typed.split(";")]


def _plainly(text: str) -> str:
    """A line that must not be missed, as HTML."""
    return f'<div style="line-height:18px;color:{WARNING_COLOUR}">{to_html(text)}</div>'


def _close(widget: w.Widget) -> None:
    """Free a widget and all its parts. ipywidgets keeps each of them until it is closed."""
    parts = [
        *getattr(widget, "children", ()),
        getattr(widget, "layout", None),
        getattr(widget, "style", None),
    ]
    for part in filter(None, parts):
        _close(part)
    widget.close()


def _replace_children(box: w.Box, children: Sequence[w.Widget]) -> None:
    dropped = [child for child in box.children if child not in children]
    box.children = children
    for child in dropped:
        _close(child)


def _subject(told: Statement) -> tuple[str, bool]:
    """Of a column one can say what it gives, and which of its values keep a row."""
    return told.header, told.name == KEEP


def _restated(request: Request, flags: Sequence[Flag]) -> Request:
    """With these flags. A control shows one answer, so a new one replaces the last on its subject."""
    subjects = set(map(_subject, Request(request.source).answered(flags).told))
    kept = [told for told in request.told if _subject(told) not in subjects]
    return replace(request, told=kept).answered(flags)


def _in_words(flag: Flag) -> str:
    """An answer by its header, or a setting as it was typed."""
    name, value = flag
    return repr(value.rpartition("=")[0] if name == "--column" else value)


class ColumnPicker(w.VBox):
    """It starts with the file at `path`; with none, with the file that was last chosen, or with `sample`.

    `overrides` are those of `--set`, and `columns_file` is that of `--columns`. `file` is the present file.
    """

    def __init__(
        self,
        path: str | Path | None = None,
        overrides: Mapping[str, object] = {},
        columns_file: str | Path | None = None,
        *,
        sample: str | Path = PARAMS / "template.yaml",
    ) -> None:
        self.overrides, self.sample = overrides, Path(sample)
        self.chosen = Request(self.sample)
        self.survey: Survey | None = None  # of the chosen file, if one could be made
        self.columns: Sequence[Column] = ()
        self.row_of: dict[tuple[Column, bool], w.HBox] = {}  # by its column, and whether that is overruled
        self.printouts: list[DisplayHandle] = []
        self.filling = False  # true while we fill the boxes, and the user does not

        self.upload = Upload(self._uploaded)
        self.history = Upload(self._history_uploaded, description="Sales history")
        self.upload.layout.width = self.history.layout.width
        self.path = _box("or the path of a file", 230)
        self.sheet = _box("sheet, if several", 130)
        self.history_path = _box("or the path of a history, if any", 230)
        self.history_sheet = _box("sheet of sales", 130)
        self.forget = w.Button(description="Start afresh", tooltip="Forget all that you told of this file")
        self.take_off = w.Button(description="Take off", tooltip="Plan without this history")
        self.settings = _box("such as K=40; holding_rate=25%; hours_per_year=2000", 560)
        self.boxes_by_flag = {
            "--sheet": self.sheet,
            "--history": self.history_path,
            "--history-sheet": self.history_sheet,
            "--set": self.settings,
            "--keep": _box("such as Status=Shipped; Invoice=INV*", 280),
            "--answer": _box("those that you choose below", 240),
        }
        self.saver = Saver("columns.yaml", self._columns_text, self._command)
        self.saver.path.layout.width = "280px"
        self.use = w.Button(description="Use saved", layout={"width": "100px"})
        self.whose, self.title, self.notice, self.cautions, self.plans = (w.HTML() for _ in range(5))
        # It scrolls, and half of its tenth row shows that more follow.
        self.rows = w.VBox(layout={"max_height": "305px", "flex": "none"})
        self.questions = w.VBox(layout={"flex": "none"})
        super().__init__(self._arranged())
        self.add_class("sepq-columns")

        self.path.observe(self._path_typed, "value")
        for flag, box in self.boxes_by_flag.items():
            box.observe(partial(self._flag_typed, flag), "value")
        self.forget.on_click(self._start_afresh)
        self.take_off.on_click(self._take_sales_off)
        self.use.on_click(self._use_saved)
        if path:
            self._open(as_told(str(path), columns_file))
        elif earlier := my_files.remembered():
            self._choose(earlier[0], is_new=True)
        else:
            self._open(self.chosen)

    def _arranged(self) -> list[w.DOMWidget]:
        """The controls, from top to bottom."""
        saving = [self.saver.path, self.saver.button, self.use]
        keep, answers = self.boxes_by_flag["--keep"], self.boxes_by_flag["--answer"]
        return [
            w.HBox([self.upload, self.path, self.sheet, self.forget]),
            w.HBox([self.history, self.history_path, self.history_sheet, self.take_off]),
            self.whose,
            w.HTML(small(f"{UPLOAD_LIMIT} For a larger file, give its path.")),
            self.title,
            self.notice,
            self.rows,
            w.HBox([w.Label("For every product:"), self.settings]),
            w.HBox([w.Label("Only the rows with:"), keep, w.Label("Answers to checks:"), answers]),
            self.cautions,
            self.questions,
            self.plans,
            w.HBox([w.Label("Columns and settings, for next time:"), *saving]),
            self.saver.status,
        ]

    @property
    def file(self) -> Path:
        return Path(self.chosen.label)

    @contextmanager
    def until_it_changes(self) -> Iterator[None]:
        """Show what is printed within, and withdraw that once the file or an answer changes."""
        with redirect_stdout(io.StringIO()) as text:
            yield
        self.printouts.append(DisplayHandle())
        shown = {"text/plain": text.getvalue(), "text/html": as_html(text.getvalue())}
        self.printouts[-1].display(shown, raw=True)

    def _open(self, request: Request) -> None:
        """Show a file, and keep no row of the last one."""
        self.chosen, self.columns, self.row_of = request, (), {}
        self.saver.path.value = str(my_files.beside(self.file, "columns.yaml"))
        my_files.on_screen[:] = [self.file]
        # A history belongs to the list on the screen, so none is taken until the user has chosen a list.
        has_a_list = self.file != self.sample and self.file.is_file()
        self.history.disabled = self.history_path.disabled = not has_a_list
        whose = f"A history that you add now is for {self.file.name}. For another list, choose it first."
        self.whose.value = to_html(whose if has_a_list else _LIST_FIRST)
        _replace_children(self.rows, [])
        self.refresh()

    def _choose(self, request: Request, is_new: bool = False) -> None:
        """Show a file as the user has just chosen or told it, and remember that."""
        if is_new:
            self._open(request)
        else:
            self.chosen = request
            self.refresh()
        if self.survey:
            self.chosen = request = my_files.anchored(request, self.survey)
        self._remember(request)

    def _remember(self, request: Request) -> None:
        try:
            if Path(request.label).is_file():
                my_files.remember(request)
        except OSError as error:
            self.saver.say(f"Other cells and notebooks will not know of this choice: {error}")

    def _standing(self, request: Request) -> Request:
        """Without what has lapsed."""
        return standing(request, self.survey).request if self.survey else request

    def _tell(self, flags: Sequence[Flag], instead_of: str = "") -> None:
        """Add these flags, perhaps in place of all of one name. Those that make no sense are not taken."""
        request = self.chosen.without(instead_of)
        try:  # the lapsed statements have been named, and have lasted until now in case of a wrong upload
            request = _restated(replace(request, told=self._standing(request).told), flags)
        except ParameterError as error:
            self.refresh()
            self.plans.value = _plainly(f"Not taken: {error}") + self.plans.value
            return
        if sheets := [flag for flag, _ in flags if flag in my_files.SHEET_FLAGS]:
            self._remember(request.without(*sheets))  # so that it is chosen among the sheets of today
        self._choose(request)

    def _sales_chosen(self, path: Path) -> None:
        self._choose(replace(self.chosen, history=str(path)), is_new=True)

    def _take_sales_off(self, _: object) -> None:
        self._choose(self.chosen.without("--history", "--history-sheet"), is_new=True)

    def _uploaded(self, upload: Path) -> None:
        self.path.value = ""
        self._choose(as_told(my_files.keep(upload)), is_new=True)

    def _history_uploaded(self, upload: Path) -> None:
        self._sales_chosen(my_files.keep_sales(upload, self.file))

    def _path_typed(self, _: object) -> None:
        if typed := self.path.value.strip(' "'):
            self._choose(as_told(my_files.located(typed)), is_new=True)

    def _flag_typed(self, flag: str, _: object) -> None:
        if self.filling:
            return
        typed = self.boxes_by_flag[flag].value.strip('"')
        if flag == "--history" and typed:
            self._sales_chosen(my_files.located(typed))
        elif flag == "--history":
            self._take_sales_off(None)
        else:
            self._tell([(flag, value) for value in _values_in(typed, flag) if value], instead_of=flag)

    def _start_afresh(self, _: w.Button) -> None:
        """The first press asks, and any other change withdraws that question."""
        if self.forget.button_style:
            my_files.forget(self.file)
            self._open(Request(self.file))
        else:
            self.forget.description, self.forget.button_style = "Forget all?", "warning"
            self.notice.value = _plainly("Press again to forget your answers on this file, and its history.")

    def _use_saved(self, _: w.Button) -> None:
        """Take a copy of the saved answers, so that no later change to their file reaches this plan."""
        before, path = self.chosen, Path(self.saver.path.value.strip()).expanduser()
        if not path.is_file():
            self.saver.say(f"Not used: there is no such file as {path}. Your answers stay as they are.")
            return
        try:
            saved = completed(before.by_columns_file(path))
        except ParameterError as error:
            self.saver.say(f"Not used: {error}")
            return
        self._choose(my_files.as_kept(saved))
        if lost := [_in_words(flag) for flag in before.flags() if flag not in saved.flags()]:
            self.notice.value = _plainly(f"{path.name} replaces what you told of {listed(lost, 100)}.")

    def _request(self) -> Request:
        """All that is told of the file, to be read afresh. The notebook's overrides beat what was told."""
        request = self.chosen.with_settings(self.overrides)
        return completed(replace(request, opened={}))

    def _columns_text(self) -> str:
        if not self.columns:
            raise ParameterError("choose a file that can be read first")
        doubts = [row.question for row in self.questions.children]
        return columns_text(self.columns, doubts, self._standing(self._request()))

    def _command(self) -> str:
        """The command that gives these plans, up to the name of the columns file."""
        request = self._standing(self._request())
        flags = unsaved(self.columns, request)
        if request.history:
            flags.append(("--history", str(Path(str(request.history)).resolve())))
        if request.history_sheet:
            flags.append(("--history-sheet", request.history_sheet))
        words = ["sepq solve", f'"{self.file.resolve()}"', as_flags(flags), "--columns"]
        return " ".join(filter(None, words))

    def _fill_boxes(self, request: Request) -> None:
        """Show the file's name, and all that is told of it but its columns."""
        by = f", read by {to_html(Path(str(request.columns)).name)}" if request.columns else ""
        self.title.value = f"<b>{to_html(my_files.described(request))}</b>{by}"
        self.take_off.layout.display = None if request.history or request.history_sheet else "none"
        self.filling = True
        told = self._standing(request).flags()
        for flag, box in self.boxes_by_flag.items():
            box.value = "; ".join(value for name, value in told if name == flag)
        self.filling = False

    def _show_columns(self, survey: Survey) -> None:
        """A row that has not changed keeps its widgets, and so the focus."""
        self.columns, samples = survey.as_read()
        units_below = [entry.unit for entry in survey.table.entries]  # a history's columns follow, with none
        set_for_all = {column.name for column in self.columns if column.place == "--set"}
        earlier, self.row_of = self.row_of, {}
        for column, cells, unit_below in zip_longest(self.columns, samples, units_below):
            if column.kind != "flag":  # a setting is shown in its box
                key = column, column.name in set_for_all
                self.row_of[key] = earlier.get(key) or column_row(*key, cells, unit_below or "", self._tell)
        _replace_children(self.rows, list(self.row_of.values()))
        self._show_what_overrules()

    def _show_what_overrules(self) -> None:
        """Each value of the settings cell, and each of the box that stands in place of a column."""
        overruled = {column.name: column.header for column, is_overruled in self.row_of if is_overruled}
        for header, value in self._standing(self._request()).settings.items():
            column = overruled.get(input_named(header))
            if column or header in self.overrides:
                place = "The settings cell" if header in self.overrides else "This box"
                effect = f", which overrules {column!r}" if column else ""
                self.cautions.value += _plainly(f"{place} sets {header} = {value}{effect}.")

    def _planned(self) -> tuple[list[str], list[Note]]:
        """Show the columns, and return the lines of the plans and all that there is to say."""
        try:
            my_files.require_no_new_sheet(self._request())
            trials = Trials(self._request())
            with suppress(Refusal):  # it is among the questions
                self.survey = trials.survey
                self._show_columns(trials.survey)
            inquiry = trials.inquiry()
        except Refusal as refusal:
            return [], [refusal.note]
        except OSError as error:
            return [], [Note(Level.FAULT, f"{self.file.name} cannot be read ({error.strerror})")]
        except ParameterError as error:
            return [], [Note(Level.FAULT, str(error))]
        if inquiry.products is None:
            return [], inquiry.questions or list(filter(None, [inquiry.refusal]))
        remarks = [note for note in inquiry.products.said() if not note.answers]
        return plan_lines(inquiry.products), [*inquiry.questions, *remarks]

    def refresh(self) -> None:
        """Read the file as it has been told, and show its columns, questions, plans and notes."""
        self.saver.say()
        self.survey, self.notice.value, self.cautions.value = None, "", ""
        self.forget.description, self.forget.button_style = "Start afresh", ""
        while self.printouts:
            self.printouts.pop().update({"text/plain": _OUT_OF_DATE}, raw=True)
        lines, notes = self._planned()
        self._fill_boxes(self.chosen)
        notes = [note._replace(text=note.text.removeprefix(f"{self.file}: ")) for note in notes]
        if sales := str(self.chosen.history or ""):
            notes = [note._replace(text=note.text.replace(sales, Path(sales).name)) for note in notes]
        questions = [note for note in notes if note.answers]
        _replace_children(self.questions, [QuestionRow(note, self._tell) for note in questions[:MOST_SHOWN]])
        lapses = [note for note in notes if not note.answers and LAPSED in note.text]
        self.cautions.value += "".join(_plainly(without_flags(note)) for note in lapses)
        remarks = [note for note in notes if not note.answers and note not in lapses]
        remarks.sort(key=lambda note: -note.level)
        said = [
            (_plainly if note.level > Level.NOTE else small)(without_flags(note))
            for note in remarks[:MOST_SHOWN]
        ]
        self.plans.value = as_html("\n".join(lines)) + "".join(said)

    def __repr__(self) -> str:
        return "The column picker needs a running notebook."
