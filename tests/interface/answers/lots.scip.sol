objective value:                            910.00035
on1                                                 1 	(obj:500)
on2                                             7e-07 	(obj:500)
make1                                              20 	(obj:2)
make2                                              70 	(obj:3)
stock2                                             40 	(obj:4)
