"""Approximation: nearest points and best fits in the 1-norm and the maximum norm."""

import math

import numpy as np
from numpy.polynomial import chebyshev
from scipy.spatial import distance

from . import data
from .model import Array, Builder, Lp, Random, scaled


def minimax_fit(basis: Array, values: Array, next_values: Array) -> Lp:
    model = Builder()
    coefficients, error = model.free(basis.shape[1]), model.free(1, cost=1.0)
    for sign in (1, -1):
        terms = {coefficients: sign * basis, error: -np.ones((len(basis), 1))}
        model.next_sides(model.constrain(terms, upper=sign * values), sign * (next_values - values))
    return model.finish()


def surface(random: Random, scale: float) -> Lp:
    """The minimax polynomial of bounded total degree for a skewed Runge bump on a square.

    Next: a bump elsewhere.
    """
    degree = scaled(26, math.sqrt(scale))
    nodes = np.cos(np.linspace(0, math.pi, 3 * degree))
    x, y = np.tile(nodes, len(nodes)), np.repeat(nodes, len(nodes))
    in_x, in_y = chebyshev.chebvander(x, degree), chebyshev.chebvander(y, degree)
    basis = np.hstack([in_x[:, [k]] * in_y[:, : degree + 1 - k] for k in range(degree + 1)])

    def bump(centre: float, skew: float) -> Array:
        return np.asarray(1 / (1 + 6 * (x - centre) ** 2 + 4 * (y + skew * x) ** 2))

    first = bump(random.uniform(0, 0.4), 0.5)
    return minimax_fit(basis, first, bump(random.uniform(-0.6, -0.2), -0.7))


def volcano(random: Random, scale: float) -> Lp:
    """The minimax thin-plate spline, on scattered centres, for the heights of Maunga Whau.

    Ross Ihaka digitised them in whole metres on a 10 m grid, for R's datasets. Next: the hill
    turned half round.
    """
    heights = data.r_table("datasets", "volcano").to_numpy(float)
    places = 0.01 * np.argwhere(np.isfinite(heights))  # kilometres
    drawn = data.sample(random, len(places), min(len(places), scaled(len(places), scale)))
    places = places[drawn]
    radii = distance.cdist(places, places[: scaled(250, scale)])
    plates = radii**2 * np.log(np.where(radii > 0, radii, 1.0))
    basis = np.column_stack([np.ones(len(places)), places, plates])
    return minimax_fit(basis, heights.ravel()[drawn], heights.ravel()[::-1][drawn])


def hull(random: Random, scale: float) -> Lp:
    """The blend of Fashion-MNIST pictures that is nearest to a further one, in the 1-norm.

    Next: another picture.
    """
    pictures, _ = data.fashion_mnist()
    drawn = pictures[data.sample(random, len(pictures), scaled(6000, scale) + 1)].astype(float)
    wanted, palette = drawn[0], drawn[1:].T
    model = Builder()
    shares = model.variables(palette.shape[1])
    too_dark, too_light = (model.variables(len(wanted), cost=1.0) for _ in range(2))
    pixels = model.equate({shares: palette, too_dark: 1, too_light: -1}, wanted)
    model.sum_to_one(shares)
    model.next_sides(pixels, pictures[random.randint(len(pictures))] - wanted)
    return model.finish()
