\ Lot sizing with a big M. An integrality tolerance lets a period produce with no set-up.
Minimize
 cost: 500 on1 + 500 on2 + 500 on3 + 2 make1 + 3 make2 + 2 make3 + 4 stock1 + 4 stock2 + 4 stock3
Subject To
 demand1: make1 - stock1 = 20
 demand2: make2 + stock1 - stock2 = 30
 demand3: make3 + stock2 - stock3 = 40
 setup1: make1 - 100000000 on1 <= 0
 setup2: make2 - 100000000 on2 <= 0
 setup3: make3 - 100000000 on3 <= 0
Binary
 on1 on2 on3
End
