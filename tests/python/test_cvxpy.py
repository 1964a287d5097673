"""The solver class for CVXPY, on every supported version: see test_layer_versions.py."""

import copy
import importlib
import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import cvxpy as cp
import numpy as np
import pytest
from cli import LONG
from cvxpy.reductions.solvers.solving_chain import SolvingChain
from cvxpy.tests import solver_test_helpers as standard

import denselp.cvxpy
from denselp.cvxpy import DENSELP, to_model

VERSION = tuple(int(part) for part in cp.__version__.split(".")[:2])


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


def workshop():
    make, hours = cp.Variable(2, name="make", nonneg=True), cp.Parameter(name="hours", value=18)
    constraints = [make <= [4, 6], np.array([3, 2]) @ make <= hours, make[0] >= 1]
    return cp.Problem(cp.Maximize(np.array([3, 5]) @ make + 1), constraints), make, hours


def test_the_model_has_the_sense_the_constant_and_the_names():
    problem, _, hours = workshop()
    model = to_model(problem)
    assert (model.maximize, model.offset, model.c.tolist()) == (True, 1, [3, 5])
    assert model.col_names == ["make[0]", "make[1]"]
    places = [name.partition(": ")[0] for name in model.row_names]
    assert places == ["constraints[0][0]", "constraints[0][1]", "constraints[1]", "constraints[2]"]
    assert model.row_names[2].endswith("@ make <= hours")
    assert model.A.toarray().tolist() == [[1, 0], [0, 1], [3, 2], [1, 0]]
    assert model.row_lower.tolist() == [-np.inf, -np.inf, -np.inf, 1]
    assert model.row_upper.tolist() == [4, 6, 18, np.inf]
    assert denselp.solve(model).by_name() == {"make[0]": 2, "make[1]": 6}
    hours.value = 24
    assert denselp.solve(to_model(problem)).objective == 43
    assert problem.status is None


def test_names_are_short_and_distinct():
    a, first, second = np.ones((50, 3)), cp.Variable(3, name="x"), cp.Variable(3, name="x")
    long = sum(k * first[k % 3] for k in range(40)) <= 1
    model = to_model(cp.Problem(cp.Minimize(0), [a @ first <= np.arange(50), long, second == 1]))
    assert model.row_names[7] == "constraints[0][7]: <50x3> @ x <= <50>"
    assert " ... " in model.row_names[50] and len(model.row_names[50]) < 90
    assert model.col_names == ["x[0]", "x[1]", "x[2]", "x[0]#2", "x[1]#2", "x[2]#2"]


@pytest.mark.skipif(VERSION < (1, 8), reason="it has no labels")
def test_a_label_is_the_name():
    x = cp.Variable(2, name="x")
    cap, demand = (x <= 1).set_label("cap\n{0}"), (cp.sum(x) >= 3).set_label("demand")
    why = denselp.explain(cp.Problem(cp.Minimize(0), [cap, demand]))
    names = [member["name"] for member in why["subset"]["members"]]
    assert names == ["cap\n{0}[0]", "cap\n{0}[1]", "demand"]
    assert "cap\\n{0}[1]\n" in str(why)
    with pytest.raises(cp.SolverError, match="'risk' needs a second-order cone"):
        to_model(cp.Problem(cp.Minimize(0), [(cp.norm2(x) <= 1).set_label("risk")]))


def varied_problems():
    rng = np.random.default_rng(2)
    weights, target = rng.normal(size=(2, 3, 3))
    structures = [{}, {"nonneg": True}, {"symmetric": True}, {"diag": True}]
    if VERSION >= (1, 5):
        structures.append({"bounds": [-rng.uniform(size=(3, 3)), 0.3]})
    if VERSION >= (1, 7):
        structures.append({"sparsity": ([0, 2, 1], [1, 0, 1])})
        structures.append({"symmetric": True, "bounds": [-0.1, 0.2]})
    if VERSION >= (1, 9):
        structures.append({"bounds": [cp.Parameter(value=-0.1), None]})
    for structure in structures:
        X = cp.Variable((3, 3), name="X", **structure)
        gain = cp.sum(cp.multiply(weights, X))
        limits = [cp.abs(X - target / 9) <= 1, cp.max(cp.sum(X, axis=0)) <= 0.5]
        yield cp.Problem(cp.Maximize(gain - cp.norm_inf(X @ np.ones(3)) / 9 + 2), limits)
        yield cp.Problem(cp.Maximize(3 - cp.sum_squares(X - target)), [*limits, limits[0]])


