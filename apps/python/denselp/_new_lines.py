"""Rows or columns that are appended to a model, as the solver reads them."""

import math
from typing import Any

import numpy as np

from . import _arrays, _native
from ._arrays import Doubles
from ._labels import Axis, axes_of


def bounds(axis: Axis, lower: Any, upper: Any, count: int) -> tuple[Doubles, Doubles]:
    return (
        _arrays.vector("lower", axis.vector("lower", lower), count, may_be=-math.inf),
        _arrays.vector("upper", axis.vector("upper", upper), count, may_be=math.inf),
    )


def _lines(value: Any, shape_of_one_line: tuple[int, int]) -> _native.Matrix:
    is_matrix = _arrays.is_sparse(value) or _arrays.is_grid(value)
    if not is_matrix and _arrays.doubles("A", value).ndim == 1:
        value = np.reshape(value, shape_of_one_line)
    matrix = _arrays.as_matrix("A", value)
    _arrays.check_finite("A", matrix)
    return _arrays.native_matrix([matrix], matrix.shape[1], may_borrow=False)


def new_rows(
    columns: Axis, A: Any, lower: Any, upper: Any
) -> tuple[_native.Matrix, Doubles, Doubles]:
    matrix = _lines(columns.table("A", A, 1), (1, -1))
    own = axes_of(A, None, None)[0]
    own.adopt([lower, upper])
    return matrix, *bounds(own, lower, upper, matrix.shape[0])


def new_columns(
    rows: Axis, A: Any, c: Any, lower: Any, upper: Any
) -> tuple[_native.Matrix, Doubles, Doubles, Doubles]:
    matrix = _lines(rows.table("A", A, 0), (-1, 1))
    own = axes_of(A, None, None)[1]
    own.adopt([c, lower, upper])
    count = matrix.shape[1]
    return matrix, _arrays.vector("c", own.vector("c", c), count), *bounds(own, lower, upper, count)
