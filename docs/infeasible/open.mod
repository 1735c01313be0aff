var x >= 1;
minimize cost: -log(x);
