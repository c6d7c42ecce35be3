def power x y = x ^ y
