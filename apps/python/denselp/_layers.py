"""What the solvers for CVXPY, PuLP and Pyomo share."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _native
from ._arrays import Doubles, Matrix
from ._model import Model
from ._result import Basis, Result

_MOST_FAULTS = 5


def infinite_beyond_1e20(numbers: Any) -> Doubles:
    """Bounds or sides, of which one of magnitude 1e20 or more stands for none, as in HiGHS."""
    bounds = np.array(numbers, dtype=np.float64)
    bounds[np.abs(bounds) >= 1e20] *= np.inf
    return bounds


def refuse_infinite_demands(model: Model) -> None:
    """An infinite bound on the side that demands something is a fault in the data."""
    for kind, names, lower, upper in (
        ("constraint", model.row_names, model.row_lower, model.row_upper),
        ("variable", model.col_names, model.col_lower, model.col_upper),
    ):
        for bounds, infinity in ((lower, math.inf), (upper, -math.inf)):
            for k in np.flatnonzero(np.asarray(bounds) == infinity).tolist():
                which = f"a {kind}" if names is None else f"the {kind} {names[k]!r}"
                raise ValueError(
                    f"{which} asks for an infinite value: a bound of magnitude 1e20 or more is "
                    "infinite"
                )


def distinct(names: list[str]) -> list[str]:
    """Where a layer lets names be repeated, the repeats get #2, #3 and so on."""
    taken, counts = set(names), dict.fromkeys(names, 0)
    unique = []
    for name in names:
        counts[name] += 1
        while counts[name] > 1 and f"{name}#{counts[name]}" in taken:
            counts[name] += 1
        unique.append(name if counts[name] == 1 else f"{name}#{counts[name]}")
    return unique


def listed(faults: Sequence[str]) -> str:
    """The first few, as part of a sentence."""
    shown = "; ".join(faults[:_MOST_FAULTS])
    more = len(faults) - _MOST_FAULTS
    return f"{shown}; and {more} more" if more > 0 else shown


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
