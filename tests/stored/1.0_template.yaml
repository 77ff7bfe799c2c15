# Copy this file, put in your own numbers, and run:  sepq solve FILE
# The numbers below describe a made-up moulding line.
# Use ONE time unit and one currency throughout. Here they are weeks and dollars.
name: Moulding line

# The plant
P: 5000       # production rate while the machine runs, items per week
D: 2000       # demand rate, items per week
t_p: 0.4      # run time between two maintenance stops, weeks
t_m: 0.03     # length of a maintenance stop, weeks
theta: 0.04   # share of the output that is defective (0.04 or 4%)
n: 4          # shipments per lot

# Costs. Write 0 for one that you do not have.
C: 6          # making or buying an item, $
C_s: 0.5      # disposing of a defective item, $
K: 900        # setting up for a lot, $
K_s: 40       # restarting after a stop, $
K_m: 120      # a maintenance stop, $
h: 0.04       # holding an item for a week, cost of capital included, $
K_T: 150      # one vehicle's trip, $

# Emission costs: tonnes of CO2e times the carbon price
C_ep: 0.2     # per item made, $
C_ei: 0.004   # per item held for a week, $
C_et: 12      # per trip, $
C_em: 3       # per maintenance stop, $
carbon_price: 80   # $ per tonne; optional, and only turns the costs above into tonnes

# Optional, for the balanced model. Remove the # to use a line.
# h_b: 0.09               # the customer's cost of holding an item for a week, $
# vehicle_capacity: 1500  # items per vehicle
# theta_sd: 0.01          # standard deviation of the defect share from lot to lot
# rework_share: 0.5       # share of the defectives that is reworked
# P_r: 2500               # rework rate, items per week
# C_r: 2                  # reworking an item, $
# wear: 0.05              # growth of the defect share per week of running

# Optional: let sepq choose more than the lot.
# free: [n, t_p]
# t_p_min: 0.1            # the shortest and the longest run allowed, weeks
# t_p_max: 2
# emission_cap: 6         # tonnes per week
