"""denselp as a solver for CVXPY: `problem.solve(solver=DENSELP())`."""

from typing import Any

import numpy as np
from cvxpy import settings
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from ._model import Model
from ._result import Result
from ._solve import solve

__all__ = ["DENSELP"]

_STATUSES = {
    "optimal": settings.OPTIMAL,
    "infeasible": settings.INFEASIBLE,
    "unbounded": settings.UNBOUNDED,
    "time_limit": settings.USER_LIMIT,
    "iteration_limit": settings.USER_LIMIT,
}


class DENSELP(ConicSolver):  # type: ignore[misc]
    """Options of `denselp.solve` go here or to `Problem.solve`, where `method` has another meaning.

    `solver_stats.extra_stats` is the `denselp.Result`.
    """

    BOUNDED_VARIABLES = True

    def __init__(self, **options: Any) -> None:
        super().__init__()
        self._options = options

    def name(self) -> str:
        return "DENSELP"

    def import_solver(self) -> None:
        """It is imported with this module."""

    def cite(self, data: Any) -> str:
        return (
            "@misc{denselp, title={denselp: large dense linear programs, with every answer proved}}"
        )

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Result] | None = None,
    ) -> Result:
        # CVXPY's form is A x + s = b, with s zero in the first rows and not negative in the others.
        lower = np.array(data[settings.B], dtype=float)
        lower[data[self.DIMS].zero :] = -np.inf
        bounds = [data.get(key) for key in ("lower_bounds", "upper_bounds")]
        model = Model(data[settings.C], data[settings.A], lower, data[settings.B], *bounds)
        last = solver_cache.get(self.name()) if warm_start and solver_cache else None
        basis = last.basis if last else None
        if basis and (len(basis.rows), len(basis.columns)) != model.A.shape:
            basis = None
        options = {key: value for key, value in solver_opts.items() if key != "use_quad_obj"}
        result = solve(model, basis=basis, verbose=verbose, **self._options | options)
        if solver_cache is not None:
            solver_cache[self.name()] = result
        return result

    def invert(self, solution: Result, inverse_data: Any) -> Any:
        status = _STATUSES.get(solution.status, settings.SOLVER_ERROR)
        facts = {
            settings.SOLVE_TIME: solution.seconds,
            settings.NUM_ITERS: solution.iterations,
            settings.EXTRA_STATS: solution,
        }
        if status not in settings.SOLUTION_PRESENT or solution.duals is None:
            return failure_solution(status, facts)
        constraints = [*inverse_data[self.EQ_CONSTR], *inverse_data[self.NEQ_CONSTR]]
        # A multiplier of CVXPY's is minus the objective's rate of change with b.
        duals = utilities.get_dual_values(
            0 - solution.duals, utilities.extract_dual_value, constraints
        )
        objective = solution.objective + inverse_data[settings.OFFSET]
        return Solution(
            status, objective, {inverse_data[self.VAR_ID]: solution.values}, duals, facts
        )
