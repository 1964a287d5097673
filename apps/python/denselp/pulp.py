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
from ._layers import basis_for, has_feasible_point, log_of, matrix_of, merged, sides_of
from ._model import Model
from ._result import Result
from ._solve import solve

__all__ = ["DENSELP"]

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
        variables = lp.variables()
        if self.mip and _is_discrete(lp, variables):
            raise pulp.PulpSolverError(
                "denselp solves linear programs only; mip=False solves the relaxation"
            )
        constraints = list(
            lp.constraints() if callable(lp.constraints) else lp.constraints.values()
        )
        model = _model_of(lp, variables, constraints)
        result = lp.solverModel = self._solve(model, getattr(lp, "solverModel", None))
        _store(result, variables, constraints)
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


def _is_discrete(problem: Any, variables: list[Any]) -> bool:
    has_sos = problem.has_sos() if _IS_PULP_4 else problem.sos1 or problem.sos2
    return bool(has_sos) or any(variable.cat != pulp.LpContinuous for variable in variables)


def _model_of(problem: Any, variables: list[Any], constraints: list[Any]) -> Model:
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
    return Model(
        costs,
        matrix_of(map(terms, constraints), len(variables)),
        *sides_of([(constraint.getLb(), constraint.getUb()) for constraint in constraints]),
        [variable.lowBound for variable in variables],
        [variable.upBound for variable in variables],
        offset=offset,
        maximize=problem.sense == pulp.LpMaximize,
    )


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
