"""A sample from a formula, which formulaic evaluates."""

import dataclasses
import warnings
from collections.abc import Mapping
from typing import Any

import formulaic
import numpy as np
import pandas as pd
from formulaic.errors import DataMismatchWarning

from .._arrays import Doubles
from ._coding import checked_levels
from ._columns import Column, column, columns_of, complete_rows
from ._sample import Sample, Selection

_NUMBERS = ("integer", "floating", "mixed-integer-float", "decimal", "boolean")


def _frame(data: Any) -> Any:
    if not isinstance(data, pd.DataFrame | Mapping):
        raise TypeError(f"a formula needs a pandas frame or a dict, not {type(data).__name__}")
    frame = pd.DataFrame(data).copy()
    if frame.columns.has_duplicates:
        raise ValueError(
            f"more than one column is named {frame.columns[frame.columns.duplicated()][0]!r}"
        )
    # formulaic reads objects as levels and any other type as numbers, and cannot take pandas.NA.
    for name, values in frame.items():
        if isinstance(values.dtype, np.dtype) and values.dtype.kind != "O":
            continue
        content = pd.api.types.infer_dtype(values)
        plain = values.astype(object).where(values.notna(), np.nan)
        if content == "string":
            frame[name] = plain
        elif content in _NUMBERS:
            plain = plain.infer_objects()
            frame[name] = plain.astype(float) if plain.dtype.kind == "O" else plain
    return frame


def _used(frame: Any, spec: Any) -> list[Column]:
    """A column's method, as in x.abs(), is listed as the variable x.abs."""
    names = {*spec.variables, *(variable.split(".")[0] for variable in spec.variables)}
    return [column(name, frame[name]) for name in frame.columns if name in names]


def _numbers(terms: Any, index: Any) -> Doubles:
    """A term such as log(x) may not be finite although its variables are."""
    columns = [dataclasses.replace(one, index=index) for one in columns_of(terms)]
    matrix = np.empty(terms.shape)
    for number, one in enumerate(columns):
        matrix[:, number] = one.as_numbers()
    return matrix


@dataclasses.dataclass(frozen=True)
class _FormulaCoding:
    spec: Any

    def __call__(self, data: Any) -> Doubles:
        frame = _frame(data)
        if used := _used(frame, self.spec):
            complete_rows(used, "refuse")
        # formulaic would take an unseen level for the first one.
        with warnings.catch_warnings():
            warnings.simplefilter("error", DataMismatchWarning)
            try:
                terms = self.spec.get_model_matrix(frame, context={})
            except DataMismatchWarning as warning:
                cause = str(warning).partition(". They are")[0]
                raise ValueError(
                    f"the data have a level that the fit has not seen. {cause}"
                ) from None
        return _numbers(terms, frame.index)


def sample_of_formula(formula: str, data: Any, weights: Any, clusters: Any, missing: str) -> Sample:
    def evaluated(table: Any, output: str) -> Any:
        with np.errstate(all="ignore"):  # a term that is not finite is refused with its row
            return formulaic.model_matrix(
                formula, table, context={}, na_action="ignore", output=output
            )

    # This finds the variables. It is sparse, since a stray text column has a level for each row.
    frame = _frame(data)
    sides = evaluated(frame, "sparse")
    if not hasattr(sides, "lhs") or isinstance(sides.rhs, tuple) or sides.lhs.shape[1] != 1:
        raise ValueError(f"the formula must be 'y ~ terms', with one numeric y, not {formula!r}")
    used = _used(frame, sides.lhs.model_spec) + _used(frame, sides.rhs.model_spec)
    every_row = column("the data", pd.Series(0, index=frame.index))
    selection = Selection(frame, [every_row, *used], weights, clusters, missing)

    # Levels, centres and knots are to come from the rows that are kept.
    kept = frame.iloc[selection.rows].copy()
    bare = {factor.expr for factor in sides.rhs.model_spec.factors}
    for one in used:
        if one.name in bare:
            checked_levels(selection.of(one))
        if one.categories is not None:
            kept[one.name] = kept[one.name].cat.remove_unused_categories()
    sides = evaluated(kept, "pandas")
    spec = sides.rhs.model_spec
    y = dataclasses.replace(columns_of(sides.lhs)[0], index=kept.index)
    X = _numbers(sides.rhs, kept.index)
    return selection.sample(y, list(spec.column_names), _FormulaCoding(spec), X)
