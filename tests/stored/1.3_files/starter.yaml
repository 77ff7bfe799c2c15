# Put in your own numbers, and run: sepq solve FILE
Product: Example                          # any name
Demand (per year): 24000                  # items
Set-up cost: 300                          # for each lot or order
Holding cost (per year): 1.5              # for one item; or write 20% and give the unit cost

# Optional. Remove the # to use a line.
Production rate (per year): 120000        # while running; inf if it is bought in
Unit cost: 0                              # of making or buying an item; 0 if you do not know
Scrap rate: 0                             # the defective share, such as 2%
# Pack size:                              # the lot is a multiple of this
# Min batch:                              # the smallest lot allowed
# Max batch:                              # the largest lot allowed
# Shelf life (months):                    # the longest that a lot may last
# Current lot size:                       # to price today's lot beside the best
# Lead time (days):                       # from releasing a lot until it meets demand
# Demand standard deviation (per week):   # of one week's demand, for a safety stock
# Service level:                          # the share of cycles with no shortage; 95% if blank
# Machine:                                # products on one machine are scheduled together
# Changeover (hours):                     # the machine's time to change to this product
# Maintenance interval (hours):           # of running, between two stops
# Maintenance time (hours):               # the length of a stop; needed with an interval
# Maintenance cost:                       # of one stop; needed with an interval
# Deliveries:                             # for each lot; blank if demand draws on the stock steadily
# Delivery cost:                          # of one trip; needed with deliveries

# Your working calendar, for times in hours.
# Working hours per day: 8
# Working days per year: 250
