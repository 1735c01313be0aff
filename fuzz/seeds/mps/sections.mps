NAME          all
OBJSENSE
    MAX
ROWS
 N  f
 L  a
 E  b
 G  c
COLUMNS
    M         'MARKER'                 'INTORG'
    z         f         1              a         2
    M         'MARKER'                 'INTEND'
    x         b         1.5D1          c         -1
    y 1       c         .5
RHS
    R         a         4              f         1
RANGES
    R         b         -2
BOUNDS
 LO B         x         2
 SC B         x         9
 MI B         y 1
SOS
 S1 s
    x         1
    z         2
QUADOBJ
    x         z         2
QCMATRIX   a
    x         x         1
INDICATORS
 IF c         z         1
ENDATA
