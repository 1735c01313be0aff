var x >= 0, <= 9; var y; var n integer;
var price = if x >= 5 and not (y < 0 or n = 2) then log(x) else if n then 2/n else <<1, 2; -1, 0, 3>> y;
minimize cost: price + floor(x) - ceil(y) + round(x, 1) + trunc(y) + n mod 3 + n div 2 + (x less y) + atan2(y, x);
subject to pair: x >= 1 complements y - n >= 0;
subject to box: 0 <= y <= 4 complements x - 2;
