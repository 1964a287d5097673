"""A stand-in for the `solve_qp` of the package qpsolvers."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arrays
from ._model import Model
from ._solve import solve


def solve_qp(
    P: Any,
    q: Any,
    G: Any = None,
    h: Any = None,
    A: Any = None,
    b: Any = None,
    lb: Any = None,
    ub: Any = None,
    solver: str | None = None,
    initvals: Any = None,
    verbose: bool = False,
    **options: Any,
) -> NDArray[Any] | None:
    """Stands in for the `solve_qp` of the package qpsolvers.

    It minimises `x @ P @ x / 2 + q @ x` subject to `G @ x <= h`, `A @ x == b` and `lb <= x <= ub`.
    The columns are free by default, a vector `G` or `A` is one row, and pandas labels are ignored.
    `solver` and `initvals` have no effect. `verbose` and the options are those of `solve`.

    Returns:
        The proved optimal point, or None if there is none. To learn why, use `Model` and `solve`.

    Raises:
        ValueError: An argument is malformed, or `P` is not symmetric and positive semidefinite.
    """
    exact = bool(options.get("exact"))
    vector = _arrays.exact_vector if exact else _arrays.vector

    def plain(name: str, value: Any) -> Any:
        if _arrays.is_sparse(value) or isinstance(value, _arrays.Matrix):
            return value
        return (_arrays.objects if exact else _arrays.doubles)(name, value)

    q = plain("q", q)
    columns = math.prod(q.shape)
    blocks: list[list[Any]] = []
    lower: list[Any] = []
    upper: list[Any] = []
    for name, rows, side_name, side in (("G", G, "h", h), ("A", A, "b", b)):
        if (rows is None) != (side is None):
            raise ValueError(f"{name} and {side_name} must be given together")
        if rows is None:
            continue
        block = plain(name, rows)
        if len(block.shape) == 1:
            block = block.reshape((1, -1) if block.shape[0] > 0 else (0, columns))
        count = _arrays.as_matrix(name, np.broadcast_to(0.0, block.shape), columns).shape[0]
        sides = vector(side_name, side, count, may_be=math.inf if name == "G" else 0)
        if count > 0:
            blocks.append([block])
            lower.extend([-math.inf] * count if name == "G" else sides)
            upper.extend(sides)
    model = Model(
        vector("q", q, columns),
        blocks or None,
        lower,
        upper,
        vector("lb", lb, columns, may_be=-math.inf),
        vector("ub", ub, columns, may_be=math.inf),
        Q=None if P is None else plain("P", P),
    )
    result = solve(model, verbose=verbose, **options)
    return result.values if result.status == "optimal" else None
