# The site with the least weighted distance to five shops.
# optimum: about 51.774570471857
var x; var y;
minimize haulage: 3*sqrt((x - 1)^2 + (y - 4)^2) + 2*sqrt((x - 7)^2 + (y - 9)^2) + 4*sqrt((x - 8)^2 + (y - 2)^2)
  + sqrt((x - 3)^2 + (y + 1)^2) + 2*sqrt((x - 12)^2 + (y - 5)^2);
