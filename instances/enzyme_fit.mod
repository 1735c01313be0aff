# Michaelis and Menten's law, from seven made-up readings.
# optimum: about 0.076385631622
var vmax >= 0; var km >= 0;
minimize squares: (vmax*0.5/(km + 0.5) - 1.9)^2 + (vmax*1/(km + 1) - 3.4)^2 + (vmax*2/(km + 2) - 4.9)^2
  + (vmax*4/(km + 4) - 6.8)^2 + (vmax*8/(km + 8) - 7.9)^2 + (vmax*16/(km + 16) - 9.0)^2 + (vmax*32/(km + 32) - 9.3)^2;
