"""PyPortfolioOpt with denselp. test_portfolio_libraries.py gives it an environment."""

import runpy

import numpy as np
import pytest
from cli import ROOT

pypfopt = pytest.importorskip("pypfopt", reason="./dev test --long gives it an environment")
import cvxpy  # noqa: E402
import pandas as pd  # noqa: E402

import denselp.cvxpy  # noqa: E402, F401

RETURNS = pd.DataFrame(0.001 + 0.01 * np.random.default_rng(0).standard_t(4, (200, 12)))
MEANS = 252 * RETURNS.mean()
# Its default for a quadratic objective, OSQP, misses these optima in the fourth digit.
PRECISE = {"solver": "CLARABEL", "solver_options": {"tol_gap_abs": 1e-13, "tol_gap_rel": 1e-11}}


def test_the_least_variance_is_that_of_the_default_solver():
    example = ROOT / "apps" / "examples" / "libraries" / "least_variance.py"
    made = runpy.run_path(str(example), run_name="__main__")
    ours, theirs = made["best"], made["least_variance"](None)
    assert ours._opt.solver_stats.solver_name == "DENSELP" != theirs._opt.solver_stats.solver_name
    assert ours._opt.value == pytest.approx(theirs._opt.value, rel=1e-6)
    np.testing.assert_allclose(ours.weights, theirs.weights, atol=1e-5)


@pytest.mark.parametrize(
    ("kind", "goal", "arguments"),
    [
        ("EfficientFrontier", "max_sharpe", ()),
        ("EfficientFrontier", "max_quadratic_utility", ()),
        ("EfficientFrontier", "efficient_return", (0.4,)),
        ("EfficientCVaR", "min_cvar", ()),
        ("EfficientCVaR", "efficient_risk", (0.015,)),
        ("EfficientCDaR", "min_cdar", ()),
        ("EfficientSemivariance", "min_semivariance", ()),
        ("EfficientSemivariance", "max_quadratic_utility", ()),
    ],
)
def test_a_goal_has_the_optimum_of_another_solver(kind, goal, arguments):
    risks = 252 * RETURNS.cov() if kind == "EfficientFrontier" else RETURNS
    optima = []
    for by in ({"solver": "DENSELP", "solver_options": {"threads": 1}}, PRECISE):
        frontier = getattr(pypfopt, kind)(MEANS, risks, **by)
        getattr(frontier, goal)(*arguments)
        optima.append(frontier._opt.value)
    assert optima[0] == pytest.approx(optima[1], rel=1e-6)


def test_a_limit_on_the_variance_is_refused():
    frontier = pypfopt.EfficientFrontier(MEANS, 252 * RETURNS.cov(), solver="DENSELP")
    with pytest.raises(cvxpy.SolverError, match="second-order cone"):
        frontier.efficient_risk(0.2)
