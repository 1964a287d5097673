"""The solver class for PuLP, on every supported version: see test_layer_versions.py."""

import importlib
import math
import unittest

import numpy as np
import pulp
import pytest

import denselp.pulp
from denselp.pulp import DENSELP, to_model

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

IS_PULP_4 = hasattr(pulp, "LpSolveStatus")
OPTIMAL, NOT_SOLVED, INFEASIBLE, UNBOUNDED = 1, 0, -1, -2


def variable(problem, *given):
    return problem.add_variable(*given) if IS_PULP_4 else pulp.LpVariable(*given)


def constraint(problem, relation):
    problem += relation
    return problem.constraints()[-1] if IS_PULP_4 else relation


def status_of(problem, solver):
    outcome = problem.solve(solver)
    return outcome.status if IS_PULP_4 else outcome


def workshop(kind=pulp.LpContinuous):
    problem = pulp.LpProblem("workshop", pulp.LpMaximize)
    doors, windows = variable(problem, "doors", 0, None, kind), variable(problem, "windows", 0, 6)
    problem += 3 * doors + 5 * windows + 1
    metal = constraint(problem, doors <= 4)
    glass = constraint(problem, 3 * doors + 2 * windows <= 18)
    return problem, doors, windows, metal, glass


def dense(size=20, least=None):
    rng = np.random.default_rng(0)
    problem = pulp.LpProblem("dense", pulp.LpMaximize)
    x = [variable(problem, f"x{j}", 0) for j in range(size)]
    problem += pulp.lpDot(rng.uniform(size=size).tolist(), x)
    for row in rng.uniform(size=(size, size)).tolist():
        problem += pulp.lpDot(row, x) <= 1
    if least:
        problem += pulp.lpSum(x) >= least
    return problem


def test_values_duals_and_statuses():
    problem, doors, windows, metal, glass = workshop()
    assert status_of(problem, DENSELP()) == OPTIMAL
    assert (pulp.value(problem.objective), doors.value(), windows.dj) == (37, 2, 3)
    assert (glass.pi, metal.slack) == (1, 2)
    assert problem.solverModel.objective == 37

    problem += doors >= 5
    assert status_of(problem, DENSELP()) == INFEASIBLE
    for number in (doors.value(), windows.dj, glass.pi, metal.slack):
        assert number is None or (IS_PULP_4 and math.isnan(number))

    endless = pulp.LpProblem("endless")
    endless += variable(endless, "x")
    assert status_of(endless, DENSELP()) == UNBOUNDED


def test_integers_are_refused_or_relaxed():
    problem, doors, *_ = workshop(pulp.LpInteger)
    with pytest.raises(pulp.PulpSolverError):
        problem.solve(DENSELP())
    assert status_of(problem, DENSELP(False, False, 60)) == OPTIMAL
    problem += doors >= 5
    assert status_of(problem, DENSELP(mip=False)) == INFEASIBLE


def test_special_ordered_sets_are_refused():
    problem, doors, windows, *_ = workshop()
    if IS_PULP_4:
        problem.add_sos_group(pulp._rustcore.SosKind.Sos1, "either", {doors: 1, windows: 2})
    else:
        problem.sos1["either"] = {doors: 1, windows: 2}
    with pytest.raises(pulp.PulpSolverError):
        problem.solve(DENSELP())


@pytest.mark.parametrize(
    ("limit", "name"), [({"iteration_limit": 1}, "IterationLimit"), ({"timeLimit": 0}, "TimeLimit")]
)
def test_a_stopped_solve_is_not_optimal(limit, name):
    problem = dense()
    assert status_of(problem, DENSELP()) == OPTIMAL
    outcome = problem.solve(DENSELP(method="primal", **limit))
    if IS_PULP_4:
        assert (outcome.status.name, outcome.has_solution) == (name, True)
        assert not dense(least=1).solve(DENSELP(timeLimit=0)).has_solution
    else:
        assert outcome == problem.status == NOT_SOLVED
        assert problem.sol_status == pulp.LpSolutionNoSolutionFound


def test_an_unproved_solve_is_not_optimal(monkeypatch):
    failure = denselp.Result("numerical_failure")
    monkeypatch.setattr(denselp.pulp, "solve_folded", lambda *_, **__: failure)
    expected = pulp.LpSolveStatus.NumericalError if IS_PULP_4 else NOT_SOLVED
    assert status_of(dense(), DENSELP()) == expected


def test_a_warm_start_takes_the_last_basis():
    problem, counts = dense(), []
    for warm in (True, True, False):
        problem.solve(DENSELP(warmStart=warm))
        counts.append(problem.solverModel.iterations)
    assert counts[0] == counts[2] > counts[1] == 0
    for one in problem.variables():
        one.lowBound, one.upBound = None, 0.01
    assert status_of(problem, DENSELP(warmStart=True)) == status_of(problem, DENSELP())
    problem += pulp.lpSum(problem.variables()) >= 1
    assert status_of(problem, DENSELP(warmStart=True)) == INFEASIBLE


