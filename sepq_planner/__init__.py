"""The application for planners: from a file of products to lots, orders, timetables and reports.

All of this package is internal, and may change in any release. Use it through `sepq`. README.md has its map.
"""

import lazy_loader

# __init__.pyi lists what `sepq` may call. Each name is loaded on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
