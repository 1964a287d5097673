"""denselp as a solver for Pyomo: `SolverFactory("denselp").solve(model)`, once this is imported."""

import logging
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.core.base.PyomoModel import ModelSolutions
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.core.expr.visitor import identify_variables
from pyomo.network import Port
from pyomo.opt import OptSolver, Solution, SolutionStatus, SolverResults
from pyomo.repn import generate_standard_repn

from ._arrays import Doubles, Matrix
from ._folding import solve_folded
from ._layers import basis_for, has_feasible_point, log_of, matrix_of, merged, sides_of
from ._model import Model
from ._native import version
from ._result import Result

__all__ = ["DENSELP"]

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
# Any other kind of component may restrict the model in a way that would go unseen.
_KNOWN_KINDS = (
    *(pyo.Block, pyo.Constraint, pyo.Objective, pyo.Var, pyo.Param, pyo.Expression, pyo.Suffix),
    *(pyo.RangeSet, pyo.SetOf, pyo.BooleanVar, pyo.ExternalFunction, Port),
    *(pyo.BuildAction, pyo.BuildCheck),
)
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
        program = _Program(model)
        settings = merged(
            self.options,
            {} if timelimit is None else {"time_limit": timelimit},
            options or {},
            self._options_string_to_dict(options_string),
        )
        basis = basis_for(program.model, self._last) if warmstart else None
        result = self._last = solve_folded(
            program.model_with, program.constants, basis=basis, verbose=tee, **settings
        )
        if tee:
            print(log_of(result), end="")
        if logfile:
            Path(logfile).write_text(log_of(result))

        results = program.results(result)
        if not hasattr(model, "solutions"):  # A block that is solved by itself has none.
            model.solutions = ModelSolutions(model)
        if load_solutions:
            _load(results, model)
        return results


class _Program:
    """A block's active part as a `Model`.

    Fixed variables are fixed columns, and the rows' constants are a last column that is fixed at 1.
    Moved to the bounds they would be rounded, and the proof would take that error for data: with
    the variables fixed at 0.1, 0.2 and 0.3, x + y == z would be infeasible.
    """

    def __init__(self, block: Any) -> None:
        _check_components(block)
        self.name = block.name
        self.objective = _objective_of(block)
        self.constraints = list(block.component_data_objects(pyo.Constraint, active=True))
        bodies = [constraint.body for constraint in self.constraints]
        goal = 0 if self.objective is None else self.objective.expr
        expressions = [*bodies, goal]
        self.variables = list(
            {id(v): v for one in expressions for v in identify_variables(one)}.values()
        )
        self._bounds = [*map(_bounds_of, self.variables), (1, 1)]
        *rows, cost = _forms([*self.constraints, self.objective], expressions, self.variables)
        place = {id(variable): j for j, variable in enumerate(self.variables)}

        self._terms = [
            ([place[id(variable)] for variable in form.linear_vars], form.linear_coefs)
            for form in rows
        ]
        self._costs = np.zeros(len(self._bounds))
        self._costs[[place[id(variable)] for variable in cost.linear_vars]] = cost.linear_coefs
        self._costs[-1] = cost.constant
        self._hessian = _hessian_of(cost, place, len(self._bounds))
        sides = sides_of([(constraint.lb, constraint.ub) for constraint in self.constraints])
        self.constants = np.array([*sides, [form.constant for form in rows]], float)
        self.model = self._model_with(self.constants)

    def model_with(self, constants: Doubles) -> Model:
        """Takes the rows' lower bounds, upper bounds and constant terms."""
        return self.model if constants is self.constants else self._model_with(constants)

    def _model_with(self, constants: Doubles) -> Model:
        last = len(self.variables)
        rows = (
            (terms if constant == 0 else ([*terms[0], last], [*terms[1], constant]))
            for terms, constant in zip(self._terms, constants[2], strict=True)
        )
        return Model(
            self._costs,
            matrix_of(rows, last + 1),
            constants[0],
            constants[1],
            [lower for lower, _ in self._bounds],
            [upper for _, upper in self._bounds],
            Q=self._hessian,
            maximize=self.objective is not None and not self.objective.is_minimizing(),
        )

    def results(self, result: Result) -> Any:
        results = SolverResults()
        solver, problem = results.solver, results.problem
        solver.name = "denselp"
        solver.status, solver.termination_condition = _ENDINGS[result.status]
        solver.message = f"{result.status}, with the grade {result.verification.grade}"
        solver.wallclock_time = result.seconds
        solver.statistics.black_box.number_of_iterations = result.iterations
        problem.name = self.name
        problem.sense = pyo.maximize if self.model.maximize else pyo.minimize
        problem.number_of_objectives = int(self.objective is not None)
        problem.number_of_constraints = len(self.constraints)
        problem.number_of_variables = len(self.variables)
        problem.lower_bound = result.verification.optimum_lower
        problem.upper_bound = result.verification.optimum_upper
        if has_feasible_point(self.model, result):
            # `load_from` finds the components through this attribute.
            results._smap = SymbolMap()
            results.solution.insert(self._solution(result, results._smap))
        return results

    def _solution(self, result: Any, symbols: Any) -> Any:
        is_optimal = result.status == "optimal"
        solution = Solution()
        solution.status = SolutionStatus.optimal if is_optimal else SolutionStatus.stoppedByLimit
        if self.objective is not None:
            symbols.addSymbol(self.objective, "objective")
            solution.objective["objective"] = {"Value": float(result.objective)}
        for j, variable in enumerate(self.variables):
            symbols.addSymbol(variable, f"x{j}")
            entry = solution.variable[f"x{j}"] = {"Value": float(result.values[j])}
            if is_optimal:
                entry["Rc"] = float(result.reduced_costs[j])
        if is_optimal:
            for i, constraint in enumerate(self.constraints):
                symbols.addSymbol(constraint, f"c{i}")
                solution.constraint[f"c{i}"] = {"Dual": float(result.duals[i])}
        return solution


