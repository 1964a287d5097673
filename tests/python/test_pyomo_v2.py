"""The solver for pyomo.contrib.solver: Pyomo's own tests of a solver, and what they leave out."""

import importlib
import io
import sys
import types

import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import SolutionStatus, TerminationCondition
from test_pyomo import mixed, workshop

import denselp.pyomo

LENIENT = {"raise_exception_on_nonoptimal_result": False}
V2 = type(SolverFactory("denselp"))


def pyomos_own_tests():
    """Each that Pyomo runs with HiGHS, from a stand-in for the package that would expand them."""
    found = []

    class Expander:
        @staticmethod
        def expand(input):
            def note(test):
                if cases := [case for case in input if case[0] == "highs"]:
                    found.append((test, cases[0][2:]))

            return note

    with pytest.MonkeyPatch.context() as patch:
        stand_in = types.ModuleType("parameterized")
        stand_in.parameterized = Expander
        patch.setitem(sys.modules, "parameterized", stand_in)
        module = importlib.import_module("pyomo.contrib.solver.tests.solvers.test_solvers")
    module.dual_solvers.append(("denselp", V2))
    of_integers = ("test_domain_with_integers", "test_with_gdp", "test_node_limit")
    cases = [
        pytest.param(
            getattr(module, test.__qualname__.split(".")[0]), test, rest, id=test.__qualname__
        )
        for test, rest in found
        if test.__name__ not in of_integers
    ]
    assert len(cases) >= 35
    return cases


@pytest.mark.parametrize(("suite", "test", "rest"), pyomos_own_tests())
def test_pyomos_own(suite, test, rest):
    test(suite(), "denselp", V2, *rest)


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
def test_values_duals_and_reduced_costs_are_those_of_highs(sense):
    answers = []
    for name in ("highs", "denselp"):
        model = mixed(sense)
        results = SolverFactory(name).solve(model, time_limit=60)
        answers.append(
            [results.incumbent_objective, results.objective_bound]
            + [number for x in model.x.values() for number in (x.value, model.rc[x])]
            + [model.dual[row] for row in model.rows.values()]
        )
    assert answers[1] == pytest.approx(answers[0], abs=1e-7)


def test_the_first_factory_keeps_its_solver():
    assert type(pyo.SolverFactory("denselp")) is denselp.pyomo.DENSELP


def test_results_keep_their_own_answer():
    model, solver = workshop(), SolverFactory("denselp")
    first = solver.solve(model, load_solutions=False)
    model.windows.setub(3)
    assert solver.solve(model).incumbent_objective == 28
    first.solution_loader.load_solution()
    assert (model.profit(), model.dual[model.glass], model.rc[model.windows]) == (37, 1, 3)
    assert first.extra_info.result.verification.optimum_upper == first.objective_bound
    model.unused = pyo.Var()
    with pytest.raises(KeyError, match="unused had no part"):
        first.solution_loader.get_vars([model.unused])


def test_a_stopped_solve_has_only_a_feasible_point():
    model, solver = workshop(), SolverFactory("denselp")
    solver.solve(model)
    options = {"method": "primal", "presolve": False}
    results = solver.solve(model, time_limit=0, solver_options=options, **LENIENT)
    assert results.termination_condition == TerminationCondition.maxTimeLimit
    assert (results.solution_status, results.incumbent_objective) == (SolutionStatus.feasible, 1)
    assert (model.profit(), len(model.dual), len(model.rc)) == (1, 0, 0)
    with pytest.raises(util.NoDualsError):
        results.solution_loader.get_duals()
    with pytest.raises(util.NoOptimalSolutionError, match="iteration_limit"):
        solver.solve(mixed(), solver_options={"iteration-limit": 1})
    with pytest.raises(util.NoFeasibleSolutionError):
        solver.solve(mixed(), time_limit=0, **LENIENT)


def test_an_unbounded_model_has_no_solution():
    model = workshop()
    model.metal.deactivate()
    model.glass.deactivate()
    results = SolverFactory("denselp").solve(model, load_solutions=False, **LENIENT)
    assert results.termination_condition == TerminationCondition.unbounded
    assert (results.incumbent_objective, results.objective_bound) == (None, float("inf"))
    assert results.solution_loader.get_solution_ids() == []


def test_configuration_logs_and_warm_starts(capsys):
    model, solver, stream = mixed(), SolverFactory("denselp", threads=0), io.StringIO()
    solver.config.solver_options["method"] = "barrier"
    assert "barrier" in solver.solve(model, tee=stream).solver_log == stream.getvalue()
    assert "barrier" not in solver.solve(model, solver_options={"method": "dual"}).solver_log
    assert (solver.config.solver_options["method"], capsys.readouterr().out) == ("barrier", "")
    solver.config.solver_options["method"] = "auto"
    cold, warm = (solver.solve(model, warmstart=on).extra_info for on in (False, True))
    assert cold.iteration_count > warm.iteration_count == 0
    with pytest.raises(ValueError, match="'speed' is not one of the options"):
        solver.solve(model, solver_options={"speed": 9})


def test_what_is_refused_is_named():
    model = workshop()
    model.doors.domain = pyo.Integers
    with pytest.raises(ValueError, match="doors is not continuous"):
        SolverFactory("denselp").solve(model)
