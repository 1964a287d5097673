\* a block
comment *\
Maximize
 gain: 3x1 + 1/2 y − 2 * z + 7
Subject To
 a: x1 + y <= 4 \ a comment
 -2 <= x1 - z <= 8
 c: 2.5e-1y => -inf
Bounds
 -inf <= z <= 5
 y free
General
Binary
Semi-continuous
End
