"""Each entrance keeps the promise of a solve: the answer that is meant, or an error."""

import ctypes
import ctypes.util
import platform
from fractions import Fraction

import cvxpy as cp
import numpy as np
import pandas as pd
import pulp
import pyomo.environ as pyo
import pytest

import denselp
import denselp.pyomo
from denselp.cvxpy import DENSELP
from denselp.pulp import DENSELP as FOR_PULP
from denselp.sklearn import QuantileRegressor


@pytest.mark.parametrize("seed", range(3))
def test_a_path_goes_on_from_an_ill_conditioned_basis(seed):
    n, x = 32, np.linspace(0, 1, 32)
    y = np.cos(5 * x) + 0.1 * np.random.default_rng(seed).normal(size=n)
    kernel = np.exp(-(((x[:, None] - x) / 0.16) ** 2))
    a, errors = np.c_[kernel, -kernel, np.eye(n), -np.eye(n)], np.repeat([0.0, 1.0], 2 * n)
    path = denselp.solve_path(denselp.Model(errors, a, y, y), c=1 - errors)
    assert path.beyond == "optimal"
    for t in (1e-6, 1e-2, 1):
        last = [point for point in path.breakpoints if point.t <= t][-1]
        plain = denselp.solve(denselp.Model(errors + t * (1 - errors), a, y, y))
        assert last.objective + (t - last.t) * last.slope == pytest.approx(plain.objective)


def test_a_path_from_a_large_penalty_keeps_its_short_pieces():
    def ends(penalty):
        model = denselp.Model([1, 1.001, 2, penalty], [[1] * 4], 3, 3, col_upper=[1, 1, 1, None])
        return [penalty - p.t for p in denselp.solve_path(model, c=[0, 0, 0, -1]).breakpoints]

    assert ends(1e9) == pytest.approx([1e9, 2, 1.001, 1], abs=1e-6)


def test_generated_rows_count_beside_large_values():
    def rows(result):
        return None if result.values[1] - result.values[0] >= 3 else ([[-1, 1]], 3, np.inf)

    model = denselp.Model([1, 1], col_lower=[2e12, 2e12 + 2])
    assert list(denselp.solve_by_generation(model, rows=rows).values) == [2e12, 2e12 + 3]


def test_several_quantiles_of_dependent_features_fit_as_each_does_alone():
    random = np.random.default_rng(1)
    x = np.c_[random.uniform(0, 50, 60), np.eye(4)[random.integers(0, 4, 60)]]
    x, y, levels = (x - x.mean(0)) / x.std(0), x[:, 0] + random.normal(size=60), [0.13, 0.81]
    together = QuantileRegressor(quantile=levels, alpha=0).fit(x, y).predict(x)
    for level, fitted in zip(levels, together.T, strict=True):
        alone = QuantileRegressor(quantile=level, alpha=0).fit(x, y).predict(x)
        assert fitted == pytest.approx(alone)


def test_a_fit_that_fails_raises(monkeypatch):
    failed = np.full(2, np.nan), ["infeasible"], ["enclosed"], 0
    monkeypatch.setattr(denselp._native, "fit_quantiles", lambda *_: failed)
    with pytest.raises(RuntimeError, match="ended as infeasible"):
        QuantileRegressor().fit([[1], [2]], [1, 2])


@pytest.mark.parametrize(("sense", "optimum"), [(cp.Minimize, 7), (cp.Maximize, 11)])
def test_the_interval_has_cvxpys_sense_and_constant(sense, optimum):
    x = cp.Variable()
    problem = cp.Problem(sense(2 * x + 5), [x >= 1, x <= 3])
    for _ in range(2):
        problem.solve(solver=DENSELP())
        result = problem.solver_stats.extra_stats
        proof = result.verification
        assert proof.optimum_lower == result.objective == proof.optimum_upper == optimum


