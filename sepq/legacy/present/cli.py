"""Release 1.0's place for the command line."""

from sepq.commands.main import main, parser

__all__ = ["main", "parser"]
