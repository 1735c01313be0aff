# The example of Hladík, "An interval linear programming contractor".
# Each [a, b] is a coefficient known only to lie between a and b.
#   surebound enclose instances/hladik.mod
var x1;
var x2;

minimize cost: -[15, 16] * x1 - [17, 18] * x2;

subject to r1: x1 <= [10, 11];
subject to r2: -x1 + [5, 6] * x2 <= [25, 26];
subject to r3: [6, 6.5] * x1 + [3, 4.5] * x2 <= [81, 82];
subject to r4: -x1 <= -1;
subject to r5: x1 - [10, 12] * x2 <= -[1, 2];
