\ The fewest points that meet all twelve lines of the affine plane of order 3. The LP bound is only 3.
\ optimum: 5
Minimize
 points: p1 + p2 + p3 + p4 + p5 + p6 + p7 + p8 + p9
Subject To
 line1: p1 + p2 + p3 >= 1
 line2: p4 + p5 + p6 >= 1
 line3: p7 + p8 + p9 >= 1
 line4: p1 + p4 + p7 >= 1
 line5: p2 + p5 + p8 >= 1
 line6: p3 + p6 + p9 >= 1
 line7: p1 + p5 + p9 >= 1
 line8: p2 + p6 + p7 >= 1
 line9: p3 + p4 + p8 >= 1
 line10: p1 + p6 + p8 >= 1
 line11: p2 + p4 + p9 >= 1
 line12: p3 + p5 + p7 >= 1
Binary
 p1 p2 p3 p4 p5 p6 p7 p8 p9
End
