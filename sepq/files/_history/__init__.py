"""A history of sales, summed up into a demand and its spread for each product.

`layout` finds its columns, `records` lists its sales, `periods` sorts their dates into periods, `demand`
sums them up, and `surveying` joins the result to the table of products. Only a history loads pandas.
"""
