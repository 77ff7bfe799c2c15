# How sepq reads these columns. Correct a line if need be, and give this file to --columns.
# A line is a header, then `ignore` or an input with its unit, as in `Units/hr: P per hour`.
Product: name
Annual demand: D per year
Holding cost (per year): h per year
Lead time (days): lead_time days
On hand: on_hand
Promised: reserved
--set:
  K: '50'
  decimal_mark: comma
