param n, integer, > 0, default 3;
var x >= -1e20, <= n;
minimize f: asinh(x) - (acos(x/4) - (1/3 + sinh(x)));
option solver highs, relax_integrality 0, cplex_options 'relax=0 \
  time=5';
solve;
display x.lb, (x + 1) > out.txt;
print {i in 1..3}: i;
