"""Statistics: quantile regressions, a sparse selector and a production frontier."""

import itertools

import numpy as np
from scipy.interpolate import BSpline

from . import data
from .model import Array, Builder, Lp, Random, scaled


def add_quantile_loss(
    model: Builder, design: Array, response: Array, next_response: Array, level: float
) -> range:
    """Koenker and Bassett's LP. Returns the coefficients."""
    coefficients = model.free(design.shape[1])
    above = model.variables(len(design), cost=level)
    below = model.variables(len(design), cost=1 - level)
    fit = model.equate({coefficients: design, above: 1, below: -1}, response)
    model.next_sides(fit, next_response - response)
    return coefficients


def quantile_regression(design: Array, response: Array, next_response: Array, level: float) -> Lp:
    model = Builder()
    add_quantile_loss(model, design, response, next_response, level)
    return model.finish()


def pairwise_products(features: Array) -> Array:
    first, second = np.triu_indices(features.shape[1])
    return np.asarray(features[:, first] * features[:, second])


DIAMONDS_LEVEL = 0.9


def diamonds_data(random: Random, scale: float) -> tuple[Array, Array, Array]:
    """The design, the prices and the weights, from Hadley Wickham's table in ggplot2."""
    import pandas

    table = data.r_table("ggplot2", "diamonds")
    table = table.iloc[data.sample(random, len(table), scaled(30000, scale))]
    carat = table["carat"].to_numpy(float)
    breaks = np.unique(np.quantile(carat, np.linspace(0, 1, 13)))
    spline = BSpline.design_matrix(carat, np.pad(breaks, 3, mode="edge"), 3).toarray()
    dummies = pandas.get_dummies(table[["cut", "color", "clarity"]], drop_first=True, dtype=float)
    by_grade = [dummies.to_numpy() * carat[:, None] ** power for power in range(3)]
    shape = table[["depth", "table", "x", "y", "z"]].to_numpy(float)
    design = np.hstack([spline, *by_grade, shape, pairwise_products(shape)])
    return design, table["price"].to_numpy(float), carat


def diamonds(random: Random, scale: float) -> Lp:
    """The upper decile of a diamond's price, in unscaled units. Next: of its price per carat."""
    design, price, carat = diamonds_data(random, scale)
    return quantile_regression(design, price, price / carat, DIAMONDS_LEVEL)


def ridership(random: Random, scale: float) -> Lp:
    """Five quantiles of a Chicago station's daily riders, fitted at once so that none cross.

    The predictors are earlier counts at twenty stations, the weather and the games in town. The
    table is from Max Kuhn and Kjell Johnson's "Feature Engineering and Selection", through
    modeldata. Next: the riders of three days later.
    """
    table = data.r_table("modeldata", "Chicago").drop(columns="date")
    riders = table.pop("ridership").to_numpy(float)
    days = data.sample(random, len(table) - 3, scaled(2500, scale))
    design = np.column_stack([np.ones(len(days)), table.to_numpy(float)[days]])
    model = Builder()
    fits = [
        add_quantile_loss(model, design, riders[days], riders[days + 3], level)
        for level in (0.05, 0.25, 0.5, 0.75, 0.95)
    ]
    for lower, higher in itertools.pairwise(fits):
        model.constrain({higher: design, lower: -design}, lower=0.0)
    return model.finish()


def genes(random: Random, scale: float) -> Lp:
    """Candes and Tao's Dantzig selector, which explains one gene's expression by other genes'.

    The 64 cancer cell lines of Ross and others (2000), through ISLR, give a Gram matrix of rank
    63. Next: another gene.
    """
    levels = data.r_table("ISLR", "NCI60").drop(columns="labs").to_numpy(float)
    levels = levels - levels.mean(axis=0)
    levels /= np.linalg.norm(levels, axis=0)
    drawn = data.sample(random, levels.shape[1], scaled(1200, scale) + 1)
    predictors = levels[:, drawn[1:]]
    gram, correlations = predictors.T @ predictors, predictors.T @ levels[:, drawn[0]]
    model = Builder()
    plus, minus = (model.variables(len(gram), cost=1.0) for _ in range(2))
    rows = model.constrain({plus: gram, minus: -gram}, correlations - 0.02, correlations + 0.02)
    model.next_sides(rows, predictors.T @ levels[:, random.randint(levels.shape[1])] - correlations)
    return model.finish()


def frontier(random: Random, scale: float) -> Lp:
    """Aigner and Chu's frontier: the lowest translog function above every batter's runs scored.

    The seasons are from Sean Lahman's baseball database, through plyr. Next: runs batted in.
    """
    table = data.r_table("plyr", "baseball")
    inputs = ["g", "ab", "h", "X2b", "X3b", "hr", "bb", "so", "sb", "hbp", "sh"]
    table = table[table["ab"] > 0].dropna(subset=[*inputs, "r", "rbi"])
    table = table.iloc[data.sample(random, len(table), scaled(15000, scale))]
    logs = np.log1p(table[inputs].to_numpy(float))
    design = np.column_stack([np.ones(len(logs)), logs, pairwise_products(logs)])
    scored, batted_in = np.log1p(table[["r", "rbi"]].to_numpy(float)).T
    model = Builder()
    coefficients = model.free(design.shape[1], cost=design.mean(axis=0))
    model.next_sides(model.constrain({coefficients: design}, lower=scored), batted_in - scored)
    return model.finish()
