"""Quantum information: membership of the polytope of local correlations."""

import math

import numpy as np

from .model import Builder, Lp, Random


def bell(random: Random, scale: float) -> Lp:
    """The greatest visibility at which a singlet's correlations have a local hidden-variable model.

    Each party measures along random axes, and a column is a pair of deterministic answers. Nearly
    every vertex is degenerate. Next: the background is correlated noise and not white.
    """
    settings = max(3, round(8 + math.log2(scale) / 2))
    bits = (np.arange(2**settings) >> np.arange(settings)[::-1, None]) & 1
    answers = 1.0 - 2 * bits
    # Negating both parties' answers changes nothing, so half of the first's are enough.
    half = answers[:, : 2 ** (settings - 1)]
    local = np.kron(half, np.hstack([half, -half]))
    axes = random.standard_normal((2, settings, 3))
    first, second = axes / np.linalg.norm(axes, axis=2, keepdims=True)

    model = Builder()
    shares, visibility = model.variables(local.shape[1]), model.variables(1, cost=-1.0)
    rows = model.equate({shares: local, visibility: -(first @ second.T).reshape(-1, 1)}, 0.0)
    model.sum_to_one(shares)
    model.next_sides(rows, 0.5 * local[:, random.choice(len(shares), settings)].mean(axis=1))
    return model.finish()
