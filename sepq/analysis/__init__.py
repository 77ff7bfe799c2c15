"""Floor 2: what is computed on top of the solver."""

from .. import legacy

__path__.append(legacy.folder(__name__))
