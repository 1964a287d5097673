"""Farm management and the theory of incentives."""

import math

import numpy as np
from scipy import sparse

from ..model import Builder, Lp, Random, scaled
from ..structure import totals


def crop_plan(random: Random, scale: float) -> Lp:
    """A cooperative's hectares of eight crops for the most expected margin, by Target MOTAD.

    Margins, in dollars, follow simulated weather and prices, and the mean shortfall under a target
    is capped. Farms have land, rotations and monthly labour; districts share water and hired hands.
    """
    farms, years, districts = scaled(280, scale), scaled(1000, scale, least=20), scaled(14, scale)
    # Wheat, barley, maize, rapeseed, beans, beet, potatoes and onions.
    revenue = np.array([1500, 1250, 2100, 1650, 1150, 3300, 8200, 9500.0])
    outlay = np.array([800, 680, 1200, 900, 560, 2000, 6200, 7300.0])
    swing = np.array([0.15, 0.15, 0.17, 0.18, 0.16, 0.1, 0.3, 0.38])
    hours = np.array([9, 8, 13, 9, 8, 28, 70, 95.0])
    water = np.array([0, 0, 1800, 0, 400, 1200, 2200, 2600.0])
    most = np.array([0.6, 0.5, 0.5, 0.25, 0.2, 0.25, 0.25, 0.15])
    busiest = np.array([4, 3.5, 6, 3, 4.5, 6.5, 5.5, 5])
    calendar = np.exp(-((np.arange(8)[:, None] - busiest) ** 2) / 2)
    calendar[:2] += 0.4
    calendar *= hours / calendar.sum(axis=0)
    land = random.lognormal(4.8, 0.6, farms)
    district = np.arange(farms) % districts
    drought = random.randn(years, 1) + 0.6 * random.randn(years, districts)[:, district]
    stress = np.maximum(drought, 0)[:, :, None] * random.uniform(0.03, 0.2, (farms, 8))
    yields = random.lognormal(0.05, 0.1, (farms, 8)) * np.exp(-stress)
    yields *= random.lognormal(0, 0.1, yields.shape)
    prices = np.exp(swing * (0.6 * random.randn(years, 1, 1) + 0.8 * random.randn(years, 1, 8)))
    margins = (revenue * yields * prices - outlay).reshape(years, -1)
    each = sparse.identity(farms)
    pooled = totals(district, districts)

    model = Builder()
    areas = model.variables(8 * farms, -margins.mean(axis=0), upper=np.outer(land, most).ravel())
    hired = model.variables(8 * farms, cost=19.0)
    wages = model.variables(1)
    shortfalls = model.variables(years)
    model.constrain({areas: sparse.kron(each, np.ones((1, 8)))}, upper=land)
    for rotation in ([0.3, 0.3, 0.3, -0.7, -0.7, -0.7, -0.7, -0.7], [-1, -1, -1, 0, 0, 1, 1, 1]):
        model.constrain({areas: sparse.kron(each, [rotation])}, upper=0.0)
    family = np.repeat(170 * np.ceil(land / 100), 8)
    model.constrain({areas: sparse.kron(each, calendar), hired: -1}, upper=family)
    model.constrain(
        {hired: sparse.kron(pooled, sparse.identity(8))}, upper=np.repeat(3 * pooled @ land, 8)
    )
    model.constrain({areas: sparse.kron(pooled, water[None])}, upper=900 * pooled @ land)
    model.equate({wages: -1, hired: np.full((1, len(hired)), 19.0)}, 0.0)
    terms = {areas: margins, wages: -np.ones((years, 1)), shortfalls: 1}
    model.constrain(terms, lower=700 * land.sum())
    model.constrain({shortfalls: np.full((1, years), 1 / years)}, upper=30 * land.sum())
    return model.finish()


def pay_contract(random: Random, scale: float) -> Lp:
    """The cheapest pay, by sales and customer rating, that makes an agent work in a given way.

    The agent is neutral to risk, and must prefer that way to all others and to leaving. The
    mistake: pay has no floor, and its cost is taken from the firm's records while the constraints
    use the model's probabilities. The firm can then bet on the difference without limit.
    """
    ways = scaled(3000, scale, least=20)
    grid = np.meshgrid(*(np.linspace(0, 1, scaled(n, math.sqrt(scale), 6)) for n in (40, 20)))
    sales, rating = 2e6 * grid[0].ravel(), 1 + 4 * grid[1].ravel()
    prospecting, service, pressure, gambling = random.rand(4, ways, 1)
    x = (sales - 5e5 - 7e5 * prospecting - 2e5 * pressure) / (1.5e5 + 2e5 * gambling)
    y = (rating - 2.6 - 1.6 * service + 0.8 * pressure) / (0.45 + 0.3 * pressure)
    chances = (1 + (x**2 - 0.6 * x * y + y**2) / 6) ** -4.0
    chances /= chances.sum(axis=1, keepdims=True)
    effort = (3e4 * (prospecting + 0.7 * service) ** 2 + 8e3 * pressure**2 + 2e3 * gambling).ravel()
    wanted = np.argmax(chances @ (0.08 * sales + 2.5e4 * rating) - effort)
    others = np.arange(ways) != wanted
    records = random.multinomial(20000, chances[wanted]) / 20000

    model = Builder()
    pay = model.free(len(sales), cost=records)
    model.constrain({pay: chances[wanted] - chances[others]}, lower=effort[wanted] - effort[others])
    model.constrain({pay: chances[[wanted]]}, lower=effort[wanted] + 45000)
    return model.finish()
