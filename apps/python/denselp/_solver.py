"""A model that is changed and solved again."""

import math
import threading
from typing import Any

import numpy as np

from . import _arrays, _native
from ._model import Model, Prepared, model_from
from ._result import Basis, Result, result_from
from ._solve import request


def _indices(name: str, which: Any, count: int) -> list[int]:
    try:
        chosen: list[int] = (
            np.arange(count)[slice(None) if which is None else which].ravel().tolist()
        )
    except IndexError as error:
        raise ValueError(f"{name}: {error}") from None
    return chosen


class Solver:
    """Keeps a copy of the model, and starts each solve from the last one's basis.

    `columns` and `rows` are whatever would index an array, and all of them by default. A change
    that is refused changes nothing.
    """

    def __init__(self, model: Model) -> None:
        with Prepared(model, may_borrow=False) as fields:
            self._native = _native.Solver(fields)
        self._lock = threading.RLock()

    @property
    def model(self) -> Model:
        """A copy of the model as it is now."""
        with self._lock:
            return model_from(self._native.model())

    def set_costs(self, c: Any, columns: Any = None) -> None:
        with self._lock:
            at = _indices("columns", columns, self._native.columns)
            self._native.set_costs(at, _arrays.vector("c", c, len(at)))

    def set_col_bounds(self, lower: Any, upper: Any, columns: Any = None) -> None:
        with self._lock:
            at = _indices("columns", columns, self._native.columns)
            self._native.set_bounds(False, at, *_bounds(lower, upper, len(at)))

    def set_row_bounds(self, lower: Any, upper: Any, rows: Any = None) -> None:
        with self._lock:
            at = _indices("rows", rows, self._native.rows)
            self._native.set_bounds(True, at, *_bounds(lower, upper, len(at)))

    def add_rows(self, A: Any, lower: Any = None, upper: Any = None) -> None:
        """`A` has a row for each new row, or is one row."""
        with self._lock:
            rows = _matrix(A, (1, -1))
            self._native.add_rows(rows, *_bounds(lower, upper, rows.shape[0]))

    def add_columns(self, A: Any, c: Any, lower: Any = 0, upper: Any = None) -> None:
        """`A` has a column for each new column, or is one column."""
        with self._lock:
            columns = _matrix(A, (-1, 1))
            count = columns.shape[1]
            self._native.add_columns(
                columns, _arrays.vector("c", c, count), *_bounds(lower, upper, count)
            )

    def solve(self, *, basis: Basis | None = None, verbose: bool = False, **options: Any) -> Result:
        """Takes the options of `denselp.solve`, in doubles."""
        with self._lock:
            return result_from(self._native.solve(request(options, basis, verbose)))


def _bounds(lower: Any, upper: Any, count: int) -> tuple[_arrays.Doubles, _arrays.Doubles]:
    return (
        _arrays.vector("lower", lower, count, may_be=-math.inf),
        _arrays.vector("upper", upper, count, may_be=math.inf),
    )


def _matrix(value: Any, shape_of_one_line: tuple[int, int]) -> _native.Matrix:
    if not _arrays.is_sparse(value) and _arrays.doubles("A", value).ndim == 1:
        value = np.reshape(value, shape_of_one_line)
    matrix = _arrays.as_matrix("A", value)
    _arrays.check_finite("A", matrix)
    return _arrays.native_matrix([matrix], matrix.shape[1], may_borrow=False)
