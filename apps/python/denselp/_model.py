"""The model, and its files."""

import math
import os
import warnings
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from . import _arrays, _labels, _native
from ._arrays import Matrix
from ._quadratic import Term

Path = str | os.PathLike[str]
_QUADRATIC = ("Q", "Q_factor")


@dataclass(eq=False)
class Model:
    """A linear or convex quadratic program.

    It minimises or maximises `c @ x + x @ Q @ x / 2 + offset` subject to

        row_lower <= A @ x <= row_upper   and   col_lower <= x <= col_upper.

    The arguments are kept as attributes, not copied, and are checked only when the model is used.
    Each bound is one number for all, or a vector. Only None or an infinity means no bound: 1e30 is
    finite, and NaN is an error. pandas objects are aligned by their labels, which become the names
    unless those are given. `Model(**numpy.load(path))` works on an .npz that has an `A`.

    Attributes:
        c: The cost of each column. A column is a variable.
        A: The matrix, with a row for each constraint: an array, nested lists, a DataFrame, a SciPy
            sparse matrix, or None for no rows. It may also be a nested list of such blocks, with
            None for a block of zeros.
        row_lower: The least value of each entry of `A @ x`.
        row_upper: The greatest. Equal bounds make a row an equality.
        col_lower: The least value of each column. It is zero unless you pass None or another bound.
        col_upper: The greatest.
        Q: A symmetric matrix in any form of `A`, or a vector for a diagonal. A minimised objective
            must be convex, and a maximised one concave.
        Q_factor: A matrix F. `F.T @ F` is added to `Q`, or subtracted from it in a maximisation.
        offset: A constant in the objective.
        maximize: Whether to maximise.
        row_names: A name for each row.
        col_names: A name for each column.
    """

    c: Any
    A: Any = None
    row_lower: Any = None
    row_upper: Any = None
    col_lower: Any = 0
    col_upper: Any = None
    _: KW_ONLY
    Q: Any = None
    Q_factor: Any = None
    offset: Any = 0
    maximize: bool = False
    row_names: Sequence[str] | None = None
    col_names: Sequence[str] | None = None

    def __repr__(self) -> str:
        try:
            columns = np.size(self.c)
            A: Any = _arrays.Blocks("A", self.A) if _arrays.is_grid(self.A) else self.A
            shape = np.shape([] if A is None else A)
        except (TypeError, ValueError):
            return "<denselp.Model: malformed>"
        if shape != (0,) and shape[1:] != (columns,):
            return f"<denselp.Model: malformed, with {columns} costs and an A of the shape {shape}>"
        sense = "maximise" if self.maximize else "minimise"
        sense += "" if self.Q is None and self.Q_factor is None else " a quadratic"
        return f"<denselp.Model: {sense} over {columns} columns and {shape[0]} rows>"

    def write(self, path: Path) -> None:
        """Writes the model to `path` as MPS, LP text or .npz, by the name's ending.

        Fractions are rounded to doubles. A warning tells of anything that the format makes it
        change, such as a name. It raises ValueError if the file cannot be written.
        """
        with Prepared(self) as fields:
            remarks = _native.write(fields, os.fsencode(path))
        for text in remarks:
            warnings.warn(text, stacklevel=2)


class Prepared:
    """A model as the solver reads it. It keeps alive whatever the solver borrows."""

    def __init__(self, model: Model, *, exact: bool = False, may_borrow: bool = True) -> None:
        if not isinstance(model, Model):
            raise TypeError(f"model must be a denselp.Model, not {type(model).__name__}")
        given = [] if model.A is None else _labels.framed(model.A)
        self.rows, self.columns = _labels.axes_of(given, model.row_names, model.col_names)
        self.rows.adopt([model.row_lower, model.row_upper])
        quadratic = {name: _labels.framed(getattr(model, name)) for name in _QUADRATIC}
        self.columns.adopt([model.c, model.col_lower, model.col_upper])
        self.columns.adopt(map(_labels.by_column, quadratic.values()))
        c = self.columns.vector("c", model.c)
        columns = np.size(c if exact else _arrays.doubles("c", c))
        self._matrix = None if exact else _arrays.as_matrix("A", given, columns)
        matrix = (
            _arrays.exact_matrix("A", given, columns)
            if exact
            else _arrays.native_matrix([self._matrix], columns, may_borrow=may_borrow)
        )
        rows = matrix.shape[0]
        convert = _arrays.exact_vector if exact else _arrays.vector

        def vector(name: str, may_be: float = 0) -> Any:
            axis, length = self.axis_of(name), rows if name.startswith("row") else columns
            value = axis.vector(name, getattr(model, name))
            return convert(name, value, length, may_be=may_be, keys=axis.keys)

        self.fields: dict[str, Any] = {
            "A": matrix,
            "c": vector("c"),
            "col_lower": vector("col_lower", -math.inf),
            "col_upper": vector("col_upper", math.inf),
            "row_lower": vector("row_lower", -math.inf),
            "row_upper": vector("row_upper", math.inf),
            "offset": convert("offset", model.offset, 1)[0],
            "maximize": bool(model.maximize),
            "row_names": _names("row_names", self.rows.keys, rows),
            "col_names": _names("col_names", self.columns.keys, columns),
        }
        self._terms = {
            name: Term(name, value, self.columns, columns, exact=exact, may_borrow=may_borrow)
            for name, value in quadratic.items()
            if value is not None
        }
        self.fields.update({name: term.native for name, term in self._terms.items()})

    @property
    def is_quadratic(self) -> bool:
        return any(term.native.nnz > 0 for term in self._terms.values())

    def axis_of(self, vector: str) -> _labels.Axis:
        return self.rows if vector.startswith("row") else self.columns

    @property
    def keys(self) -> dict[str, Any]:
        """As a result's fields."""
        return {"row_names": self.rows.keys, "col_names": self.columns.keys}

    def __enter__(self) -> dict[str, Any]:
        return self.fields

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        if isinstance(error, ValueError) and self._matrix is not None:
            _arrays.check_finite("A", self._matrix)
            for term in self._terms.values():
                term.check_finite()


def _names(name: str, names: Sequence[str] | None, count: int) -> list[str]:
    if names is not None and len(names) != count:
        raise ValueError(f"{name} has {len(names)} entries, but needs {count}")
    return [] if names is None else [_labels.name_of(entry) for entry in names]


def model_from(fields: dict[str, Any]) -> Model:
    for name in fields.keys() & {"A", *_QUADRATIC}:
        fields[name] = Matrix(fields[name])
    return Model(**fields)


def read(path: Path, *, exact: bool = False, relax: bool = False) -> Model:
    """Reads a model from MPS, CPLEX LP, a table, .xlsx, .npz or .mat, plain or compressed.

    Args:
        path: The file. Its format is told from its content.
        exact: Whether each number becomes the Fraction that the file spells.
        relax: Whether to read integer columns as continuous. Otherwise they are refused.

    Returns:
        A `Model` whose `A` is a `Matrix`. The reader's remarks are given as warnings.

    Raises:
        OSError: The file is not there.
        ValueError: The file has a fault. The message gives the file, the line and the cause.
    """
    os.stat(path)
    fields, remarks = _native.read(os.fsencode(path), relax, exact)
    for text in remarks:
        warnings.warn(text, stacklevel=2)
    return model_from(fields)
