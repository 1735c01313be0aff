\ Its optimum has thirds and sevenths, which no file of decimals holds.
Maximize
 profit: 5 x + 4 y + 3 n - z
Subject To
 mix: 3 x + 7 y + n + z = 11
 cap: 6 x + y + 2 n <= 10
Bounds
 n <= 2
General
 n
End
