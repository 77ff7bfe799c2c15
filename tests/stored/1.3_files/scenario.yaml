# Saved from the sepq explorer (balanced model, whole runs).
name: Riegel
time_unit: year
P: 40000.0                    # Production rate, items/time
D: 1460.0                     # Demand rate, items/time
t_p: .inf                     # Run time, time
t_m: 0.0                      # Maintenance time, time
theta: 0.0                    # Defect share, share
n: .inf                       # Shipments, count
C: 2.5                        # Unit cost, $/item
C_s: 0.0                      # Disposal cost, $/item
K: 60.0                       # Set-up cost, $/cycle
K_s: 0.0                      # Run set-up cost, $/run
K_m: 0.0                      # Maintenance cost, $/stop
h: 0.625                      # Holding cost, $/item/time
K_T: 0.0                      # Transport cost, $/trip
C_ep: 0.0                     # Production emission cost, $/item
C_ei: 0.0                     # Holding emission cost, $/item/time
C_et: 0.0                     # Transport emission cost, $/trip
C_em: 0.0                     # Maintenance emission cost, $/stop
hours_per_year: 2000.0        # Working hours per year, count
lead_time: 0.038356164383561646  # Lead time, time
demand_sd: 74.8108726500812   # Demand standard deviation, items/time
review_period: 0.019178082191780823  # Review period, time
on_hand: 400.0                # Stock on hand, items
on_order: 100.0               # Stock on order, items
