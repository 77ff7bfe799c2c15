"""The shared machine's notebook poses the same integer programs for any plant, and those are slow."""

import pickle
from unittest.mock import patch

from scipy.optimize import milp

_SOLUTIONS = {}


def _remembered(*arguments, **options):
    program = pickle.dumps((arguments, options))
    if program not in _SOLUTIONS:
        _SOLUTIONS[program] = milp(*arguments, **options)
    return _SOLUTIONS[program]


def programs_solved_once():
    return patch("scipy.optimize.milp", _remembered)
