"""Neural network verification: a bound on how far a small change of input moves the output."""

import warnings
from typing import Any

import numpy as np
from scipy import sparse

from . import data
from .model import Array, Builder, Lp, Random, scaled

TRAINING_PICTURES = 5000
RADIUS = 0.02  # of the change in each pixel


def train(random: Random, width: int) -> Any:
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.neural_network import MLPClassifier

    pictures, labels = (part[:TRAINING_PICTURES] for part in data.fashion_mnist())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # four epochs are meant
        classifier = MLPClassifier(4 * (width,), max_iter=4, random_state=random)
        return classifier.fit(pictures / 255, labels)


def add_layer(
    model: Builder, inputs: range, box: tuple[Array, Array], weights: Array, bias: Array
) -> tuple[range, tuple[Array, Array]]:
    """Relaxes max(0, weights x + bias) for x in the box. Returns the outputs and their box."""
    rising, falling = weights.clip(min=0), weights.clip(max=0)
    least = rising @ box[0] + falling @ box[1] + bias - 1e-9
    most = rising @ box[1] + falling @ box[0] + bias + 1e-9
    floor, ceiling = least.clip(min=0), most.clip(min=0)
    sums = model.variables(len(bias), lower=least, upper=most)
    outputs = model.variables(len(bias), lower=floor, upper=ceiling)
    chord = (ceiling - floor) / (most - least)
    model.equate({inputs: weights, sums: -1}, -bias)
    model.constrain({outputs: 1, sums: -1}, lower=0.0)
    model.constrain({outputs: 1, sums: sparse.diags(-chord)}, upper=floor - chord * least)
    return outputs, (floor, ceiling)


def network(random: Random, scale: float) -> Lp:
    """The least lead of the true class over a rival, around one picture of Fashion-MNIST.

    Each ReLU of four dense layers is replaced by Ehlers's triangle. Next: another rival.
    """
    pictures, labels = data.fashion_mnist()
    classifier = train(random, scaled(200, scale))
    unseen = random.randint(TRAINING_PICTURES, len(pictures))
    pixels = pictures[unseen] / 255
    box = (pixels - RADIUS).clip(min=0), (pixels + RADIUS).clip(max=1)
    model = Builder()
    layer = model.variables(len(pixels), lower=box[0], upper=box[1])
    *hidden, (scores, _) = zip(classifier.coefs_, classifier.intercepts_, strict=True)
    for weights, bias in hidden:
        layer, box = add_layer(model, layer, box, weights.T, bias)
    scores = np.roll(scores, -int(labels[unseen]), axis=1)  # the true class comes first
    model.set_cost(layer, scores[:, 0] - scores[:, 1])
    model.next_cost(layer, scores[:, 0] - scores[:, 5])
    return model.finish()
