"""The solver for `pyomo.contrib.solver`, which Pyomo calls the second version of its interface."""

import datetime
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.common.config import Bool, ConfigValue
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.config import SolverConfig
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.core.staleflag import StaleFlagManager

from .._layers import basis_for, has_feasible_point, log_of, merged
from .._native import version
from .._request import Progress
from .._result import Result
from ._program import Program

_ENDINGS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "time_limit": TerminationCondition.maxTimeLimit,
    "iteration_limit": TerminationCondition.iterationLimit,
    "interrupted": TerminationCondition.interrupted,
    "numerical_failure": TerminationCondition.error,
}


class Config(SolverConfig):  # type: ignore[misc]
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        meaning = "Whether to start from this solver's last basis, if the shape is the same."
        self.declare("warmstart", ConfigValue(False, Bool, meaning))


class DenselpV2(SolverBase):  # type: ignore[misc]
    """Its `solver_options` are those of `denselp.solve`."""

    CONFIG = Config()
    _last: Result | None = None

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in version.split("."))

    def solve(self, model: Any, **keywords: Any) -> Any:
        """Returns a `Results`, whose `extra_info.result` is the `denselp.Result`."""
        started, clock = datetime.datetime.now(datetime.timezone.utc), time.perf_counter()
        config = self.config(value=keywords, preserve_implicit=True)
        timer = config.timer or HierarchicalTimer()
        with _timed(timer, "translate"):
            program = Program(model)
        StaleFlagManager.mark_all_as_stale()
        basis = basis_for(program.model, self._last) if config.warmstart else None
        with _timed(timer, "solve"):
            result = self._last = program.solve(basis=basis, **_options(config))

        results = _results(program, result, Loader(model, program, result))
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config = config
        _write(config.tee, results.solver_log)
        if config.raise_exception_on_nonoptimal_result and result.status != "optimal":
            raise util.NoOptimalSolutionError(
                f"denselp ended with the status {result.status}. To get the results all the same, "
                "set raise_exception_on_nonoptimal_result=False."
            )
        if config.load_solutions:
            if results.solution_status == SolutionStatus.noSolution:
                raise util.NoFeasibleSolutionError()
            with _timed(timer, "load"):
                results.solution_loader.load_solution()
        timing = results.timing_info
        timing.start_timestamp, timing.wall_time = started, time.perf_counter() - clock
        timing.denselp_time, timing.timer = result.seconds, timer
        return results


@contextmanager
def _timed(timer: Any, name: str) -> Iterator[None]:
    timer.start(name)
    try:
        yield
    finally:
        timer.stop(name)


def _write(streams: Sequence[Any], text: str) -> None:
    for stream in streams:
        stream.write(text)
        stream.flush()


def _options(config: Any) -> dict[str, Any]:
    """To Pyomo, zero threads leave the choice to the solver."""
    common = {"time_limit": config.time_limit, "threads": config.threads or None}
    options = merged(common, config.solver_options.value())
    if config.tee and "progress" not in options:
        shown = 0.0

        def show_each_second(progress: Progress) -> None:
            nonlocal shown
            if progress.seconds >= shown + 1:
                shown = progress.seconds
                where = f"{shown:.1f} s  {progress.phase}  iteration {progress.iterations}"
                _write(config.tee, f"{where}  objective {progress.objective:.8g}\n")

        options["progress"] = show_each_second
    return options


def _results(program: Program, result: Any, loader: "Loader") -> Any:
    results = Results()
    results.termination_condition = _ENDINGS[result.status]
    results.solution_loader, results.solver_log = loader, log_of(result)
    results.extra_info.result, results.extra_info.iteration_count = result, result.iterations
    has_point = loader.get_number_of_solutions() > 0
    if has_point:
        is_optimal = result.status == "optimal"
        results.solution_status = SolutionStatus.optimal if is_optimal else SolutionStatus.feasible
    if program.objective is not None:
        proof = result.verification
        bound = proof.optimum_upper if program.model.maximize else proof.optimum_lower
        results.objective_bound = bound
        results.incumbent_objective = result.objective if has_point else None
    return results


class Loader(SolutionLoader):  # type: ignore[misc]
    """It keeps its own answer, whatever the solver does next. Only an optimum has duals."""

    def __init__(self, model: Any, program: Program, result: Result) -> None:
        self._pyomo_model = model
        self._variables, self._constraints = program.variables, program.constraints
        self._result = result
        self._has_point = has_feasible_point(program.model, result)

    def get_number_of_solutions(self) -> int:
        return int(self._has_point)

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        if not self._has_point:
            raise util.NoSolutionError()
        return _chosen(self._variables, self._result.values, vars_to_load)

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> dict[Any, float]:
        if self._result.status != "optimal":
            raise util.NoDualsError()
        return dict(_chosen(self._constraints, self._result.duals, cons_to_load))

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        if self._result.status != "optimal":
            raise util.NoReducedCostsError()
        return _chosen(self._variables, self._result.reduced_costs, vars_to_load)

    def load_vars(self, vars_to_load: Sequence[Any] | None = None) -> None:
        for variable, value in self.get_vars(vars_to_load).items():
            if not variable.fixed:
                variable.set_value(value, skip_validation=True)
        StaleFlagManager.mark_all_as_stale(delayed=True)

    def load_import_suffixes(self) -> None:
        if self._result.status == "optimal":
            super().load_import_suffixes()
        else:
            self._collect_and_clear_import_suffixes()


def _chosen(components: list[Any], numbers: Any, wanted: Sequence[Any] | None) -> Any:
    """The numbers may end with that of the column of constants."""
    found = ComponentMap(zip(components, map(float, numbers), strict=False))
    if wanted is None:
        return found
    wanted = list(wanted)
    for component in wanted:
        if component not in found:
            raise KeyError(f"{component.name} had no part in the model that denselp solved")
    return ComponentMap((component, found[component]) for component in wanted)
