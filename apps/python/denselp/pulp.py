"""denselp as a solver for PuLP: `problem.solve(DENSELP())`."""

import dataclasses
import warnings
from collections.abc import Iterable, Mapping
from operator import attrgetter
from pathlib import Path
from typing import Any

import numpy as np
import pulp

from ._arrays import Doubles
from ._folding import solve_folded
from ._layers import (
    basis_for,
    distinct,
    has_feasible_point,
    infinite_beyond_1e20,
    listed,
    log_of,
    matrix_of,
    merged,
    refuse_infinite_demands,
)
from ._model import Model
from ._result import Result
from ._solve import solve

__all__ = ["DENSELP", "to_model"]

_IS_PULP_4 = hasattr(pulp, "LpSolveStatus")

_STATUSES = {"optimal": "Optimal", "infeasible": "Infeasible", "unbounded": "Unbounded"}
_STOPS_IN_PULP_4 = {
    "time_limit": "TimeLimit",
    "iteration_limit": "IterationLimit",
    "interrupted": "Interrupted",
    "numerical_failure": "NumericalError",
}
# These concern an integer search, or a solver that is another program.
_KEYWORDS_WITHOUT_EFFECT = (
    *("cuts", "fracGap", "gapAbs", "gapRel", "maxNodes", "mip_start", "strong"),
    *("keepFiles", "maxMemory", "path", "randomSeed", "timeMode"),
)


class DENSELP(pulp.LpSolver):  # type: ignore[misc]
    """`mip=False` solves an integer problem's relaxation.

    `warmStart`, `logPath` and `options` are honoured, and PuLP's other usual keywords accepted.
    The rest go to `denselp.solve`. After a solve, the problem's `solverModel` is the
    `denselp.Result`.
    """

    name = "DENSELP"

    def __init__(
        self, mip: bool = True, msg: bool = False, timeLimit: float | None = None, **options: Any
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **options)

    def available(self) -> bool:
        return True

    def copy(self) -> "DENSELP":
        return DENSELP(self.mip, self.msg, self.timeLimit, options=self.options, **self.optionsDict)

    def actualSolve(self, lp: Any) -> Any:
        """Returns the status, or from PuLP 4 on the `LpSolveStats`."""
        start = pulp.apis.core.clocks() if _IS_PULP_4 else None
        variables, constraints = lp.variables(), _constraints_of(lp)
        if self.mip:
            _refuse_integers(lp, variables, "mip=False solves the relaxation")
        model = _model_of(lp, variables, constraints)
        result = lp.solverModel = self._solve(model, getattr(lp, "solverModel", None))
        _store(result, variables, [constraint for _, constraint in constraints])
        if _IS_PULP_4:
            status = pulp.LpSolveStatus[(_STATUSES | _STOPS_IN_PULP_4)[result.status]]
            return self.buildStats(lp, status, has_feasible_point(model, result), start=start)
        status = getattr(pulp, "LpStatus" + _STATUSES.get(result.status, "NotSolved"))
        # Left to itself, PuLP calls the solution of an unsolved problem infeasible.
        is_unsolved = status == pulp.LpStatusNotSolved
        lp.assignStatus(status, pulp.LpSolutionNoSolutionFound if is_unsolved else None)
        return status

    def _solve(self, model: Model, last: object) -> Result:
        options = merged({"time_limit": self.timeLimit}, _usable(self.options), self.optionsDict)
        for keyword in _KEYWORDS_WITHOUT_EFFECT:
            options.pop(keyword, None)
        log_path = options.pop("logPath", None)
        if options.pop("warmStart", False):
            options.setdefault("basis", basis_for(model, last))

        def model_with(sides: Doubles) -> Model:
            return dataclasses.replace(model, row_lower=sides[0], row_upper=sides[1])

        sides = np.array([model.row_lower, model.row_upper])
        result = solve_folded(model_with, sides, verbose=self.msg, **options)
        if self.msg:
            print(log_of(result), end="")
        if log_path:
            Path(log_path).write_text(log_of(result))
        return result


def to_model(problem: Any, *, relax: bool = False) -> Model:
    """The `pulp.LpProblem` as a `denselp.Model`, with the names of its constraints and variables.

    Integer variables and special ordered sets raise `PulpSolverError`, unless `relax` drops them.
    """
    if not isinstance(problem, pulp.LpProblem):
        raise TypeError(f"problem must be a pulp.LpProblem, not {type(problem).__name__}")
    variables = problem.variables()
    if not relax:
        _refuse_integers(problem, variables, "to_model(problem, relax=True) gives the relaxation")
    return _model_of(problem, variables, _constraints_of(problem))


