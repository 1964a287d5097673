"""Turns whatever holds numbers into what the solver reads. Each error names the argument."""

import itertools
import math
import numbers
import sys
from collections.abc import Iterator, Sequence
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
    """A matrix in the solver's own storage, with each column dense or sparse.

    You get one as the `A` or `Q` of a model from `read` or `Solver.model`, and do not construct it.
    It may be passed wherever a matrix is taken. `numpy.asarray` copies it into a dense array.
    """

    def __init__(self, native: _native.Matrix | _native.ExactMatrix) -> None:
        self._native = native

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self._native.shape

    @property
    def nnz(self) -> int:
        """The number of nonzero entries."""
        return self._native.nnz

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a denselp.Matrix cannot become an array without a copy")
        return np.asarray(self._native.by_columns(), dtype).reshape(self.shape, order="F")

    def __reduce__(self) -> tuple[Any, ...]:
        if 2 * self.nnz >= math.prod(self.shape):
            return np.asarray, (np.asarray(self),)
        return _unpickled_matrix, (1, self.shape[0], *self._native.compressed())

    def __repr__(self) -> str:
        return f"<denselp.Matrix of {self.shape[0]} x {self.shape[1]} with {self.nnz} nonzeros>"


def _unpickled_matrix(version: int, rows: int, starts: Any, at: Any, values: Any) -> Matrix:
    """Pickles hold this name. The values are an array of doubles, or a list of Fractions."""
    if version != 1:
        raise ValueError(f"this pickle has the format {version}, of a later denselp")
    starts, at = (np.asarray(indices, np.int64) for indices in (starts, at))
    if isinstance(values, list):
        return Matrix(_native.exact_compressed(rows, starts, at, values))
    return Matrix(_native.compressed(rows, starts, at, values))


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
    if is_grid(value):
        blocks = Blocks(name, value)
        array = np.zeros(blocks.shape, object)
        for place, rows, columns, block in blocks.placed(blocks.given):
            array[rows, columns] = objects(name + place, block)
        return array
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


def _bad_entry(name: str, entry: float, at: int, may_be: float, keys: Any) -> ValueError:
    label = f" ({keys[at]!r})" if keys is not None and at < len(keys) else ""
    remedy = f"; where there is no bound, write {may_be}" if may_be and math.isnan(entry) else ""
    return ValueError(f"{name} has {entry} at index {at}{label}{remedy}")


def vector(
    name: str,
    value: Any,
    length: int,
    *,
    may_be: float = 0,
    broadcast: bool = True,
    keys: Any = None,
) -> Doubles:
    """`may_be` is the one infinity that is allowed, for which None may stand."""
    array = _fitted(name, doubles(name, _without_none(value, may_be)), length, broadcast)
    good = np.isfinite(array) | (array == may_be)
    if not good.all():
        at = int(good.argmin())
        raise _bad_entry(name, array[at], at, may_be, keys)
    return array


def exact_vector(
    name: str,
    value: Any,
    length: int,
    *,
    may_be: float = 0,
    broadcast: bool = True,
    keys: Any = None,
) -> list[Exact]:
    array = _fitted(name, objects(name, _without_none(value, may_be)), length, broadcast)
    entries = [exact_number(name, entry) for entry in array]
    for at, entry in enumerate(entries):
        if isinstance(entry, float) and math.isinf(entry) and entry != may_be:
            raise _bad_entry(name, entry, at, may_be, keys)
    return entries


def _without_none(value: Any, infinity: float) -> Any:
    if infinity and isinstance(value, list | tuple):
        return [infinity if entry is None else entry for entry in value]
    return infinity if infinity and value is None else value


class Blocks:
    """A grid of matrices, each as `as_matrix` gives it, with None for zeros."""

    def __init__(self, name: str, grid: Any) -> None:
        self.given = grid
        self.parts = [
            [_as_block(f"{name}[{r}][{c}]", block) for c, block in enumerate(row)]
            for r, row in enumerate(grid)
        ]
        self.natives = [[_as_native(part) for part in row] for row in self.parts]
        try:
            self._rows, self._columns = _native.edges(self.natives)
        except ValueError as error:
            raise ValueError(f"in {name}, {error}") from None
        self.shape = self._rows[-1], self._columns[-1]

    def placed(self, grid: Any) -> Iterator[tuple[str, slice, slice, Any]]:
        """Of `given` or `parts`: each block's subscripts, rows and columns, and itself."""
        for r, rows in enumerate(itertools.pairwise(self._rows)):
            for c, columns in enumerate(itertools.pairwise(self._columns)):
                if grid[r][c] is not None:
                    yield f"[{r}][{c}]", slice(*rows), slice(*columns), grid[r][c]

    def __matmul__(self, x: Doubles) -> Doubles:
        product = np.zeros(self.shape[0])
        for _, rows, columns, part in self.placed(self.parts):
            product[rows] += (np.asarray(part) if isinstance(part, Matrix) else part) @ x[columns]
        return product


def is_grid(value: Any) -> bool:
    """Whether it is a nested list with a matrix in it, and not one of numbers."""
    if not isinstance(value, list | tuple) or not all(isinstance(r, list | tuple) for r in value):
        return False
    kinds = set(map(type, itertools.chain.from_iterable(value)))
    return any(
        hasattr(kind, "shape") and not issubclass(kind, np.generic) for kind in kinds
    ) and any(len(getattr(entry, "shape", ())) == 2 for row in value for entry in row)


def _as_block(name: str, value: Any) -> Any:
    if _labels.has_labels(value):
        raise ValueError(f"{name} has labels, by which no block is aligned; pass its .to_numpy()")
    return None if value is None else as_matrix(name, value, may_be_grid=False)


def as_matrix(
    name: str, value: Any, columns: int | None = None, *, may_be_grid: bool = True
) -> Any:
    """A sparse matrix or a Matrix as it is, a grid as Blocks, and the rest as a 2-D real array."""
    is_array = type(value) in (np.ndarray, np.memmap)
    is_ready = is_array and value.dtype in _READ_IN_PLACE and value.flags.aligned
    if is_ready or isinstance(value, Matrix) or is_sparse(value):
        matrix = value
    elif may_be_grid and is_grid(value):
        matrix = Blocks(name, value)
    else:
        matrix = doubles(name, value, order="F")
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
    if isinstance(matrix, Blocks):
        for place, _, _, part in matrix.placed(matrix.parts):
            check_finite(name + place, part)
    elif not np.isfinite(matrix.tocoo().data if is_sparse(matrix) else matrix).all():
        raise ValueError(f"{name} has NaN or an infinity") from None


def native_matrix(parts: Sequence[Any], columns: int, *, may_borrow: bool) -> _native.Matrix:
    """The parts, as `as_matrix` gives them, one above another. They must outlive a borrower."""
    grids = [
        part.natives if isinstance(part, Blocks) else [[_as_native(part)]]
        for part in parts
        if part.shape[0] > 0
    ]
    blocks = [block for grid in grids for row in grid for block in row]
    if len(blocks) == 1 and isinstance(blocks[0], _native.Matrix):
        return blocks[0]
    return _native.stacked(grids, columns, may_borrow)


def _as_native(block: Any) -> Any:
    if block is None or isinstance(block, np.ndarray):
        return block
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
