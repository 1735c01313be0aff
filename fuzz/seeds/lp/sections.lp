\ Every section.
Maximize
 f: 2 x - y[1] + [ x ^ 2 - 4 x * z ] / 2 + 1
Subject To
 a: -1 <= x + 1e3 y[1] <= 1e30
 b = 1 -> x + [ z ^ 2 ] = 2
Bounds
 2 <= x <= 9
 z free
Binary
 b
General
 z
Semi-continuous
 x
SOS
 s: S2:: x:1 y[1]:2 z:3
End
