\ Capacitated facility location: open some of four sites, and serve six customers from them.
\ optimum: 2433/2
Minimize
 cost: 310 open_A + 245 open_B + 400 open_C + 280 open_D + 4.1 ship_A1 + 6.3 ship_A2 + 9.2 ship_A3
   + 7.5 ship_A4 + 3.8 ship_A5 + 8.4 ship_A6 + 7.7 ship_B1 + 3.2 ship_B2 + 5.6 ship_B3 + 9.1 ship_B4
   + 6.4 ship_B5 + 4.3 ship_B6 + 5.9 ship_C1 + 5.1 ship_C2 + 3.4 ship_C3 + 4.2 ship_C4 + 7.3 ship_C5
   + 6.6 ship_C6 + 8.8 ship_D1 + 7.4 ship_D2 + 6.1 ship_D3 + 2.9 ship_D4 + 4.7 ship_D5 + 3.5 ship_D6
Subject To
 demand1: ship_A1 + ship_B1 + ship_C1 + ship_D1 = 18
 demand2: ship_A2 + ship_B2 + ship_C2 + ship_D2 = 25
 demand3: ship_A3 + ship_B3 + ship_C3 + ship_D3 = 12
 demand4: ship_A4 + ship_B4 + ship_C4 + ship_D4 = 30
 demand5: ship_A5 + ship_B5 + ship_C5 + ship_D5 = 21
 demand6: ship_A6 + ship_B6 + ship_C6 + ship_D6 = 16
 capacity_A: ship_A1 + ship_A2 + ship_A3 + ship_A4 + ship_A5 + ship_A6 - 60 open_A <= 0
 capacity_B: ship_B1 + ship_B2 + ship_B3 + ship_B4 + ship_B5 + ship_B6 - 45 open_B <= 0
 capacity_C: ship_C1 + ship_C2 + ship_C3 + ship_C4 + ship_C5 + ship_C6 - 90 open_C <= 0
 capacity_D: ship_D1 + ship_D2 + ship_D3 + ship_D4 + ship_D5 + ship_D6 - 50 open_D <= 0
Binary
 open_A open_B open_C open_D
End
