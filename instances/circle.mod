# The optimum is the square root of 2. No double is feasible there, so an existence test proves the point.
# optimum: about 1.414213562373
var x >= -2, <= 2;
var y >= -2, <= 2;
maximize total: x + y;
subject to on_circle: x^2 + y^2 = 1;
