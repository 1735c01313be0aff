# A leader chooses its output, and the follower answers best.
# optimum: 1378.125
var lead >= 0; var follow;
maximize profit: (100 - lead - follow - 10)*lead;
subject to answer: follow >= 0 complements 2*follow + lead + 25 - 100 >= 0;
