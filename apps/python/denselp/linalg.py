"""Exact linear algebra.

A matrix `a` is an array or nested lists of ints, Fractions, Decimals, strings such as "1/3", or
floats, which count as the binary fractions that they are. `method` is "auto", "bareiss" or
"modular", and for `solve` also "simplex". A wrong shape or method raises ValueError.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _labels, _native

__all__ = ["adjugate", "det", "inverse", "q_matrix", "rank", "solve"]

_METHODS = ("auto", "bareiss", "modular", "simplex")


def _arguments(a: Any, method: str) -> tuple[_native.ExactMatrix, int]:
    if method not in _METHODS:
        raise ValueError(f"method must be one of {_METHODS}, not {method!r}")
    return _arrays.exact_matrix("a", _labels.framed(a)), _METHODS.index(method)


def solve(a: Any, b: Any, *, method: str = "auto") -> NDArray[Any]:
    """Returns an array x of Fractions with `a @ x == b`. Any free unknowns are zero.

    A Series `b` is aligned with a DataFrame's rows by their labels. It raises NumPy's LinAlgError
    if there is no solution.
    """
    a = _labels.framed(a)
    b = _labels.axes_of(a, None, None)[0].vector("b", b)
    matrix = _arrays.objects("a", a)
    rows = _arrays.as_matrix("a", np.broadcast_to(0.0, matrix.shape)).shape[0]
    sides = np.array(_arrays.exact_vector("b", b, rows, broadcast=False), dtype=object)
    x = _native.solve_system(*_arguments(np.column_stack([matrix, sides]), method))
    if x is None:
        raise np.linalg.LinAlgError("the equations are inconsistent")
    return np.array(x, dtype=object)


def rank(a: Any, *, method: str = "auto") -> int:
    """Returns the rank of a matrix, as an int."""
    return _native.rank(*_arguments(a, method))


def det(a: Any, *, method: str = "auto") -> Fraction:
    """Returns the determinant of a square matrix, as a Fraction."""
    return _native.determinant(*_arguments(a, method))


def adjugate(a: Any, *, method: str = "auto") -> NDArray[Any]:
    """Returns the adjugate of a square matrix, singular or not, as an array of Fractions."""
    return np.array(_native.adjugate(*_arguments(a, method)), dtype=object)


def inverse(a: Any, *, method: str = "auto") -> NDArray[Any]:
    """Returns the inverse as an array of Fractions. A singular matrix raises LinAlgError."""
    rows = _native.inverse(*_arguments(a, method))
    if rows is None:
        raise np.linalg.LinAlgError("the matrix is singular")
    return np.array(rows, dtype=object)


def q_matrix(a: Any, basis: Sequence[int], *, method: str = "auto") -> NDArray[Any]:
    """Returns Edmonds's Q-matrix, `adjugate(a[:, basis]) @ a`, as an array of Fractions.

    `basis` lists as many columns as `a` has rows, counted from zero.
    """
    matrix, by = _arguments(a, method)
    columns, count = [int(j) for j in basis], matrix.shape[1]
    if len(set(columns)) < len(columns) or not all(0 <= j < count for j in columns):
        raise ValueError(f"basis needs distinct columns from 0 to {count - 1}, not {columns}")
    return np.array(_native.q_matrix(matrix, by, columns), dtype=object)
