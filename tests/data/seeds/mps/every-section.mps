NAME demo
OBJSENSE
 MAX
ROWS
 N gain
 L a
 G b
 E c
 N note
COLUMNS
 x gain 3 a 1
 x b 1.5D1
 x c -1/3
 y a 2
 y b .5
 y note 1
RHS
 rhs gain -2 a 4
 rhs b -1e30 c 1
RANGES
 r c -2
BOUNDS
 UP s x 4
 MI s y
ENDATA
