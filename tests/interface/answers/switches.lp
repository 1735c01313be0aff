Maximize
 obj: x + y + 2 s - b + [ 2 x * y ] / 2
Subject To
 i: b = 0 -> x <= 1
 c: x + y + s <= 6
Bounds
 x <= 4
 y <= 4
 2 <= s <= 3
Binary
 b
Semi-continuous
 s
End
