"""Water supply, mining and forestry, where a network or a chain surrounds the dense block."""

import math

import numpy as np
from scipy import ndimage, sparse, special

from ..model import Array, Builder, Lp, Random, scaled
from ..structure import picks


def aquifer(random: Random, scale: float) -> Lp:
    """The cheapest monthly pumping, piping and storage of water, with limits on the drawdown.

    The response matrix superposes Theis's solution in space and time. Districts buy what the wells
    cannot give. Flows are in cubic metres a day, drawdowns in metres and costs in dollars.
    """
    root, days = math.sqrt(scale), 30.0
    towns, gauges, months = scaled(40, root, least=5), scaled(70, root), scaled(24, root)
    transmissivity, storativity = 900.0, 4e-3
    centres, watched = (2e4 * root**0.5 * (random.rand(n, 2) @ [1, 1j]) for n in (towns, gauges))
    wells = np.repeat(centres, 3) + random.normal(0, 900, (3 * towns, 2)) @ [1, 1j]
    apart = np.maximum(abs(watched[:, None] - wells), 50)
    elapsed = days * np.arange(1, months + 1)[:, None, None]
    theis = special.exp1(apart**2 * storativity / (4 * transmissivity * elapsed))
    pulse = np.diff(theis, axis=0, prepend=0) / (4 * math.pi * transmissivity)
    lag = np.subtract.outer(np.arange(months), np.arange(months))
    response = pulse[lag.clip(0)] * (lag >= 0)[:, :, None, None]
    response = response.swapaxes(1, 2).reshape(months * gauges, -1)

    nearest = abs(centres[:, None] - centres).argsort(axis=1)[:, 1:4]
    links = np.column_stack([np.repeat(np.arange(towns), 3), nearest.ravel()])
    tail, head = np.unique(np.vstack([links, links[:, ::-1]]), axis=0).T
    kilometres = abs(centres[tail] - centres[head]) / 1000
    usual = random.lognormal(7.6, 0.6, towns)
    demand = np.outer(1 + 0.35 * np.sin(2 * math.pi * np.arange(months) / 12), usual).ravel()

    model = Builder()

    def monthly(price: Array, most: Array) -> range:
        cost, upper = np.tile(days * price, months), np.tile(most, months)
        return model.variables(len(cost), cost, upper=upper)

    pumped = monthly(random.uniform(0.08, 0.25, len(wells)), random.uniform(800, 3000, len(wells)))
    piped = monthly(0.012 * kilometres, np.full(len(tail), 1500.0))
    bought = monthly(random.uniform(0.8, 1.4, towns), np.full(towns, math.inf))
    stored = model.variables(months * towns, cost=0.01, upper=np.tile(10 * usual, months))
    each = sparse.identity(months)
    supply = {
        pumped: sparse.kron(each, picks(np.arange(len(wells)) // 3, towns).T),
        piped: sparse.kron(each, (picks(head, towns) - picks(tail, towns)).T),
        bought: 1,
        stored: sparse.kron(sparse.eye(months, k=-1) - each, sparse.identity(towns)) / days,
    }
    model.equate(supply, demand)
    model.constrain({pumped: response}, upper=np.tile(random.uniform(8, 14, gauges), months))
    return model.finish()


def mine(random: Random, scale: float) -> Lp:
    """The next pushback of an open copper pit, planned over many simulations of the ore body.

    A block can be dug only after the five above it. In each simulation the mill pays for copper
    short of its contract and for arsenic over 250 ppm. The units are tonnes and dollars.
    """
    side, benches = scaled(16, scale ** (1 / 3), least=4), scaled(8, scale ** (1 / 3))
    shape, simulations, tonnes = (benches, side, side), scaled(500, scale), 9000.0
    blocks = math.prod(shape)

    def fields(count: int) -> Array:
        noise = ndimage.gaussian_filter(random.randn(count, *shape), (0, 1, 1.5, 1.5), mode="wrap")
        return np.asarray(noise / noise.std()).reshape(count, blocks)

    z, y, x = np.indices(shape).reshape(3, -1)
    core = np.exp(-9 * ((x / side - 0.5) ** 2 + (y / side - 0.5) ** 2)) * (0.5 + z / benches)
    known, unknown = fields(2), fields(simulations)
    copper = tonnes * (0.0015 + 0.006 * core) * np.exp(0.45 * known[0] + 0.35 * unknown)
    arsenic = 200 * np.exp(0.5 * known[1] + 0.2 * unknown + 0.35 * fields(simulations))
    lower, upper = [], []
    for north, east in (0, 0), (0, 1), (0, -1), (1, 0), (-1, 0):
        inside = (
            (z > 0) & (y + north >= 0) & (y + north < side) & (x + east >= 0) & (x + east < side)
        )
        lower.append(np.flatnonzero(inside))
        upper.append(lower[-1] - side**2 + north * side + east)
    slope = picks(np.concatenate(lower), blocks) - picks(np.concatenate(upper), blocks)
    capacity = 0.2 * blocks * tonnes

    model = Builder()
    dug = model.variables(blocks, cost=tonnes * (2.2 + 0.1 * z), upper=1.0)
    milled = model.variables(blocks, cost=11 * tonnes - 0.88 * 7500 * copper.mean(axis=0))
    short, over = (model.variables(simulations, price / simulations) for price in (3e3, 2e5))
    weights = np.full((1, blocks), tonnes)
    model.constrain({dug: slope}, upper=0.0)
    model.constrain({milled: 1, dug: -1}, upper=0.0)
    model.constrain({dug: weights}, upper=2 * capacity)
    model.constrain({milled: weights}, upper=capacity)
    model.constrain({milled: 0.88 * copper, short: 1}, lower=0.005 * capacity)
    model.constrain({milled: 1e-6 * tonnes * (arsenic - 250), over: -1}, upper=0.0)
    return model.finish()


def forest(random: Random, scale: float) -> Lp:
    """The hectares of each stand under each rotation that give the most present value: Model I.

    Accounting rows total the harvest, planting, growing stock, dead wood and habitat of each period
    in 120 years. Harvests change slowly, planting has a budget, and the other three have floors.
    """
    stands, periods, plans = scaled(450, scale), scaled(120, scale, least=12), 12
    stand, years = np.repeat(np.arange(stands), plans), 120 / periods
    hectares, count = random.lognormal(3, 0.7, stands), stands * plans
    ceiling, growth = random.uniform(350, 800, stands), random.uniform(0.02, 0.04, stands)
    age, haulage = random.uniform(0, 110, stands)[stand], random.uniform(4, 18, stands)[stand]
    rotation, wait = random.uniform(45, 110, count), random.uniform(-15, 30, count)
    rotation[::plans] = math.inf  # the first plan leaves the stand alone
    thinning = random.choice([0.0, 0.004, 0.008], count) * np.isfinite(rotation)  # share a year

    accounts, value, dead = np.empty((5, periods, count)), np.zeros(count), np.full(count, 15.0)
    for period in range(periods):
        volume = ceiling[stand] * (1 - np.exp(-growth[stand] * age)) ** 3 * (1 - 20 * thinning)
        felled = (age >= rotation) & (period * years >= wait)
        cut = volume * np.where(felled, 1.0, years * thinning * (age > 25))
        dead = dead * math.exp(-0.04 * years) + 0.003 * years * volume + 0.06 * cut
        price = 25 + 55 * special.expit((age - 55) / 12) - haulage - np.where(felled, 12, 22)
        value += (price * cut - 1400 * felled) / 1.03 ** (period * years)
        habitat = special.expit((age - 90) / 12) * ~felled
        accounts[:, period] = cut, 1400 * felled, volume * ~felled, dead, habitat
        age = np.where(felled, 0.0, age) + years
    untouched = accounts[:, :, ::plans] @ hectares

    model = Builder()
    areas = model.variables(count, cost=-value)
    harvest = model.variables(periods)
    planting = model.variables(periods, upper=18 * years * hectares.sum())
    floors = [
        model.variables(periods, lower=s * untouched[k]) for k, s in ((2, 0.5), (3, 0.6), (4, 0.3))
    ]
    for total, yields in zip([harvest, planting, *floors], accounts, strict=True):
        model.equate({areas: yields, total: -1}, 0.0)
    model.equate({areas: picks(stand, stands).T}, hectares)
    now, before = sparse.eye(periods - 1, periods, k=1), sparse.eye(periods - 1, periods)
    model.constrain({harvest: now - 0.99**years * before}, lower=0.0)
    model.constrain({harvest: now - 1.02**years * before}, upper=0.0)
    return model.finish()
