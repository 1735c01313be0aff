\ The example of Oishi and Tanabe, "Numerical Verification of Optimum Point in Linear Programming".
\ The optimum is 9700, at x = (6, 13, 8) with multipliers y = (3/2, 75, 11/6).
\   surebound lp verify instances/oishi_tanabe.lp
Maximize
 profit: 300 x1 + 300 x2 + 500 x3
Subject To
 r1: 150 x1 + 100 x2 + 100 x3 <= 3000
 r2: x1 + 2 x2 + x3 <= 40
 r3: 150 x3 <= 1200
End
