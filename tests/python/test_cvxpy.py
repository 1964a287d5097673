"""The solver class for CVXPY, on every supported version: see test_layer_versions.py."""

import copy
import importlib
import os
import pickle
import subprocess
import sys
from pathlib import Path

import cvxpy as cp
import numpy as np
import pytest
from cvxpy.reductions.solvers.solving_chain import SolvingChain
from cvxpy.tests import solver_test_helpers as standard
from cvxpy_problems import VERSION

import denselp.cvxpy
from denselp.cvxpy import DENSELP, to_model


def fit():
    rng = np.random.default_rng(0)
    a, b = rng.normal(size=(40, 6)), cp.Parameter(40, value=rng.normal(size=40))
    return cp.Problem(cp.Minimize(cp.norm1(a @ cp.Variable(6) - b))), b


@pytest.mark.parametrize("sense", [cp.Minimize, lambda cost: cp.Maximize(-cost)])
def test_values_and_duals_are_those_of_its_own_solver(sense):
    rng = np.random.default_rng(0)
    a, b = rng.normal(size=(40, 6)), cp.Parameter(40, value=rng.normal(size=40))
    x = cp.Variable(6, bounds=[-0.2, 3]) if VERSION >= (1, 5) else cp.Variable(6)
    constraints = [cp.sum(x) == 1, x[0] >= 0.5, x[1:3] <= -0.1]
    problem = cp.Problem(sense(cp.norm1(a @ x - b) + 2), constraints)
    solver = DENSELP()
    for _ in range(2):
        answers = []
        for by in (cp.HIGHS if VERSION >= (1, 9) else cp.SCIPY, solver, solver):
            problem.solve(solver=by)
            answers.append(
                np.hstack([problem.value, x.value, *(c.dual_value for c in constraints)])
            )
        np.testing.assert_allclose(answers[1], answers[0], atol=1e-7)
        assert problem.solver_stats.num_iters == 0
        b.value = b.value + 0.1 * rng.normal(size=40)


def test_it_hears_of_every_status():
    x = cp.Variable()
    solver = DENSELP(method="barrier")
    assert cp.Problem(cp.Minimize(x), [x >= 1, x <= 0]).solve(solver=solver) == np.inf
    assert cp.Problem(cp.Minimize(x)).solve(solver=solver) == -np.inf
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(cp.norm2(cp.hstack([x, 1])))).solve(solver=solver)
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(x), [cp.square(x) <= 1]).solve(solver=solver)
    whole = cp.Variable(integer=True)
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(whole), [whole >= 0.5]).solve(solver=solver)


@pytest.mark.parametrize("limit", [{"iteration_limit": 1}, {"time_limit": 0}])
def test_a_stopped_solve_is_not_optimal(limit):
    problem, _ = fit()
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=DENSELP(), **limit)
    assert problem.status == cp.USER_LIMIT


def test_an_unproved_solve_is_an_error(monkeypatch):
    failure = denselp.Result("numerical_failure")
    monkeypatch.setattr(denselp.cvxpy._solver, "solve_folded", lambda *_, **__: failure)
    with pytest.raises(cp.SolverError):
        fit()[0].solve(solver=DENSELP())


ATTRIBUTES = [
    ((1, 4), {"nonneg": True}, 0, 9),
    ((1, 4), {"nonpos": True}, -9, 0),
    ((1, 5), {"bounds": [1, 2]}, 1, 2),
    ((1, 5), {"bounds": [None, -1]}, -9, -1),
    ((1, 7), {"nonneg": True, "bounds": [1, 2]}, 1, 2),
    ((1, 7), {"nonpos": True, "bounds": [-3, -1]}, -3, -1),
    ((1, 7), {"nonneg": True, "bounds": [-1, 2]}, 0, 2),
    ((1, 7), {"symmetric": True, "bounds": [1, 2]}, 1, 2),
]


@pytest.mark.parametrize(
    ("attributes", "lower", "upper"), [case[1:] for case in ATTRIBUTES if case[0] <= VERSION]
)
def test_the_attributes_of_a_variable_hold(attributes, lower, upper):
    x = cp.Variable((2, 2), **attributes)
    for sense, end in ((cp.Minimize, lower), (cp.Maximize, upper)):
        problem = cp.Problem(sense(cp.sum(x)), [x >= -9, x <= 9])
        problem.solve(solver=DENSELP())
        # CVXPY clips the point, so only the solver's own objective shows a lost bound.
        assert (problem.value, problem.solution.opt_val) == (4 * end, 4 * end)
    outside = x[0, 0] <= lower - 1 if lower > -9 else x[0, 0] >= upper + 1
    assert cp.Problem(cp.Minimize(0), [outside]).solve(solver=DENSELP()) == np.inf


