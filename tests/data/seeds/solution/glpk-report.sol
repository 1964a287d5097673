Problem:
Status:     OPTIMAL
Objective:  gain = 36 (MAXimum)

   No.   Row name   St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 metal        B              2                           4
     2 wood         NU            12                          12           1.5
     3 glass        NU            18                          18             1

   No. Column name  St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 doors        B              2             0
     2 windows      B              6             0

End of output
