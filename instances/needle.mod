# A well of width about 1e-4 at x = 0.7, which sampling and local search both miss.
# optimum: about -1.510000002450
var x >= -10, <= 10;
minimize height: x^2 - 2*exp(-100000000*(x - 0.7)^2);
