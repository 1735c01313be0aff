NAME
ROWS
 N f
 E a
COLUMNS
 x f 1 a 2
 y a 1e-3
RHS
 a 1
BOUNDS
 UI x 4
 FR y
ENDATA
