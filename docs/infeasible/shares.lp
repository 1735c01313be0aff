\ Two supplies and two demands, each divided by its total in doubles.
Minimize
 cost: 4 a1 + 6 a2 + 5 b1 + 3 b2
Subject To
 supply_a: a1 + a2 = 0.3333333333333333
 supply_b: b1 + b2 = 0.6666666666666666
 demand_1: a1 + b1 = 0.4
 demand_2: a2 + b2 = 0.6
End
