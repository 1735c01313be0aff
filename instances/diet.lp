\ The cheapest mix of four foods that meets three needs. The optimum is no double.
\ optimum: 5512/1295
Minimize
 cost: 0.3 oats + 0.9 milk + 1.1 beans + 0.7 kale
Subject To
 energy: 3.9 oats + 1.5 milk + 3.4 beans + 0.5 kale >= 20
 protein: 1.3 oats + 0.8 milk + 2.1 beans + 0.4 kale >= 9
 calcium: 0.5 oats + 3 milk + 1.4 beans + 2.5 kale >= 10
Bounds
 oats <= 4
End
