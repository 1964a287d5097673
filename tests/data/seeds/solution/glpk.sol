c Status: OPTIMAL
s bas 4 2 f f 36
i 1 b 36 0
i 2 b 2 0
i 3 u 12 1.5
i 4 u 18 1
j 1 b 2 0
j 2 b 6 0
e o f
