"""A history of sales, summed up into a demand and its spread for each product.

`layout` finds a history's columns, `recognising` tells whether a file that is given alone is one, and
`reshaping` gives it a row for each sale. `joining` or `own` says whose each row is, and `namesakes` asks
where that is open. `sales` reads the rows, `screening` names those that cannot count, and `kinds` and
`doubts` check the others. `demand` sums them up, and `summary` adds that to the table of products. A date
goes from its `spelling` to `days`, and those to `periods`.

Only a history loads pandas, so `loading.survey` imports the modules that need it late.
"""