@pytest.mark.filterwarnings("ignore:.*spars")
@pytest.mark.parametrize("problem", list(varied_problems()))
def test_the_model_has_the_optimum_of_the_problem_entry_by_entry(problem):
    result = denselp.solve(to_model(problem))
    assert result.objective == pytest.approx(problem.solve(solver="DENSELP"), rel=1e-9)
    (X,) = problem.solution.primal_vars.values()
    X = X.toarray() if hasattr(X, "toarray") else X
    own = {name: value for name, value in result.by_name().items() if name.startswith("X")}
    assert len(own) in (3, 6, 9)
    for name, value in own.items():
        assert value == pytest.approx(X[tuple(json.loads(name[1:]))], abs=1e-8)


def test_complex_entries_are_named_by_their_parts():
    z = cp.Variable(2, name="z", complex=True)
    model = to_model(cp.Problem(cp.Minimize(0), [z == np.array([1 + 2j, 3 + 4j])]))
    values = {"real(z)[0]": 1, "imag(z)[0]": 2, "real(z)[1]": 3, "imag(z)[1]": 4}
    assert denselp.solve(model).by_name() == values


def members_of(why):
    sources = (why.sources[member["name"]] for member in why["subset"]["members"])
    return [(source.object.id, source.entry) for source in sources]


def test_a_subset_names_entries_and_bounds_and_gives_their_objects():
    ship = cp.Variable((2, 3), name="ship", nonneg=True)
    cap = np.array([[9, 9, 9], [9, 9, -1]])
    constraints = [cp.sum(ship) >= 1, ship <= cap]
    why = denselp.explain(cp.Problem(cp.Minimize(cp.sum_squares(ship)), constraints))
    assert members_of(why) == [(constraints[1].id, (1, 2)), (ship.id, (1, 2))]
    assert why.sources["ship[1,2]"].object is ship
    assert "constraints[1][1,2]: ship <= <2x3>\n" in str(why)
    assert "the bound of ship[1,2]\n" in str(why) and "add up to 0 >= 1." in str(why)
    assert json.loads(json.dumps(why)) == why


def test_an_atom_that_the_objective_shares_is_traced_to_its_constraint():
    x = cp.Variable(3, name="x")
    constraints = [x[0] <= 7, cp.norm1(x) <= 1, x[2] >= 2]
    why = denselp.explain(cp.Problem(cp.Minimize(cp.norm1(x)), constraints))
    assert members_of(why) == [(constraints[1].id, ()), (constraints[2].id, ())]
    assert why["subset"]["irreducible"] and "misses by at least 1." in str(why)


def test_the_rows_of_an_indicator_are_members():
    x = cp.Variable(name="x")
    problem = cp.Problem(cp.Minimize(cp.transforms.indicator([x <= 0])), [x >= 1])
    why = denselp.explain(problem)
    names = [member["name"] for member in why["subset"]["members"]]
    assert names == ["constraints[0]: 1.0 <= x", "added row 0 of objective"]
    assert why.sources[names[1]].object is problem.objective


@pytest.mark.parametrize("seed", range(60) if LONG else range(8, 14))
def test_a_subset_is_irreducible_among_the_users_constraints(seed):
    rng = np.random.default_rng(seed)
    x = cp.Variable(3, name="x")
    atoms = [cp.norm1, cp.max, cp.norm_inf, lambda e: cp.sum(cp.pos(e))]
    sides = [atom(rng.integers(-2, 3, (3, 3)) @ x - rng.integers(-2, 3, 3)) for atom in atoms]
    sides = [side + rng.integers(-1, 2, 3) @ x - 2 for side in sides]
    sides += [
        cp.abs(x) - 3,
        rng.integers(-2, 3, (6, 3)) @ x + rng.integers(0, 3, 6),
        -x,
        10 - sum(x),
    ]
    constraints = [side <= 0 for side in sides]
    why = denselp.explain(cp.Problem(cp.Minimize(cp.norm1(x)), constraints))
    assert why["subset"]["proved"] and why["subset"]["irreducible"]
    sources = [why.sources[member["name"]] for member in why["subset"]["members"]]
    excesses = [one.object.expr[one.entry] if one.entry else one.object.expr for one in sources]

    def is_feasible(chosen):
        problem = cp.Problem(cp.Minimize(cp.norm1(x)), [excess <= 0 for excess in chosen])
        return problem.solve(solver=cp.SCIPY) < np.inf

    assert not is_feasible(excesses)
    assert all(is_feasible(excesses[:k] + excesses[k + 1 :]) for k in range(len(excesses)))
    weights = [abs(member["multiplier"]) for member in why["subset"]["members"]]
    least = cp.Problem(cp.Minimize(cp.hstack(excesses) @ weights)).solve(solver=cp.SCIPY)
    amount = float(str(why).splitlines()[3].split()[-1].rstrip("."))
    assert least >= amount * (1 - 1e-7) > 0


