Model status
Optimal

# Primal solution values
Feasible
Objective 710.00035
Objective_bound 710.00035
MIP_rel_gap 0
# Columns 9
on1 1
on2 3e-07
on3 4e-07
make1 20
make2 30
make3 40
stock1 0
stock2 0
stock3 0
# Rows 6
demand1 20
demand2 30
demand3 40
setup1 -99999980
setup2 0
setup3 0

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
