# How sepq reads these columns. Correct a line if need be, and give this file to --columns.
# A line is a header, then `ignore` or an input with its unit, as in `Units/hr: P per hour`.
Product: name
Moved/mo: D per month
Holding cost (per year): h per year
Loss %: theta percent
Unit cost: C
Bin qty: ignore
--set:
  K: '40'
# Not saved, as it is a choice or replaces a column: --set "C=6"
