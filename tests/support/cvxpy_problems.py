"""What the tests of CVXPY share."""

import cvxpy as cp
import numpy as np

VERSION = tuple(int(part) for part in cp.__version__.split(".")[:2])


def workshop():
    make, hours = cp.Variable(2, name="make", nonneg=True), cp.Parameter(name="hours", value=18)
    constraints = [make <= [4, 6], np.array([3, 2]) @ make <= hours, make[0] >= 1]
    return cp.Problem(cp.Maximize(np.array([3, 5]) @ make + 1), constraints), make, hours
