NAME
ROWS
 N  NET COST
 G  ROW 1
COLUMNS
    COL A     NET COST             3   ROW 1                2
RHS
              ROW 1                5
BOUNDS
 UP B 1       COL A                9
ENDATA
