"""Running a business: computing, advertising, staffing and blending."""

import math

import numpy as np
from scipy import sparse

from ..model import Builder, Lp, Random, scaled
from ..structure import chain, totals


def data_centre(random: Random, scale: float) -> Lp:
    """Services placed on racks, and coolers set, for the fewest kilowatts.

    Some of each rack's exhaust reaches every other rack, and no inlet may pass 27 degrees Celsius.
    A service can run on eight racks, and twenty racks share a power feed.
    """
    racks, services, coolers = scaled(1200, scale, 20), scaled(900, scale), scaled(24, scale)
    width = math.ceil(math.sqrt(3 * racks))
    places = 0.6 * (np.arange(racks) % width) + 2.4j * (np.arange(racks) // width)
    mixing = random.lognormal(0, 0.5, (racks, racks))
    mixing /= (1 + np.abs(places[:, None] - places) ** 2 / 4) ** 1.5
    returned = random.uniform(0.15, 0.45, (racks, 1))
    mixing *= returned / mixing.sum(axis=1, keepdims=True)
    cold = np.exp(-np.abs(places[:, None] - random.choice(places, coolers, replace=False)) / 5)
    cold *= (1 - returned) / cold.sum(axis=1, keepdims=True)
    passes = np.linalg.inv(np.eye(racks) - mixing)
    heating = passes @ mixing / (1.2 * random.uniform(0.6, 1.0, racks))  # kelvin a kilowatt

    service, rack = np.repeat(np.arange(services), 8), random.randint(racks, size=8 * services)
    demand = random.gamma(4, 1, services)
    demand *= 500 * racks / demand.sum()
    draw = random.uniform(0.006, 0.012, racks)[rack] * random.uniform(0.8, 1.2, len(rack))
    feeds = np.arange(racks) // 20

    model = Builder()
    cores = model.variables(len(rack))
    power = model.variables(racks, cost=1.3, upper=15.0)
    supply = model.variables(coolers, cost=-0.08 * racks / coolers, lower=12.0, upper=24.0)
    model.constrain({power: heating, supply: passes @ cold}, upper=27.0)
    model.equate({cores: totals(service, services)}, demand)
    model.equate({power: 1, cores: -totals(rack, racks, draw)}, random.uniform(1.5, 3, racks))
    model.constrain({cores: totals(rack, racks)}, upper=1024.0)
    model.constrain({power: totals(feeds, feeds[-1] + 1)}, upper=160.0)
    return model.finish()


def media_plan(random: Random, scale: float) -> Lp:
    """A year of television spots that reaches the most viewers, within a budget in dollars.

    Each audience segment's reach is concave in its rating points. Each channel has a share of the
    spending and a floor under its fading advertising stock. Unspent money carries over by week.
    """
    segments, channels, weeks, parts = scaled(450, scale), scaled(16, scale), 52, 6
    channel, week, part = np.indices((channels, weeks, parts)).reshape(3, -1)
    content = random.normal(0, 0.25, (channels, 12))[channel]
    content += random.normal(0, 0.15, (parts, 12))[part] + random.normal(0, 0.15, content.shape)
    ratings = np.exp(random.normal(size=(segments, 12)) @ content.T)
    ratings *= random.lognormal(-1, 0.5, channels)[channel] * (0.3 + 0.3 * part)
    ratings *= 1 + 0.2 * np.cos(2 * math.pi * week / weeks)
    ratings = np.round(ratings * random.lognormal(0, 0.25, ratings.shape), 2)
    viewers = random.dirichlet(np.full(segments, 2.0))
    points = viewers @ ratings
    price = np.round(9e3 * points * random.lognormal(0, 0.2, len(points)), -1)
    typical = 3 * points.sum()
    budget = 9e3 * typical

    model = Builder()
    spots = model.variables(len(price), upper=random.randint(5, 21, len(price)).astype(float))
    tiers = [
        model.variables(segments, -6e7 * viewers * 0.55 ** (tier + 1) / typical, upper=typical / 3)
        for tier in range(6)
    ]
    stock = model.variables(channels * weeks, lower=0.2 * typical / (channels * weeks))
    cash = model.variables(weeks)
    model.constrain({spots: ratings, **dict.fromkeys(tiers, -1)}, lower=0.0)
    fading = sparse.kron(sparse.identity(channels), chain(weeks, 0.7))
    model.equate({stock: fading, spots: -totals(channel * weeks + week, len(stock), points)}, 0.0)
    model.equate({cash: chain(weeks), spots: totals(week, weeks, price)}, budget / weeks)
    share = budget / channels
    model.constrain({spots: totals(channel, channels, price)}, 0.3 * share, 2.5 * share)
    return model.finish()


def call_centre(random: Random, scale: float) -> Lp:
    """The cheapest mix of weekly rosters, in dollars, for a call centre that never closes.

    Each interval needs agents by the square-root staffing rule, and an agency fills any gap at a
    high rate. At most three agents in ten work part time.
    """
    intervals, count = 7 * scaled(96, scale, 12), scaled(10000, scale)
    clock = (np.arange(intervals) + 0.5) * 168 / intervals
    part_time = random.rand(count) < 0.35
    hours = np.where(part_time, random.choice([4, 5, 6], count), 8.5)
    usual, first = random.randint(96, size=count) / 4, random.randint(7, size=count)
    on_phones = np.zeros((intervals, count), bool)
    for day in range(5):
        begins = 24 * (first + day) + usual + random.randint(-4, 5, count) / 4
        elapsed = (clock[:, None] - begins) % 168
        meal = random.randint(12, 21, count) / 4
        eating = ~part_time & (meal <= elapsed) & (elapsed < meal + 0.5)
        on_phones |= (elapsed < hours) & ~eating

    time = clock % 24
    peaks = np.exp(-(((time - 10.5) / 2.5) ** 2)) + 0.8 * np.exp(-(((time - 16) / 3.5) ** 2))
    erlangs = (25 + 400 * peaks) * np.where(clock < 120, 1, 0.6)
    erlangs *= random.lognormal(0, 0.05, intervals)
    wage = 19 * (1 + 0.25 * ((time < 6) | (time > 21)) + 0.15 * (clock > 120)) * 168 / intervals

    model = Builder()
    agents = model.variables(count, wage @ on_phones + np.where(part_time, 70, 120))
    agency = model.variables(intervals, 55 * 168 / intervals)
    needed = np.ceil(erlangs + 1.1 * np.sqrt(erlangs))
    model.constrain({agents: on_phones.astype(float), agency: 1}, lower=needed)
    model.constrain({agents: part_time[None] - 0.3}, upper=0.0)
    return model.finish()


def oil_blend(random: Random, scale: float, orders: float = math.inf) -> Lp:
    """The most profitable blend of essential oils whose chromatogram matches a house standard.

    Lots are in kilograms and compounds in milligrams a kilogram. Stocked lots are finite, but
    suppliers' grades have no limit. The mistake: nobody entered `orders`, the kilograms that can be
    sold, and the suppliers' grades alone can meet the standard at a profit.
    """
    compounds, lots = scaled(500, scale), scaled(2400, scale, 20)
    origins = random.normal(0, 0.15, (compounds, 15)) @ random.normal(size=(15, lots))
    content = np.exp(random.normal(0, 2, (compounds, 1)) + origins)
    content *= random.lognormal(0, 0.2, content.shape)
    content = np.round(1e6 * content / content.sum(axis=0), 1)
    content[content < 5] = 0  # under the limit of detection
    bought = random.rand(lots) < 0.4
    standard = content[:, bought] @ random.dirichlet(np.full(bought.sum(), 0.1))
    allowed = (0.08 * standard + 5)[:, None]
    price = random.lognormal(0, 0.25, lots) * np.where(bought, 70, 55)

    model = Builder()
    used = model.variables(
        lots, price, upper=np.where(bought, math.inf, random.uniform(20, 400, lots))
    )
    sold = model.variables(1, -85.0, upper=orders)
    model.equate({used: np.ones((1, lots)), sold: -1}, 0.0)
    model.constrain({used: content, sold: -standard[:, None] - allowed}, upper=0.0)
    model.constrain({used: content, sold: -standard[:, None] + allowed}, lower=0.0)
    return model.finish()
