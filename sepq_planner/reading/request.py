"""The one record of how to read a file, whether that came from flags, arguments or the picker."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

from .guess.headers import recognise
from .guess.statements import KEEP, Statement, as_flag, statement
from .notes import Flag, Note
from .replies import Replies, checked_reply
from .table import Table
from .types import Columns, Keep, Raw, Settings, Source

IN_A_COLUMNS_FILE = ("--column", "--ignore", "--keep", "--answer", "--set")
REPEATABLE = (*IN_A_COLUMNS_FILE, "--free")  # each use adds a value


def subject(flag: Flag) -> Flag:
    """What a flag is about. Of two with one subject, the later replaces the earlier.

    >>> subject(("--set", "set-up cost=40")) == subject(("--set", "K=50"))
    True
    """
    name, value = flag
    if name == "--set":
        return name, input_named(value.partition("=")[0].strip())
    return flag if name in REPEATABLE else (name, "")


def later_wins(flags: Iterable[Flag]) -> list[Flag]:
    """The flags, with only the last on each subject."""
    return list({subject(flag): flag for flag in flags}.values())


def input_named(header: str) -> str:
    return recognise(header).name or header


def same_gap(name: str | None) -> str | None:
    """The input, with a holding rate counted as `h`, since either does for the other."""
    return "h" if name == "holding_rate" else name


@dataclass(frozen=True)
class Request:
    """A source, and all that its user has said about how to read it."""

    source: Source
    settings: Settings = field(default_factory=dict)  # those of --set, as typed
    sheet: str | None = None
    encoding: str | None = None
    told: Sequence[Statement] = ()  # by --column, --ignore, --keep or a columns file
    whole: bool = True  # the lot rules must leave a whole number of runs or packs; a schedule needs none
    saved: Settings = field(default_factory=dict)  # the settings that a columns file gave
    history: Source | None = None  # of sales
    history_sheet: str | None = None
    # The history's cells, once they are read. A request shares them with those that its answers give.
    opened: dict[tuple, tuple] = field(default_factory=dict, compare=False, repr=False)
    # To try an answer quickly on a large file: its table as found before, and the products to read.
    found: Table | None = None
    only: Sequence[int] | None = None
    columns: Columns | None = None  # a columns file that has yet to be opened; all the above beats it
    stopgaps: frozenset[str] = frozenset()  # the inputs whose kept setting lapses once a column gives them
    replies: Replies = field(default_factory=dict)  # by --answer
    lapsed: Sequence[Note] = ()  # what its columns file held that no longer applies

    @property
    def label(self) -> Path | str:
        """What messages call the source."""
        if isinstance(self.source, (str, PathLike)):
            return Path(self.source)
        return f"the {type(self.source).__name__}"

    def kept_of(self, table: Table) -> list[int]:
        """The positions in `only` that a table has, or else its first: an answer may leave fewer products."""
        return [i for i in self.only or () if i < len(table.places)] or [0]

    def with_settings(self, settings: Mapping[str, Raw]) -> "Request":
        """With these settings in place of earlier ones for the same inputs, however those were spelt."""
        inputs = set(map(input_named, settings))
        kept = {
            header: value
            for header, value in self.settings.items()
            if header in settings or input_named(header) not in inputs
        }
        return replace(self, settings={**kept, **settings}, stopgaps=self.stopgaps - inputs)

    def answered(self, flags: Iterable[Flag]) -> "Request":
        """The request with an answer's flags added. Those that are not about reading change nothing."""
        request = self
        for flag, value in flags:
            if flag == "--column":
                header, _, said = value.rpartition("=")
                request = replace(request, told=[*request.told, statement(header, said)])
            elif flag == "--ignore":
                request = replace(request, told=[*request.told, statement(value, None)])
            elif flag == "--keep":
                header, _, kept = value.partition("=")
                request = replace(
                    request, told=[*request.told, Statement(header.strip(), KEEP, kept.strip())]
                )
            elif flag == "--answer":
                key, _, reply = value.rpartition("=")
                request = replace(request, replies={**request.replies, **checked_reply(key, reply)})
            elif flag == "--set":
                name, _, typed = value.partition("=")
                request = request.with_settings({name.strip(): typed.strip()})
            elif flag == "--sheet":
                request = replace(request, sheet=value, found=None)
            elif flag == "--history":
                request = replace(request, history=value, found=None)
            elif flag == "--history-sheet":
                request = replace(request, history_sheet=value, found=None)
            elif flag == "--encoding":
                request = replace(request, encoding=value)
        return request

    def with_arguments(self, keep: Keep, answers: Replies | None) -> "Request":
        """With `--keep` and `--answer` as Python gives them."""
        flags = [("--answer", f"{key}={reply}") for key, reply in (answers or {}).items()]
        for header, values in (keep or {}).items():
            several = values if isinstance(values, (list, tuple, set)) else [values]
            flags += [("--keep", f"{header}={value}") for value in several]
        return self.answered(flags)

    def flags(self) -> list[Flag]:
        """The flags that say all this of a file, but for its columns file."""
        named = {
            "--sheet": self.sheet,
            "--encoding": self.encoding,
            "--history": self.history,
            "--history-sheet": self.history_sheet,
        }
        return [
            *map(as_flag, self.told),
            *(("--answer", f"{key}={reply}") for key, reply in self.replies.items()),
            *(("--set", f"{header}={value}") for header, value in self.settings.items()),
            *((flag, str(value)) for flag, value in named.items() if value),
        ]

    def without(self, *names: str) -> "Request":
        """With none of the flags that have these names."""
        kept = [flag for flag in self.flags() if flag[0] not in names]
        request = Request(self.source, whole=self.whole, columns=self.columns).answered(kept)
        told = [told for told in self.told if as_flag(told)[0] not in names]  # a flag is never a kept one
        stopgaps = self.stopgaps.intersection(map(input_named, request.settings))
        return replace(request, told=told, stopgaps=stopgaps)

    def by_columns_file(self, path: Path) -> "Request":
        """With that file in place of all that it can hold."""
        return replace(self.without(*IN_A_COLUMNS_FILE), columns=path.resolve())
