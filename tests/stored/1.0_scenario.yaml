P: 9000.0                     # Production rate, items/time
D: 3000.0                     # Demand rate, items/time
t_p: 0.5                      # Run time, time
t_m: 0.05                     # Maintenance time, time
theta: 0.03                   # Defect share, share
n: 3                          # Shipments, count
C: 4.0                        # Unit cost, $/item
C_s: 0.2                      # Disposal cost, $/item
K: 1400.0                     # Set-up cost, $/cycle
K_s: 30.0                     # Run set-up cost, $/run
K_m: 180.0                    # Maintenance cost, $/stop
h: 0.03                       # Holding cost, $/item/time
K_T: 110.0                    # Transport cost, $/trip
C_ep: 0.3                     # Production emission cost, $/item
C_ei: 0.01                    # Holding emission cost, $/item/time
C_et: 15.0                    # Transport emission cost, $/trip
C_em: 4.0                     # Maintenance emission cost, $/stop
h_b: 0.1                      # Customer holding cost, $/item/time
vehicle_capacity: 2500.0      # Vehicle capacity, items
theta_sd: 0.01                # Defect standard deviation, share
rework_share: 0.6             # Rework share, share
P_r: 4000.0                   # Rework rate, items/time
C_r: 1.5                      # Rework cost, $/item
wear: 0.12                    # Wear, share/time
carbon_price: 80.0            # Carbon price, $/tonne
t_p_min: 0.1                  # Shortest run time, time
t_p_max: 2.0                  # Longest run time, time
emission_cap: 20.0            # Emission cap, tonnes/time
free: [n, t_p]
