Optimal - objective value 36
 1 wood 12 1.5
 2 glass 18 1
 0 doors 2 0
 1 windows 6 0
