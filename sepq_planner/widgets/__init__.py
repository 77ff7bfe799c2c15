"""Notebook 20's picker, the files that it remembers, and the explorer's presets."""
