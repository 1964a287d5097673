"""Rates each of many units by data envelopment analysis, every solve starting from the last.

A unit's efficiency is the least share of its inputs with which some mix of all units makes its
outputs.
"""

import numpy as np

import denselp

rng = np.random.default_rng(1)
units = 150
inputs, outputs = rng.uniform(1, 10, (4, units)), rng.uniform(1, 10, (3, units))

solver = denselp.Solver(
    denselp.Model(np.zeros(units), np.vstack([inputs, outputs]), row_upper=[0] * 4 + [None] * 3)
)
efficiencies = []
for unit in range(units):
    # The share is a new column for each unit, and is fixed at zero afterwards.
    solver.add_columns(np.append(-inputs[:, unit], np.zeros(3)), c=1)
    solver.set_row_bounds(outputs[:, unit], None, rows=slice(4, None))
    efficiencies.append(float(solver.solve().objective or 0))
    solver.set_col_bounds(0, 0, columns=-1)

print(f"{np.isclose(efficiencies, 1).sum()} of {units} units are efficient")
assert min(efficiencies) > 0 and np.isclose(max(efficiencies), 1)
