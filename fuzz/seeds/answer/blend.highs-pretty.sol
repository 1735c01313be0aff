Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0          inf     0.846154               Continuous  x
        1                   0          inf     0.923077               Continuous  y
        2                   0            2            2               Integer     n
        3                   0          inf            0               Continuous  z
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                  11           11           11               mix
        1                -inf           10           10               cap

Model status: Optimal

Objective value: 13.9230769230769
Objective bound: 13.9230769230769
MIP rel gap: 0%