def _usable(options: Mapping[str, Any] | Iterable[str] | str) -> dict[str, Any]:
    """Those of "name=value" or "name value" that denselp takes. Others were for another solver."""
    if isinstance(options, Mapping):
        options = [f"{name}={value}" for name, value in options.items()]
    usable = {}
    for option in [options] if isinstance(options, str) else options:
        name, _, value = str(option).strip().lstrip("-").replace("=", " ").partition(" ")
        setting: dict[str, Any] = {name: value.strip()}
        if _is_taken(setting):
            usable.update(setting)
        else:
            warnings.warn(f"denselp has no use for the option {option!r}", stacklevel=2)
    return usable


def _is_taken(setting: dict[str, Any]) -> bool:
    try:
        # With these given, a setting of the same name fails: they cannot be strings.
        solve(Model([]), exact=False, basis=None, oracle=None, verbose=False, **setting)
    except (TypeError, ValueError):
        return False
    return True


def _refuse_integers(problem: Any, variables: list[Any], advice: str) -> None:
    faults = [
        f"the variable {variable.name} is integer"
        for variable in variables
        if variable.cat != pulp.LpContinuous
    ]
    if not _IS_PULP_4:
        faults += [f"{key!r} is a special ordered set" for key in (*problem.sos1, *problem.sos2)]
    elif problem.has_sos():
        faults.append("the problem has a special ordered set")
    if faults:
        raise pulp.PulpSolverError(
            f"denselp solves linear programs only, but {listed(faults)}; {advice}"
        )


def _constraints_of(problem: Any) -> list[tuple[str, Any]]:
    """Each with its name, which before PuLP 4 may be known only to the problem."""
    if _IS_PULP_4:
        return [(constraint.name, constraint) for constraint in problem.constraints()]
    # The public mapping is deprecated from PuLP 3.3 on.
    by_name = problem._constraints if callable(problem.constraints) else problem.constraints
    return list(by_name.items())


def _bounds(given: list[Any], none: float) -> Doubles:
    return infinite_beyond_1e20([none if bound is None else bound for bound in given])


def _model_of(problem: Any, variables: list[Any], named: list[tuple[str, Any]]) -> Model:
    constraints = [constraint for _, constraint in named]
    # PuLP 4 makes a new object each time that it hands a variable out.
    identity: Any = attrgetter("id") if _IS_PULP_4 else id
    place = {identity(variable): j for j, variable in enumerate(variables)}

    def terms(expression: Any) -> tuple[list[int], list[Any]]:
        pairs = list(expression.items())
        return [place[identity(pair[0])] for pair in pairs], [pair[1] for pair in pairs]

    costs, offset = np.zeros(len(variables)), 0
    if (objective := problem.objective) is not None:
        columns, coefficients = terms(objective)
        costs[columns], offset = coefficients, objective.constant
    model = Model(
        costs,
        matrix_of(map(terms, constraints), len(variables)),
        _bounds([constraint.getLb() for constraint in constraints], -np.inf),
        _bounds([constraint.getUb() for constraint in constraints], np.inf),
        _bounds([variable.lowBound for variable in variables], -np.inf),
        _bounds([variable.upBound for variable in variables], np.inf),
        offset=offset,
        maximize=problem.sense == pulp.LpMaximize,
        row_names=distinct([name for name, _ in named]),
        col_names=distinct([variable.name for variable in variables]),
    )
    refuse_infinite_demands(model)
    return model


def _store(result: Result, variables: list[Any], constraints: list[Any]) -> None:
    def assign(items: list[Any], field: str, numbers: Any) -> None:
        for k, item in enumerate(items):
            setattr(item, field, None if numbers is None else float(numbers[k]))
            # PuLP 4 ignores None in some fields, which would keep an earlier solve's number.
            if numbers is None and getattr(item, field) is not None:
                setattr(item, field, np.nan)

    sides = np.array([-constraint.constant for constraint in constraints], float)
    assign(variables, "varValue", result.values)
    assign(variables, "dj", result.reduced_costs)
    assign(constraints, "pi", result.duals)
    assign(constraints, "slack", None if result.activities is None else sides - result.activities)


# This lets `getSolver` and its kin find the class by name.
if hasattr(pulp, "addSolver"):
    pulp.addSolver(DENSELP)
else:
    pulp.apis._all_solvers.append(DENSELP)
