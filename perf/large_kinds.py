"""Large models of real kinds, on simulated data. At scale 1 each has 100 million nonzeros or more.

Each is given by blocks, as its user would write it, and its dense block is the first.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

import denselp

Array = NDArray[np.float64]
Random = np.random.Generator


def joined(*parts: tuple[Any, int]) -> Array:
    """Each part is a number or a vector, and its length."""
    return np.concatenate([np.broadcast_to(entries, length) for entries, length in parts])


def with_factors(random: Random, rows: int, columns: int, factors: int) -> Array:
    """Unit noise, and a few heavy-tailed factors that all columns share."""
    data = random.standard_normal((rows, columns))
    loadings = random.normal(0.3, 0.4, (factors, columns))
    for strip in np.array_split(data, 100):
        strip += random.standard_t(4, (len(strip), factors)) @ loadings
    return data


def portfolio(random: Random, scale: float) -> denselp.Model:
    """The least 95% CVaR of 500 assets over simulated days, with 2% in an asset at most."""
    days, assets = round(200_000 * scale), 500
    returns = with_factors(random, days, assets, 5)
    returns *= random.uniform(0.005, 0.02, assets)
    returns += random.normal(5e-4, 3e-4, assets)
    return denselp.Model(
        joined((0, assets), (1, 1), (20 / days, days)),
        [
            [returns, np.ones((days, 1)), sparse.eye_array(days)],
            [np.ones((1, assets)), None, None],
        ],
        joined((0, days), (1, 1)),
        joined((math.inf, days), (1, 1)),
        joined((0, assets), (-math.inf, 1), (0, days)),
        joined((0.02, assets), (math.inf, days + 1)),
    )


def regression(random: Random, scale: float) -> denselp.Model:
    """The upper quartile of a wage, on 500 correlated regressors and with uneven noise."""
    people, regressors = round(200_000 * scale), 500
    x = with_factors(random, people, regressors, 8)
    x[:, 0] = 1
    wage = x @ random.normal(0, 0.1, regressors)
    wage += (1 + np.abs(x[:, 1]) / 2) * random.standard_t(3, people)
    eye = sparse.eye_array(people)
    return denselp.Model(
        joined((0, regressors), (0.75, people), (0.25, people)),
        [[x, eye, -eye]],
        wage,
        wage,
        joined((-math.inf, regressors), (0, 2 * people)),
    )


def dispatch(random: Random, scale: float) -> denselp.Model:
    """The cheapest output of 1,000 plants, with each line's flow in limits after each outage."""
    plants, lines, outages = 1000, 1000, round(100 * scale)
    places, spans = random.random((plants, 2)), random.random((lines, 2))
    towards = spans[:, None] - places
    heading = random.standard_normal((lines, 1, 2))
    shares = 0.02 * (towards * heading).sum(2) / (0.01 + (towards**2).sum(2))
    shares += random.normal(0, 0.005, shares.shape)
    flows = np.empty((outages, lines, plants))
    for after, lost in zip(flows, random.permutation(lines), strict=False):
        distance = np.linalg.norm(spans - spans[lost], axis=1)
        diverted = random.normal(0, 0.03, lines) / (0.1 + distance)
        np.add(shares, np.outer(diverted, shares[lost]), out=after)
    capacity = random.lognormal(4, 1, plants)
    usual = flows.reshape(-1, plants) @ (0.6 * capacity)
    room = np.tile(random.uniform(50, 400, lines), outages)
    demand = 0.6 * capacity.sum()
    return denselp.Model(
        random.uniform(10, 60, plants) + 30 * places[:, 0],
        [[flows.reshape(-1, plants)], [np.ones((1, plants))]],
        np.append(usual - room, demand),
        np.append(usual + room, demand),
        0,
        capacity,
    )


def therapy(random: Random, scale: float) -> denselp.Model:
    """Beamlets from ten angles that give a tumour its dose, at the least overdose around it."""
    voxels, angles, side = round(100_000 * scale), 10, 10
    at = random.normal(0, 0.5, (voxels, 3))
    dose = np.empty((voxels, angles, side * side))
    across, height = (axis.ravel() for axis in np.meshgrid(*[np.linspace(-0.5, 0.5, side)] * 2))
    for beam, angle in enumerate(np.linspace(0, 2 * np.pi, angles, endpoint=False)):
        depth = at[:, :2] @ [np.cos(angle), np.sin(angle)]
        aside = at[:, :2] @ [-np.sin(angle), np.cos(angle)]
        squares = (aside[:, None] - across) ** 2 + (at[:, 2:] - height) ** 2
        scatter = 0.002 / (1 + 20 * squares)
        dose[:, beam] = np.exp(-0.4 * depth[:, None]) * (np.exp(-squares / 0.01) + scatter)
    radius = np.linalg.norm(at, axis=1)
    is_tumour = radius < 0.35
    return denselp.Model(
        joined((0, angles * side * side), (np.where(is_tumour, 5, 1) / voxels, voxels)),
        [[dose.reshape(voxels, -1), -sparse.eye_array(voxels)]],
        np.where(is_tumour, 60, -math.inf),
        np.where(is_tumour, 63, np.where(radius < 0.6, 40, 15)),
    )


def calibration(random: Random, scale: float) -> denselp.Model:
    """The least mean income that survey weights allow, if they must match 1,000 known means."""
    totals, people = 1000, round(100_000 * scale)
    traits = with_factors(random, people, totals, 10).T
    traits[0] = 1
    known = traits @ random.lognormal(0, 0.2, people) / people
    income = np.exp(0.1 * traits[1:6].sum(0) + random.normal(0, 0.5, people))
    return denselp.Model(income, [[traits]], known, known, 0.3 / people, 3 / people)


def recovery(random: Random, scale: float) -> denselp.Model:
    """The sources of least total strength that explain the readings of 2,000 sensors."""
    sensors, sources = 2000, round(50_000 * scale)
    response = random.standard_normal((sensors, sources))
    response[:, 1:] += 0.5 * response[:, :-1]
    strength = random.exponential(1, sources) * (random.random(sources) < 150 / sources)
    readings = response @ strength + random.normal(0, 0.5, sensors)
    return denselp.Model(np.ones(sources), [[response]], readings - 1, readings + 1)


def game(random: Random, scale: float) -> denselp.Model:
    """The value of a zero-sum game with 4,000 moves against 25,000."""
    own, other = 4000, round(25_000 * scale)
    payoffs = with_factors(random, other, own, 3)
    return denselp.Model(
        joined((0, own), (-1, 1)),
        [[payoffs, -np.ones((other, 1))], [np.ones((1, own)), None]],
        joined((0, other), (1, 1)),
        joined((math.inf, other), (1, 1)),
        joined((0, own), (-math.inf, 1)),
    )


KINDS: dict[str, Callable[[Random, float], denselp.Model]] = {
    kind.__name__: kind
    for kind in (portfolio, regression, dispatch, therapy, calibration, recovery, game)
}
