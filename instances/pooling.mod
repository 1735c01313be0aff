# Haverly's pooling problem. Crudes a and b mix in a pool whose sulfur content is not known in advance;
# the pool and crude c are blended into products x and y. A local optimum has profit 100.
# optimum: 400
var a >= 0, <= 300;
var b >= 0, <= 300;
var sulfur >= 1, <= 3;
var pool_x >= 0, <= 100;
var pool_y >= 0, <= 200;
var c_x >= 0, <= 100;
var c_y >= 0, <= 200;
maximize profit: 9*(pool_x + c_x) + 15*(pool_y + c_y) - 6*a - 16*b - 10*(c_x + c_y);
subject to pool_volume: a + b = pool_x + pool_y;
subject to pool_sulfur: 3*a + b = sulfur*(pool_x + pool_y);
subject to quality_x: sulfur*pool_x + 2*c_x <= 2.5*(pool_x + c_x);
subject to quality_y: sulfur*pool_y + 2*c_y <= 1.5*(pool_y + c_y);
subject to demand_x: pool_x + c_x <= 100;
subject to demand_y: pool_y + c_y <= 200;
