"""denselp as a solver for CVXPY. After this import, `problem.solve(solver="DENSELP")` works."""

import cvxpy

if tuple(int(part) for part in cvxpy.__version__.split(".")[:2]) < (1, 4):
    raise ImportError(f"denselp.cvxpy needs CVXPY 1.4 or later, not {cvxpy.__version__}")

from ._solver import DENSELP, register
from ._tracing import to_model

__all__ = ["DENSELP", "to_model"]

register()
