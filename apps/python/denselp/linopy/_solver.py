"""The solver that linopy calls, and its place among linopy's own."""

import math
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from linopy import constants, solvers
from numpy.typing import NDArray

from .._arrays import Doubles
from .._layers import basis_for, has_feasible_point, log_of, merged
from .._model import Model, Prepared
from .._result import Basis, Result, is_exact
from .._result_files import read_result, write_as
from ._program import Program

_ENDINGS = {
    "optimal": ("ok", "optimal"),
    "infeasible": ("warning", "infeasible"),
    "unbounded": ("warning", "unbounded"),
    "time_limit": ("aborted", "time_limit"),
    "iteration_limit": ("aborted", "iteration_limit"),
    "interrupted": ("aborted", "user_interrupt"),
    "numerical_failure": ("error", "internal_solver_error"),
}


class DENSELP(solvers.Solver):  # type: ignore[misc]
    """Its options are those of `denselp.solve`, and `log_to_console`.

    After a solve, `result` is the `denselp.Result`, and `solver_model` the `denselp.Model`.
    """

    display_name = "denselp"
    features = frozenset(
        {
            solvers.SolverFeature.DIRECT_API,
            solvers.SolverFeature.LP_FILE_NAMES,
            solvers.SolverFeature.QUADRATIC_OBJECTIVE,
            solvers.SolverFeature.SOLUTION_FILE_NOT_NEEDED,
        }
    )
    result: Result | None = None
    _program: Program | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._file_api: str | None = self.io_api
        self.io_api: str | None = "direct"

    @classmethod
    def is_available(cls) -> bool:
        return True

    def _validate_model(self) -> None:
        """`Program` does that, and names the part that it refuses."""

    def _build_direct(self, problem_fn: Path | None = None, **keywords: Any) -> None:
        self._program = Program(self.model)
        self.solver_model = self._program.model
        self.sense = self.model.sense
        self._cache_model_sizes(self.model)
        # linopy has made this file already, empty, and removes it by this attribute.
        self._problem_fn = problem_fn
        self._names_in_file = keywords.get("explicit_coordinate_names", False)

    def _run_direct(
        self,
        solution_fn: Path | None = None,
        log_fn: Path | None = None,
        warmstart_fn: Path | None = None,
        basis_fn: Path | None = None,
        **_: Any,
    ) -> Any:
        program = self._program
        if program is None:
            raise RuntimeError("this solver is closed or has no model; give solve the model")
        # `Model.solve` names a solution file only if files are wanted, as with `keep_files`.
        if solution_fn and self._problem_fn:
            self.model.to_file(
                self._problem_fn, self._file_api, explicit_coordinate_names=self._names_in_file
            )
        options = merged(self.options)
        verbose = any([options.pop(name, False) for name in ("log_to_console", "verbose")])
        options.setdefault("basis", self._start(program, warmstart_fn))
        result = self.result = program.solve(verbose=verbose, **options)
        if verbose:
            print(log_of(result), end="")
        if log_fn:
            Path(log_fn).write_text(log_of(result))
        for path in filter(None, (solution_fn, basis_fn)):
            _write_json(path, program.model, result)
        return self._answer(program, result)

    def _start(self, program: Program, path: Path | None) -> Basis | None:
        last = self.result if path is None else read_result(path, program.model)
        return basis_for(program.model, last)

    def _answer(self, program: Program, result: Any) -> Any:
        status, condition = _ENDINGS[result.status]
        solution = constants.Solution()
        # PyPSA reads the values whenever the status is "ok", so a limit has it only with a point.
        if has_feasible_point(program.model, result):
            status = "ok"
            solution.objective = float(result.objective)
            solution.primal = _by_label(result.values, program.column_labels, self._n_vars)
        if result.status == "optimal":
            solution.dual = _by_label(result.duals, program.row_labels, self._n_cons)
        proof = result.verification
        ending = constants.Status.process(status, condition)
        ending.legacy_status = f"{result.status}, with the grade {proof.grade}"
        bound = proof.optimum_upper if program.model.maximize else proof.optimum_lower
        report = constants.SolverReport(
            runtime=result.seconds, dual_bound=bound if math.isfinite(bound) else None
        )
        return self._make_result(ending, solution, report=report)

    def close(self) -> None:
        super().close()
        self._program = None


def _write_json(path: Path, model: Model, result: Result) -> None:
    """Whatever the name's ending, which linopy may have chosen."""
    with Prepared(model, exact=is_exact(result)) as fields, warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*is written as JSON")
        write_as("JSON", path, fields, result, is_exact(result))


def _by_label(numbers: NDArray[Any], labels: NDArray[Any], count: int) -> Doubles:
    spread = np.full(count, np.nan)
    spread[labels] = numbers
    return spread


def register() -> None:
    """linopy has no hook for this. It finds a solver through an enum, a global and a tuple."""
    names = solvers.SolverName
    # The enum grows in place, so that those who have imported it hold the same one.
    member = object.__new__(names)
    member._name_, member._value_, member.__objclass__ = "DENSELP", "denselp", names
    names.DENSELP = names._value2member_map_["denselp"] = member
    names._member_map_["DENSELP"] = member
    names._member_names_.append("DENSELP")
    solvers.DENSELP = DENSELP
    solvers._SOLVER_PROBE_ORDER += ("denselp",)  # last, since the first is the default
    solvers.QUADRATIC_SOLVERS.append("denselp")
    solvers.NO_SOLUTION_FILE_SOLVERS.append("denselp")
    type(solvers.quadratic_solvers)._filter |= {"denselp"}
    for known in (solvers.available_solvers, solvers.quadratic_solvers, solvers.licensed_solvers):
        known.refresh()
