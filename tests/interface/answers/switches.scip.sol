objective value:                     14.0000001421694
b                                                   1 	(obj:-1)
y                                    3.00000002971945 	(obj:1)
s                                -1.15585011127492e-09 	(obj:2)
quadobjvar                           9.00000008656709 	(obj:1)
x                                    3.00000002819459 	(obj:1)
indslack_i                                          3 	(obj:0)
