# Two goods go by whole trucks of 12 t.
# optimum: 784.8
var sand >= 0, <= 50; var gravel >= 0, <= 40;
maximize profit: 31*sand + 44*gravel - 0.2*gravel^2 - 290*ceil((sand + gravel)/12);
