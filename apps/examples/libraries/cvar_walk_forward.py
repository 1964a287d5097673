"""In skfolio, holds for each quarter the portfolio of least CVaR in the three years before."""

from typing import Any

from skfolio import RiskMeasure
from skfolio.datasets import load_sp500_dataset
from skfolio.model_selection import WalkForward, cross_val_predict
from skfolio.optimization import MeanRisk
from skfolio.preprocessing import prices_to_returns

from denselp.cvxpy import DENSELP

RETURNS = prices_to_returns(load_sp500_dataset())
QUARTERS = WalkForward(train_size=3 * 252, test_size=63)


def walk(solver: Any = "DENSELP", n_jobs: int = 1) -> Any:
    model = MeanRisk(risk_measure=RiskMeasure.CVAR, solver=solver)
    return cross_val_predict(model, RETURNS, cv=QUARTERS, n_jobs=n_jobs)


if __name__ == "__main__":
    # A worker is a new process. The object makes it import denselp, which the name would not.
    held = walk(DENSELP(), n_jobs=2)
    print(f"{held.annualized_mean:.1%} a year over {len(held)} quarters, CVaR {held.cvar:.2%}")
