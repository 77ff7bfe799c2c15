"""A history of sales, summed up into a demand and its spread for each product.

`surveying` is the way in. `layout` finds a history's columns, and `recognising` tells whether a file of
products is one. `joining` or `own` says whose each row is. `sales` reads the rows, `screening` names those
that cannot count, `demand` sums up the others, and `summary` adds that to the table of products.

Only a history loads pandas, so `surveying` and `recognising` import the modules that need it late.
"""
