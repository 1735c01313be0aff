# The factors of 2021 = 43 * 47 that lie closest together.
# optimum: 4
var p integer, >= 2, <= 2021;
var q integer, >= 2, <= 2021;
minimize distance: q - p;
subject to product: p*q = 2021;
subject to order: p <= q;
