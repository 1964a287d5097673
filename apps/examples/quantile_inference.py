"""Finds that schooling pays more at the top of simulated wages, for workers grouped in firms."""

import numpy as np

from denselp import quantreg

rng = np.random.default_rng(1)
workers = 2000
firm = rng.integers(0, 200, workers)
school = rng.uniform(8, 18, workers)
region = rng.choice(["east", "north", "west"], workers)
luck = 0.6 * rng.normal(size=200)[firm] + 0.8 * rng.normal(size=workers)
log_wage = 1 + 0.08 * school + 0.1 * (region == "west") + 0.02 * school * luck

terms = {"school": school, "region": region}
fit = quantreg.fit(terms, log_wage, [0.1, 0.5, 0.9], clusters=firm, se="pairs", draws=100)
test = fit.test_equal_slopes("school")
print(fit)
print(f"\nThe slopes of school differ, with p = {test.p_value:.1e}")

truth = 0.08 + 0.02 * np.array([-1.2816, 0, 1.2816])
assert np.all(np.abs(fit.coefficients[:, 1] - truth) < 3 * fit.standard_errors[:, 1])
assert test.p_value < 0.01
