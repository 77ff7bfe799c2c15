"""Release 1.0's place for `sepq solve`."""

from sepq.commands.solve import plan_file

__all__ = ["plan_file"]
