"""The sustainable EPQ model of Fallahi, Azimi-Dastgerdi and Mokhtari (2023): reproduced and extended."""

import lazy_loader

__version__ = "2.0.0"
# The names are in __init__.pyi. Each is loaded on first use, so a program pays only for what it calls.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
