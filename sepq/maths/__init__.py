"""Floor 1: parameters, formulas, the solver and the simulation. NumPy only, and no I/O."""
