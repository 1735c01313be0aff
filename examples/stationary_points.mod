# The gradient of Himmelblau's function is zero at nine points: surebound roots examples/stationary_points.mod
var x >= -5, <= 5;
var y >= -5, <= 5;
by_x: 4*x*(x^2 + y - 11) + 2*(x + y^2 - 7) = 0;
by_y: 2*(x^2 + y - 11) + 4*y*(x + y^2 - 7) = 0;
