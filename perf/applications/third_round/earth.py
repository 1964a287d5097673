"""Tectonic geodesy."""

import math

import numpy as np

from ..model import Array, Builder, Lp, Random, scaled


def _displacements(x: Array, y: Array, depth: Array) -> Array:
    """Surface motion along and across a vertical fault, for unit strike slip on a unit area.

    The source is a point in an elastic half-space with a Poisson's ratio of a quarter.
    """
    r = np.sqrt(x**2 + y**2 + depth**2)
    first, second = 1 / (r * (r + depth) ** 2), (3 * r + depth) / (r * (r + depth)) ** 3
    along = 3 * x**2 * y / r**5 + y * (first - x**2 * second) / 2
    across = 3 * x * y**2 / r**5 + x * (first - y**2 * second) / 2
    return np.asarray(-np.vstack([along, across]) / (2 * math.pi))


def fault_slip(random: Random, scale: float) -> Lp:
    """The least moment of an earthquake that explains the offsets of GPS stations.

    Slip is in metres, offsets in millimetres and moment in units of 1e18 newton metres. The
    mistake: every offset must be met within two standard errors, which one in twenty is not.
    """
    long, deep = scaled(80, math.sqrt(scale)), scaled(14, math.sqrt(scale))
    grid = np.meshgrid((np.arange(long) + 0.5) * 120 / long, (np.arange(deep) + 0.5) * 20 / deep)
    strike, depth = (axis.ravel() for axis in grid)
    area = 120 * 20 / len(depth)
    stations = scaled(1100, scale, least=100)
    x = random.uniform(-40, 160, (stations, 1))
    y = random.choice([-1, 1], (stations, 1)) * (2 + random.exponential(25, (stations, 1)))
    offsets = 1000 * area * _displacements(x - strike, y, depth)
    truth = np.zeros(len(depth))
    for centre in random.uniform(25, 95, 4):
        spread = ((strike - centre) / 14) ** 2 + ((depth - random.uniform(4, 11)) / 5) ** 2
        truth += random.uniform(1, 2.5) * np.exp(-spread)
    error = np.tile(random.uniform(1.5, 6, stations), 2)
    seen = offsets @ truth + random.normal(0, error)

    model = Builder()
    slip = model.variables(len(depth), cost=0.03 * area, upper=12.0)
    frame = model.free(2)
    terms = {slip: offsets, frame: np.repeat(np.identity(2), stations, axis=0)}
    model.constrain(terms, seen - 2 * error, seen + 2 * error)
    return model.finish()
