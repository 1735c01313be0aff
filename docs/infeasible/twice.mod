var side >= 0, <= 2;
minimize length: side;
subject to area: side^2 = 2;
subject to again: tan(atan(side))^2 = 2;
