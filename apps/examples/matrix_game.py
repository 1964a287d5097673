"""Solves a zero-sum game exactly: one player's strategy is the point, and the other's the duals."""

from fractions import Fraction

import denselp

payoffs = [[3, -1, -3], [-2, 4, -1], [-5, -6, 2]]  # to the row player

# The row player's weights, and the value that they secure against every column.
rows = [[*column, -1] for column in zip(*payoffs, strict=True)] + [[1, 1, 1, 0]]
game = denselp.Model(
    [0, 0, 0, 1], rows, [0, 0, 0, 1], [None, None, None, 1], [0, 0, 0, None], maximize=True
)
result = denselp.solve(game, exact=True)
assert result.values is not None and result.duals is not None
print("value", result.objective, "rows", *result.values[:3], "columns", *-result.duals[:3])
assert isinstance(result.objective, Fraction)
assert max(payoffs @ -result.duals[:3]) == result.objective
