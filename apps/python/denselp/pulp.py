"""denselp as a solver for PuLP: `problem.solve(DENSELP())`."""

from typing import Any

import numpy as np
import pulp

from . import _arrays, _native
from ._model import Model
from ._solve import solve

__all__ = ["DENSELP"]

_STATUSES = {
    "optimal": pulp.LpStatusOptimal,
    "infeasible": pulp.LpStatusInfeasible,
    "unbounded": pulp.LpStatusUnbounded,
}


def _model_of(problem: Any, variables: list[Any], constraints: list[Any]) -> Model:
    place = {id(variable): j for j, variable in enumerate(variables)}
    columns: list[list[tuple[int, float]]] = [[] for _ in variables]
    for i, constraint in enumerate(constraints):
        for variable, coefficient in constraint.items():
            columns[place[id(variable)]].append((i, coefficient))
    entries = np.array([entry for column in columns for entry in column], float).reshape(-1, 2)
    starts = np.cumsum([0, *map(len, columns)], dtype=np.int64)
    matrix = _native.compressed(
        len(constraints), starts, entries[:, 0].astype(np.int64), entries[:, 1].copy()
    )
    objective = problem.objective if problem.objective is not None else pulp.LpAffineExpression()
    return Model(
        [objective.get(variable, 0) for variable in variables],
        _arrays.Matrix(matrix),
        [constraint.getLb() for constraint in constraints],
        [constraint.getUb() for constraint in constraints],
        [variable.lowBound for variable in variables],
        [variable.upBound for variable in variables],
        offset=objective.constant,
        maximize=problem.sense == pulp.LpMaximize,
    )


class DENSELP(pulp.LpSolver):  # type: ignore[misc]
    """`mip=False` solves an integer problem's relaxation. Other keywords go to `denselp.solve`.

    After a solve, the problem's `solverModel` is the `denselp.Result`.
    """

    name = "DENSELP"

    def __init__(
        self, mip: bool = True, msg: bool = False, timeLimit: float | None = None, **options: Any
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit)
        self._options = options

    def available(self) -> bool:
        return True

    def copy(self) -> "DENSELP":
        return DENSELP(self.mip, self.msg, self.timeLimit, **self._options)

    def actualSolve(self, lp: Any) -> int:
        if self.mip and lp.isMIP():
            raise pulp.PulpSolverError(
                "denselp solves linear programs only; mip=False solves the relaxation"
            )
        variables = lp.variables()
        constraints = list(
            lp.constraints() if callable(lp.constraints) else lp.constraints.values()
        )
        options = {"time_limit": self.timeLimit} | self._options
        result = lp.solverModel = solve(
            _model_of(lp, variables, constraints), verbose=self.msg, **options
        )

        def assign(items: list[Any], field: str, numbers: Any) -> None:
            for k, item in enumerate(items):
                setattr(item, field, None if numbers is None else float(numbers[k]))

        sides = np.array([-constraint.constant for constraint in constraints])
        assign(variables, "varValue", result.values)
        assign(variables, "dj", result.reduced_costs)
        assign(constraints, "pi", result.duals)
        assign(
            constraints, "slack", None if result.activities is None else sides - result.activities
        )
        status: int = _STATUSES.get(result.status, pulp.LpStatusNotSolved)
        lp.assignStatus(status)
        return status
