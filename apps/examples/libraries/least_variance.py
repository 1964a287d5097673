"""In PyPortfolioOpt, the portfolio of 200 simulated stocks that has the least variance."""

from typing import Any

import numpy as np
import pandas as pd
from pypfopt import EfficientFrontier, risk_models

import denselp.cvxpy  # noqa: F401  (it adds the solver's name)


def least_variance(solver: str | None = "DENSELP") -> Any:
    rng = np.random.default_rng(1)
    days, stocks = 1000, 200
    market = rng.normal(0, 0.01, (days, 1)) * rng.uniform(0.5, 1.5, stocks)
    returns = pd.DataFrame(market + rng.normal(0, rng.uniform(0.01, 0.03, stocks), (days, stocks)))
    covariance = risk_models.sample_cov(returns, returns_data=True)
    frontier = EfficientFrontier(None, covariance, solver=solver)
    frontier.min_volatility()
    return frontier


if __name__ == "__main__":
    best = least_variance()
    volatility = best.portfolio_performance()[1]
    print(f"{np.count_nonzero(best.weights)} stocks, with a volatility of {volatility:.2%} a year")