@pytest.mark.parametrize("method", ["auto", "primal", "barrier"])
@pytest.mark.parametrize("upper", [np.inf, 1] if VERSION >= (1, 5) else [np.inf])
def test_the_certificate_of_infeasibility_holds_within_the_bounds(method, upper):
    rng = np.random.default_rng(1)
    a, e = rng.uniform(size=(3, 8)), rng.uniform(0.5, 1, size=(2, 8))
    # The first fails for the signs alone, and the second for the upper bounds alone.
    b, f = (np.full(3, 0.01), np.ones(2)) if upper == np.inf else (np.full(3, 99), np.full(2, 9))
    x = cp.Variable(8, nonneg=True) if upper == np.inf else cp.Variable(8, bounds=[0, upper])
    constraints = [a @ x <= b, e @ x == f]
    problem = cp.Problem(cp.Maximize(cp.sum(x)), constraints)
    assert problem.solve(solver=DENSELP(method=method)) == -np.inf
    # Before 1.9, CVXPY drops the certificate on the way back.
    result = problem.solver_stats.extra_stats
    assert result.verification
    if VERSION >= (1, 9):
        y, z = (constraint.dual_value for constraint in constraints)
        slope = y @ a + z @ e
        least = (slope[slope < -1e-12] * upper).sum() - y @ b - z @ f
        assert min(y) >= 0
        assert least > 1e-6


def test_a_fresh_solver_keeps_the_compiled_problem_and_the_basis(monkeypatch):
    compilations, apply = [], SolvingChain.apply
    monkeypatch.setattr(
        SolvingChain, "apply", lambda *given: compilations.append(1) or apply(*given)
    )
    problem, b = fit()
    problem.solve(solver=DENSELP(threads=1))
    cold = problem.solver_stats.num_iters
    b.value = b.value * 1.001
    problem.solve(solver=DENSELP(threads=1), time_limit=60)
    assert (len(compilations), problem.solver_stats.num_iters) == (1, 0)
    problem.solve(solver=DENSELP(threads=1), warm_start=False)
    assert problem.solver_stats.num_iters == cold > 0


def test_other_options_in_a_fresh_solver_take_effect():
    problem, _ = fit()
    for method in ("primal", "barrier", "dual"):
        problem.solve(solver=DENSELP(method=method), warm_start=False)
        assert problem.solver_stats.extra_stats.method == method
    problem.solve(solver=DENSELP(iteration_limit=1), iteration_limit=1000)
    assert problem.status == cp.OPTIMAL
    with pytest.raises(ValueError, match="'speed' is not one of the options"):
        problem.solve(solver=DENSELP(speed=9))
    assert len({DENSELP(), DENSELP(), DENSELP(threads=1)}) == 2


def test_an_older_version_is_refused_by_name(monkeypatch):
    monkeypatch.setattr(cp, "__version__", "1.3.4")
    monkeypatch.delitem(sys.modules, "denselp.cvxpy")
    with pytest.raises(ImportError, match="CVXPY 1.4 or later, not 1.3.4"):
        importlib.import_module("denselp.cvxpy")


def its_own_tests():
    suites = [standard.StandardTestLPs]
    if VERSION >= (1, 9):
        suites.append(standard.StandardTestInfeasibleProblems)
    # The first imports another solver, and the second requires that bounds do not become rows.
    left_out = ["test_lp_7"] if VERSION >= (1, 9) else ["test_lp_7", "test_lp_bound_attr"]
    found = {name: getattr(suite, name) for suite in suites for name in dir(suite)}
    return {n: test for n, test in found.items() if n.startswith("test_lp_") and n not in left_out}


def test_its_own_tests_are_found():
    assert len(its_own_tests()) >= (10 if VERSION >= (1, 9) else 7)


@pytest.mark.parametrize("name", its_own_tests())
def test_its_own_tests_pass(name):
    its_own_tests()[name](DENSELP())
    its_own_tests()[name]("DENSELP")


