"""Floor 2: reading plants and writing results.

A file passes through stages, each of which hands a plain value to the next:
`delimited` or `workbooks` → cells → `layout` or `documents` → `table` → `quantities` → `plants`.
"""
