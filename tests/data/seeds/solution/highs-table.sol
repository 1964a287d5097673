Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0     BS            0          inf            2           -0  doors
        1     BS            0          inf            6           -0  windows
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     BS         -inf            4            2            0  metal
        1     UB         -inf           12           12          1.5  wood
        2     UB         -inf           18           18            1  glass

Model status: Optimal

Objective value: 36