@pytest.mark.parametrize(
    ("term", "optimum", "price"),
    [
        (cp.sum_squares, 8, 4),
        (lambda x: cp.sum(cp.power(x, 2)), 8, 4),
        (lambda x: cp.quad_over_lin(x, 4), 2, 1),
        (lambda x: cp.quad_form(x, np.array([[2, 1], [1, 2]])), 24, 12),
        (lambda x: cp.sum(cp.huber(x, 1)), 6, 2),
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_a_quadratic_objective_has_its_optimum_and_its_dual(term, optimum, price, sign):
    x = cp.Variable(2)
    row = cp.sum(x) >= 4
    goal = cp.Minimize(term(x) + 1) if sign > 0 else cp.Maximize(-term(x) - 1)
    problem = cp.Problem(goal, [row])
    assert problem.solve(solver=DENSELP()) == pytest.approx(sign * (optimum + 1))
    assert problem.solver_stats.extra_stats.objective == pytest.approx(problem.value)
    assert row.dual_value == pytest.approx(price)


def test_a_parameter_in_the_quadratic_term_is_read_at_each_solve():
    x, weight = cp.Variable(), cp.Parameter(nonneg=True)
    problem = cp.Problem(cp.Minimize(weight * cp.square(x) - 4 * x), [x <= 10])
    for weight.value, best in ((1, 2), (2, 1), (0, 10), (4, 0.5)):
        problem.solve(solver=DENSELP())
        assert x.value == pytest.approx(best)


def test_an_objective_that_is_compiled_to_cones_is_refused():
    problem = cp.Problem(cp.Minimize(cp.sum_squares(cp.Variable(2) - 1)))
    with pytest.raises(cp.SolverError):
        problem.solve(solver=DENSELP(), use_quad_obj=False)


@pytest.mark.skipif(VERSION < (1, 9), reason="earlier versions arrange these tests otherwise")
@pytest.mark.parametrize("name", ["test_qp_0", "test_qp_bound_attr", "test_qp_parameter_update"])
def test_its_own_standard_quadratic_tests_pass(name):
    getattr(standard.StandardTestQPs, name)(DENSELP())


@pytest.mark.skipif(VERSION < (1, 9), reason="earlier versions arrange these tests otherwise")
@pytest.mark.parametrize(
    "name",
    [
        *("quad_over_lin", "power", "power_matrix", "square_affine", "quad_form", "rep_quad_form"),
        *(["quad_form_coeff"] if VERSION < (1, 10) else []),
        *("quad_form_bound", "regression_1", "regression_2", "control"),
        *("sparse_system", "smooth_ridge", "huber_small", "huber"),
        *("equivalent_forms_1", "equivalent_forms_2", "equivalent_forms_3"),
    ],
)
def test_its_own_quadratic_problems_are_solved(name):
    module = importlib.import_module("cvxpy.tests.test_qp_solvers")
    if VERSION >= (1, 10):
        getattr(module, f"test_{name}")("DENSELP", True)
        return
    suite = module.QPTestBase()
    suite.setUp()
    suite.solve_QP = lambda problem, solver: problem.solve(solver=solver)
    getattr(suite, name)(DENSELP())


def test_the_name_selects_it_and_takes_options():
    assert cp.installed_solvers().count("DENSELP") == 1
    problem, _ = fit()
    expected = problem.solve(solver=cp.SCIPY)
    assert problem.solve(solver="DENSELP", threads=1) == pytest.approx(expected)
    assert problem.solver_stats.solver_name == "DENSELP"
    problem.solve(solver="DENSELP", warm_start=False, denselp_options={"method": "barrier"})
    assert problem.solver_stats.extra_stats.method == "barrier"


def test_the_options_of_an_object_do_not_reach_the_name():
    stopped = DENSELP(iteration_limit=1)
    problem, _ = fit()
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=stopped)
    assert problem.solver_stats.solver_name == "DENSELP"
    for again in (problem, fit()[0]):
        again.solve(solver="DENSELP")
        assert again.status == cp.OPTIMAL
    assert cp.installed_solvers().count("DENSELP") == 1


def test_only_an_object_without_options_passes_for_the_name():
    for solver in (DENSELP(), copy.deepcopy(DENSELP()), pickle.loads(pickle.dumps(DENSELP()))):
        assert solver in cp.installed_solvers()
    assert DENSELP(threads=1) not in cp.installed_solvers()
    assert DENSELP() != "SCIPY"


DEFAULTS = """
import warnings
import cvxpy as cp
warnings.simplefilter("ignore")

def defaults():
    x, n, X = cp.Variable(2), cp.Variable(2, integer=True), cp.Variable((2, 2), PSD=True)
    goals = [cp.Constant(1), cp.trace(X), cp.sum(cp.exp(x))]
    goals += [atom(v) for atom in (cp.norm1, cp.sum_squares, cp.norm2) for v in (x, n)]
    for goal in goals:
        try:
            yield cp.Problem(cp.Minimize(goal)).get_problem_data(None)[1].solver.name()
        except cp.SolverError as error:
            yield "refused by denselp" if "denselp takes" in str(error) else "refused"

before = list(defaults())
import denselp.cvxpy
assert list(defaults()) == before and len(set(before)) >= 4, (before, list(defaults()))
"""


def test_the_import_changes_no_default():
    environment = os.environ | {"PYTHONPATH": str(Path(denselp.__file__).parents[1])}
    subprocess.run([sys.executable, "-B", "-c", DEFAULTS], env=environment, check=True, timeout=600)


def refused_problems():
    x, n = cp.Variable(2, name="x"), cp.Variable(name="n", integer=True)
    goal = cp.Minimize(cp.sum(x))
    yield cp.Problem(goal, [x >= n]), "the variable n is integer", "n is integer"
    yield (
        cp.Problem(goal, [x >= 0, cp.abs(x[0]) + cp.exp(x[1]) <= 3]),
        r"constraints\[1\] \(abs\(x\[0\]\) .* needs an exponential cone for exp\(x\[1\]\)\.$",
        "an exponential cone",
    )
    yield (
        cp.Problem(cp.Minimize(cp.sum_squares(x) + cp.norm2(x - 1))),
        r"but the objective needs a second-order cone for Pnorm\w*\(x [^;]*$",
        "a second-order cone",
    )
    yield (
        cp.Problem(cp.Minimize(cp.sum_squares(x)), [cp.sum_squares(x) <= 1]),
        r"but constraints\[0\] .* needs a second-order cone for quad_over_lin\(x",
        "a second-order cone",
    )
    yield cp.Problem(goal, [cp.SOC(x[0], x)]), r"constraints\[0\] .* is a second-order", "second"
    X = cp.Variable((2, 2), name="X", PSD=True)
    yield cp.Problem(cp.Minimize(cp.trace(X))), "the variable X is PSD", "a semidefinite cone"
    yield (
        cp.Problem(goal, [cp.FiniteSet(x, [1, 2])]),
        r"\[0\] .* needs integer variables",
        "boolean",
    )


@pytest.mark.parametrize(("problem", "fault", "fault_before_1_9"), list(refused_problems()))
def test_a_refusal_says_what_is_unsupported(problem, fault, fault_before_1_9, caplog):
    for solver in ("DENSELP", DENSELP(), DENSELP(threads=1)):
        caplog.clear()
        with pytest.raises(cp.SolverError, match=fault if VERSION >= (1, 9) else fault_before_1_9):
            problem.solve(solver=solver)
        assert "denselp takes continuous variables" in caplog.text
    for call in (to_model, denselp.explain):
        with pytest.raises(cp.SolverError, match=fault):
            call(problem)


def test_a_refusal_lists_only_the_first_faults():
    counts = [cp.Variable(name=f"n{k}", boolean=True) for k in range(8)]
    with pytest.raises(cp.SolverError, match="n4 is boolean; and 3 more"):
        to_model(cp.Problem(cp.Minimize(sum(counts))))


def test_bad_input_is_refused():
    x = cp.Variable()
    for call in (to_model, denselp.explain):
        with pytest.raises(TypeError, match="must be a cvxpy.Problem, not Variable"):
            call(x)
        with pytest.raises(cp.DCPError):
            call(cp.Problem(cp.Maximize(cp.abs(x))))
        with pytest.raises(cp.error.ParameterError):
            call(cp.Problem(cp.Minimize(x), [x >= cp.Parameter()]))
    with pytest.raises(TypeError, match="or a model of CVXPY, PuLP, Pyomo or linopy, not str"):
        denselp.explain("model.mps")


@pytest.mark.parametrize("huge", [1e20, 1e30, np.inf])
def test_a_huge_bound_is_infinite(huge):
    x = cp.Variable(name="x")
    problems = [cp.Problem(cp.Maximize(x), [x <= huge]), cp.Problem(cp.Minimize(x), [x >= -huge])]
    if VERSION >= (1, 5):
        problems.append(cp.Problem(cp.Maximize(cp.Variable(bounds=[-huge, huge]))))
    for problem in problems:
        problem.solve(solver="DENSELP")
        assert problem.status == denselp.explain(problem)["status"] == "unbounded"
    assert cp.Problem(cp.Maximize(x), [x <= 9e19]).solve(solver="DENSELP") == 9e19
    demand = cp.Problem(cp.Minimize(x), [x >= huge])
    with pytest.raises(ValueError, match="asks for an infinite value"):
        demand.solve(solver="DENSELP")
    with pytest.raises(ValueError, match=r"constraints\[0\]: .* asks for an infinite value"):
        to_model(demand)
