"""Chooses a portfolio with a given mean return and the least mean loss in its worst 5% of cases."""

import numpy as np
from scipy import sparse

from denselp import linprog

rng = np.random.default_rng(1)
scenarios, assets, tail = 2000, 50, 0.05
returns = rng.uniform(0, 0.01, assets) + 0.02 * rng.standard_t(4, (scenarios, assets))
means = returns.mean(axis=0)

# The variables are the weights, the value at risk, and each scenario's loss beyond that.
result = linprog(
    np.concatenate([np.zeros(assets), [1], np.full(scenarios, 1 / (tail * scenarios))]),
    A_ub=[[-returns, -np.ones((scenarios, 1)), -sparse.identity(scenarios)]],
    b_ub=np.zeros(scenarios),
    A_eq=np.pad([np.ones(assets), means], [(0, 0), (0, 1 + scenarios)]),
    b_eq=[1, np.quantile(means, 0.75)],
    bounds=[(0, None)] * assets + [(None, None)] + [(0, None)] * scenarios,
)
losses = np.sort(-returns @ result.x[:assets])
print(f"the conditional value at risk is {result.fun:.3%}")
assert np.isclose(result.fun, losses[-round(tail * scenarios) :].mean())
