# Choose which of two reactors to build, and their volumes and feeds, to make 10 units of product.
# A larger reactor converts more of its feed.
# optimum: about 99.23963505365
var build1 binary;
var build2 binary;
var volume1 >= 0, <= 10;
var volume2 >= 0, <= 10;
var feed1 >= 0, <= 20;
var feed2 >= 0, <= 20;
minimize cost: 7.5*build1 + 5.5*build2 + 7*volume1 + 6*volume2 + 5*(feed1 + feed2);
subject to product: 0.9*(1 - exp(-0.5*volume1))*feed1 + 0.8*(1 - exp(-0.4*volume2))*feed2 >= 10;
subject to needs1: volume1 <= 10*build1;
subject to needs2: volume2 <= 10*build2;
