"""Floor 3: figures, tables, reports and the explorer."""

from .. import legacy

__path__.append(legacy.folder(__name__))
