Minimize
 cost: x
Subject To
 third: 0.33333 x = 100
 whole: x = 300
End
