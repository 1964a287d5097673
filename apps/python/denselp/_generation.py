"""Rows and columns that are made on demand."""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import _native
from ._labels import Axis
from ._model import Model, Prepared, model_from
from ._new_lines import new_columns, new_rows
from ._request import request
from ._result import Basis, Result, result_from

Generator = Callable[[Result], tuple[Any, ...] | None]


def _checked(
    generator: Generator | None, of_rows: bool, across: Axis
) -> Callable[[dict[str, Any]], Any] | None:
    form = "(A, lower, upper)" if of_rows else "(A, c) or (A, c, lower, upper)"

    def ask(fields: dict[str, Any]) -> tuple[Any, ...] | None:
        made = generator(result_from(fields)) if generator else None
        if made is None:
            return None
        if not isinstance(made, tuple | list) or len(made) not in ((3,) if of_rows else (2, 4)):
            raise ValueError(f"{'rows' if of_rows else 'columns'} must return None or {form}")
        if 0 in np.shape(made[0]):
            return None
        if of_rows:
            return new_rows(across, *made)
        return new_columns(across, *made[:2], *(made[2:] or (0, None)))

    return ask if generator else None


def solve_by_generation(
    model: Model,
    *,
    rows: Generator | None = None,
    columns: Generator | None = None,
    basis: Basis | None = None,
    verbose: bool = False,
    **options: Any,
) -> Result:
    """Solves a linear model that is too large to write down, by adding rows or columns on demand.

    `rows` and `columns` each get the `Result` of the model so far, and return None if they have
    nothing to add. `basis`, `verbose` and the options are those of `solve`.

    Args:
        model: The part to begin with.
        rows: A function that returns `(A, lower, upper)` for rows that the result's `values`
            violate or, if it is unbounded, for rows that stop its `column_ray`.
        columns: A function that returns `(A, c)` or `(A, c, lower, upper)` for columns that improve
            under the result's `duals` or, if it is infeasible, for columns that spoil its
            `row_ray`. A column with a finite bound other than zero must be offered only once.

    Returns:
        The last `Result`. Its proof is about `details["model"]`, which holds all that was appended.
        `details["assumption"]` says what must be true for it to hold of the whole model.

    Raises:
        ValueError: The objective is quadratic, or an argument or a function's answer is malformed.
    """
    asked = request(options, basis, verbose)
    prepared = Prepared(model, may_borrow=False)
    with prepared as fields:
        found, grown, assumption = _native.solve_by_generation(
            fields,
            _checked(rows, True, prepared.columns),
            _checked(columns, False, prepared.rows),
            asked,
        )
    found["details"].update(model=model_from(grown), assumption=assumption)
    return result_from(found | {key: grown[key] for key in ("row_names", "col_names")})
