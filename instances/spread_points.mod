# Place three points in the unit square as far apart as can be. The squared distance is 8 - 4*sqrt(3).
# optimum: about 1.071796769724
var x1 >= 0, <= 1;
var y1 >= 0, <= 1;
var x2 >= 0, <= 1;
var y2 >= 0, <= 1;
var x3 >= 0, <= 1;
var y3 >= 0, <= 1;
var d >= 0, <= 2;
maximize squared_distance: d;
subject to apart12: (x1 - x2)^2 + (y1 - y2)^2 >= d;
subject to apart13: (x1 - x3)^2 + (y1 - y3)^2 >= d;
subject to apart23: (x2 - x3)^2 + (y2 - y3)^2 >= d;
subject to order12: x1 <= x2;
subject to order23: x2 <= x3;
