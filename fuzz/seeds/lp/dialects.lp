Problem plan
Maximize
 3 + x + y(1) + s + t + z/2
subjectto
 a: x + y(1) <= 1e20
Lazy Constraints 2
 x + s <= 9
Model cuts
 x + t <= 19
 one: x + 2 y(1) = S1
Bounds
 s <= 8
Int
 y(1), t
Semi Continuous
 s > 2
Semi Integers
 t >= 3 Bins x
End
