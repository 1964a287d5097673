"""Turns whatever holds numbers into what the solver reads. Each error names the argument."""

import math
import numbers
import sys
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _labels, _native

Doubles = NDArray[np.float64]
Exact = int | Fraction | float
_READ_IN_PLACE = tuple(map(np.dtype, (np.float64, np.float32, np.int64, np.int32, np.uint8)))


class Matrix:
    """The solver's own storage, each column dense or sparse. `numpy.asarray` copies it."""

    def __init__(self, native: _native.Matrix | _native.ExactMatrix) -> None:
        self._native = native

    @property
    def shape(self) -> tuple[int, int]:
        return self._native.shape

    @property
    def nnz(self) -> int:
        return self._native.nnz

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a denselp.Matrix cannot become an array without a copy")
        return np.asarray(self._native.by_columns(), dtype).reshape(self.shape, order="F")

    def __reduce__(self) -> tuple[Any, ...]:
        return np.asarray, (np.asarray(self),)

    def __repr__(self) -> str:
        return f"<denselp.Matrix of {self.shape[0]} x {self.shape[1]} with {self.nnz} nonzeros>"


def is_sparse(value: Any) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def _refuse_masks(name: str, value: Any) -> None:
    """NumPy drops them in silence, also those of a list's rows."""
    has_rows = isinstance(value, list | tuple) and np.ma.MaskedArray in set(map(type, value))
    for part in value if has_rows else [value]:
        if isinstance(part, np.ma.MaskedArray) and np.ma.is_masked(part):
            raise ValueError(f"{name} has masked entries")


def objects(name: str, value: Any) -> NDArray[Any]:
    """An array of the numbers as they were given, none of them rounded."""
    _refuse_masks(name, value)
    return np.asarray(value.toarray() if is_sparse(value) else _labels.unmixed(value), dtype=object)


def doubles(name: str, value: Any, *, order: Literal["K", "F"] = "K") -> Doubles:
    """With no copy where the value is an array of doubles already. A copy gets that order."""
    _refuse_masks(name, value)
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} has rows of different lengths") from error
    try:
        if array.dtype.kind in "cmM":
            raise TypeError(f"it holds {array.dtype}")
        if array.dtype != np.float64:
            array = array.astype(np.float64, order=order)
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} must hold real numbers: {error}") from error
    except OverflowError as error:
        raise ValueError(f"{name} has a number too large for a double") from error
    return array if array.flags.aligned else array.copy()


def exact_number(name: str, value: Any) -> Exact:
    """A float is the binary fraction that it is; a string or a Decimal is what it spells."""
    if isinstance(value, int | Fraction):
        return value
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str | Decimal):
        try:
            return Fraction(value)
        except (ValueError, OverflowError, ZeroDivisionError):
            if str(value).strip().lower().lstrip("+-") not in ("inf", "infinity"):
                raise ValueError(f"{name} has {value!r}, which is not a number") from None
    if isinstance(value, np.longdouble) and np.isfinite(value):
        return Fraction(*value.as_integer_ratio())
    number = float(doubles(name, value))
    if math.isnan(number):
        raise ValueError(f"{name} has NaN or None")
    return number


def _fitted(name: str, array: NDArray[Any], length: int, broadcast: bool) -> NDArray[Any]:
    if broadcast and array.ndim == 0:
        return np.full(length, array)
    if array.size != length or sum(extent > 1 for extent in array.shape) > 1:
        raise ValueError(f"{name} has the shape {array.shape}, but needs {length} entries")
    return np.ascontiguousarray(array.reshape(-1))


def vector(
    name: str, value: Any, length: int, *, may_be: float = 0, broadcast: bool = True
) -> Doubles:
    """`may_be` is the one infinity that is allowed, for which None may stand."""
    array = _fitted(name, doubles(name, _without_none(value, may_be)), length, broadcast)
    good = np.isfinite(array) | (array == may_be)
    if not good.all():
        at = int(good.argmin())
        raise ValueError(f"{name} has {array[at]} at index {at}")
    return array


def exact_vector(
    name: str, value: Any, length: int, *, may_be: float = 0, broadcast: bool = True
) -> list[Exact]:
    array = _fitted(name, objects(name, _without_none(value, may_be)), length, broadcast)
    entries = [exact_number(name, entry) for entry in array]
    for at, entry in enumerate(entries):
        if isinstance(entry, float) and math.isinf(entry) and entry != may_be:
            raise ValueError(f"{name} has {entry} at index {at}")
    return entries


def _without_none(value: Any, infinity: float) -> Any:
    if infinity and isinstance(value, list | tuple):
        return [infinity if entry is None else entry for entry in value]
    return infinity if infinity and value is None else value


def as_matrix(name: str, value: Any, columns: int | None = None) -> Any:
    """A sparse matrix or a Matrix as it is, and anything else as a 2-D array of real numbers."""
    is_ready = type(value) is np.ndarray and value.dtype in _READ_IN_PLACE and value.flags.aligned
    is_ready = is_ready or isinstance(value, Matrix) or is_sparse(value)
    matrix = value if is_ready else doubles(name, value, order="F")
    if matrix.shape == (0,) and columns is not None:
        return np.zeros((0, columns))
    if len(matrix.shape) != 2 or columns not in (None, matrix.shape[1]):
        wanted = "" if columns is None else f" and {columns} columns"
        raise ValueError(f"{name} has the shape {matrix.shape}, but needs two dimensions{wanted}")
    return matrix


def check_finite(name: str, matrix: Any) -> None:
    """It costs a pass, so it is for naming the fault after the solver has found one."""
    if isinstance(matrix, Matrix):
        return
    if not np.isfinite(matrix.tocoo().data if is_sparse(matrix) else matrix).all():
        raise ValueError(f"{name} has NaN or an infinity") from None


def native_matrix(blocks: Sequence[Any], columns: int, *, may_borrow: bool) -> _native.Matrix:
    """The blocks, as `as_matrix` gives them, one above another. They must outlive a borrower."""
    blocks = [block for block in blocks if block.shape[0] > 0]
    parts = [block if isinstance(block, np.ndarray) else _in_own_storage(block) for block in blocks]
    if len(parts) == 1 and isinstance(parts[0], _native.Matrix):
        return parts[0]
    return _native.stacked(parts, columns, may_borrow)


def _in_own_storage(block: Any) -> _native.Matrix:
    if isinstance(block, Matrix):
        held = block._native
        return held if isinstance(held, _native.Matrix) else _native.rounded(held)
    by_columns = block.tocsc()
    starts, at = (
        np.ascontiguousarray(a, np.int64) for a in (by_columns.indptr, by_columns.indices)
    )
    entries = np.ascontiguousarray(doubles("the sparse matrix", by_columns.data))
    return _native.compressed(by_columns.shape[0], starts, at, entries)


def exact_matrix(name: str, value: Any, columns: int | None = None) -> _native.ExactMatrix:
    if isinstance(value, Matrix) and isinstance(value._native, _native.ExactMatrix):
        return value._native
    if isinstance(value, Matrix) or getattr(value, "dtype", None) == np.float64:
        matrix = as_matrix(name, value, columns)
        check_finite(name, matrix)
        return _native.exactly(native_matrix([matrix], matrix.shape[1], may_borrow=True))
    array = objects(name, value)
    rows = as_matrix(name, np.broadcast_to(0.0, array.shape), columns).shape[0]
    by_columns: Any = array.T if rows > 0 or columns is None else [[]] * columns
    return _native.exact_matrix(rows, [exact_vector(name, line, rows) for line in by_columns])
