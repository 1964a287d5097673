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
from ._columns import Column, column, columns_of, complete_rows
from ._sample import Sample, Selection


def _frame(data: Any) -> Any:
    if not isinstance(data, pd.DataFrame | Mapping):
        raise TypeError(f"a formula needs a pandas frame or a dict, not {type(data).__name__}")
    return pd.DataFrame(data)


def _used(frame: Any, spec: Any) -> list[Column]:
    return [column(name, frame[name]) for name in frame.columns if name in spec.variables]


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
    context: dict[str, Any]

    def __call__(self, data: Any) -> Doubles:
        frame = _frame(data)
        if used := _used(frame, self.spec):
            complete_rows(used, "refuse")
        # formulaic would take an unseen level for the first one.
        with warnings.catch_warnings():
            warnings.simplefilter("error", DataMismatchWarning)
            try:
                terms = self.spec.get_model_matrix(frame, context=self.context)
            except DataMismatchWarning as warning:
                cause = str(warning).partition(". They are")[0]
                raise ValueError(
                    f"the data have a level that the fit has not seen. {cause}"
                ) from None
        return _numbers(terms, frame.index)


def sample_of_formula(
    formula: str, data: Any, weights: Any, clusters: Any, missing: str, context: dict[str, Any]
) -> Sample:
    frame = _frame(data)

    def evaluated(table: Any) -> Any:
        return formulaic.model_matrix(formula, table, context=context, na_action="ignore")

    with np.errstate(all="ignore"):
        sides = evaluated(frame)
    if not hasattr(sides, "lhs") or isinstance(sides.rhs, tuple) or sides.lhs.shape[1] != 1:
        raise ValueError(
            f"the formula must have the form 'y ~ terms', with one numeric y: {formula}"
        )
    used = _used(frame, sides.lhs.model_spec) + _used(frame, sides.rhs.model_spec)
    every_row = column("the data", pd.Series(0, index=frame.index))
    selection = Selection(frame, [every_row, *used], weights, clusters, missing)

    # Levels, centres and knots are to come from the rows that are kept.
    kept = frame.iloc[selection.rows]
    categorical = [one.name for one in used if one.categories is not None]
    if len(kept) < len(frame) or categorical:
        kept = kept.assign(**{c: kept[c].cat.remove_unused_categories() for c in categorical})
        with np.errstate(all="ignore"):
            sides = evaluated(kept)
    spec = sides.rhs.model_spec
    needed = {name: context[name] for v in spec.variables if (name := v.split(".")[0]) in context}
    y = dataclasses.replace(columns_of(sides.lhs)[0], index=kept.index)
    X = _numbers(sides.rhs, kept.index)
    return selection.sample(y, list(spec.column_names), _FormulaCoding(spec, needed), X)
