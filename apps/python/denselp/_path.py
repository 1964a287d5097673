"""The optimum along a line in the costs or in the bounds."""

import math
from typing import Any, NamedTuple

import numpy as np

from . import _arrays, _native
from ._arrays import Doubles
from ._model import Model, Prepared
from ._request import request
from ._result import Basis


class Breakpoint(NamedTuple):
    """The optimum at one `t` of a path.

    Up to the next breakpoint the basis stays optimal. Where the costs move, the values stay and the
    duals change linearly. Where the bounds move, the duals stay and the values change linearly.

    Attributes:
        t: The multiple of the direction.
        objective: The optimum at `t`.
        slope: The optimum's rate of change with `t`, up to the next breakpoint.
        values: The value of each column.
        duals: The dual of each row.
        basis: The optimal `Basis`.
        grade: The grade of the solve that proved this basis just after `t`.
    """

    t: float
    objective: float
    slope: float
    values: Doubles
    duals: Doubles
    basis: Basis
    grade: str

    def __repr__(self) -> str:
        return f"<breakpoint at t={self.t}: objective {self.objective}, slope {self.slope}>"


class Path(NamedTuple):
    """What `solve_path` returns.

    Attributes:
        breakpoints: Each `Breakpoint`, by rising `t`. It is empty if there is no optimum at zero.
        beyond: The status just after the last breakpoint, or the limit that stopped the path.
    """

    breakpoints: list[Breakpoint]
    beyond: str

    def __repr__(self) -> str:
        return f"<denselp path of {len(self.breakpoints)} breakpoints, then {self.beyond}>"


def solve_path(
    model: Model,
    *,
    c: Any = None,
    row_lower: Any = None,
    row_upper: Any = None,
    col_lower: Any = None,
    col_upper: Any = None,
    end: float = math.inf,
    basis: Basis | None = None,
    **options: Any,
) -> Path:
    """Finds every breakpoint of the model plus t times a direction, for t from 0 to `end`.

    `c`, `row_lower`, `row_upper`, `col_lower` and `col_upper` give the direction, and are zero
    where they are left out. `basis` and the options are those of `solve`.

    Returns:
        A `Path`.

    Raises:
        ValueError: The direction moves both costs and bounds, the objective is quadratic, or an
            argument is malformed.
    """
    asked = request(options, basis)
    prepared = Prepared(model)
    with prepared as fields:
        rows, columns = fields["A"].shape
        given = [
            ("c", c, columns),
            ("col_lower", col_lower, columns),
            ("col_upper", col_upper, columns),
            ("row_lower", row_lower, rows),
            ("row_upper", row_upper, rows),
        ]
        vectors = [
            np.zeros(0)
            if value is None
            else _arrays.vector(name, prepared.axis_of(name).vector(name, value), length)
            for name, value, length in given
        ]
        found, beyond = _native.solve_path(fields, vectors, end, asked)
    points = [Breakpoint(*point) for point in found]
    return Path([point._replace(basis=Basis(*point.basis)) for point in points], beyond)