def test_a_finite_set_is_not_relaxed():
    x = cp.Variable()
    with pytest.raises(cp.SolverError, match="integer"):
        cp.Problem(cp.Minimize(x), [cp.FiniteSet(x, [1, 4]), x >= 2]).solve(solver=DENSELP())


def is_feasible_in_cvxpy(held, budget):
    x = cp.Variable(len(held), nonneg=True)
    problem = cp.Problem(cp.Maximize(cp.sum(x)), [cp.sum(held + x) <= budget])
    problem.solve(solver=DENSELP())
    return problem.status == cp.OPTIMAL


def is_feasible_in_pulp(held, budget):
    problem = pulp.LpProblem("budget", pulp.LpMaximize)
    buy = [problem.add_variable(f"x{j}", 0) for j in range(len(held))]
    problem += pulp.lpSum(buy)
    problem += pulp.lpSum(x + amount for x, amount in zip(buy, held, strict=True)) <= budget
    problem.solve(FOR_PULP())
    return problem.solverModel.status == "optimal"


def is_feasible_in_pyomo(held, budget):
    model = pyo.ConcreteModel()
    model.held, model.price = pyo.Var(range(len(held))), pyo.Var()
    for j, amount in enumerate(held):
        model.held[j].fix(amount)
    model.price.fix(1)
    model.budget = pyo.Constraint(
        expr=sum(model.price * x for x in model.held.values()) - budget <= 0
    )
    return pyo.check_optimal_termination(pyo.SolverFactory("denselp").solve(model))


@pytest.mark.parametrize(
    "is_feasible", [is_feasible_in_cvxpy, is_feasible_in_pulp, is_feasible_in_pyomo]
)
@pytest.mark.parametrize("budget", [1, 1000, 250_000])
def test_folded_cents_may_use_up_a_budget_but_not_exceed_it(is_feasible, budget):
    random = np.random.default_rng(budget)
    for _ in range(10):
        held = random.multinomial(100 * budget, np.ones(12) / 12) / 100
        assert is_feasible(held, budget)
    assert not is_feasible(held, budget - 1e-6)


def test_the_exact_paths_refuse_masks():
    row = np.ma.masked_equal([3, -999], -999)
    for call in (
        lambda: denselp.solve(denselp.Model([1, 1], np.eye(2), row_upper=row), exact=True),
        lambda: denselp.linalg.det(np.ma.stack([row, row])),
        lambda: denselp.linalg.det([row, [1, 2]]),
        lambda: denselp.linalg.solve(np.eye(2), row),
    ):
        with pytest.raises(ValueError, match="masked"):
            call()


def test_the_exact_paths_keep_a_frames_whole_numbers_and_labels():
    large = 2**62 + 1
    frame = pd.DataFrame({"a": [large, 1], "b": [0.5, 1.0]}, index=["p", "q"])
    assert denselp.linalg.det(frame) == large - Fraction(1, 2)
    assert denselp.linalg.det([frame["a"], frame["b"]]) == large - Fraction(1, 2)
    assert list(denselp.linalg.solve(frame, pd.Series({"q": 1, "p": large}))) == [1, 0]
    model = denselp.Model([1, 0], frame, row_lower=[1, 0], col_upper=[1, 0])
    assert denselp.solve(model, exact=True).objective == Fraction(1, large)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="it sets a bit of x86's control word")
def test_a_hosts_flush_to_zero_gives_no_false_answer_and_is_given_back():
    libm, mode = ctypes.CDLL(ctypes.util.find_library("m")), (ctypes.c_uint32 * 2)()
    model = denselp.Model([1], [[2.0**-530]], row_lower=2.0**-1040)
    libm.fegetmode(mode)
    flushing, after = (ctypes.c_uint32 * 2)(mode[0], mode[1] | 0x8040), (ctypes.c_uint32 * 2)()
    libm.fesetmode(flushing)
    try:
        result = denselp.solve(model)
        libm.fegetmode(after)
    finally:
        libm.fesetmode(mode)
    assert result.objective == 2.0**-510
    assert after[1] & 0x8040 == 0x8040
