\ Example 2.1 of Guilbeau, Hossain, Karhbet, Kearfott, Sanusi and Zhao (2016). Finite multipliers
\ give a finite bound here, and yet no point is feasible.
\ optimum: infeasible
Maximize
 obj: 2 x1 + 3 x2
Subject To
 sum: x1 + x2 = 1
 difference: x1 - x2 = 2
Bounds
 x1 <= 2
 x2 <= 2
End
