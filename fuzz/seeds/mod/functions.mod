param p := 1/3; # a comment
var x >= -Infinity, <= sqrt(2), := 1; var n integer; var b binary; var s = x + n;
minimize f: -x^2^n + min(s, b) / asin(x) + x*log(x);
subject to c: 0 <= p*s - exp(abs(x))**2 <= 1e3;
let x := 0; display x; solve;
