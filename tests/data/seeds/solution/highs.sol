Model status
Optimal

# Primal solution values
Feasible
Objective 36
# Columns 2
windows 6
doors 2
# Rows 3
metal 2
wood 12
glass 18

# Dual solution values
Feasible
# Columns 2
windows 0
doors 0
# Rows 3
metal 0
wood 1.5
glass 1

# Basis
HiGHS v1
Valid
# Columns 2
1 1
# Rows 3
1 2 2
