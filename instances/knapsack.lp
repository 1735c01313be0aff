\ Pack the most value within a weight of 165.5.
\ optimum: 327
Maximize
 value: 92 take1 + 57 take2 + 49 take3 + 68 take4 + 60 take5 + 43 take6 + 67 take7 + 84 take8
   + 87 take9 + 72 take10 + 35 take11 + 51 take12
Subject To
 weight: 23.5 take1 + 31.2 take2 + 29.1 take3 + 44.3 take4 + 53.7 take5 + 38.4 take6 + 63.9 take7
   + 85.1 take8 + 89.6 take9 + 82.2 take10 + 12.8 take11 + 27.3 take12 <= 165.5
Binary
 take1 take2 take3 take4 take5 take6 take7 take8 take9 take10 take11 take12
End
