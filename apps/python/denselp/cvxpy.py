"""denselp as a solver for CVXPY: `problem.solve(solver=DENSELP())`."""

import dataclasses
from typing import Any

import cvxpy
import numpy as np
from cvxpy import settings
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from ._arrays import Doubles
from ._folding import solve_folded
from ._layers import basis_for, merged
from ._model import Model
from ._result import Result

__all__ = ["DENSELP"]

_VERSION = tuple(int(part) for part in cvxpy.__version__.split(".")[:2])
if _VERSION < (1, 4):
    raise ImportError(f"denselp.cvxpy needs CVXPY 1.4 or later, not {cvxpy.__version__}")

_STATUSES = {
    "optimal": settings.OPTIMAL,
    "infeasible": settings.INFEASIBLE,
    "unbounded": settings.UNBOUNDED,
    "time_limit": settings.USER_LIMIT,
    "iteration_limit": settings.USER_LIMIT,
}


class _Optimum(float):
    """CVXPY hides the sense from a solver, and only negates a maximum on its way back.

    That turns the result in `facts` as well, so that it speaks of the user's objective.
    """

    facts: dict[str, Any]

    def __neg__(self) -> float:
        result = self.facts[settings.EXTRA_STATS]
        proof = result.verification
        self.facts[settings.EXTRA_STATS] = dataclasses.replace(
            result,
            objective=0 - result.objective,
            duals=0 - result.duals,
            reduced_costs=0 - result.reduced_costs,
            verification=dataclasses.replace(
                proof, optimum_lower=0 - proof.optimum_upper, optimum_upper=0 - proof.optimum_lower
            ),
        )
        return 0 - float(self)


class DENSELP(ConicSolver):  # type: ignore[misc]
    """Options of `denselp.solve` go here or to `Problem.solve`, where `method` has another meaning.

    `solver_stats.extra_stats` is the `denselp.Result`.
    """

    # Given this, 1.5 and 1.6 drop all bounds, and 1.7 and 1.8 those of a variable that also has a
    # sign. Without it, they make rows of them.
    BOUNDED_VARIABLES = _VERSION >= (1, 9)

    def __init__(self, **options: Any) -> None:
        super().__init__()
        self._options = merged(options)

    def __eq__(self, other: object) -> bool:
        # A problem keeps its compiled form, and the solver in it, while it is given an equal one.
        # A subclass may have state that the options do not show.
        if type(self) is DENSELP and type(other) is DENSELP:
            return self._options == other._options
        return self is other

    def __hash__(self) -> int:
        return hash(self.name())

    def name(self) -> str:
        return "DENSELP"

    def import_solver(self) -> None:
        """It is imported with this module."""

    def supports_quad_obj(self) -> bool:
        return True

    def cite(self, data: Any) -> str:
        return (
            "@misc{denselp, title={denselp: large dense linear programs, with every answer proved}}"
        )

    def apply(self, problem: Any) -> tuple[dict[str, Any], Any]:
        # CVXPY looks for integer variables before it makes some of its own, as for a FiniteSet.
        if problem.is_mixed_integer():
            raise cvxpy.SolverError(
                "denselp takes continuous variables only, and this problem needs integer variables"
            )
        data, inverse_data = super().apply(problem)
        # With use_quad_obj=False, it makes cones of the objective after it has accepted the solver.
        if data[self.DIMS].zero + data[self.DIMS].nonneg < len(data[settings.B]):
            raise cvxpy.SolverError(
                "denselp takes linear constraints only, and this problem was compiled to cones"
            )
        data[settings.OFFSET] = inverse_data[settings.OFFSET]
        # As the data of its quadratic interface has them.
        data["n_eq"], data["n_ineq"] = data[self.DIMS].zero, data[self.DIMS].nonneg
        return data, inverse_data

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Result] | None = None,
    ) -> Result:
        bounds = [None, None]
        if self.BOUNDED_VARIABLES:
            bounds = [data[settings.LOWER_BOUNDS], data[settings.UPPER_BOUNDS]]
        P = data.get(settings.P)
        # CVXPY lets the matrix of a quad_form be further from symmetric than denselp does.
        Q = None if P is None else (P + P.T) / 2

        def model_with(b: Doubles) -> Model:
            # CVXPY has A x + s = b, with s zero in the first rows and not negative in the others.
            lower = np.where(np.arange(len(b)) < data[self.DIMS].zero, b, -np.inf)
            offset = float(data[settings.OFFSET])
            return Model(data[settings.C], data[settings.A], lower, b, *bounds, Q=Q, offset=offset)

        sides = np.asarray(data[settings.B], dtype=float)
        last = solver_cache.get(self.name()) if warm_start and solver_cache else None
        options = merged(self._options, solver_opts)
        options.pop("use_quad_obj", None)
        basis = basis_for(model_with(sides), last)
        result = solve_folded(model_with, sides, basis=basis, verbose=verbose, **options)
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
        if status == settings.INFEASIBLE:
            certificate = self._multipliers(solution.row_ray, inverse_data)
            return Solution(status, np.inf, {}, certificate, facts)
        if status not in settings.SOLUTION_PRESENT:
            return failure_solution(status, facts)
        objective = _Optimum(solution.objective or 0)
        objective.facts = facts
        values = {inverse_data[self.VAR_ID]: solution.values}
        duals = self._multipliers(solution.duals, inverse_data)
        return Solution(status, objective, values, duals, facts)

    def _multipliers(self, by_row: Any, inverse_data: Any) -> Any:
        constraints = [*inverse_data[self.EQ_CONSTR], *inverse_data[self.NEQ_CONSTR]]
        # CVXPY's are positive on a row's upper bound, and denselp's on its lower bound.
        return utilities.get_dual_values(0 - by_row, utilities.extract_dual_value, constraints)
