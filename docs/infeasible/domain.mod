var stock >= 0, <= 10;
var sold >= 0, <= 20;
maximize utility: log(stock - sold);
subject to contract: sold >= 12;
