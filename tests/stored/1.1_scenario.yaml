P: .inf                       # Production rate, items/time
D: 70.0                       # Demand rate, items/time
t_p: .inf                     # Run time, time
t_m: 0.0                      # Maintenance time, time
theta: 0.0                    # Defect share, share
n: .inf                       # Shipments, count
C: 0.0                        # Unit cost, $/item
C_s: 0.0                      # Disposal cost, $/item
K: 40.0                       # Set-up cost, $/cycle
K_s: 0.0                      # Run set-up cost, $/run
K_m: 0.0                      # Maintenance cost, $/stop
h: 0.2                        # Holding cost, $/item/time
K_T: 0.0                      # Transport cost, $/trip
C_ep: 0.0                     # Production emission cost, $/item
C_ei: 0.0                     # Holding emission cost, $/item/time
C_et: 0.0                     # Transport emission cost, $/trip
C_em: 0.0                     # Maintenance emission cost, $/stop
lot_multiple: 25.0            # Lot multiple, items
max_lot: 110.0                # Largest lot, items
