"""A CVXPY problem as a `Model`, on every supported version."""

import json

import cvxpy as cp
import numpy as np
import pytest
from cvxpy_problems import VERSION, workshop

import denselp.cvxpy
from denselp.cvxpy import to_model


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
