"""Floor 2: studies built on the solver."""
