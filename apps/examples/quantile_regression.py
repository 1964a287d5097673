"""Fits the 90th percentile of a response whose spread grows with its first feature."""

import numpy as np

import denselp

rng = np.random.default_rng(1)
samples, quantile = 5000, 0.9
x = np.column_stack([np.ones(samples), rng.uniform(0, 1, (samples, 20))])
y = x[:, 1:].sum(axis=1) + (1 + x[:, 1]) * rng.normal(size=samples)

# The dual has a row for each feature and no identities, and its duals are the coefficients.
result = denselp.solve(denselp.Model(y, x.T, 0, 0, quantile - 1, quantile, maximize=True))
assert result.duals is not None
below = np.mean(y <= x @ result.duals)
print(f"{result.status}: {below:.1%} of the samples lie below the fit")
assert abs(below - quantile) < 0.005
