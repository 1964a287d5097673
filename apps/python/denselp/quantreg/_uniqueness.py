"""Whether other coefficients have the same loss."""

import numpy as np

from .._arrays import Doubles
from .._model import Model
from .._solve import solve
from ._sample import Sample


def is_unique(sample: Sample, q: float, residuals: Doubles) -> bool:
    """It is, if the samples on the fit can balance the others with scores inside (q - 1, q).

    Those scores are q - 1/2 + e, with |e| <= 1/2. The linear program finds how many times over
    they could supply the pull that is asked of e, which must be more than once.
    """
    is_on = residuals == 0
    on_fit = sample.whitened[is_on]
    if len(on_fit) == 0 or np.linalg.matrix_rank(on_fit) < len(sample.names):
        return False
    pull = np.where(is_on, q - 0.5, q - (residuals < 0)) @ sample.whitened
    halves = np.full(len(on_fit), 0.5)
    times = np.append(0 * halves, 1)
    bounds = np.append(-halves, 0), np.append(halves, 2)
    result = solve(Model(times, np.c_[on_fit.T, pull], 0, 0, *bounds, maximize=True))
    if result.objective is None or result.status != "optimal":
        raise RuntimeError(f"the check of uniqueness at {q:g} ended as {result.status}")
    return bool(result.objective > 1 + 1e-8)
