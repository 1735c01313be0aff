var x >= 0; var y;
maximize f: -[15, 16]*x + y/3;
s.t. c: 2*([1, 2] + 1)*y - x <= [10, 11];