def _check_components(model: Any) -> None:
    if not (hasattr(model, "component_data_objects") and hasattr(model, "is_constructed")):
        raise TypeError(f"denselp solves a ConcreteModel or a Block, not {type(model).__name__}")
    if not model.is_constructed():
        raise ValueError(f"the model {model.name} is abstract; solve its create_instance()")
    if not model.active:
        raise ValueError(f"the block {model.name} is deactivated")
    for block in model.block_data_objects(active=True):
        for component in block.component_objects(active=True, descend_into=False):
            kind = component.ctype
            if kind is pyo.Suffix and component.local_name == "sosno" and len(component) > 0:
                raise ValueError(f"denselp cannot solve the SOS sets in the suffix {component}")
            if kind in _KNOWN_KINDS or issubclass(kind, pyo.Set):
                continue
            parts = component.values() if hasattr(component, "values") else [component]
            if any(getattr(part, "active", True) for part in parts):
                raise ValueError(
                    f"denselp cannot solve the {kind.__name__} {component.name}; "
                    "transform or deactivate it"
                )


def _objective_of(block: Any) -> Any:
    objectives = list(block.component_data_objects(pyo.Objective, active=True))
    if len(objectives) > 1:
        names = ", ".join(objective.name for objective in objectives)
        raise ValueError(f"denselp takes one objective, but these are active: {names}")
    return objectives[0] if objectives else None


def _bounds_of(variable: Any) -> tuple[Any, Any]:
    if variable.fixed:
        if variable.value is None:
            raise ValueError(f"the variable {variable.name} is fixed, but has no value")
        return variable.value, variable.value
    if not variable.is_continuous():
        raise ValueError(
            f"the variable {variable.name} is not continuous, and denselp takes no others; "
            "the transformation core.relax_integer_vars gives the relaxation"
        )
    return variable.lb, variable.ub


@contextmanager
def _unfixed(variables: list[Any]) -> Iterator[None]:
    fixed = [variable for variable in variables if variable.fixed]
    try:
        for variable in fixed:
            variable.fixed = False
        yield
    finally:
        for variable in fixed:
            variable.fixed = True


def _forms(owners: list[Any], expressions: list[Any], variables: list[Any]) -> list[Any]:
    """The last is the objective, which alone may be quadratic."""
    with _unfixed(variables):
        forms = [generate_standard_repn(one, quadratic=False) for one in expressions]
    for k, owner in enumerate(owners):
        is_goal = k == len(owners) - 1
        # Fixed variables now count as numbers. In Q, a product with one would not be convex.
        if not forms[k].is_linear():
            forms[k] = generate_standard_repn(expressions[k], quadratic=is_goal)
        form = forms[k]
        if form.nonlinear_expr is not None:
            raise ValueError(
                f"{owner.name} is neither linear nor quadratic, as denselp needs an objective to be"
                if is_goal
                else f"{owner.name} is not linear, and denselp takes linear constraints only"
            )
        if not all(map(math.isfinite, [form.constant, *form.linear_coefs, *form.quadratic_coefs])):
            raise ValueError(f"{owner.name} has NaN or an infinity among its terms")
    return forms


def _hessian_of(form: Any, place: dict[int, int], size: int) -> Matrix | None:
    if not form.quadratic_vars:
        return None
    rows: list[dict[int, float]] = [{} for _ in range(size)]
    for pair, coefficient in zip(form.quadratic_vars, form.quadratic_coefs, strict=True):
        i, j = (place[id(variable)] for variable in pair)
        # A square lands twice on the diagonal, as x'Qx / 2 needs.
        rows[i][j] = rows[i].get(j, 0) + coefficient
        rows[j][i] = rows[j].get(i, 0) + coefficient
    return matrix_of(((row.keys(), row.values()) for row in rows), size)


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


pyo.SolverFactory.register("denselp", doc="Dense linear programs, with every answer proved")(
    DENSELP
)
