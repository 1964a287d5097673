"""Sparse matrices that several models share."""

from typing import Any

import numpy as np
from scipy import sparse

from .model import Array, Values


def totals(groups: Array, count: int, weights: Values = 1.0) -> Any:
    """Row g adds up the weighted variables whose entry in `groups` is g."""
    size = len(groups)
    return sparse.csr_matrix((weights * np.ones(size), (groups, np.arange(size))), (count, size))


def picks(indices: Array, width: int) -> Any:
    """Row i holds a one in column indices[i]."""
    return totals(indices, width).T.tocsr()


def chain(length: int, kept: float = 1.0) -> Any:
    """Row t is a stock at time t, less what is kept of the stock at time t - 1."""
    return sparse.diags([1.0, -kept], [0, -1], (length, length))
