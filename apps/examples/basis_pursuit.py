"""Recovers a sparse signal from few measurements, as the solution of least 1-norm."""

import numpy as np

from denselp import linprog

rng = np.random.default_rng(1)
measurements, length = 120, 500
signal = np.zeros(length)
signal[rng.choice(length, 15, replace=False)] = rng.normal(size=15)
a = rng.normal(size=(measurements, length))

# x = u - v. Presolve merges each pair of opposite columns again.
result = linprog(np.ones(2 * length), A_eq=np.hstack([a, -a]), b_eq=a @ signal)
error = np.abs(result.x[:length] - result.x[length:] - signal).max()
print(f"{result.message} The largest error is {error:.1e}.")
assert error < 1e-9
