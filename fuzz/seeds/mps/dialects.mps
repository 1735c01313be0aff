NAME          plan
ROWS $ all
 N  cost
 L  ROW 1
LAZYCONS 3
 G  lazy
USERCUTS
 E  cut
COLUMNS
    x         cost      1              $ each
              ROW 1     2              lazy      0
              lazy      1
RHS
    first     lazy      4
              cut       1e20
RANGES
    r         cost      1              cut       1e25
BOUNDS
 LO b         y         2
 UP           x         10E20
QCMATRIX   lazy
    x         y         0.5
              y         0.5
ENDATA
