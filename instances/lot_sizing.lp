\ Capacitated lot sizing over eight periods: pay 120 for each set-up and 0.9 for each unit held.
\ optimum: 699
Minimize
 cost: 120 setup1 + 120 setup2 + 120 setup3 + 120 setup4 + 120 setup5 + 120 setup6 + 120 setup7
   + 120 setup8 + 0.9 stock1 + 0.9 stock2 + 0.9 stock3 + 0.9 stock4 + 0.9 stock5 + 0.9 stock6
   + 0.9 stock7 + 0.9 stock8
Subject To
 balance1: make1 - stock1 = 40
 balance2: stock1 + make2 - stock2 = 70
 balance3: stock2 + make3 - stock3 = 20
 balance4: stock3 + make4 - stock4 = 90
 balance5: stock4 + make5 - stock5 = 60
 balance6: stock5 + make6 - stock6 = 30
 balance7: stock6 + make7 - stock7 = 80
 balance8: stock7 + make8 - stock8 = 50
 capacity1: make1 - 125 setup1 <= 0
 capacity2: make2 - 125 setup2 <= 0
 capacity3: make3 - 125 setup3 <= 0
 capacity4: make4 - 125 setup4 <= 0
 capacity5: make5 - 125 setup5 <= 0
 capacity6: make6 - 125 setup6 <= 0
 capacity7: make7 - 125 setup7 <= 0
 capacity8: make8 - 125 setup8 <= 0
Binary
 setup1 setup2 setup3 setup4 setup5 setup6 setup7 setup8
End
