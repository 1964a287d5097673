"""Revenue management and development planning."""

import numpy as np
from scipy import sparse

from ..model import Builder, Lp, Random, scaled
from ..structure import picks


def airline(random: Random, scale: float) -> Lp:
    """For how many days to offer each set of fares: the choice-based LP of revenue management.

    Passengers cross one hub and choose among three fares by a logit model. Each set in the pool
    opens the fares that exceed one guess at the legs' bid prices. Revenue is in dollars.
    """
    spokes, sets, days = scaled(125, scale), scaled(10000, scale), 90.0
    legs, connections = 2 * spokes, 6 * spokes
    origin = random.randint(spokes, size=connections)
    destination = (origin + random.randint(1, spokes, connections)) % spokes
    through = picks(origin, legs) + picks(spokes + destination, legs)
    routes = sparse.vstack([sparse.identity(legs), through]).tocsr()
    miles = np.tile(random.uniform(250, 2200, spokes), 2)
    markets = routes.shape[0]
    base = (50 + 0.09 * (routes @ miles)) * random.lognormal(0, 0.15, markets)
    shoppers = random.lognormal(-0.5, 0.5, markets) * np.where(np.arange(markets) < legs, 3, 1)
    sensitivity = random.uniform(0.7, 1.3, markets)
    guesses = (40 + 0.07 * miles) * random.lognormal(0, 0.5, (sets, legs))
    hurdle = (routes @ guesses.T).T * random.uniform(0.5, 1.4, (sets, 1))

    appeal, takings = np.zeros(hurdle.shape), np.zeros(hurdle.shape)
    for multiple in 0.7, 1.2, 2.4:
        weight = (multiple * base >= hurdle) * np.exp(1.2 - sensitivity * multiple)
        appeal += weight
        takings += weight * (multiple * base)
    rate = shoppers / (1 + appeal)
    boardings = routes.T @ (rate * appeal).T
    fleet = np.array([76.0, 110.0, 150.0, 186.0, 240.0, 300.0])
    wanted = days * boardings.mean(axis=1) * random.uniform(0.8, 1.2, legs)
    seats = fleet[abs(wanted[:, None] - fleet).argmin(axis=1)]

    model = Builder()
    offered = model.variables(sets, cost=-(rate * takings).sum(axis=1))
    model.constrain({offered: boardings}, upper=seats)
    model.constrain({offered: np.ones((1, sets))}, upper=days)
    return model.finish()


def trade(random: Random, scale: float, unreported: float = 0.01) -> Lp:
    """The most consumption from an open input-output economy with three techniques for each good.

    Unbounded: the survey of labour and capital missed the share `unreported` of the techniques, and
    their blanks were read as zeros. Goods are in millions of dollars, and labour is in workers.
    """
    goods = scaled(900, scale, least=10)
    product = np.repeat(np.arange(goods), 3)
    count = len(product)
    recipes = random.lognormal(0, 1.2, (goods, 1)) * random.lognormal(0, 1.8, (goods, goods))
    recipes *= random.rand(goods, goods) < 0.85
    inputs = recipes[:, product] * random.lognormal(0, 0.4, (goods, count))
    inputs *= random.uniform(0.4, 0.75, count) / inputs.sum(axis=0)
    net = picks(product, goods).T.toarray() - inputs

    added = net.sum(axis=0)
    workers = 18 * added * random.dirichlet([3, 5, 2], count).T * random.lognormal(0, 0.3, count)
    factors = np.vstack([workers, 3 * added * random.lognormal(0, 0.4, count)])
    basket = random.dirichlet(np.full(goods, 0.7))
    endowment = factors[:, ::3] @ np.linalg.solve(net[:, ::3], 4e5 * basket)
    world, freight = random.lognormal(0, 0.15, goods), random.uniform(0.03, 0.15, goods)
    factors[:, random.permutation(count)[: int(np.ceil(unreported * count))]] = 0.0

    model = Builder()
    output, imports, exports = (model.variables(size) for size in (count, goods, goods))
    consumption = model.variables(1, cost=-1.0)
    balance = {output: net, imports: 1, exports: -1, consumption: -basket[:, None]}
    model.constrain(balance, lower=0.0)
    model.constrain({output: factors}, upper=endowment)
    bought, sold = (world * (1 + freight))[None], (world * (1 - freight))[None]
    model.constrain({imports: bought, exports: -sold}, upper=8e3)
    return model.finish()
