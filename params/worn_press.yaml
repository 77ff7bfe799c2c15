# A made-up plant that uses every extension of the balanced model. Weeks and dollars.
name: Worn press
time_unit: week
P: 9000
D: 3000
t_p: 0.5
t_m: 0.05
theta: 0.03
n: 3
C: 4
C_s: 0.2
K: 1400
K_s: 30
K_m: 180
h: 0.03
K_T: 110
C_ep: 0.3
C_ei: 0.01
C_et: 15
C_em: 4
carbon_price: 80
h_b: 0.1
vehicle_capacity: 2500
theta_sd: 0.01
rework_share: 0.6
P_r: 4000
C_r: 1.5
wear: 0.12
