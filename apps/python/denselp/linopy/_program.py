"""A linopy model as a `Model`."""

import dataclasses
import itertools
import re
from collections.abc import Iterator
from typing import Any

import linopy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .._arrays import Doubles
from .._folding import solve_folded
from .._layers import infinite_beyond_1e20
from .._model import Model
from .._result import Result


class Program:
    """The unmasked variables and constraints, in the order and the units that linopy gives them."""

    def __init__(self, source: Any) -> None:
        _check_kinds(source)
        # linopy remembers which rows count, even after a solve's sanitising has masked some.
        source.constraints.label_index.invalidate()
        matrices = source.matrices
        source.constraints.label_index.invalidate()
        self.source = source
        self.column_labels, self.row_labels = matrices.vlabels, matrices.clabels
        self.sides = infinite_beyond_1e20(matrices.b)
        self._signs = matrices.sense
        self.model = Model(
            matrices.c,
            sparse.csr_array((0, len(self.column_labels))) if matrices.A is None else matrices.A,
            *self._row_bounds(self.sides),
            infinite_beyond_1e20(matrices.lb),
            infinite_beyond_1e20(matrices.ub),
            Q=matrices.Q,
            maximize=source.sense == "max",
        )
        self._check_numbers(matrices.vtypes != "C")

    def _row_bounds(self, sides: Doubles) -> tuple[Doubles, Doubles]:
        return (
            np.where(self._signs == "<", -np.inf, sides),
            np.where(self._signs == ">", np.inf, sides),
        )

    def model_with(self, sides: Doubles) -> Model:
        if sides is self.sides:
            return self.model
        lower, upper = self._row_bounds(sides)
        return dataclasses.replace(self.model, row_lower=lower, row_upper=upper)

    def solve(self, **options: Any) -> Result:
        try:
            return solve_folded(self.model_with, self.sides, **options)
        except ValueError as error:
            if hasattr(error, "direction"):  # of an objective that is not convex
                names = self.column_names()
                error.args = (re.sub(r"\bx(\d+)\b", lambda x: names[int(x[1])], str(error)),)
            raise

    def column_names(self, which: Any = slice(None)) -> list[str]:
        return _names(self.source.variables, self.column_labels[which])

    def row_names(self, which: Any = slice(None)) -> list[str]:
        return _names(self.source.constraints, self.row_labels[which])

    def _check_numbers(self, is_integer: NDArray[np.bool_]) -> None:
        model = self.model
        lower, upper = model.col_lower, model.col_upper
        quadratic = sparse.csr_array((0, 0) if model.Q is None else model.Q)
        for faulty, fault in (
            (
                np.flatnonzero(is_integer & ((lower != upper) | (lower != np.round(lower)))),
                "is an integer, and denselp takes continuous variables only; fix it, or solve the "
                "relaxation after model.variables.relax()",
            ),
            (_without_room(lower, upper), "has a bound that is NaN, or infinite on the wrong side"),
            (np.flatnonzero(~np.isfinite(model.c)), "has NaN or an infinity as its cost"),
            (_rows_not_finite(quadratic), "has NaN or an infinity in a quadratic term"),
        ):
            if len(faulty) > 0:
                raise ValueError(f"the variable {self.column_names(faulty[:1])[0]} {fault}")
        for faulty, fault in (
            (
                _without_room(model.row_lower, model.row_upper),
                "has a right-hand side that is NaN, or an infinity that no point can reach",
            ),
            (_rows_not_finite(model.A), "has NaN or an infinity among its coefficients"),
        ):
            if len(faulty) > 0:
                raise ValueError(f"the constraint {self.row_names(faulty[:1])[0]} {fault}")


def _without_room(lower: Doubles, upper: Doubles) -> NDArray[np.intp]:
    return np.flatnonzero(~((lower < np.inf) & (upper > -np.inf)))


def _rows_not_finite(by_rows: Any) -> Any:
    return np.searchsorted(by_rows.indptr, np.flatnonzero(~np.isfinite(by_rows.data)), "right") - 1


def _check_kinds(source: Any) -> None:
    if not isinstance(source, linopy.Model):
        raise TypeError(f"model must be a linopy.Model, not {type(source).__name__}")
    for kind, parts in (
        ("the SOS constraint on", source.variables.sos),
        ("the semi-continuous variable", source.variables.semi_continuous),
        ("the indicator constraint", source.indicator_constraints),
    ):
        for name in parts:
            raise ValueError(f"denselp cannot solve {kind} {name}")


def _spread(container: Any, labels: NDArray[Any]) -> Iterator[tuple[str, Any, Any, Any]]:
    """Each part that has some of the labels: its name, itself, their places there and in it."""
    for name, part in container.items():
        start, end = part.range
        places = np.flatnonzero((labels >= start) & (labels < end))
        if len(places) > 0:
            yield name, part, places, labels[places] - start


def _names(container: Any, labels: NDArray[Any]) -> list[str]:
    """As linopy prints them, such as `limit[2030-01-01 00:00:00, north]`."""
    names = np.empty(len(labels), object)
    for name, part, places, offsets in _spread(container, labels):
        grid = part.labels
        axes = [list(map(_word, grid.get_index(dimension))) for dimension in grid.dims]
        every = [f"{name}[{', '.join(at)}]" if at else name for at in itertools.product(*axes)]
        names[places] = np.array(every, object)[offsets]
    return list(names)


def _word(coordinate: Any) -> str:
    is_nested = isinstance(coordinate, tuple)
    return f"({', '.join(map(str, coordinate))})" if is_nested else str(coordinate)


def _factors(container: Any, labels: NDArray[Any], attribute: str) -> Doubles:
    factors = np.ones(len(labels))
    for _, part, places, offsets in _spread(container, labels):
        factors[places] = getattr(part, attribute).values.ravel()[offsets]
    return factors


def _unscaled(program: Program) -> Model:
    """linopy's matrices have the `scaling` factors in them, which came with its version 0.10."""
    source, model = program.source, program.model
    if not hasattr(source.objective, "scaling"):
        return model
    columns = _factors(source.variables, program.column_labels, "solver_scaling")
    rows = _factors(source.constraints, program.row_labels, "scaling")
    by_column, goal = sparse.diags_array(columns), source.objective.scaling
    return dataclasses.replace(
        model,
        c=model.c * columns / goal,
        A=sparse.diags_array(1 / rows) @ model.A @ by_column,
        row_lower=model.row_lower / rows,
        row_upper=model.row_upper / rows,
        col_lower=model.col_lower / columns,
        col_upper=model.col_upper / columns,
        Q=None if model.Q is None else by_column @ model.Q @ by_column / goal,
    )


def to_model(model: Any) -> Model:
    """A linopy model as a `denselp.Model`, in its own units and with its own sense.

    Each row and column is named by its constraint or variable and its coordinates. What is masked
    is left out, and what is no linear or quadratic program raises a ValueError that names it.
    """
    program = Program(model)
    return dataclasses.replace(
        _unscaled(program), row_names=program.row_names(), col_names=program.column_names()
    )
