Maximize
 obj: x + y
Subject To
 round: [ x^2 + y^2 ] = 1
Bounds
 -2 <= x <= 2
 -2 <= y <= 2
End
