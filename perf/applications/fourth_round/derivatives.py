"""Trading in equity derivatives."""

import math

import numpy as np
from scipy import special

from ..model import Builder, Lp, Random, scaled


def option_hedge(random: Random, scale: float) -> Lp:
    """The cheapest cash, forwards and listed options that cover a worst-of put on every path.

    Five shares have four quarterly expiries, prices are in dollars and interest is nil. Options are
    bought and sold in any amount. The mistake: both trade at the screen's mid price, whose noise
    breaks put-call parity and offers a riskless profit.
    """
    paths, strikes = scaled(2600, math.sqrt(scale), 50), scaled(21, math.sqrt(scale), least=5)
    spot = np.round(random.uniform(40, 220, (5, 1)), 2)
    volatility = random.uniform(0.18, 0.4, (5, 1))
    shocks = 0.75 * random.randn(paths, 1, 4) + 0.66 * random.randn(paths, 5, 4)
    growth = np.exp(volatility / 2 * shocks).cumprod(axis=2)
    growth /= growth.mean(axis=0)
    prices = np.round(spot * growth, 2)
    worst = growth.min(axis=1)
    knocked_in = worst.min(axis=1) < 0.7
    liability = 1e6 * knocked_in * np.maximum(1 - worst[:, -1], 0)

    # The quotes follow Black and Scholes, by share, expiry and strike.
    deviation = (volatility * np.sqrt(np.arange(1, 5) / 4))[..., None]
    strike = np.round(spot[..., None] * np.exp(deviation * np.linspace(-1.8, 1.8, strikes)))
    upper = np.log(spot[..., None] / strike) / deviation + deviation / 2
    calls = spot[..., None] * special.ndtr(upper) - strike * special.ndtr(upper - deviation)
    fair = np.concatenate([calls.ravel(), (calls - spot[..., None] + strike).ravel()])
    mid = np.maximum(np.round(fair + random.normal(0, 0.015, len(fair)), 2), 0.01)
    moneyness = (prices[..., None] - strike).reshape(paths, -1)
    payoffs = np.maximum(np.hstack([moneyness, -moneyness]), 0)

    model = Builder()
    cash, forwards = model.free(1, cost=1.0), model.free(20)
    bought = model.variables(len(mid), cost=mid)
    sold = model.variables(len(mid), cost=-mid)
    linear = {cash: np.ones((paths, 1)), forwards: (prices - spot).reshape(paths, -1)}
    model.constrain({**linear, bought: payoffs, sold: -payoffs}, lower=liability)
    return model.finish()
