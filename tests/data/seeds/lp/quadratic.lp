Minimize
 cost: a - b[1] + [ 2 a ^ 2 - 2 a * b[1] ] / 2 - [-3b[1]^2]/2 + 4
Subject To
 least: a + 2 b[1] >= 1
Bounds
 b[1] free
End
