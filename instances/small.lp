\ The model of the README.
\ optimum: 26/3
Maximize
 profit: 2 x + 3 n
Subject To
 budget: 0.3 x + 0.7 n <= 1.8
Bounds
 x <= 2
General
 n
End
