"""What the widgets share: taking a file from the browser, and saving one."""

from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import ipywidgets as w

from ..maths.validation import ParameterError
from .files import SUFFIXES, replacing
from .words import to_html

UPLOAD_LIMIT = "An upload of over 10 MB may vanish without a word."
_TAKEN = datetime.fromtimestamp(0, UTC)  # the date that we give an upload once we have its content


def small(text: str) -> str:
    """A line of small print, as HTML."""
    if not text:
        return ""
    return f'<div style="font-size:11px;line-height:15px">{to_html(text)}</div>'


class Upload(w.FileUpload):
    """Hands each file to `take`, alone in a folder that lasts as long as the widget."""

    value: tuple[dict[str, Any], ...]  # the name and content of each file just sent

    def __init__(self, take: Callable[[Path], None], description: str = "Your file") -> None:
        super().__init__(
            accept=",".join(SUFFIXES),
            description=description,
            tooltip=UPLOAD_LIMIT,
            layout={"width": f"{50 + 8 * len(description)}px"},
        )
        self.take = take
        self.folders: list[TemporaryDirectory[str]] = []
        self.observe(self._uploaded, "value")

    def _uploaded(self, _: object) -> None:
        sent = [file for file in self.value if file["last_modified"] != _TAKEN]
        if not sent:
            return
        # The button shows how many files it holds, so it keeps their names. Sending one again is a change.
        self.value = tuple({**file, "content": memoryview(b""), "last_modified": _TAKEN} for file in sent)
        for file in sent:
            self.folders.append(TemporaryDirectory(prefix="sepq-"))
            path = Path(self.folders[-1].name, Path(file["name"]).name)
            path.write_bytes(file["content"])
            self.take(path)


class Saver:
    """A box for a YAML file's name, and a button that asks before it overwrites.

    `use` gives the command that reads the saved file, up to that file's name.
    """

    def __init__(self, name: str, content: Callable[[], str], use: Callable[[], str]) -> None:
        self.content, self.use = content, use
        self.may_overwrite = False
        self.path = w.Text(name, tooltip="The file to save to", layout={"width": "150px"})
        self.button = w.Button(description="Save", layout={"width": "100px"})
        self.status = w.HTML(layout={"margin": "0"})
        self.path.observe(lambda _: self.say(), "value")
        self.button.on_click(self._save)

    def say(self, *lines: str, asking: bool = False) -> None:
        """Show these lines below the button. If they ask whether to overwrite, the next press does."""
        self.may_overwrite = asking
        self.button.description = "Overwrite?" if asking else "Save"
        self.button.button_style = "warning" if asking else ""
        self.status.value = "".join(map(small, lines))

    def _save(self, _: w.Button) -> None:
        """Write the file and say how to use it, or say why it is not written."""
        try:
            path = Path(self.path.value.strip()).expanduser()
            if path.suffix.lower() not in (".yaml", ".yml"):
                raise ParameterError("the file name must end in .yaml")
            text = self.content()
            if path.exists() and not self.may_overwrite:
                self.say(f"{path} exists. Press again to overwrite it, or change the name.", asking=True)
                return
            with replacing(path) as draft:
                draft.write_text(text, encoding="utf-8")
        except (ValueError, OSError, RuntimeError) as error:
            self.say(f"Not saved: {error}")
        else:
            self.say(f'Saved. To use it: {self.use()} "{path.resolve()}"')
