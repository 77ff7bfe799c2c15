"""Floor 4: one file per command, and the running of notebooks behind `reproduce`."""
