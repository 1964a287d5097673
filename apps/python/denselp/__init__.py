"""Solves large dense linear and convex quadratic programs, and proves every answer.

Build a `Model`, or `read` one from a file, and pass it to `solve`, which returns a `Result`.
`solve_cases` solves one model for many costs or bounds, and `Solver` solves a changing model from
its last basis. `linprog` stands in for scipy's, and `solve_qp` for that of qpsolvers. `minimize`
has the classical methods for nonlinear functions. `__version__` is the version as a string.

An infeasible or unbounded model is an answer, and raises nothing. A bad shape, number or option
raises ValueError, and an argument that holds no real numbers raises TypeError. Any solve may raise
MemoryError, or KeyboardInterrupt at Ctrl-C.
"""

import numpy  # noqa: F401  (its own libraries count towards a memory limit)

from . import _before_loading, linalg  # noqa: F401
from ._arrays import Matrix
from ._cases import solve_cases
from ._explain import explain
from ._explanation import Explanation
from ._generation import solve_by_generation
from ._linprog import linprog
from ._minimize import Minimum, minimize
from ._model import Model, read
from ._native import version as __version__
from ._path import solve_path
from ._request import Progress
from ._result import Basis, Result, Verification
from ._result_files import read_result, write_result
from ._solve import solve, solve_many, verify
from ._solve_qp import solve_qp
from ._solver import Solver

__all__ = [
    "Basis",
    "Explanation",
    "Matrix",
    "Minimum",
    "Model",
    "Progress",
    "Result",
    "Solver",
    "Verification",
    "__version__",
    "explain",
    "linalg",
    "linprog",
    "minimize",
    "read",
    "read_result",
    "solve",
    "solve_by_generation",
    "solve_cases",
    "solve_many",
    "solve_path",
    "solve_qp",
    "verify",
    "write_result",
]
