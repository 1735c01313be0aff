# All-unit discounts from 500 and from 2000 pieces.
# optimum: 24562.5
var q >= 1;
var price = if q >= 2000 then 4.7 else if q >= 500 then 4.85 else 5;
minimize cost: 5000*price + 5000*49/q + 0.2*price*q/2;
