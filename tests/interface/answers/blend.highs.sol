Model status
Optimal

# Primal solution values
Feasible
Objective 13.9230769230769
Objective_bound 13.9230769230769
MIP_rel_gap 0
# Columns 4
x 0.8461538461538
y 0.9230769230769
n 2
z 0
# Rows 2
mix 11
cap 10

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
