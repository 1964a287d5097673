"""`explain` on Pyomo's and linopy's models. CVXPY's and PuLP's are in their own tests."""

import linopy
import numpy as np
import pyomo.environ as pyo
import pytest

import denselp
import denselp.pyomo


def budget(amounts, total, need):
    model = pyo.ConcreteModel()
    model.rest = pyo.Var(bounds=(need, None))
    model.goal = pyo.Objective(expr=model.rest, sense=pyo.maximize)
    model.budget = pyo.Constraint(expr=sum(amounts, model.rest) <= total)
    return model


def test_a_subset_has_the_names_of_pyomo():
    members = denselp.explain(budget([7], 10, 5))["subset"]["members"]
    named = [(member["name"], member["side"], member["bound"]) for member in members]
    assert named == [("budget", "upper", 3), ("rest", "lower", 5)]


@pytest.mark.parametrize("unit", [100, 300])
def test_a_budget_in_pyomo_is_explained_as_it_is_solved(unit):
    rng = np.random.default_rng(0)
    for trial in range(40):
        cents, shortfall = rng.integers(1, 10**5, 8), trial % 4 == 0
        model = budget((cents / unit).tolist(), int(cents.sum() + 37 - shortfall) / unit, 37 / unit)
        results = pyo.SolverFactory("denselp").solve(model, load_solutions=False)
        status = "infeasible" if shortfall else "optimal"
        assert denselp.explain(model)["status"] == results.solver.termination_condition == status


def test_a_subset_has_the_names_of_linopy():
    model = linopy.Model()
    rest = model.add_variables(lower=5, name="rest")
    model.add_constraints(rest + 7 <= 10, name="budget")
    model.add_objective(1 * rest)
    members = denselp.explain(model)["subset"]["members"]
    named = [(member["name"], member["side"], member["bound"]) for member in members]
    assert named == [("budget", "upper", 3), ("rest", "lower", 5)]
