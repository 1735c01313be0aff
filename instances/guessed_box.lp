\ Example 2.2 of Guilbeau et al., "Advice for Mathematically Rigorous Bounds on Optima of Linear Programs".
\ The optimum is -1e10, at x = (1e10, 0). The multiplier 0 with a guessed box [0, 2]^2 gives the false bound -2.
\   surebound lp bound instances/guessed_box.lp
Minimize
 cost: - x1 + 1e-10 x2
Subject To
 balance: 1e-10 x1 + x2 = 1
End
