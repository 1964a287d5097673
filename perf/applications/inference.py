"""What data allow: bounds from moments, and the existence of an estimate."""

import itertools

import numpy as np

from . import data
from .model import Array, Builder, Lp, Random, scaled


def moments(random: Random, scale: float, digits: int = 17) -> Lp:
    """The greatest chance of a strong and shallow earthquake, given the moments up to degree 7.

    There is a column for each point of a grid of depths, magnitudes and latitudes. Moments that
    are rounded to a few `digits` belong to no distribution. The earthquakes are those near Fiji in
    R's table, from John Woodhouse. Next: the chance of a strong and deep one.
    """
    quakes = data.r_table("datasets", "quakes")[["depth", "mag", "lat"]].to_numpy(float)
    quakes = quakes[random.randint(len(quakes), size=len(quakes))]
    quakes = (quakes - quakes.min(axis=0)) / np.ptp(quakes, axis=0)
    ticks = np.linspace(0, 1, scaled(28, scale ** (1 / 3), least=12))
    grid = np.array(list(itertools.product(ticks, repeat=3)))
    powers = np.array([p for p in itertools.product(range(8), repeat=3) if sum(p) <= 7])

    def monomials(points: Array) -> Array:
        return np.asarray(np.prod(points ** powers[:, None], axis=2))

    on_grid = np.round(quakes / ticks[1]) * ticks[1]
    known = np.array([float(f"{mean:.{digits}g}") for mean in monomials(on_grid).mean(axis=1)])
    is_strong = grid[:, 1] > 0.5
    model = Builder()
    chances = model.variables(len(grid), cost=-1.0 * (is_strong & (grid[:, 0] < 0.25)))
    model.equate({chances: monomials(grid)}, known)
    model.next_cost(chances, -1.0 * (is_strong & (grid[:, 0] > 0.75)))
    return model.finish()


def separation(random: Random, scale: float, largest_weight: float = 1.0) -> Lp:
    """Konis's test of whether a logistic regression has a maximum: it has if the optimum is zero.

    Without `largest_weight`, separated data leave it unbounded. The customers are from Sentient
    Machine Research's CoIL Challenge 2000, through ISLR. Next: only the buyers' margins count.
    """
    table = data.r_table("ISLR", "Caravan")
    table = table.iloc[data.sample(random, len(table), scaled(5000, scale))]
    sign = np.where(table.pop("Purchase") == "Yes", 1.0, -1.0)
    answers = table.to_numpy(float)
    answers = answers[:, answers.std(axis=0) > 0]
    answers = (answers - answers.mean(axis=0)) / answers.std(axis=0)
    by_income = answers * answers[:, [41]]
    margins = sign[:, None] * np.column_stack([np.ones(len(sign)), answers, by_income])

    model = Builder()
    weights = model.variables(
        margins.shape[1], -margins.sum(axis=0), -largest_weight, largest_weight
    )
    model.constrain({weights: margins}, lower=0.0)
    model.next_cost(weights, -margins[sign > 0].sum(axis=0))
    return model.finish()
