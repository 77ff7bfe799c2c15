# The numerical example of Fallahi, Azimi-Dastgerdi and Mokhtari (2023), section 4.1.
# The paper names no time unit and no currency. We read them as years and dollars.
P: 12000
D: 6000
C: 50
C_s: 3
K: 1500
K_s: 3
K_m: 200
h: 0.15
K_T: 500
t_p: 0.5
t_m: 0.02
theta: 0.07
n: 5
C_ep: 30
C_ei: 10
C_et: 40
C_em: 25
