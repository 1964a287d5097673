"""The solver's class, and its place among CVXPY's solvers."""

import dataclasses
import logging
import sys
from typing import Any, NoReturn

import cvxpy
import numpy as np
from cvxpy import settings
from cvxpy.constraints import PSD, SOC, ExpCone, NonNeg, PowCone3D, Zero
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import defines, utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from .._arrays import Doubles
from .._folding import solve_folded
from .._layers import basis_for, infinite_beyond_1e20, merged, refuse_infinite_demands
from .._model import Model
from .._result import Result
from ._refusal import faults_of, faults_of_compiled, is_a_choice, refusal

_NAME = "DENSELP"
_IS_BEFORE_1_9 = tuple(int(part) for part in cvxpy.__version__.split(".")[:2]) < (1, 9)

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


class _NameOfAnObject(str):
    """The name, as another key of a dict.

    Before 1.9, CVXPY files a solver object under its name. Under the plain name, its options would
    reach every later solve by name.
    """

    def __hash__(self) -> int:
        return hash(_NameOfAnObject)


def _symmetric(P: Any) -> Any:
    """CVXPY lets the matrix of a quad_form be further from symmetric than denselp does."""
    if 2 * P.nnz >= P.shape[0] ** 2:  # the solver then reads an array in place
        P = P.toarray()
    Q = P + P.T
    Q *= 0.5
    return Q


def _refuse(faults: list[str], advice: str = "") -> NoReturn:
    error = refusal(faults, advice)
    # Riskfolio-Lib drops the error, and says that the problem has no solution.
    logging.getLogger("denselp").warning("%s", error)
    raise error


class DENSELP(ConicSolver):  # type: ignore[misc]
    """The solver as an object, for `problem.solve(solver=DENSELP())`.

    Options of `denselp.solve` go here or to `Problem.solve`. There `method` has another meaning,
    so it goes in a dict: `denselp_options={"method": "dual"}`.
    `solver_stats.extra_stats` is the `denselp.Result`.
    """

    # Given this, 1.5 and 1.6 drop all bounds, and 1.7 and 1.8 those of a variable that also has a
    # sign. Without it, they make rows of them.
    BOUNDED_VARIABLES = not _IS_BEFORE_1_9

    # CVXPY turns away what a solver does not claim, and does not say which part is at fault. So
    # these claim more, for `can_solve` and `apply` to refuse. CVXPY has another solver for each
    # claim, so none makes denselp a default.
    MIP_CAPABLE = True
    MI_SUPPORTED_CONSTRAINTS = [Zero, NonNeg]
    SUPPORTED_CONSTRAINTS = [Zero, NonNeg]
    if _IS_BEFORE_1_9:
        SUPPORTED_CONSTRAINTS += [SOC, ExpCone, PSD, PowCone3D]
        EXP_CONE_ORDER = [0, 1, 2]

    def __init__(self, **options: Any) -> None:
        super().__init__()
        self._options = merged(options)

    def __eq__(self, other: object) -> bool:
        # A problem keeps its compiled form, and the solver in it, while it is given an equal one.
        # A subclass may have state that the options do not show.
        if type(self) is DENSELP and type(other) is DENSELP:
            return self._options == other._options
        # skfolio looks for its solver among the installed names.
        if isinstance(other, str):
            return self._is_plain() and other == _NAME
        return self is other

    def __hash__(self) -> int:
        return hash(_NAME)

    def __repr__(self) -> str:
        options = ", ".join(f"{name}={value!r}" for name, value in self._options.items())
        return f"{type(self).__name__}({options})"

    def _is_plain(self) -> bool:
        return type(self) is DENSELP and not self._options

    def name(self) -> str:
        return _NameOfAnObject(_NAME) if _IS_BEFORE_1_9 and not self._is_plain() else _NAME

    def import_solver(self) -> None:
        pass  # it is imported with this module

    def supports_quad_obj(self) -> bool:
        return True

    def cite(self, data: Any) -> str:
        return (
            "@misc{denselp, title={denselp: large dense linear programs, with every answer proved}}"
        )

    def can_solve(self, problem_form: Any) -> bool:
        # From 1.9 on CVXPY asks this, which is a solver's only sight of the user's problem.
        problem = problem_form._problem
        is_discrete = problem_form.is_mixed_integer() or any(map(is_a_choice, problem.constraints))
        if not is_discrete and super().can_solve(problem_form):
            return True
        if problem.is_dcp() and not problem_form._gp and (faults := faults_of(problem)):
            _refuse(faults)
        return False

    def apply(self, problem: Any) -> tuple[dict[str, Any], Any]:
        # From 1.9 on, only use_quad_obj=False gets this far with cones.
        if faults := faults_of_compiled(problem):
            advice = " denselp.cvxpy.to_model(problem) names the part at fault."
            _refuse(faults, advice if _IS_BEFORE_1_9 else "")
        data, inverse_data = super().apply(problem)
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
        bounds: list[Any] = [None, None]
        if self.BOUNDED_VARIABLES:
            bounds = [data[settings.LOWER_BOUNDS], data[settings.UPPER_BOUNDS]]
            bounds = [None if given is None else infinite_beyond_1e20(given) for given in bounds]
        Q = _symmetric(data[settings.P]) if settings.P in data else None

        def model_with(b: Doubles) -> Model:
            # CVXPY has A x + s = b, with s zero in the first rows and not negative in the others.
            lower = np.where(np.arange(len(b)) < data[self.DIMS].zero, b, -np.inf)
            offset = float(data[settings.OFFSET])
            return Model(data[settings.C], data[settings.A], lower, b, *bounds, Q=Q, offset=offset)

        sides = infinite_beyond_1e20(data[settings.B])
        model = model_with(sides)
        refuse_infinite_demands(model)
        last = solver_cache.get(self.name()) if warm_start and solver_cache else None
        options = merged(self._options, solver_opts)
        options = merged(options, options.get("denselp_options") or {})
        for keyword in ("denselp_options", "use_quad_obj"):
            options.pop(keyword, None)
        basis = basis_for(model, last)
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


def register() -> None:
    """CVXPY has no hook for this. Its tables are in order of preference, so denselp goes last."""
    defines.SOLVER_MAP_CONIC[_NAME] = DENSELP()
    # From 1.9 on, these lists only offer defaults.
    lists = [defines.CONIC_SOLVERS, defines.INSTALLED_SOLVERS] if _IS_BEFORE_1_9 else []
    # skfolio keeps the installed solvers as they were at its import, which comes first in a worker.
    skfolio = sys.modules.get("skfolio.optimization.convex._base")
    lists.append(getattr(skfolio, "INSTALLED_SOLVERS", []))
    for names in lists:
        if _NAME not in names:
            names.append(_NAME)
