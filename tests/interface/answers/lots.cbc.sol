Optimal - objective value 1120.00000000
      0 on1                    1                     500
      1 on2                    0           -2.999995e+08
      2 on3                    0           -7.999995e+08
      3 make1                 90                       0
      4 make2                  0                       0
      5 make3                  0                       0
      6 stock1                70                       0
      7 stock2                40                       0
      8 stock3                 0                      14
