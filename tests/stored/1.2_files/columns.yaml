# How sepq reads these columns. Correct a line if need be, and give this file to --columns.
# A line is a header, then `ignore` or an input with its unit, as in `Units/hr: P per hour`.
Artikel: name
KW1: D per week history or none
KW2: D per week history or none
KW3: D per week history or none
Stück/h: P per hour
Rüstkosten: K
Lagerkosten: h per year
Käufer: ignore
