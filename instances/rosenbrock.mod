# Rosenbrock's curved valley.
# optimum: 0
var x >= -5, <= 5;
var y >= -5, <= 5;
minimize height: 100*(y - x^2)^2 + (1 - x)^2;
