\ LP (29) of Guilbeau et al. (2016). Its optimal points form a ray, so no box contains them all.
\ optimum: 0
Minimize
 obj: - x1 - 2 x2
Subject To
 first: x1 - x2 <= 3
 second: x1 <= 3
 line: x1 + 2 x2 = 0
 same_line: 2 x1 + 4 x2 = 0
Bounds
 x1 free
 x2 free
End
