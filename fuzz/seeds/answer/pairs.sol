# Objective value = 1.3e+01
x 1.5e+00
y 0
n 2
z 1/3 # in [0, 1]
