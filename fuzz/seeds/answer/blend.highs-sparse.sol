Model status
Optimal

# Primal solution values
Feasible
Objective 13.9230769230769
Objective_bound 13.9230769230769
MIP_rel_gap 0
# Columns -3 sparse
x 0.8461538461538 0
y 0.9230769230769 1
n 2 2
