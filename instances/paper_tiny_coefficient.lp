\ Example 2.2 of Guilbeau et al. (2016). A solver that drops the 1e-10 calls it unbounded, and a
\ guessed box [0, 2]^2 gives the false bound -2.
\ optimum: -10000000000
Minimize
 obj: - x1 + 1e-10 x2
Subject To
 row: 1e-10 x1 + x2 = 1
End
