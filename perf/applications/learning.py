"""Machine learning: classifiers that are trained by an LP. Next, each reweights its examples."""

import numpy as np
from scipy.spatial import distance

from . import data
from .model import Array, Builder, Lp, Random, scaled

T_SHIRT, SHIRT = 0, 6


def one_norm_svm(random: Random, features: Array, is_positive: Array, penalty: float) -> Lp:
    """Bradley and Mangasarian's machine: the hinge loss plus a multiple of the weights' 1-norm."""
    signs = np.where(is_positive, 1.0, -1.0)[:, None]
    model = Builder()
    plus, minus = (model.variables(features.shape[1], cost=penalty) for _ in range(2))
    bias, losses = model.free(1), model.variables(len(signs), cost=1.0)
    margins = {plus: signs * features, minus: -signs * features, bias: signs, losses: 1}
    model.constrain(margins, lower=1.0)
    model.next_cost(losses, random.exponential(size=len(losses)))
    return model.finish()


def shirts(random: Random, scale: float) -> Lp:
    """Separates Fashion-MNIST's T-shirts from its shirts, with a weight for each pixel."""
    pictures, labels = data.fashion_mnist()
    tops = np.flatnonzero(np.isin(labels, [T_SHIRT, SHIRT]))
    drawn = tops[data.sample(random, len(tops), scaled(3000, scale))]
    return one_norm_svm(random, pictures[drawn] / 255, labels[drawn] == T_SHIRT, penalty=0.5)


def kernel(random: Random, scale: float) -> Lp:
    """Separates odd digits from even ones, with a Gaussian bump at each example.

    The handwriting is E. Alpaydin and C. Kaynak's, from the UCI repository through scikit-learn.
    """
    from sklearn import datasets

    digits = datasets.load_digits()
    available = len(digits.target)
    drawn = data.sample(random, available, min(available, scaled(1400, scale)))
    squared = distance.squareform(distance.pdist(digits.data[drawn], "sqeuclidean"))
    is_odd = digits.target[drawn] % 2 == 1
    return one_norm_svm(random, np.exp(-squared / 4000), is_odd, penalty=0.01)


def boosting(random: Random, scale: float) -> Lp:
    """Demiriz, Bennett and Shawe-Taylor's LPBoost: the vote of stumps with the best soft margin.

    It tells well segmented cells from poorly segmented ones in the images of Hill, LaPan, Li and
    Haney (2007), through modeldata.
    """
    table = data.r_table("modeldata", "cells").drop(columns="case")
    table = table.iloc[data.sample(random, len(table), scaled(1800, scale))]
    signs = np.where(table.pop("class") == "WS", 1.0, -1.0)
    features = table.to_numpy(float)
    levels = np.linspace(0, 1, scaled(12, scale) + 2)[1:-1]
    above = np.hstack([features > cut for cut in np.quantile(features, levels, axis=0)])
    agreement = signs[:, None] * np.where(np.hstack([above, ~above]), 1.0, -1.0)
    count = len(signs)
    price = 1 / (0.4 * count)  # at most this share of the cells falls short of the margin
    model = Builder()
    votes, margin = model.variables(agreement.shape[1]), model.free(1, cost=-1.0)
    shortfalls = model.variables(count, cost=price)
    model.constrain({votes: agreement, margin: -np.ones((count, 1)), shortfalls: 1}, lower=0.0)
    model.sum_to_one(votes)
    model.next_cost(shortfalls, price * count * random.dirichlet(np.ones(count)))
    return model.finish()
