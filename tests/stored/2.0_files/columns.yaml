# How sepq reads these columns. Correct a line if need be, and give this file to --columns.
# A line is a header, then `ignore` or an input with its unit, as in `Units/hr: P per hour`.
# A line that sepq guessed is no answer of yours until you change it, or remove its comment.
SKU: name
Site: ignore  # sepq guessed: ignore
Annual holding cost: h per year  # sepq guessed: h per year
Lead time (days): lead_time days  # sepq guessed: lead_time days
Date: date  # sepq guessed: date
Document: ignore  # sepq guessed: ignore
history:SKU: name
Qty: D  # sepq guessed: D
--sheet: Dec
--among:
- Nov
- Dec
--set:
  K: '40'
--keep:
  Site:
  - North
  Document:
  - INV-*
--answer:
  copies: drop
  period:Aug 2026: unfinished
  start:B: launched
