var side >= 0, <= 2;
minimize length: side;
subject to area: side^2 = 2;
subject to moment: side^4 = 4;