def test_the_usual_keywords(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    usual = {"keepFiles": True, "path": "cbc", "gapRel": 0.5, "gapAbs": 9, "maxNodes": 1}
    usual |= {"threads": 1, "presolve": False, "cuts": True, "strong": 5, "timeMode": "cpu"}
    problem = workshop()[0]
    assert status_of(problem, DENSELP(logPath="a.log", options=None, **usual)) == OPTIMAL
    assert [path.name for path in tmp_path.iterdir()] == ["a.log"]
    assert "objective: 37" in (tmp_path / "a.log").read_text()
    assert capsys.readouterr().out == ""
    problem.solve(DENSELP(msg=True))
    assert "status: optimal" in capsys.readouterr().out
    with pytest.raises(ValueError, match="'speed' is not one of the options"):
        problem.solve(DENSELP(speed=9))


@pytest.mark.parametrize(
    "options",
    [["method=barrier"], ["threads 1", "--method barrier"], {"method": "barrier"}],
)
def test_options_of_denselp_take_effect(options):
    problem = dense()
    problem.solve(DENSELP(options=options))
    assert problem.solverModel.method == "barrier"


@pytest.mark.parametrize("option", ["sec 10", "--exact", "exact=false", "presolve more", ""])
def test_options_of_another_solver_draw_a_warning(option):
    with pytest.warns(UserWarning, match="no use for the option"):
        assert status_of(workshop()[0], DENSELP(options=[option])) == OPTIMAL


def test_a_copy_and_a_description_keep_the_options():
    solver = DENSELP(timeLimit=60, options=["crossover=false"], method="barrier")
    for again in (solver.copy(), pulp.getSolverFromDict(solver.toDict())):
        problem = dense()
        problem.solve(again)
        assert (again.timeLimit, problem.solverModel.method) == (60, "barrier")
        assert problem.solverModel.basis is None


def test_its_own_tests_pass_but_for_those_with_integers(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    suite = importlib.import_module(f"pulp.tests.{'solver_common' if IS_PULP_4 else 'test_pulp'}")
    solved, refused = set(), set()

    class Tests(suite.BaseSolverTest.PuLPTest):
        solveInst = DENSELP
        if IS_PULP_4:
            # A name may be repeated, and the others are off unless a solver asks for them.
            pulp_test_overrides = {
                "test_repeated_name": suite.ALLOW_REPEATED_VAR_NAMES,
                "test_logPath": suite.PulpTestConfig(skip=False, check_log_path=True),
                "test_dual_variables_reduced_costs": suite.PulpTestConfig(skip=False),
                "test_sequential_solve": suite.PulpTestConfig(skip=False),
            }

        def setUp(self):
            super().setUp()

            def watched(solver, lp):
                (refused if solver.mip and lp.isMIP() else solved).add(self.id())
                return actual_solve(solver, lp)

            monkeypatch.setattr(DENSELP, "actualSolve", watched)

    actual_solve, outcome = DENSELP.actualSolve, unittest.TestResult()
    unittest.defaultTestLoader.loadTestsFromTestCase(Tests).run(outcome)
    faults = [
        trace
        for test, trace in outcome.failures + outcome.errors
        if not (test.id() in refused and "denselp solves linear programs only" in trace)
    ]
    assert not faults, "\n".join(faults)
    assert len(solved - refused) >= 15


def test_a_refusal_names_the_variable():
    problem = workshop(pulp.LpInteger)[0]
    for call in (lambda lp: lp.solve(DENSELP()), to_model, denselp.explain):
        with pytest.raises(pulp.PulpSolverError, match="but the variable doors is integer; "):
            call(problem)
    assert denselp.solve(to_model(problem, relax=True)).objective == 37
    with pytest.raises(TypeError, match="must be a pulp.LpProblem, not LpVariable"):
        denselp.explain(problem.variables()[0])


def test_the_model_has_the_sense_the_constant_and_the_names():
    problem, doors, windows, *_ = workshop()
    problem += doors + windows >= 1, "some work"
    model = to_model(problem)
    assert (model.maximize, model.offset, model.col_names) == (True, 1, ["doors", "windows"])
    assert model.row_names[:2] == ["_C1", "_C2"]
    assert model.row_names[2].replace("_", " ") == "some work"
    assert denselp.solve(model).by_name() == {"doors": 2, "windows": 6}
    problem.solve(DENSELP())
    assert problem.solverModel.by_name("duals")["_C2"] == 1


def test_an_explanation_has_the_users_names():
    class Plan(pulp.LpProblem):
        pass

    problem = Plan("plan", pulp.LpMaximize)
    doors, windows = variable(problem, "doors", 0), variable(problem, "windows", 0, 6)
    problem += 3 * doors + 5 * windows
    assert "doors" in str(denselp.explain(problem)).splitlines()[-1]
    problem += doors <= 4, "metal"
    why = denselp.explain(problem)
    assert (why["objective"], why["rows"]["name"], why["rows"]["dual"]) == (42, ["metal"], [3])
    problem += doors + windows >= 11, "orders"
    members = denselp.explain(problem)["subset"]["members"]
    named = [(member["name"], member["side"], member["bound"]) for member in members]
    assert named == [("metal", "upper", 4), ("orders", "lower", 11), ("windows", "upper", 6)]


def test_constants_that_use_up_a_budget_are_explained_as_they_are_solved():
    problem = pulp.LpProblem("budget", pulp.LpMaximize)
    x = variable(problem, "x", 0)
    problem += x
    problem += x + 999.7 + 0.1 + 0.2 <= 1000
    assert denselp.solve(to_model(problem)).status == "infeasible"
    assert status_of(problem, DENSELP()) == OPTIMAL
    assert denselp.explain(problem)["status"] == "optimal"


@pytest.mark.parametrize("huge", [1e20, 1e30])
@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
def test_a_huge_bound_is_infinite(huge, sense):
    problem = pulp.LpProblem("huge", sense)
    x = variable(problem, "x", -huge, huge)
    problem += x
    problem += x <= huge
    problem += x >= -huge
    assert status_of(problem, DENSELP()) == UNBOUNDED
    problem += x >= huge, "greed"
    with pytest.raises(ValueError, match="the constraint 'greed' asks for an infinite value"):
        problem.solve(DENSELP())
