"""Floor 2: searches and sweeps on top of the solver. It touches no file."""
