"""Finance: portfolios over historical scenarios."""

import numpy as np

from . import data
from .model import Array, Builder, Lp, Random, scaled

YEAR = 250  # trading days
TAIL = 0.05


def rule_returns(returns: Array, windows: Array) -> Array:
    """The daily returns, after the first year, of two trend-following rules an asset and window.

    One is long if the price rose over the window, and the other if it is above the window's mean.
    Each is short otherwise, and knows only the day before.
    """
    prices = np.cumprod(1 + returns, axis=0)
    totals = np.cumsum(prices, axis=0)
    eve = np.arange(YEAR, len(returns) - 1)
    columns = []
    for window in windows:
        mean = (totals[eve] - totals[eve - window]) / window
        for reference in (prices[eve - window], mean):
            columns.append(np.where(prices[eve] > reference, 1, -1) * returns[eve + 1])
    return np.hstack(columns)


def portfolio(random: Random, scale: float) -> Lp:
    """Rockafellar and Uryasev's least CVaR, for a fund of trading rules with a floor on its mean.

    The returns are those of GE, IBM, Mobil and the market from 1989 to 1998, by the Center for
    Research in Security Prices, through Ecdat. Next: the days are given other probabilities.
    """
    assets = data.r_table("Ecdat", "CRSPday")[["ge", "ibm", "mobil", "crsp"]].to_numpy(float)
    windows = 2 + data.sample(random, YEAR - 1, scaled(80, scale))
    returns = np.hstack([assets[YEAR + 1 :], rule_returns(assets, windows)])
    returns = returns[np.sort(data.sample(random, len(returns), scaled(2200, scale)))]
    days, means = len(returns), returns.mean(axis=0)

    model = Builder()
    holdings, value_at_risk = model.variables(len(means)), model.free(1, cost=1.0)
    excess = model.variables(days, cost=1 / (TAIL * days))
    model.constrain({holdings: returns, value_at_risk: np.ones((days, 1)), excess: 1}, lower=0.0)
    model.constrain({holdings: means[None]}, lower=np.quantile(means, 0.9))
    model.sum_to_one(holdings)
    model.next_cost(excess, random.dirichlet(np.ones(days)) / TAIL)
    return model.finish()
