"""What the solvers for CVXPY, PuLP and Pyomo share."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _native
from ._arrays import Doubles, Matrix, vector
from ._model import Model
from ._result import Basis, Result


def infinite_beyond_1e20(numbers: Any) -> Doubles:
    """Bounds or sides, of which one of magnitude 1e20 or more stands for none, as in HiGHS."""
    numbers = np.asarray(numbers, dtype=np.float64)
    return np.where(np.abs(numbers) >= 1e20, np.copysign(np.inf, numbers), numbers)


def matrix_of(rows: Iterable[tuple[Iterable[int], Iterable[Any]]], columns: int) -> Matrix:
    """Each row is its columns' indices, and its coefficients in them."""
    indices, coefficients = [np.zeros(0, np.int64)], [np.zeros(0)]
    for row_indices, row_coefficients in rows:
        indices.append(np.fromiter(row_indices, np.int64))
        coefficients.append(np.fromiter(row_coefficients, np.float64))
    lengths = np.array([len(row) for row in indices[1:]], np.int64)
    row_of = np.repeat(np.arange(len(lengths), dtype=np.int64), lengths)
    column_of = np.concatenate(indices)
    order = np.argsort(column_of, kind="stable")
    starts = np.searchsorted(column_of[order], np.arange(columns + 1)).astype(np.int64)
    entries = np.concatenate(coefficients)[order]
    return Matrix(_native.compressed(len(lengths), starts, row_of[order], entries))


def sides_of(pairs: Sequence[tuple[Any, Any]]) -> tuple[Doubles, Doubles]:
    """The rows' lower and upper bounds, for which None may stand."""
    lower = vector("row_lower", [lower for lower, _ in pairs], len(pairs), may_be=-math.inf)
    upper = vector("row_upper", [upper for _, upper in pairs], len(pairs), may_be=math.inf)
    return infinite_beyond_1e20(lower), infinite_beyond_1e20(upper)


def merged(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Options, of which a later one overrides an earlier one in either spelling."""
    return {name.replace("-", "_"): value for layer in layers for name, value in layer.items()}


def basis_for(model: Model, last: object) -> Basis | None:
    """The basis of an earlier result, if the model has kept its shape."""
    basis = last.basis if isinstance(last, Result) else None
    return basis if basis and (len(basis.rows), len(basis.columns)) == model.A.shape else None


def has_feasible_point(model: Model, result: Result) -> bool:
    """A stopped solve bounds the optimum from the feasible side only by such a point."""
    if result.status in ("optimal", "infeasible", "unbounded"):
        return result.status == "optimal"
    proof = result.verification
    return math.isfinite(proof.optimum_lower if model.maximize else proof.optimum_upper)


def log_of(result: Result) -> str:
    lines = [
        f"{stage.method}: {stage.iterations} iterations, {stage.seconds:.3g} s, {stage.end}"
        for stage in result.stages
    ]
    lines.append(f"status: {result.status}")
    if result.status == "optimal":
        lines.append(f"objective: {result.objective}")
    lines.append(f"grade: {result.verification.grade}")
    return "\n".join(lines) + "\n"
