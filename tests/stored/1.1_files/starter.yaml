# Put in your own numbers, and run: sepq solve FILE
Product: Example                      # any name
Demand (per year): 24000              # items
Set-up cost: 300                      # for each lot or order
Holding cost (per year): 1.5          # for one item; or write 20% and give the unit cost

# Optional. Remove the # to use a line.
Production rate (per year): 120000    # while running; inf if the lot arrives at once
Unit cost: 0                          # of making or buying an item
Scrap rate: 0                         # the defective share, such as 2%
# Pack size:                          # the lot is a multiple of this
# Min batch:                          # the smallest lot allowed
# Max batch:                          # the largest lot allowed
# Shelf life (months):                # the longest that a lot may last
# Current lot size:                   # to price today's lot beside the best
