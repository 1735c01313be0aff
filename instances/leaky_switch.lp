\ Any flow needs the switch on. An integrality tolerance of 1e-6 accepts on = 1e-9, and the value 1.
\ optimum: 0
Maximize
 profit: flow - 2 on
Subject To
 link: flow - 1000000000 on <= 0
Bounds
 flow <= 1
Binary
 on
End
