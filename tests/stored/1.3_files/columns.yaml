# How sepq reads these columns. Correct a line if need be, and give this file to --columns.
# A line is a header, then `ignore` or an input with its unit, as in `Units/hr: P per hour`.
Artikel: name
Stück/h: P per hour
Preis: C
Lieferzeit: lead_time days
Bestand: on_hand
Bestellt: on_order
Tag: date day first
history:Artikel: name
Menge: D
Kunde: ignore
--set:
  K: '60'
  holding_rate: 25% per year
  hours_per_year: '2000'
  review_period: 7 days
