"""The objective's quadratic term, as the solver reads it."""

from typing import Any

import numpy as np

from . import _arrays, _native
from ._labels import Axis


class Term:
    """A `Q` or a `Q_factor`, by its name. It keeps alive whatever `native` borrows."""

    def __init__(
        self, name: str, value: Any, axis: Axis, columns: int, *, exact: bool, may_borrow: bool
    ) -> None:
        self._name = name
        self._held: Any = None
        is_square = name == "Q"
        value = axis.table(name, value, 1)
        if is_square:
            value = axis.table(name, value, 0)
        if is_square and _is_vector(value):
            self.native: Any = _diagonal(name, value, columns, exact)
        elif exact:
            self.native = _arrays.exact_matrix(name, value, columns)
        else:
            held = _arrays.as_matrix(name, value, columns)
            is_by_rows = isinstance(held, np.ndarray) and held.flags.c_contiguous
            # The solver borrows columns, and a symmetric matrix's rows are its columns.
            self._held = held.T if is_by_rows and is_square and len(held) == columns else held
            self.native = _arrays.native_matrix([self._held], columns, may_borrow=may_borrow)
        shape = self.native.shape
        if shape[1] != columns or (is_square and shape[0] != columns):
            rows = f"{columns} rows and " if is_square else ""
            raise ValueError(f"{name} has the shape {shape}, but needs {rows}{columns} columns")

    def check_finite(self) -> None:
        """As `_arrays.check_finite`."""
        if self._held is not None:
            _arrays.check_finite(self._name, self._held)


def _is_vector(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return not any(isinstance(x, list | tuple) or getattr(x, "shape", ()) for x in value)
    return isinstance(value, range) or len(getattr(value, "shape", ())) == 1


def _diagonal(name: str, value: Any, size: int, exact: bool) -> Any:
    value = value.toarray() if _arrays.is_sparse(value) else value
    starts = np.arange(size + 1, dtype=np.int64)
    if exact:
        entries = _arrays.exact_vector(name, value, size)
        return _native.exact_compressed(size, starts, starts[:-1], entries)
    return _native.compressed(size, starts, starts[:-1], _arrays.vector(name, value, size))
