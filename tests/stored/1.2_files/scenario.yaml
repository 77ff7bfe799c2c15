# Saved from the sepq explorer (balanced model, whole runs).
name: Lid
time_unit: year
P: 2400000.0                  # Production rate, items/time
D: 520000.0                   # Demand rate, items/time
t_p: 0.04                     # Run time, time
t_m: 0.001                    # Maintenance time, time
theta: 0.02                   # Defect share, share
n: .inf                       # Shipments, count
C: 0.3                        # Unit cost, $/item
C_s: 0.0                      # Disposal cost, $/item
K: 150.0                      # Set-up cost, $/cycle
K_s: 0.0                      # Run set-up cost, $/run
K_m: 200.0                    # Maintenance cost, $/stop
h: 0.05                       # Holding cost, $/item/time
K_T: 0.0                      # Transport cost, $/trip
C_ep: 0.0                     # Production emission cost, $/item
C_ei: 0.0                     # Holding emission cost, $/item/time
C_et: 0.0                     # Transport emission cost, $/trip
C_em: 0.0                     # Maintenance emission cost, $/stop
lot_multiple: 2400.0          # Lot multiple, items
setup_time: 0.000375          # Set-up time, time
hours_per_day: 8.0            # Working hours per day, count
days_per_year: 250.0          # Working days per year, count
current_lot: 120000.0         # Current lot, items
lead_time: 0.0273972602739726  # Lead time, time
demand_sd: 6489.992295835181  # Demand standard deviation, items/time
service_level: 0.98           # Service level, share
