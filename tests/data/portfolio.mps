NAME model FREE
ROWS
 N obj
 L budget
COLUMNS
 bonds obj -2
 bonds budget 1
 shares obj -6
 shares budget 1
RHS
 rhs budget 2
RANGES
BOUNDS
QUADOBJ
 bonds bonds 2
 bonds shares -1
 shares shares 4
ENDATA
