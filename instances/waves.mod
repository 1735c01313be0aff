# Two sine waves, with three local minima in the range.
# optimum: about -1.899599349152
var x >= 2.7, <= 7.5;
minimize height: sin(x) + sin(10*x/3);
