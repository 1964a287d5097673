"""The solver classes for CVXPY and PuLP, whose signs are held against those layers' own solvers."""

import cvxpy as cp
import numpy as np
import pulp
import pytest

import denselp.cvxpy
import denselp.pulp


@pytest.mark.parametrize("sense", [cp.Minimize, lambda cost: cp.Maximize(-cost)])
def test_cvxpy_gets_the_values_and_duals_of_its_own_solver(sense):
    rng = np.random.default_rng(0)
    a, b = rng.normal(size=(40, 6)), cp.Parameter(40, value=rng.normal(size=40))
    x = cp.Variable(6, bounds=[-0.2, 3])
    constraints = [cp.sum(x) == 1, x[0] >= 0.5, x[1:3] <= -0.1]
    problem = cp.Problem(sense(cp.norm1(a @ x - b) + 2), constraints)
    solver = denselp.cvxpy.DENSELP()
    for _ in range(2):
        answers = []
        for by in (cp.HIGHS, solver, solver):
            problem.solve(solver=by)
            answers.append(
                np.hstack([problem.value, x.value, *(c.dual_value for c in constraints)])
            )
        np.testing.assert_allclose(answers[1], answers[0], atol=1e-7)
        assert problem.solver_stats.num_iters == 0
        b.value = b.value + 0.1 * rng.normal(size=40)


def test_cvxpy_hears_of_every_status():
    x = cp.Variable()
    solver = denselp.cvxpy.DENSELP(method="barrier")
    assert cp.Problem(cp.Minimize(x), [x >= 1, x <= 0]).solve(solver=solver) == np.inf
    assert cp.Problem(cp.Minimize(x)).solve(solver=solver) == -np.inf
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(cp.norm2(cp.hstack([x, 1])))).solve(solver=solver)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_pulp_gets_values_duals_and_statuses():
    problem = pulp.LpProblem("workshop", pulp.LpMaximize)
    doors, windows = pulp.LpVariable("doors", 0), pulp.LpVariable("windows", 0, 6)
    metal, glass = doors <= 4, 3 * doors + 2 * windows <= 18
    for part in (3 * doors + 5 * windows + 1, metal, glass):
        problem += part
    assert problem.solve(denselp.pulp.DENSELP()) == pulp.LpStatusOptimal
    assert (pulp.value(problem.objective), doors.value(), windows.dj) == (37, 2, 3)
    assert (glass.pi, metal.slack) == (1, 2)
    doors.cat = pulp.LpInteger
    with pytest.raises(pulp.PulpSolverError):
        problem.solve(denselp.pulp.DENSELP())
    problem += doors >= 5
    assert problem.solve(denselp.pulp.DENSELP(mip=False)) == pulp.LpStatusInfeasible
