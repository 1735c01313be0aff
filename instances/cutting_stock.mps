* Cut 41 pieces of length 3, 29 of length 4 and 17 of length 5 from the fewest bars of length 10.
* A column is one way to cut a bar: P334 gives two pieces of length 3 and one of length 4.
* optimum: 34
NAME          CUTTING
ROWS
 N  BARS
 G  THREES
 G  FOURS
 G  FIVES
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    P333      BARS                 1   THREES               3
    P334      BARS                 1   THREES               2
    P334      FOURS                1
    P35       BARS                 1   THREES               1
    P35       FIVES                1
    P44       BARS                 1   FOURS                2
    P45       BARS                 1   FOURS                1
    P45       FIVES                1
    P55       BARS                 1   FIVES                2
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       THREES              41   FOURS               29
    RHS       FIVES               17
BOUNDS
 PL BOUND     P333
 PL BOUND     P334
 PL BOUND     P35
 PL BOUND     P44
 PL BOUND     P45
 PL BOUND     P55
ENDATA
