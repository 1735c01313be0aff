min
 x + 0.1 y
st
 x - y >= 1
bounds
 -inf <= y <= 3
end
