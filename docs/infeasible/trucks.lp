Minimize
 cost: 5 small + 8 large
Subject To
 load: 4 small + 8 large >= 21
 bridge: 4 small + 8 large <= 23
 drivers: small + large <= 9
General
 small large
End
