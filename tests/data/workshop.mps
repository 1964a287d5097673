NAME workshop
OBJSENSE
 MAX
ROWS
 N profit
 L metal
 L wood
 L glass
COLUMNS
 doors profit 3 metal 1
 doors glass 3
 windows profit 5 wood 2
 windows glass 2
RHS
 hours metal 4 wood 12
 hours glass 18
ENDATA
