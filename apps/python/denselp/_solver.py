"""A model that is changed and solved again."""

import operator
import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from . import _arrays, _native
from ._labels import Axis
from ._model import Model, Prepared, model_from
from ._new_lines import bounds, new_columns, new_rows
from ._quadratic import Term
from ._request import request
from ._result import Basis, Result, result_from


class Solver:
    """A model that is changed and solved again, each time from the last solve's basis.

    It keeps its own copy of `model`. The methods' `columns` and `rows` are names, or whatever would
    index an array; where they may be left out, that means all. A bound of None is no bound. A bad
    change raises ValueError and changes nothing. A pickle holds the model and the basis.
    """

    def __init__(self, model: Model) -> None:
        prepared = Prepared(model, may_borrow=False)
        with prepared as fields:
            self._native = _native.Solver(fields)
        self._labels = {True: prepared.rows, False: prepared.columns}
        self._grown: set[bool] = set()  # whose labels lack the lines that were appended
        self._lock = threading.RLock()

    def __repr__(self) -> str:
        return f"<denselp.Solver of {self._native.columns} columns and {self._native.rows} rows>"

    @property
    def model(self) -> Model:
        """A copy of the `Model` as it is now."""
        with self._lock:
            return model_from(self._native.model())

    def set_costs(self, c: Any, columns: Any = None) -> None:
        """Sets the costs of those columns to `c`, a number for all or one for each."""
        with self._lock:
            at = self._indices(False, columns)
            c = self._axis(False, columns, at).vector("c", c)
            self._native.set_costs(at, _arrays.vector("c", c, len(at)))

    def set_hessian(self, Q: Any) -> None:
        """Replaces the model's `Q`, and None removes it. Columns added later are not in it."""
        self._set_term("Q", Q, self._native.set_hessian)

    def set_hessian_factor(self, Q_factor: Any) -> None:
        """Replaces the model's `Q_factor`, and None removes it."""
        self._set_term("Q_factor", Q_factor, self._native.set_hessian_factor)

    def set_col_bounds(self, lower: Any, upper: Any, columns: Any = None) -> None:
        """Sets both bounds of those columns, each to a number for all or one for each."""
        with self._lock:
            at = self._indices(False, columns)
            self._native.set_bounds(
                False, at, *bounds(self._axis(False, columns, at), lower, upper, len(at))
            )

    def set_row_bounds(self, lower: Any, upper: Any, rows: Any = None) -> None:
        """Sets both bounds of those rows, each to a number for all or one for each."""
        with self._lock:
            at = self._indices(True, rows)
            self._native.set_bounds(
                True, at, *bounds(self._axis(True, rows, at), lower, upper, len(at))
            )

    def add_rows(self, A: Any, lower: Any = None, upper: Any = None) -> None:
        """Appends rows with those bounds. `A` has a row for each, or is a vector for one."""
        with self._lock:
            self._native.add_rows(*new_rows(self._whole_axis(False), A, lower, upper))
            self._grown.add(True)

    def add_columns(self, A: Any, c: Any, lower: Any = 0, upper: Any = None) -> None:
        """Appends columns with the costs `c`. `A` has a column for each, or is a vector for one."""
        with self._lock:
            self._native.add_columns(*new_columns(self._whole_axis(True), A, c, lower, upper))
            self._grown.add(False)

    def delete_rows(self, rows: Any) -> None:
        """Deletes those rows. The later ones get lower indices, and keep any names."""
        with self._lock:
            self._delete(True, rows)

    def delete_columns(self, columns: Any) -> None:
        """Deletes those columns. The later ones get lower indices, and keep any names."""
        with self._lock:
            self._delete(False, columns)

    def set_entry(self, row: int | str, column: int | str, entry: float) -> None:
        """Sets one entry of the matrix. It copies the matrix, so it suits few changes."""
        with self._lock:
            self._native.set_entry(self._index(True, row), self._index(False, column), entry)

    def tableau_row(
        self, *, column: int | str | None = None, row: int | str | None = None
    ) -> _arrays.Doubles:
        """Returns the rate at which one basic variable changes with each nonbasic one.

        Give either a `column` or a `row`, which stands for its activity. The array has an entry for
        each column and then for each row, and is zero for the basic ones. It raises ValueError
        before the first solve, for a nonbasic variable, and for a quadratic objective.
        """
        return self._tableau_line(True, column, row)

    def tableau_column(
        self, *, column: int | str | None = None, row: int | str | None = None
    ) -> _arrays.Doubles:
        """Returns the rate at which each basic variable changes with one nonbasic variable.

        The arguments and the entries are as in `tableau_row`. A basic variable raises ValueError.
        """
        return self._tableau_line(False, column, row)

    def solve(self, *, basis: Basis | None = None, verbose: bool = False, **options: Any) -> Result:
        """Solves the model as it is now, and returns its `Result`.

        It takes `verbose` and the options of `denselp.solve`. A `basis` overrides the last one.
        """
        with self._lock:
            found = self._native.solve(request(options, basis, verbose))
            found.update(
                row_names=self._whole_axis(True).keys, col_names=self._whole_axis(False).keys
            )
            return result_from(found)

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            return {"format": 1, "model": self.model, "basis": self._native.basis()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] != 1:
            raise ValueError(f"this pickle has the format {state['format']}, of a later denselp")
        Solver.__init__(self, state["model"])
        if state["basis"] is not None:
            self._native.set_basis(state["basis"])

    def _set_term(self, name: str, value: Any, change: Callable[[_native.Matrix], None]) -> None:
        with self._lock:
            if value is None:
                change(_arrays.native_matrix([], 0, may_borrow=False))
                return
            axis, columns = self._whole_axis(False), self._native.columns
            term = Term(name, value, axis, columns, exact=False, may_borrow=False)
            term.check_finite()
            change(term.native)

    def _axis(self, of_rows: bool, which: Any, at: list[int]) -> Axis:
        return self._whole_axis(of_rows) if which is None else self._whole_axis(of_rows).part(at)

    def _delete(self, of_rows: bool, which: Any) -> None:
        at = self._indices(of_rows, [] if which is None else which)
        count = self._native.rows if of_rows else self._native.columns
        axis = self._whole_axis(of_rows)
        self._native.delete(of_rows, at)
        self._labels[of_rows] = axis.without(at, count)

    def _whole_axis(self, of_rows: bool) -> Axis:
        if of_rows in self._grown:
            self._grown.remove(of_rows)
            count = self._native.rows if of_rows else self._native.columns
            key = "row_names" if of_rows else "col_names"
            self._labels[of_rows] = self._labels[of_rows].grown(
                count, lambda: self._native.model()[key]
            )
        return self._labels[of_rows]

    def _indices(self, of_rows: bool, which: Any) -> list[int]:
        count = self._native.rows if of_rows else self._native.columns
        if which is None:
            return list(range(count))
        if getattr(which, "dtype", None) == np.bool_:
            which = self._whole_axis(of_rows).vector("the mask", which)
        if not isinstance(which, slice | tuple) and np.asarray(which).dtype.kind in "UO":
            return [self._index(of_rows, one) for one in np.ravel(np.asarray(which, object))]
        try:
            chosen: list[int] = np.arange(count)[which].ravel().tolist()
        except IndexError as error:
            raise ValueError(f"{'rows' if of_rows else 'columns'}: {error}") from None
        return chosen

    def _index(self, of_rows: bool, which: int | str) -> int:
        if isinstance(which, str):
            return self._native.index_of(of_rows, which)
        return self._indices(of_rows, operator.index(which))[0]

    def _tableau_line(
        self, is_row: bool, column: int | str | None, row: int | str | None
    ) -> _arrays.Doubles:
        with self._lock:
            if column is not None and row is None:
                return self._native.tableau_line(is_row, self._index(False, column))
            if row is not None and column is None:
                variable = self._native.columns + self._index(True, row)
                return self._native.tableau_line(is_row, variable)
        raise ValueError("give either a column or a row")
