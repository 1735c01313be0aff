Minimize
 cost: 2 north + 3 south
Subject To
 demand: north + south >= 100
 labour: 2 north + south <= 400
 rail: north <= 40
Bounds
 south <= 50
End
