\ The integer points (3k, 2k) are all feasible, and improve without end.
\ optimum: unbounded
Maximize
 obj: x + y
Subject To
 near_line: 2 x - 3 y <= 1
 other_side: 2 x - 3 y >= -1
General
 x y
End
