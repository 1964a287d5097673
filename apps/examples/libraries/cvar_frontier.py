"""In skfolio, the portfolios of 20 stocks that have the least CVaR for each mean return."""

from typing import Any

from skfolio import RiskMeasure
from skfolio.datasets import load_sp500_dataset
from skfolio.optimization import MeanRisk
from skfolio.preprocessing import prices_to_returns

import denselp.cvxpy  # noqa: F401  (it adds the solver's name)


def frontier(solver: str = "DENSELP") -> Any:
    returns = prices_to_returns(load_sp500_dataset())
    model = MeanRisk(risk_measure=RiskMeasure.CVAR, efficient_frontier_size=20, solver=solver)
    return model.fit_predict(returns)


if __name__ == "__main__":
    for portfolio in frontier():
        print(f"{portfolio.annualized_mean:.1%} a year, with a daily CVaR of {portfolio.cvar:.2%}")
