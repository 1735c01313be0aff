# The six-hump camel function: six local minima, of which two are global.
# optimum: about -1.031628453490
var x >= -3, <= 3;
var y >= -2, <= 2;
minimize height: 4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4;
