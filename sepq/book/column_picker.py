"""A reader's own file: its columns to correct, the questions that it raises, and the plans that follow."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

import ipywidgets as w

from ..files._request import Request
from ..files.apply.products import Products
from ..files.columns_file import columns_text, unsaved
from ..files.guess.source import survey
from ..files.guess.statements import Statement
from ..files.notes import Flag, Level, Note, Refusal, as_flags
from ..files.plants import parse_settings
from ..files.reading import Column
from ..maths.notation import CASES
from ..maths.validation import ParameterError
from ..planner._questions import inquire
from ..planner.batch import Planning
from ..planner.cautions import Findings
from ..planner.printout import by_product, plans_text
from . import _my_files
from ._column_rows import INPUTS, TIMES, as_flag, column_row, units_for
from ._my_files import ToldFile, as_told
from ._question_rows import WARNING_COLOUR, QuestionRow, without_flags
from .file_widgets import UPLOAD_LIMIT, Saver, Upload, _close, small
from .tables import to_html

__all__ = ["INPUTS", "MOST_SHOWN", "TIMES", "ColumnPicker", "units_for"]

MOST_SHOWN = 20  # products, questions and notes


def _box(hint: str, width: int) -> w.Text:
    return w.Text(placeholder=hint, tooltip=hint, continuous_update=False, layout={"width": f"{width}px"})


def _split_settings(text: str) -> list[str]:
    """Each `name=value` in a line of them.

    >>> _split_settings("K = 40, holding_rate=25% a year; days_per_year=250")
    ['K=40', 'holding_rate=25% a year', 'days_per_year=250']
    """
    tight = re.sub(r"\s*=\s*", "=", text)
    parts = re.split(r";|[,\s]+(?=[^\W\d]\w*=)", tight)
    return [part.strip() for part in parts if part.strip()]


def _replace_children(box: w.Box, children: Sequence[w.Widget]) -> None:
    dropped = [child for child in box.children if child not in children]
    box.children = children
    for child in dropped:
        _close(child)


def _plan_lines(products: Products) -> list[str]:
    plans = by_product(Findings(products).watch(Planning(products, ["balanced"], list(CASES))))
    lines = plans_text(plans[:MOST_SHOWN], products)
    if len(plans) > MOST_SHOWN:
        lines.append(f"These are the first {MOST_SHOWN} of {len(plans):,} products.")
    return lines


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
        sample: str | Path | None = None,
    ) -> None:
        self.overrides = overrides
        self.chosen: ToldFile | None = None
        self.columns: Sequence[Column] = ()
        self.filling = False  # true while we fill the boxes, and the user does not

        self.upload = Upload(self._uploaded)
        self.path = _box("or the path of a file", 230)
        self.sheet = _box("sheet, if several", 130)
        self.history = Upload(self._history_uploaded, description="Sales history")
        self.forget = w.Button(description="Start afresh", tooltip="Forget all that you told of this file")
        self.settings = _box("such as K=40; holding_rate=25%; hours_per_year=2000", 560)
        self.saver = Saver("columns.yaml", self._columns_text, self._command)
        self.use = w.Button(description="Use saved", layout={"width": "100px"})
        self.title, self.plans = w.HTML(), w.HTML()
        self.rows = w.VBox(layout={"max_height": "290px", "flex": "none"})
        self.questions = w.VBox(layout={"flex": "none"})
        super().__init__(self._arranged())
        self.add_class("sepq-columns")

        self.path.observe(self._path_typed, "value")
        self.sheet.observe(self._sheet_typed, "value")
        self.settings.observe(self._settings_typed, "value")
        self.forget.on_click(self._start_afresh)
        self.use.on_click(self._use_saved)
        if path:
            self._open(as_told(str(path), columns_file))
        elif earlier := _my_files.remembered():
            self._open(earlier[0])
        elif sample:
            self._open(ToldFile(Path(sample)))

    def _arranged(self) -> list[w.DOMWidget]:
        files = [self.upload, self.path, self.sheet, self.history, self.forget]
        saving = [self.saver.path, self.saver.button, self.use]
        return [
            w.HBox(files, layout={"flex_flow": "row wrap"}),
            w.HTML(small(f"{UPLOAD_LIMIT} For a larger file, give its path.")),
            self.title,
            self.rows,
            w.HBox([w.Label("For every product:"), self.settings]),
            self.questions,
            self.plans,
            w.HBox([w.Label("Columns and settings, for next time:"), *saving]),
            self.saver.status,
        ]

    @property
    def file(self) -> Path:
        return self.chosen.path if self.chosen else Path()

    def show(self, path: str | Path, told: Sequence[Statement] = ()) -> None:
        """Turn to another file, with what is remembered of it and these statements."""
        self._open(as_told(path).telling(map(as_flag, told)))

    def _open(self, file: ToldFile) -> None:
        self.chosen, self.columns = file, ()
        _replace_children(self.rows, [])
        self.refresh()

    def _choose(self, file: ToldFile) -> None:
        """Show a file as the user has just chosen or told it, and remember that."""
        if file.path == self.file:
            self.chosen = file
            self.refresh()
        else:
            self._open(file)
        try:
            if file.path.is_file():
                _my_files.remember(file)
        except OSError as error:
            self.saver.say(f"Other cells and notebooks will not know of this choice: {error}")

    def _tell(self, flags: Sequence[Flag]) -> None:
        if self.chosen:
            self._choose(self.chosen.telling(flags))

    def _uploaded(self, upload: Path) -> None:
        self.columns = ()  # a file of the same name has other values
        self._choose(as_told(_my_files.keep(upload)))

    def _history_uploaded(self, upload: Path) -> None:
        self._tell([("--history", str(_my_files.keep(upload)))])

    def _path_typed(self, _: object) -> None:
        if typed := self.path.value.strip(' "'):
            self._choose(as_told(typed))

    def _sheet_typed(self, _: object) -> None:
        if self.chosen and not self.filling:
            flags = [("--sheet", self.sheet.value)] if self.sheet.value else []
            self._choose(self.chosen.without("--sheet").telling(flags))

    def _settings_typed(self, _: object) -> None:
        if self.chosen and not self.filling:
            flags = [("--set", setting) for setting in _split_settings(self.settings.value)]
            self._choose(self.chosen.without("--set").telling(flags))

    def _start_afresh(self, _: w.Button) -> None:
        if self.chosen:
            _my_files.forget(self.file)
            self._open(ToldFile(self.file))

    def _use_saved(self, _: w.Button) -> None:
        if self.chosen:
            self._choose(self.chosen.by_columns_file(Path(self.saver.path.value.strip()).expanduser()))

    def _columns_text(self) -> str:
        if not self.chosen or not self.columns:
            raise ParameterError("choose a file first")
        doubts = [row.question for row in self.questions.children]
        return columns_text(self.columns, doubts, self.chosen.request(self.overrides))

    def _command(self) -> str:
        """The command that gives these plans, up to the name of the columns file."""
        file = self.chosen or ToldFile(self.file)
        flags = unsaved(self.columns, file.request(self.overrides))
        if history := file.value("--history"):
            flags.append(("--history", str(Path(history).resolve())))
        words = ["sepq solve", f'"{file.path.resolve()}"', as_flags(flags), "--columns"]
        return " ".join(filter(None, words))

    def _fill_boxes(self, file: ToldFile) -> None:
        history = file.value("--history")
        beside = f", with the sales in <b>{to_html(Path(history).name)}</b>" if history else ""
        by = f", read by {to_html(file.columns.name)}" if file.columns else ""
        self.title.value = f"<b>{to_html(file.path.name)}</b>{beside}{by}"
        self.filling = True
        self.sheet.value = file.value("--sheet") or ""
        self.settings.value = "; ".join(file.values("--set"))
        self.filling = False

    def _show_columns(self, request: Request) -> None:
        """A row that has not changed keeps its widgets, and so the focus."""
        settings = parse_settings(request.settings)
        table, columns = survey(request.source, request.told, settings, request.sheet, request.encoding)
        earlier = dict(zip(self.columns, self.rows.children, strict=False))
        rows = [
            earlier.get(column) or column_row(column, entry, self._tell)
            for column, entry in zip(columns, table.entries, strict=True)
            if column.kind != "flag"
        ]
        self.columns = columns
        _replace_children(self.rows, rows)

    def _planned(self, file: ToldFile) -> tuple[list[str], list[Note]]:
        """Show the columns, and return the lines of the plans and all that there is to say."""
        try:
            request = file.request(self.overrides)
            with suppress(Refusal):  # it is among the questions
                self._show_columns(request)
            inquiry = inquire(request)
        except Refusal as refusal:
            return [], [refusal.note]
        except OSError as error:
            return [], [Note(Level.FAULT, f"{file.path.name} cannot be read ({error.strerror})")]
        except ParameterError as error:
            return [], [Note(Level.FAULT, str(error))]
        if inquiry.products is None:
            return [], inquiry.questions or list(filter(None, [inquiry.refusal]))
        remarks = [note for note in inquiry.products.said() if not (note.answers or note.remedy)]
        return _plan_lines(inquiry.products), [*inquiry.questions, *remarks]

    def refresh(self) -> None:
        """Read the file as it has been told, and show its columns, questions, plans and notes."""
        if not self.chosen:
            return
        self.saver.say()
        self._fill_boxes(self.chosen)
        lines, notes = self._planned(self.chosen)
        notes = [note._replace(text=note.text.removeprefix(f"{self.file}: ")) for note in notes]
        questions = [QuestionRow(note, self._tell) for note in [n for n in notes if n.answers][:MOST_SHOWN]]
        _replace_children(self.questions, questions)
        remarks = sorted((note for note in notes if not note.answers), key=lambda note: -note.level)
        said = [
            small(without_flags(note), WARNING_COLOUR if note.level > Level.NOTE else "inherit")
            for note in remarks[:MOST_SHOWN]
        ]
        text = to_html("\n".join(lines))
        self.plans.value = f'<pre style="line-height:1.3;overflow:auto">{text}</pre>{"".join(said)}'

    def __repr__(self) -> str:
        return "The column picker needs a running notebook."
