"""Floor 3: figures, tables, widgets, the notebook runner and the command line."""
