"""A file's columns, each with a sample and drop-downs to correct it, above the plans that follow."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import ipywidgets as w

from ..files.columns_file import columns_text, statements
from ..files.guess.source import survey
from ..files.guess.statements import Statement, statement
from ..files.inputs import NUMERIC, TEXTS
from ..files.notes import Level, Note, Refusal
from ..files.plants import read
from ..files.reading import Column
from ..files.sources.cells import listed, text_of
from ..files.table import Entry
from ..maths.validation import ParameterError
from ..planner.batch import Planning
from ..planner.cautions import Findings
from ..planner.plan_tables import meaning_of
from ..planner.printout import by_product, plans_text
from .file_widgets import UPLOAD_LIMIT, Saver, Upload, _close, small
from .tables import to_html

MOST_SHOWN = 20  # products
TIMES = ("year", "quarter", "month", "week", "day", "shift", "hour", "minute")
INPUTS = [("ignore it", "ignore"), *((meaning_of(name), name) for name in (*TEXTS[:1], *NUMERIC, *TEXTS[1:]))]
INPUTS.insert(4, ("Demand: one period of a history", "history"))


def units_for(name: str) -> list[str]:
    """The units that a column of this input may be in. The first is none."""
    name = "D" if name == "history" else name
    declared = NUMERIC[name].unit if name in NUMERIC else ""
    units = [""]
    if "/time" in declared:
        units += [f"per {time}" for time in TIMES]
    elif "time" in declared:
        units += [f"{time}s" for time in TIMES]
    if "share" in declared or name == "h":
        units += [f"percent {unit}".strip() for unit in units]
    return units


class ColumnPicker(w.VBox):
    """It starts with the file at `path`. `overrides` are those of `--set`."""

    def __init__(self, path: str | Path | None = None, overrides: Mapping[str, Any] = {}) -> None:
        self.overrides, self.file = overrides, Path()
        self.told: list[Statement] = []
        self.columns: Sequence[Column] = ()

        def box(hint: str, width: int) -> w.Text:
            return w.Text(
                placeholder=hint, tooltip=hint, continuous_update=False, layout={"width": f"{width}px"}
            )

        self.upload, self.path = Upload(self.show), box("or the path of a file", 230)
        self.sheet, self.settings = (
            box("sheet, if several", 120),
            box("calendar, such as hours_per_year=2000", 260),
        )
        self.saver = Saver("columns.yaml", lambda: columns_text(self.columns), "sepq solve FILE --columns")
        self.use = w.Button(description="Use saved", layout={"width": "100px"})
        self.title, self.plans, self.rows = w.HTML(), w.HTML(), w.VBox(layout={"max_height": "340px"})
        limit = w.HTML(small(f"{UPLOAD_LIMIT} For a larger file, give its path."))
        top = w.HBox([self.upload, self.path, self.sheet, self.settings], layout={"flex_flow": "row wrap"})
        saving = w.HBox([w.Label("Columns for next time:"), self.saver.path, self.saver.button, self.use])
        super().__init__([top, limit, self.title, self.rows, saving, self.saver.status, self.plans])
        self.add_class("sepq-columns")
        self.path.observe(lambda change: self.show(change.new.strip(' "')) if change.new else None, "value")
        self.sheet.observe(lambda _: self.show(self.file), "value")
        self.settings.observe(lambda _: self.refresh(), "value")
        self.use.on_click(self._use_saved)
        if path:
            self.show(path)

    def show(self, path: str | Path, told: Sequence[Statement] = ()) -> None:
        """Start afresh with another file."""
        self.file, self.told, self.columns = Path(path).expanduser(), list(told), ()
        self._replace_rows([])
        self.title.value = f"<b>{to_html(self.file.name)}</b>"
        self.refresh()

    def _use_saved(self, _: w.Button) -> None:
        try:
            self.show(self.file, statements(self.saver.path.value.strip()))
        except ParameterError as error:
            self.saver.say(str(error))

    def _replace_rows(self, rows: Sequence[w.HBox]) -> None:
        dropped = [row for row in self.rows.children if row not in rows]
        self.rows.children = rows
        for row in dropped:
            _close(row)

    def _row(self, column: Column, entry: Entry) -> w.HBox:
        """A column's header and first values, and the drop-downs for its input and its unit."""
        name = "history" if column.history else column.name or "ignore"
        unit = column._replace(history=False, or_none=False).statement().partition(" ")[2]
        inputs = w.Dropdown(options=INPUTS, value=name, layout={"width": "230px"})
        options = [(text or "no unit", text) for text in dict.fromkeys([*units_for(name), unit])]
        units = w.Dropdown(options=options, value=unit, layout={"width": "170px"})

        def corrected(change: Any) -> None:
            kept = units.value if change.owner is units or units.value in units_for(inputs.value) else ""
            said = {"history": f"D {kept} history", "ignore": None}.get(
                inputs.value, f"{inputs.value} {kept}"
            )
            self.told = [s for s in self.told if s.saved or s.header != column.address] + [
                statement(column.address, said)
            ]
            self.refresh()

        inputs.observe(corrected, "value")
        units.observe(corrected, "value")
        sample = listed([text_of(cell)[:20] for cell in entry.cells[:50] if cell != ""][:3])
        label = w.HTML(
            f"<b>{to_html(column.header or entry.position)}</b> {to_html(sample)}", layout={"width": "330px"}
        )
        return w.HBox([label, inputs, units], layout={"flex": "none"})

    def _planned(self) -> tuple[list[str], list[Note]]:
        pairs = (text.partition("=")[::2] for text in self.settings.value.replace(";", " ").split())
        products = read(
            self.file, {**self.overrides, **dict(pairs)}, self.sheet.value or None, told=self.told
        )
        findings = Findings(products)
        plans = by_product(findings.watch(Planning(products, ["balanced"], [1, 2])))
        products = findings.noted()
        lines = plans_text(plans[:MOST_SHOWN], products)
        if len(plans) > MOST_SHOWN:
            lines.append(f"These are the first {MOST_SHOWN} of {len(plans):,} products.")
        return lines, products.said()

    def refresh(self) -> None:
        """Read the file as it has been told, and show its columns, plans and notes."""
        self.saver.say()
        try:
            table, columns = survey(self.file, self.told, sheet=self.sheet.value or None)
            rows, old = list(self.rows.children), self.columns
            self._replace_rows(
                [
                    rows[j] if j < len(old) and old[j] == column else self._row(column, entry)
                    for j, (column, entry) in enumerate(zip(columns, table.entries, strict=True))
                ]
            )
            self.columns = columns
            lines, notes = self._planned()
        except Refusal as refusal:
            lines, notes = [], [refusal.note]
        except (ParameterError, OSError) as error:
            lines, notes = [], [Note(Level.FAULT, str(error))]
        said = [
            small(
                note.line(self.file.name).replace(f"{self.file}: ", ""),
                "#D55E00" if note.level > Level.NOTE else "inherit",
            )
            for note in sorted(notes, key=lambda note: -note.level)[:MOST_SHOWN]
        ]
        text = to_html("\n".join(lines))
        self.plans.value = f'<pre style="line-height:1.3;overflow:auto">{text}</pre>{"".join(said)}'

    def __repr__(self) -> str:
        return "The column picker needs a running notebook."