def test_ranging_has_the_users_constraints_and_variables_only():
    problem, make, _ = workshop()
    problem = cp.Problem(problem.objective, [*problem.constraints, cp.norm1(make) <= 99])
    why = denselp.explain(problem, perturb="costs", trials=1)
    assert (why["objective"], why["unique"]) == (37, True)
    assert why["columns"]["name"] == ["make[0]", "make[1]"]
    assert why["columns"]["cost_upper"] == [7.5, None]
    assert why["rows"]["dual"] == [0, 3, 1, 0, 0]
    assert (why["rows"]["rhs_lower"][2], why["rows"]["rhs_upper"][2]) == (15, 24)
    assert "2 of 5 constraints are binding. The optimum is unique." in str(why)
    assert "added" not in str(why) and "\n\nRelative moves under" in str(why)


@pytest.mark.parametrize("seed", range(8))
def test_uniqueness_speaks_of_the_users_variables(seed):
    rng = np.random.default_rng(seed)
    x, is_tied = cp.Variable(3, name="x"), seed % 2 == 1
    slack = cp.norm1(rng.normal(size=(4, 3)) @ x) <= 99
    costs = np.array([1, 1 if is_tied else 2, 3])
    why = denselp.explain(cp.Problem(cp.Minimize(costs @ x), [slack, x >= 0, cp.sum(x) == 1]))
    assert why["unique"] is not is_tied
    if is_tied:
        other = np.array(why["columns"]["other_optimum"])
        assert (costs @ other, other.sum()) == pytest.approx((1, 1))
        assert other.min() >= 0 and other.tolist() != pytest.approx(why["columns"]["value"])
    else:
        assert "other_optimum" not in why["columns"]


def test_a_ray_has_the_users_variables_only():
    x, y = cp.Variable(2, name="x"), cp.Variable(name="y")
    why = denselp.explain(cp.Problem(cp.Maximize(3 * y - cp.norm1(x)), [x[0] == y, x[1] == 0]))
    ray = dict(zip(why["columns"]["name"], why["columns"]["ray"], strict=True))
    assert ray == {"y": ray["y"], "x[0]": ray["y"], "x[1]": 0} and ray["y"] > 0
    assert "x[0]" in str(why) and "x[1]" not in str(why) and "added" not in str(why)


def test_constants_that_use_up_a_budget_are_explained_as_they_are_solved():
    x = cp.Variable(name="x", nonneg=True)
    problem = cp.Problem(cp.Maximize(x), [x + 999.7 + 0.1 + 0.2 <= 1000])
    assert denselp.solve(to_model(problem)).status == "infeasible"
    problem.solve(solver="DENSELP")
    assert problem.status == denselp.explain(problem)["status"] == "optimal"
    y = cp.Variable(name="y")
    why = denselp.explain(cp.Problem(problem.objective, [*problem.constraints, y >= 1, y <= 0]))
    assert [member["name"][:14] for member in why["subset"]["members"]] == [
        "constraints[1]",
        "constraints[2]",
    ]


@pytest.mark.parametrize("kind", [cp.Constant, lambda value: cp.Parameter(value=value)])
def test_a_budget_that_is_no_decimal_is_explained_as_it_is_solved(kind):
    rng, x = np.random.default_rng(0), cp.Variable()
    for _ in range(40 if LONG else 8):
        thirds = rng.integers(1, 10**5, 8)
        spent = sum((kind(amount) for amount in thirds / 3), x)
        problem = cp.Problem(cp.Maximize(x), [spent <= (thirds.sum() + 1) / 3, x >= 1 / 3])
        problem.solve(solver="DENSELP")
        assert denselp.explain(problem)["status"] == problem.status


def test_each_way_to_write_a_constraint_has_its_side():
    x, two = cp.Variable(6), cp.Constant(2)
    constraints = [x[0] >= 1, two == x[1], x[2] + 1 == 4, -x[3] <= -4]
    constraints += [cp.constraints.NonNeg(x[4] - 5), cp.constraints.Zero(x[5] - 6)]
    problem = cp.Problem(cp.Minimize(cp.sum(x)), constraints)
    why = denselp.explain(problem)
    assert why["rows"]["rhs"] == [1, 2, 3, -4, 5, 6]
    assert why["columns"]["value"] == denselp.solve(to_model(problem)).values.tolist()
    assert why["columns"]["value"] == [1, 2, 3, 4, 5, 6]


def test_a_problem_without_constraints_or_variables_is_explained():
    assert denselp.explain(cp.Problem(cp.Minimize(cp.Variable())))["status"] == "unbounded"
    assert denselp.explain(cp.Problem(cp.Maximize(3)))["objective"] == 3
    why = denselp.explain(cp.Problem(cp.Minimize(0), [cp.Constant(1) <= 0]))
    assert "This constraint cannot hold." in str(why)
