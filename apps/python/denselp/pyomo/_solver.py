"""The solver for `pyomo.environ.SolverFactory`."""

import logging
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pyomo.environ as pyo
from pyomo.core.base.PyomoModel import ModelSolutions
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import OptSolver, Solution, SolutionStatus, SolverResults

from .._layers import basis_for, has_feasible_point, log_of, merged
from .._native import version
from .._result import Result
from ._program import Program

_logger = logging.getLogger("pyomo.solvers")

_ENDINGS = {
    "optimal": (pyo.SolverStatus.ok, pyo.TerminationCondition.optimal),
    "infeasible": (pyo.SolverStatus.warning, pyo.TerminationCondition.infeasible),
    "unbounded": (pyo.SolverStatus.warning, pyo.TerminationCondition.unbounded),
    "time_limit": (pyo.SolverStatus.aborted, pyo.TerminationCondition.maxTimeLimit),
    "iteration_limit": (pyo.SolverStatus.aborted, pyo.TerminationCondition.maxIterations),
    "interrupted": (pyo.SolverStatus.aborted, pyo.TerminationCondition.userInterrupt),
    "numerical_failure": (pyo.SolverStatus.error, pyo.TerminationCondition.solverFailure),
}
# These concern the files through which Pyomo talks to other solvers.
_KEYWORDS_WITHOUT_EFFECT = {
    *("file_determinism", "io_options", "keepfiles", "report_timing", "skip_trivial_constraints"),
    *("solnfile", "suffixes", "symbolic_solver_labels"),
}


class DENSELP(OptSolver):  # type: ignore[misc]
    """Its `options` are those of `denselp.solve`. It fills the suffixes `dual` and `rc`."""

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**{"type": "denselp"} | keywords)
        self._capabilities.linear = True
        self._capabilities.quadratic_objective = True
        self._last: Result | None = None

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in version.split("."))

    def warm_start_capable(self) -> bool:
        return True

    def solve(
        self,
        model: Any,
        *,
        tee: bool = False,
        timelimit: float | None = None,
        options: Mapping[str, Any] | None = None,
        options_string: str = "",
        load_solutions: bool = True,
        warmstart: bool = False,
        logfile: str | Path | None = None,
        **others: Any,
    ) -> Any:
        """Returns a `SolverResults`. What is no linear or convex quadratic program raises."""
        if unknown := sorted(set(others) - _KEYWORDS_WITHOUT_EFFECT):
            raise TypeError(f"solve does not take {', '.join(unknown)}; denselp's go in options=")
        program = Program(model)
        settings = merged(
            self.options,
            {} if timelimit is None else {"time_limit": timelimit},
            options or {},
            self._options_string_to_dict(options_string),
        )
        basis = basis_for(program.model, self._last) if warmstart else None
        result = self._last = program.solve(basis=basis, verbose=tee, **settings)
        if tee:
            print(log_of(result), end="")
        if logfile:
            Path(logfile).write_text(log_of(result))

        results = _results(program, result)
        if not hasattr(model, "solutions"):  # A block that is solved by itself has none.
            model.solutions = ModelSolutions(model)
        if load_solutions:
            _load(results, model)
        return results


def _results(program: Program, result: Result) -> Any:
    results = SolverResults()
    solver, problem = results.solver, results.problem
    solver.name = "denselp"
    solver.status, solver.termination_condition = _ENDINGS[result.status]
    solver.message = f"{result.status}, with the grade {result.verification.grade}"
    solver.wallclock_time = result.seconds
    solver.statistics.black_box.number_of_iterations = result.iterations
    problem.name = program.name
    problem.sense = pyo.maximize if program.model.maximize else pyo.minimize
    problem.number_of_objectives = int(program.objective is not None)
    problem.number_of_constraints = len(program.constraints)
    problem.number_of_variables = len(program.variables)
    problem.lower_bound = result.verification.optimum_lower
    problem.upper_bound = result.verification.optimum_upper
    if has_feasible_point(program.model, result):
        # `load_from` finds the components through this attribute.
        results._smap = SymbolMap()
        results.solution.insert(_solution(program, result, results._smap))
    return results


def _solution(program: Program, result: Any, symbols: Any) -> Any:
    is_optimal = result.status == "optimal"
    solution = Solution()
    solution.status = SolutionStatus.optimal if is_optimal else SolutionStatus.stoppedByLimit
    if program.objective is not None:
        symbols.addSymbol(program.objective, "objective")
        solution.objective["objective"] = {"Value": float(result.objective)}
    for j, variable in enumerate(program.variables):
        symbols.addSymbol(variable, f"x{j}")
        entry = solution.variable[f"x{j}"] = {"Value": float(result.values[j])}
        if is_optimal:
            entry["Rc"] = float(result.reduced_costs[j])
    if is_optimal:
        for i, constraint in enumerate(program.constraints):
            symbols.addSymbol(constraint, f"c{i}")
            solution.constraint[f"c{i}"] = {"Dual": float(result.duals[i])}
    return solution


def _load(results: Any, model: Any) -> None:
    if len(results.solution) > 0:
        model.solutions.load_from(results)
        results.solution.clear()
        return
    _logger.warning("denselp has no solution of %s to load: %s", model.name, results.solver.message)
    model.solutions.clear(clear_symbol_maps=False)
    for name in ("dual", "rc"):
        suffix = model.component(name)
        if isinstance(suffix, pyo.Suffix) and suffix.active and suffix.import_enabled():
            suffix.clear_all_values()
