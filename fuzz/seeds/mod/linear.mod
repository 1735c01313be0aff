var x >= 1/3; var y;
maximize f: x - 2.5*y;
c: 1 <= x/7 + y <= 2;
