"""Functions for a model's formulas. Each takes numbers, arrays and SymPy symbols alike."""

import sys
from types import ModuleType

import numpy as np

from .arrays import Value


def _library(*values: Value) -> ModuleType:
    """SymPy for its own expressions, which only a program that has loaded it can have; else NumPy."""
    return sys.modules["sympy"] if any(hasattr(value, "free_symbols") for value in values) else np


def exp(y: Value) -> Value:
    return _library(y).exp(y)


def log(y: Value) -> Value:
    """The natural logarithm."""
    return _library(y).log(y)


def sqrt(y: Value) -> Value:
    return _library(y).sqrt(y)


def minimum(a: Value, b: Value) -> Value:
    return np.minimum(a, b) if (library := _library(a, b)) is np else library.Min(a, b)


def maximum(a: Value, b: Value) -> Value:
    return np.maximum(a, b) if (library := _library(a, b)) is np else library.Max(a, b)


def where(condition: Value, a: Value, b: Value) -> Value:
    """`a` where the condition holds, and `b` elsewhere.

    >>> where(np.array([500, 2000]) >= 1000, 45, 50)
    array([50, 45])
    """
    if (library := _library(condition, a, b)) is np:
        return np.where(condition, a, b)
    return library.Piecewise((a, condition), (b, True))
