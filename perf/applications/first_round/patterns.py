"""Sparse blocks that several models share."""

from typing import Any

import numpy as np
from scipy import sparse

from ..model import Array


def picks(indices: Array, width: int) -> Any:
    """Row i holds a one in column indices[i]. The transpose sums over groups."""
    count = len(indices)
    return sparse.csr_matrix((np.ones(count), (np.arange(count), indices)), (count, width))
