\ Example 2.2 of Guilbeau et al. (2016), with the box stated in the model.
\ optimum: -1.99999999990000000002
Minimize
 obj: - x1 + 1e-10 x2
Subject To
 row: 1e-10 x1 + x2 = 1
Bounds
 x1 <= 2
 x2 <= 2
End
