NAME bowl
ROWS
 N cost
 G least
COLUMNS
 a cost 1 least 1
 b cost -1 least 2
RHS
 rhs least 1
BOUNDS
 FR bound b
QUADOBJ
 a a 2 b -1
 b b 3
ENDATA
