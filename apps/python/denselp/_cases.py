"""Many cases on one matrix."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _arrays, _labels, _native
from ._arrays import Doubles
from ._model import Model, Prepared
from ._request import request
from ._result import Basis, Result, Verification, result_from

_FIELDS = tuple(field.name for field in dataclasses.fields(Result))


class _OnDemand:
    """A field that is made, with all the others, when it is first read."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, result: "_CaseResult | None", owner: type | None = None) -> Any:
        if result is None:
            return self
        known = vars(result)
        source, number = known["_source"]
        known.update(vars(result_from(source.whole(number))) | known)
        return known[self._name]


class _CaseResult(Result):
    def __reduce__(self) -> tuple[Any, ...]:
        return Result, tuple(getattr(self, name) for name in _FIELDS)


for _name in _FIELDS:
    setattr(_CaseResult, _name, _OnDemand(_name))


def _without_checks(kind: type, fields: dict[str, Any]) -> Any:
    """A frozen dataclass's own constructor would take as long as the solve of a small case."""
    made: Any = object.__new__(kind)
    vars(made).update(fields)
    return made


def _table(name: str, value: Any, length: int, may_be: float) -> Doubles:
    if may_be and isinstance(value, list | tuple):
        value = [
            [may_be if x is None else x for x in row] if isinstance(row, list | tuple) else row
            for row in value
        ]
    table = _arrays.doubles(name, value.toarray() if _arrays.is_sparse(value) else value)
    if table.shape == (0,):
        return table.reshape(0, length)
    if table.ndim != 2 or table.shape[1] != length:
        raise ValueError(
            f"{name} has the shape {table.shape}, but needs a row of {length} for each case"
        )
    good = np.isfinite(table) | (table == may_be)
    if not good.all():
        case, at = np.unravel_index(good.argmin(), good.shape)
        raise ValueError(f"{name} has {table[case, at]} in case {case}, at index {at}")
    return table


def solve_cases(
    model: Model,
    *,
    c: Any = None,
    row_lower: Any = None,
    row_upper: Any = None,
    col_lower: Any = None,
    col_upper: Any = None,
    basis: Basis | None = None,
    verbose: bool = False,
    **options: Any,
) -> Sequence[Result]:
    """Solves the model for each of many costs and bounds, and proves each answer.

    Each of the five arguments is optional, and has a row for each case. What is not given stays as
    in the model. The results are in the cases' order, and make their vectors when those are first
    read. The options are those of `solve`, and their limits hold for each case apart.
    A table of the wrong shape, or with a NaN, raises ValueError.
    """
    asked = request(options, basis, verbose)
    prepared = Prepared(model, may_borrow=False)
    with prepared as fields:
        rows, columns = fields["A"].shape
        given = {
            "c": (c, columns, 0),
            "col_lower": (col_lower, columns, -math.inf),
            "col_upper": (col_upper, columns, math.inf),
            "row_lower": (row_lower, rows, -math.inf),
            "row_upper": (row_upper, rows, math.inf),
        }
        framed = [_labels.framed(value) for value, _, _ in given.values()]
        cases = next(
            (a for a in (_labels.axes_of(v, None, None)[0] for v in framed) if a.keys),
            _labels.Axis("row"),
        )
        tables = {
            name: _table(
                name,
                prepared.axis_of(name).table(name, cases.table(name, value, 0), 1),
                length,
                may_be,
            )
            for name, (value, length, may_be) in given.items()
            if value is not None
        }
        counts = {name: len(table) for name, table in tables.items()}
        if not counts:
            raise ValueError(f"solve_cases needs at least one of {', '.join(given)}")
        if len(set(counts.values())) > 1:
            listed = ", ".join(f"{name} has {count}" for name, count in counts.items())
            raise ValueError(f"the numbers of cases differ: {listed}")
        if not any(table.size for table in tables.values()):  # the bounds of no rows, say
            tables["c"] = np.tile(fields["c"], (max(counts.values()), 1))
        vectors = [np.ravel(tables.get(name, np.zeros(0))) for name in given]
        found = _native.solve_cases(fields, vectors, asked)
    keys = prepared.keys
    return [
        _without_checks(
            _CaseResult,
            {
                "status": status,
                "objective": objective,
                "verification": _without_checks(Verification, verification),
                "iterations": iterations,
                "_source": (found, number),
                **keys,
            },
        )
        for number, (status, objective, verification, iterations) in enumerate(found.headlines())
    ]
