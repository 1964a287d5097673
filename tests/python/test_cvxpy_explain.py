"""Explanations in the words of a CVXPY problem, on every supported version."""

import json

import cvxpy as cp
import numpy as np
import pytest
from cli import LONG
from cvxpy_problems import workshop

import denselp.cvxpy
from denselp.cvxpy import to_model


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
